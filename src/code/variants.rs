//! The codes that a transmitter may have used where a user meant this one.

use std::collections::{BTreeMap, BTreeSet};

use super::{BitOrder, Code, CodeOptions, Family};
use crate::error::Result;

/// A start value that is read off the data must hold for this many blocks.
const WITNESSES: usize = 3;

/// With its count.
fn most_common<T: Ord>(values: impl IntoIterator<Item = T>) -> Option<(T, usize)> {
    let mut votes = BTreeMap::new();
    values.into_iter().for_each(|value| *votes.entry(value).or_insert(0) += 1);
    votes.into_iter().max_by_key(|&(_, count)| count)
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

    /// The same code with each start value of the CRC that is in common use, its own among them.
    pub(crate) fn with_usual_starts(&self) -> Result<Vec<Self>> {
        if self.nr().is_some() {
            return Ok(vec![self.clone()]);
        }
        // 5G's control channel shifts ones into a register of zeros.
        let ones_shifted_in = self.crc.remainder(0, vec![true; self.crc.width()]);
        let starts = BTreeSet::from([self.crc_init, 0, self.crc.all_ones(), ones_shifted_in]);
        starts.into_iter().map(|init| self.with(|options| options.crc_init = Some(init))).collect()
    }

    /// The same code with the start value or the RNTI with which most of these decided blocks would pass.
    pub(crate) fn with_solved_start<'a>(
        &self,
        blocks: impl Iterator<Item = &'a [bool]>,
    ) -> Result<Option<Self>> {
        let solved = match self.family {
            Family::Pcm { .. } => {
                let init = |block: &[bool]| self.crc.init_that_passes(self.info.iter().map(|&i| block[i]));
                let winner = most_common(blocks.map(init)).filter(|&(_, count)| count >= WITNESSES);
                winner.map(|(init, _)| self.with(|options| options.crc_init = Some(init)))
            }
            Family::Nr(parameters) => {
                let winner = most_common(blocks.filter_map(|block| parameters.rnti_that_passes(self, block)));
                winner.map(|(rnti, _)| self.with(|options| options.rnti = Some(rnti)))
            }
        };
        solved.transpose()
    }

    /// The flag that gives its CRC this start value.
    pub(crate) fn start_flag(&self) -> String {
        match self.family {
            Family::Pcm { .. } => format!("--crc-init {:#x}", self.crc_init),
            Family::Nr(parameters) => format!("--rnti {:#06x}", parameters.rnti),
        }
    }

    /// What to tell a user whose frames pass in none of its variants.
    pub(crate) fn no_variant_passes(&self) -> &'static str {
        match self.family {
            Family::Pcm { .. } if self.matching().is_some() => {
                "no other sign, CRC start value or systematic form makes frames pass, and the sender must match as `code` shows"
            }
            Family::Pcm { .. } => {
                "no other sign, bit order, CRC start value or systematic form makes frames pass"
            }
            Family::Nr(_) => "no other sign or RNTI makes frames pass, and the LLRs must be descrambled",
        }
    }
}
