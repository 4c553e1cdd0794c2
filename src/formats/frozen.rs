//! `--frozen FILE`: which positions carry information, as a list or a mask.

use super::listing::Listing;
use super::polar_order::{doubt, violations};
use crate::choice::choice;
use crate::error::{Error, Result, ensure, invalid};

choice! {
    pub(crate) enum FrozenForm {
        /// The frozen positions, as GNU Radio lists them
        Frozen = "frozen",
        /// The information positions
        Info = "info",
        /// N values with 1 for frozen, as in AFF3CT
        FrozenMask = "frozen-mask",
        /// N values with 1 for information, as in Sionna's test files
        InfoMask = "info-mask",
    }
}

/// What the user's flags say of a file.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Known {
    pub form: Option<FrozenForm>,
    /// The number of the first position, 0 or 1.
    pub base: Option<usize>,
    pub k: Option<usize>,
}

/// One way to read a file.
struct Reading {
    form: FrozenForm,
    base: usize,
    is_info: Vec<bool>,
    violations: usize,
}

impl Reading {
    fn new(form: FrozenForm, base: usize, marked: &[bool]) -> Self {
        let marks_info = matches!(form, FrozenForm::Info | FrozenForm::InfoMask);
        let is_info: Vec<bool> = marked.iter().map(|&mark| mark == marks_info).collect();
        Self { form, base, violations: violations(&is_info), is_info }
    }

    fn info_set(&self) -> Vec<usize> {
        (0..self.is_info.len()).filter(|&position| self.is_info[position]).collect()
    }

    fn describe(&self) -> String {
        let form = match self.form {
            FrozenForm::Frozen => format!("frozen positions counted from {}", self.base),
            FrozenForm::Info => format!("information positions counted from {}", self.base),
            FrozenForm::FrozenMask => "a mask with 1 for frozen".to_owned(),
            FrozenForm::InfoMask => "a mask with 1 for information".to_owned(),
        };
        format!("{form}, so K = {} at N = {}", self.info_set().len(), self.is_info.len())
    }
}

/// The information positions, and a line that says how they were read. `n` is a power of two.
pub(crate) fn info_set(listing: &Listing, n: usize, known: Known) -> Result<(Vec<usize>, String)> {
    let is_mask = match known.form {
        Some(form) => matches!(form, FrozenForm::FrozenMask | FrozenForm::InfoMask),
        // One stray value does not turn a mask into a list.
        None => listing.is_mask() || listing.values().filter(|&value| value <= 1).count() > n / 2,
    };
    let mut readings =
        if is_mask { mask_readings(listing, n)? } else { list_readings(listing, n, known.base)? };
    readings.retain(|reading| known.form.is_none_or(|form| form == reading.form));
    readings.sort_by_key(|reading| reading.violations);
    let gives_k = |reading: &Reading| known.k == Some(reading.info_set().len());
    if settled(&readings).is_none() && readings.iter().any(gives_k) {
        readings.retain(gives_k);
    }
    let reading = settled(&readings).ok_or_else(|| ambiguity(listing, &readings))?;
    ensure!(
        known.k.is_none() || gives_k(reading),
        "{}, which is not --k {}; drop --k, or check --n and --frozen-form",
        listing.report(&reading.describe()),
        known.k.unwrap_or_default()
    );
    let mut note = reading.describe();
    if let Some(doubt) = Some(doubt(&reading.is_info)).filter(|doubt| !doubt.is_empty()) {
        note = format!("{note}{doubt}{}", listing.header_doubt());
    }
    Ok((reading.info_set(), listing.report(&note)))
}

/// The only reading, or the first if it alone looks like a polar code.
fn settled(readings: &[Reading]) -> Option<&Reading> {
    match readings {
        [only] => Some(only),
        [best, next, ..] => {
            let usual_ends = best.is_info.first() == Some(&false) && best.is_info.last() == Some(&true);
            (usual_ends && 2 * best.violations < next.violations).then_some(best)
        }
        [] => None,
    }
}

fn ambiguity(listing: &Listing, readings: &[Reading]) -> Error {
    let any = |test: &dyn Fn(&Reading) -> bool| readings.iter().any(test);
    let mut flags = Vec::new();
    if any(&|reading| reading.form != readings[0].form) {
        flags.push(match readings[0].form {
            FrozenForm::Frozen | FrozenForm::Info => "--frozen-form frozen or info",
            _ => "--frozen-form frozen-mask or info-mask",
        });
    }
    if any(&|reading| reading.base != readings[0].base) {
        flags.push("--index-base 0 or 1");
    }
    let ways: Vec<String> = readings.iter().map(Reading::describe).collect();
    invalid!(
        "{} could be {}. Check --n, then add {}",
        listing.name.display(),
        ways.join("; or "),
        flags.join(", and ")
    )
}

fn mask_readings(listing: &Listing, n: usize) -> Result<Vec<Reading>> {
    let (name, length) = (listing.name.display(), listing.len());
    if let Some(entry) = listing.entries.iter().find(|entry| entry.value > 1) {
        return Err(invalid!("{name}, {}: {} is not the 0 or 1 of a mask", entry.place, entry.value));
    }
    ensure!(
        length == n,
        "{name} is a mask of {length} values, but N is {n}; give one value for each position, or change --n{}",
        listing.header_doubt()
    );
    let marked: Vec<bool> = listing.values().map(|value| value == 1).collect();
    Ok([FrozenForm::FrozenMask, FrozenForm::InfoMask].map(|form| Reading::new(form, 0, &marked)).into())
}

fn list_readings(listing: &Listing, n: usize, base: Option<usize>) -> Result<Vec<Reading>> {
    let (name, length) = (listing.name.display(), listing.len());
    listing.ensure_distinct()?;
    let highest = listing.values().max().unwrap_or_default();
    ensure!(
        length < n || highest > length || !length.is_power_of_two(),
        "{name} lists all of {length} positions, so it is a ranking; pass it with --reliability"
    );
    let has_zero = listing.values().any(|value| value == 0);
    let bases = base.map_or(0..=usize::from(!has_zero), |base| base..=base);
    let outside = |base: usize| listing.entries.iter().find(|entry| !(base..base + n).contains(&entry.value));
    let mut readings = Vec::new();
    for base in bases.clone().filter(|&base| outside(base).is_none()) {
        let mut marked = vec![false; n];
        listing.values().for_each(|value| marked[value - base] = true);
        readings.extend([FrozenForm::Frozen, FrozenForm::Info].map(|form| Reading::new(form, base, &marked)));
    }
    let base = *bases.end();
    let Some(entry) = outside(base).filter(|_| readings.is_empty()) else { return Ok(readings) };
    let way_out = match entry.value {
        0 => "drop --index-base 1".to_owned(),
        _ => format!("correct it, or add --n {}", (highest + 1 - base).next_power_of_two()),
    };
    Err(invalid!(
        "{name}, {}: {} is not a position from {base} to {}, as N is {n}; {way_out}",
        entry.place,
        entry.value,
        n - 1 + base
    ))
}
