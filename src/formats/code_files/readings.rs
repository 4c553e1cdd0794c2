//! The ways in which a list or a mask can stand for an information set.

use super::known::{FrozenForm, FrozenOrder};
use super::listing::{Listing, Word};
use super::polar_order::violations;
use crate::error::{Result, ensure, invalid};

/// One way to read a file.
#[derive(Clone)]
pub(super) struct Reading {
    pub form: FrozenForm,
    pub base: usize,
    pub order: FrozenOrder,
    /// The first of several words holds the lowest positions, each in its lowest bit.
    by_words: bool,
    pub is_info: Vec<bool>,
    pub violations: usize,
}

impl Reading {
    /// With the marks for frozen, and for information.
    fn both(forms: [FrozenForm; 2], base: usize, order: FrozenOrder, marked: &[bool]) -> [Self; 2] {
        [0, 1].map(|index| {
            let is_info: Vec<bool> = marked.iter().map(|&mark| mark == (index == 1)).collect();
            Self {
                form: forms[index],
                base,
                order,
                by_words: false,
                violations: violations(&is_info),
                is_info,
            }
        })
    }

    /// From either end.
    fn all(forms: [FrozenForm; 2], base: usize, mut marked: Vec<bool>) -> Vec<Self> {
        let ascending = Self::both(forms, base, FrozenOrder::Ascending, &marked);
        marked.reverse();
        ascending.into_iter().chain(Self::both(forms, base, FrozenOrder::Descending, &marked)).collect()
    }

    pub fn k(&self) -> usize {
        self.is_info.iter().filter(|&&is_info| is_info).count()
    }

    pub fn is_mask(&self) -> bool {
        MASKS.contains(&self.form)
    }

    pub fn marks_frozen(&self) -> bool {
        matches!(self.form, FrozenForm::Frozen | FrozenForm::FrozenMask)
    }

    pub fn describe(&self) -> String {
        let marked = if self.marks_frozen() { "frozen" } else { "information" };
        let form = match (self.is_mask(), self.order) {
            (true, _) if self.by_words => {
                format!("a mask with 1 for {marked} and position 0 in the lowest bit of the first word")
            }
            (true, FrozenOrder::Ascending) => format!("a mask with 1 for {marked}"),
            (true, FrozenOrder::Descending) => {
                format!("a mask with 1 for {marked} and the last position first")
            }
            (false, FrozenOrder::Ascending) => format!("{marked} positions counted from {}", self.base),
            (false, FrozenOrder::Descending) => {
                format!("{marked} positions counted from {} at the block's end", self.base)
            }
        };
        format!("{form}, so K = {} at N = {}", self.k(), self.is_info.len())
    }

    /// The flags that ask for this reading.
    pub fn flags(&self) -> String {
        let base = if self.is_mask() { String::new() } else { format!(" --index-base {}", self.base) };
        format!("--frozen-form {}{base} --frozen-order {}", self.form, self.order)
    }
}

const MASKS: [FrozenForm; 2] = [FrozenForm::FrozenMask, FrozenForm::InfoMask];

pub(super) fn of_mask(listing: &Listing, n: usize) -> Result<Vec<Reading>> {
    let (name, length) = (&listing.name, listing.len());
    if let Some(entry) = listing.entries.iter().find(|entry| entry.value > 1.0) {
        return Err(invalid!("{name}, {}: {} is not the 0 or 1 of a mask", entry.place, entry.value));
    }
    ensure!(
        length == n,
        "{name} is a mask of {length} values, but N is {n}; give one value for each position, or change --n{}",
        listing.header_doubt()
    );
    Ok(Reading::all(MASKS, 0, listing.values().map(|value| value == 1).collect()))
}

/// A mask in hexadecimal or binary words.
pub(super) fn of_words(listing: &Listing, n: usize) -> Result<Vec<Reading>> {
    let (words, total) = (&listing.words, listing.words.iter().map(|word| word.bits.len()).sum::<usize>());
    let width = n / words.len();
    // A word may be written without its leading zeros, or with more than it needs.
    let fits = |word: &Word| {
        (word.bits.len() >= width || !word.is_exact) && !word.bits.iter().skip(width).any(|&bit| bit)
    };
    let is_bit_string = listing.len() > words.len();
    ensure!(
        total == n || !is_bit_string && n.is_multiple_of(words.len()) && words.iter().all(fits),
        "{} is a mask of {total} bits, but N is {n}; give one bit for each position, or change --n",
        listing.name
    );
    let lowest_first = |word: &Word| {
        let padded = word.bits.iter().copied().chain(std::iter::repeat(false));
        padded.take(if total == n { word.bits.len() } else { width }).collect::<Vec<bool>>()
    };
    let mut readings =
        Reading::all(MASKS, 0, words.iter().flat_map(|word| lowest_first(word).into_iter().rev()).collect());
    if words.len() > 1 && width > 1 {
        let marked: Vec<bool> = words.iter().flat_map(lowest_first).collect();
        let by_words = Reading::both(MASKS, 0, FrozenOrder::Descending, &marked);
        readings.extend(by_words.map(|reading| Reading { by_words: true, ..reading }));
    }
    Ok(readings)
}

/// With each base that is possible. It is an error if `base` is not, where it is given.
pub(super) fn of_list(listing: &Listing, n: usize, base: Option<usize>) -> Result<Vec<Reading>> {
    let (name, length) = (&listing.name, listing.len());
    listing.ensure_distinct()?;
    let highest = listing.values().max().unwrap_or_default();
    ensure!(
        length < n || highest > length || !length.is_power_of_two(),
        "{name} lists all of {length} positions, so it is a ranking; pass it with --reliability"
    );
    let outside = |base: usize| {
        listing.entries.iter().find(|entry| !(base..base + n).contains(&(entry.value as usize)))
    };
    let mut readings = Vec::new();
    for base in (0..=1).filter(|&base| outside(base).is_none()) {
        let mut marked = vec![false; n];
        listing.values().for_each(|value| marked[value - base] = true);
        readings.extend(Reading::all([FrozenForm::Frozen, FrozenForm::Info], base, marked));
    }
    let base = base.unwrap_or(usize::from(listing.values().all(|value| value > 0)));
    let Some(entry) = outside(base) else { return Ok(readings) };
    let way_out = match entry.value {
        0.0 => "drop --index-base 1".to_owned(),
        _ => format!("correct it, or add --n {}", (highest + 1 - base).next_power_of_two()),
    };
    Err(invalid!(
        "{name}, {}: {} is not a position from {base} to {}, as N is {n}; {way_out}",
        entry.place,
        entry.value,
        n - 1 + base
    ))
}
