//! The number types that hold LLRs in memory.

use super::ensure_room;
use crate::api::Monitor;
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use crate::link::in_memory;
use crate::model::Numbers;

/// A type of LLR: `f32`, `f64`, `i8`, `i16`, `i32` or `i64`. Positive means bit 0.
///
/// Integers count as quantised already, so a decoder in fixed point clamps them and does not scale them.
pub trait Llr: sealed::Number {}

pub(super) mod sealed {
    pub trait Number: Copy + Sync {
        const IS_QUANTISED: bool;

        fn to_f32(self) -> f32;
    }
}

macro_rules! llr_types {
    ($is_quantised:literal: $($type:ty)*) => {$(
        impl Llr for $type {}

        impl sealed::Number for $type {
            const IS_QUANTISED: bool = $is_quantised;

            #[inline]
            fn to_f32(self) -> f32 {
                self as f32
            }
        }
    )*};
}
llr_types!(false: f32 f64);
llr_types!(true: i8 i16 i32 i64);

pub(super) const NAN_ADVICE: &str = "use 0 for a bit that was not received";

/// Tells the monitor what `pcm-rtl decode` would say of these LLRs.
pub(crate) fn inspect<L: Llr>(code: &Code, numbers: Numbers, llrs: &[L], monitor: &Monitor) -> Result<()> {
    if monitor.is_heard() {
        monitor.warn(in_memory::warnings(code, numbers, L::IS_QUANTISED, llrs, L::to_f32)?);
    }
    Ok(())
}

/// Writes the bytes that a core takes for these LLRs. A NaN is an error.
pub fn quantise<L: Llr>(format: FixedPoint, llrs: &[L], bytes: &mut [i8]) -> Result<()> {
    ensure_room(bytes.len(), llrs.len(), 1, "quantised LLRs")?;
    let format = if L::IS_QUANTISED { format.unscaled() } else { format };
    for (index, (byte, llr)) in bytes.iter_mut().zip(llrs).enumerate() {
        ensure!(!llr.to_f32().is_nan(), "LLR {index} is NaN; {NAN_ADVICE}");
        *byte = format.quantise(llr.to_f32());
    }
    Ok(())
}
