//! Takes a file through the stages of `formats`, as a user's options say.

use super::capture_options::CaptureOptions;
use super::evidence::trial_frames;
use super::unsigned;
use crate::code::Code;
use crate::error::{Result, ensure, invalid};
use crate::formats::containers::samples::has_weak_odd_values;
use crate::formats::containers::{LlrFormat, Request, Traits};
use crate::formats::frames::FrameReader;
use crate::formats::framing::{Content, Framing};
use crate::formats::input::Input;
use crate::formats::interpretation::{Interpretation, MAX_BITS, Sign};
use crate::formats::reading::ComplexParts;

/// The first values of a container.
#[derive(Clone)]
pub(super) struct Opening {
    pub format: LlrFormat,
    pub traits: Traits,
    pub values: Vec<f32>,
    /// Of all its values, if that is known.
    pub count: Option<u64>,
}

impl CaptureOptions {
    /// The container, with enough of its values for any interpretation.
    pub(super) fn open(&self, input: Input, code: &Code) -> Result<(FrameReader, Opening)> {
        let (choices, mut input) = (self.choices(), input.after(self.skip_bytes));
        let plain = super::framing(code, Content::Llrs);
        let (frame, block) = self.frame_stride.map_or((plain.frame, plain.block), |stride| (stride, stride));
        let framing = Framing {
            frame,
            block,
            drop_partial: self.drop_partial,
            has_pairs: self.complex.is_some(),
            ..plain
        };
        let request = Request { format: self.format, framing, choices: &choices };
        let found = request.find(&mut input)?;
        let mut reader = FrameReader::open(input, found, request)?;
        let values = reader.peek(2 * frame * trial_frames(code) + 1)?.to_vec();
        let opening =
            Opening { format: reader.format(), traits: reader.traits(), values, count: reader.count() };
        Ok((reader, opening))
    }

    /// What these options say, and where they are silent, what the container does.
    pub(super) fn interpretation(&self, opening: &Opening, code: &Code) -> Result<Interpretation> {
        let Traits { bits, is_complex, zero, .. } = opening.traits;
        let sign = match (self.signed_bits, self.llr_offset.map(|offset| offset as f32)) {
            (given, _) if self.sign_magnitude => {
                // A narrow number may be stored in a wide type.
                let width = given.or(unsigned::width(&opening.values).filter(|&width| width > 1)).or(bits);
                let width = width.ok_or_else(|| {
                    invalid!("--sign-magnitude needs integers; give their width with --signed-bits")
                })?;
                ensure!(
                    (2..=MAX_BITS).contains(&width),
                    "--sign-magnitude reads 2 to {MAX_BITS} bits, and these have {width}; give their width with --signed-bits"
                );
                Sign::Magnitude(width)
            }
            (Some(bits), _) => Sign::TwosComplement(bits),
            (_, Some(offset)) => {
                match bits.filter(|&bits| f64::from(offset) + 1.0 >= libm::ldexp(0.5, bits as i32)) {
                    Some(bits) => Sign::WrappedOffset(offset, bits),
                    None => Sign::Offset(offset),
                }
            }
            _ => zero.map_or(Sign::Plain, Sign::Offset),
        };
        let is_weak = || has_weak_odd_values(opening.values.iter().map(|&value| sign.llr(value).into()), 0.6);
        Ok(Interpretation {
            real_parts: self
                .complex
                .map_or_else(|| is_complex && is_weak(), |parts| parts == ComplexParts::Real),
            padding: self.frame_stride.map_or(0, |stride| stride - code.frame_bits()),
            sign,
            flips_sign: self.flip_sign,
        })
    }
}

impl Opening {
    /// The LLRs of the first frames, or none if the values cannot be read so.
    pub fn frames(&self, interpretation: Interpretation, code: &Code) -> Vec<f32> {
        let wanted = trial_frames(code) * interpretation.stride(code.frame_bits());
        let mut llrs: Vec<f32> =
            self.values.iter().take(wanted).map(|&value| if value.is_nan() { 0.0 } else { value }).collect();
        if interpretation.apply(&mut llrs, code.frame_bits()).is_ok() { llrs } else { Vec::new() }
    }
}
