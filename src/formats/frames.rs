//! The last stage of reading a file: streams whole frames, and refuses what is left over.

use std::path::PathBuf;

use super::containers::{LlrFormat, Request, Stored, Traits};
use super::framing::{Content, Framing};
use super::input::Input;
use super::interpretation::Interpretation;
use super::reading::Remarks;
use crate::error::{Result, ensure, invalid};

pub(crate) struct FrameReader {
    name: PathBuf,
    /// Of the stored values, so a frame has its padding.
    framing: Framing,
    stored: Stored,
    interpretation: Interpretation,
    /// Stored values that were looked at, and are still to be delivered.
    ahead: Vec<f32>,
    /// Stored values delivered so far.
    total: u64,
    has_ended: bool,
    /// Whether it has failed for a last frame that is incomplete, after some that are whole.
    pub is_cut_off: bool,
}

impl FrameReader {
    /// `found` is what [`Request::find`] gave. Call [`FrameReader::interpret`] before the first read.
    pub fn open(input: Input, found: LlrFormat, request: Request) -> Result<Self> {
        Ok(Self {
            name: input.name().to_owned(),
            framing: request.framing,
            stored: request.open(input, found)?,
            interpretation: Interpretation::default(),
            ahead: Vec::new(),
            total: 0,
            has_ended: false,
            is_cut_off: false,
        })
    }

    pub fn format(&self) -> LlrFormat {
        self.stored.format
    }

    pub fn traits(&self) -> Traits {
        self.stored.traits
    }

    /// All its stored values, if that is known by now.
    pub fn count(&self) -> Option<u64> {
        self.stored.values.count().or(self.has_ended.then_some(self.total + self.ahead.len() as u64))
    }

    /// The first `count` stored values, or all that there are.
    pub fn peek(&mut self, count: usize) -> Result<&[f32]> {
        let mut more = Vec::new();
        self.fetch(count.saturating_sub(self.ahead.len()), &mut more)?;
        self.ahead.append(&mut more);
        Ok(&self.ahead)
    }

    /// What the size shows to be wrong is refused before any work is done.
    pub fn interpret(&mut self, interpretation: Interpretation) -> Result<()> {
        self.interpretation = interpretation;
        self.count().map_or(Ok(()), |count| self.check_total(count))
    }

    pub fn warn(&mut self, warning: &str) {
        self.stored.remarks.warnings.push(warning.to_owned());
    }

    pub fn note(&mut self, note: &str) {
        self.stored.remarks.notes.push(note.to_owned());
    }

    /// How the input was read, and what was left out of it so far.
    pub fn remarks(&self) -> Remarks {
        let mut remarks = self.stored.remarks.clone();
        remarks.warnings.extend(self.stored.values.skipped());
        let rest = self.total % self.interpretation.stride(self.frame()) as u64;
        remarks
            .warnings
            .extend((rest > 0).then(|| format!("left out the last {rest} values, an incomplete frame")));
        remarks.about(&self.name)
    }

    /// The values of a frame that is delivered.
    fn frame(&self) -> usize {
        self.framing.frame - self.interpretation.padding
    }

    fn fetch(&mut self, count: usize, values: &mut Vec<f32>) -> Result<()> {
        values.clear();
        if count > 0 && !self.has_ended {
            self.stored.values.read_up_to(count, values)?;
            self.has_ended = values.len() < count;
        }
        Ok(())
    }

    /// Replaces `values` with the next `frames` frames or fewer, and with none at the end.
    pub fn read(&mut self, frames: usize, values: &mut Vec<f32>) -> Result<()> {
        let stride = self.interpretation.stride(self.frame());
        let (first, held) = (self.total / stride as u64, self.ahead.len().min(frames * stride));
        self.fetch(frames * stride - held, values)?;
        values.splice(..0, self.ahead.drain(..held));
        self.total += values.len() as u64;
        let is_last = values.len() < frames * stride;
        self.interpretation
            .apply(values, self.frame())
            .map_err(|fault| invalid!("{}: {fault}", self.name.display()))?;
        self.check_values(values, first)?;
        if is_last { self.check_total(self.total) } else { Ok(()) }
    }

    fn check_total(&mut self, stored: u64) -> Result<()> {
        let (place, total) = (self.stored.values.place(), stored >> u8::from(self.interpretation.real_parts));
        let (frames, is_split) =
            (total / self.framing.frame as u64, self.interpretation.real_parts && stored % 2 == 1);
        let check = || {
            ensure!(
                self.framing.drop_partial || !is_split && !self.stored.values.has_stray_bytes(),
                "{place}: frame {frames} is cut off within a value; check the format"
            );
            self.framing.check_total(&place, total)
        };
        let checked = check().map_err(|error| invalid!("{error}{}", self.doubt()));
        self.is_cut_off = checked.is_err() && frames > 0;
        checked
    }

    /// What may have led to a fault, as sentences that start with a full stop.
    fn doubt(&self) -> String {
        match &self.stored.remarks.warnings[..] {
            [] => self.stored.values.doubt(),
            warnings => format!(". Before that: {}", warnings.join("; ")),
        }
    }

    /// `first` is the number of their first frame.
    fn check_values(&self, values: &[f32], first: u64) -> Result<()> {
        // Without an early exit, this loop is vectorised.
        if self.framing.content == Content::Llrs && !values.iter().fold(false, |any, v| any | v.is_nan()) {
            return Ok(());
        }
        let mut faults = values.iter().zip(0..);
        let Some((value, index, fault)) = faults.find_map(|(&v, at)| Some((v, at, self.framing.fault(v)?)))
        else {
            return Ok(());
        };
        let (frame, place) = (first + (index / self.frame()) as u64, index % self.frame());
        Err(invalid!(
            "{}, frame {frame}, value {place}: {value} {fault}{}",
            self.name.display(),
            self.doubt()
        ))
    }
}
