//! How much LLRs speak for a code, in bits. This needs no CRC, so it shows a misread file under any code.
//!
//! Taken as true LLRs, a frame gives its decided codeword a probability. That is multiplied by the number of words
//! for each codeword. If the signs are random, the product is at most 1 on average, whatever the sizes are. So
//! b bits of evidence, its logarithm, come by chance less than once in 2^b.

use crate::code::Code;
use crate::error::Result;
use crate::model::{Algorithm, Decoder, DecoderSettings, Kernel, Numbers, Strategy};

/// So many LLRs, or else one frame, are looked at to judge a reading.
const TRIAL_VALUES: usize = 1 << 13;
/// What chance gives less than once in a thousand runs, though each tries a thousand readings.
pub(super) const BEYOND_CHANCE: f64 = 20.0;
/// Sizes are counted in eighths of their frame's median, up to this many.
const STEPS: usize = 32;
const STEPS_IN_MEDIAN: f32 = 8.0;
/// What the median may be as a true LLR. The last suits frames without an error.
const MEDIANS: [f64; 12] = [0.25, 0.4, 0.6, 0.9, 1.3, 2.0, 3.0, 4.5, 7.0, 11.0, 20.0, 200.0];
/// The share of the frames that may be a signal, and decoded rightly.
const SHARES: [f64; 3] = [15.0 / 16.0, 0.5, 1.0 / 16.0];

pub(super) fn trial_frames(code: &Code) -> usize {
    TRIAL_VALUES.div_ceil(code.frame_bits())
}

/// The evidence of many frames or blocks together, of which some may be noise.
fn in_all(each: impl Iterator<Item = f64> + Clone) -> f64 {
    let mixed = |share: f64, bits: f64| match bits > 60.0 {
        true => bits + share.log2(),
        false => (1.0 - share + share * bits.exp2()).log2(),
    };
    SHARES.iter().map(|&share| each.clone().map(|bits| mixed(share, bits)).sum()).fold(f64::MIN, f64::max)
}

/// Floating-point SC.
pub(super) fn decoder(code: &Code) -> Result<Decoder> {
    Decoder::new(code, DecoderSettings::new(Algorithm::Sc, Numbers::Float(Kernel::MinSum), Strategy::Retry)?)
}

/// How frames fit a code, apart from its CRC.
pub(super) struct Fit {
    /// What SC decides for each.
    pub messages: Vec<Vec<bool>>,
    /// The evidence of each, and of all.
    pub frames: Vec<f64>,
    pub total: f64,
    /// The most that a frame can give.
    pub redundancy: f64,
    /// The bits by which the signs are more regular than random ones.
    regularity: f64,
    /// Of each frame, whether all its LLRs are the same.
    are_constant: Vec<bool>,
}

impl Fit {
    /// `llrs` are whole frames.
    pub fn new(code: &Code, llrs: &[f32]) -> Result<Self> {
        let (decoder, frames) = (decoder(code)?, llrs.chunks_exact(code.frame_bits()));
        let messages: Vec<Vec<bool>> =
            frames.clone().map(|frame| decoder.outcome(frame).first.message).collect();
        let are_constant = frames.clone().map(|frame| frame.iter().all(|&llr| llr == frame[0])).collect();
        let counts: Vec<_> = frames
            .zip(&messages)
            .map(|(frame, message)| agreements(frame, &code.codeword(message)))
            .collect();
        let redundancy = code.frame_bits() as f64 - (code.blocks() * code.k()) as f64;
        let at_median = |median: f64| {
            let cost = |index: usize| {
                let llr = (index as f64 - STEPS as f64) * median / f64::from(STEPS_IN_MEDIAN);
                if llr < -30.0 { -llr / std::f64::consts::LN_2 } else { (1.0 + (-llr).exp()).log2() }
            };
            let costs: [f64; 2 * STEPS + 1] = std::array::from_fn(cost);
            let of_frame = |counts: &[u32; 2 * STEPS + 1]| {
                redundancy
                    - counts.iter().zip(&costs).map(|(&count, cost)| f64::from(count) * cost).sum::<f64>()
            };
            let frames: Vec<f64> = counts.iter().map(of_frame).collect();
            (in_all(frames.iter().copied()), frames)
        };
        let (total, frames) =
            MEDIANS.map(at_median).into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        Ok(Self { messages, frames, total, redundancy, regularity: regularity(llrs), are_constant })
    }

