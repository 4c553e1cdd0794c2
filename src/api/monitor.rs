//! How a caller hears from a run, and stops it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::error::{Error, Result};
use crate::montecarlo::Summary;
use crate::toolchain::process;

/// What a run tells its [`Monitor`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A line for the user: a slow step that begins, or one that starts with `note:` or `warning:`.
    Note(&'a str),
    /// How far the run has come.
    #[non_exhaustive]
    Progress {
        /// What is being worked on, such as `3 dB`; it may be empty.
        step: &'a str,
        /// The work done in this run: frames, or the bytes of an input file.
        done: u64,
        /// All the work in the same unit, if it is known. It may be an estimate that changes.
        total: Option<u64>,
    },
    /// The counts of a simulation at one Eb/N0.
    #[non_exhaustive]
    Point {
        /// The error rates so far.
        rates: &'a Summary,
        /// Whether this run will add no more to them.
        is_last: bool,
    },
}

type Listener = dyn Fn(Event) + Send + Sync;

/// Receives the [`Event`]s of a run, and can cancel it. The default one ignores them.
///
/// Clones share their state, so one may be kept by another thread, or by the listener, to cancel with.
#[derive(Clone, Default)]
pub struct Monitor {
    listener: Option<Arc<Listener>>,
    cancelled: Arc<AtomicBool>,
}

impl Monitor {
    /// The same monitor, with every event going to `listener`, which any thread may call.
    #[must_use]
    pub fn with_listener(&self, listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), cancelled: Arc::clone(&self.cancelled) }
    }

    /// Asks the run to stop. A simulation then returns what it has counted, and a design the best code
    /// so far. Any other run returns [`Error::Cancelled`], and leaves no unfinished file.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`Monitor::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub(crate) fn ensure_not_cancelled(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Runs `work` so that cancelling also ends the outside programs that it waits for.
    pub(crate) fn with_tools<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.ensure_not_cancelled()?;
        process::cancellable(&self.cancelled, work)
    }

    /// Whether it is worth working out a note.
    pub(crate) fn is_heard(&self) -> bool {
        self.listener.is_some()
    }

    pub(crate) fn warn(&self, warnings: impl IntoIterator<Item: fmt::Display>) {
        warnings.into_iter().for_each(|warning| self.note(&format!("warning: {warning}")));
    }

    pub(crate) fn tell(&self, event: Event) {
        if let Some(listener) = &self.listener {
            listener(event);
        }
    }

    pub(crate) fn note(&self, text: &str) {
        self.tell(Event::Note(text));
    }

    pub(crate) fn progress(&self, step: &str, done: u64, total: Option<u64>) {
        self.tell(Event::Progress { step, done, total });
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("cancelled", &self.is_cancelled()).finish_non_exhaustive()
    }
}
