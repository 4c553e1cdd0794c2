//! What a user needs to look into a failure: a waveform, and the command that replays it.

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Args;
use super::report::Subject;
use crate::cli::output::note;
use crate::cosim::{Cosim, Failure, Fault};
use crate::error::{IoContext, Result};
use crate::hdl::Core;

#[derive(Serialize)]
pub(super) struct Explained {
    #[serde(flatten)]
    pub fault: Fault,
    pub waveform: Option<String>,
    pub replay: String,
}

impl fmt::Display for Explained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { module, frame, cycle, message, .. } = &self.fault;
        writeln!(f, "frame {frame}, clock cycle {cycle} of the {module}: {message}")?;
        if let Some(path) = &self.waveform {
            writeln!(f, "Waveform {path}, at {} ns", 10 * cycle)?;
        }
        write!(f, "Replay   {}", self.replay)
    }
}

impl Args {
    pub(super) fn explain(
        &self,
        cosim: &Cosim,
        core: &Core,
        failure: &Failure,
        subject: &Subject,
    ) -> Explained {
        let usual = || PathBuf::from(format!("{}_failure.vcd", failure.fault.module.name(core)));
        let path = self.waveform.clone().unwrap_or_else(usual);
        // The verdict stands whether or not its waveform can be had.
        let is_saved = !self.no_waveform
            && !failure.is_stuck
            && save_waveform(cosim, failure, &path)
                .inspect_err(|error| note(&format!("warning: no waveform: {error}")))
                .is_ok();
        let arguments = std::env::args_os().map(|argument| argument.to_string_lossy().into_owned());
        Explained {
            fault: failure.fault.clone(),
            waveform: is_saved.then(|| path.display().to_string()),
            replay: replay_command(arguments, failure, subject),
        }
    }
}

fn save_waveform(cosim: &Cosim, failure: &Failure, path: &Path) -> Result<()> {
    let beside = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let folder = tempfile::Builder::new().prefix(".pcm-rtl-").tempdir_in(beside).cannot("write", path)?;
    let unfinished = folder.path().join("failure.vcd");
    if !cosim.trace(failure, &unfinished, &note)? {
        note(
            "warning: the traced model does not fail in the same cycle; the fault may depend on the power-up state",
        );
    }
    fs::rename(unfinished, path).cannot("write", path)
}

/// The user's own command, narrowed to the job that failed.
fn replay_command(
    mut arguments: impl Iterator<Item = String>,
    failure: &Failure,
    subject: &Subject,
) -> String {
    let mut narrowing = match subject {
        Subject::Scenario(name) => vec![("--scenario", name.clone())],
        _ => vec![
            ("--first-frame", failure.job.frames.start.to_string()),
            ("--frames", failure.job.length().to_string()),
        ],
    };
    if let Subject::Point(ebn0) = subject {
        narrowing.push(("--ebn0", ebn0.to_string()));
    }
    let dropped: Vec<&str> =
        narrowing.iter().map(|&(flag, _)| flag).chain(["--junit", "--coverage"]).collect();
    let mut words = Vec::new();
    while let Some(argument) = arguments.next() {
        if dropped.contains(&argument.as_str()) {
            arguments.next();
        } else if !argument.split_once('=').is_some_and(|(flag, _)| dropped.contains(&flag))
            && argument != "--json"
        {
            words.push(argument);
        }
    }
    words.extend(narrowing.into_iter().flat_map(|(flag, value)| [flag.to_owned(), value]));
    // Only a NUL cannot be quoted, and no argument holds one.
    shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default()
}
