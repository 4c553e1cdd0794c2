//! A file that is written beside its target, by one run at a time.
//!
//! Its name follows from the target's, and its writer holds a lock on it. So a second run sees that the output
//! is taken, and the next run after a `kill -9` sees that the file is nobody's, and removes it.

use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sha2::{Digest, Sha256};

use crate::leftovers::Leftover;

/// Each is lost only to another run that starts in the same instant.
const ATTEMPTS: usize = 100;
const PAUSE: Duration = Duration::from_millis(100);

/// A hidden name in the target's folder, which is short however long the target's is.
pub(crate) fn beside(target: &Path) -> PathBuf {
    let hash = Sha256::digest(target.file_name().unwrap_or_default().as_encoded_bytes());
    target.with_file_name(format!(".pcm-rtl-{}", super::octets::hex(&hash[..6])))
}

/// Keeps other runs from a file or a folder. On a file system without locks it does nothing.
#[derive(Debug)]
pub(crate) struct Lock(File);

impl Lock {
    pub fn take(file: File) -> io::Result<Self> {
        unless_taken(file.try_lock()).map(|()| Self(file))
    }

    fn wait(file: File) -> Self {
        let _ = file.lock();
        Self(file)
    }

    fn is_at(&self, path: &Path) -> bool {
        let both = self.0.metadata().ok().zip(fs::symlink_metadata(path).ok());
        both.is_some_and(|(held, found)| identity(&held) == identity(&found))
    }
}

impl Drop for Lock {
    /// Closing would not do while a child that is being started still has the file.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

fn unless_taken(attempt: Result<(), TryLockError>) -> io::Result<()> {
    match attempt {
        Err(TryLockError::WouldBlock) => Err(io::Error::new(
            ErrorKind::ResourceBusy,
            "another run is writing it; wait for that one, or choose another name",
        )),
        _ => Ok(()),
    }
}

/// Fails if another run has a [`Lock`] on it.
pub(crate) fn ensure_free(path: &Path) -> io::Result<()> {
    File::open(path).map(Lock).map_or(Ok(()), |file| unless_taken(file.0.try_lock_shared()))
}

#[cfg(unix)]
pub(super) fn identity(metadata: &Metadata) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    Some((metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
pub(super) fn identity(_: &Metadata) -> Option<(u64, u64)> {
    None
}

/// Gives a new file the owner and the permissions of the one that it is to replace, if that may be replaced.
pub(crate) fn inherit(file: &File, target: &Path) -> io::Result<()> {
    // A rename ignores the target's own permissions, so they are tried.
    let earlier = match File::options().write(true).open(target) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        file => file?.metadata()?,
    };
    // Not every user may give a file away, and not every file system has permissions.
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, None, Some(earlier.gid()));
        let _ = fchown(file, Some(earlier.uid()), None);
    }
    let _ = file.set_permissions(earlier.permissions());
    Ok(())
}

/// It is removed unless it is renamed into place.
pub(super) struct Staged {
    // Dropped before the lock, so that it never removes another run's file.
    leftover: Leftover,
    lock: Lock,
    target: PathBuf,
}

impl Staged {
    /// A run that `holds_target` has kept the lock of its last [`Staged::install`].
    pub fn create(target: PathBuf, holds_target: bool) -> io::Result<(File, Self)> {
        let attempt = || {
            let path = beside(&target);
            Leftover::new(|| Ok((claim(&path)?, move || drop(fs::remove_file(path)))))
        };
        let mut claimed = attempt();
        // The holder's rival is about to give up.
        for _ in (0..ATTEMPTS).filter(|_| holds_target) {
            if claimed.as_ref().is_err_and(|error| error.kind() == ErrorKind::ResourceBusy) {
                std::thread::sleep(PAUSE);
                claimed = attempt();
            }
        }
        let (lock, leftover) = claimed?;
        let staged = Self { leftover, lock, target };
        if !holds_target {
            ensure_free(&staged.target)?;
        }
        inherit(&staged.lock.0, &staged.target)?;
        Ok((staged.lock.0.try_clone()?, staged))
    }

    /// The lock is then the target's.
    pub fn install(self) -> io::Result<Lock> {
        fs::rename(beside(&self.target), &self.target)?;
        self.leftover.forget();
        Ok(self.lock)
    }
}

fn claim(path: &Path) -> io::Result<Lock> {
    for _ in 0..ATTEMPTS {
        match File::create_new(path).map(Lock::wait) {
            Ok(lock) if lock.is_at(path) => return Ok(lock),
            Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error),
            Ok(_) => {}
            Err(_) => {
                let Ok(file) = File::options().write(true).open(path) else { continue };
                let lock = Lock::take(file)?;
                if lock.is_at(path) {
                    fs::remove_file(path)?;
                }
            }
        }
    }
    Err(io::Error::other(format!("{} is in the way; remove it", path.display())))
}
