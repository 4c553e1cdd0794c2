//! List decoding bit by bit, of one block or of all the blocks of a frame in lockstep.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use super::arithmetic::{FloatArithmetic, Vector};
use super::candidates::{Candidates, Group, PathSearch};
use super::lane_decoder::LaneDecoder;
use super::list_tree::{ListTree, Subtree};
use super::paths::{Lists, SLOTS, Slots, UNMOVED, halves, join, load, permute};
use super::sliced::first_lanes;
use crate::code::parity::register_bit;
use crate::code::{Code, Role};
use crate::model::{DecoderSettings, Strategy};

pub(super) struct Scl<S: Simd, A> {
    tree: ListTree<S, A>,
    leaves: Leaves<S, A>,
    roles: Vec<Role>,
    /// The blocks that are decoded together.
    width: usize,
    /// In a code with parity-check bits, each path's sums that they are read from.
    registers: Option<Slots<u32x16<S>>>,
}

/// Decides positions from their LLRs, of which each block has one.
struct Leaves<S: Simd, A> {
    simd: S,
    arithmetic: A,
    lists: Lists<S>,
    max_metric: Option<f32>,
}

impl<S: Simd, A: FloatArithmetic<S>> Scl<S, A> {
    pub fn boxed(
        simd: S,
        arithmetic: A,
        code: &Code,
        settings: DecoderSettings,
        list: usize,
    ) -> Box<dyn LaneDecoder> {
        let width = if settings.strategy == Strategy::Joint { code.blocks() } else { 1 };
        let lists = Lists::new(simd, list);
        let search = Self {
            tree: ListTree::new(simd, arithmetic, settings.numbers, lists.span, code.n(), width),
            leaves: Leaves {
                simd,
                arithmetic,
                lists,
                max_metric: settings.metric_limits().map(|limits| limits.kept.into()),
            },
            roles: code.roles().to_vec(),
            width,
            registers: (!code.parity_positions().is_empty()).then(|| [u32x16::splat(simd, 0); 2]),
        };
        Candidates::boxed(Box::new(search), list, width * code.n())
    }

    #[inline(always)]
    fn decode_position(&mut self, position: usize, group: &Group) {
        let (leaves, width, stride) = (&mut self.leaves, self.width, self.width.next_power_of_two());
        let llrs = &self.tree.descend(position * stride, stride)[..width];
        let mut leaf = Subtree::entered(leaves.simd);
        match (self.roles[position], group.task.known) {
            (Role::Frozen, _) => leaves.fix(&mut leaf, llrs, 0),
            (Role::Mutual, Some(known)) => {
                leaves.fix(&mut leaf, llrs, spread(known[position], group.lanes, leaves.lists.span));
            }
            (Role::Parity, _) => {
                if let Some(registers) = self.registers {
                    let bit = register_bit(position) as u32;
                    let ones = join(halves!(|half| (registers[half] >> bit & 1).simd_eq(1).to_bitmask()));
                    leaves.fix(&mut leaf, llrs, ones);
                }
            }
            (role, _) => {
                let together = if role == Role::Mutual { width } else { 1 };
                let mut block = 0;
                while block < width {
                    leaves.split(&mut leaf, llrs, block..block + together);
                    block += together;
                }
                if let Some(registers) = &mut self.registers {
                    let inherited = permute(*registers, leaf.parents, leaves.lists.span);
                    *registers =
                        halves!(|half| inherited[half] ^ leaf.sums[half] << register_bit(position) as u32);
                }
            }
        }
        self.tree.ascend(position * stride, stride, leaf);
    }
}

/// Hands the bit that each of these lanes has in `word` to all the slots of its list.
fn spread(word: u64, lanes: &[usize], span: usize) -> u64 {
    lanes.iter().rfold(0, |slots, lane| slots << span | ((word >> lane & 1) * first_lanes(span)))
}

impl<S: Simd, A: FloatArithmetic<S>> PathSearch for Scl<S, A> {
    fn search(&mut self, group: &Group, codewords: &mut [u64]) -> [f32; SLOTS] {
        let (simd, n) = (self.leaves.simd, self.roles.len());
        simd.vectorize(
            #[inline(always)]
            || {
                self.tree.load(group, self.width);
                self.leaves.lists.restart(simd);
                if let Some(registers) = &mut self.registers {
                    *registers = [u32x16::splat(simd, 0); 2];
                }
                for position in 0..n {
                    self.decode_position(position, group);
                }
                self.tree.codewords(codewords);
            },
        );
        self.leaves.lists.metrics()
    }
}

impl<S: Simd, A: FloatArithmetic<S>> Leaves<S, A> {
    /// Charges each path for a bit that has this LLR, and is 1 in the slots `ones`.
    #[inline(always)]
    fn charge(&mut self, llr: Slots<f32x16<S>>, ones: u64) {
        let opposed = ones ^ join(halves!(|half| llr[half].negatives()));
        self.lists.metrics = halves!(|half| {
            let agreeing = self.arithmetic.agreeing(self.lists.metrics[half], llr[half].abs());
            agreeing.replace(opposed >> (16 * half), agreeing + llr[half].abs())
        });
    }

    /// Extends the paths by a known bit, which is 1 in the slots `ones`.
    #[inline(always)]
    fn fix(&mut self, leaf: &mut Subtree<S>, llrs: &[Slots<f32x16<S>>], ones: u64) {
        for &llr in llrs {
            self.charge(llr, ones);
        }
        leaf.flip(ones, (1 << llrs.len()) - 1);
        self.rebase();
    }

    /// Decides one bit that these blocks have in common. Several blocks are a position's first split.
    #[inline(always)]
    fn split(&mut self, leaf: &mut Subtree<S>, llrs: &[Slots<f32x16<S>>], blocks: Range<usize>) {
        let (bits, span) = ((1 << blocks.end) - (1 << blocks.start), self.lists.span);
        let mut sum = llrs[blocks.start];
        if leaf.moved {
            sum = permute(sum, leaf.parents, span);
        }
        for llr in &llrs[blocks.start + 1..blocks.end] {
            sum = halves!(|half| sum[half] + llr[half]);
        }
        let ones = join(halves!(|half| sum[half].negatives()));
        if blocks.len() == 1 {
            self.lists.metrics =
                halves!(|half| self.arithmetic.agreeing(self.lists.metrics[half], sum[half].abs()));
        } else {
            for &llr in llrs {
                self.charge(llr, ones);
            }
        }
        leaf.flip(ones, bits);
        let opposites = halves!(|half| self.lists.metrics[half] + sum[half].abs());
        let mut parents = UNMOVED;
        let replaced = self.lists.admit(self.simd, opposites, &mut parents);
        if replaced != 0 {
            leaf.follow(load(self.simd, &parents), span);
            leaf.flip(replaced, bits);
        }
        // Otherwise, in fixed point, no metric has changed.
        if replaced != 0 || blocks.len() > 1 {
            self.rebase();
        }
    }

    #[inline(always)]
    fn rebase(&mut self) {
        if let Some(max_metric) = self.max_metric {
            self.lists.rebase(self.simd, max_metric);
        }
    }
}
