//! Makes the frames of each pattern.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::frame::{Frame, Oracle};
use super::list::near_miss;
use super::pattern::Pattern;
use super::stimulus::Stimulus;
use super::{long_shot, near_tie};
use crate::channel::Channel;
use crate::code::Code;
use crate::hdl::Fitted;
use crate::random::{FrameRng, random_payload};

/// Seeded runs depend on this list, so it stays as it is.
const MIXED: [Pattern; 10] = {
    use Pattern::*;
    [Noise, Clean, Ties, Saturated, Uniform, Bytes, EarlyTlast, NoTlast, CrcCases, WrongMutual]
};

/// The variants of `wrong-mutual` for each mutual bit.
pub(super) const MUTUAL_VARIANTS: usize = 8;

/// The decisions of a `near-ties` frame that are brought to a tie, one after the other.
const TIES_PER_FRAME: usize = 4;

/// Makes one frame of a run. `index` is its number there.
pub(super) struct Maker<'a> {
    pub core: &'a Fitted,
    pub oracle: &'a Oracle,
    pub channel: Channel,
    /// Without one, each noisy frame has an Eb/N0 of its own.
    pub ebn0: Option<f64>,
    pub index: usize,
    pub rng: FrameRng,
}

impl Maker<'_> {
    fn code(&self) -> &Code {
        &self.core.code
    }

    pub fn payload(&mut self) -> Vec<bool> {
        random_payload(&self.core.code, &mut self.rng)
    }

    pub fn message(&mut self) -> Vec<bool> {
        let payload = self.payload();
        self.code().message(&payload)
    }

    pub fn stimulus(&mut self, pattern: Pattern) -> Stimulus {
        match pattern {
            Pattern::Noise | Pattern::IllegalWords | Pattern::Repeats => {
                let message = self.message();
                let codeword = self.code().codeword(&message);
                self.through_channel(message, &codeword)
            }
            Pattern::Clean => {
                let message = self.message();
                Stimulus { llrs: self.noiseless(&message), has_tlast: true, sent: Some(message) }
            }
            Pattern::Minus128 => self.bytes(i8::MIN, i8::MIN),
            Pattern::Zeros => self.bytes(0, 0),
            Pattern::Ties => self.bytes(-1, 1),
            Pattern::Saturated => {
                let wrong = self.rng.random_range(0.0..0.1);
                self.with_wrong_signs(self.core.format.max_input()..=i8::MAX, wrong)
            }
            // Large operands that nearly cancel are rare in noise, and a fault in a carry needs them.
            Pattern::Uniform => self.with_few_or_many_wrong_signs(0),
            Pattern::NearTies => self.near_ties(),
            // What noise decodes to hangs on every position of the code.
            Pattern::SizeBoundaries => self.with_few_or_many_wrong_signs(1),
            Pattern::Bytes => {
                let shift = self.rng.random_range(0..6);
                self.bytes(i8::MIN >> shift, i8::MAX >> shift)
            }
            Pattern::EarlyTlast => {
                let mut stimulus = self.stimulus(Pattern::Noise);
                if self.index.is_multiple_of(2) || self.rng.random_bool(0.2) {
                    stimulus.llrs.truncate(self.core.lanes * (1 + self.index / 2 % self.core.input_beats()));
                }
                stimulus
            }
            Pattern::NoTlast => Stimulus { has_tlast: false, ..self.stimulus(Pattern::Noise) },
            Pattern::CrcCases => self.failing_blocks(),
            Pattern::Failures => {
                // Its lowest bit has the first block fail.
                self.index = self.rng.random::<u32>() as usize | 1;
                self.failing_blocks()
            }
            Pattern::WrongMutual => self.wrong_mutual_bit(),
            Pattern::NearMiss => {
                let message = self.message();
                Stimulus { llrs: near_miss(self.core, &message), has_tlast: true, sent: Some(message) }
            }
            Pattern::LongShots => Stimulus::new(long_shot::llrs(self.core, &mut self.rng)),
            Pattern::Mixed => {
                let pattern = *MIXED.choose(&mut self.rng).unwrap_or(&Pattern::Noise);
                self.index = self.rng.random::<u32>() as usize;
                self.stimulus(pattern)
            }
        }
    }

    /// Sends the coded bits of `message`, wherever they came from.
    pub fn through_channel(&mut self, message: Vec<bool>, coded: &[bool]) -> Stimulus {
        let ebn0 = self.ebn0.unwrap_or_else(|| self.rng.random_range(0.0..6.0));
        let received = self.channel.at(self.code(), ebn0).send(coded, &mut self.rng);
        let llrs = received.into_iter().map(|llr| self.core.format.quantise(llr)).collect();
        Stimulus { llrs, has_tlast: true, sent: Some(message) }
    }

    fn bytes(&mut self, lowest: i8, highest: i8) -> Stimulus {
        Stimulus::new(
            (0..self.code().frame_bits()).map(|_| self.rng.random_range(lowest..=highest)).collect(),
        )
    }

    /// LLRs from which SC decides exactly `message`, whether or not it passes its CRCs.
    fn noiseless(&mut self, message: &[bool]) -> Vec<i8> {
        let largest = self.rng.random_range(1..=self.core.format.max_input());
        let codeword = self.code().codeword(message);
        codeword.iter().map(|&bit| self.rng.random_range(1..=largest) * if bit { -1 } else { 1 }).collect()
    }

    /// A codeword in which each sign is wrong with this chance.
    fn with_wrong_signs(&mut self, magnitudes: RangeInclusive<i8>, wrong: f64) -> Stimulus {
        let message = self.message();
        let codeword = self.code().codeword(&message);
        let llr = |&bit: &bool| {
            let magnitude = self.rng.random_range(magnitudes.clone());
            if bit == self.rng.random_bool(wrong) { magnitude } else { -magnitude }
        };
        Stimulus { llrs: codeword.iter().map(llr).collect(), has_tlast: true, sent: Some(message) }
    }

    fn with_few_or_many_wrong_signs(&mut self, least_magnitude: i8) -> Stimulus {
        let wrong = if self.rng.random() { 0.5 } else { self.rng.random_range(0.0..0.25) };
        self.with_wrong_signs(least_magnitude..=self.core.format.max_input(), wrong)
    }

    fn near_ties(&mut self) -> Stimulus {
        let (largest, blocks) = (self.core.format.max_input(), self.code().blocks());
        // Half of the frames favour large values of like size, which the other patterns seldom make matter.
        let most = self.rng.random_range(1..=largest).max(self.rng.random_range(1..=largest));
        let (least, most) =
            if self.rng.random() { (self.rng.random_range(0..=most), most) } else { (0, largest) };
        // f passes on the smaller operand, so the LLRs around a tie must not be much smaller than its own.
        let floor = self.rng.random_range(least.max(1)..=largest);
        let mut llrs = self.with_few_or_many_wrong_signs(floor).llrs;
        for block in (self.index..).take(TIES_PER_FRAME) {
            near_tie::add(self.oracle, &mut llrs, block % blocks, least..=most, &mut self.rng);
        }
        Stimulus::new(llrs)
    }

    fn failing_blocks(&mut self) -> Stimulus {
        let (code, mut message) = (&self.core.code, self.message());
        let (crc, variant) = (code.crc(), self.index >> code.blocks());
        let bit = variant / 3 % crc.width().max(1);
        for (index, block) in message.chunks_exact_mut(code.n()).enumerate() {
            if self.index >> index & 1 == 0 {
                continue;
            }
            // A checker that ignores one bit of its remainder fails only where that bit alone is set,
            // so these set each bit alone, in both forms that a remainder can take.
            let error = match variant % 3 {
                0 => 1 << bit,
                1 => crc.init_that_passes((0..2 * crc.width()).rev().map(|power| power == bit)),
                _ => {
                    block[code.info_positions()[self.rng.random_range(0..code.k())]] ^= true;
                    0
                }
            };
            for (power, &position) in code.crc_positions().iter().rev().enumerate() {
                block[position] ^= error >> power & 1 == 1;
            }
        }
        Stimulus::new(self.noiseless(&message))
    }

    fn wrong_mutual_bit(&mut self) -> Stimulus {
        let code = &self.core.code;
        let (mutual, n) = (code.mutual_positions(), code.n());
        if mutual.is_empty() {
            return self.failing_blocks();
        }
        let (position, variant) =
            (mutual[self.index / MUTUAL_VARIANTS % mutual.len()], self.index % MUTUAL_VARIANTS);
        let block = if code.blocks() == 2 { variant % 2 } else { self.rng.random_range(0..code.blocks()) };
        let erases = variant / 2 == 2;
        let mut payload = self.payload();
        if erases {
            // The erasures leave these bits undecided too, and a tie gives 0.
            for (bit, (_, other)) in payload.iter_mut().zip(code.payload_places()) {
                *bit &= other == position || other & position != other;
            }
        }
        let right = code.message(&payload);
        let mut wrong = right.clone();
        let bits = &mut wrong[block * n..][..n];
        bits[position] ^= true;
        if variant / 2 == 3 {
            let check =
                code.crc().check_bits(code.crc_init(), code.data_positions().iter().map(|&i| bits[i]));
            code.crc_positions().iter().zip(check).for_each(|(&i, bit)| bits[i] = bit);
        }
        let mut llrs = self.noiseless(&wrong);
        if variant / 2 == 1 || erases {
            // Where the two codewords differ the LLRs say little, so that a second round can succeed.
            for (llr, bit) in llrs.iter_mut().zip(code.codeword(&right)) {
                if (*llr < 0) != bit {
                    *llr = if erases { 0 } else { llr.signum() };
                }
            }
        }
        Stimulus::new(llrs)
    }

    /// A frame for the encoder. Those of `clean` are whole; the others may be cut short or have holes.
    pub fn encoder_frame(&mut self, pattern: Pattern) -> Frame {
        let oracle = self.oracle;
        if pattern == Pattern::Clean {
            return oracle.encoded_payload(&self.payload());
        }
        let (whole, rng) = (self.core.output_beats(), &mut self.rng);
        let beats = if rng.random_bool(0.3) { rng.random_range(1..=whole) } else { whole };
        let (length, kept) = (beats * self.core.out_bytes, if rng.random_bool(0.3) { 0.7 } else { 1.0 });
        let input = (0..length).map(|_| rng.random()).collect();
        let keep = (0..length).map(|_| rng.random_bool(kept)).collect();
        oracle.encoded(input, keep, beats < whole || rng.random())
    }
}
