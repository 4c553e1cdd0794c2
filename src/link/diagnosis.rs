//! Advice on a capture whose frames fail, or fit the code badly.

use super::hint::Hint;
use super::variants::Variants;
use super::{Capture, Received};
use crate::code::Code;
use crate::error::Result;

/// In bits. Frames with less evidence are as noise would be, if they could have had the second amount.
const AS_NOISE: f64 = 4.0;
const TELLING_BITS: usize = 32;
const CHECK: &str = "check the code's options, the file's format, that it starts on a frame, and the SNR";

impl Received {
    /// A hint, if another reading of the file or another variant of the code suits the frames, or if they are as noise.
    pub fn diagnose(&self, code: &Code, capture: &Capture) -> Result<Option<Hint>> {
        let has_crc = code.crc().width() > 0;
        if capture.hint.is_some() || has_crc && capture.starts_well && 4 * self.failed < self.frames {
            return Ok(capture.hint.clone());
        }
        let variants = Variants::new(code, self.sample.frames.concat(), capture.flips_sign())?;
        let (best, given, tried) = (variants.best(), variants.given(), variants.frames());
        let good = variants.good_frames(given)?;
        if (!best.changes.is_empty() || best.fault.is_some())
            && (!has_crc || variants.good_frames(best)? >= good)
        {
            return Hint::of_reading(Vec::new(), &variants, has_crc).map(Some);
        }
        let spare_bits = code.frame_bits().saturating_sub(code.payload_bits());
        let is_noise = given.plain_evidence < AS_NOISE && tried * spare_bits >= TELLING_BITS;
        let message = if 4 * self.failed < 3 * self.frames {
            let lack = if has_crc { "" } else { "there is no CRC to check, but " };
            let fault = format!(
                "{lack}the frames fit this code little better than noise would, so most are probably wrong"
            );
            (is_noise && (!has_crc || self.failed == 0 && tried * code.crc().width() < 12))
                .then(|| format!("{fault}; {CHECK}"))
        } else if 4 * good > 3 * tried {
            Some(format!(
                "decode with floating-point SC, or correct --llr-scale: then {good} of {tried} frames that were tried pass"
            ))
        } else {
            let (others, rule) = code.variants_tried();
            let rule = if rule.is_empty() { String::new() } else { format!(", and {rule}") };
            Some(format!("no other {others} does better than chance can explain{rule}; {CHECK}"))
        };
        Ok(message.map(Hint::without_changes))
    }
}
