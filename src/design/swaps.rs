//! Improves a code near the edge of its sets, in rounds that each have noise of their own.
//!
//! A code that carries more on every position fails on nearly every frame that one with less fails
//! on. So a round first keeps the frames that defeat a code with all of the edge loaded, and then
//! tries single changes on those few alone.

use std::collections::BTreeSet;

use super::aim::{Aim, per_for};
use super::bench::{Bench, Sieve};
use super::density::BitErrors;
use super::duel::Duels;
use super::screen::Screen;
use super::space::{Candidate, Load, Space};
use super::theory::Theory;
use crate::error::Result;
use crate::model::{Algorithm, DecoderSettings};
use crate::montecarlo::Experiment;

/// The share of the budget that a round spends on finding its frames.
const SIFT_SHARE: f64 = 0.07;
/// The block errors that a round should have to learn from.
const ROUND_ERRORS: f64 = 1200.0;
/// A round keeps no more frames than it could decode this often for the price of finding them.
const FEWEST_CHALLENGES: u64 = 25;
/// The sieve's channel is this much worse, in dB, for the frames that a tie would lose.
const SIEVE_MARGIN: f64 = 0.1;
/// How many steps up a round tries at first, and at most, and how many steps down.
const FIRST_WIDTH: usize = 12;
const MAX_WIDTH: usize = 32;
const STEPS_DOWN: usize = 64;
/// The edge widens or narrows to keep this many frames for each that the best code fails on.
const DILUTION: std::ops::Range<f64> = 15.0..50.0;
/// A round ends after this many swaps in a row have lost.
const PATIENCE: usize = 6;

/// One position's change of load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    position: usize,
    from: Load,
    to: Load,
}

impl Step {
    fn applied_to(self, candidate: &Candidate) -> Candidate {
        let mut changed = candidate.clone();
        changed.loads[self.position] = self.to;
        changed
    }
}

pub(super) struct Swaps<'a> {
    bench: &'a Bench<'a>,
    space: &'a Space,
    theory: &'a Theory<'a>,
    screen: &'a Screen<'a>,
    /// The share of the budget at which the rounds end.
    until: f64,
    width: usize,
    /// Steps up that cost more than any step down saved.
    too_costly: BTreeSet<Step>,
}

impl<'a> Swaps<'a> {
    pub fn new(
        bench: &'a Bench<'a>,
        space: &'a Space,
        theory: &'a Theory<'a>,
        screen: &'a Screen<'a>,
        until: f64,
    ) -> Self {
        Self { bench, space, theory, screen, until, width: FIRST_WIDTH, too_costly: BTreeSet::new() }
    }

    /// Keeps `best` up to date. `rivals` challenge it in the first round.
    pub fn run(&mut self, best: &mut Candidate, mut rivals: Vec<Candidate>, aim: Aim) -> Result<()> {
        let (budget, blocks) = (self.bench.budget, self.space.frame.full.blocks() as u64);
        let allowance = budget.share(SIFT_SHARE);
        let mut esn0 = aim.esn0_for(ROUND_ERRORS, allowance * blocks);
        let mut idle_rounds = 0;
        while idle_rounds < 3 && budget.left_until(self.until) > allowance {
            let errors = self.theory.bit_errors(esn0, best.scale)?;
            let loaded = self.loaded(best, &rivals, &errors);
            let allowance = allowance.min(budget.left_until(self.until) / 2);
            let most = (allowance / FEWEST_CHALLENGES) as usize;
            let (frames, sent) = self.bench.sift(&self.sieves(&loaded, esn0)?, allowance, most)?;
            let mut duels = Duels::new(self.bench, self.space, best.clone(), frames, esn0, self.until)?;
            let outcome = self.round(&mut duels, std::mem::take(&mut rivals), &loaded, &errors);
            idle_rounds = if duels.holder == *best { idle_rounds + 1 } else { 0 };
            best.clone_from(&duels.holder);
            outcome?;

            if duels.dilution() < DILUTION.start {
                self.width = (self.width + self.width.div_ceil(2)).min(MAX_WIDTH);
            } else if duels.dilution() > DILUTION.end {
                self.width = (self.width * 2 / 3).max(2);
            }
            let per = duels.block_errors().max(1) as f64 / (sent * blocks) as f64;
            // SC sifts for a list, so more frames are sent than the allowance would buy of the list.
            let wanted = per_for(aim.target, ROUND_ERRORS, sent.max(allowance) * blocks);
            esn0 += (libm::log(per / wanted) / aim.slope).clamp(-0.5, 0.5);
        }
        Ok(())
    }

