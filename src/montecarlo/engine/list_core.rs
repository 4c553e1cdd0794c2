//! The decoder of the `list` and `nr` cores: list decoding on a pruned tree, with the paths kept in order.
//!
//! Whatever is sorted carries its identity in its lowest bits. No two such keys are equal, so a
//! minimum breaks ties as the model's stable sorts do.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};

use super::candidates::{Candidates, Group, PathSearch};
use super::lane_decoder::LaneDecoder;
use super::list_tree::{ListTree, Subtree, WORD_BITS};
use super::paths::{SLOTS, Slots, UNMOVED, halves, load, permute};
use crate::code::Code;
use crate::code::parity::register_bit;
use crate::model::arithmetic::MinSum;
use crate::model::list_core::tree::{Kind, Leaf, MAX_SOFT_LEAF, Node};
use crate::model::{CoreSearch, DecoderSettings};

/// A candidate's key is its metric, then this bit if it was flipped, then the slot that it comes from.
const FLIPPED: u32 = SLOTS as u32;
const METRIC_SHIFT: u32 = FLIPPED.ilog2() + 1;
/// An LLR's key is its magnitude, then a mask of its place in the leaf.
const MAGNITUDE_SHIFT: u32 = MAX_SOFT_LEAF as u32;
const PLACES: u32 = (1 << MAGNITUDE_SHIFT) - 1;

type Words<S> = Slots<u32x16<S>>;

#[derive(Clone, Copy)]
struct Step {
    first: usize,
    size: usize,
    /// None for bits that are skipped.
    leaf: Option<Leaf>,
}

fn add_steps(node: &Node, steps: &mut Vec<Step>) {
    let Node { first, size, .. } = *node;
    match &node.kind {
        Kind::Branch(children) => children.iter().for_each(|child| add_steps(child, steps)),
        Kind::Leaf(leaf) => steps.push(Step { first, size, leaf: Some(*leaf) }),
        Kind::Skipped => {
            let firsts = (first..first + size).step_by(WORD_BITS);
            steps.extend(firsts.map(|first| Step { first, size: size.min(WORD_BITS), leaf: None }));
        }
    }
}

pub(super) struct ListCore<S: Simd> {
    tree: ListTree<S, MinSum>,
    paths: Paths<S>,
    steps: Vec<Step>,
    /// The blocks that are decoded together.
    blocks: usize,
    has_checks: bool,
}

struct Paths<S: Simd> {
    simd: S,
    list: usize,
    max_metric: u32,
    /// A metric that is above this once the best has been taken from it saturates.
    max_kept: u32,
    metrics: Words<S>,
    /// The sums that parity-check bits are read from.
    registers: Words<S>,
}

impl<S: Simd> ListCore<S> {
    pub fn boxed(
        simd: S,
        code: &Code,
        settings: DecoderSettings,
        search: CoreSearch,
    ) -> Box<dyn LaneDecoder> {
        let (list, root, mut steps) = (search.list, Node::root(code, search), Vec::new());
        add_steps(&root, &mut steps);
        let limits = settings.metric_limits().expect("the core computes in fixed point");
        let (max_metric, max_kept) = (limits.sum.into(), limits.kept.into());
        let (blocks, zero) = (root.size / code.n(), [u32x16::splat(simd, 0); 2]);
        let search = Self {
            tree: ListTree::new(simd, MinSum, settings.numbers, list, code.n(), blocks),
            paths: Paths { simd, list, max_metric, max_kept, metrics: zero, registers: zero },
            steps,
            blocks,
            has_checks: !code.parity_positions().is_empty(),
        };
        Candidates::boxed(Box::new(search), list, root.size)
    }
}

impl<S: Simd> PathSearch for ListCore<S> {
    fn search(&mut self, group: &Group, codewords: &mut [u64]) -> [f32; SLOTS] {
        let Self { tree, paths, steps, blocks, has_checks } = self;
        let simd = paths.simd;
        let start =
            UNMOVED.map(|slot| if (slot as usize).is_multiple_of(paths.list) { 0 } else { paths.max_metric });
        simd.vectorize(
            #[inline(always)]
            || {
                tree.load(group, *blocks);
                paths.metrics = load(simd, &start);
                paths.registers = [u32x16::splat(simd, 0); 2];
                for &Step { first, size, leaf } in steps.iter() {
                    let (llrs, mut node) = (tree.descend(first, size), Subtree::entered(simd));
                    if let Some(leaf) = leaf {
                        paths.decide(leaf, llrs, &mut node);
                        if *has_checks {
                            paths.follow_registers(leaf, first..first + size, &node);
                        }
                    }
                    tree.ascend(first, size, node);
                }
                tree.codewords(codewords);
            },
        );
        // The core chooses by a path's place in the list.
        UNMOVED.map(|slot| slot as f32)
    }
}

