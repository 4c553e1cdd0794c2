//! Output that appears whole or not at all.
//!
//! A file is written beside its target and renamed into place. What cannot be replaced that way,
//! such as a pipe or a device, is written directly.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use super::staged::{self, Lock, Staged, identity};
use crate::error::{Error, IoContext, Result, ensure};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes a whole output; a failure leaves the earlier file as it was. A closed pipe is no failure.
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    Kept::new(path).write(contents)
}

/// An output that a run writes whole, again and again. After the first time, no other run can replace it.
#[derive(Debug)]
pub(crate) struct Kept {
    pub path: PathBuf,
    lock: Option<Lock>,
}

impl Kept {
    pub fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), lock: None }
    }

    /// Fails at once where the first [`Kept::write`] would find another run.
    pub fn ensure_free(&self) -> Result<()> {
        if self.path.is_file() { staged::ensure_free(&self.path).cannot("write", &self.path) } else { Ok(()) }
    }

    pub fn write(&mut self, contents: impl AsRef<[u8]>) -> Result<()> {
        let mut output = Output::open(&self.path, false, self.lock.is_some())?;
        let written = output.write(contents.as_ref()).and_then(|()| output.finish(&[]));
        self.lock = unless_pipe_closed(written)?.flatten();
        Ok(())
    }
}

/// The regular file that a path leads to, or would make, with all links followed.
pub(crate) fn destination(path: &Path) -> io::Result<PathBuf> {
    match Target::of(path)? {
        Target::File(path) => Ok(path),
        Target::Stdout | Target::Stream => Err(io::Error::other("it is not a regular file")),
    }
}

/// Gives `None` in place of the error that the reader of an output has gone away.
pub(crate) fn unless_pipe_closed<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Io { source, .. }) if source.kind() == ErrorKind::BrokenPipe => Ok(None),
        result => result.map(Some),
    }
}

/// Whether `path` is `-` or another name of standard output.
pub(crate) fn is_stdout(path: &Path) -> bool {
    matches!(Target::of(path), Ok(Target::Stdout))
}

/// Refuses an output that would replace or grow `other`, which is read or written in the same run.
pub(crate) fn ensure_distinct(other: &Path, output: &Path) -> Result<()> {
    let file = |path: &Path, stream: &str| {
        let metadata = fs::metadata(if path == "-" { Path::new(stream) } else { path });
        metadata.ok().filter(Metadata::is_file).and_then(|metadata| identity(&metadata))
    };
    let same_file = file(other, "/dev/stdin").is_some_and(|id| Some(id) == file(output, "/dev/stdout"));
    let same_name = matches!((Target::of(other), Target::of(output)), (Ok(Target::File(a)), Ok(Target::File(b))) if a == b);
    ensure!(
        !same_file && !same_name,
        "{} and {} are the same file, so one would be lost; choose another name for the output",
        other.display(),
        output.display()
    );
    Ok(())
}

enum Target {
    Stdout,
    /// A device, a FIFO, or a descriptor that the shell opened.
    Stream,
    /// A regular file or a new one, with all links followed.
    File(PathBuf),
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        if path == "-" {
            return Ok(Self::Stdout);
        }
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder; give a file's name"));
        }
        // Links are followed one by one, since the last may dangle or stand for a descriptor.
        let mut path = std::path::absolute(path)?;
        for _ in 0..MAX_LINKS {
            let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
                return Err(ErrorKind::NotFound.into());
            };
            let folder = folder.canonicalize()?;
            if Path::new("/dev/fd").canonicalize().is_ok_and(|descriptors| descriptors == folder) {
                return Ok(if name == "1" { Self::Stdout } else { Self::Stream });
            }
            path = folder.join(name);
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
                Ok(found) if !found.is_file() => return Ok(Self::Stream),
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its symbolic links form a loop"))
    }
}

enum Sink {
    File(BufWriter<File>, Staged),
    Stream(Box<dyn Write + Send>),
    /// Held in a temporary file, and copied to the stream at the end.
    Held(BufWriter<File>, Box<dyn Write + Send>),
}

/// An output that is written piece by piece. Dropped without [`Output::commit`], it changes no file.
pub(crate) struct Output {
    name: PathBuf,
    sink: Sink,
}

impl Output {
    /// `-` is standard output.
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path, false, false)
    }

    /// An output for [`Output::commit_with_start`]. A pipe gets nothing of it until the end.
    pub fn create_rewindable(path: &Path) -> Result<Self> {
        Self::open(path, true, false)
    }

    fn open(path: &Path, rewindable: bool, holds_target: bool) -> Result<Self> {
        let name = if path == "-" { "standard output".into() } else { path.to_owned() };
        let stream: Box<dyn Write + Send> = match Target::of(path).cannot("write", &name)? {
            Target::Stdout => Box::new(io::stdout()),
            Target::Stream => Box::new(File::options().append(true).open(path).cannot("write", &name)?),
            Target::File(target) => {
                let (file, staged) = Staged::create(target, holds_target).cannot("write", &name)?;
                return Ok(Self { name, sink: Sink::File(BufWriter::new(file), staged) });
            }
        };
        let sink = match rewindable {
            true => Sink::Held(BufWriter::new(scratch_file()?), stream),
            false => Sink::Stream(stream),
        };
        Ok(Self { name, sink })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match &mut self.sink {
            Sink::File(file, _) | Sink::Held(file, _) => file.write_all(bytes),
            // The next program of a pipeline should not wait for data that is ready.
            Sink::Stream(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
        }
        .cannot("write", &self.name)
    }

    pub fn commit(self) -> Result<()> {
        self.commit_with_start(&[])
    }

    /// Commits, with the first bytes replaced: a header, say, that counts what follows it.
    pub fn commit_with_start(self, start: &[u8]) -> Result<()> {
        self.finish(start).map(drop)
    }

    fn finish(self, start: &[u8]) -> Result<Option<Lock>> {
        let patched = |file: BufWriter<File>| {
            let mut file = file.into_inner()?;
            file.rewind()?;
            file.write_all(start)?;
            file.rewind().map(|()| file)
        };
        match self.sink {
            Sink::Stream(mut stream) => stream.flush().map(|()| None),
            Sink::Held(file, mut stream) => patched(file)
                .and_then(|mut file| io::copy(&mut file, &mut stream))
                .and_then(|_| stream.flush().map(|()| None)),
            // Some file systems report a full disk or quota only when the data is synced.
            Sink::File(file, staged) => {
                patched(file).and_then(|file| file.sync_data()).and_then(|()| staged.install().map(Some))
            }
        }
        .cannot("write", &self.name)
    }
}

/// A temporary file without a name, which vanishes however the process ends.
pub(crate) fn scratch_file() -> Result<File> {
    tempfile::tempfile().cannot("make a temporary file in", &std::env::temp_dir())
}
