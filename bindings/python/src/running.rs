//! Runs the library without the GIL, and keeps Python's thread free to hear Ctrl-C.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::Duration;

use pcm_rtl::Error;
use pcm_rtl::api::{Event, Monitor};
use pyo3::prelude::*;

pyo3::import_exception!(pcm_rtl._errors, InputError);
pyo3::import_exception!(pcm_rtl._errors, FileError);
pyo3::import_exception!(pcm_rtl._errors, ToolError);

/// How often Python's signal handlers are run.
const POLL: Duration = Duration::from_millis(50);
/// What the program has on its main thread.
const STACK_BYTES: usize = 8 << 20;

pub fn raised(error: Error) -> PyErr {
    let text = error.to_string();
    match error {
        Error::Io { .. } => FileError::new_err(text),
        Error::Tool(_) => ToolError::new_err(text),
        _ => InputError::new_err(text),
    }
}

enum Message {
    Note(String),
    Done,
}

/// Gives `work` a thread. An exception from a signal handler or a note cancels it, and is raised once it has ended.
pub fn run<T: Send>(py: Python<'_>, work: impl FnOnce(&Monitor) -> pcm_rtl::Result<T> + Send) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel();
    let notes = sender.clone();
    // A send fails only if nobody listens any more.
    let monitor = &Monitor::default().with_listener(move |event| {
        if let Event::Note(text) = event {
            let _ = notes.send(Message::Note(text.to_owned()));
        }
    });
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(monitor)));
            let _ = sender.send(Message::Done);
            outcome
        })?;
        let heard = listen(py, &Mutex::new(receiver)).inspect_err(|_| monitor.cancel());
        let outcome =
            py.detach(|| worker.join()).flatten().unwrap_or_else(|panic| panic::resume_unwind(panic));
        heard.and_then(|()| outcome.map_err(raised))
    })
}

/// The mutex only lets the receiver be lent to a closure that must be `Send`.
fn listen(py: Python<'_>, messages: &Mutex<mpsc::Receiver<Message>>) -> PyResult<()> {
    loop {
        let message = py.detach(|| messages.lock().ok()?.recv_timeout(POLL).ok());
        py.check_signals()?;
        match message {
            Some(Message::Done) => return Ok(()),
            Some(Message::Note(text)) => drop(py.import("pcm_rtl._errors")?.call_method1("tell", (text,))?),
            None => {}
        }
    }
}
