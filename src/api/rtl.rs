//! Where the Verilog of a co-simulation or a synthesis comes from.

use std::path::{Path, PathBuf};

use super::Monitor;
use crate::error::Result;
use crate::handoff::{self, Differences};
use crate::hdl::Core;

/// The Verilog to check or to measure.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "a run has one, and a box would only burden its caller")]
pub enum Rtl {
    /// A core as it is generated; nothing is written for it.
    Generated(Core),
    /// The files in a folder that [`generate`](super::generate()) wrote, as they are now.
    Folder(PathBuf),
}

impl Rtl {
    /// The core that the Verilog should be. A folder names it in its `pcm.toml`.
    pub(crate) fn core(&self) -> Result<Core> {
        match self {
            Self::Generated(core) => Ok(core.clone()),
            Self::Folder(folder) => handoff::read_core(folder),
        }
    }

    /// How the folder differs from what its `pcm.toml` gives, which the monitor is warned of.
    pub(crate) fn differences(&self, core: &Core, monitor: &Monitor) -> Differences {
        let Some(folder) = self.folder() else { return Differences::default() };
        // A file that cannot be read may be one that this run does not need.
        let found =
            Differences::of(folder, core).inspect_err(|error| monitor.warn([error])).unwrap_or_default();
        monitor.warn(found.warnings(folder));
        found
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        match self {
            Self::Generated(_) => None,
            Self::Folder(folder) => Some(folder),
        }
    }
}
