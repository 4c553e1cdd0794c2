//! LLRs that a file shows without a sign. Taken as they stand, they decode to zeros, which pass a CRC.

use super::fit::{is_telling, misfit};
use crate::code::Code;
use crate::error::{Result, ensure};

/// An `f32` holds whole numbers of this many bits.
const MAX_BITS: u32 = 24;
/// So many values, or else one frame, are looked at to see whether they have signs.
pub(super) const TRIAL_VALUES: usize = 1 << 14;

/// How numbers without a sign stand for LLRs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unsigned {
    /// Of this many bits.
    TwosComplement(u32),
    /// This value stands for 0.
    Offset(f32),
    /// 0 and 1.
    HardBits,
}

impl Unsigned {
    /// What `--signed-bits` or `--llr-offset` says, if either is given.
    pub fn of_flags(signed_bits: Option<u32>, offset: Option<f64>) -> Result<Option<Self>> {
        ensure!(
            signed_bits.is_none() || offset.is_none(),
            "--signed-bits and --llr-offset exclude each other; drop one"
        );
        if let Some(bits) = signed_bits {
            ensure!(
                (2..=MAX_BITS).contains(&bits),
                "--signed-bits {bits} is not from 2 to {MAX_BITS}; try 8"
            );
        }
        ensure!(
            offset.is_none_or(|offset| offset.abs() < 1e30),
            "--llr-offset is not a finite number; try 128"
        );
        Ok(signed_bits.map(Self::TwosComplement).or(offset.map(|offset| Self::Offset(offset as f32))))
    }

    /// The reading under which the first frames of a file are a signal, if as they stand they have no sign.
    pub fn find(code: &Code, values: &[f32]) -> Result<Option<Self>> {
        let largest = values.iter().copied().fold(0.0, f32::max);
        let bits = (largest as u32).checked_ilog2().map_or(0, |log| log + 1);
        if !(1..=MAX_BITS).contains(&bits) || values.iter().any(|&value| value < 0.0 || value.fract() != 0.0)
        {
            return Ok(None);
        }
        let half = (1 << (bits - 1)) as f32;
        let share = |range: std::ops::Range<f32>| {
            values.iter().filter(|value| range.contains(value)).count() as f64 / values.len() as f64
        };
        // About half of a codeword's bits are 1. The word of zeros is rightly all positive.
        if !(0.15..0.85).contains(&share(half..2.0 * half)) {
            return Ok(None);
        }
        // The bit order may be wrong as well, and is then found once the CRC fails.
        let other = code.in_other_order()?.unwrap_or_else(|| code.clone());
        let least_misfit = |reading: Self| -> Result<f64> {
            let signed = |frame: &[f32]| frame.iter().map(|&value| reading.llr(value)).collect();
            let frames: Vec<Vec<f32>> = values.chunks_exact(code.frame_bits()).map(signed).collect();
            Ok(misfit(code, &frames)?.unwrap_or(1.0).min(misfit(&other, &frames)?.unwrap_or(1.0)))
        };
        let limit = if is_telling(code, values.len() / code.frame_bits()) { 0.5 } else { 0.05 };
        if bits == 1 {
            return Ok(Some(Self::HardBits));
        }
        let (wrapped, offset) = (Self::TwosComplement(bits), Self::Offset(half));
        let (if_wrapped, if_offset) = (least_misfit(wrapped)?, least_misfit(offset)?);
        let has_gap = bits > 3 && share(0.5 * half..1.5 * half) < 0.1;
        // Both readings give the same signs, or all the opposite ones. They differ in which values are weak.
        // With no errors to tell by, values near the middle are offset ones, unless they pile up there as clipped ones do.
        let is_central = share(0.5 * half..1.5 * half) > 0.98 && share(half - 1.0..half + 2.0) < 0.05;
        let is_offset = if_offset < if_wrapped || if_offset == if_wrapped && is_central;
        Ok(match is_offset {
            true => (if_offset < limit).then_some(offset),
            false => (if_wrapped < limit || has_gap).then_some(wrapped),
        })
    }

    pub fn llr(self, value: f32) -> f32 {
        match self {
            Self::TwosComplement(bits) if value >= (1 << (bits - 1)) as f32 => value - (1 << bits) as f32,
            Self::TwosComplement(_) => value,
            Self::Offset(zero) => value - zero,
            Self::HardBits => 1.0 - 2.0 * value,
        }
    }

    /// Whether a value is too large for this reading.
    pub fn overflows(self, value: f32) -> bool {
        match self {
            Self::TwosComplement(bits) => value >= (1 << bits) as f32,
            Self::Offset(_) => false,
            Self::HardBits => value != 0.0 && value != 1.0,
        }
    }

    /// The refusal of such a value.
    pub fn overflow(self, value: f32) -> String {
        match self {
            Self::TwosComplement(bits) => {
                format!("{value} does not fit {bits} bits; give the true width with --signed-bits")
            }
            _ => format!(
                "{value} follows values that were all 0 or 1; if those are LLRs and not hard bits, add --llr-offset 0"
            ),
        }
    }

    /// Says that an array looks like this, and how to convert it.
    pub fn doubt(self) -> String {
        let (looks, remedy) = match self {
            Self::TwosComplement(bits) => (
                format!("unsigned {bits}-bit two's complement"),
                format!("subtract {} from those of {} or more", 1 << bits, 1 << (bits - 1)),
            ),
            Self::Offset(zero) => ("offset binary".to_owned(), format!("subtract {zero}")),
            Self::HardBits => ("hard bits".to_owned(), "give 1.0 - 2.0 * bits".to_owned()),
        };
        format!(
            "no LLR has a sign, so they decode to zeros, but they look like {looks}; if they are, {remedy}"
        )
    }

    /// Says that a file was read this way without a flag.
    pub fn warning(self) -> String {
        match self {
            Self::TwosComplement(bits) => format!(
                "no value has a sign, so they were read as unsigned {bits}-bit two's complement; \
                 --signed-bits {bits} says so, and --llr-offset {} reads offset binary",
                1 << (bits - 1)
            ),
            Self::Offset(zero) => format!(
                "no value has a sign, so they were read as unsigned offset binary, with {zero} for 0; \
                 --llr-offset {zero} says so, and --signed-bits {} reads two's complement",
                zero.log2() + 1.0
            ),
            Self::HardBits => {
                "the values are only 0 and 1, so they were read as hard bits, with the LLRs +1 and -1"
                    .to_owned()
            }
        }
    }
}
