//! Tries the LLR scales beside the one that theory has chosen.
//!
//! Every scale decodes every frame. On the failures of one scale alone, any other would look better.

use super::aim::Aim;
use super::bench::Bench;
use super::screen::Screen;
use super::space::{Candidate, Space};
use crate::error::Result;

/// The share of the budget that one comparison of three scales takes.
const SHARE: f64 = 0.03;
/// The block errors that each should make in it.
const ERRORS: f64 = 800.0;
const MAX_MOVES: usize = 3;

/// Moves the scale of `best` for as long as a neighbour is clearly better.
pub(super) fn tune(
    bench: &Bench,
    space: &Space,
    screen: &Screen,
    best: &mut Candidate,
    aim: Aim,
) -> Result<()> {
    let frames = bench.budget.share(SHARE) / 3;
    let esn0 = aim.esn0_for(ERRORS, frames * space.frame.full.blocks() as u64);
    let mut directions = vec![-1, 1];
    for _ in 0..MAX_MOVES {
        let moved = |&steps: &isize| {
            space.scale_beside(best.scale, steps).map(|scale| (steps, Candidate { scale, ..best.clone() }))
        };
        let rivals: Vec<(isize, Candidate)> =
            directions.iter().filter_map(moved).filter(|(_, rival)| screen.passes(rival)).collect();
        if rivals.is_empty() {
            break;
        }
        let field: Vec<&Candidate> = rivals.iter().map(|(_, rival)| rival).chain([&*best]).collect();
        let errors = bench.heat(space, &field, frames, esn0)?;
        let held = errors[rivals.len()];
        // Most errors are common to both, so this lead is about two standard deviations.
        let leaders = rivals.into_iter().zip(errors).filter(|&(_, errors)| errors + held.isqrt() < held);
        let Some(((steps, leader), _)) = leaders.min_by_key(|&(_, errors)| errors) else { break };
        (*best, directions) = (leader, vec![steps]);
    }
    Ok(())
}
