//! The golden model: plain, scalar and bit-true. Hardware and SIMD paths are tested against it.

pub(crate) mod arithmetic;
pub(crate) mod boxplus;
pub(crate) mod bp;
pub(crate) mod list_core;
pub(crate) mod pruned;
pub(crate) mod sc;
pub(crate) mod scl;
mod settings;
mod status;
pub(crate) mod strategy;
#[cfg(test)]
mod tests;

pub use settings::{Algorithm, DecoderSettings, Kernel, Numbers};
pub(crate) use settings::{CoreSearch, MetricLimits, default_metric_bits};
pub use status::Status;
pub use strategy::Strategy;
pub(crate) use strategy::{Outcome, Round};

use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use arithmetic::{Arithmetic, Exact, MinSum};
use bp::Bp;
use list_core::ListCore;
use sc::{Sc, decode_jointly};
use scl::Scl;
use strategy::{decode_by_strategy, decode_with_retry};

/// A decoded frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The payload, whether or not the frame is good.
    pub payload: Vec<bool>,
    /// What became of the frame.
    pub status: Status,
}

/// The reference decoder of a code.
#[derive(Clone, Debug)]
pub struct Decoder {
    code: Code,
    settings: DecoderSettings,
}

impl Decoder {
    /// Checks that this decoder can decode this code.
    pub fn new(code: &Code, settings: DecoderSettings) -> Result<Self> {
        settings.check(code)?;
        Ok(Self { code: code.clone(), settings })
    }

    /// Decodes one frame of channel LLRs in transmission order. Positive means bit 0.
    pub fn decode(&self, llrs: &[f32]) -> Result<Decoded> {
        let expected = self.code.frame_bits();
        ensure!(llrs.len() == expected, "a frame has {expected} LLRs, but {} were given", llrs.len());
        ensure!(!llrs.iter().any(|llr| llr.is_nan()), "an LLR is NaN; use 0 for a bit that was not received");
        Ok(self.delivered(&self.outcome(llrs)))
    }

    /// The payload and status of an outcome.
    pub(crate) fn delivered(&self, outcome: &Outcome) -> Decoded {
        Decoded { payload: self.code.payload(&outcome.last().message), status: outcome.status(&self.code) }
    }

    /// Decodes a whole frame of channel LLRs in transmission order.
    pub(crate) fn outcome(&self, llrs: &[f32]) -> Outcome {
        match self.settings.numbers {
            Numbers::Float(Kernel::MinSum) => self.run_float(MinSum, llrs),
            Numbers::Float(Kernel::Exact) => self.run_float(Exact, llrs),
            Numbers::Fixed(format) => {
                self.run(format, &inputs(&self.code, format, |place| format.input(llrs[place])))
            }
        }
    }

    /// Decodes the bytes that a core takes in. Those missing from a whole frame count as 0.
    pub(crate) fn outcome_of_bytes(&self, format: FixedPoint, bytes: &[i8]) -> Outcome {
        self.run(format, &llrs_of_bytes(&self.code, format, bytes))
    }

    fn run_float<A: Arithmetic<Llr = f32>>(&self, arithmetic: A, received: &[f32]) -> Outcome {
        let llrs = &inputs(&self.code, arithmetic, |place| arithmetic.input(received[place]));
        match self.settings.algorithm {
            Algorithm::Bp { iterations } => {
                decode_with_retry(&Bp { arithmetic, iterations }, &self.code, llrs)
            }
            _ => self.run(arithmetic, llrs),
        }
    }

    /// Runs the algorithms that work in every number format.
    fn run<A: Arithmetic>(&self, arithmetic: A, llrs: &[A::Llr]) -> Outcome {
        let (code, strategy) = (&self.code, self.settings.strategy);
        let max_metric = self.settings.metric_limits().map(|limits| limits.kept.into());
        let scl = |list| {
            let decoder = Scl { arithmetic, list, max_metric };
            decode_by_strategy(strategy, &decoder, || decoder.decode_jointly(code, llrs), code, llrs)
        };
        let sc = || {
            // A list of one decides as SC does, and can follow parity-check bits.
            if !code.parity_positions().is_empty() {
                return scl(1);
            }
            let joint = || Round::from_u(code, decode_jointly(arithmetic, code, llrs));
            decode_by_strategy(strategy, &Sc(arithmetic), joint, code, llrs)
        };
        let alone = |algorithm: Algorithm| match (algorithm, algorithm.core_search()) {
            (_, Some(search)) => {
                let core = ListCore::new(arithmetic, search, self.settings.metric_limits());
                Outcome::single(core.decode(code, llrs).round)
            }
            (Algorithm::Scl { list }, _) => scl(list),
            (Algorithm::Pruned, _) => {
                Outcome::single(Round::from_u(code, pruned::decode(arithmetic, code, llrs)))
            }
            _ => sc(),
        };
        match self.settings.adaptive.then(|| alone(self.settings.first_attempt().algorithm)) {
            Some(attempt) if attempt.status(code).is_good() => attempt,
            Some(attempt) => attempt.redone(code, alone(self.settings.algorithm).last().clone()),
            None => alone(self.settings.algorithm),
        }
    }
}

/// The LLRs of the codewords, from the bytes that a core takes in. Those missing from a whole frame count as 0.
pub(crate) fn llrs_of_bytes(code: &Code, format: FixedPoint, bytes: &[i8]) -> Vec<i16> {
    inputs(code, format, |place| bytes.get(place).map_or(0, |&byte| format.clamp_input(byte).into()))
}

/// The LLRs of the codewords in natural order. `received` gives the LLR at a place of the transmitted frame.
fn inputs<A: Arithmetic>(code: &Code, arithmetic: A, received: impl Fn(usize) -> A::Llr) -> Vec<A::Llr> {
    if let Some(matching) = code.matching() {
        let sums = matching.recover((0..code.frame_bits()).map(|place| received(place).into()));
        return sums.into_iter().map(|sum| arithmetic.saturate(sum, matching)).collect();
    }
    let mut llrs = Vec::with_capacity(code.message_bits());
    for block in 0..code.blocks() {
        llrs.extend((0..code.n()).map(|index| received(block * code.n() + code.transmitted_index(index))));
    }
    llrs
}

/// Whether the decided vector u of one block passes its CRC.
fn passes_crc(code: &Code, u: &[bool]) -> bool {
    let mut message = u.to_vec();
    code.u_to_message(&mut message);
    code.passes_crc(&message)
}
