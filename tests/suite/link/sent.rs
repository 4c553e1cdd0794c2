//! A payload and its LLRs, to be saved in some form and decoded again.

use super::{random_bytes, read_llrs};
use crate::common::files::{Folder, table};
use crate::common::{json, refuses, succeeds};

/// A code with no CRC, under which a misread file fails no frame.
pub const PLAIN: &str = "--n 32 --k 16 --blocks 1 --crc none";

pub struct Sent {
    pub folder: Folder,
    pub code: &'static str,
    pub bits: Vec<u8>,
    pub llrs: Vec<f32>,
}

impl Sent {
    /// Leaves `payload.txt`, `coded.txt` and `llrs.f32` in the folder. The channel makes some errors,
    /// all of which the decoder corrects.
    pub fn new(code: &'static str, frames: usize) -> Self {
        let folder = Folder::empty();
        let width = json(&folder, &format!("code {code}"))["payload_bits"].as_u64().unwrap() as usize;
        let bits: Vec<u8> = random_bytes(frames * width).iter().map(|byte| byte & 1).collect();
        folder.write("payload.txt", table(&bits, width, " "));
        succeeds(&folder, &format!("encode payload.txt -o coded.txt {code}"));
        succeeds(&folder, &format!("channel coded.txt -o llrs.f32 --ebn0 6.5 {code}"));
        Self { llrs: read_llrs(&folder), folder, code, bits }
    }

    pub fn doubles(&self) -> Vec<f64> {
        self.llrs.iter().map(|&llr| llr.into()).collect()
    }

    /// As a core takes them, in 5 bits.
    pub fn quantised(&self) -> Vec<i8> {
        self.llrs.iter().map(|llr| llr.round().clamp(-15.0, 15.0) as i8).collect()
    }

    fn decode(&self, name: &str, flags: &str) -> String {
        format!("decode {name} -o out.txt {} {flags}", self.code)
    }

    /// Checks that the file decodes to the payload, and returns what was said of it.
    pub fn decodes(&self, name: &str, file: impl AsRef<[u8]>, flags: &str) -> String {
        self.folder.write(name, file);
        let notes = self.folder.notes(&self.decode(name, flags), 0);
        assert!(self.folder.text("out.txt") == self.folder.text("payload.txt"), "{name} {flags}: {notes}");
        notes
    }

    /// The same, with no warning and no hint.
    pub fn decodes_quietly(&self, name: &str, file: impl AsRef<[u8]>, flags: &str) -> String {
        let notes = self.decodes(name, file, flags);
        assert!(notes.lines().all(|line| line.starts_with("note: ")), "{name} {flags}: {notes}");
        notes
    }

    pub fn refuses(&self, name: &str, file: impl AsRef<[u8]>, flags: &str, words: &[&str]) {
        self.folder.write(name, file);
        refuses(&self.folder, &self.decode(name, flags), &[&[name], words].concat());
    }

    /// Checks that a run with `flags` gives `advice`, and that a run with those flags gives the payload.
    pub fn advises(&self, name: &str, file: impl AsRef<[u8]>, flags: &str, advice: &str) {
        self.folder.write(name, &file);
        let run = crate::common::pcm_rtl(&self.folder, &self.decode(name, flags)).output().unwrap();
        let notes = String::from_utf8_lossy(&run.stderr);
        assert!(notes.contains(advice), "{name} {flags} should advise {advice}: {notes}");
        self.decodes(name, file, advice);
    }
}

/// The values of a matrix with rows of `width`, column by column.
pub fn transposed<T: Copy>(values: &[T], width: usize) -> Vec<T> {
    (0..width).flat_map(|column| values.iter().skip(column).step_by(width).copied()).collect()
}
