//! CRC-aided list decoding with a path in each lane, and as many blocks at once as fit 32 lanes.
//!
//! No LLR is copied when a path splits. Each finished left child remembers which slot each of its
//! paths entered in, and the g step that follows reads the parent's LLRs through that permutation.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};

use super::LANES;
use super::arithmetic::{FloatArithmetic, Vector};
use super::lane_decoder::{LaneDecoder, Task};
use super::llrs::Row;
use super::paths::{Lists, SLOTS, Slots, UNMOVED, halves, join, load, permute};
use super::sliced::{SlicedCode, copy_lane, first_lanes, lanes_of};
use crate::code::{Code, Role};

/// A lane packs this many of its path's partial sums, first lowest.
const WORD_BITS: usize = u32::BITS as usize;

/// The paths that leave a subtree.
#[derive(Clone, Copy)]
struct Subtree<S: Simd> {
    /// The slot that each path entered in, if `moved`.
    parents: Slots<u32x16<S>>,
    moved: bool,
    /// Its partial sums, if they fit a word.
    sums: Slots<u32x16<S>>,
}

pub(super) struct Scl<S: Simd, A> {
    simd: S,
    arithmetic: A,
    lists: Lists<S>,
    /// The node of `size` positions is at `size .. 2 * size`.
    llrs: Vec<Slots<f32x16<S>>>,
    /// The last left child of each size, by its logarithm.
    lefts: Vec<Subtree<S>>,
    /// The partial sums of the nodes that fill a word, at their positions.
    sums: Vec<Slots<u32x16<S>>>,
    /// For each position that is known, the slots in which it is 1.
    known: Vec<Option<u64>>,
    /// Bit-sliced, with a lane for each slot.
    candidates: Vec<u64>,
}

impl<S: Simd, A: FloatArithmetic<S>> LaneDecoder for Scl<S, A> {
    fn decode(&mut self, sliced: &SlicedCode, task: Task, message: &mut [u64]) {
        let (n, span) = (sliced.code.n(), self.lists.span);
        for (block, message) in message.chunks_exact_mut(n).enumerate() {
            for offset in (0..LANES).step_by(SLOTS) {
                let channel = halves!(|half| &task.llrs.pass(offset / 16 + half)[block * n..][..n]);
                let lanes: Vec<usize> = lanes_of(task.lanes[block] & first_lanes(SLOTS) << offset).collect();
                for lanes in lanes.chunks(SLOTS / span) {
                    self.learn(&sliced.code, task.known, lanes);
                    self.run(
                        channel,
                        UNMOVED.map(|slot| {
                            lanes.get(slot as usize / span).map_or(0, |lane| lane - offset) as u32
                        }),
                    );
                    sliced.codeword_to_message(&mut self.candidates);
                    let passing = sliced.passes_crc(&self.candidates);
                    for (group, &lane) in lanes.iter().enumerate() {
                        copy_lane(&self.candidates, self.winner(group, passing), message, lane);
                    }
                }
            }
        }
    }
}

impl<S: Simd, A: FloatArithmetic<S>> Scl<S, A> {
    pub fn new(simd: S, arithmetic: A, code: &Code, list: usize) -> Self {
        let (n, zeros) = (code.n(), [u32x16::splat(simd, 0); 2]);
        Self {
            simd,
            arithmetic,
            lists: Lists::new(simd, list),
            llrs: vec![[f32x16::zero(simd); 2]; 2 * n],
            lefts: vec![Subtree { parents: zeros, moved: false, sums: zeros }; n.ilog2() as usize + 1],
            sums: vec![zeros; n.div_ceil(WORD_BITS)],
            known: code.roles().iter().map(|&role| (role == Role::Frozen).then_some(0)).collect(),
            candidates: vec![0; n],
        }
    }

    /// Hands each lane's mutual bits, if they are known, to its group of slots.
    fn learn(&mut self, code: &Code, known: Option<&[u64]>, lanes: &[usize]) {
        let span = self.lists.span;
        let spread = |word: u64| {
            lanes.iter().rfold(0, |slots, lane| slots << span | ((word >> lane & 1) * first_lanes(span)))
        };
        for &position in code.mutual_positions() {
            self.known[position] = known.map(|known| spread(known[position]));
        }
    }

    /// The slot of a group's best path that passes the CRC, or else of its best.
    fn winner(&self, group: usize, passing: u64) -> usize {
        let (first, metric) =
            (group * self.lists.span, |slot: usize| self.lists.metrics[slot / 16][slot % 16]);
        let rank = |slot: usize| (passing >> slot & 1 == 0 || metric(slot) == f32::INFINITY, metric(slot));
        (first..first + self.lists.span)
            .fold(first, |best, slot| if rank(slot) < rank(best) { slot } else { best })
    }

