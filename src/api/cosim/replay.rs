//! The command that runs just the frames that failed.

use std::ops::Range;

use super::options::CosimOptions;
use super::subject::Subject;
use crate::api::Rtl;
use crate::channel::Channel;
use crate::code::Code;

/// The run's own command, narrowed to these frames.
pub(super) fn command(rtl: &Rtl, options: &CosimOptions, frames: Range<u64>, subject: &Subject) -> String {
    let mut narrowing = match subject {
        Subject::Scenario(name) => vec![("--scenario", name.clone())],
        _ => vec![
            ("--first-frame", frames.start.to_string()),
            ("--frames", (frames.end - frames.start).to_string()),
        ],
    };
    if let Subject::Point(ebn0) = subject {
        narrowing.push(("--ebn0", ebn0.to_string()));
    }
    let dropped: Vec<&str> =
        narrowing.iter().map(|&(flag, _)| flag).chain(["--junit", "--coverage"]).collect();
    let mut arguments = options.command_line.clone().unwrap_or_else(|| spelled_out(rtl, options)).into_iter();
    let mut words = Vec::new();
    while let Some(argument) = arguments.next() {
        if dropped.contains(&argument.as_str()) {
            arguments.next();
        } else if !argument.split_once('=').is_some_and(|(flag, _)| dropped.contains(&flag))
            && !["--json", "--no-toggles"].contains(&argument.as_str())
        {
            words.push(argument);
        }
    }
    words.extend(narrowing.into_iter().flat_map(|(flag, value)| [flag.to_owned(), value]));
    // Only a NUL cannot be quoted, and no argument or path holds one.
    shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default()
}

/// The command line that has the effect of a call from a program.
fn spelled_out(rtl: &Rtl, options: &CosimOptions) -> Vec<String> {
    let mut words = vec!["pcm-rtl".to_owned(), "cosim".to_owned()];
    match rtl {
        Rtl::Folder(folder) => words.extend(["--rtl".to_owned(), folder.display().to_string()]),
        Rtl::Generated(core) => {
            let flags = core.flags().unwrap_or_else(|| "--config pcm.toml".to_owned());
            words.extend(flags.split(' ').map(str::to_owned));
        }
    }
    if let Some(scale) = options.capture.scale {
        if let Some(place) = words.iter().position(|word| word == "--llr-scale") {
            words.drain(place..place + 2);
        }
        words.extend(["--llr-scale".to_owned(), scale.to_string()]);
    }
    let chance = |chance: f64| (chance > 0.0).then(|| chance.to_string());
    let code = options.code.as_ref().map(Code::options).unwrap_or_default();
    let values = [
        ("--seed", Some(options.seed.to_string())),
        ("--simulator", Some(options.simulator.to_string())),
        ("--timeout", Some(options.timeout.to_string())),
        ("--frames", options.frames.map(|frames| frames.to_string())),
        ("--pattern", options.pattern.map(|pattern| pattern.to_string())),
        ("--nr", code.nr.map(|link| link.to_string())),
        ("--payload", code.payload.map(|bits| bits.to_string())),
        ("--coded", code.coded.map(|bits| bits.to_string())),
        ("--rnti", code.rnti.map(|rnti| rnti.to_string())),
        ("--use-mode", options.use_mode.map(|mode| mode.to_string())),
        ("--channel", (options.channel != Channel::DEFAULT).then(|| options.channel.to_string())),
        ("--gaps", chance(options.gaps)),
        ("--stalls", chance(options.stalls)),
        ("--input", options.input.as_ref().map(|path| path.display().to_string())),
    ];
    words.extend(values.into_iter().filter_map(|(flag, value)| Some([flag.to_owned(), value?])).flatten());
    words.extend(options.regress.then(|| "--regress".to_owned()));
    words.extend(options.ignore_timing.then(|| "--ignore-timing".to_owned()));
    words.extend(options.capture.flags());
    words
}
