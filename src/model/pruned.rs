//! The bit-true model of the `fast` and `unrolled` cores: joint SC on the pruned tree.
//!
//! These cores keep a sign and a magnitude, and a decision is the sign alone, so an LLR of zero
//! decides 0 or 1 by the sign it inherited. That is their one difference from plain joint SC. It
//! makes cutting off a free node exact, so a core may cut it at any size and still match this model.

use super::arithmetic::{Arithmetic, decide};
use crate::code::pruning::{Kind, Node};
use crate::code::{Code, polar_transform};

/// An LLR with its sign bit, which adds something only when the value is zero.
#[derive(Clone, Copy, Debug, Default)]
struct Signed<L> {
    value: L,
    negative: bool,
}

fn f<A: Arithmetic>(arithmetic: A, a: Signed<A::Llr>, b: Signed<A::Llr>) -> Signed<A::Llr> {
    Signed { value: arithmetic.f(a.value, b.value), negative: a.negative != b.negative }
}

/// A sum of zero takes the sign of `b`.
fn g<A: Arithmetic>(arithmetic: A, a: Signed<A::Llr>, b: Signed<A::Llr>, sum: bool) -> Signed<A::Llr> {
    let value = arithmetic.g(a.value, b.value, sum);
    Signed { value, negative: decide(value) | (b.negative & (value.into() == 0.0)) }
}

/// Decodes the LLRs of all blocks, in natural order, into each block's u.
pub(crate) fn decode<A: Arithmetic>(arithmetic: A, code: &Code, llrs: &[A::Llr]) -> Vec<bool> {
    decode_tree(arithmetic, &Node::root(code), llrs)
}

fn decode_tree<A: Arithmetic>(arithmetic: A, root: &Node, llrs: &[A::Llr]) -> Vec<bool> {
    let (n, blocks) = (root.size, llrs.len() / root.size);
    let mut interleaved = vec![Signed::default(); 2 * llrs.len()];
    let (channel, scratch) = interleaved.split_at_mut(llrs.len());
    for (block, llrs) in llrs.chunks_exact(n).enumerate() {
        for (i, &value) in llrs.iter().enumerate() {
            channel[i * blocks + block] = Signed { value, negative: decide(value) };
        }
    }
    let mut codeword = vec![false; llrs.len()];
    descend(arithmetic, root, channel, scratch, &mut codeword);

    let mut u = Vec::with_capacity(llrs.len());
    for block in 0..blocks {
        u.extend(codeword[block..].iter().step_by(blocks));
        polar_transform(&mut u[block * n..]);
    }
    u
}

