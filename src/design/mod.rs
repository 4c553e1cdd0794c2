//! Searches for the code with which one core reaches an error rate at the lowest Eb/N0.
//!
//! Theory proposes candidates, and simulation of the core's own decoder chooses among them. The
//! winner is then measured on noise that the search has not seen. docs/internals/software.md has the method.

mod aim;
mod bench;
mod budget;
mod curve;
mod density;
mod duel;
mod race;
mod scale;
mod screen;
mod slot;
mod space;
mod swaps;
mod theory;

use std::rc::Rc;

pub(crate) use budget::{Budget, Limits};
pub(crate) use curve::Curve;
pub(crate) use slot::{Start, layouts};
pub(crate) use space::{Frame, Space, SpeedRule};

use self::aim::{Aim, per_for};
use self::bench::Bench;
use self::curve::Survey;
use self::screen::Screen;
use self::space::Candidate;
use self::swaps::Swaps;
use self::theory::Theory;
use crate::code::{Code, FixedPoint};
use crate::error::{Error, Result};
use crate::montecarlo::Metric;
use crate::montecarlo::statistics::Z_95;

/// The shares of the budget that are gone after the race and after the swaps.
const RACE_END: f64 = 0.14;
const SWAPS_END: f64 = 0.62;
/// The shares that single steps take.
const LAYOUTS: f64 = 0.05;
const LOCATING: f64 = 0.015;
const WINNER_CURVE: f64 = 0.16;
const BASELINE_CURVE: f64 = 0.13;
const PLAIN_RACE: f64 = 0.025;
const PLAIN_CURVE: f64 = 0.06;
/// The block errors that fix the working point.
const LOCATING_ERRORS: f64 = 100.0;
/// A curve starts where theory gives SC this PER.
const FIRST_PER: f64 = 0.3;

/// A code with its number format, and its curve once that is measured.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub code: Code,
    pub format: FixedPoint,
    pub curve: Option<Curve>,
}

/// What a search has found so far.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// `None` if nothing has beaten the baseline.
    pub winner: Option<Entry>,
    pub baseline: Entry,
    /// A single block with the same payload and the length of the frame.
    pub plain: Option<Entry>,
    pub is_complete: bool,
}

pub(crate) struct Search<'a> {
    pub budget: &'a Budget<'a>,
    /// What the target counts: blocks or frames.
    pub metric: Metric,
    pub target: f64,
    pub seed: u64,
    pub threads: usize,
}

/// Eb/N0 less Es/N0, in dB.
fn redundancy(space: &Space) -> f64 {
    -10.0 * libm::log10(space.frame.payload as f64 / space.frame.full.frame_bits() as f64)
}

fn entry(space: &Space, candidate: &Candidate) -> Result<Entry> {
    let (code, format) = (space.experiment(candidate)?.code, space.format_at(candidate.scale)?);
    Ok(Entry { code, format, curve: None })
}

