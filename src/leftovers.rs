//! What a run must not leave behind, however it ends: unfinished files, and the programs that it started.
//! `build.rs` includes this file too.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

type Removal = Box<dyn FnOnce() + Send>;

/// By age. A signal's handler takes this lock for good, so no thread gets to report what the handler removes.
static PENDING: Mutex<BTreeMap<u64, Removal>> = Mutex::new(BTreeMap::new());

fn pending() -> MutexGuard<'static, BTreeMap<u64, Removal>> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Something that is removed when this is dropped, or when a signal ends the process.
pub(crate) struct Leftover(u64);

impl Leftover {
    /// `make` gives the thing and a way to remove it. No signal's handler runs in between.
    pub fn new<T, R: FnOnce() + Send + 'static>(
        make: impl FnOnce() -> io::Result<(T, R)>,
    ) -> io::Result<(T, Self)> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let mut pending = pending();
        let ((made, removal), number) = (make()?, COUNT.fetch_add(1, Relaxed));
        pending.insert(number, Box::new(removal));
        Ok((made, Self(number)))
    }

    pub fn remove(&self) {
        let mut pending = pending();
        pending.remove(&self.0).into_iter().for_each(|removal| removal());
    }

    /// There is nothing left to remove.
    pub fn forget(self) {
        pending().remove(&self.0);
    }
}

impl Drop for Leftover {
    fn drop(&mut self) {
        self.remove();
    }
}

/// A signal's handler waits for `work`, which must neither make nor drop a [`Leftover`].
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _pending = pending();
    work()
}

/// The newest go first, so that a compiler is gone before its folder.
pub(crate) fn remove_all_and_exit(status: i32) -> ! {
    let mut pending = pending();
    std::mem::take(&mut *pending).into_values().rev().for_each(|removal| removal());
    std::process::exit(status)
}

/// A folder for work in progress.
pub(crate) struct Scratch {
    path: PathBuf,
    _leftover: Leftover,
}

impl Scratch {
    /// Another thread may add a file while the folder is being emptied.
    const ATTEMPTS: usize = 3;

    pub fn new(parent: &Path, prefix: &str) -> io::Result<Self> {
        let (path, _leftover) = Leftover::new(|| {
            let path = tempfile::Builder::new().prefix(prefix).tempdir_in(parent)?.keep();
            let removal = path.clone();
            Ok((path, move || {
                (0..Self::ATTEMPTS).find(|_| fs::remove_dir_all(&removal).is_ok());
            }))
        })?;
        Ok(Self { path, _leftover })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}