    /// The steps of one direction that the options allow, with the best by theory first. Each has its
    /// estimated PER over that of the candidate.
    fn steps(&self, candidate: &Candidate, up: bool, errors: &BitErrors) -> Vec<(Step, f64)> {
        let (frame, given) = (&self.space.frame, &self.space.frame.given);
        let keeps_mutual = given.mutual_set.is_some() || frame.room.mutual == Some(0);
        let pairs: &[[Load; 2]] = match (given.info_set.is_some(), keeps_mutual) {
            _ if self.space.ranking_is_fixed() => &[],
            (true, true) => &[],
            (true, false) => &[[Load::Mutual, Load::Own]],
            (false, true) => &[[Load::Frozen, Load::Own]],
            (false, false) => &[[Load::Frozen, Load::Mutual], [Load::Mutual, Load::Own]],
        };
        let estimate = |candidate: &Candidate| self.theory.estimate(&candidate.loads, candidate.crc, errors);
        let (now, mut steps) = (estimate(candidate), Vec::new());
        for &[lower, higher] in pairs {
            let (from, to) = if up { (lower, higher) } else { (higher, lower) };
            let positions =
                frame.full.info_positions().iter().copied().filter(|&i| candidate.loads[i] == from);
            let all = positions.map(|position| Step { position, from, to });
            steps.extend(all.map(|step| (step, estimate(&step.applied_to(candidate)) / now)));
        }
        steps.retain(|(step, _)| !self.too_costly.contains(step));
        steps.sort_by(|a, b| a.1.total_cmp(&b.1));
        steps
    }

    /// The code that carries all that the best one, its rivals and its edge do.
    fn loaded(&self, best: &Candidate, rivals: &[Candidate], errors: &BitErrors) -> Candidate {
        let mut loaded = best.clone();
        // A step that would multiply the errors by itself would only fill the memory.
        let edge = self.steps(best, true, errors).into_iter().take_while(|&(_, factor)| factor < 4.0);
        edge.take(self.width).for_each(|(step, _)| loaded.loads[step.position] = step.to);
        for rival in rivals {
            loaded.loads.iter_mut().zip(&rival.loads).for_each(|(load, &other)| *load = other.max(*load));
            loaded.crc = std::cmp::min_by_key(loaded.crc, rival.crc, |crc| crc.width());
        }
        let info = loaded.loads.iter_mut().rev().filter(|load| **load != Load::Frozen);
        info.take(loaded.crc.width()).for_each(|load| *load = Load::Own);
        loaded
    }

    /// A list seldom fails where SC does not, and SC is several times as fast.
    fn sieves(&self, loaded: &Candidate, esn0: f64) -> Result<Vec<Sieve>> {
        let (last, esn0) = (self.space.experiment(loaded)?, esn0 - SIEVE_MARGIN);
        let mut sieves = Vec::new();
        if self.space.is_for_list() {
            let settings =
                DecoderSettings::new(Algorithm::Pruned, last.settings.numbers, last.settings.strategy)?;
            sieves.push(Sieve {
                experiment: Experiment::new(last.code.clone(), settings)?.over(last.channel),
                esn0,
            });
        }
        sieves.push(Sieve { experiment: last, esn0 });
        Ok(sieves)
    }