    /// The [`Fit::net`] evidence where the bit order or the sign may be wrong as well.
    pub fn in_any_layout(code: &Code, llrs: &[f32]) -> Result<f64> {
        // The word of ones is a codeword, unless bits are shortened.
        let other = match code.in_other_order()? {
            Some(other) => Self::new(&other, llrs)?,
            None => Self::new(code, &negated(llrs))?,
        };
        Ok(Self::new(code, llrs)?.net().max(other.net()))
    }

    /// Signs that follow a pattern fit a polar code by that alone, as numbers without a sign fit the word of zeros.
    pub fn net(&self) -> f64 {
        (self.total - self.regularity).max(0.0)
    }

    /// Whether the frames are beyond doubt a signal of this code. A misreading that gets every second LLR right
    /// fits beyond chance too, but far less well than this.
    pub fn is_certain(&self, code: &Code) -> bool {
        let is_close = self.net() >= BEYOND_CHANCE.max(0.5 * self.redundancy * self.frames.len() as f64);
        is_close || self.net() > 0.0 && self.of_crc(code) >= BEYOND_CHANCE
    }

    /// The decided blocks. One whose data are all zeros may come from any misreading.
    pub fn blocks(&self, code: &Code) -> Vec<&[bool]> {
        let is_varied = |block: &&[bool]| code.data_positions().iter().any(|&position| block[position]);
        self.messages.iter().flat_map(|message| message.chunks_exact(code.n())).filter(is_varied).collect()
    }

    /// The evidence of the blocks that pass the CRC of `code`.
    pub fn of_crc(&self, code: &Code) -> f64 {
        let bits = |block: &[bool]| {
            if code.passes_crc(block) { code.crc().width() as f64 } else { f64::NEG_INFINITY }
        };
        in_all(self.blocks(code).into_iter().map(bits).collect::<Vec<_>>().into_iter()).max(0.0)
    }

    /// The frames at the start that are nothing like the signal after them.
    pub fn leading_misfits(&self) -> usize {
        let is_misfit = |&(&bits, &is_constant): &(&f64, &bool)| {
            is_constant || bits < -0.25 * self.redundancy.max(BEYOND_CHANCE)
        };
        let count = self.frames.iter().zip(&self.are_constant).take_while(is_misfit).count();
        let rest = &self.frames[count..];
        let is_clean = rest.len() >= 3
            && 10 * rest.iter().filter(|&&bits| bits > 0.25 * self.redundancy).count() >= 9 * rest.len();
        if is_clean { count } else { 0 }
    }
}

pub(super) fn negated(llrs: &[f32]) -> Vec<f32> {
    llrs.iter().map(|llr| -llr).collect()
}

/// How many LLRs of each size speak for their bit of the codeword, from the strongest against it upwards.
fn agreements(frame: &[f32], codeword: &[bool]) -> [u32; 2 * STEPS + 1] {
    let mut sizes: Vec<f32> =
        frame.iter().map(|llr| llr.abs().min(f32::MAX)).filter(|&size| size > 0.0).collect();
    let middle = sizes.len() / 2;
    let median = if sizes.is_empty() { 1.0 } else { *sizes.select_nth_unstable_by(middle, f32::total_cmp).1 };
    let mut counts = [0; 2 * STEPS + 1];
    for (&llr, &bit) in frame.iter().zip(codeword) {
        let steps =
            ((llr.abs() / median * STEPS_IN_MEDIAN + 0.5) as usize).clamp(usize::from(llr != 0.0), STEPS);
        counts[if (llr < 0.0) == bit { STEPS + steps } else { STEPS - steps }] += 1;
    }
    counts
}

/// What an adaptive code saves that predicts each sign: from its place in a word and the signs before it, or from its size.
fn regularity(llrs: &[f32]) -> f64 {
    let saved = |period: usize, memory: u32, size_bits: u32| {
        let (mut counts, mut before, mut saved) =
            (vec![[0.5_f32; 2]; period << (2 * memory + size_bits)], 0, 0.0);
        for (place, &llr) in llrs.iter().enumerate() {
            let (is_negative, size) =
                (usize::from(llr < 0.0), (llr.abs().to_bits() >> (31 - size_bits)) as usize);
            if llr != 0.0 {
                let seen = &mut counts[(before << size_bits | size) * period + place % period];
                saved += f64::from((2.0 * seen[is_negative] / (seen[0] + seen[1])).log2());
                seen[is_negative] += 1.0;
            }
            before = (4 * before + if llr == 0.0 { 2 } else { is_negative }) % (1 << (2 * memory));
        }
        saved
    };
    let models = [(1, 0, 0), (8, 1, 0), (8, 3, 0), (1, 0, 8), (8, 0, 9)];
    models.into_iter().map(|(period, memory, size_bits)| saved(period, memory, size_bits)).fold(0.0, f64::max)
}
