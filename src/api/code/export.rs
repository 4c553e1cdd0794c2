//! What `code --export` writes.

use std::path::Path;

use super::frozen_positions;
use crate::choice::choice;
use crate::code::{Code, FixedPoint, Role};
use crate::config::Config;
use crate::error::{Result, ensure};
use crate::formats::atomic;
use crate::formats::code_files::export;
use crate::formats::names::ensure_no_promise;

choice! {
    pub(crate) enum Export {
        /// The frozen positions
        Frozen = "frozen",
        /// The information positions, mutual and CRC ones included
        Info = "info",
        /// The mutual positions
        Mutual = "mutual",
        /// The CRC's positions
        Crc = "crc",
        /// N values with 1 for frozen
        FrozenMask = "frozen-mask",
        /// N values with 1 for information
        InfoMask = "info-mask",
        /// All positions, least reliable first
        Reliability = "reliability",
        /// The ranking as a .pc file for AFF3CT
        Aff3ct = "aff3ct",
        /// A pcm.toml for --config
        Config = "config",
    }
}

impl Export {
    pub fn write(self, code: &Code, format: FixedPoint, base: usize, path: &Path) -> Result<()> {
        ensure!(
            base == 0 || !matches!(self, Self::Aff3ct | Self::Config),
            "--export {self} always counts from 0; drop --export-base {base}"
        );
        let counted = |positions: &[usize]| positions.iter().map(|position| position + base).collect();
        let mask =
            |set: &[usize]| (0..code.n()).map(|i| usize::from(set.binary_search(&i).is_ok())).collect();
        let values: Vec<usize> = match self {
            Self::Frozen => counted(&frozen_positions(code)),
            Self::Info => counted(code.info_positions()),
            Self::Mutual => counted(code.mutual_positions()),
            Self::Crc => counted(code.crc_positions()),
            Self::FrozenMask => mask(&frozen_positions(code)),
            Self::InfoMask => mask(code.info_positions()),
            Self::Reliability => counted(&ranking(code)),
            Self::Aff3ct => {
                ensure_no_promise(path, "AFF3CT's ranking", "use .pc, or --export reliability")?;
                let best_first: Vec<String> = ranking(code).iter().rev().map(usize::to_string).collect();
                return atomic::write(path, format!("{}\nawgn\n*\n{}\n", code.n(), best_first.join(" ")));
            }
            Self::Config => {
                ensure_no_promise(path, "the options", "use .toml")?;
                return atomic::write(path, Config::of_code(code, format).to_toml()?);
            }
        };
        atomic::unless_pipe_closed(export::write(path, &self.to_string().replace('-', "_"), &values))
            .map(drop)
    }
}

/// Least reliable first. The information set comes last even if a file chose it against the
/// construction, so that the best K are this code's.
fn ranking(code: &Code) -> Vec<usize> {
    let mut order = code.origin().reliability.clone();
    order.sort_by_key(|&position| code.roles()[position] != Role::Frozen);
    order
}
