//! The word lengths of a decoder and the quantiser in front of it.

use serde::{Deserialize, Serialize};

use super::{CodeOptions, Matching, RateMatching};
use crate::error::{Result, ensure};

const MIN_BITS: u32 = 3;
const MAX_LLR_BITS: u32 = 8;
const MAX_INTERNAL_BITS: u32 = 12;
/// One scale must serve every rate of 5G, and five bits would clip the LLRs of the high ones.
const NR_BITS: u32 = 6;
/// A higher rate needs a better channel, whose LLRs are larger. Up to each rate of a block, the usual scale is multiplied by this.
/// That rate counts the CRC, and no repeated bit, since the copies are added up before they are clamped.
const FACTORS: [(f64, f64); 4] = [(0.58, 1.0), (0.75, 0.75), (0.9, 0.625), (1.0, 0.5)];
/// A block that sends this many bits for each information bit has LLRs that would round to 0, and gets this factor.
const VERY_LOW_RATE: (usize, f64) = (16, 1.25);
/// Where a third of a block is shortened, the largest LLR stands for certainty, and the channel's must stay well below it.
const MUCH_SHORTENED: f64 = 0.75;

/// The options of a [`FixedPoint`], named after their flags. `None` takes the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct FormatOptions {
    pub llr_bits: Option<u32>,
    pub internal_bits: Option<u32>,
    pub llr_scale: Option<f64>,
}

impl FormatOptions {
    /// These options where they are given, and else those of `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            llr_bits: self.llr_bits.or(other.llr_bits),
            internal_bits: self.internal_bits.or(other.internal_bits),
            llr_scale: self.llr_scale.or(other.llr_scale),
        }
    }

    /// With the defaults that suit this code.
    pub fn build_for(self, code: &CodeOptions) -> Result<FixedPoint> {
        if code.nr.is_some() {
            return self.build_for_nr();
        }
        let format = self.build()?;
        if code.coded.is_none() || self.llr_scale.is_some() {
            return Ok(format);
        }
        let (room, shape) = code.sizes()?;
        Ok(FixedPoint {
            scale: format.default_scale(room.sent.map(|sent| [shape.k, room.n, sent])),
            ..format
        })
    }

    pub fn build(self) -> Result<FixedPoint> {
        FixedPoint::new(self.llr_bits, self.internal_bits, self.llr_scale)
    }

    /// The same for a code or a core of 5G NR, whose default is 6/6 bits.
    pub fn build_for_nr(self) -> Result<FixedPoint> {
        if self.llr_bits.is_some() {
            return self.build();
        }
        let internal_bits = self.internal_bits.unwrap_or(NR_BITS);
        FixedPoint::new(Some(internal_bits.clamp(MIN_BITS, NR_BITS)), Some(internal_bits), self.llr_scale)
    }
}

/// The fixed-point format of LLRs. Ranges are symmetric, so negating never overflows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FixedPoint {
    llr_bits: u32,
    internal_bits: u32,
    scale: f64,
}

impl FixedPoint {
    /// Checks `--llr-bits`, `--internal-bits` and `--llr-scale`; `None` takes the default.
    pub fn new(llr_bits: Option<u32>, internal_bits: Option<u32>, scale: Option<f64>) -> Result<Self> {
        let llr_bits = llr_bits.unwrap_or(5);
        ensure!(
            (MIN_BITS..=MAX_LLR_BITS).contains(&llr_bits),
            "--llr-bits {llr_bits} is not from {MIN_BITS} to {MAX_LLR_BITS}; the default is 5"
        );
        let internal_bits = internal_bits.unwrap_or(llr_bits + 1);
        ensure!(
            (llr_bits..=MAX_INTERNAL_BITS).contains(&internal_bits),
            "--internal-bits {internal_bits} is not from {llr_bits} (--llr-bits) to {MAX_INTERNAL_BITS}; \
             try {}, or change --llr-bits",
            llr_bits + 1
        );
        let default = default_scale(llr_bits, internal_bits);
        let scale = scale.unwrap_or(default);
        ensure!(
            (1e-9..=1e9).contains(&scale),
            "--llr-scale {scale} is not a number from 1e-9 to 1e9; the default at these word lengths is {default}"
        );
        Ok(Self { llr_bits, internal_bits, scale })
    }

