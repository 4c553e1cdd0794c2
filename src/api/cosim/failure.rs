//! What a user needs to look into a failure: whose fault it is, where it starts, a waveform, and a replay.

use std::path::PathBuf;
use std::{fmt, thread};

use serde::Serialize;

use super::options::CosimOptions;
use crate::api::Monitor;
use crate::cosim::trace::{Comparison, EndlessLoop, FirstDifference, Shown, Tracer};
use crate::cosim::{Failure, Fault, FaultKind, Settings};
use crate::error::Result;
use crate::formats::text;
use crate::handoff::Differences;
use crate::hdl::Fitted;

const OURS: &str = concat!(
    "the core fails as it is generated, so the fault is pcm-rtl's. Please send its maintainers this report, the \
     core's pcm.toml, any --input, your simulator's version, and the version of pcm-rtl, which is ",
    env!("CARGO_PKG_VERSION")
);

#[derive(Debug, Serialize)]
pub(crate) struct Explained {
    #[serde(flatten)]
    pub fault: Fault,
    pub waveform: Option<String>,
    pub replay: String,
    /// Why there is no first difference, if that is known.
    pub cause: Option<String>,
    pub endless_loop: Option<EndlessLoop>,
    /// The report has these two at its top.
    #[serde(skip)]
    pub edited: Vec<String>,
    #[serde(skip)]
    pub first_difference: Option<FirstDifference>,
}

impl Explained {
    pub fn new(fault: Fault, replay: String) -> Self {
        Self {
            fault,
            waveform: None,
            replay,
            cause: None,
            endless_loop: None,
            edited: Vec::new(),
            first_difference: None,
        }
    }
}

impl fmt::Display for Explained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { kind, module, frame, cycle, message } = &self.fault;
        if *kind == FaultKind::Outdated {
            return write!(f, "not simulated: {message}");
        }
        writeln!(f, "frame {frame}, clock cycle {cycle} of the {module}: {message}")?;
        let lines = [
            (!self.edited.is_empty())
                .then(|| format!("Edited   {}", text::listed(self.edited.iter().cloned()))),
            self.first_difference.as_ref().map(FirstDifference::to_string),
            self.endless_loop.as_ref().map(EndlessLoop::to_string),
            self.cause.as_ref().map(|cause| format!("Cause    {cause}")),
            self.waveform.as_ref().map(|path| format!("Waveform {path}, at {} ns", 10 * cycle)),
        ];
        lines.iter().flatten().try_for_each(|line| writeln!(f, "{line}"))?;
        write!(f, "Replay   {}", self.replay)
    }
}

/// Looks into a run's failure.
pub(super) struct Inquiry<'a> {
    pub core: &'a Fitted,
    pub settings: &'a Settings,
    pub differences: &'a Differences,
    pub options: &'a CosimOptions,
    pub monitor: &'a Monitor,
}

impl Inquiry<'_> {
    /// The verdict stands whatever goes wrong here, so only cancelling is an error.
    pub fn explain(&self, failure: &Failure, replay: String) -> Result<Explained> {
        let edited = self.differences.edited_sources.clone();
        let mut explained = Explained { edited, ..Explained::new(failure.fault.clone(), replay) };
        let mut compares = false;
        if let Some(changes) = self.differences.stale_logic() {
            explained.fault.message = format!(
                "the Verilog was generated from other options than pcm.toml has: {changes}; run gen again with \
                 --config and that file"
            );
        } else if !self.differences.can_be_generated_again() {
            explained.cause = Some(
                "not traced, because another version of pcm-rtl made this folder, and this one cannot generate the \
                 same core to compare with"
                    .into(),
            );
        } else if explained.edited.is_empty() {
            // A short --timeout is the user's own.
            explained.cause = (!failure.is_stuck).then(|| OURS.into());
        } else {
            compares = !self.options.no_locate;
        }
        let traced = match failure.is_stuck {
            true if compares => {
                EndlessLoop::find(self.core, self.settings, failure, &|text| self.monitor.note(text))
                    .map(|found| explained.endless_loop = found)
            }
            true => Ok(()),
            false => self.trace(failure, compares, &mut explained),
        };
        if let Err(error) = traced {
            self.monitor.ensure_not_cancelled()?;
            self.monitor.note(&format!("warning: no waveform: {error}"));
        }
        Ok(explained)
    }

    fn waveform_path(&self, failure: &Failure) -> Option<PathBuf> {
        let CosimOptions { trace, waveform, no_waveform, .. } = self.options;
        let usual = || PathBuf::from(format!("{}_failure.vcd", failure.fault.module.name(self.core)));
        (!no_waveform).then(|| trace.clone().or(waveform.clone()).unwrap_or_else(usual))
    }

    fn tracer(&self, settings: &Settings) -> Result<Tracer> {
        self.monitor.with_tools(|| Tracer::new(self.core, settings, &|text| self.monitor.note(text)))
    }

    fn trace(&self, failure: &Failure, compares: bool, explained: &mut Explained) -> Result<()> {
        let path = self.waveform_path(failure);
        if path.is_none() && !compares {
            return Ok(());
        }
        let (own, sound) = thread::scope(|scope| {
            let sound = compares
                .then(|| scope.spawn(|| self.tracer(&Settings { folder: None, ..self.settings.clone() })));
            (self.tracer(self.settings), sound.and_then(|sound| sound.join().ok()))
        });
        let (own, mut start) = (own?, None);
        if let Some(sound) = sound {
            // The waveform then has the very values that the report names.
            start = own.start_that_shows(failure)?;
            match sound.and_then(|sound| own.compare(&sound, failure, start)) {
                Ok(Comparison::BothFail) => explained.cause = Some(OURS.into()),
                Ok(Comparison::Differs(first)) => explained.first_difference = Some(*first),
                Ok(Comparison::Agrees) => {
                    let cause = "the edits, since the generated core passes. No signal that both have differs when \
                                 all registers start alike, so look for one that lacks a reset, or a system task";
                    explained.cause = Some(cause.into());
                }
                Err(error) => {
                    self.monitor.note(&format!("warning: no comparison with the generated core: {error}"))
                }
            }
        }
        let Some(path) = path else { return Ok(()) };
        let shown =
            Shown { registers: start.unwrap_or_default(), difference: explained.first_difference.as_ref() };
        let written = own.write(&path, failure.fault.module, std::slice::from_ref(&failure.job), shown)?;
        if written.fault.is_none_or(|again| again.cycle != failure.fault.cycle) {
            self.monitor.note(
                "warning: the traced model does not fail in the same cycle; the fault may depend on the power-up state",
            );
        }
        explained.waveform = Some(path.display().to_string());
        Ok(())
    }
}
