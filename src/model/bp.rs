//! Belief propagation on the factor graph of the encoder (Arikan 2008).
//!
//! Column 0 of the graph is u and column log2(N) the codeword; stage `s` lies between columns `s`
//! and `s + 1` and joins indices `2^s` apart. An iteration sweeps stage by stage from u to the
//! channel, and then back. Messages start at 0 and are neither scaled nor clipped.

use super::arithmetic::{Arithmetic, MAX_FLOAT_LLR, decide};
use super::strategy::BlockDecoder;
use crate::code::{Code, polar_transform};

/// The BP decoder of one block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bp<A> {
    pub arithmetic: A,
    pub iterations: usize,
}

impl<A: Arithmetic<Llr = f32>> Bp<A> {
    /// Passes `incoming` through a stage. `opposing` runs the other way in the column of `outgoing`.
    fn pass(&self, stage: usize, incoming: &[f32], opposing: &[f32], outgoing: &mut [f32]) {
        for upper in (0..incoming.len()).filter(|index| index >> stage & 1 == 0) {
            let lower = upper + (1 << stage);
            outgoing[upper] = self.arithmetic.f(incoming[upper], incoming[lower] + opposing[lower]);
            outgoing[lower] = self.arithmetic.f(incoming[upper], opposing[upper]) + incoming[lower];
        }
    }
}

impl<A: Arithmetic<Llr = f32>> BlockDecoder<f32> for Bp<A> {
    /// Stops early once u passes the CRC and encodes to the decisions on the channel's side.
    fn decode(&self, code: &Code, llrs: &[f32], known: &[Option<bool>], u: &mut [bool]) {
        let stages = llrs.len().ilog2() as usize;
        let mut to_channel = vec![vec![0.0; llrs.len()]; stages + 1];
        let mut to_u = to_channel.clone();
        let prior = |bit: bool| if bit { -MAX_FLOAT_LLR } else { MAX_FLOAT_LLR };
        to_channel[0] = known.iter().map(|bit| bit.map_or(0.0, prior)).collect();
        to_u[stages] = llrs.to_vec();

        for _ in 0..self.iterations {
            for stage in 0..stages {
                let (before, after) = to_channel.split_at_mut(stage + 1);
                self.pass(stage, &before[stage], &to_u[stage + 1], &mut after[0]);
            }
            for stage in (0..stages).rev() {
                let (before, after) = to_u.split_at_mut(stage + 1);
                self.pass(stage, &after[0], &to_channel[stage], &mut before[stage]);
            }
            for (position, bit) in u.iter_mut().enumerate() {
                *bit = known[position].unwrap_or(decide(to_u[0][position]));
            }
            let mut codeword = u.to_vec();
            polar_transform(&mut codeword);
            let believed = llrs.iter().zip(&to_channel[stages]).map(|(llr, message)| decide(llr + message));
            if believed.eq(codeword) && super::passes_crc(code, u) {
                return;
            }
        }
    }
}
