//! Writes rows of numbers as text, raw or `.npy`.

use std::io::Write;
use std::marker::PhantomData;
use std::path::Path;

use super::atomic::Output;
use super::npy;
use crate::error::Result;

/// A type that can be written.
pub(crate) trait Sample: Copy {
    /// Its name in a `.npy` header.
    const DESCR: &'static str;

    fn put_raw(self, bytes: &mut Vec<u8>);

    fn put_text(self, bytes: &mut Vec<u8>);
}

impl Sample for bool {
    const DESCR: &'static str = "|u1";

    fn put_raw(self, bytes: &mut Vec<u8>) {
        bytes.push(self.into());
    }

    fn put_text(self, bytes: &mut Vec<u8>) {
        bytes.push(b'0' + u8::from(self));
    }
}

macro_rules! sample {
    ($($type:ty: $descr:literal),*) => {$(
        impl Sample for $type {
            const DESCR: &'static str = $descr;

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
sample!(f32: "<f4", i8: "|i1", i32: "<i4");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// A row to a line, with this byte between the values.
    Text(u8),
    Raw,
    Npy,
}

pub(crate) struct ArrayWriter<T> {
    output: Output,
    layout: Layout,
    /// Values per row. With 1, a `.npy` array has a single axis.
    width: usize,
    rows: u64,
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
        Ok(Self { output, layout, width, rows: 0, bytes: Vec::new(), sample: PhantomData })
    }

    /// Writes whole rows.
    pub fn write(&mut self, values: &[T]) -> Result<()> {
        self.bytes.clear();
        self.rows += (values.len() / self.width) as u64;
        if let Layout::Text(separator) = self.layout {
            for row in values.chunks(self.width) {
                for value in row {
                    value.put_text(&mut self.bytes);
                    self.bytes.push(separator);
                }
                self.bytes.pop();
                self.bytes.push(b'\n');
            }
        } else {
            values.iter().for_each(|value| value.put_raw(&mut self.bytes));
        }
        self.output.write(&self.bytes)
    }

    pub fn finish(self) -> Result<()> {
        let shape = [self.rows, self.width as u64];
        let axes = if self.width == 1 { 1 } else { 2 };
        match self.layout {
            Layout::Npy => self.output.commit_with_start(&npy::header(T::DESCR, &shape[..axes])),
            _ => self.output.commit(),
        }
    }
}
