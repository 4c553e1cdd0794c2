//! The code on bit-sliced words: a `u64` holds one bit of each of 64 frames, its lanes.

use rand::RngExt;

use crate::code::{Code, Role, Sharing};
use crate::model::channel::FrameRng;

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
#[derive(Clone)]
pub(super) struct SlicedCode {
    pub code: Code,
    /// The index in a message of each payload bit.
    pub payload: Vec<usize>,
    /// How far below the highest power each other term of the CRC polynomial is.
    taps: Vec<usize>,
    dividend: Vec<u64>,
}

impl SlicedCode {
    pub fn new(code: &Code) -> Self {
        let crc = code.crc();
        Self {
            code: code.clone(),
            payload: code.payload_places().map(|(block, position)| block * code.n() + position).collect(),
            taps: lanes_of(crc.polynomial().into()).map(|power| crc.width() - power).collect(),
            dividend: vec![0; code.k()],
        }
    }

    /// The check bits of a block's data, plus whatever its CRC positions hold.
    fn syndrome(&mut self, block: &[u64]) -> &[u64] {
        let width = self.code.crc().width();
        for (word, &position) in self.dividend.iter_mut().zip(self.code.info_positions()) {
            *word = block[position];
        }
        for power in lanes_of(self.code.crc_init().into()) {
            self.dividend[width - 1 - power] ^= u64::MAX;
        }
        let data_bits = self.dividend.len() - width;
        for index in 0..data_bits {
            let window = &mut self.dividend[index..];
            let feedback = window[0];
            self.taps.iter().for_each(|&tap| window[tap] ^= feedback);
        }
        &self.dividend[data_bits..]
    }

    /// The lanes in which one block of a message passes its CRC.
    pub fn passes_crc(&mut self, block: &[u64]) -> u64 {
        !self.syndrome(block).iter().fold(0, |any, word| any | word)
    }

    /// Draws a payload for each lane, and adds the shared bits and the CRCs.
    pub fn random_message(&mut self, rng: &mut FrameRng, message: &mut [u64]) {
        let n = self.code.n();
        message.fill(0);
        self.payload.iter().for_each(|&index| message[index] = rng.random());
        for block in (0..self.code.blocks()).filter(|&block| !self.code.owns_mutual_bits(block)) {
            for &position in self.code.mutual_positions() {
                message[block * n + position] = self.owners_say(message, position);
            }
        }
        for block in message.chunks_exact_mut(n) {
            self.syndrome(block);
            let check_bits = &self.dividend[self.code.data_positions().len()..];
            self.code.crc_positions().iter().zip(check_bits).for_each(|(&i, &word)| block[i] = word);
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
