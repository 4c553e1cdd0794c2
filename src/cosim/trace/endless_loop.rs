//! Finds the loop that keeps a simulator within one cycle, where there is no waveform to compare.
//!
//! The job runs again on a model that counts how often each line runs, and the counts are read while it is caught.

use std::{fmt, fs};

use serde::Serialize;

use crate::cosim::{Cosim, Coverage, Failure, Settings, Simulator};
use crate::error::Result;
use crate::hdl::Fitted;
use crate::toolchain::cache;

/// Enough for a loop to outrun every other line, and too few for its count to wrap round.
const MAX_SECONDS: u32 = 2;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct EndlessLoop {
    file: String,
    line: usize,
}

impl fmt::Display for EndlessLoop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Loops    in {}, line {}", self.file, self.line)
    }
}

impl EndlessLoop {
    /// `None` in Icarus, which counts no lines, and if the job is not caught again.
    pub fn find(
        core: &Fitted,
        settings: &Settings,
        failure: &Failure,
        note: &dyn Fn(&str),
    ) -> Result<Option<Self>> {
        if settings.simulator != Simulator::Verilator {
            return Ok(None);
        }
        let timeout = settings.timeout.min(MAX_SECONDS);
        let settings = Settings {
            coverage: true,
            toggles: false,
            is_long: false,
            threads: 1,
            timeout,
            ..settings.clone()
        };
        let cosim = Cosim::new(core, settings, &|text| {
            // The first run has given the warnings.
            Some(text).filter(|text| !text.starts_with("warning")).into_iter().for_each(note);
        })?;
        let (_, again) = cosim.wait(cosim.start(failure.job.clone(), None), &drop)?;
        if !again.is_some_and(|again| again.is_stuck) {
            return Ok(None);
        }
        let folder = cache::scratch()?;
        let path = folder.path().join("counts.dat");
        let mut running = cosim.rig.models.iter().zip(&cosim.rig.tops).filter(|(model, _)| {
            model.write_coverage(&path);
            path.exists()
        });
        Ok(running.next().and_then(|(_, top)| {
            let counts = Coverage::parse(&fs::read_to_string(&path).ok()?);
            let (file, line) = counts.busiest_line()?;
            let source = top.design.sources.iter().position(|source| source.path == file)?;
            Some(Self { file: top.names[source].clone(), line })
        }))
    }
}
