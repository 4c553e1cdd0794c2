//! Files of raw numbers, with no header.

use super::element::{Element, Kind};
use super::framing::{Content, Framing, Values};
use super::input::Input;
use crate::error::{Result, ensure};

/// How values are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Samples {
    pub element: Element,
    /// Every second element is an imaginary part, and is left out.
    pub real_parts: bool,
    /// The middle of an unsigned type's range stands for 0.
    pub centred: bool,
}

impl Samples {
    pub fn plain(element: Element) -> Self {
        Self { element, real_parts: false, centred: false }
    }

    fn size(self) -> usize {
        self.element.size << usize::from(self.real_parts)
    }
}

pub(super) struct Raw {
    input: Input,
    samples: Samples,
    framing: Framing,
    bytes: Vec<u8>,
    /// Bytes read so far.
    length: u64,
}

impl Raw {
    pub fn new(input: Input, samples: Samples, framing: Framing) -> Result<Self> {
        let raw = Self { input, samples, framing, bytes: Vec::new(), length: 0 };
        // What the size shows to be wrong is refused before any work is done.
        raw.input.size().map_or(Ok(()), |size| raw.check_size(size))?;
        Ok(raw)
    }

    fn check_size(&self, size: u64) -> Result<()> {
        let (place, sample) = (format!("{}, byte {size}", self.input.name().display()), self.samples.size());
        ensure!(
            size.is_multiple_of(sample as u64) || self.framing.drop_partial,
            "{place}: frame {} is cut off within a value of {sample} bytes; check the format, or add --drop-partial",
            size / (sample * self.framing.frame) as u64
        );
        self.framing.check_total(&place, size / sample as u64)
    }
}

impl Values for Raw {
    fn read_up_to(&mut self, count: usize, values: &mut Vec<f32>) -> Result<()> {
        let (wanted, element) = (count * self.samples.size(), self.samples.element);
        self.input.read_up_to(wanted, &mut self.bytes)?;
        self.length += self.bytes.len() as u64;
        element.decode(&mut self.bytes, values);
        if self.samples.real_parts {
            *values = values.as_chunks().0.iter().map(|&[real, _]| real).collect();
        }
        if self.samples.centred {
            let middle = libm::ldexpf(0.5, 8 * element.size as i32);
            values.iter_mut().for_each(|value| *value -= middle);
        }
        if self.bytes.len() < wanted { self.check_size(self.length) } else { Ok(()) }
    }

    fn place(&self) -> String {
        format!("{}, byte {}", self.input.name().display(), self.length)
    }

    fn is_integer(&self) -> bool {
        self.samples.element.kind != Kind::Float
    }

    fn doubt(&self) -> String {
        match (self.framing.content, self.samples.element.kind) {
            (Content::Llrs, Kind::Float) => {
                ". If the file holds another type, name it with --in-format".to_owned()
            }
            _ => String::new(),
        }
    }
}
