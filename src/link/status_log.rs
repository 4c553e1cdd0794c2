//! The status of every frame of a capture, kept out of memory.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, Write};
use std::path::Path;

use serde::ser::{Error, Serialize, SerializeSeq, Serializer};

use crate::error::{IoContext, Result};
use crate::formats::atomic::{Output, scratch_file};
use crate::model::Status;

/// A CSV file with a row for each frame.
pub(crate) struct StatusTable {
    output: Output,
    blocks: usize,
    frames: u64,
}

impl StatusTable {
    pub fn create(path: &Path, blocks: usize) -> Result<Self> {
        let mut output = Output::create(path)?;
        let crcs: String = (0..blocks).map(|block| format!(",crc_{block}")).collect();
        output.write(format!("frame,status,good,second_round,sharing_broken{crcs}\n").as_bytes())?;
        Ok(Self { output, blocks, frames: 0 })
    }

    pub fn add(&mut self, statuses: &[Status]) -> Result<()> {
        let mut rows = String::new();
        for status in statuses {
            // Writing to a String cannot fail.
            let _ = write!(rows, "{},{}", self.frames, status.word());
            let crcs = (0..self.blocks).map(|block| status.block_passed(block));
            for flag in
                [status.is_good(), status.second_round(), status.sharing_broken()].into_iter().chain(crcs)
            {
                rows += if flag { ",1" } else { ",0" };
            }
            rows.push('\n');
            self.frames += 1;
        }
        self.output.write(rows.as_bytes())
    }

    pub fn finish(self) -> Result<()> {
        self.output.commit()
    }
}

/// Status words in a temporary file, which serialise as a list of numbers.
#[derive(Debug)]
pub(crate) struct StatusWords(File);

impl StatusWords {
    pub fn new() -> Result<Self> {
        scratch_file().map(Self)
    }

    pub fn add(&mut self, statuses: &[Status]) -> Result<()> {
        let bytes: Vec<u8> = statuses.iter().flat_map(|status| status.word().to_le_bytes()).collect();
        self.0.write_all(&bytes).cannot("write a temporary file in", &std::env::temp_dir())
    }
}

impl Serialize for StatusWords {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        let mut file = BufReader::new(&self.0);
        file.rewind().map_err(Error::custom)?;
        let (mut list, mut word) = (to.serialize_seq(None)?, [0; 2]);
        loop {
            match file.read_exact(&mut word) {
                Ok(()) => list.serialize_element(&u16::from_le_bytes(word))?,
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return list.end(),
                Err(error) => return Err(Error::custom(error)),
            }
        }
    }
}
