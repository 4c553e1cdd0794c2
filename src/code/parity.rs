//! Parity-check bits. Each is the sum of the information bits that lie a multiple of five positions before it,
//! which is what a register of five bits gives that turns once for every position (3GPP TS 38.212, 5.3.1.2).

use std::ops::BitXorAssign;

use super::Role;

const REGISTER_BITS: usize = 5;

/// The bit of the register that a position adds to, or that it is read from.
pub(crate) fn register_bit(position: usize) -> usize {
    position % REGISTER_BITS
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
