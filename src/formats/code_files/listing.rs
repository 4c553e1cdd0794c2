//! One list of numbers from a code file, and where each stands.

use std::collections::{HashMap, HashSet};
use std::fmt;

use crate::error::{Result, ensure, invalid};

/// Room for the longest code, with row numbers and a header.
pub(super) const MAX_VALUES: usize = 1 << 17;

/// Where a number stands in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Text { line: u64, column: usize },
    Element(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text { line, column } => write!(f, "line {line}, value {column}"),
            Self::Element(index) => write!(f, "element {index}"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub value: f64,
    pub place: Place,
}

/// A number in hexadecimal or binary digits, which may be a piece of a mask.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Word {
    /// Lowest first.
    pub bits: Vec<bool>,
    /// The digits show the width. Those of `0x117` may stand for any number of bits.
    pub is_exact: bool,
}

impl Word {
    /// The value, if it is small enough for a position.
    pub fn value(&self) -> Option<f64> {
        let value =
            || self.bits.iter().take(32).rfold(0.0, |value, &bit| 2.0 * value + f64::from(u8::from(bit)));
        (!self.bits.iter().skip(32).any(|&bit| bit)).then(value)
    }
}

#[derive(Default)]
pub(super) struct Listing {
    /// The file, and the variable or column.
    pub name: String,
    /// What the file calls the list.
    pub label: String,
    /// Empty only if there are words.
    pub entries: Vec<Entry>,
    /// Empty unless all of the list is such words.
    pub words: Vec<Word>,
    /// What was left out, for the user to know.
    pub skipped: Vec<String>,
}

/// Whether a name speaks of the frozen positions or of the others, if it speaks of just one kind.
pub(super) fn names_frozen(name: &str) -> Option<bool> {
    let name = name.to_ascii_lowercase().replace(['_', '-', ' '], "");
    let is_negated = ["unfroz", "nonfroz", "notfroz"].iter().any(|word| name.contains(word));
    let (frozen, info) =
        (!is_negated && (name.contains("froz") || name.contains("frz")), is_negated || name.contains("info"));
    (frozen != info).then_some(frozen)
}

pub(super) fn ensure_room(name: &str, values: u64) -> Result<()> {
    ensure!(
        values <= MAX_VALUES as u64,
        "{name} holds more than the limit of {MAX_VALUES} numbers; check that it is the right file"
    );
    Ok(())
}

fn is_whole(value: f64) -> bool {
    value.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&value)
}

impl Listing {
    /// The number of values.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether the values are a mask: too many to be distinct positions, and all 0 or 1.
    pub fn is_mask(&self) -> bool {
        self.len() > 2 && self.entries.iter().all(|entry| entry.value == 0.0 || entry.value == 1.0)
    }

    /// The number of positions, if this is clearly a mask.
    pub fn mask_length(&self) -> Option<usize> {
        let Some(first) = self.words.first() else { return self.is_mask().then_some(self.len()) };
        let is_even = self.words.iter().all(|word| {
            word.is_exact || word.bits.len() == first.bits.len() && word.bits.len().is_power_of_two()
        });
        // A list of positions in hexadecimal is distinct and small, and a mask's words are seldom both.
        let may_be_list = self.len() > 4 && self.ensure_distinct().is_ok() && first.bits.len() <= 16;
        (is_even && !may_be_list).then(|| self.words.iter().map(|word| word.bits.len()).sum())
    }

    /// Whether the values are far from being positions. A few wrong ones are only faults in a ranking.
    pub fn holds_scores(&self) -> bool {
        let is_position = |value: &f64| is_whole(*value) && *value <= self.len() as f64;
        let positions: HashSet<usize> = self
            .entries
            .iter()
            .map(|entry| entry.value)
            .filter(is_position)
            .map(|value| value as usize)
            .collect();
        4 * positions.len() < 3 * self.len() && !self.is_mask()
    }

    /// Call [`Listing::ensure_whole`] first.
    pub fn values(&self) -> impl Iterator<Item = usize> + Clone {
        self.entries.iter().map(|entry| entry.value as usize)
    }

    /// One line that says how the list was read.
    pub fn report(&self, reading: &str) -> String {
        let skipped: String = self.skipped.iter().map(|part| format!("; {part}")).collect();
        format!("{}: {reading}{skipped}", self.name)
    }

    /// An addition to a message, if the first value may be the 0 with which pandas heads a column.
    pub fn header_doubt(&self) -> &'static str {
        match self.entries[..] {
            [
                Entry { value: 0.0, place: Place::Text { line: 1, .. } },
                Entry { place: Place::Text { line: 2, .. }, .. },
                ..,
            ] => ". If the 0 on line 1 is a header, remove it",
            _ => "",
        }
    }

    /// `way_out` ends the refusal.
    pub fn ensure_whole(&self, way_out: &str) -> Result<()> {
        let Some(Entry { value, place }) = self.entries.iter().find(|entry| !is_whole(entry.value)) else {
            return Ok(());
        };
        Err(invalid!("{}, {place}: {value} is not a whole number from 0 up; {way_out}", self.name))
    }

    pub fn ensure_distinct(&self) -> Result<()> {
        let mut places = HashMap::new();
        for &Entry { value, place } in &self.entries {
            if let Some(earlier) = places.insert(value as usize, place) {
                return Err(invalid!(
                    "{}, {place}: {value} is there twice, first at {earlier}; list each position once{}",
                    self.name,
                    self.header_doubt()
                ));
            }
        }
        Ok(())
    }
}
