//! `--frozen FILE`: which positions carry information, as a list or a mask.
//!
//! The partial order of a polar code settles most of how a file is meant. It cannot settle all:
//! the frozen positions of one code, counted from the other end, are the information positions of
//! another. A list or an array is taken to start at position 0. Digits without separators are
//! printed from either end, so there a name, `--k` or a flag must decide.

use super::known::{FrozenForm, FrozenOrder, IndexOrder, Known};
use super::listing::{Listing, names_frozen};
use super::polar_order::{bit_reversed, looks_bit_reversed, unlike};
use super::readings::{self, Reading};
use crate::error::{Error, Result, ensure, invalid};
use crate::formats::reading::Remarks;

/// The information positions. `n` is a power of two.
pub(super) fn info_set(listing: &Listing, n: usize, known: Known) -> Result<(Vec<usize>, Remarks)> {
    let mut all = all_readings(listing, n, known)?;
    all.sort_by_key(|reading| reading.violations);
    let (reading, rival) = choose(listing, &all, known)?;
    if let Some(k) = known.k.filter(|&k| k != reading.k()) {
        let other = all.iter().find(|other| other.k() == k && other.violations <= reading.violations);
        let other = other.map(|other| format!(". If it is {}, use {}", other.describe(), other.flags()));
        return Err(invalid!(
            "{}, which is not --k {k}; check --k, --n and --frozen-form{}",
            listing.report(&reading.describe()),
            other.unwrap_or_default()
        ));
    }
    let is_reversed = known.index_order == Some(IndexOrder::BitReversed);
    let is_info = if is_reversed { bit_reversed(&reading.is_info) } else { reading.is_info.clone() };
    let note = format!(
        "{}{}",
        reading.describe(),
        if is_reversed { ", with the bits of each index reversed" } else { "" }
    );

    let rival =
        rival.map(|other| format!("it could as well be {}; if so, add {}", other.describe(), other.flags()));
    let warning = doubt(listing, reading, &all, known).or(rival).or_else(|| {
        let way_out = match known.index_order {
            None => Some(
                "add --index-order bit-reversed, or --index-order natural if they are meant as they stand",
            ),
            Some(IndexOrder::BitReversed) => Some("drop --index-order bit-reversed"),
            Some(IndexOrder::Natural) => None,
        };
        let way_out = way_out.filter(|_| looks_bit_reversed(&is_info))?;
        Some(format!("as read, the indices look bit-reversed, and such a code loses most frames; {way_out}"))
    });
    let warnings = warning.map(|warning| format!("{}: {warning}", listing.name)).into_iter().collect();
    Ok((
        (0..n).filter(|&position| is_info[position]).collect(),
        Remarks { notes: vec![listing.report(&note)], warnings },
    ))
}

fn all_readings(listing: &Listing, n: usize, known: Known) -> Result<Vec<Reading>> {
    let told_mask = known.form.map(|form| matches!(form, FrozenForm::FrozenMask | FrozenForm::InfoMask));
    if listing.words.is_empty() {
        listing.ensure_whole("if these are scores, pass the file with --reliability")?;
        // One stray value does not turn a mask into a list.
        return match told_mask
            .unwrap_or(listing.is_mask() || listing.values().filter(|&value| value <= 1).count() > n / 2)
        {
            true => readings::of_mask(listing, n),
            false => readings::of_list(listing, n, known.base),
        };
    }
    // Words may be positions in hexadecimal, as well as pieces of a mask.
    let as_list = (listing.len() == listing.words.len())
        .then(|| readings::of_list(listing, n, known.base).ok())
        .flatten();
    let as_mask = readings::of_words(listing, n);
    if let Some(as_list) = as_list.filter(|_| told_mask != Some(true)) {
        return Ok(as_list.into_iter().chain(as_mask.unwrap_or_default()).collect());
    }
    ensure!(
        told_mask != Some(false),
        "{} is a mask, not a list of positions; use --frozen-form frozen-mask or info-mask",
        listing.name
    );
    ensure!(
        !known.n_is_default || listing.mask_length().is_some(),
        "{} is a mask whose digits do not show its length; add --n",
        listing.name
    );
    as_mask
}

