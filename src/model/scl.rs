//! CRC-aided list decoding (Tal and Vardy 2015) with LLR path metrics (Balatsoukas-Stimming et al. 2015),
//! on one block or on several in lockstep.
//!
//! At an unknown bit every path takes its hard decision. Then the opposite decisions, best first,
//! fill the list and replace its worst path for as long as they are strictly better. Among equal
//! metrics the first in the list is taken, as the best and as the worst.

use std::ops::Range;

use super::arithmetic::{Arithmetic, decide};
use super::strategy::{BlockDecoder, Round};
use crate::code::parity::register_bit;
use crate::code::{Code, Role, polar_transform};

/// The list decoder.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scl<A> {
    pub arithmetic: A,
    pub list: usize,
    /// In fixed point, where metrics saturate. They are whole numbers then, which an `f32` holds exactly.
    pub max_metric: Option<f32>,
}

/// What a position holds, in all the blocks that are decoded together.
#[derive(Clone, Copy)]
enum Position {
    Known(bool),
    /// An unknown bit for each block.
    Own,
    /// One unknown bit for all blocks.
    Shared,
    /// An unknown bit of one block, which is added to this bit of the path's register.
    Summed(usize),
    /// A parity-check bit, which is this bit of the path's register.
    Parity(usize),
}

/// What a path takes with it from one subtree to the next.
#[derive(Clone, Copy, Default)]
struct State {
    metric: f32,
    register: u8,
}

/// A path that leaves a subtree.
#[derive(Clone)]
struct Path {
    /// Which of the paths that entered the subtree it continues.
    parent: usize,
    metric: f32,
    /// The sums that 5G's parity-check bits are read from.
    register: u8,
    /// The subtree's codeword, with the blocks interleaved.
    sums: Vec<bool>,
}

impl<A: Arithmetic> Scl<A> {
    /// Decodes all blocks in lockstep. They must carry the same mutual bits. Delivers the best of
    /// the paths with the fewest failed CRCs.
    pub fn decode_jointly(&self, code: &Code, llrs: &[A::Llr]) -> Round {
        let (n, width) = (code.n(), code.blocks());
        let interleaved: Vec<A::Llr> = (0..n * width).map(|i| llrs[i % width * n + i / width]).collect();
        let position = |role: &Role| match role {
            Role::Frozen => Position::Known(false),
            Role::Own | Role::Crc | Role::Parity => Position::Own,
            Role::Mutual => Position::Shared,
        };
        let positions: Vec<Position> = code.roles().iter().map(position).collect();
        let rounds = self.best_first(&interleaved, &positions).into_iter().map(|u| Round::from_u(code, u));
        rounds.min_by_key(|round| round.failures(code)).expect("a list is never empty")
    }

    /// The vectors u of the surviving paths, each with its blocks end to end.
    fn best_first(&self, llrs: &[A::Llr], positions: &[Position]) -> Vec<Vec<bool>> {
        let (n, width) = (positions.len(), llrs.len() / positions.len());
        let mut paths = self.descend(llrs, &[State::default()], positions);
        paths.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        let decided = |path: &Path| {
            let mut u: Vec<bool> = (0..n * width).map(|i| path.sums[i % n * width + i / n]).collect();
            u.chunks_exact_mut(n).for_each(polar_transform);
            u
        };
        paths.iter().map(decided).collect()
    }

    /// Decodes a subtree. `llrs` holds those of each entering path in turn.
    fn descend(&self, llrs: &[A::Llr], states: &[State], positions: &[Position]) -> Vec<Path> {
        if let [position] = *positions {
            return self.extend(llrs, states, position);
        }
        let (left_positions, right_positions) = positions.split_at(positions.len() / 2);
        let size = llrs.len() / states.len();
        let half = size / 2;
        let pairs = |path: usize| llrs[path * size..][..half].iter().zip(&llrs[path * size + half..][..half]);

        let mut child = Vec::with_capacity(self.list * half);
        for path in 0..states.len() {
            child.extend(pairs(path).map(|(&a, &b)| self.arithmetic.f(a, b)));
        }
        let lefts = self.descend(&child, states, left_positions);

        child.clear();
        for left in &lefts {
            child.extend(
                pairs(left.parent).zip(&left.sums).map(|((&a, &b), &sum)| self.arithmetic.g(a, b, sum)),
            );
        }
        let states: Vec<State> =
            lefts.iter().map(|left| State { metric: left.metric, register: left.register }).collect();
        let rights = self.descend(&child, &states, right_positions);

        let join = |right: Path| {
            let left = &lefts[right.parent];
            let upper = left.sums.iter().zip(&right.sums).map(|(left, right)| left ^ right);
            let sums = upper.chain(right.sums.iter().copied()).collect();
            Path { parent: left.parent, sums, ..right }
        };
        rights.into_iter().map(join).collect()
    }

