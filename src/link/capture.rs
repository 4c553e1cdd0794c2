//! A user's file of LLRs, as the decoders and the cores take it.

use crate::code::{Code, FixedPoint};
use crate::error::Result;
use crate::formats::frames::{Content, FrameReader, Framing};
use crate::formats::input::Input;
use crate::formats::llrs::LlrFormat;

/// The levels of one frame in this many are measured.
const MEASURE_EVERY: u64 = 16;
/// So are those of the first frames, for the sake of short files.
const ALWAYS_MEASURED: u64 = 256;

/// How to read a capture.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct CaptureOptions {
    /// `None` goes by the file's name, or failing that by its content.
    pub format: Option<LlrFormat>,
    /// The file's positive LLRs mean 1.
    pub flip_sign: bool,
    pub drop_partial: bool,
    /// `--llr-scale`, if it was on the command line.
    pub scale: Option<f64>,
}

/// Counts of the measured LLRs.
#[derive(Clone, Copy, Debug, Default)]
struct Levels {
    count: u64,
    clipped: u64,
    zeroed: u64,
    negative: u64,
    fractional: u64,
}

pub(crate) struct Capture {
    reader: FrameReader,
    options: CaptureOptions,
    file_format: LlrFormat,
    quantiser: FixedPoint,
    frame_bits: usize,
    frames: u64,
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
        Ok(Self {
            reader,
            options,
            file_format,
            quantiser: FixedPoint::new(Some(format.llr_bits()), Some(format.internal_bits()), Some(scale))?,
            frame_bits: code.frame_bits(),
            frames: 0,
            levels: Levels::default(),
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
        for frame in llrs.chunks_exact(self.frame_bits) {
            if self.frames < ALWAYS_MEASURED || self.frames.is_multiple_of(MEASURE_EVERY) {
                self.levels.add(frame, self.quantiser);
            }
            self.frames += 1;
        }
        Ok(())
    }

    /// What the user should know about the frames read so far. `quantised` says whether they go
    /// through [`Capture::quantiser`].
    pub fn warnings(&self, quantised: bool) -> Vec<String> {
        let mut warnings = self.reader.notes();
        let Levels { count, clipped, zeroed, negative, fractional } = self.levels;
        let (scale, limit) = (self.quantiser.scale(), self.quantiser.max_input());
        let most = |part: u64| (2 * part > count).then(|| 100 * part / count);
        if let Some(share) = most(clipped).filter(|_| quantised) {
            warnings.push(format!(
                "{share}% of the LLRs clip at +-{limit} when scaled by {scale}; lower --llr-scale"
            ));
        }
        if let Some(share) = most(zeroed) {
            warnings.extend(quantised.then(|| {
                format!("{share}% of the LLRs round to zero when scaled by {scale}; raise --llr-scale")
            }));
        } else if count > 0 && (negative == 0 || negative == count) {
            warnings.push("the LLRs all have one sign; hard bits must be written as +1 and -1".to_owned());
        }
        if quantised && count > 0 && fractional == 0 && scale != 1.0 && self.options.scale.is_none() {
            warnings.push(format!(
                "the LLRs are whole numbers, and were scaled by {scale}; if they are quantised already, \
                 add --llr-scale 1"
            ));
        }
        warnings
    }
}

impl Levels {
    fn add(&mut self, llrs: &[f32], quantiser: FixedPoint) {
        let (scale, limit) = (quantiser.scale() as f32, f32::from(quantiser.max_input()));
        let count = |holds: &dyn Fn(f32) -> bool| llrs.iter().filter(|&&llr| holds(llr)).count() as u64;
        self.count += llrs.len() as u64;
        self.clipped += count(&|llr| (llr * scale).abs() >= limit + 0.5);
        self.zeroed += count(&|llr| (llr * scale).abs() < 0.5);
        self.negative += count(&f32::is_sign_negative);
        self.fractional += count(&|llr| llr.is_finite() && llr != llr as i32 as f32);
    }
}