    fn round(
        &mut self,
        duels: &mut Duels,
        rivals: Vec<Candidate>,
        loaded: &Candidate,
        errors: &BitErrors,
    ) -> Result<()> {
        for rival in rivals {
            // The frames were sifted at the holder's scale, which would flatter any other.
            duels.challenge(Candidate { scale: duels.holder.scale, ..rival })?;
        }

        let holder = duels.holder.clone();
        let is_code = |step: &Step| self.space.experiment(&step.applied_to(&holder)).is_ok();
        let steps = |up: bool| self.steps(&holder, up, errors).into_iter().map(|(step, _)| step);
        let ups: Vec<Step> =
            steps(true).filter(|step| step.to <= loaded.loads[step.position]).filter(is_code).collect();
        let downs: Vec<Step> = steps(false).filter(is_code).take(STEPS_DOWN).collect();
        let gains = duels.gains(&downs.iter().map(|step| step.applied_to(&holder)).collect::<Vec<_>>())?;
        let best_gain = gains.iter().copied().fold(0.0, f64::max);

        // Changes add up nearly as if they were alone, so the pairs that promise most are tried first.
        let worth = |step: Step| self.space.frame.worth(step.to).abs_diff(self.space.frame.worth(step.from));
        let mut swaps = Vec::new();
        for up in ups {
            if !duels.has_time_for(PATIENCE) {
                break;
            }
            let Some(cost) = duels.cost(&up.applied_to(&holder), best_gain)? else {
                self.too_costly.insert(up);
                continue;
            };
            let partners =
                downs.iter().zip(&gains).filter(|&(&down, &gain)| gain > cost && worth(down) == worth(up));
            swaps.extend(partners.map(|(&down, gain)| (cost - gain, up, down)));
        }
        swaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut losses = 0;
        for (_, up, down) in swaps {
            let swapped = up.applied_to(&down.applied_to(&duels.holder));
            let applies = [up, down].iter().all(|step| duels.holder.loads[step.position] == step.from);
            if losses < PATIENCE && applies && self.space.admits(&swapped) && self.screen.passes(&swapped) {
                losses = if duels.challenge(swapped)? { 0 } else { losses + 1 };
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::channel::Channel;
    use crate::code::{CodeOptions, FixedPoint};
    use crate::design::{Budget, Frame, Limits};
    use crate::model::{Numbers, Strategy};
    use crate::montecarlo::Metric;

    #[test]
    fn swaps_mend_a_code_that_was_made_for_a_much_worse_channel() {
        let format = FixedPoint::new(None, None, None).unwrap();
        let settings =
            DecoderSettings::new(Algorithm::Pruned, Numbers::Fixed(format), Strategy::Joint).unwrap();
        let options = CodeOptions { n: Some(64), ..CodeOptions::default() };
        let frame = Frame::new(&options, 48).unwrap();
        let poor =
            CodeOptions { k: Some(37), mutual: Some(2), design_snr: Some(-8.0), ..options }.build().unwrap();
        let space = Space {
            working_point: None,
            channel: Channel::DEFAULT,
            frame,
            crcs: vec![poor.crc()],
            format,
            scale_is_fixed: true,
            settings,
            slot: None,
        };
        let (theory, mut best) = (Theory::new(&space), Candidate::of(&poor, format.scale()));
        let aim = Aim { target: 1e-2, esn0: 1.0, slope: 2.5 };
        let (before, ideal) = (best.clone(), theory.favourite(aim.target).unwrap());

        let limits = Limits { frames: Some(500_000), seconds: None, threads: 1, metric: Metric::Per };
        let budget =
            Budget::new(limits, aim.target, &space.experiment(&best).unwrap(), &|_, _, _| true).unwrap();
        let (bench, screen) =
            (Bench::new(&budget, 1, 1).unwrap(), Screen::new(&space, &theory, 0.0, &[]).unwrap());
        Swaps::new(&bench, &space, &theory, &screen, 1.0).run(&mut best, Vec::new(), aim).unwrap();

        let [before, after, ideal] =
            [&before, &best, &ideal].map(|code| theory.per_at(code, aim.esn0).unwrap());
        assert!(
            space.admits(&best) && before > 2.0 * ideal && after < 1.2 * ideal,
            "{before} {after} {ideal}"
        );
    }
}