    /// Extends the paths by one position of every block.
    fn extend(&self, llrs: &[A::Llr], states: &[State], position: Position) -> Vec<Path> {
        let width = llrs.len() / states.len();
        let entering = |(parent, &State { metric, register })| Path {
            parent,
            metric,
            register,
            sums: Vec::with_capacity(width),
        };
        let mut paths: Vec<Path> = states.iter().enumerate().map(entering).collect();
        match position {
            Position::Known(bit) => {
                for (path, llrs) in paths.iter_mut().zip(llrs.chunks_exact(width)) {
                    self.append(path, llrs, bit);
                }
                self.rebase(&mut paths);
            }
            Position::Own => {
                (0..width).for_each(|block| self.split(&mut paths, llrs, width, block..block + 1))
            }
            Position::Shared => self.split(&mut paths, llrs, width, 0..width),
            Position::Summed(bit) => {
                self.split(&mut paths, llrs, 1, 0..1);
                paths.iter_mut().for_each(|path| path.register ^= u8::from(path.sums[0]) << bit);
            }
            Position::Parity(bit) => {
                for (path, &llr) in paths.iter_mut().zip(llrs) {
                    self.append(path, &[llr], path.register >> bit & 1 == 1);
                }
                self.rebase(&mut paths);
            }
        }
        paths
    }

    /// Gives the same bit to the blocks that have these LLRs, and charges the path for each.
    fn append(&self, path: &mut Path, llrs: &[A::Llr], bit: bool) {
        for &llr in llrs {
            path.metric += self.arithmetic.agreement_penalty(llr);
            if bit != decide(llr) {
                path.metric += llr.into().abs();
            }
            path.sums.push(bit);
        }
    }

    /// Decides one bit that these blocks have in common.
    fn split(&self, paths: &mut Vec<Path>, llrs: &[A::Llr], width: usize, blocks: Range<usize>) {
        let mut opposites = Vec::with_capacity(paths.len());
        for path in paths.iter_mut() {
            let llrs = &llrs[path.parent * width..][blocks.clone()];
            let sum: f32 = llrs.iter().map(|&llr| llr.into()).sum();
            self.append(path, llrs, decide(sum));
            // In each block a 1 costs its LLR more than a 0, so the opposite costs the sum more.
            let mut opposite = Path { metric: path.metric + sum.abs(), ..path.clone() };
            opposite.sums[blocks.clone()].fill(!decide(sum));
            opposites.push(opposite);
        }
        opposites.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        for opposite in opposites {
            if paths.len() < self.list {
                paths.push(opposite);
                continue;
            }
            let worst = (0..self.list)
                .fold(0, |worst, i| if paths[i].metric > paths[worst].metric { i } else { worst });
            if opposite.metric >= paths[worst].metric {
                break;
            }
            paths[worst] = opposite;
        }
        self.rebase(paths);
    }

    /// In fixed point, makes the metrics relative to the best one, and saturates them.
    fn rebase(&self, paths: &mut [Path]) {
        if let Some(max_metric) = self.max_metric {
            let best = paths.iter().map(|path| path.metric).fold(f32::INFINITY, f32::min);
            paths.iter_mut().for_each(|path| path.metric = (path.metric - best).min(max_metric));
        }
    }
}

impl<A: Arithmetic> BlockDecoder<A::Llr> for Scl<A> {
    /// Delivers the best path that passes the CRC, or else the best.
    fn decode(&self, code: &Code, llrs: &[A::Llr], known: &[Option<bool>], u: &mut [bool]) {
        let position = |index: usize| match known[index] {
            Some(bit) => Position::Known(bit),
            None if code.parity_positions().is_empty() => Position::Own,
            None if code.roles()[index] == Role::Parity => Position::Parity(register_bit(index)),
            None => Position::Summed(register_bit(index)),
        };
        let positions: Vec<Position> = (0..known.len()).map(position).collect();
        let paths = self.best_first(llrs, &positions);
        let chosen = paths.iter().find(|u| super::passes_crc(code, u));
        u.copy_from_slice(chosen.unwrap_or(&paths[0]));
    }
}
