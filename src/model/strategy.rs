//! How the blocks of a frame help each other.

use super::Status;
use crate::choice::choice;
use crate::code::{Code, Role, Sharing};

choice! {
    /// How a decoder uses the mutual bits.
    #[non_exhaustive]
    pub enum Strategy {
        /// The paper's: decode a failed block again with the mutual bits of the others
        Retry = "retry",
        /// Decode all blocks in lockstep, once, and each mutual bit from all its LLRs
        Joint = "joint",
        /// Retry, then joint for frames in which no block could be retried
        RetryJoint = "retry-joint",
    }
}

/// Decodes one block by itself.
pub(crate) trait BlockDecoder<Llr> {
    /// Decides `u` from LLRs in natural order. `known` holds the frozen bits and, in a second
    /// round, the mutual bits.
    fn decode(&self, code: &Code, llrs: &[Llr], known: &[Option<bool>], u: &mut [bool]);
}

/// The decided bits of every block, and which blocks pass their CRC.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Round {
    /// Laid out as [`Code::message`] does.
    pub message: Vec<bool>,
    /// Bit `b` is set if block `b` passes.
    pub passed: u8,
}

impl Round {
    /// Checks the decided vectors u of all blocks.
    pub fn from_u(code: &Code, mut u: Vec<bool>) -> Self {
        let mut passed = 0;
        for (index, block) in u.chunks_exact_mut(code.n()).enumerate() {
            code.u_to_message(block);
            passed |= u8::from(code.passes_crc(block)) << index;
        }
        Self { message: u, passed }
    }

    pub fn failures(&self, code: &Code) -> usize {
        code.blocks() - self.passed.count_ones() as usize
    }
}

/// All that the decoder found out about a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub first: Round,
    /// Present if the strategy called for one. Blocks that it left alone are as in the first.
    pub second: Option<Round>,
    /// Bit `b` is set if block `b` was decoded again.
    pub retried: u8,
}

impl Outcome {
    pub fn single(first: Round) -> Self {
        Self { first, second: None, retried: 0 }
    }

    /// This outcome after every block was decoded again, with the result `second`.
    pub fn redone(self, code: &Code, second: Round) -> Self {
        Self { first: self.first, second: Some(second), retried: u8::MAX >> (8 - code.blocks()) }
    }

    /// The round that is delivered.
    pub fn last(&self) -> &Round {
        self.second.as_ref().unwrap_or(&self.first)
    }

    pub fn status(&self, code: &Code) -> Status {
        let last = self.last();
        Status::new(code.blocks(), last.passed, self.second.is_some(), code.sharing_holds(&last.message))
    }

    /// The first mutual position at which the first round's blocks break the sharing rule of a pair.
    pub fn first_difference(&self, code: &Code) -> Option<usize> {
        let (odd, even) = self.first.message.split_at(code.n());
        code.mutual_positions().iter().copied().find(|&position| odd[position] != even[position])
    }
}

/// The blocks that `retry` decodes again, given those that passed. Bit `b` stands for block `b`.
pub(crate) fn blocks_to_retry(code: &Code, passed: u8) -> u8 {
    let failed = !passed & (u8::MAX >> (8 - code.blocks()));
    let possible =
        code.is_coupled() && passed != 0 && (code.sharing() == Sharing::Direct || failed.count_ones() == 1);
    if possible { failed } else { 0 }
}

/// Runs a strategy on the LLRs of all blocks in natural order. `joint` decodes them in lockstep.
pub(crate) fn decode_by_strategy<L>(
    strategy: Strategy,
    decoder: &impl BlockDecoder<L>,
    joint: impl FnOnce() -> Round,
    code: &Code,
    llrs: &[L],
) -> Outcome {
    if strategy == Strategy::Joint {
        return Outcome::single(joint());
    }
    let outcome = decode_with_retry(decoder, code, llrs);
    if strategy == Strategy::RetryJoint && outcome.second.is_none() && outcome.first.failures(code) > 1 {
        return outcome.redone(code, joint());
    }
    outcome
}

/// The paper's two rounds, on the LLRs of all blocks in natural order.
pub(crate) fn decode_with_retry<L>(decoder: &impl BlockDecoder<L>, code: &Code, llrs: &[L]) -> Outcome {
    let n = code.n();
    let mut known: Vec<Option<bool>> =
        code.roles().iter().map(|&role| (role == Role::Frozen).then_some(false)).collect();
    let mut u = vec![false; llrs.len()];
    for (llrs, u) in llrs.chunks_exact(n).zip(u.chunks_exact_mut(n)) {
        decoder.decode(code, llrs, &known, u);
    }
    let first = Round::from_u(code, u);
    let retried = blocks_to_retry(code, first.passed);
    if retried == 0 {
        return Outcome::single(first);
    }

    let donor = first.passed.trailing_zeros() as usize;
    let mut u = first.message.clone();
    for block in (0..code.blocks()).filter(|block| retried >> block & 1 == 1) {
        for &position in code.mutual_positions() {
            known[position] = Some(code.implied_mutual_bit(&first.message, block, donor, position));
        }
        decoder.decode(code, &llrs[block * n..][..n], &known, &mut u[block * n..][..n]);
    }
    Outcome { first, second: Some(Round::from_u(code, u)), retried }
}
