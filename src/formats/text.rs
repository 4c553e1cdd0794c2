//! Text as editors on any system save it: UTF-8 or UTF-16, with any kind of line ending.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::input::Input;
use crate::error::{IoContext, Result, ensure};

/// Holds the longest frame, with every LLR written out as `numpy.savetxt` does.
pub(crate) const MAX_LINE_BYTES: usize = 16 << 20;
const CHUNK_BYTES: usize = 64 << 10;

/// The encoding that a byte-order mark names. Without one, UTF-16 shows by its zero bytes.
fn encoding_of(start: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(start), start) {
        (Some((marked, _)), _) => marked,
        (None, [1..=127, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, ..]) => UTF_16BE,
        _ => UTF_8,
    }
}

/// Whether the first bytes of a file are text, and not binary numbers.
pub(super) fn looks_like_text(start: &[u8]) -> bool {
    let text = encoding_of(start).decode(start).0;
    let plain = text.chars().filter(char::is_ascii).count();
    !text.chars().any(is_binary) && 10 * plain > 9 * text.chars().count()
}

/// The whole lines among the first `count` bytes of a text, which the next read gives again.
pub(super) fn head(input: &mut Input, count: usize) -> Result<String> {
    let bytes = input.peek(count)?;
    let mut text = with_newlines(&encoding_of(&bytes).decode(&bytes).0);
    if let Some(end) = text.rfind('\n').filter(|_| bytes.len() == count) {
        text.truncate(end);
    }
    Ok(text)
}

/// Ctrl-Z is let through, since DOS programs end their files with it.
fn is_binary(letter: char) -> bool {
    letter.is_ascii_control() && !letter.is_whitespace() && letter != '\x1a'
}

fn ensure_text(text: &str, name: &Path) -> Result<()> {
    ensure!(
        !text.contains('\0'),
        "{} is not text in UTF-8 or UTF-16; save it as plain text or CSV, or name its real format",
        name.display()
    );
    Ok(())
}

/// Reads a text file of at most `limit` bytes.
pub(crate) fn read(path: &Path, limit: u64) -> Result<String> {
    decode(&read_bytes(path, limit)?, path)
}

/// Reads any file of at most `limit` bytes.
fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .cannot("read", path)?;
    ensure!(
        bytes.len() as u64 <= limit,
        "{} is larger than the limit of {limit} bytes for such a file; check that it is the right one",
        path.display()
    );
    Ok(bytes)
}

/// The text of a whole file, with every line ending as `\n`.
pub(crate) fn decode(bytes: &[u8], name: &Path) -> Result<String> {
    let text = encoding_of(bytes).decode(bytes).0;
    ensure_text(&text, name)?;
    Ok(with_newlines(&text))
}

fn with_newlines(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// A piece of a user's file, made fit for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first few of many things, for a message.
pub(crate) fn listed(things: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 12;
    let mut things = things.into_iter();
    let shown = things.by_ref().take(SHOWN).collect::<Vec<_>>().join(", ");
    match things.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// A name from a user's file, without what a terminal would take for a command.
pub(crate) fn printable(name: &str) -> String {
    name.chars().take(200).map(|letter| if letter.is_control() { '?' } else { letter }).collect()
}

/// The lines of a text of any length.
pub(super) struct Lines {
    input: Input,
    decoder: Decoder,
    text: String,
    /// Where the next line starts in `text`.
    start: usize,
    after_return: bool,
    ended: bool,
    number: u64,
}

impl Lines {
    pub fn new(mut input: Input) -> Result<Self> {
        let decoder = encoding_of(&input.peek(3)?).new_decoder();
        Ok(Self {
            input,
            decoder,
            text: String::new(),
            start: 0,
            after_return: false,
            ended: false,
            number: 0,
        })
    }

    pub fn name(&self) -> &Path {
        self.input.name()
    }

    /// The next line and its number, counted from 1.
    pub fn next(&mut self) -> Result<Option<(u64, &str)>> {
        let mut length = 0;
        loop {
            let rest = &self.text.as_bytes()[self.start..];
            if !rest.is_empty() && std::mem::take(&mut self.after_return) && rest[0] == b'\n' {
                self.start += 1;
                continue;
            }
            let ending = rest[length..].iter().position(|&byte| byte == b'\n' || byte == b'\r');
            length = ending.map_or(rest.len(), |offset| length + offset);
            ensure!(
                length <= MAX_LINE_BYTES,
                "{}, line {}: longer than the limit of {MAX_LINE_BYTES} bytes; put one frame on each line",
                self.name().display(),
                self.number + 1
            );
            if ending.is_some() || (self.ended && length > 0) {
                self.after_return = rest.get(length) == Some(&b'\r');
                let line = self.start..self.start + length;
                self.start = line.end + usize::from(ending.is_some());
                self.number += 1;
                return Ok(Some((self.number, &self.text[line])));
            }
            if self.ended {
                return Ok(None);
            }
            self.refill()?;
        }
    }

    fn refill(&mut self) -> Result<()> {
        self.text.drain(..std::mem::take(&mut self.start));
        let mut bytes = Vec::with_capacity(CHUNK_BYTES);
        self.input.read_up_to(CHUNK_BYTES, &mut bytes)?;
        self.ended = bytes.len() < CHUNK_BYTES;
        // No byte decodes to more than three, so the decoder never runs out of room.
        let mut piece = String::with_capacity(3 * bytes.len() + 16);
        let _ = self.decoder.decode_to_string(&bytes, &mut piece, self.ended);
        self.text.push_str(&piece);
        ensure_text(&piece, self.name())
    }
}
