//! A user's file of LLRs, as the decoders and the cores take it.

use super::levels::Levels;
use crate::code::{Code, FixedPoint};
use crate::error::Result;
use crate::formats::frames::{Content, FrameReader, Framing};
use crate::formats::input::Input;
use crate::formats::llrs::LlrFormat;

/// How to read a file of LLRs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CaptureOptions {
    /// The file's format. `None` goes by its name, or failing that by its content.
    pub format: Option<LlrFormat>,
    /// The file's positive LLRs mean 1.
    pub flip_sign: bool,
    /// Leave out an incomplete last frame, and do not refuse the file.
    pub drop_partial: bool,
    /// What an LLR is multiplied by before rounding. `None` takes the decoder's scale, or 1 for integers.
    pub scale: Option<f64>,
}

impl CaptureOptions {
    /// The flags that give these options, but for the scale, which is a flag of the code.
    pub(crate) fn flags(&self) -> Vec<String> {
        let Self { format, flip_sign, drop_partial, scale: _ } = self;
        let flags = [
            format.map(|format| format!("--in-format={format}")),
            flip_sign.then(|| "--flip-sign".to_owned()),
            drop_partial.then(|| "--drop-partial".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}

pub(crate) struct Capture {
    reader: FrameReader,
    options: CaptureOptions,
    file_format: LlrFormat,
    quantiser: FixedPoint,
    frame_bits: usize,
    levels: Levels,
}

impl Capture {
    /// `format` is the decoder's, whose scale is meant for true LLRs. Those of an integer file are
    /// quantised already, so nothing but `options.scale` scales them again.
    pub fn open(mut input: Input, code: &Code, format: FixedPoint, options: CaptureOptions) -> Result<Self> {
        let file_format = options.format.map_or_else(|| LlrFormat::of_input(&mut input), Ok)?;
        let framing = Framing { drop_partial: options.drop_partial, ..super::framing(code, Content::Llrs) };
        let reader = file_format.reader(input, framing)?;
        let scale = options.scale.unwrap_or(if reader.is_integer() { 1.0 } else { format.scale() });
        let quantiser = FixedPoint::new(Some(format.llr_bits()), Some(format.internal_bits()), Some(scale))?;
        Ok(Self {
            reader,
            options,
            file_format,
            quantiser,
            frame_bits: code.frame_bits(),
            levels: Levels::new(quantiser),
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
        self.reader.read(frames, llrs)?;
        if self.options.flip_sign {
            llrs.iter_mut().for_each(|llr| *llr = -*llr);
        }
        llrs.chunks_exact(self.frame_bits).for_each(|frame| self.levels.add(frame));
        Ok(())
    }

    /// What the user should know about the frames read so far. `quantised` says whether they go
    /// through [`Capture::quantiser`].
    pub fn warnings(&self, quantised: bool) -> Vec<String> {
        let mut warnings = self.reader.notes();
        warnings.extend(self.levels.warnings(quantised));
        let scale = self.quantiser().scale();
        if quantised && self.levels.are_whole_numbers() && scale != 1.0 && self.options.scale.is_none() {
            warnings.push(format!(
                "the LLRs are whole numbers, and were scaled by {scale}; if they are quantised already, \
                 add --llr-scale 1"
            ));
        }
        warnings
    }
}
