//! Compares candidates with the best so far, frame by frame, on frames that are hard to decode.

use super::bench::{BATCH, Bench, total};
use super::space::{Candidate, Space};
use crate::error::Result;
use crate::montecarlo::engine::Recording;

/// A challenger is looked at after these shares of the frames, in eighths.
const LOOKS: [usize; 4] = [1, 2, 4, 8];
/// The standard deviations by which a challenger must trail to be dropped early, and lead to win.
const DROP_MARGIN: f64 = 1.5;
const WIN_MARGIN: f64 = 1.0;

/// How many more block errors a challenger makes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Difference {
    pub errors: f64,
    pub deviation: f64,
}

impl Difference {
    fn between(challenger: &[u8], holder: &[u8]) -> Self {
        let each = challenger.iter().zip(holder).map(|(&new, &old)| f64::from(new) - f64::from(old));
        Self { errors: each.clone().sum(), deviation: each.map(|more| more * more).sum::<f64>().sqrt() }
    }
}

pub(super) struct Duels<'a> {
    bench: &'a Bench<'a>,
    space: &'a Space,
    frames: Recording,
    esn0: f64,
    /// The share of the budget at which challenges end.
    until: f64,
    pub holder: Candidate,
    /// The holder's wrong blocks in each frame.
    errors: Vec<u8>,
}

impl<'a> Duels<'a> {
    pub fn new(
        bench: &'a Bench<'a>,
        space: &'a Space,
        holder: Candidate,
        frames: Recording,
        esn0: f64,
        until: f64,
    ) -> Result<Self> {
        let errors = bench.replay(&space.experiment(&holder)?, &frames, 0..frames.frames(), esn0)?;
        Ok(Self { bench, space, frames, esn0, until, holder, errors })
    }

    pub fn block_errors(&self) -> u64 {
        total(&self.errors)
    }

    /// The frames that were kept for each that the holder fails on.
    pub fn dilution(&self) -> f64 {
        self.errors.len() as f64 / self.errors.iter().filter(|&&wrong| wrong > 0).count().max(1) as f64
    }

    pub fn has_time_for(&self, challenges: usize) -> bool {
        self.bench.budget.left_until(self.until) > (challenges * self.errors.len()) as u64
    }

    /// The challenger's errors in each frame, unless it clearly makes `allowed` more than the holder.
    fn run(&self, challenger: &Candidate, allowed: f64) -> Result<Option<Vec<u8>>> {
        let (experiment, all) = (self.space.experiment(challenger)?, self.errors.len());
        let mut errors = Vec::new();
        for eighths in LOOKS {
            let end = (all * eighths / 8).next_multiple_of(BATCH).min(all);
            errors.extend(self.bench.replay(&experiment, &self.frames, errors.len()..end, self.esn0)?);
            let so_far = Difference::between(&errors, &self.errors);
            if so_far.errors - DROP_MARGIN * so_far.deviation > allowed * eighths as f64 / 8.0 {
                return Ok(None);
            }
        }
        Ok(Some(errors))
    }

    /// The errors that a weaker code adds, unless they are clearly more than `allowed`.
    pub fn cost(&self, weaker: &Candidate, allowed: f64) -> Result<Option<f64>> {
        Ok(self.run(weaker, allowed)?.map(|errors| Difference::between(&errors, &self.errors).errors))
    }

    /// The errors that each stronger code saves. Only the frames on which the holder fails are decoded.
    pub fn gains(&self, stronger: &[Candidate]) -> Result<Vec<f64>> {
        let mut failures = Recording::new(self.space.frame.full.widest_bits())?;
        failures.extend(&self.frames, |frame| self.errors[frame] > 0);
        let affordable = self.bench.budget.left_until(self.until) as usize / failures.frames().max(1);
        let gain = |candidate: &Candidate| {
            let experiment = self.space.experiment(candidate)?;
            let errors = self.bench.replay(&experiment, &failures, 0..failures.frames(), self.esn0)?;
            Ok(self.block_errors() as f64 - total(&errors) as f64)
        };
        stronger.iter().take(affordable).map(gain).collect()
    }

    /// Makes the challenger the holder if it is better. Returns whether it was.
    pub fn challenge(&mut self, challenger: Candidate) -> Result<bool> {
        if challenger == self.holder || !self.has_time_for(1) {
            return Ok(false);
        }
        let Some(errors) = self.run(&challenger, 0.0)? else { return Ok(false) };
        let difference = Difference::between(&errors, &self.errors);
        let wins = difference.errors < -WIN_MARGIN * difference.deviation;
        if wins {
            (self.holder, self.errors) = (challenger, errors);
        }
        Ok(wins)
    }
}
