//! Keeps out the candidates that theory knows to be poor at the target.
//!
//! A small budget compares codes at a PER far above the target, where other sets and a larger scale
//! win. Density evolution is nearly exact for SC, so it can tell which of those would not last.

use super::space::{Candidate, Space};
use super::theory::Theory;
use crate::error::Result;

/// How many times the lowest estimate a candidate's may be. That is about 0.05 dB.
const SLACK: f64 = 1.2;

pub(super) struct Screen<'a> {
    theory: &'a Theory<'a>,
    esn0: f64,
    /// None for a list, of which theory knows too little.
    ceiling: Option<f64>,
}

impl<'a> Screen<'a> {
    /// For a link that meets the target at `esn0`, with the best of `field` as the standard.
    pub fn new(space: &Space, theory: &'a Theory<'a>, esn0: f64, field: &[Candidate]) -> Result<Self> {
        let mut ceiling = None;
        for candidate in field.iter().filter(|_| !space.is_for_list()) {
            let allowed = SLACK * theory.per_at(candidate, esn0)?;
            ceiling = Some(allowed.min(ceiling.unwrap_or(allowed)));
        }
        Ok(Self { theory, esn0, ceiling })
    }

    pub fn passes(&self, candidate: &Candidate) -> bool {
        let is_below = |ceiling| self.theory.per_at(candidate, self.esn0).is_ok_and(|per| per <= ceiling);
        self.ceiling.is_none_or(is_below)
    }
}
