//! Results go to standard output; notes and progress go to standard error.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::api::{Event, Monitor};
use crate::error::{IoContext, Result};
use crate::formats::atomic::unless_pipe_closed;

/// Prints a line of results. A reader that has gone away is no error.
pub(super) fn print(text: &str) -> Result<()> {
    unless_reader_left(writeln!(io::stdout().lock(), "{text}"))
}

/// Streamed, since a document may have a number for every frame of a capture.
pub(super) fn print_json(document: &impl Serialize) -> Result<()> {
    let mut stdout = BufWriter::new(io::stdout().lock());
    let written = serde_json::to_writer_pretty(&mut stdout, document).map_err(io::Error::from);
    unless_reader_left(written.and_then(|()| writeln!(stdout)).and_then(|()| stdout.flush()))
}

fn unless_reader_left(written: io::Result<()>) -> Result<()> {
    unless_pipe_closed(written.cannot("write", Path::new("standard output"))).map(drop)
}

/// Prints a line to standard error, whose own failure could be reported nowhere.
pub(super) fn note(text: &str) {
    let _ = writeln!(io::stderr().lock(), "{text}");
}

/// A monitor for work that is too short for a bar.
pub(super) fn notes() -> Monitor {
    Monitor::default().with_listener(|event| {
        if let Event::Note(text) = event {
            note(text);
        }
    })
}

/// A line every 5 seconds in the first half minute, and then one every half minute.
fn lines_due(seconds: u64) -> u32 {
    (seconds.min(29) / 5 + seconds / 30) as u32
}

/// Shows a run's progress on a terminal, with its notes above. It is cleared when it is dropped.
pub(super) struct Bar(pub ProgressBar);

impl Bar {
    pub fn new(template: &str) -> Self {
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::no_length().with_style(style))
    }

    /// Runs `work` under a bar with the time left.
    pub fn run<T>(work: impl FnOnce(&Monitor) -> T) -> T {
        let bar = Self::new("{msg} {wide_bar} {percent:>3}%, {eta} left");
        work(&bar.monitor())
    }

    /// The same for slow frames. Where standard error is no terminal, as in CI, a line now and then stands for the bar.
    pub fn count_frames<T>(work: impl FnOnce(&Monitor) -> T) -> T {
        let bar = Self::new("{msg} {wide_bar} {pos}/{len} frames in {elapsed}, {eta} left");
        if !bar.0.is_hidden() {
            bar.0.enable_steady_tick(Duration::from_secs(1));
            return work(&bar.monitor());
        }
        let (start, lines) = (Instant::now(), AtomicU32::new(0));
        work(&Monitor::default().with_listener(move |event| match event {
            Event::Note(text) => note(text),
            Event::Progress { step, done, total: Some(total) } => {
                let seconds = start.elapsed().as_secs();
                let due = lines_due(seconds);
                if lines.swap(due, Relaxed) < due {
                    note(&format!("{step}: {done} of {total} frames after {seconds} s"));
                }
            }
            _ => {}
        }))
    }

    /// Runs `work`, whose length is not known, under a clock.
    pub fn spin<T>(work: impl FnOnce(&Monitor) -> T) -> T {
        let bar = Self::new("{spinner} {elapsed}");
        bar.0.enable_steady_tick(Duration::from_millis(250));
        work(&bar.monitor())
    }

    fn monitor(&self) -> Monitor {
        let bar = self.0.clone();
        Monitor::default().with_listener(move |event| match event {
            Event::Note(text) => bar.suspend(|| note(text)),
            Event::Progress { step, done, total: Some(total) } => {
                if bar.length() != Some(total) {
                    bar.set_length(total);
                    bar.reset_eta();
                }
                if bar.message() != step {
                    bar.set_message(step.to_owned());
                }
                bar.set_position(done);
            }
            _ => {}
        })
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
