//! LLRs that a file shows without a sign. Taken as they stand, they decode to zeros, which pass a CRC.

use super::evidence::Fit;
use crate::code::Code;
use crate::error::Result;
use crate::formats::interpretation::{MAX_BITS, Sign};

/// In bits. It is low, since the values are no signal as they stand.
const ENOUGH_EVIDENCE: f64 = 8.0;
/// Readings that differ by less fit equally well.
const TIE: f64 = 2.0;

/// The bits of the largest value, if all are whole numbers without a sign.
pub(super) fn width(values: &[f32]) -> Option<u32> {
    let largest = values.iter().try_fold(0.0, |largest, &value| {
        (value >= 0.0 && value.fract() == 0.0).then_some(value.max(largest))
    })?;
    Some((largest as u32).checked_ilog2()? + 1).filter(|&bits| bits <= MAX_BITS)
}

/// The reading under which the first frames of a file are a signal, if as they stand they have no sign.
pub(super) fn find(code: &Code, values: &[f32]) -> Result<Option<Sign>> {
    let Some(bits) = width(values) else { return Ok(None) };
    let half = (1 << (bits - 1)) as f32;
    let share = |range: std::ops::Range<f32>| {
        values.iter().filter(|value| range.contains(value)).count() as f64 / values.len() as f64
    };
    // About half of a codeword's bits are 1. The word of zeros is rightly all positive.
    if !(0.15..0.85).contains(&share(half..2.0 * half)) {
        return Ok(None);
    }
    if bits == 1 {
        return Ok(Some(Sign::HardBits));
    }
    let evidence = |sign: Sign| {
        Fit::in_any_layout(code, &values.iter().map(|&value| sign.llr(value)).collect::<Vec<_>>())
    };
    let (wrapped, offset) = (Sign::TwosComplement(bits), Sign::Offset(half));
    let (if_wrapped, if_offset) = (evidence(wrapped)?, evidence(offset)?);
    let has_gap = bits > 3 && share(0.5 * half..1.5 * half) < 0.1;
    // Both readings give the same signs, or all the opposite ones. They differ in which values are weak.
    // With no errors to tell by, values near the middle are offset ones, unless they pile up there as clipped ones do.
    let is_central = share(0.5 * half..1.5 * half) > 0.98 && share(half - 1.0..half + 2.0) < 0.05;
    let is_offset = if (if_offset - if_wrapped).abs() < TIE { is_central } else { if_offset > if_wrapped };
    Ok(match is_offset {
        true => (if_offset > ENOUGH_EVIDENCE).then_some(offset),
        false => (if_wrapped > ENOUGH_EVIDENCE || has_gap).then_some(wrapped),
    })
}

/// Says that an array looks like this, and how to convert it.
pub(super) fn doubt(sign: Sign) -> String {
    let (looks, remedy) = match sign {
        Sign::TwosComplement(bits) => (
            format!("unsigned {bits}-bit two's complement"),
            format!("subtract {} from those of {} or more", 1 << bits, 1 << (bits - 1)),
        ),
        Sign::Offset(zero) => ("offset binary".to_owned(), format!("subtract {zero}")),
        _ => ("hard bits".to_owned(), "give 1.0 - 2.0 * bits".to_owned()),
    };
    format!("no LLR has a sign, so they decode to zeros, but they look like {looks}; if they are, {remedy}")
}

/// Says that a file was read this way without a flag.
pub(super) fn warning(sign: Sign) -> String {
    match sign {
        Sign::TwosComplement(bits) => format!(
            "no value has a sign, so they were read as unsigned {bits}-bit two's complement; \
                 --signed-bits {bits} says so, and --llr-offset {} reads offset binary",
            1 << (bits - 1)
        ),
        Sign::Offset(zero) => format!(
            "no value has a sign, so they were read as unsigned offset binary, with {zero} for 0; \
                 --llr-offset {zero} says so, and --signed-bits {} reads two's complement",
            zero.log2() + 1.0
        ),
        _ => {
            "the values are only 0 and 1, so they were read as hard bits, with the LLRs +1 and -1".to_owned()
        }
    }
}
