//! SC with a frame in each lane: block by block, in lockstep, or on the cores' pruned tree.

use fearless_simd::prelude::*;

use super::LANES;
use super::arithmetic::{RowArithmetic, Vector};
use super::lane_decoder::{LaneDecoder, Task};
use super::llrs::Row;
use super::sliced::{SlicedCode, first_lanes, xor_into};
use super::steps::{FreeNodes, Mutual, Step, plan};
use crate::code::{Code, Sharing};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Separate,
    Joint,
    Pruned,
}

pub(super) struct Sc<S: Simd, A: RowArithmetic<S>> {
    tree: Tree<S, A>,
    steps: Vec<Step>,
    /// For a second round.
    steps_with_known: Vec<Step>,
    codewords: Vec<u64>,
}

/// The memory of one pass. The rows of `width` blocks are interleaved.
struct Tree<S: Simd, A: RowArithmetic<S>> {
    simd: S,
    arithmetic: A,
    width: usize,
    /// Whether a shared bit is the same in all blocks, as opposed to having even parity.
    repeated: bool,
    /// The node of `size` rows is at `size .. 2 * size`.
    llrs: Vec<A::Row>,
    /// For the pruned model alone: the sign of each LLR, which a zero has too.
    signs: Option<Vec<u64>>,
    sums: Vec<u64>,
}

/// The room of a child, and the upper and lower halves of its parent.
#[inline(always)]
fn family<T>(rows: &mut [T], size: usize) -> (&mut [T], &[T], &[T]) {
    let (child, parent) = rows[size..4 * size].split_at_mut(size);
    let (upper, lower) = parent.split_at(size);
    (child, upper, lower)
}

impl<S: Simd, A: RowArithmetic<S>> Sc<S, A> {
    pub fn boxed(simd: S, arithmetic: A, code: &Code, mode: Mode) -> Box<dyn LaneDecoder> {
        let free_nodes = match mode {
            Mode::Pruned => FreeNodes::Cut,
            _ if A::NEVER_UNDERFLOWS => FreeNodes::CutUnlessTied,
            _ => FreeNodes::Walk,
        };
        let (width, steps, steps_with_known) = match mode {
            Mode::Separate => {
                (1, plan(code, Mutual::Free, free_nodes), plan(code, Mutual::Known, free_nodes))
            }
            _ => (code.blocks(), plan(code, Mutual::Shared, free_nodes), Vec::new()),
        };
        let rows = width * code.n();
        let tree = Tree {
            simd,
            arithmetic,
            width,
            repeated: width == 2 || code.sharing() == Sharing::Direct,
            llrs: vec![A::Row::zero(simd); 2 * rows],
            signs: (mode == Mode::Pruned).then(|| vec![0; 2 * rows]),
            sums: vec![0; rows],
        };
        Box::new(Self { tree, steps, steps_with_known, codewords: vec![0; rows] })
    }
}

impl<S: Simd, A: RowArithmetic<S>> LaneDecoder for Sc<S, A> {
    fn decode(&mut self, sliced: &SlicedCode, task: Task, message: &mut [u64]) {
        let (n, rows) = (sliced.code.n(), self.codewords.len());
        let steps = if task.known.is_some() { &self.steps_with_known } else { &self.steps };
        for (block, message) in message.chunks_exact_mut(rows).enumerate() {
            let lanes = task.lanes[block];
            if lanes == 0 {
                continue;
            }
            self.codewords.fill(0);
            for (pass, shift) in (0..LANES).step_by(A::Row::LEN).enumerate() {
                let wanted = lanes >> shift & first_lanes(A::Row::LEN);
                if wanted != 0 {
                    let channel = &task.llrs.pass(pass)[block * n..][..rows];
                    let pass = Pass { channel, known: task.known.unwrap_or_default(), shift, wanted };
                    self.tree.run(steps, pass, &mut self.codewords);
                }
            }
            self.codewords.chunks_exact_mut(n).for_each(|block| sliced.codeword_to_message(block));
            message.iter_mut().zip(&self.codewords).for_each(|(old, new)| *old ^= (*old ^ new) & lanes);
        }
    }
}

/// The frames of one row.
#[derive(Clone, Copy)]
struct Pass<'a> {
    channel: &'a [Row],
    known: &'a [u64],
    /// The lane of the batch that the row starts at.
    shift: usize,
    /// The lanes of the row whose result is used.
    wanted: u64,
}

