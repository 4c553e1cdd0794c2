//! A file or a pipe that is read once, from start to end.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::atomic::scratch_file;
use crate::error::{IoContext, Result, ensure};

/// So much of a file is looked at to learn its layout.
pub(super) const HEAD_BYTES: usize = 64 << 10;

/// Bytes in memory, parts of which can be handed on without a copy.
#[derive(Clone, Default)]
pub(crate) struct Shared {
    all: Arc<Vec<u8>>,
    range: Range<usize>,
}

impl Shared {
    /// `None` if there are fewer than `start + length` bytes.
    pub fn part(&self, start: usize, length: usize) -> Option<Self> {
        let end = start.checked_add(length).filter(|&end| end <= self.len())?;
        Some(Self { all: self.all.clone(), range: self.range.start + start..self.range.start + end })
    }
}

impl From<Vec<u8>> for Shared {
    fn from(bytes: Vec<u8>) -> Self {
        Self { range: 0..bytes.len(), all: Arc::new(bytes) }
    }
}

impl std::ops::Deref for Shared {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.all[self.range.clone()]
    }
}

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

enum Source {
    File(File),
    Memory(Cursor<Shared>),
    Stream(Box<dyn Read + Send>),
}

pub(crate) struct Input {
    name: PathBuf,
    source: Source,
    size: Option<u64>,
    /// Bytes that were peeked at and are still to be read.
    ahead: VecDeque<u8>,
    watcher: Arc<dyn Fn(u64) + Send + Sync>,
}

impl Input {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        if path == "-" {
            return Ok(Self::of_stream(Path::new("standard input"), io::stdin()));
        }
        Self::open_file(path)
    }

    pub fn open_file(path: &Path) -> Result<Self> {
        let file = File::open(path).cannot("read", path)?;
        let metadata = file.metadata().cannot("read", path)?;
        // The files of /proc and their like claim to be empty.
        Ok(match metadata.is_file() && metadata.len() > 0 {
            true => Self::new(path, Source::File(file), Some(metadata.len())),
            false => Self::of_stream(path, file),
        })
    }

    pub fn of_stream(name: &Path, stream: impl Read + Send + 'static) -> Self {
        Self::new(name, Source::Stream(Box::new(stream)), None)
    }

    pub fn of_bytes(name: &Path, bytes: Shared) -> Self {
        let size = bytes.len() as u64;
        Self::new(name, Source::Memory(Cursor::new(bytes)), Some(size))
    }

    fn new(name: &Path, source: Source, size: Option<u64>) -> Self {
        Self { name: name.to_owned(), source, size, ahead: VecDeque::new(), watcher: Arc::new(drop) }
    }

    /// The same from its start, unless it is a pipe.
    pub fn reopened(&self) -> Option<Self> {
        let input = match &self.source {
            Source::File(_) => Self::open_file(&self.name).ok()?,
            Source::Memory(bytes) => Self::of_bytes(&self.name, bytes.get_ref().clone()),
            Source::Stream(_) => return None,
        };
        Some(Self { watcher: Arc::clone(&self.watcher), ..input })
    }

    /// What is left after `bytes`.
    pub fn after(self, bytes: u64) -> Self {
        self.without(Vec::from_iter(Some(0..bytes).filter(|gap| !gap.is_empty())))
    }

    /// What is left but for these bytes, which are in order.
    pub fn without(self, gaps: Vec<Range<u64>>) -> Self {
        if gaps.is_empty() {
            return self;
        }
        let rest = |size: u64| {
            gaps.iter().fold(size, |rest, gap| rest.saturating_sub(gap.end.min(size) - gap.start.min(size)))
        };
        let (name, size) = (self.name.clone(), self.size.map(rest));
        Self::new(
            &name,
            Source::Stream(Box::new(Gapped { input: self, gaps: gaps.into(), position: 0 })),
            size,
        )
    }

    /// What messages call this input.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// The length in bytes, unless this is a pipe.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// Tells `watcher` the length of each piece that is read.
    pub fn watch(&mut self, watcher: impl Fn(u64) + Send + Sync + 'static) {
        self.watcher = Arc::new(watcher);
    }

    /// The next `count` bytes, or all that are left, which the next read gives again.
    pub fn peek(&mut self, count: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_up_to(count, &mut bytes)?;
        let rest = std::mem::replace(&mut self.ahead, bytes.clone().into());
        self.ahead.extend(rest);
        Ok(bytes)
    }

    /// Replaces `bytes` with the next `count` bytes, or with all that are left.
    pub fn read_up_to(&mut self, count: usize, bytes: &mut Vec<u8>) -> Result<()> {
        bytes.clear();
        self.by_ref().take(count as u64).read_to_end(bytes).cannot("read", &self.name).map(drop)
    }

    /// All that is left, which must be at most `limit` bytes. `way_out` ends the refusal.
    pub fn read_all(&mut self, limit: usize, way_out: &str) -> Result<Shared> {
        let size = self.size.unwrap_or_default();
        let mut bytes = Vec::new();
        if size <= limit as u64 {
            bytes.reserve(size as usize + 1);
            self.read_up_to(limit + 1, &mut bytes)?;
        }
        ensure!(
            size.max(bytes.len() as u64) <= limit as u64,
            "{} is larger than the limit of {limit} bytes for such a file; {way_out}",
            self.name.display()
        );
        Ok(bytes.into())
    }

    /// Lets what is left be read in any order, and returns the offset at which it starts.
    /// A pipe is copied to a temporary file for this, up to `limit` bytes.
    pub fn make_seekable(&mut self, limit: u64) -> Result<u64> {
        let position = match &mut self.source {
            Source::File(file) => Some(file.stream_position().cannot("read", &self.name)?),
            Source::Memory(bytes) => Some(bytes.position()),
            Source::Stream(_) => None,
        };
        if let Some(position) = position {
            return Ok(position - std::mem::take(&mut self.ahead).len() as u64);
        }
        let mut copy = scratch_file()?;
        let size = io::copy(&mut self.by_ref().take(limit), &mut copy);
        self.size = Some(size.cannot("make a temporary copy of", &self.name)?);
        self.source = Source::File(copy);
        Ok(0)
    }

    /// Fills `bytes` from `offset` on. Call [`Input::make_seekable`] first.
    pub fn read_exact_at(&mut self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        match &mut self.source {
            Source::File(file) => file.seek(SeekFrom::Start(offset)),
            Source::Memory(bytes) => bytes.seek(SeekFrom::Start(offset)),
            Source::Stream(_) => Err(io::ErrorKind::NotSeekable.into()),
        }
        .and_then(|_| self.read_exact(bytes))
        .cannot("read", &self.name)
    }
}

impl Read for Input {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if !self.ahead.is_empty() {
            return self.ahead.read(bytes);
        }
        let count = match &mut self.source {
            Source::File(file) => file.read(bytes),
            Source::Memory(memory) => memory.read(bytes),
            Source::Stream(stream) => stream.read(bytes),
        }?;
        (self.watcher)(count as u64);
        Ok(count)
    }
}

struct Gapped {
    input: Input,
    gaps: VecDeque<Range<u64>>,
    position: u64,
}

impl Read for Gapped {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while let Some(gap) = self.gaps.pop_front_if(|gap| gap.start <= self.position) {
            let mut unwanted = self.input.by_ref().take(gap.end.saturating_sub(self.position));
            self.position += io::copy(&mut unwanted, &mut io::sink())?;
        }
        let room = self.gaps.front().map_or(u64::MAX, |gap| gap.start - self.position);
        let count = self.input.by_ref().take(room).read(bytes)?;
        self.position += count as u64;
        Ok(count)
    }
}
