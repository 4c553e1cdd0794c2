//! Ctrl-C and SIGTERM ask a long run to save its counts and stop. A second signal ends it at once.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::cli::output::note;
use crate::formats::atomic;

/// What a shell reports for a program that Ctrl-C ended.
const STATUS: i32 = 130;

static REQUESTED: AtomicBool = AtomicBool::new(false);

pub(in crate::cli) fn catch() {
    // This fails where a signal is ignored, as under nohup. The periodic saves cover that case.
    let _ = ctrlc::try_set_handler(|| {
        if REQUESTED.swap(true, Relaxed) {
            atomic::discard_unfinished();
            std::process::exit(STATUS);
        }
    });
}

pub(in crate::cli) fn requested() -> bool {
    REQUESTED.load(Relaxed)
}

pub(in crate::cli) fn exit(advice: &str) -> ! {
    note(&format!("interrupted; {advice}"));
    std::process::exit(STATUS)
}
