//! Plain successive cancellation (Arikan 2009), on one block or on several in lockstep.

use super::arithmetic::{Arithmetic, decide};
use super::strategy::BlockDecoder;
use crate::code::{Code, Role, Sharing};

/// Walks the tree over `width` interleaved blocks: element `i * width + b` belongs to block `b`.
struct Walk<A, Leaf> {
    arithmetic: A,
    width: usize,
    /// Decides a position of every block from its LLRs.
    leaf: Leaf,
}

impl<A: Arithmetic, Leaf: FnMut(usize, &[A::Llr], &mut [bool])> Walk<A, Leaf> {
    fn run(mut self, llrs: &[A::Llr]) {
        let mut scratch = vec![A::Llr::default(); llrs.len()];
        self.descend(llrs, &mut scratch, &mut vec![false; llrs.len()], 0);
    }

    /// Decodes the `node`th subtree of its size and leaves its partial sums in `sums`.
    fn descend(&mut self, llrs: &[A::Llr], scratch: &mut [A::Llr], sums: &mut [bool], node: usize) {
        if llrs.len() == self.width {
            return (self.leaf)(node, llrs, sums);
        }
        let half = llrs.len() / 2;
        let (upper, lower) = llrs.split_at(half);
        let (child, scratch) = scratch.split_at_mut(half);
        let (left, right) = sums.split_at_mut(half);
        for i in 0..half {
            child[i] = self.arithmetic.f(upper[i], lower[i]);
        }
        self.descend(child, scratch, left, 2 * node);
        for i in 0..half {
            child[i] = self.arithmetic.g(upper[i], lower[i], left[i]);
        }
        self.descend(child, scratch, right, 2 * node + 1);
        left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
    }
}

/// The SC decoder of one block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sc<A>(pub A);

impl<A: Arithmetic> BlockDecoder<A::Llr> for Sc<A> {
    fn decode(&self, _: &Code, llrs: &[A::Llr], known: &[Option<bool>], u: &mut [bool]) {
        let leaf = |position: usize, llr: &[A::Llr], bit: &mut [bool]| {
            u[position] = known[position].unwrap_or(decide(llr[0]));
            bit[0] = u[position];
        };
        Walk { arithmetic: self.0, width: 1, leaf }.run(llrs);
    }
}

/// Decodes all blocks in lockstep, and each mutual bit from all of its LLRs. Returns each block's u.
pub(crate) fn decode_jointly<A: Arithmetic>(arithmetic: A, code: &Code, llrs: &[A::Llr]) -> Vec<bool> {
    let (n, width) = (code.n(), code.blocks());
    let interleaved: Vec<A::Llr> =
        (0..n).flat_map(|i| (0..width).map(move |block| llrs[block * n + i])).collect();
    let mut u = vec![false; llrs.len()];
    let leaf = |position: usize, llrs: &[A::Llr], bits: &mut [bool]| {
        match code.roles()[position] {
            Role::Frozen => bits.fill(false),
            Role::Own | Role::Crc | Role::Parity => decide_each(llrs, bits),
            Role::Mutual if width == 2 || code.sharing() == Sharing::Direct => {
                bits.fill(decide(llrs.iter().map(|&llr| llr.into()).sum::<f32>()));
            }
            Role::Mutual => decide_even_parity(llrs, bits),
        }
        bits.iter().enumerate().for_each(|(block, &bit)| u[block * n + position] = bit);
    };
    Walk { arithmetic, width, leaf }.run(&interleaved);
    u
}

fn decide_each<L: Copy + Into<f32>>(llrs: &[L], bits: &mut [bool]) {
    bits.iter_mut().zip(llrs).for_each(|(bit, &llr)| *bit = decide(llr));
}

/// Hard decisions, with the first of the weakest flipped if their parity is odd.
fn decide_even_parity<L: Copy + Into<f32>>(llrs: &[L], bits: &mut [bool]) {
    decide_each(llrs, bits);
    let magnitude = |index: usize| llrs[index].into().abs();
    let weakest =
        (0..llrs.len()).fold(0, |best, index| if magnitude(index) < magnitude(best) { index } else { best });
    bits[weakest] ^= bits.iter().fold(false, |parity, bit| parity ^ bit);
}
