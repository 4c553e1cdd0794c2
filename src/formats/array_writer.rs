//! Writes rows of numbers as text, raw data or an array.

use std::io::Write;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use super::arrays;
use super::atomic::Output;
use super::npy;
use crate::error::{Result, ensure};

/// Leaves room for the headers, so that what is written can be read again.
const MAX_HELD_BYTES: usize = arrays::MAX_BYTES - 1024;

/// A type that can be written.
pub(crate) trait Sample: Copy {
    /// Its name in a `.npy` header.
    const DESCR: &'static str;
    /// Its number among the data types of a MATLAB file.
    const STORED_IN_MAT_AS: u32;

    fn put_raw(self, bytes: &mut Vec<u8>);

    fn put_text(self, bytes: &mut Vec<u8>);
}

impl Sample for bool {
    const DESCR: &'static str = "|u1";
    const STORED_IN_MAT_AS: u32 = 2;

    fn put_raw(self, bytes: &mut Vec<u8>) {
        bytes.push(self.into());
    }

    fn put_text(self, bytes: &mut Vec<u8>) {
        bytes.push(b'0' + u8::from(self));
    }
}

macro_rules! sample {
    ($($type:ty: $descr:literal $stored_as:literal),*) => {$(
        impl Sample for $type {
            const DESCR: &'static str = $descr;
            const STORED_IN_MAT_AS: u32 = $stored_as;

            fn put_raw(self, bytes: &mut Vec<u8>) {
                bytes.extend_from_slice(&self.to_le_bytes());
            }

            fn put_text(self, bytes: &mut Vec<u8>) {
                // Writing to a Vec cannot fail.
                let _ = write!(bytes, "{self}");
            }
        }
    )*};
}
sample!(f32: "<f4" 7, f64: "<f8" 9, i8: "|i1" 1, i16: "<i2" 3, i32: "<i4" 5);

pub(super) enum Layout {
    /// A row to a line, with this byte between the values.
    Text(u8),
    Raw,
    Npy,
    /// A value to a line, in hexadecimal.
    Hex,
    /// With the name of the variable.
    Mat(String),
    Npz(String),
}

pub(crate) struct ArrayWriter<T> {
    path: PathBuf,
    output: Output,
    layout: Layout,
    /// Values per row. With 1, a `.npy` array has a single axis.
    width: usize,
    rows: u64,
    /// What is about to be written. A MATLAB or `.npz` file is held here whole.
    bytes: Vec<u8>,
    sample: PhantomData<T>,
}

impl<T: Sample> ArrayWriter<T> {
    pub(super) fn create(path: &Path, layout: Layout, width: usize) -> Result<Self> {
        let output = match layout {
            Layout::Npy => {
                let mut output = Output::create_rewindable(path)?;
                output.write(&npy::header(T::DESCR, &[0]))?;
                output
            }
            _ => Output::create(path)?,
        };
        Ok(Self {
            path: path.to_owned(),
            output,
            layout,
            width,
            rows: 0,
            bytes: Vec::new(),
            sample: PhantomData,
        })
    }

    /// Writes whole rows.
    pub fn write(&mut self, values: &[T]) -> Result<()> {
        self.rows += (values.len() / self.width) as u64;
        match self.layout {
            Layout::Text(separator) => {
                for row in values.chunks(self.width) {
                    for value in row {
                        value.put_text(&mut self.bytes);
                        self.bytes.push(separator);
                    }
                    self.bytes.pop();
                    self.bytes.push(b'\n');
                }
            }
            Layout::Hex => {
                let mut word = Vec::new();
                for value in values {
                    value.put_raw(&mut word);
                    let digits = word.drain(..).rev().flat_map(|byte| [byte >> 4, byte & 15]);
                    self.bytes
                        .extend(digits.map(|digit| b"0123456789abcdef"[usize::from(digit)]).chain(*b"\n"));
                }
            }
            _ => values.iter().for_each(|value| value.put_raw(&mut self.bytes)),
        }
        if let Layout::Mat(_) | Layout::Npz(_) = self.layout {
            ensure!(
                self.bytes.len() <= MAX_HELD_BYTES,
                "{} would pass the limit of {} bytes for such a file; write a .npy or raw file, which has no limit",
                self.path.display(),
                arrays::MAX_BYTES
            );
            return Ok(());
        }
        let written = self.output.write(&self.bytes);
        self.bytes.clear();
        written
    }

    pub fn finish(mut self) -> Result<()> {
        let shape = [self.rows, self.width as u64];
        let header = npy::header(T::DESCR, &shape[..if self.width == 1 { 1 } else { 2 }]);
        match self.layout {
            Layout::Npy => return self.output.commit_with_start(&header),
            Layout::Npz(name) => self.output.write(&arrays::write::npz(&name, &header, &self.bytes)?)?,
            Layout::Mat(name) => {
                self.output.write(&arrays::write::mat(
                    &name,
                    T::STORED_IN_MAT_AS,
                    size_of::<T>(),
                    self.width,
                    &self.bytes,
                ))?;
            }
            _ => {}
        }
        self.output.commit()
    }
}