    /// Leaves every path's codeword in `candidates`. `frames` names each slot's lane of `channel`.
    fn run(&mut self, channel: Slots<&[Row]>, frames: [u32; SLOTS]) {
        let (simd, n) = (self.simd, self.known.len());
        simd.vectorize(
            #[inline(always)]
            || {
                for (i, llr) in self.llrs[n..].iter_mut().enumerate() {
                    *llr = permute(halves!(|half| channel[half][i].load(simd)), load(simd, &frames), SLOTS);
                }
                self.lists.restart(simd);
                for position in 0..n {
                    self.descend(position);
                    let leaf = self.extend(self.known[position]);
                    self.ascend(position, leaf);
                }
                for (position, slots) in self.candidates.iter_mut().enumerate() {
                    let signs = as_signs(self.sums[position / WORD_BITS], position);
                    *slots = join(halves!(|half| signs[half].bitcast::<i32x16<S>>().simd_lt(0).to_bitmask()));
                }
            },
        );
    }

    /// Computes the LLR of a position: one g step, then f steps down to the leaf.
    #[inline(always)]
    fn descend(&mut self, position: usize) {
        let level = (position | self.known.len()).trailing_zeros() as usize;
        let mut size = 1 << level;
        if position > 0 {
            let left = self.lefts[level];
            let (child, parent) = self.llrs[size..4 * size].split_at_mut(size);
            for i in 0..size {
                let (mut a, mut b) = (parent[i], parent[size + i]);
                if left.moved {
                    (a, b) = (
                        permute(a, left.parents, self.lists.span),
                        permute(b, left.parents, self.lists.span),
                    );
                }
                let word =
                    if size < WORD_BITS { left.sums } else { self.sums[(position - size + i) / WORD_BITS] };
                let signs = as_signs(word, i);
                child[i] =
                    halves!(|half| b[half]
                        + (signs[half] ^ a[half].bitcast::<u32x16<S>>()).bitcast::<f32x16<S>>());
            }
        }
        while size > 1 {
            size /= 2;
            let (child, parent) = self.llrs[size..4 * size].split_at_mut(size);
            for i in 0..size {
                child[i] = halves!(|half| self.arithmetic.f(parent[i][half], parent[size + i][half]));
            }
        }
    }

    /// Extends the paths by one bit.
    #[inline(always)]
    fn extend(&mut self, known: Option<u64>) -> Subtree<S> {
        let (simd, llr) = (self.simd, self.llrs[1]);
        let decisions = join(halves!(|half| llr[half].negatives()));
        let agreeing = halves!(|half| self.arithmetic.agreeing(self.lists.metrics[half], llr[half].abs()));
        let opposing = halves!(|half| agreeing[half] + llr[half].abs());
        let mut leaf = Subtree {
            parents: load(simd, &UNMOVED),
            moved: false,
            sums: as_sums(simd, known.unwrap_or(decisions)),
        };
        if let Some(bits) = known {
            let opposed = bits ^ decisions;
            self.lists.metrics =
                halves!(|half| agreeing[half].replace(opposed >> (16 * half), opposing[half]));
            return leaf;
        }
        self.lists.metrics = agreeing;
        let mut parents = UNMOVED;
        let flipped = self.lists.admit(simd, opposing, &mut parents);
        if flipped != 0 {
            (leaf.parents, leaf.moved) = (load(simd, &parents), true);
            let (inherited, flips) =
                (permute(leaf.sums, leaf.parents, self.lists.span), as_sums(simd, flipped));
            leaf.sums = halves!(|half| inherited[half] ^ flips[half]);
        }
        leaf
    }

    /// Joins a leaf with the left children that it completes.
    #[inline(always)]
    fn ascend(&mut self, position: usize, mut node: Subtree<S>) {
        let (levels, span) = (position.trailing_ones() as usize, self.lists.span);
        for level in 0..levels {
            let (left, size) = (self.lefts[level], 1_usize << level);
            if size < WORD_BITS {
                let sums = permute(left.sums, node.parents, span);
                node.sums = halves!(|half| (sums[half] ^ node.sums[half]) | node.sums[half] << size as u32);
                self.sums[position / WORD_BITS] = node.sums;
            } else {
                let words = size / WORD_BITS;
                let (upper, lower) =
                    self.sums[..=position / WORD_BITS].split_at_mut(position / WORD_BITS + 1 - words);
                for (upper, lower) in upper.iter_mut().rev().zip(lower.iter().rev()) {
                    let sums = permute(*upper, node.parents, span);
                    *upper = halves!(|half| sums[half] ^ lower[half]);
                }
            }
            if left.moved {
                (node.parents, node.moved) = (permute(left.parents, node.parents, span), true);
            }
        }
        self.lefts[levels] = node;
    }
}

/// Moves the partial sums of one position to the sign bits, and clears the rest.
#[inline(always)]
fn as_signs<S: Simd>(words: Slots<u32x16<S>>, position: usize) -> Slots<u32x16<S>> {
    halves!(|half| (words[half] >> (position % WORD_BITS) as u32) << 31)
}

/// The partial sums of a leaf that is 1 in these slots.
#[inline(always)]
fn as_sums<S: Simd>(simd: S, slots: u64) -> Slots<u32x16<S>> {
    let (one, zero) = (u32x16::splat(simd, 1), u32x16::splat(simd, 0));
    halves!(|half| mask32x16::from_bitmask(simd, slots >> (16 * half)).select(one, zero))
}
