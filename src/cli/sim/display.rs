//! Prints each row of the table as its point ends. A terminal also shows the growing row and the time left.

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use indicatif::{HumanCount, HumanDuration, ProgressBar};

use crate::api::{Event, Monitor};
use crate::cli::output::{Bar, note, print};
use crate::cli::rate_table;
use crate::error::{Error, Result};

pub(super) struct Table {
    pub monitor: Monitor,
    _bar: Bar,
    /// Why rows could not be printed.
    errors: Receiver<Error>,
}

impl Table {
    pub fn new(prints_rows: bool) -> Self {
        let (_bar, canceller) = (Bar::new("{msg}\n{wide_bar} {prefix}"), Monitor::default());
        let (bar, (failed, errors)) = (_bar.0.clone(), mpsc::channel());
        let monitor = canceller.clone().with_listener(move |event| match event {
            Event::Note(text) => bar.suspend(|| note(text)),
            Event::Progress { done, total, .. } => show_time_left(&bar, done, total.unwrap_or(done)),
            Event::Point { rates, is_last: false } => bar.set_message(rate_table::row(rates)),
            Event::Point { rates, is_last: true } => {
                bar.set_message("");
                if prints_rows && let Err(error) = bar.suspend(|| print(&rate_table::row(rates))) {
                    canceller.cancel();
                    let _ = failed.send(error);
                }
            }
        });
        Self { monitor, _bar, errors }
    }

    pub fn finish(self) -> Result<()> {
        self.errors.try_recv().map_or(Ok(()), Err)
    }
}

fn show_time_left(bar: &ProgressBar, done: u64, total: u64) {
    let speed = done as f64 / bar.elapsed().as_secs_f64();
    if let Ok(time) = Duration::try_from_secs_f64(total.saturating_sub(done) as f64 / speed) {
        bar.set_prefix(format!("{} frames/s, about {} left", HumanCount(speed as u64), HumanDuration(time)));
    }
    bar.set_length(total);
    bar.set_position(done);
}
