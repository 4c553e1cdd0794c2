//! What a user needs to look into a failure: a waveform, and the command that replays it.

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::options::CosimOptions;
use crate::api::Monitor;
use crate::cosim::{Cosim, Failure, Fault, FaultKind};
use crate::error::{IoContext, Result};
use crate::hdl::Core;

#[derive(Debug, Serialize)]
pub(crate) struct Explained {
    #[serde(flatten)]
    pub fault: Fault,
    pub waveform: Option<String>,
    pub replay: String,
}

impl fmt::Display for Explained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { kind, module, frame, cycle, message } = &self.fault;
        if *kind == FaultKind::Outdated {
            return write!(f, "not simulated: {message}");
        }
        writeln!(f, "frame {frame}, clock cycle {cycle} of the {module}: {message}")?;
        if let Some(path) = &self.waveform {
            writeln!(f, "Waveform {path}, at {} ns", 10 * cycle)?;
        }
        write!(f, "Replay   {}", self.replay)
    }
}

/// Returns the waveform's path, if one is wanted and could be made. The verdict stands either way.
pub(super) fn save_waveform(
    cosim: &Cosim,
    core: &Core,
    failure: &Failure,
    options: &CosimOptions,
    monitor: &Monitor,
) -> Option<String> {
    if options.no_waveform || failure.is_stuck {
        return None;
    }
    let usual = || PathBuf::from(format!("{}_failure.vcd", failure.fault.module.name(core)));
    let path = options.waveform.clone().unwrap_or_else(usual);
    let traced = trace(cosim, failure, &path, monitor);
    traced.inspect_err(|error| monitor.note(&format!("warning: no waveform: {error}"))).ok()?;
    Some(path.display().to_string())
}

fn trace(cosim: &Cosim, failure: &Failure, path: &Path, monitor: &Monitor) -> Result<()> {
    let beside = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let folder = tempfile::Builder::new().prefix(".pcm-rtl-").tempdir_in(beside).cannot("write", path)?;
    let unfinished = folder.path().join("failure.vcd");
    if !cosim.trace(failure, &unfinished, &|text| monitor.note(text))? {
        monitor.note(
            "warning: the traced model does not fail in the same cycle; the fault may depend on the power-up state",
        );
    }
    fs::rename(unfinished, path).cannot("write", path)
}
