//! What Ctrl-C and SIGTERM do. Neither leaves an unfinished file behind.

use super::output::note;
use crate::api::Monitor;
use crate::formats::atomic;

/// What a shell reports for a program that Ctrl-C ended.
const STATUS: i32 = 130;

/// The first signal asks a long run to save its counts and stop. A second ends it at once.
pub(super) fn catch(monitor: &Monitor) {
    let monitor = monitor.clone();
    handle(move || {
        let is_second = monitor.is_cancelled();
        monitor.cancel();
        is_second
    });
}

/// For a command with nothing to save.
pub(super) fn end_at_once() {
    handle(|| true);
}

fn handle(should_end: impl Fn() -> bool + Send + 'static) {
    // This fails, rightly, where a signal is ignored, as under nohup.
    let _ = ctrlc::try_set_handler(move || {
        if should_end() {
            atomic::discard_unfinished();
            std::process::exit(STATUS);
        }
    });
}

pub(super) fn exit(advice: &str) -> ! {
    note(&format!("interrupted; {advice}"));
    std::process::exit(STATUS)
}