/// The whole numbers that these floats hold, none of them negative.
#[inline(always)]
fn whole<S: Simd>(values: f32x16<S>) -> u32x16<S> {
    i32x16::truncate_from(values).bitcast()
}

/// The hard decisions of a leaf, first lowest.
#[inline(always)]
fn signs<S: Simd>(simd: S, llrs: &[Slots<f32x16<S>>]) -> Words<S> {
    let mut signs = [u32x16::splat(simd, 0); 2];
    for (place, llr) in llrs.iter().enumerate() {
        signs = halves!(|half| llr[half].simd_lt(0.0).select(signs[half] | 1 << place, signs[half]));
    }
    signs
}

/// What a leaf's codeword costs if it is all zeros, and if it is all ones.
#[inline(always)]
fn uniform_costs<S: Simd>(simd: S, llrs: &[Slots<f32x16<S>>]) -> [Words<S>; 2] {
    let [mut zeros, mut ones] = [[f32x16::splat(simd, 0.0); 2]; 2];
    for llr in llrs {
        zeros = halves!(|half| zeros[half] - llr[half].min(0.0));
        ones = halves!(|half| ones[half] + llr[half].max(0.0));
    }
    [halves!(|half| whole(zeros[half])), halves!(|half| whole(ones[half]))]
}

/// Fills `weakest` with the keys of a leaf's weakest LLRs, weakest first.
#[inline(always)]
fn find_weakest<S: Simd>(simd: S, llrs: &[Slots<f32x16<S>>], weakest: &mut [Words<S>]) {
    weakest.fill([u32x16::splat(simd, u32::MAX); 2]);
    for (place, llr) in llrs.iter().enumerate() {
        let mut key = halves!(|half| whole(llr[half].abs()) << MAGNITUDE_SHIFT | 1 << place);
        for held in weakest.iter_mut() {
            (*held, key) =
                (halves!(|half| held[half].min(key[half])), halves!(|half| held[half].max(key[half])));
        }
    }
}

impl<S: Simd> Paths<S> {
    /// Extends the paths by a leaf. Until the end, `node.sums` holds the bits that each path has flipped.
    #[inline(always)]
    fn decide(&mut self, leaf: Leaf, llrs: &[Slots<f32x16<S>>], node: &mut Subtree<S>) {
        let (simd, list) = (self.simd, self.list);
        let zero = [u32x16::splat(simd, 0); 2];
        let (mut unflipped, mut weakest) = (zero, [zero; MAX_SOFT_LEAF]);
        // The candidates of a split: their metrics, and the bits in which they differ from their paths.
        let (mut rivals, mut flips) = ([u32x16::splat(simd, self.max_metric); 2], zero);
        let is_parity = matches!(leaf, Leaf::Parity { .. });
        if let Leaf::Frozen { .. } | Leaf::Repetition = leaf {
            let [zeros, ones] = uniform_costs(simd, llrs);
            if leaf == Leaf::Repetition {
                (rivals, flips) = (self.charged(ones), [u32x16::splat(simd, (1 << llrs.len()) - 1); 2]);
            }
            self.metrics = self.charged(zeros);
        } else if let Leaf::Check { register_bit } = leaf {
            let [zeros, ones] = uniform_costs(simd, llrs);
            unflipped = halves!(|half| self.registers[half] >> register_bit as u32 & 1);
            self.metrics =
                self.charged(halves!(|half| unflipped[half].simd_eq(0).select(zeros[half], ones[half])));
        } else {
            unflipped = signs(simd, llrs);
            if leaf != Leaf::Hard {
                find_weakest(simd, llrs, &mut weakest[..leaf.sorts() + usize::from(is_parity)]);
            }
        }
        if is_parity {
            let mend = halves!(|half| is_odd(unflipped[half]).select(weakest[0][half], zero[half]));
            node.sums = halves!(|half| mend[half] & PLACES);
            self.metrics = self.charged(halves!(|half| mend[half] >> MAGNITUDE_SHIFT));
        }
        for split in 0..leaf.sorts() {
            if let Leaf::Free { .. } | Leaf::Parity { .. } = leaf {
                let key = permute(weakest[split + usize::from(is_parity)], node.parents, list);
                let mut cost = halves!(|half| key[half] >> MAGNITUDE_SHIFT);
                flips = halves!(|half| key[half] & PLACES);
                if is_parity {
                    // The weakest bit flips too, which refunds its cost where it was flipped already.
                    let key = permute(weakest[0], node.parents, list);
                    cost = halves!(|half| {
                        let (is_fresh, more) =
                            ((node.sums[half] & key[half]).simd_eq(0), key[half] >> MAGNITUDE_SHIFT);
                        is_fresh.select(cost[half] + more, cost[half] - more)
                    });
                    flips = halves!(|half| flips[half] | key[half] & PLACES);
                }
                rivals = self.charged(cost);
            }
            self.split(rivals, flips, split > 0, node);
        }
        if leaf.sorts() > 0 {
            let own = load(simd, &UNMOVED);
            let best = permute(self.metrics, halves!(|half| own[half] & !(list as u32 - 1)), list);
            self.metrics = halves!(|half| {
                let relative = self.metrics[half] - best[half];
                relative.simd_gt(self.max_kept).select(u32x16::splat(simd, self.max_metric), relative)
            });
            unflipped = permute(unflipped, node.parents, list);
        }
        node.sums = halves!(|half| node.sums[half] ^ unflipped[half]);
    }