impl<S: Simd, A: RowArithmetic<S>> Tree<S, A> {
    /// Adds the codewords of a pass to their lanes of `codewords`.
    fn run(&mut self, steps: &[Step], pass: Pass, codewords: &mut [u64]) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                self.load(pass.channel);
                self.walk(steps, pass);
                let n = codewords.len() / self.width;
                for (block, codeword) in codewords.chunks_exact_mut(n).enumerate() {
                    for (word, sums) in codeword.iter_mut().zip(self.sums.chunks_exact(self.width)) {
                        *word |= (sums[block] & pass.wanted) << pass.shift;
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn load(&mut self, channel: &[Row]) {
        let root = &mut self.llrs[channel.len()..];
        for (block, rows) in channel.chunks_exact(channel.len() / self.width).enumerate() {
            for (interleaved, row) in root.chunks_exact_mut(self.width).zip(rows) {
                interleaved[block] = row.load(self.simd);
            }
        }
        if let Some(signs) = &mut self.signs {
            for (sign, llr) in signs[channel.len()..].iter_mut().zip(root) {
                *sign = llr.negatives();
            }
        }
        self.sums.fill(0);
    }

    #[inline(always)]
    fn walk(&mut self, steps: &[Step], pass: Pass) {
        let mut next = 0;
        while let Some(&step) = steps.get(next) {
            next += 1;
            match step {
                Step::F { size } => self.f(size),
                Step::G { size, first } => self.g(size, first),
                Step::Combine { size, first } => {
                    let (left, right) = self.sums[first..][..2 * size].split_at_mut(size);
                    xor_into(left, right);
                }
                Step::Free { size, first, tie_steps } => {
                    if self.take_signs(size, first) & pass.wanted == 0 {
                        next += tie_steps;
                    }
                }
                Step::Known { position } => self.sums[position] = pass.known[position] >> pass.shift,
                Step::Shared { first } => self.decide_together(first),
            }
        }
    }

    #[inline(always)]
    fn f(&mut self, size: usize) {
        let arithmetic = self.arithmetic;
        let (child, upper, lower) = family(&mut self.llrs, size);
        for i in 0..size {
            child[i] = arithmetic.f(upper[i], lower[i]);
        }
        if let Some(signs) = &mut self.signs {
            let (child, upper, lower) = family(signs, size);
            for i in 0..size {
                child[i] = upper[i] ^ lower[i];
            }
        }
    }

    #[inline(always)]
    fn g(&mut self, size: usize, first: usize) {
        let (arithmetic, sums) = (self.arithmetic, &self.sums[first..][..size]);
        let (llrs, upper, lower) = family(&mut self.llrs, size);
        for i in 0..size {
            llrs[i] = arithmetic.g(upper[i], lower[i], sums[i]);
        }
        if let Some(signs) = &mut self.signs {
            let (child, _, lower) = family(signs, size);
            for i in 0..size {
                child[i] = llrs[i].negatives() | lower[i] & llrs[i].zeros();
            }
        }
    }

    /// Returns the lanes in which a tie was left open.
    #[inline(always)]
    fn take_signs(&mut self, size: usize, first: usize) -> u64 {
        let sums = &mut self.sums[first..][..size];
        if let Some(signs) = &self.signs {
            sums.copy_from_slice(&signs[size..2 * size]);
            return 0;
        }
        let mut ties = 0;
        for (sum, llr) in sums.iter_mut().zip(&self.llrs[size..]) {
            *sum = llr.negatives();
            ties |= llr.zeros();
        }
        ties
    }

    #[inline(always)]
    fn decide_together(&mut self, first: usize) {
        let (llrs, bits) = (&self.llrs[self.width..][..self.width], &mut self.sums[first..][..self.width]);
        if let Some(signs) = &self.signs {
            let sum = self.arithmetic.add(llrs[0], llrs[1]);
            bits.fill(sum.negatives() | signs[self.width + 1] & sum.zeros());
        } else if self.repeated {
            bits.fill(A::Row::negative_sum(llrs));
        } else {
            let (mut odd, mut weakest) = (0, llrs[0].abs());
            for (bit, llr) in bits.iter_mut().zip(llrs) {
                *bit = llr.negatives();
                (odd, weakest) = (odd ^ *bit, weakest.min(llr.abs()));
            }
            for (bit, llr) in bits.iter_mut().zip(llrs) {
                let flip = odd & llr.abs().simd_eq(weakest).to_bitmask();
                (*bit, odd) = (*bit ^ flip, odd ^ flip);
            }
        }
    }
}
