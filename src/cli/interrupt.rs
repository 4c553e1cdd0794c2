//! What Ctrl-C and the other signals do. None leaves an unfinished file or a running compiler behind.

use std::sync::OnceLock;

use super::output::note;
use crate::api::Monitor;
use crate::leftovers;

/// What a shell reports for a program that Ctrl-C ended.
const STATUS: i32 = 130;

/// The run that has something to save, if the command has one.
static LONG_RUN: OnceLock<Monitor> = OnceLock::new();

/// The first signal asks this run to save its counts and stop. A second ends it at once.
pub(super) fn catch(monitor: &Monitor) {
    LONG_RUN.get_or_init(|| monitor.clone());
}

/// From now on, a signal ends the process tidily. One that is ignored, as under nohup, stays so.
#[cfg(unix)]
pub(super) fn watch() {
    use signal_hook::consts::{
        SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
    };

    let has_default_action = |&signal: &i32| {
        // SAFETY: all zeros is a valid `sigaction`, and without a new action the call only reads.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
                && action.sa_sigaction == libc::SIG_DFL
        }
    };
    let deadly = [SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
    let Ok(mut signals) = signal_hook::iterator::Signals::new(deadly.into_iter().filter(has_default_action))
    else {
        return;
    };
    // After SIGXFSZ the write fails, and its error names the file.
    let respond = move || {
        for _ in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            match LONG_RUN.get().filter(|run| !run.is_cancelled()) {
                Some(run) => run.cancel(),
                None => leftovers::remove_all_and_exit(STATUS),
            }
        }
    };
    std::thread::spawn(respond);
}

#[cfg(not(unix))]
pub(super) fn watch() {}

pub(super) fn exit(advice: &str) -> ! {
    note(&format!("interrupted; {advice}"));
    leftovers::remove_all_and_exit(STATUS)
}