/// The reading that the flags and the content call for, and any other that is just as likely.
fn choose<'a>(
    listing: &Listing,
    all: &'a [Reading],
    known: Known,
) -> Result<(&'a Reading, Option<&'a Reading>)> {
    let is_allowed = |reading: &&Reading| {
        let has_either_order = reading.is_mask() && !listing.words.is_empty() && known.order.is_none();
        known.form.is_none_or(|form| form == reading.form)
            && (reading.is_mask() || known.base.is_none_or(|base| base == reading.base))
            && (has_either_order || reading.order == known.order.unwrap_or(FrozenOrder::Ascending))
    };
    let mut left: Vec<&Reading> = Vec::new();
    for reading in all.iter().filter(is_allowed) {
        if listing.words.is_empty() || left.iter().all(|earlier| earlier.is_info != reading.is_info) {
            left.push(reading);
        }
    }
    let mut narrow = |test: &dyn Fn(&Reading) -> bool| {
        if settled(&left).is_none() && left.iter().any(|reading| test(reading)) {
            left.retain(|reading| test(reading));
        }
    };
    narrow(&|reading| known.k == Some(reading.k()));
    if let Some(is_frozen) = names_frozen(&listing.label).filter(|_| !listing.words.is_empty()) {
        narrow(&|reading| reading.marks_frozen() == is_frozen);
    }
    match (settled(&left), &left[..]) {
        (Some(reading), _) => Ok((reading, None)),
        // At half rate `--k` suits both ends. Bits are then read from the left, as an array is.
        (None, [first, second, ..])
            if known.k == Some(first.k())
                && listing.is_mask()
                && first.order == FrozenOrder::Ascending
                && second.order != first.order =>
        {
            Ok((first, Some(second)))
        }
        _ => Err(ambiguity(listing, &left)),
    }
}

/// The only reading, or the first if it alone looks like a polar code.
fn settled<'a>(readings: &[&'a Reading]) -> Option<&'a Reading> {
    match readings {
        [only] => Some(only),
        [best, next, ..] => {
            let usual_ends = best.is_info.first() == Some(&false) && best.is_info.last() == Some(&true);
            (usual_ends && 2 * best.violations < next.violations).then_some(best)
        }
        [] => None,
    }
}

fn ambiguity(listing: &Listing, readings: &[&Reading]) -> Error {
    let name = &listing.name;
    if !listing.words.is_empty() {
        let likely = readings.iter().filter(|reading| reading.violations <= 2 * readings[0].violations);
        let ways: Vec<String> =
            likely.map(|reading| format!("{} ({})", reading.describe(), reading.flags())).collect();
        return invalid!(
            "{name} could be {}. Check --n, then add --k, or the flags of the one that is meant",
            ways.join("; or ")
        );
    }
    let any = |test: &dyn Fn(&Reading) -> bool| readings.iter().any(|reading| test(reading));
    let mut flags = Vec::new();
    if any(&|reading| reading.form != readings[0].form) {
        flags.push(match readings[0].is_mask() {
            true => "--frozen-form frozen-mask or info-mask",
            false => "--frozen-form frozen or info",
        });
    }
    if any(&|reading| reading.base != readings[0].base) {
        flags.push("--index-base 0 or 1");
    }
    let ways: Vec<String> = readings.iter().map(|reading| reading.describe()).collect();
    invalid!("{name} could be {}. Check --n, then add {}", ways.join("; or "), flags.join(", and "))
}

/// Why `reading` may not be what the file means, and what would be. `all` has the best first.
fn doubt(listing: &Listing, reading: &Reading, all: &[Reading], known: Known) -> Option<String> {
    let offer = |other: &Reading| format!("{} ({})", other.describe(), other.flags());
    let is_better = |other: &&Reading| {
        other.violations == all[0].violations && 4 * other.violations + 1 < reading.violations
    };
    let better: Vec<String> = all.iter().filter(is_better).take(2).map(offer).collect();
    let unlike = unlike(&reading.is_info);
    if !better.is_empty() {
        let fault = unlike.unwrap_or_else(|| "as read, this is not quite a polar code".to_owned());
        return Some(format!("{fault}; it fits far better as {}", better.join(", or as ")));
    }
    if let Some(unlike) = unlike {
        return Some(format!(
            "{unlike}; check --n, unless the code is shortened or punctured{}",
            listing.header_doubt()
        ));
    }
    let is_frozen = names_frozen(&listing.label)
        .filter(|&is_frozen| is_frozen != reading.marks_frozen() && known.form.is_none())?;
    let other = all
        .iter()
        .find(|other| other.marks_frozen() == is_frozen && other.violations <= reading.violations)?;
    Some(format!(
        "its name suggests {}; add those flags if that is meant, or else --frozen-form {}",
        offer(other),
        reading.form
    ))
}
