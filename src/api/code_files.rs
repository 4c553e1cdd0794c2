//! Takes a code from a user's files.

use std::path::PathBuf;

use super::Monitor;
use crate::code::CodeOptions;
use crate::code::options::DEFAULT_N;
use crate::config::Config;
use crate::error::Result;
use crate::formats::frozen::{self, FrozenForm, Known};
use crate::formats::listing::Listing;
use crate::formats::reliability;

/// Each field is named after its flag.
#[derive(Clone, Debug, Default)]
pub(crate) struct CodeFiles {
    pub reliability: Option<PathBuf>,
    pub frozen: Option<PathBuf>,
    pub frozen_form: Option<FrozenForm>,
    pub index_base: Option<u8>,
}

impl CodeFiles {
    /// Adds the files' sets to `flags`, and says how each file was read.
    pub fn add_to(&self, flags: &mut Config, stored_n: Option<usize>, monitor: &Monitor) -> Result<()> {
        let read = |path: &Option<PathBuf>| path.as_deref().map(Listing::read).transpose();
        let (ranking, set) = (read(&self.reliability)?, read(&self.frozen)?);
        if ranking.is_none() && set.is_none() {
            return Ok(());
        }
        let length = |n: Option<usize>| CodeOptions { n, ..CodeOptions::default() }.length();
        if flags.n.or(stored_n).is_none() {
            // A ranking longer than the default may be a nested one, and so settles nothing.
            let of_mask = set.as_ref().filter(|set| set.is_mask()).map(Listing::len);
            let of_ranking = ranking.as_ref().map(Listing::len).filter(|&count| count < DEFAULT_N);
            flags.n = of_mask.or(of_ranking).filter(|&n| length(Some(n)).is_ok());
        }
        let n = length(flags.n.or(stored_n))?;
        let noted = |(positions, reading): (Vec<usize>, String)| {
            monitor.note(&format!("note: {reading}"));
            Some(positions)
        };
        if let Some(ranking) = ranking {
            flags.reliability_order = noted(reliability::order(&ranking, n)?);
        }
        if let Some(set) = set {
            let known = Known { form: self.frozen_form, base: self.index_base.map(usize::from), k: flags.k };
            flags.info_set = noted(frozen::info_set(&set, n, known)?);
        }
        Ok(())
    }
}
