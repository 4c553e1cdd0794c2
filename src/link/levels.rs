//! How a stream of LLRs sits in a quantiser's range.

use crate::code::FixedPoint;

/// The levels of one frame in this many are measured.
const MEASURE_EVERY: u64 = 64;
/// So are those of the first frames, for the sake of short files.
const ALWAYS_MEASURED: u64 = 256;

/// Counts of the measured LLRs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Levels {
    quantiser: FixedPoint,
    frames: u64,
    count: u64,
    clipped: u64,
    rounded_to_zero: u64,
    zero: u64,
    negative: u64,
    fractional: u64,
}

impl Levels {
    pub fn new(quantiser: FixedPoint) -> Self {
        Self {
            quantiser,
            frames: 0,
            count: 0,
            clipped: 0,
            rounded_to_zero: 0,
            zero: 0,
            negative: 0,
            fractional: 0,
        }
    }

    /// Takes the LLRs of the next frame, before scaling.
    pub fn add(&mut self, frame: &[f32]) {
        if self.frames < ALWAYS_MEASURED || self.frames.is_multiple_of(MEASURE_EVERY) {
            let (scale, limit) = (self.quantiser.scale() as f32, f32::from(self.quantiser.max_input()));
            self.count += frame.len() as u64;
            for &llr in frame {
                self.clipped += u64::from((llr * scale).abs() >= limit + 0.5);
                self.rounded_to_zero += u64::from((llr * scale).abs() < 0.5);
                self.zero += u64::from(llr == 0.0);
                self.negative += u64::from(llr.is_sign_negative());
                self.fractional += u64::from(llr.is_finite() && llr != llr as i32 as f32);
            }
        }
        self.frames += 1;
    }

    pub fn are_whole_numbers(&self) -> bool {
        self.zero < self.count && self.fractional == 0
    }

    /// `quantised` says whether the LLRs go through the quantiser.
    pub fn warnings(&self, quantised: bool) -> Vec<String> {
        let (scale, limit) = (self.quantiser.scale(), self.quantiser.max_input());
        let most = |part: u64| (2 * part > self.count).then(|| 100 * part / self.count);
        let mut warnings = Vec::new();
        if let Some(share) = most(self.clipped).filter(|_| quantised) {
            warnings.push(format!(
                "{share}% of the LLRs clip at +-{limit} when scaled by {scale}; lower --llr-scale"
            ));
        }
        if let Some(share) = most(self.zero) {
            warnings.push(format!(
                "{share}% of the LLRs are zero, and a frame of zeros passes a CRC that starts at 0; \
                 check how they were scaled"
            ));
        } else if let Some(share) = most(self.rounded_to_zero).filter(|_| quantised) {
            warnings.push(format!(
                "{share}% of the LLRs round to zero when scaled by {scale}; raise --llr-scale"
            ));
        } else if self.count > 0 && (self.negative == 0 || self.negative == self.count) {
            warnings.push(
                "the LLRs all have one sign, as only those of the word of zeros or of ones should; \
                 if they are unsigned numbers, add --signed-bits or --llr-offset"
                    .to_owned(),
            );
        }
        warnings
    }
}
