//! Frames of numbers, streamed from a file of any format.

use std::path::{Path, PathBuf};

use super::framing::{Content, Framing, Values};
use super::reading::Remarks;
use crate::error::{Result, invalid};

pub(crate) struct FrameReader {
    name: PathBuf,
    framing: Framing,
    source: Box<dyn Values>,
    /// What was found when the file was opened, without its name.
    remarks: Remarks,
    /// Values read so far.
    total: u64,
    ended: bool,
}

impl FrameReader {
    pub(super) fn new(name: &Path, source: Box<dyn Values>, framing: Framing, remarks: Remarks) -> Self {
        Self { name: name.to_owned(), framing, source, remarks, total: 0, ended: false }
    }

    pub fn warn(&mut self, warning: &str) {
        self.remarks.warnings.push(warning.to_owned());
    }

    /// Whether the file's type holds whole numbers only.
    pub fn is_integer(&self) -> bool {
        self.source.is_integer()
    }

    /// How the input was read, and what was left out of it so far.
    pub fn remarks(&self) -> Remarks {
        let mut remarks = self.remarks.clone();
        remarks.warnings.extend(self.source.skipped());
        let rest = self.total % self.framing.frame as u64;
        remarks
            .warnings
            .extend((rest > 0).then(|| format!("left out the last {rest} values, an incomplete frame")));
        remarks.about(&self.name)
    }

    /// Replaces `values` with the next `frames` frames or fewer, and with none at the end.
    pub fn read(&mut self, frames: usize, values: &mut Vec<f32>) -> Result<()> {
        values.clear();
        if self.ended {
            return Ok(());
        }
        let wanted = frames * self.framing.frame;
        self.source.read_up_to(wanted, values)?;
        self.check_values(values)?;
        self.total += values.len() as u64;
        self.ended = values.len() < wanted;
        if self.ended {
            let whole = self.framing.check_total(&self.source.place(), self.total);
            whole.map_err(|error| invalid!("{error}{}", self.doubt()))?;
        }
        values.truncate(values.len() - values.len() % self.framing.frame);
        Ok(())
    }

    /// What may have led to a fault, as sentences that start with a full stop.
    fn doubt(&self) -> String {
        match &self.remarks.warnings[..] {
            [] => self.source.doubt(),
            warnings => format!(". Before that: {}", warnings.join("; ")),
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
        Err(invalid!(
            "{}, frame {frame}, value {place}: {value} {fault}{}",
            self.name.display(),
            self.doubt()
        ))
    }
}
