//! The code on bit-sliced words: a `u64` holds one bit of each of 64 frames, its lanes.

use rand::RngExt;

use crate::code::crc::ParityCheck;
use crate::code::parity;
use crate::code::{Code, Role, Sharing};
use crate::random::FrameRng;

/// The set bits of a word, lowest first.
pub(super) fn lanes_of(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lane
    })
}

/// The lanes below `count`, which is at most 64.
pub(super) fn first_lanes(count: usize) -> u64 {
    ((1_u128 << count) - 1) as u64
}

/// Bit `i` of the result is this lane of word `i`.
pub(super) fn column(words: &[u64], lane: usize) -> u64 {
    words.iter().rfold(0, |value, word| value << 1 | word >> lane & 1)
}

/// Copies one lane of `source` to another of `target`.
pub(super) fn copy_lane(source: &[u64], from: usize, target: &mut [u64], to: usize) {
    let turn = ((64 + to - from) % 64) as u32;
    for (target, source) in target.iter_mut().zip(source) {
        *target ^= (*target ^ source.rotate_left(turn)) & 1 << to;
    }
}

#[inline(always)]
pub(super) fn xor_into(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source);
}

/// Multiplies at least 8 words by `F^(kron n)` in place.
pub(super) fn transform(words: &mut [u64]) {
    // The first three levels are spelled out, since loops that short cost more than their work.
    for eight in words.as_chunks_mut().0 {
        let [a, b, c, d, e, f, g, h] = *eight;
        let (a, c, e, g) = (a ^ b, c ^ d, e ^ f, g ^ h);
        let (a, b, e, f) = (a ^ c, b ^ d, e ^ g, f ^ h);
        *eight = [a ^ e, b ^ f, c ^ g, d ^ h, e, f, g, h];
    }
    for level in 3..words.len().ilog2() {
        for pair in words.chunks_exact_mut(2 << level) {
            let (left, right) = pair.split_at_mut(1 << level);
            xor_into(left, right);
        }
    }
}

/// Fills the frozen positions of `words` so that every lane is a codeword.
fn complete_codeword(words: &mut [u64], roles: &[Role]) {
    if roles.iter().all(|&role| role == Role::Frozen) {
        words.fill(0);
    } else if roles.contains(&Role::Frozen) {
        let half = words.len() / 2;
        let (left, right) = words.split_at_mut(half);
        complete_codeword(right, &roles[half..]);
        xor_into(left, right);
        complete_codeword(left, &roles[..half]);
        xor_into(left, right);
    }
}

/// A code's encoder and checks. Messages are laid out as [`Code::message`] does, but their frozen
/// positions may hold anything.
pub(super) struct SlicedCode {
    pub code: Code,
    /// The index in a message of each payload bit.
    pub payload: Vec<usize>,
    checks: Vec<Check>,
}

/// One bit of the CRC as a parity check.
struct Check {
    /// Where the bit is stored.
    position: usize,
    /// What the register's start value adds, in every lane.
    constant: u64,
    /// The data positions that add to it.
    terms: Vec<u16>,
}

impl Check {
    fn all_of(code: &Code) -> Vec<Self> {
        let data = code.data_positions();
        let check = |(parity, &position): (ParityCheck, &usize)| Self {
            position,
            constant: u64::from(parity.inverted).wrapping_neg(),
            terms: parity.terms.iter().map(|&term| data[term] as u16).collect(),
        };
        let parities = code.crc().parity_checks(code.crc_init(), data.len());
        parities.into_iter().zip(code.crc_positions().iter().rev()).map(check).collect()
    }

    fn expected(&self, block: &[u64]) -> u64 {
        let word = |term: u16| block[usize::from(term)];
        let (fours, rest) = self.terms.as_chunks();
        let sum = rest.iter().fold(self.constant, |sum, &term| sum ^ word(term));
        fours.iter().fold(sum, |sum, &[a, b, c, d]| sum ^ word(a) ^ word(b) ^ word(c) ^ word(d))
    }
}

impl SlicedCode {
    pub fn new(code: &Code) -> Self {
        Self { code: code.clone(), payload: code.payload_indices(), checks: Check::all_of(code) }
    }

    /// The lanes in which one block of a message passes its CRC.
    pub fn passes_crc(&self, block: &[u64]) -> u64 {
        !self.checks.iter().fold(0, |any, check| any | check.expected(block) ^ block[check.position])
    }

    /// Draws a payload for each lane, and adds the shared bits and the CRCs.
    pub fn random_message(&self, rng: &mut FrameRng, message: &mut [u64]) {
        self.fill_message(message, |_| rng.random());
    }

    /// The same for a payload that is given for each index of a message.
    pub fn fill_message(&self, message: &mut [u64], mut payload: impl FnMut(usize) -> u64) {
        let n = self.code.n();
        message.fill(0);
        self.payload.iter().for_each(|&index| message[index] = payload(index));
        for block in (0..self.code.blocks()).filter(|&block| !self.code.owns_mutual_bits(block)) {
            for &position in self.code.mutual_positions() {
                message[block * n + position] = self.owners_say(message, position);
            }
        }
        for block in message.chunks_exact_mut(n) {
            self.checks.iter().for_each(|check| block[check.position] = check.expected(block));
            if !self.code.parity_positions().is_empty() {
                parity::fill(self.code.roles(), block);
            }
        }
    }

    /// Turns a message into its codewords, in natural order.
    pub fn encode(&self, words: &mut [u64]) {
        for block in words.chunks_exact_mut(self.code.n()) {
            if self.code.is_systematic() {
                complete_codeword(block, self.code.roles());
            } else {
                transform(block);
            }
        }
    }

    /// Turns the codeword of one block into its message.
    pub fn codeword_to_message(&self, block: &mut [u64]) {
        if !self.code.is_systematic() {
            transform(block);
        }
    }

    /// What the blocks that own a mutual bit ask of those that do not.
    fn owners_say(&self, message: &[u64], position: usize) -> u64 {
        let owners = if self.code.sharing() == Sharing::Xor { self.code.blocks() - 1 } else { 1 };
        (0..owners).fold(0, |sum, block| sum ^ message[block * self.code.n() + position])
    }

    /// The lanes whose mutual bits obey the sharing rule.
    pub fn sharing_holds(&self, message: &[u64]) -> u64 {
        let mut broken = 0;
        for block in (0..self.code.blocks()).filter(|&block| !self.code.owns_mutual_bits(block)) {
            for &position in self.code.mutual_positions() {
                broken |= message[block * self.code.n() + position] ^ self.owners_say(message, position);
            }
        }
        !broken
    }
}
