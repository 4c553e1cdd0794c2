//! Narrows a field of candidates: all see the same noise, and each heat drops the worse half.

use super::bench::Bench;
use super::space::{Candidate, Space};
use crate::error::Result;

/// The block errors that a candidate should make in the first heat.
const FIRST_ERRORS: f64 = 60.0;

pub(super) struct Race<'a> {
    space: &'a Space,
    /// With their block errors so far, best first.
    field: Vec<(Candidate, u64)>,
    finalists: usize,
}

impl<'a> Race<'a> {
    /// Enters each candidate that the space admits, once. Of equals, the earlier wins.
    pub fn new(space: &'a Space, candidates: impl IntoIterator<Item = Candidate>, finalists: usize) -> Self {
        let mut field = Vec::new();
        for entry in candidates.into_iter().map(|candidate| (candidate, 0)) {
            if !field.contains(&entry) && space.admits(&entry.0) {
                field.push(entry);
            }
        }
        Self { space, field, finalists }
    }

    fn heats_left(&self) -> u64 {
        self.field.len().div_ceil(self.finalists).next_power_of_two().ilog2().max(1).into()
    }

    /// The lowest PER at which this many frames can tell the candidates apart.
    pub fn lowest_per(&self, frames: u64) -> f64 {
        let blocks = frames as f64 * self.space.frame.full.blocks() as f64;
        FIRST_ERRORS * (self.field.len() as u64 * self.heats_left()) as f64 / blocks
    }

    /// Runs until this share of the budget is gone. Returns the finalists, best first.
    pub fn run(mut self, bench: &Bench, esn0: f64, until: f64) -> Result<Vec<Candidate>> {
        for heats in (1..=self.heats_left()).rev() {
            if self.field.len() < 2 {
                break;
            }
            let frames = bench.budget.left_until(until) / heats / self.field.len() as u64;
            let runners: Vec<&Candidate> = self.field.iter().map(|(candidate, _)| candidate).collect();
            let errors = bench.heat(self.space, &runners, frames, esn0)?;
            self.field.iter_mut().zip(errors).for_each(|((_, sum), errors)| *sum += errors);
            self.field.sort_by_key(|&(_, errors)| errors);
            self.field.truncate(self.field.len().div_ceil(2).max(self.finalists));
        }
        Ok(self.field.into_iter().map(|(candidate, _)| candidate).collect())
    }
}
