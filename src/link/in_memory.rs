//! The warnings that a file of LLRs would get, for LLRs in memory. These are decoded as they stand.

use super::evidence::trial_frames;
use super::levels::{Levels, judged_format};
use super::unsigned;
use crate::code::Code;
use crate::error::Result;
use crate::model::{Kernel, Numbers};

const IF_UNSIGNED: &str = "give them a sign; note that 1 - 2 * bits wraps round in an unsigned type";

/// A warning if integers go to a decoder that heeds their scale.
pub(crate) fn integers_in_exact_kernel(numbers: Numbers, is_integer: bool) -> Option<String> {
    (numbers == Numbers::Float(Kernel::Exact) && is_integer).then(|| {
        "--kernel exact takes these integers as true LLRs; if they were scaled, use min-sum".to_owned()
    })
}

/// `to_f32` converts a value. An incomplete last frame is left out.
pub(crate) fn warnings<T: Copy>(
    code: &Code,
    numbers: Numbers,
    is_integer: bool,
    llrs: &[T],
    to_f32: fn(T) -> f32,
) -> Result<Vec<String>> {
    let (quantised, format) = (numbers.format().is_some(), judged_format(numbers, None)?);
    let format = if quantised && is_integer { format.unscaled() } else { format };
    let frames = llrs.chunks_exact(code.frame_bits()).map(|frame| frame.iter().copied().map(to_f32));
    let first: Vec<f32> = frames.clone().take(trial_frames(code)).flatten().collect();
    if let Some(sign) = unsigned::find(code, &first)? {
        return Ok(vec![unsigned::doubt(sign)]);
    }
    let mut levels = Levels::new(format);
    frames.for_each(|frame| levels.add(frame));
    let mut warnings = levels.warnings(quantised, IF_UNSIGNED);
    warnings
        .extend(levels.scaled_twice().filter(|_| quantised && format.scale() == code.suited_scale(format)));
    warnings.extend(levels.silence(quantised));
    warnings.extend(integers_in_exact_kernel(numbers, is_integer));
    Ok(warnings)
}
