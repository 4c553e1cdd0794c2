//! How a stream of LLRs sits in a quantiser's range.

use crate::code::FixedPoint;
use crate::error::Result;
use crate::model::Numbers;

/// The levels of one frame in this many are measured.
const MEASURE_EVERY: u64 = 64;
/// So are those of the first frames, for the sake of short files.
const ALWAYS_MEASURED: u64 = 256;

/// A frame has no signal if at most one LLR in this many is not zero.
const SILENT_SHARE: usize = 10;
const SILENT_LISTED: usize = 10;

/// How to give the LLRs of a file a sign.
pub(super) const SIGN_FLAGS: &str = "add --signed-bits or --llr-offset";

/// Counts of the measured LLRs.
#[derive(Clone, Debug)]
pub(super) struct Levels {
    quantiser: FixedPoint,
    frames: u64,
    count: u64,
    clipped: u64,
    rounded_to_zero: u64,
    zero: u64,
    negative: u64,
    fractional: u64,
    /// The summed sizes of the positive LLRs, and of the negative ones.
    sizes: [f64; 2],
    /// Among all frames: as they stand, and once they are rounded.
    silent: [Silent; 2],
}

/// The frames that have no signal.
#[derive(Clone, Debug, Default)]
struct Silent {
    count: u64,
    first: Vec<u64>,
}

/// The word lengths that levels are judged by: the decoder's, or in floating point those given or the default.
pub(crate) fn judged_format(numbers: Numbers, given: Option<FixedPoint>) -> Result<FixedPoint> {
    numbers.format().or(given).map_or_else(|| FixedPoint::new(None, None, None), Ok)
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
            sizes: [0.0; 2],
            silent: Default::default(),
        }
    }

    /// Takes the LLRs of the next frame, before scaling.
    pub fn add(&mut self, frame: impl ExactSizeIterator<Item = f32> + Clone) {
        let (allowed, rounds_up) = (frame.len() / SILENT_SHARE, 0.5 / self.quantiser.scale() as f32);
        let are_below = |least: f32, first: usize| {
            frame.clone().take(first).map(|llr| u32::from(llr.abs() >= least)).sum::<u32>() as usize
                <= allowed
        };
        // A frame with a signal shows that early.
        if are_below(rounds_up, 2 * allowed) && are_below(rounds_up, frame.len()) {
            for silent in &mut self.silent[usize::from(!are_below(f32::MIN_POSITIVE, frame.len()))..] {
                silent.count += 1;
                silent.first.extend((silent.first.len() < SILENT_LISTED).then_some(self.frames));
            }
        }
        if self.frames < ALWAYS_MEASURED || self.frames.is_multiple_of(MEASURE_EVERY) {
            self.measure(frame);
        }
        self.frames += 1;
    }

    fn measure(&mut self, frame: impl Iterator<Item = f32>) {
        let (scale, limit) = (self.quantiser.scale() as f32, f32::from(self.quantiser.max_input()));
        for llr in frame {
            self.count += 1;
            self.clipped += u64::from((llr * scale).abs() >= limit + 0.5);
            self.rounded_to_zero += u64::from((llr * scale).abs() < 0.5);
            self.zero += u64::from(llr == 0.0);
            self.negative += u64::from(llr.is_sign_negative());
            self.fractional += u64::from(llr.is_finite() && llr != llr as i32 as f32);
            self.sizes[usize::from(llr.is_sign_negative())] += f64::from(llr.abs());
        }
    }

    /// A warning that names the frames without a signal. If all are, [`Levels::warnings`] says why.
    pub fn silence(&self, quantised: bool) -> Option<String> {
        let Silent { count, first } = &self.silent[usize::from(quantised)];
        let more =
            Some(count - first.len() as u64).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
        (1..self.frames).contains(count).then(|| {
            format!(
                "no signal in frame{} {}{}: nearly all LLRs are zero, and zeros pass a CRC that starts at 0, so the \
                 status says nothing there",
                if *count > 1 { "s" } else { "" },
                first.iter().map(u64::to_string).collect::<Vec<_>>().join(", "),
                more.unwrap_or_default()
            )
        })
    }

    /// A warning if LLRs that look quantised already are scaled once more.
    pub fn scaled_twice(&self) -> Option<String> {
        let scale = self.quantiser.scale();
        (self.zero < self.count && self.fractional == 0 && scale != 1.0).then(|| {
            format!(
                "the LLRs are whole numbers, and were scaled by {scale}; if they are quantised already, \
                 add --llr-scale 1"
            )
        })
    }

    /// `quantised` says whether the LLRs go through the quantiser, and `if_unsigned` how to give them a sign.
    pub fn warnings(&self, quantised: bool, if_unsigned: &str) -> Vec<String> {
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
        } else if let Some(how_many) = self.of_one_sign() {
            warnings.push(format!(
                "the LLRs {how_many} have one sign, as only those of the word of zeros or of ones should; \
                 if they are unsigned numbers, {if_unsigned}"
            ));
        }
        warnings
    }

    /// Noise gives a few of the smallest unsigned numbers the other sign.
    fn of_one_sign(&self) -> Option<&'static str> {
        let fewer = self.negative.min(self.count - self.negative);
        let [positive, negative] = self.sizes;
        match fewer {
            0 => (self.count > 0).then_some("all"),
            _ => (10 * fewer < self.count && 1000.0 * positive.min(negative) < positive.max(negative))
                .then_some("nearly all"),
        }
    }
}
