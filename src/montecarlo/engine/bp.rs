//! Belief propagation on 16 blocks at once. A block that stops early hands its slot to the next.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::arithmetic::{FloatArithmetic, Vector};
use super::lane_decoder::{LaneDecoder, Task};
use super::sliced::{SlicedCode, copy_lane, first_lanes, lanes_of, transform};
use crate::code::{Code, Role};
use crate::model::arithmetic::MAX_FLOAT_LLR;

const SLOTS: usize = 16;

/// The block that a slot works on.
#[derive(Clone, Copy, Default)]
struct Job {
    block: usize,
    lane: usize,
    iterations: usize,
}

pub(super) struct Bp<S: Simd, A> {
    simd: S,
    arithmetic: A,
    iterations: usize,
    /// The columns of the graph, from u to the codeword, one after another.
    to_channel: Vec<f32x16<S>>,
    to_u: Vec<f32x16<S>>,
    /// For each position that is known, the slots in which it is 1.
    known: Vec<Option<u64>>,
    /// The decisions at the two ends of the graph, bit-sliced with a lane for each slot.
    u: Vec<u64>,
    believed: Vec<u64>,
    codeword: Vec<u64>,
}

impl<S: Simd, A: FloatArithmetic<S>> LaneDecoder for Bp<S, A> {
    fn decode(&mut self, sliced: &SlicedCode, task: Task, message: &mut [u64]) {
        let n = sliced.code.n();
        let mut queue = (0..sliced.code.blocks()).flat_map(|block| {
            lanes_of(task.lanes[block]).map(move |lane| Job { block, lane, iterations: 0 })
        });
        let (mut jobs, mut busy) = ([Job::default(); SLOTS], 0);
        loop {
            let continuing = busy;
            for (slot, job) in lanes_of(first_lanes(SLOTS) & !continuing).zip(&mut queue) {
                self.start(slot, job, &sliced.code, task);
                (jobs[slot], busy) = (job, busy | 1 << slot);
            }
            if busy == 0 {
                return;
            }
            self.iterate(!continuing);

            self.codeword.copy_from_slice(&self.u);
            transform(&mut self.codeword);
            let decided = if sliced.code.is_systematic() { &self.codeword } else { &self.u };
            let mut settled =
                self.codeword.iter().zip(&self.believed).fold(busy, |all, (a, b)| all & !(a ^ b));
            if settled != 0 {
                settled &= sliced.passes_crc(decided);
            }
            for slot in lanes_of(busy) {
                let job = &mut jobs[slot];
                job.iterations += 1;
                if settled >> slot & 1 == 1 || job.iterations == self.iterations {
                    copy_lane(decided, slot, &mut message[job.block * n..], job.lane);
                    busy ^= 1 << slot;
                }
            }
        }
    }
}

impl<S: Simd, A: FloatArithmetic<S>> Bp<S, A> {
    pub fn new(simd: S, arithmetic: A, code: &Code, iterations: usize) -> Self {
        let n = code.n();
        let columns = vec![f32x16::zero(simd); n * (n.ilog2() as usize + 1)];
        let mut to_channel = columns.clone();
        let known: Vec<_> = code.roles().iter().map(|&role| (role == Role::Frozen).then_some(0)).collect();
        for (prior, _) in to_channel.iter_mut().zip(&known).filter(|(_, known)| known.is_some()) {
            *prior = f32x16::splat(simd, MAX_FLOAT_LLR);
        }
        let (u, believed, codeword) = (vec![0; n], vec![0; n], vec![0; n]);
        Self { simd, arithmetic, iterations, to_channel, to_u: columns, known, u, believed, codeword }
    }

    /// Puts a block's LLRs and mutual bits in a slot.
    fn start(&mut self, slot: usize, job: Job, code: &Code, task: Task) {
        let channel = &task.llrs.pass(job.lane / SLOTS)[job.block * code.n()..][..code.n()];
        let last_column = self.to_u.len() - code.n();
        for (llrs, row) in self.to_u[last_column..].iter_mut().zip(channel) {
            llrs[slot] = row.float(job.lane % SLOTS);
        }
        for &position in code.mutual_positions() {
            let bit = task.known.map(|known| known[position] >> job.lane & 1);
            let others = self.known[position].unwrap_or(0) & !(1 << slot);
            self.known[position] = bit.map(|bit| others | bit << slot);
            self.to_channel[position][slot] =
                bit.map_or(0.0, |bit| [MAX_FLOAT_LLR, -MAX_FLOAT_LLR][bit as usize]);
        }
    }

    /// Sweeps to the channel and back. The `fresh` slots read the last iteration's messages as 0.
    fn iterate(&mut self, fresh: u64) {
        let (simd, n) = (self.simd, self.u.len());
        let stages = n.ilog2() as usize;
        for stage in 0..stages {
            let (incoming, outgoing) = self.to_channel[stage * n..][..2 * n].split_at_mut(n);
            let cleared = if stage + 1 < stages { fresh } else { 0 };
            pass(
                simd,
                self.arithmetic,
                1 << stage,
                incoming,
                (&self.to_u[(stage + 1) * n..], cleared),
                outgoing,
            );
        }
        for stage in (0..stages).rev() {
            let (outgoing, incoming) = self.to_u[stage * n..][..2 * n].split_at_mut(n);
            pass(simd, self.arithmetic, 1 << stage, incoming, (&self.to_channel[stage * n..], 0), outgoing);
        }
        simd.vectorize(
            #[inline(always)]
            || {
                for i in 0..n {
                    self.u[i] = self.known[i].unwrap_or(self.to_u[i].negatives());
                    self.believed[i] =
                        (self.to_u[stages * n + i] + self.to_channel[stages * n + i]).negatives();
                }
            },
        );
    }
}

/// Passes `incoming` through the stage that joins indices `distance` apart. `opposing` runs the
/// other way in the column of `outgoing`, and is 0 in the `cleared` slots.
#[inline(never)]
fn pass<S: Simd>(
    simd: S,
    arithmetic: impl FloatArithmetic<S>,
    distance: usize,
    incoming: &[f32x16<S>],
    (opposing, cleared): (&[f32x16<S>], u64),
    outgoing: &mut [f32x16<S>],
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let (n, zero) = (incoming.len(), f32x16::zero(simd));
            let (opposing, outgoing) = (&opposing[..n], &mut outgoing[..n]);
            for pair in 0..n / 2 {
                let upper = pair + (pair & !(distance - 1));
                let lower = upper + distance;
                let (a, b) = (incoming[upper], incoming[lower]);
                outgoing[upper] = arithmetic.f(a, b + opposing[lower].replace(cleared, zero));
                outgoing[lower] = arithmetic.f(a, opposing[upper].replace(cleared, zero)) + b;
            }
        },
    );
}
