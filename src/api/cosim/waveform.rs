//! The waveform of a run that passes. Its first jobs are run again, so a run without one pays nothing.

use std::path::Path;

use super::options::CosimOptions;
use crate::api::Monitor;
use crate::cosim::trace::{Shown, Tracer};
use crate::cosim::{Job, Settings};
use crate::error::Result;
use crate::hdl::Fitted;

/// No more jobs are kept once their frames have this many LLRs.
const MAX_LLRS: u64 = 1 << 26;

/// The jobs with which a run starts.
pub(super) struct Opening<'a> {
    path: Option<&'a Path>,
    jobs: Vec<Job>,
    /// The frames that may still be kept.
    room: u64,
    /// Of the whole run.
    frames: u64,
}

impl<'a> Opening<'a> {
    pub fn new(core: &Fitted, options: &'a CosimOptions) -> Self {
        let room = options.trace.as_ref().map_or(0, |_| MAX_LLRS / core.code.frame_bits() as u64);
        Self { path: options.trace.as_deref(), jobs: Vec::new(), room, frames: 0 }
    }

    /// A waveform shows one top, which is the first job's.
    pub fn offer(&mut self, job: &Job) {
        self.frames += job.length();
        if self.room > 0 && self.jobs.first().is_none_or(|first| first.top == job.top) {
            self.room = self.room.saturating_sub(job.length());
            self.jobs.push(job.clone());
        }
    }

    /// Returns the path, if a waveform is wanted.
    pub fn write(&self, core: &Fitted, settings: &Settings, monitor: &Monitor) -> Result<Option<String>> {
        let Some((path, first)) = self.path.zip(self.jobs.first()) else { return Ok(None) };
        let tracer = Tracer::new(core, settings, &|text| monitor.note(text))?;
        let written = tracer.write(path, first.top, &self.jobs, Shown::default())?;
        if written.frames < self.frames {
            monitor.note(&format!(
                "note: {} holds {} of the run's {} frames; choose others with --first-frame, --ebn0 or --scenario",
                path.display(),
                written.frames,
                self.frames
            ));
        }
        Ok(Some(path.display().to_string()))
    }
}
