//! Narrows a field of candidates: all see the same noise, and each heat drops the worse half.

use super::aim::Aim;
use super::bench::Bench;
use super::space::{Candidate, Space};
use crate::error::Result;

/// The block errors that a candidate should make in the first heat.
const FIRST_ERRORS: f64 = 150.0;
const FINALISTS: usize = 3;

/// Runs until this share of the budget is gone. Returns the finalists, best first. Of equals, the earlier wins.
pub(super) fn run(
    bench: &Bench,
    space: &Space,
    field: impl Iterator<Item = Candidate>,
    aim: Aim,
    until: f64,
) -> Result<Vec<Candidate>> {
    let mut field: Vec<(Candidate, u64)> = field.map(|candidate| (candidate, 0)).collect();
    if field.len() > 1 {
        let heats = u64::from(field.len().div_ceil(FINALISTS).next_power_of_two().ilog2().max(1));
        let frames_each =
            |heats: u64, runners: usize| bench.budget.left_until(until) / heats / runners as u64;
        let blocks = frames_each(heats, field.len()) * space.frame.full.blocks() as u64;
        let esn0 = aim.esn0_for(FIRST_ERRORS, blocks);
        for heats_left in (1..=heats).rev() {
            let runners: Vec<&Candidate> = field.iter().map(|(candidate, _)| candidate).collect();
            let errors = bench.heat(space, &runners, frames_each(heats_left, runners.len()), esn0)?;
            field.iter_mut().zip(errors).for_each(|((_, sum), errors)| *sum += errors);
            field.sort_by_key(|&(_, errors)| errors);
            field.truncate(field.len().div_ceil(2).max(FINALISTS));
        }
    }
    Ok(field.into_iter().map(|(candidate, _)| candidate).collect())
}