impl Search<'_> {
    /// `starts` are the layouts to choose from, at least one. A search that is cancelled returns what it has.
    pub fn run(&self, usual: &Start, starts: &[Start]) -> Result<Outcome> {
        let baseline = Entry { code: usual.code.clone(), format: usual.space.format, curve: None };
        let mut outcome = Outcome { winner: None, baseline, plain: None, is_complete: false };
        if !usual.space.is_fast_enough(&usual.code) {
            outcome.winner = Some(entry(&starts[0].space, &starts[0].candidate())?);
        }
        match self.fill(usual, starts, &mut outcome) {
            Ok(()) => Ok(Outcome { is_complete: true, ..outcome }),
            Err(Error::Cancelled) => Ok(outcome),
            Err(error) => Err(error),
        }
    }

    fn fill(&self, usual: &Start, starts: &[Start], outcome: &mut Outcome) -> Result<()> {
        let (start, bench) = (self.best_layout(starts)?, Bench::new(self.budget, self.seed, self.threads)?);
        let (baseline, target) = (usual.candidate(), (self.metric, self.target));
        let (mut space, mut best) = (&start.space, start.candidate());
        let searched = self.improve(&bench, space, &mut best);
        let is_new = best != baseline || start.code != usual.code;
        outcome.winner = is_new.then(|| entry(space, &best)).transpose()?;
        let aim = searched?;

        if let Some(winner) = &mut outcome.winner {
            self.budget.begin("measuring the winner")?;
            winner.curve = Some(self.measure(space, &best, target, WINNER_CURVE, self.seed)?);
        }
        self.budget.begin("measuring the baseline")?;
        let share = BASELINE_CURVE + if outcome.winner.is_none() { WINNER_CURVE } else { 0.0 };
        let curve = self.measure(&usual.space, &baseline, target, share, self.seed)?;
        let (mut needed, is_allowed) = (curve.crossing, usual.space.is_fast_enough(&usual.code));
        outcome.baseline.curve = Some(curve);
        // A lead within one standard deviation may be luck, and the baseline is the better known code.
        match outcome.winner.as_ref().and_then(|winner| winner.curve.as_ref()).map(|curve| curve.crossing) {
            Some(new)
                if !is_allowed
                    || needed.value - new.value > libm::hypot(new.margin(), needed.margin()) / Z_95 =>
            {
                needed = new
            }
            _ => (outcome.winner, space, best) = (None, &usual.space, baseline),
        }

        if let Some(plain) = &space.plain(best.crc) {
            self.budget.begin("measuring a plain code")?;
            let aim = Aim { esn0: needed.value - redundancy(space), ..aim };
            let theory = Theory::new(plain);
            let field = theory.field(None, aim.esn0, best.scale)?;
            let screen = Screen::new(plain, &theory, aim.esn0, &field)?;
            let field = field.into_iter().filter(|candidate| screen.passes(candidate));
            if let Some(leader) = race::run(&bench, plain, field, aim, self.budget.after(PLAIN_RACE))?.first()
            {
                let curve = Some(self.measure(plain, leader, target, PLAIN_CURVE, self.seed)?);
                outcome.plain = Some(Entry { curve, ..entry(plain, leader)? });
            }
        }
        Ok(())
    }

    /// The layout whose default code loses the fewest frames. They are compared as near to the target as the budget allows.
    fn best_layout<'s>(&self, starts: &'s [Start]) -> Result<&'s Start> {
        let mut best = (&starts[0], f64::INFINITY);
        if starts.len() > 1 {
            self.budget.begin("comparing layouts")?;
            let share = LAYOUTS / starts.len() as f64;
            let rate = per_for(self.target, LOCATING_ERRORS, self.budget.share(share));
            for start in starts {
                let curve =
                    self.measure(&start.space, &start.candidate(), (Metric::Fer, rate), share, !self.seed)?;
                best = if curve.crossing.value < best.1 { (start, curve.crossing.value) } else { best };
            }
        }
        Ok(best.0)
    }

    /// Replaces `best`, the default code at first, by each better candidate.
    fn improve(&self, bench: &Bench, space: &Space, best: &mut Candidate) -> Result<Aim> {
        let Self { budget, metric, target, .. } = *self;
        // The layouts have had their share.
        let race_end = if space.slot.is_some() { budget.after(RACE_END) } else { RACE_END };
        let theory = Theory::new(space);
        budget.begin("finding the working point")?;
        let favourite = theory.favourite(target)?;
        let per = per_for(target, LOCATING_ERRORS, budget.share(LOCATING) * space.frame.full.blocks() as u64);
        // The curves that are reported must not share this noise.
        let Curve { crossing, slope, .. } =
            self.measure(space, &favourite, (metric, per), LOCATING, !self.seed)?;
        let esn0 = crossing.value + libm::log(per / target) / slope - redundancy(space);
        let aim = Aim { target, esn0, slope };
        let working_point =
            space.settings.adaptive.then(|| theory.bit_errors(esn0, favourite.scale).map(Rc::new));
        let space = &Space { working_point: working_point.transpose()?, ..space.clone() };
        let theory = Theory::new(space);

        budget.begin("comparing constructions")?;
        let field = theory.field(Some(best), esn0, favourite.scale)?;
        let screen = Screen::new(space, &theory, esn0, &field)?;
        let field = field.into_iter().filter(|candidate| screen.passes(candidate));
        let mut rivals = race::run(bench, space, field, aim, race_end)?;
        if !rivals.is_empty() {
            *best = rivals.remove(0);
        }
        budget.begin("choosing the LLR scale")?;
        scale::tune(bench, space, &screen, best, aim)?;
        budget.begin("swapping positions")?;
        Swaps::new(bench, space, &theory, &screen, SWAPS_END).run(best, rivals, aim)?;
        Ok(aim)
    }

    fn measure(
        &self,
        space: &Space,
        candidate: &Candidate,
        (metric, target): (Metric, f64),
        share: f64,
        seed: u64,
    ) -> Result<Curve> {
        let Self { budget, threads, .. } = *self;
        let (frames, deadline) = (budget.share(share), budget.after(share));
        let survey = Survey { budget, threads, seed, metric, target, frames, deadline };
        let start = Theory::new(space).esn0_for(candidate, FIRST_PER)? + redundancy(space);
        survey.measure(space.experiment(candidate)?, if space.is_for_list() { start - 0.5 } else { start })
    }
}
