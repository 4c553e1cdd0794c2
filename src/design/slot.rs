//! The blocks, lengths and matchings with which a payload fills a slot.

use super::space::{Candidate, Space};
use crate::code::shapes::MIN_N;
use crate::code::{Code, CodeOptions, RateMatching};

/// Each way to fill `coded` bits that the options leave open. More than two blocks never have a lower error rate.
pub(crate) fn layouts(given: &CodeOptions) -> Vec<CodeOptions> {
    let has_sets = given.info_set.is_some() || given.mutual_set.is_some() || given.reliability.is_some();
    let Some(coded) = given.coded.filter(|_| !has_sets && given.sent.is_none()) else { return Vec::new() };
    let mut layouts = Vec::new();
    for blocks in given.blocks.map_or(vec![1, 2], |blocks| vec![blocks]) {
        let sent = (coded / blocks.max(1)).max(1);
        let mut lengths = vec![sent.next_power_of_two().max(MIN_N), (1 << sent.ilog2()).max(MIN_N)];
        lengths.dedup();
        for n in given.n.map_or(lengths, |n| vec![n]) {
            let methods = match given.matching {
                None if sent < n => vec![Some(RateMatching::Shorten), Some(RateMatching::Puncture)],
                given => vec![given],
            };
            let layout =
                |matching| CodeOptions { blocks: Some(blocks), n: Some(n), matching, ..given.clone() };
            layouts.extend(methods.into_iter().map(layout));
        }
    }
    layouts
}

/// A layout, and the code that the default rules give it.
#[derive(Clone)]
pub(crate) struct Start {
    pub space: Space,
    pub code: Code,
}

impl Start {
    pub(super) fn candidate(&self) -> Candidate {
        Candidate::of(&self.code, self.space.format.scale())
    }
}