    /// The options that give exactly this format.
    pub(crate) fn options(self) -> FormatOptions {
        FormatOptions {
            llr_bits: Some(self.llr_bits),
            internal_bits: Some(self.internal_bits),
            llr_scale: Some(self.scale),
        }
    }

    /// The width of a channel LLR.
    pub fn llr_bits(self) -> u32 {
        self.llr_bits
    }

    /// The width of an LLR inside the decoder.
    pub fn internal_bits(self) -> u32 {
        self.internal_bits
    }

    /// What an LLR is multiplied by before rounding.
    pub fn scale(self) -> f64 {
        self.scale
    }

    /// The byte that a core takes for an LLR: scaled, rounded with halves away from zero, clamped.
    pub fn quantise(self, llr: f32) -> i8 {
        self.clamp_input((llr * self.scale as f32).round() as i8)
    }

    /// The scale for true LLRs at these word lengths. A user's may be meant for quite other numbers. A code that has a
    /// length of its own gives K, N and the bits that a block sends.
    pub(super) fn default_scale(self, block: Option<[usize; 3]>) -> f64 {
        let factor = |[k, n, sent]: [usize; 3]| {
            let suited = FACTORS.iter().find(|&&(highest, _)| k as f64 <= highest * sent.min(n) as f64);
            if VERY_LOW_RATE.0 * k <= sent {
                VERY_LOW_RATE.1
            } else {
                let is_shortened = RateMatching::suited(n, k, sent) == Some(RateMatching::Shorten);
                let most = if is_shortened && 3 * sent <= 2 * n { MUCH_SHORTENED } else { 1.0 };
                suited.map_or(1.0, |&(_, factor)| factor).min(most)
            }
        };
        default_scale(self.llr_bits, self.internal_bits) * block.map_or(1.0, factor)
    }

    /// The same word lengths, for LLRs that are quantised already.
    pub(crate) fn unscaled(self) -> Self {
        Self { scale: 1.0, ..self }
    }

    /// What a core makes of any byte on its input.
    pub(crate) fn clamp_input(self, byte: i8) -> i8 {
        byte.clamp(-self.max_input(), self.max_input())
    }

    pub(crate) fn max_input(self) -> i8 {
        i8::MAX >> (MAX_LLR_BITS - self.llr_bits)
    }

    /// Where the LLRs that rate recovery has added up are clamped.
    pub(crate) fn max_recovered(self, matching: &Matching) -> i16 {
        if matching.has_headroom { self.max_internal() } else { self.max_input().into() }
    }

    pub(crate) fn max_internal(self) -> i16 {
        (1 << (self.internal_bits - 1)) - 1
    }
}

/// The scale with the lowest error rate on the default code; docs/internals/software.md has the search.
/// Without a spare internal bit, sums saturate sooner and a smaller scale does better.
fn default_scale(llr_bits: u32, internal_bits: u32) -> f64 {
    const EQUAL_WIDTHS: [f64; 6] = [0.4375, 0.75, 1.5, 2.5, 5.0, 6.0];
    const WIDER_INSIDE: [f64; 6] = [0.625, 1.25, 2.0, 4.0, 6.0, 12.0];
    let scales = if internal_bits == llr_bits { EQUAL_WIDTHS } else { WIDER_INSIDE };
    scales[(llr_bits - MIN_BITS) as usize]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_round_away_from_zero_and_extremes_clamp() {
        let format = FixedPoint::new(None, None, None).unwrap();
        let llrs = [0.25, -0.25, 0.24, 1.25, 100.0, f32::NEG_INFINITY];
        assert_eq!(llrs.map(|llr| format.quantise(llr)), [1, -1, 0, 3, 15, -15]);
        assert_eq!(FixedPoint::new(Some(8), None, None).unwrap().clamp_input(-128), -127);
    }

    #[test]
    fn documented_scales_are_the_defaults() {
        for (llr, internal, scale) in [(5, 6, 2.0), (5, 5, 1.5), (4, 4, 0.75)] {
            assert_eq!(FixedPoint::new(Some(llr), Some(internal), None).unwrap().scale(), scale);
        }
    }
}
