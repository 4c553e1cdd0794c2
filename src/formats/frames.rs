//! Frames of numbers, streamed from text, raw or `.npy` input.

use std::path::PathBuf;

use super::element::{Element, Kind};
pub(crate) use super::framing::{Content, Framing};
use super::input::Input;
use super::npy::Array;
use super::text_frames::TextFrames;
use crate::error::{Result, ensure, invalid};

/// How the numbers of a file are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    Text,
    Raw(Element),
    Npy,
}

enum Source {
    Text(Box<TextFrames>),
    Raw(Input, Element),
    Npy(Array),
}

pub(crate) struct FrameReader {
    name: PathBuf,
    framing: Framing,
    source: Source,
    bytes: Vec<u8>,
    /// Values read so far.
    total: u64,
    ended: bool,
}

impl FrameReader {
    pub(super) fn new(input: Input, storage: Storage, framing: Framing) -> Result<Self> {
        let name = input.name().to_owned();
        let (size, source) = match storage {
            Storage::Text => (None, Source::Text(Box::new(TextFrames::new(input, framing)?))),
            Storage::Raw(element) => (input.size(), Source::Raw(input, element)),
            Storage::Npy => (None, Source::Npy(Array::open(input)?)),
        };
        let reader = Self { name, framing, source, bytes: Vec::new(), total: 0, ended: false };
        // What the size or the header shows to be wrong is refused before any work is done.
        match (&reader.source, size) {
            (Source::Npy(array), _) => reader.check_array(array)?,
            (Source::Raw(_, element), Some(size)) => reader.check_raw_size(*element, size)?,
            _ => {}
        }
        Ok(reader)
    }

    /// Whether the file's type holds whole numbers only.
    pub fn is_integer(&self) -> bool {
        self.element().is_some_and(|element| element.kind != Kind::Float)
    }

    /// What was left out of the input so far, for the user to know.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = if let Source::Text(text) = &self.source { text.notes() } else { Vec::new() };
        let rest = self.total % self.framing.frame as u64;
        notes.extend((rest > 0).then(|| format!("left out the last {rest} values, an incomplete frame")));
        notes.iter().map(|note| format!("{}: {note}", self.name.display())).collect()
    }

    /// Replaces `values` with the next `frames` frames or fewer, and with none at the end.
    pub fn read(&mut self, frames: usize, values: &mut Vec<f32>) -> Result<()> {
        values.clear();
        if self.ended {
            return Ok(());
        }
        let wanted = frames * self.framing.frame;
        match &mut self.source {
            Source::Text(text) => text.read_up_to(wanted, values)?,
            Source::Raw(input, element) => input.read_up_to(wanted * element.size, &mut self.bytes)?,
            Source::Npy(array) => array.read_up_to(wanted * array.element.size, &mut self.bytes)?,
        }
        if let Some(element) = self.element() {
            element.decode(&mut self.bytes, values);
            self.check_values(values)?;
        }
        self.total += values.len() as u64;
        self.ended = values.len() < wanted;
        match &self.source {
            Source::Text(text) if self.ended => self.framing.check_total(&text.place(), self.total)?,
            Source::Raw(_, element) if self.ended => {
                let stray = self.bytes.len() % element.size;
                self.check_raw_size(*element, self.total * element.size as u64 + stray as u64)?;
            }
            _ => {}
        }
        values.truncate(values.len() - values.len() % self.framing.frame);
        Ok(())
    }

    fn element(&self) -> Option<Element> {
        match &self.source {
            Source::Text(_) => None,
            Source::Raw(_, element) => Some(*element),
            Source::Npy(array) => Some(array.element),
        }
    }

    fn check_values(&self, values: &[f32]) -> Result<()> {
        // Without an early exit, this loop is vectorised.
        if self.framing.content == Content::Llrs && !values.iter().fold(false, |any, v| any | v.is_nan()) {
            return Ok(());
        }
        let mut faults = values.iter().zip(self.total..);
        let Some((value, index, fault)) = faults.find_map(|(&v, at)| Some((v, at, self.framing.fault(v)?)))
        else {
            return Ok(());
        };
        let (frame, place) = (index / self.framing.frame as u64, index % self.framing.frame as u64);
        let doubt = match self.source {
            Source::Raw(_, Element::F32) => ". If the file is not little-endian f32, name its format",
            _ => "",
        };
        Err(invalid!("{}, frame {frame}, value {place}: {value} {fault}{doubt}", self.name.display()))
    }

    fn check_raw_size(&self, element: Element, size: u64) -> Result<()> {
        let place = format!("{}, byte {size}", self.name.display());
        ensure!(
            size.is_multiple_of(element.size as u64) || self.framing.drop_partial,
            "{place}: frame {} is cut off within a value of {} bytes; check the format, or add --drop-partial",
            size / (element.size * self.framing.frame) as u64,
            element.size
        );
        self.framing.check_total(&place, size / element.size as u64)
    }

    fn check_array(&self, array: &Array) -> Result<()> {
        let (name, framing) = (self.name.display().to_string(), self.framing);
        ensure!(
            framing.content != Content::Llrs || array.element.kind != Kind::Unsigned,
            "{name} holds unsigned or true/false values, but an LLR has a sign; for hard bits save 1.0 - 2.0 * bits"
        );
        if let [first, .., last] = array.shape[..] {
            let fits = |axis: u64| usize::try_from(axis).is_ok_and(|axis| framing.fits_row(axis));
            ensure!(
                fits(last),
                "{name} has the shape {:?}, so rows of {last}, but {}; {}",
                array.shape,
                framing.rule(),
                if fits(first) { "save its transpose" } else { "check the code's options" }
            );
        }
        framing.check_total(&name, array.elements())
    }
}