/// Leaves the codeword of `node` in `sums`, which starts as zeros. The blocks are interleaved.
fn descend<A: Arithmetic>(
    arithmetic: A,
    node: &Node,
    llrs: &[Signed<A::Llr>],
    scratch: &mut [Signed<A::Llr>],
    sums: &mut [bool],
) {
    match &node.kind {
        Kind::Frozen => {}
        Kind::Free => sums.iter_mut().zip(llrs).for_each(|(bit, llr)| *bit = llr.negative),
        Kind::Mutual => sums.fill(g(arithmetic, llrs[0], llrs[1], false).negative),
        Kind::Split(children) => {
            let half = llrs.len() / 2;
            let (upper, lower) = llrs.split_at(half);
            let (child, scratch) = scratch.split_at_mut(half);
            let (left, right) = sums.split_at_mut(half);
            for i in 0..half {
                child[i] = f(arithmetic, upper[i], lower[i]);
            }
            descend(arithmetic, &children[0], child, scratch, left);
            for i in 0..half {
                child[i] = g(arithmetic, upper[i], lower[i], left[i]);
            }
            descend(arithmetic, &children[1], child, scratch, right);
            left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use rand::RngExt;
    use rand::seq::SliceRandom;

    use super::*;
    use crate::code::{CodeOptions, Crc, FixedPoint};
    use crate::model::arithmetic::MinSum;
    use crate::model::sc::decode_jointly;
    use crate::random::{FrameRng, rng_at};

    /// Constructed codes, and codes whose sets are random.
    fn some_code(rng: &mut FrameRng, longest: u32) -> Code {
        let n = 1_usize << rng.random_range(4..=longest);
        let (k, blocks) = (rng.random_range(7..=n), rng.random_range(1..=2));
        let mut order: Vec<usize> = (0..n).collect();
        order.shuffle(rng);
        let options = CodeOptions {
            n: Some(n),
            k: Some(k),
            blocks: Some(blocks),
            mutual: Some(rng.random_range(0..=k - 6) * (blocks - 1)),
            crc: Some(Crc::CRC6),
            design_snr: Some(0.0),
            reliability: rng.random_bool(0.5).then_some(order),
            ..CodeOptions::default()
        };
        options.build().unwrap()
    }

    #[test]
    fn without_ties_it_is_plain_joint_sc() {
        for seed in 0..300 {
            let rng = &mut rng_at(seed, &[]);
            let code = some_code(rng, 8);
            let llrs: Vec<f32> = (0..code.frame_bits()).map(|_| rng.random_range(-4.0..4.0)).collect();
            assert_eq!(decode(MinSum, &code, &llrs), decode_jointly(MinSum, &code, &llrs), "seed {seed}");
        }
    }

    /// Fixed point that counts the sums that were zero and those that saturated.
    #[derive(Clone, Copy)]
    struct Watched(FixedPoint, &'static [AtomicUsize; 2]);

    impl Arithmetic for Watched {
        type Llr = i16;

        fn input(self, llr: f32) -> i16 {
            self.0.input(llr)
        }

        fn saturate(self, sum: f32, matching: &crate::code::Matching) -> i16 {
            self.0.saturate(sum, matching)
        }

        fn f(self, a: i16, b: i16) -> i16 {
            self.0.f(a, b)
        }

        fn g(self, a: i16, b: i16, partial_sum: bool) -> i16 {
            let sum = self.0.g(a, b, partial_sum);
            self.1[0].fetch_add(usize::from(sum == 0), Relaxed);
            self.1[1].fetch_add(usize::from(sum.abs() == self.0.max_internal()), Relaxed);
            sum
        }
    }

    #[test]
    fn saturation_alone_makes_no_difference_to_plain_joint_sc() {
        static COUNTS: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];
        let format = Watched(FixedPoint::new(Some(8), Some(8), None).unwrap(), &COUNTS);
        let mut compared = 0;
        for seed in 0..600 {
            let rng = &mut rng_at(seed, &[]);
            let code = some_code(rng, 5);
            let mut llr = || rng.random_range(1..=127) * if rng.random_bool(0.2) { -1 } else { 1 };
            let llrs: Vec<i16> = (0..code.frame_bits()).map(|_| llr()).collect();
            let pruned = decode(format, &code, &llrs);
            let [ties, saturations] = COUNTS.each_ref().map(|count| count.swap(0, Relaxed));
            if ties == 0 && saturations > 0 {
                assert_eq!(pruned, decode_jointly(format.0, &code, &llrs), "seed {seed}");
                compared += 1;
            }
        }
        assert!(compared > 200, "only {compared} frames saturated without a tie");
    }

    /// The same tree with its free nodes split down to single bits.
    fn unpruned(node: &Node) -> Node {
        let half =
            |index| Node { first: node.first + index * node.size / 2, size: node.size / 2, kind: Kind::Free };
        let kind = match &node.kind {
            Kind::Free if node.size > 1 => Kind::Split(Box::new([0, 1].map(|index| unpruned(&half(index))))),
            Kind::Split(children) => Kind::Split(Box::new(children.each_ref().map(unpruned))),
            kind => kind.clone(),
        };
        Node { kind, ..*node }
    }

    #[test]
    fn cutting_off_free_nodes_is_exact_even_with_ties() {
        let format = FixedPoint::new(Some(3), Some(3), None).unwrap();
        for seed in 0..300 {
            let rng = &mut rng_at(seed, &[]);
            let code = some_code(rng, 7);
            let llrs: Vec<i16> = (0..code.frame_bits()).map(|_| rng.random_range(-3..=3)).collect();
            let whole = decode_tree(format, &unpruned(&Node::root(&code)), &llrs);
            assert_eq!(decode(format, &code, &llrs), whole, "seed {seed}");
        }
    }
}
