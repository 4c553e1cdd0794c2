//! `--reliability FILE`: all positions, ranked, or a score for each.

use super::known::{IndexOrder, Known};
use super::listing::Listing;
use super::polar_order::{looks_bit_reversed, reverse_bits, unlike, violations};
use crate::error::{Result, ensure, invalid};
use crate::formats::reading::Remarks;

/// The positions below `n`, least reliable first.
pub(super) fn order(listing: &Listing, n: usize, known: Known) -> Result<(Vec<usize>, Remarks)> {
    let (name, length) = (&listing.name, listing.len());
    ensure!(
        !listing.is_mask() && length > 0,
        "{name} is a mask of 0 and 1, not a ranking; pass it with --frozen"
    );
    let is_increasing = listing.entries.is_sorted_by(|a, b| a.value < b.value);
    // A list of positions is in order, and scores never are.
    let (mut order, mut form) =
        match listing.holds_scores() && !(is_increasing && listing.ensure_whole("").is_ok()) {
            true => of_scores(listing, n)?,
            false => of_positions(listing, n)?,
        };
    if known.index_order == Some(IndexOrder::BitReversed) {
        order.iter_mut().for_each(|position| *position = reverse_bits(*position, length));
        form += ", with the bits of each index reversed";
    }
    let looks_reversed = looks_bit_reversed(&inverse(&order));
    order.retain(|&position| position < n);
    if length > n {
        form += &format!(", of which the lowest {n} are kept for --n {n}");
    }
    // Tables of bounds rank their best and worst positions at random, where the bounds run out of
    // digits. That does no harm unless the information set ends there.
    let k = known.k.unwrap_or(n / 2).min(n);
    let is_info: Vec<bool> = inverse(&order).iter().map(|&rank| rank >= n - k).collect();
    let warning = match (unlike(&is_info), known.index_order) {
        _ if is_increasing => Some("the positions only count up, so check that no column is missing".to_owned()),
        (Some(unlike), _) => Some(format!("if its best {k} positions are taken, {unlike}; check that the file suits this K")),
        (None, None) if looks_reversed => Some(
            "the indices look bit-reversed, and such a code loses most frames; add --index-order bit-reversed, \
             or --index-order natural if they are meant as they stand"
                .to_owned(),
        ),
        (None, Some(IndexOrder::BitReversed)) if looks_reversed => {
            Some("as read, the indices look bit-reversed; drop --index-order bit-reversed".to_owned())
        }
        _ => None,
    };
    let warnings = warning.map(|warning| format!("{name}: {warning}")).into_iter().collect();
    Ok((order, Remarks { notes: vec![listing.report(&form)], warnings }))
}

/// Scores such as Bhattacharyya parameters, error probabilities or capacities, whichever way they run.
fn of_scores(listing: &Listing, n: usize) -> Result<(Vec<usize>, String)> {
    let (name, length) = (&listing.name, listing.len());
    if let Some(entry) = listing.entries.iter().find(|entry| entry.value.is_nan()) {
        return Err(invalid!("{name}, {}: NaN is not a score; give each position a number", entry.place));
    }
    ensure!(
        length == n,
        "{name} holds {length} values that are not a ranking, and as scores there must be one for each of N = {n} positions; \
         check --n, and pass frozen or information positions with --frozen{}",
        listing.header_doubt()
    );
    let scores: Vec<f64> = listing.entries.iter().map(|entry| entry.value + 0.0).collect();
    let negated: Vec<f64> = scores.iter().map(|score| 0.0 - score).collect();
    ensure!(
        !scores.is_sorted() && !negated.is_sorted(),
        "{name} holds scores that are sorted, so their positions are lost; save them in the order of the positions"
    );
    let (if_larger, if_smaller) = (violations(&scores), violations(&negated));
    ensure!(
        4 * if_larger.min(if_smaller) < if_larger.max(if_smaller),
        "{name} holds neither each position once, nor scores that follow the order of a polar code; check the file"
    );
    let (merit, best) = if if_larger < if_smaller { (scores, "largest") } else { (negated, "smallest") };
    // Equal scores, as where they run out of digits, are put in an order that a polar code allows.
    let mut order: Vec<usize> = (0..n).collect();
    order.sort_by(|&a, &b| merit[a].total_cmp(&merit[b]).then(a.count_ones().cmp(&b.count_ones())));
    Ok((order, format!("a score for each of {n} positions, the {best} for the most reliable")))
}

fn of_positions(listing: &Listing, n: usize) -> Result<(Vec<usize>, String)> {
    let (name, length) = (&listing.name, listing.len());
    listing.ensure_whole("correct it, as the others are positions")?;
    listing.ensure_distinct()?;
    ensure!(
        length.is_power_of_two(),
        "{name} lists {length} positions, but a ranking holds all of a power of two, such as N = {n}; \
         if these are the frozen or the information positions, pass it with --frozen{}",
        listing.header_doubt()
    );
    let base = usize::from(listing.values().all(|value| value > 0));
    if let Some(entry) = listing.entries.iter().find(|entry| entry.value as usize - base >= length) {
        return Err(invalid!(
            "{name}, {}: {} is beyond {}, the last of {length} positions counted from {base}; \
             if these are the frozen or the information positions, pass it with --frozen",
            entry.place,
            entry.value,
            length - 1 + base
        ));
    }
    ensure!(length >= n, "{name} ranks {length} positions, but --n is {n}; use --n {length} or less");
    let (order, form) = least_reliable_first(listing.values().map(|value| value - base).collect());
    Ok((order, format!("{length} positions counted from {base}, {form}")))
}

/// The inverse permutation: the rank of each position from their order, and the other way round.
fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().enumerate().for_each(|(index, &value)| inverse[value] = index);
    inverse
}

fn least_reliable_first(values: Vec<usize>) -> (Vec<usize>, &'static str) {
    let directed = |mut order: Vec<usize>, forms: [&'static str; 2]| {
        let pairs = order.len() / 2 * order.len().ilog2() as usize;
        let wrong = violations(&inverse(&order));
        // A table for a hopeless channel is mostly ties in no order, but still knows the best position.
        let is_unclear = 4 * wrong.min(pairs - wrong) > pairs;
        let is_best_first = if is_unclear {
            order[..order.len() / 2].contains(&(order.len() - 1))
        } else {
            2 * wrong > pairs
        };
        if is_best_first {
            order.reverse();
        }
        (wrong.min(pairs - wrong), order, forms[usize::from(is_best_first)])
    };
    let as_ranks =
        ["as the rank of each, the least reliable lowest", "as the rank of each, the most reliable lowest"];
    let ranks = directed(inverse(&values), as_ranks);
    let order = directed(values, ["least reliable first", "most reliable first"]);
    // Ranks are the rarer form, so they must fit much better.
    let (_, order, form) = if 4 * ranks.0 < order.0 { ranks } else { order };
    (order, form)
}
