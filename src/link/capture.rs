//! A user's file of LLRs, as the decoders and the cores take it.

use std::path::PathBuf;

use super::capture_options::CaptureOptions;
use super::levels::{Levels, SIGN_FLAGS};
use super::unsigned::{TRIAL_VALUES, Unsigned};
use crate::code::{Code, FixedPoint};
use crate::error::{Result, invalid};
use crate::formats::frames::FrameReader;
use crate::formats::framing::{Content, Framing};
use crate::formats::input::Input;
use crate::formats::llrs::{self, LlrFormat};
use crate::formats::reading::Remarks;

pub(crate) struct Capture {
    name: PathBuf,
    reader: FrameReader,
    /// The first frames, until they are delivered.
    ahead: Vec<f32>,
    options: CaptureOptions,
    file_format: LlrFormat,
    unsigned: Option<Unsigned>,
    quantiser: FixedPoint,
    frame_bits: usize,
    levels: Levels,
}

impl Capture {
    /// `format` is the decoder's, whose scale is meant for true LLRs. Those of an integer file are
    /// quantised already, so nothing but `options.scale` scales them again.
    pub fn open(input: Input, code: &Code, format: FixedPoint, options: CaptureOptions) -> Result<Self> {
        let (name, told) =
            (input.name().to_owned(), Unsigned::of_flags(options.signed_bits, options.llr_offset)?);
        let framing = Framing { drop_partial: options.drop_partial, ..super::framing(code, Content::Llrs) };
        let (file_format, mut reader) = llrs::open(input, options.format, framing, &options.choices())?;
        let mut ahead = Vec::new();
        reader.read(TRIAL_VALUES.div_ceil(framing.frame), &mut ahead)?;
        let unsigned = if told.is_some() { told } else { Unsigned::find(code, &ahead)? };

        let is_quantised = reader.is_integer() || matches!(unsigned, Some(Unsigned::TwosComplement(_)));
        let scale = options.scale.unwrap_or(if is_quantised { 1.0 } else { format.scale() });
        let quantiser = FixedPoint::new(Some(format.llr_bits()), Some(format.internal_bits()), Some(scale))?;
        let levels = Levels::new(quantiser);
        Ok(Self {
            name,
            reader,
            ahead,
            options,
            file_format,
            unsigned,
            quantiser,
            frame_bits: framing.frame,
            levels,
        })
    }

    pub fn file_format(&self) -> LlrFormat {
        self.file_format
    }

    /// Whether the file's type holds whole numbers only.
    pub fn is_integer(&self) -> bool {
        self.reader.is_integer()
    }

    /// The decoder's word lengths, with the scale that suits this file.
    pub fn quantiser(&self) -> FixedPoint {
        self.quantiser
    }

    /// Replaces `llrs` with the next `frames` frames or fewer, and with none at the end.
    /// They are not scaled, none is NaN, and positive means 0.
    pub fn read(&mut self, frames: usize, llrs: &mut Vec<f32>) -> Result<()> {
        let held = frames.min(self.ahead.len() / self.frame_bits);
        llrs.clear();
        if held < frames {
            self.reader.read(frames - held, llrs)?;
        }
        llrs.splice(..0, self.ahead.drain(..held * self.frame_bits));
        if let Some(unsigned) = self.unsigned {
            if let Some(value) = llrs.iter().find(|&&value| unsigned.overflows(value)) {
                return Err(invalid!("{}: {}", self.name.display(), unsigned.overflow(*value)));
            }
            llrs.iter_mut().for_each(|llr| *llr = unsigned.llr(*llr));
        }
        if self.options.flip_sign {
            llrs.iter_mut().for_each(|llr| *llr = -*llr);
        }
        llrs.chunks_exact(self.frame_bits).for_each(|frame| self.levels.add(frame.iter().copied()));
        Ok(())
    }

    /// What the user should know about the frames read so far. `quantised` says whether they go
    /// through [`Capture::quantiser`].
    pub fn remarks(&self, quantised: bool) -> Remarks {
        let Remarks { notes, mut warnings } = self.reader.remarks();
        let guessed = self.unsigned.filter(|_| !self.options.choices().unsigned);
        warnings.extend(guessed.map(|unsigned| format!("{}: {}", self.name.display(), unsigned.warning())));
        warnings.extend(self.levels.warnings(quantised, SIGN_FLAGS));
        warnings.extend(self.levels.scaled_twice().filter(|_| quantised && self.options.scale.is_none()));
        Remarks { notes, warnings }
    }
}
