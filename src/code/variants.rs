//! The codes that a transmitter may have used where a user meant this one.

use std::collections::{BTreeMap, BTreeSet};

use super::{BitOrder, Code, CodeOptions, Family, NrLink, nr};
use crate::error::Result;

/// A start value of the CRC that a transmitter may have used.
pub(crate) struct Start {
    /// Only its CRC differs from the code that this is a variant of.
    pub code: Code,
    /// The flag that gives it, unless that is as it was.
    pub flag: Option<String>,
    /// What a transmitter with it does wrong, which no flag can follow.
    pub fault: Option<&'static str>,
    /// How many of its bits were read off the data, and so are no evidence for it.
    pub solved_bits: usize,
}

const NO_LEADING_ONES: &str =
    "the sender's CRC lacks the 24 leading ones of TS 38.212, 7.3.2, as Sionna's downlink encoder does";

fn most_common<T: Ord>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut votes = BTreeMap::new();
    values.into_iter().for_each(|value| *votes.entry(value).or_insert(0) += 1);
    votes.into_iter().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}

impl Code {
    fn with(&self, change: impl FnOnce(&mut CodeOptions)) -> Result<Self> {
        let mut options = self.options();
        if self.nr().is_none() {
            // With the ranking given, no construction is run again.
            options.reliability = Some(self.origin.reliability.clone());
        }
        change(&mut options);
        options.build()
    }

    /// The same code in the other bit order, unless a standard or its matching fixes that.
    pub(crate) fn in_other_order(&self) -> Result<Option<Self>> {
        let other = if self.bit_order == BitOrder::Natural { BitOrder::Reversed } else { BitOrder::Natural };
        self.matching().is_none().then(|| self.with(|options| options.bit_order = Some(other))).transpose()
    }

    /// Each combination of bit order and systematic form that it can have, its own first.
    pub(crate) fn layouts(&self) -> Result<Vec<Self>> {
        let mut layouts: Vec<Self> = [self.clone()].into_iter().chain(self.in_other_order()?).collect();
        for index in (0..layouts.len()).filter(|_| self.nr().is_none() && self.blocks == 1) {
            layouts.push(layouts[index].with(|options| options.systematic ^= true)?);
        }
        Ok(layouts)
    }

    /// Its own start value or RNTI first, then those in common use, and those with which most of these decided blocks would pass.
    pub(crate) fn starts(&self, blocks: &[&[bool]]) -> Vec<Start> {
        let start = |crc_init, flag, fault, solved_bits| Start {
            code: Self { crc_init, ..self.clone() },
            flag,
            fault,
            solved_bits,
        };
        let mut starts = vec![start(self.crc_init, None, None, 0)];
        match self.family {
            Family::Pcm { .. } if self.crc.width() > 0 => {
                // 5G's control channel shifts ones into a register of zeros.
                let ones_shifted_in = self.crc.remainder(0, vec![true; self.crc.width()]);
                let usual = BTreeSet::from([0, self.crc.all_ones(), ones_shifted_in])
                    .into_iter()
                    .map(|init| (init, 0));
                let solved = most_common(
                    blocks.iter().map(|block| self.crc.init_that_passes(self.info.iter().map(|&i| block[i]))),
                );
                let others = usual
                    .chain(solved.map(|init| (init, self.crc.width())))
                    .filter(|&(init, _)| init != self.crc_init);
                starts.extend(
                    others.map(|(init, bits)| start(init, Some(format!("--crc-init {init:#x}")), None, bits)),
                );
            }
            Family::Nr(parameters) if parameters.sizes.link == NrLink::Dci => {
                for fault in [None, Some(NO_LEADING_ONES)] {
                    let init = |rnti| nr::dci_start_value(parameters.sizes, rnti, fault.is_none());
                    let given = start(init(parameters.rnti), None, fault, 0);
                    let solved = most_common(
                        blocks.iter().filter_map(|block| parameters.rnti_that_passes(&given.code, block)),
                    );
                    let other = solved.filter(|&rnti| rnti != parameters.rnti);
                    starts.extend(other.map(|rnti| {
                        start(init(rnti), Some(format!("--rnti {rnti:#06x}")), fault, nr::RNTI_BITS)
                    }));
                    starts.extend(fault.map(|_| given));
                }
            }
            _ => {}
        }
        starts
    }

    /// What its variants differ in, and what none of them can mend.
    pub(crate) fn variants_tried(&self) -> (&'static str, &'static str) {
        const MATCHED: &str = "the sender must match as `code` shows";
        const SCRAMBLED: &str = "the LLRs must be descrambled";
        match (self.family, self.matching().is_some(), self.blocks == 1) {
            (Family::Nr(parameters), ..) if parameters.sizes.link == NrLink::Dci => {
                ("sign or RNTI", SCRAMBLED)
            }
            (Family::Nr(_), ..) => ("sign", SCRAMBLED),
            (_, true, true) => ("sign, CRC start value or systematic form", MATCHED),
            (_, true, false) => ("sign or CRC start value", MATCHED),
            (_, false, true) => ("sign, bit order, CRC start value or systematic form", ""),
            (_, false, false) => ("sign, bit order or CRC start value", ""),
        }
    }
}
