//! The parity-check bits of short UCI (5.3.1.2).
//!
//! The standard turns a register of five bits once for every position, frozen ones too. So a
//! parity-check bit is the sum of the information bits that lie a multiple of five before it.

use std::ops::BitXorAssign;

use super::sizes::Sizes;
use crate::code::Role;

const REGISTER_BITS: usize = 5;

/// The bit of the register that a position adds to, or that it is read from.
pub(crate) fn register_bit(position: usize) -> usize {
    position % REGISTER_BITS
}

/// Picks them, ascending, from the positions that are not frozen. Those come least reliable first.
pub(super) fn positions(chosen: &[usize], sizes: Sizes) -> Vec<usize> {
    let (least_reliable, others) = chosen.split_at(sizes.parity_bits());
    let mut positions = least_reliable.to_vec();
    if let Some(last) = positions.last_mut().filter(|_| sizes.has_light_check()) {
        // The lightest row of the generator matrix, and of equals the most reliable.
        *last = others.iter().rev().copied().min_by_key(|row| row.count_ones()).unwrap_or(*last);
    }
    positions.sort_unstable();
    positions
}

/// Fills them in, in a block of bits or of bit-sliced words.
pub(crate) fn fill<T: BitXorAssign + Copy + Default>(roles: &[Role], block: &mut [T]) {
    let mut register = [T::default(); REGISTER_BITS];
    for (position, (role, bit)) in roles.iter().zip(block).enumerate() {
        match role {
            Role::Frozen => {}
            Role::Parity => *bit = register[register_bit(position)],
            _ => register[register_bit(position)] ^= *bit,
        }
    }
}