    /// Hands the registers down to the paths that leave a leaf, and adds the leaf's bits.
    #[inline(always)]
    fn follow_registers(&mut self, leaf: Leaf, positions: Range<usize>, node: &Subtree<S>) {
        self.registers = permute(self.registers, node.parents, self.list);
        if matches!(leaf, Leaf::Check { .. }) {
            return;
        }
        let mut bits = node.sums;
        for (distance, lower) in [(1_u32, 0x55_u32), (2, 0x33), (4, 0x0f)] {
            bits = halves!(|half| bits[half] ^ (bits[half] >> distance & lower));
        }
        for (place, position) in (0_u32..).zip(positions) {
            let bit = register_bit(position) as u32;
            self.registers = halves!(|half| self.registers[half] ^ (bits[half] >> place & 1) << bit);
        }
    }

    #[inline(always)]
    fn charged(&self, cost: Words<S>) -> Words<S> {
        halves!(|half| (self.metrics[half] + cost[half]).min(self.max_metric))
    }

    /// Keeps the better half of the paths and their rivals, best first.
    #[inline(always)]
    fn split(&mut self, rivals: Words<S>, flips: Words<S>, is_sorted: bool, node: &mut Subtree<S>) {
        let (own, list) = (load(self.simd, &UNMOVED), self.list as u32);
        let mut kept = halves!(|half| self.metrics[half] << METRIC_SHIFT | own[half]);
        // Inverted keys sort the other way round.
        let mut falling = halves!(|half| !(rivals[half] << METRIC_SHIFT | own[half] | FLIPPED));
        for level in 1..=list.ilog2() {
            if !is_sorted {
                kept = self.merged(kept, level, true);
            }
            falling = self.merged(falling, level, true);
        }
        kept = self.merged(halves!(|half| kept[half].min(!falling[half])), list.ilog2(), false);

        let from = halves!(|half| kept[half] & (FLIPPED - 1));
        let flips = permute(flips, from, self.list);
        node.follow(from, self.list);
        node.sums = halves!(|half| (kept[half] & FLIPPED)
            .simd_eq(0)
            .select(node.sums[half], node.sums[half] ^ flips[half]));
        self.metrics = halves!(|half| kept[half] >> METRIC_SHIFT);
    }

    /// Sorts each run of `2^level` keys by Batcher's bitonic merge. With `halves_rise` both halves of
    /// a run are sorted. Otherwise its keys rise and then fall.
    #[inline(always)]
    fn merged(&self, mut keys: Words<S>, level: u32, halves_rise: bool) -> Words<S> {
        let own = load(self.simd, &UNMOVED);
        for step in (0..level).rev() {
            let partner = if halves_rise && step + 1 == level { (2 << step) - 1 } else { 1 << step };
            let others = permute(keys, halves!(|half| own[half] ^ partner), self.list);
            keys = halves!(|half| {
                let is_lower = (own[half] & 1 << step).simd_eq(0);
                is_lower.select(keys[half].min(others[half]), keys[half].max(others[half]))
            });
        }
        keys
    }
}

/// The lanes with an odd number of ones among the bits of a soft leaf.
#[inline(always)]
fn is_odd<S: Simd>(mut bits: u32x16<S>) -> mask32x16<S> {
    for step in 0..MAX_SOFT_LEAF.ilog2() {
        bits ^= bits >> (1_u32 << step);
    }
    (bits & 1).simd_eq(1)
}
