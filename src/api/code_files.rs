//! Takes a code from a user's files.

use std::path::PathBuf;

use super::{Monitor, stream};
use crate::code::CodeOptions;
use crate::code::build::DEFAULT_N;
use crate::error::{Error, Result, ensure};
use crate::formats::code_files::{CodeFile, FrozenForm, FrozenOrder, IndexOrder, Known, Purpose};

/// Each field is named after its flag.
#[derive(Clone, Debug, Default)]
pub(crate) struct CodeFiles {
    pub reliability: Option<PathBuf>,
    pub frozen: Option<PathBuf>,
    pub frozen_form: Option<FrozenForm>,
    pub index_base: Option<u8>,
    pub frozen_order: Option<FrozenOrder>,
    pub index_order: Option<IndexOrder>,
    pub variables: Vec<String>,
}

impl CodeFiles {
    /// Adds the files' sets to `flags`, and says how each file was read.
    pub fn add_to(&self, flags: &mut CodeOptions, stored_n: Option<usize>, monitor: &Monitor) -> Result<()> {
        let read = |path: &Option<PathBuf>, purpose| {
            path.as_deref().map(|path| CodeFile::read(path, purpose, &self.variables)).transpose()
        };
        let (ranking, set) = (read(&self.reliability, Purpose::Ranking)?, read(&self.frozen, Purpose::Set)?);
        if ranking.is_none() && set.is_none() {
            ensure!(
                self.index_order.is_none(),
                "--index-order describes a file; add --frozen FILE or --reliability FILE"
            );
            return Ok(());
        }
        let length = |n: Option<usize>| CodeOptions { n, ..CodeOptions::default() }.length();
        if flags.n.or(stored_n).is_none() {
            flags.n = set
                .iter()
                .chain(&ranking)
                .find_map(|file| file.length(DEFAULT_N))
                .filter(|&n| length(Some(n)).is_ok());
        }
        let n = length(flags.n.or(stored_n))?;
        let known = Known {
            form: self.frozen_form,
            base: self.index_base.map(usize::from),
            order: self.frozen_order,
            index_order: self.index_order,
            k: flags.k,
            n_is_default: flags.n.or(stored_n).is_none(),
        };
        let positions = |file: CodeFile| {
            let (positions, remarks) = file.positions(n, known)?;
            stream::tell(remarks, monitor);
            Ok::<_, Error>(positions)
        };
        flags.reliability = ranking.map(positions).transpose()?.or(flags.reliability.take());
        flags.info_set = set.map(positions).transpose()?.or(flags.info_set.take());
        Ok(())
    }
}
