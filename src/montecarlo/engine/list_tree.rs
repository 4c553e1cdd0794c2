//! The LLRs and partial sums of list decoders, with a path in each slot and as many lists as fit.
//!
//! No LLR is copied when a path splits. Each finished left child remembers which slot each of its
//! paths entered in, and the g step that follows reads the parent's LLRs through that permutation.
//!
//! Blocks that are decoded together are interleaved, and padded to a power of two. Sizes and places
//! count the *rows* of that longer code.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};

use super::arithmetic::{FloatArithmetic, Vector};
use super::candidates::Group;
use super::paths::{SLOTS, Slots, UNMOVED, halves, join, load, permute};
use crate::model::Numbers;

/// A slot packs this many of its path's partial sums, first lowest.
pub(super) const WORD_BITS: usize = u32::BITS as usize;

/// The paths that leave a subtree.
#[derive(Clone, Copy)]
pub(super) struct Subtree<S: Simd> {
    /// The slot that each path entered in.
    pub parents: Slots<u32x16<S>>,
    /// False if every path is still in that slot.
    pub moved: bool,
    /// Its partial sums, if they fit a word.
    pub sums: Slots<u32x16<S>>,
}

impl<S: Simd> Subtree<S> {
    /// The paths as they entered, with partial sums of zero.
    #[inline(always)]
    pub fn entered(simd: S) -> Self {
        Self { parents: load(simd, &UNMOVED), moved: false, sums: [u32x16::splat(simd, 0); 2] }
    }

    /// Inverts these partial sums in these slots.
    #[inline(always)]
    pub fn flip(&mut self, slots: u64, sums: u32) {
        let simd = self.sums[0].simd;
        self.sums = halves!(|half| mask32x16::from_bitmask(simd, slots >> (16 * half))
            .select(self.sums[half] ^ sums, self.sums[half]));
    }

    /// Gives each slot the path of the slot that `from` names.
    #[inline(always)]
    pub fn follow(&mut self, from: Slots<u32x16<S>>, span: usize) {
        self.sums = permute(self.sums, from, span);
        self.parents = if self.moved { permute(self.parents, from, span) } else { from };
        self.moved = true;
    }
}

pub(super) struct ListTree<S: Simd, A> {
    simd: S,
    arithmetic: A,
    /// In fixed point, the largest LLR. Floats hold its whole numbers exactly.
    limit: Option<f32>,
    /// The slots of one list.
    span: usize,
    /// The rows of one position.
    stride: usize,
    /// The node of `size` rows is at `size .. 2 * size`.
    llrs: Vec<Slots<f32x16<S>>>,
    /// The last left child of each size, by its logarithm.
    lefts: Vec<Subtree<S>>,
    /// The partial sums of the nodes that fill a word, at their places.
    sums: Vec<Slots<u32x16<S>>>,
}

impl<S: Simd, A: FloatArithmetic<S>> ListTree<S, A> {
    /// For `width` blocks of `n` bits in lockstep.
    pub fn new(simd: S, arithmetic: A, numbers: Numbers, span: usize, n: usize, width: usize) -> Self {
        let limit = numbers.format().map(|format| format.max_internal().into());
        let stride = width.next_power_of_two();
        let rows = n * stride;
        Self {
            simd,
            arithmetic,
            limit,
            span,
            stride,
            llrs: vec![[f32x16::zero(simd); 2]; 2 * rows],
            lefts: vec![Subtree::entered(simd); rows.ilog2() as usize + 1],
            sums: vec![[u32x16::splat(simd, 0); 2]; rows.div_ceil(WORD_BITS)],
        }
    }

    #[inline(always)]
    fn rows(&self) -> usize {
        self.llrs.len() / 2
    }

    /// Takes the channel LLRs of `width` blocks of each frame.
    #[inline(always)]
    pub fn load(&mut self, group: &Group, width: usize) {
        let (simd, root) = (self.simd, self.rows());
        let (n, frames) = (root / self.stride, load(simd, &group.frames));
        for block in 0..width {
            let first = (group.block + block) * n;
            for (i, rows) in self.llrs[root..].chunks_exact_mut(self.stride).enumerate() {
                rows[block] = permute(group.task.llrs.floats(simd, first + i, group.offset), frames, SLOTS);
            }
        }
    }

    /// Bit-slices the codewords of the blocks, end to end, with a lane for each slot.
    #[inline(always)]
    pub fn codewords(&self, words: &mut [u64]) {
        for (block, words) in words.chunks_exact_mut(self.rows() / self.stride).enumerate() {
            for (position, slots) in words.iter_mut().enumerate() {
                let row = position * self.stride + block;
                let signs = as_signs(self.sums[row / WORD_BITS], row);
                *slots = join(halves!(|half| signs[half].bitcast::<i32x16<S>>().simd_lt(0).to_bitmask()));
            }
        }
    }

    /// Computes the LLRs of the next node: one g step, then f steps down to its size.
    #[inline(always)]
    pub fn descend(&mut self, first: usize, node_size: usize) -> &[Slots<f32x16<S>>] {
        let level = (first | self.rows()).trailing_zeros() as usize;
        let mut size = 1 << level;
        if first > 0 {
            let left = self.lefts[level];
            let (child, parent) = self.llrs[size..4 * size].split_at_mut(size);
            for i in 0..size {
                let (mut a, mut b) = (parent[i], parent[size + i]);
                if left.moved {
                    (a, b) = (permute(a, left.parents, self.span), permute(b, left.parents, self.span));
                }
                let word =
                    if size < WORD_BITS { left.sums } else { self.sums[(first - size + i) / WORD_BITS] };
                let signs = as_signs(word, i);
                let mut sum =
                    halves!(|half| b[half]
                        + (signs[half] ^ a[half].bitcast::<u32x16<S>>()).bitcast::<f32x16<S>>());
                if let Some(limit) = self.limit {
                    sum = halves!(|half| sum[half].min(limit).max(-limit));
                }
                child[i] = sum;
            }
        }
        while size > node_size {
            size /= 2;
            let (child, parent) = self.llrs[size..4 * size].split_at_mut(size);
            for i in 0..size {
                child[i] = halves!(|half| self.arithmetic.f(parent[i][half], parent[size + i][half]));
            }
        }
        &self.llrs[node_size..2 * node_size]
    }

    /// Joins a decided node, whose partial sums fit a word, with the left children that it completes.
    #[inline(always)]
    pub fn ascend(&mut self, first: usize, node_size: usize, mut node: Subtree<S>) {
        let last = first + node_size - 1;
        let (levels, span, word) = (last.trailing_ones() as usize, self.span, last / WORD_BITS);
        self.sums[word] = node.sums;
        for level in node_size.trailing_zeros() as usize..levels {
            let (left, size) = (self.lefts[level], 1_usize << level);
            if size < WORD_BITS {
                let sums = permute(left.sums, node.parents, span);
                node.sums = halves!(|half| (sums[half] ^ node.sums[half]) | node.sums[half] << size as u32);
                self.sums[word] = node.sums;
            } else {
                let (upper, lower) = self.sums[..=word].split_at_mut(word + 1 - size / WORD_BITS);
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

/// Moves the partial sums of one row to the sign bits, and clears the rest.
#[inline(always)]
fn as_signs<S: Simd>(words: Slots<u32x16<S>>, row: usize) -> Slots<u32x16<S>> {
    halves!(|half| (words[half] >> (row % WORD_BITS) as u32) << 31)
}
