//! From payload to codeword, and from decided bits back to payload.
//!
//! A *message* holds, for each block in turn, N bits with the information bits at their positions
//! and 0 elsewhere. It is the vector u, unless the code is systematic.

use super::{Code, Role, Sharing, parity};
use crate::error::{Result, ensure};

/// Multiplies by `F^(kron n)` in place. The transform is its own inverse.
pub(crate) fn polar_transform(bits: &mut [bool]) {
    for level in 0..bits.len().ilog2() {
        for pair in bits.chunks_exact_mut(2 << level) {
            let (left, right) = pair.split_at_mut(1 << level);
            left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
        }
    }
}

/// Fills the frozen positions of `word` so that it is a codeword. Unlike transforming twice, this
/// holds for any information set.
fn complete_codeword(word: &mut [bool], roles: &[Role]) {
    if let [bit] = word {
        *bit &= roles[0] != Role::Frozen;
        return;
    }
    let half = word.len() / 2;
    let (left, right) = word.split_at_mut(half);
    let add = |left: &mut [bool], right: &[bool]| left.iter_mut().zip(right).for_each(|(l, r)| *l ^= r);
    complete_codeword(right, &roles[half..]);
    add(left, right);
    complete_codeword(left, &roles[..half]);
    add(left, right);
}

impl Code {
    /// Encodes the payload of one frame into its coded bits, in transmission order.
    pub fn encode(&self, payload: &[bool]) -> Result<Vec<bool>> {
        ensure!(
            payload.len() == self.payload_bits(),
            "a frame carries {} payload bits, but {} were given",
            self.payload_bits(),
            payload.len()
        );
        Ok(self.codeword(&self.message(payload)))
    }

    /// Lays out a whole payload and adds the shared bits, the CRCs and any parity-check bits.
    pub(crate) fn message(&self, payload: &[bool]) -> Vec<bool> {
        let n = self.n();
        let mut message = vec![false; self.message_bits()];
        self.payload_places()
            .zip(payload)
            .for_each(|((block, position), &bit)| message[block * n + position] = bit);
        for block in (0..self.blocks).filter(|&block| !self.owns_mutual_bits(block)) {
            for &position in &self.mutual {
                message[block * n + position] = self.implied_mutual_bit(&message, block, 0, position);
            }
        }
        for block in message.chunks_exact_mut(n) {
            let data = self.data_positions().iter().map(|&position| block[position]);
            for (&position, bit) in self.crc_positions().iter().zip(self.crc.check_bits(self.crc_init, data))
            {
                block[position] = bit;
            }
            if !self.parity_positions().is_empty() {
                parity::fill(&self.roles, block);
            }
        }
        message
    }

    /// The coded bits of a message, in transmission order.
    pub(crate) fn codeword(&self, message: &[bool]) -> Vec<bool> {
        let mut words = message.to_vec();
        for word in words.chunks_exact_mut(self.n()) {
            if self.systematic {
                complete_codeword(word, &self.roles);
            } else {
                polar_transform(word);
            }
        }
        match self.matching() {
            Some(matching) => matching.select(&words).collect(),
            None => {
                let blocks = words.chunks_exact(self.n());
                blocks
                    .flat_map(|word| (0..self.n()).map(|place| word[self.transmitted_index(place)]))
                    .collect()
            }
        }
    }

    /// Turns the decided vector u of one block into its message.
    pub(crate) fn u_to_message(&self, block: &mut [bool]) {
        if self.systematic {
            polar_transform(block);
            block.iter_mut().zip(&self.roles).for_each(|(bit, &role)| *bit &= role != Role::Frozen);
        }
    }

    /// The payload that a message carries.
    pub(crate) fn payload(&self, message: &[bool]) -> Vec<bool> {
        let mut payload = Vec::with_capacity(self.payload_bits());
        self.payload_places()
            .for_each(|(block, position)| payload.push(message[block * self.n() + position]));
        payload
    }

    /// Whether one block of a message passes its CRC. Without a CRC it always does.
    pub(crate) fn passes_crc(&self, block: &[bool]) -> bool {
        self.crc.remainder(self.crc_init, self.in_crc_order.iter().map(|&position| block[position])) == 0
    }

    /// What the other blocks say of a mutual bit of `block`. `direct` sharing asks `donor` alone.
    pub(crate) fn implied_mutual_bit(
        &self,
        message: &[bool],
        block: usize,
        donor: usize,
        position: usize,
    ) -> bool {
        let bit_of = |other: usize| message[other * self.n() + position];
        match self.sharing() {
            Sharing::Direct => bit_of(donor),
            Sharing::Xor => {
                (0..self.blocks).filter(|&other| other != block).fold(false, |sum, other| sum ^ bit_of(other))
            }
        }
    }

    /// Whether the mutual bits of a message obey the sharing rule.
    pub(crate) fn sharing_holds(&self, message: &[bool]) -> bool {
        (0..self.blocks).filter(|&block| !self.owns_mutual_bits(block)).all(|block| {
            let obeys =
                |&i: &usize| message[block * self.n() + i] == self.implied_mutual_bit(message, block, 0, i);
            self.mutual.iter().all(obeys)
        })
    }
}
