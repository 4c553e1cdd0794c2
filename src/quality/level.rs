//! The distributions of all the LLRs of one node of the tree.

use std::rc::Rc;

use super::density::{Density, Grid};
use crate::code::{Code, FixedPoint};

/// A true LLR beyond this is as good as certain.
const CERTAIN: f64 = 32.0;
/// Steps in a standard deviation of the channel's LLRs. Rounding to them costs 0.01 dB.
const FINE: f64 = 6.0;
/// Finer words are made coarser, since a sum costs the square of its range, but they keep this many steps.
const FEWEST_STEPS: f64 = 15.0;
const MOST_STEPS: f64 = 512.0;

/// Rate matching makes the LLRs unequal, but most still share one distribution.
pub(crate) struct Level(pub Vec<Rc<Density>>);

/// The grid that stands for `format`, or for floating point, where the channel's LLRs have this mean.
pub(super) fn grid(mean: f64, format: Option<FixedPoint>) -> Grid {
    let fine = FINE / (2.0 * mean).sqrt();
    let Some(format) = format else {
        let limit = (CERTAIN * fine).clamp(FEWEST_STEPS, 2.0 * MOST_STEPS) as usize;
        return Grid { scale: fine, input: limit, limit };
    };
    let (input, internal) = (f64::from(format.max_input()), f64::from(format.max_internal()));
    let coarser = (format.scale() / fine).min(input / FEWEST_STEPS).floor().max(1.0);
    let (scale, input) = (format.scale() / coarser, (input / coarser).round());
    let limit = (internal / coarser).round().min(CERTAIN * scale).min(MOST_STEPS).max(input);
    Grid { scale, input: input as usize, limit: limit as usize }
}

fn most_times_sent(gains: &[f64]) -> usize {
    gains.iter().filter(|gain| gain.is_finite()).map(|&gain| gain as usize).max().unwrap_or(1)
}

impl Level {
    /// The LLRs of a codeword, or of `width` of them interleaved, and the steps that they have to a true LLR of 1.
    pub fn of_channel(code: &Code, width: usize, mean: f64, format: Option<FixedPoint>) -> (Self, f64) {
        // Floating point rounds nothing before the repeated bits are added.
        let strongest = if format.is_some() { mean } else { mean * most_times_sent(&code.gains()) as f64 };
        let grid = grid(strongest, format);
        (Self::on_grid(code, width, mean, grid, format.is_some()), grid.scale)
    }

    /// The same on a given grid. A fixed-point decoder puts each LLR on it before the repeated ones are added.
    pub fn on_grid(code: &Code, width: usize, mean: f64, grid: Grid, is_fixed: bool) -> Self {
        let has_headroom = code.matching().is_some_and(|matching| matching.has_headroom);
        let (gains, largest) = (code.gains(), if has_headroom { grid.limit } else { grid.input });
        let mut by_times = vec![Rc::new(Density::certain(0, grid.limit))];
        let one = Density::of_channel(mean, Grid { limit: grid.input, ..grid });
        let mut sum = Density::certain(0, 2 * grid.limit);
        for times in 1..=most_times_sent(&gains) {
            by_times.push(Rc::new(match is_fixed {
                true if code.matching().is_some() => {
                    sum = one.g(&sum);
                    sum.clamped(largest).widened(grid.limit)
                }
                _ => Density::of_channel(mean * times as f64, grid),
            }));
        }
        let shortened = Rc::new(Density::certain(largest, grid.limit));
        let density =
            |&gain: &f64| Rc::clone(if gain.is_finite() { &by_times[gain as usize] } else { &shortened });
        Self(gains.iter().flat_map(|gain| std::iter::repeat_n(gain, width)).map(density).collect())
    }

    /// The LLR of each position, when all earlier ones were decided rightly.
    pub fn leaves(self) -> Vec<Rc<Density>> {
        if self.0.len() == 1 {
            return self.0;
        }
        [self.f(), self.g()].into_iter().flat_map(Self::leaves).collect()
    }

    /// The left child's.
    pub fn f(&self) -> Self {
        self.folded(Density::f)
    }

    /// The right child's, if the left was decided rightly.
    pub fn g(&self) -> Self {
        self.folded(Density::g)
    }

    fn folded(&self, combine: fn(&Density, &Density) -> Density) -> Self {
        let (upper, lower) = self.0.split_at(self.0.len() / 2);
        let mut known: Vec<([*const Density; 2], Rc<Density>)> = Vec::new();
        let result = |(a, b): (&Rc<Density>, &Rc<Density>)| {
            let pair = [a, b].map(Rc::as_ptr);
            let index = known.iter().position(|(operands, _)| *operands == pair).unwrap_or_else(|| {
                known.push((pair, Rc::new(combine(a, b))));
                known.len() - 1
            });
            Rc::clone(&known[index].1)
        };
        Self(upper.iter().zip(lower).map(result).collect())
    }

    /// Of the sum of all its LLRs, with room for four times as much as one of them.
    pub fn sum(&self) -> Density {
        self.0.iter().fold(Density::certain(0, 4 * self.0[0].limit()), |sum, density| density.g(&sum))
    }

    /// Each distribution, with the number of neighbours that have it.
    pub fn runs(&self) -> impl Iterator<Item = (&Density, f64)> {
        self.0.chunk_by(Rc::ptr_eq).map(|run| (&*run[0], run.len() as f64))
    }

    pub fn has_erasures(&self) -> bool {
        self.runs().any(|(density, _)| density.is_erased())
    }

    /// How many of the signs are wrong, on average.
    pub fn errors(&self) -> f64 {
        self.runs().map(|(density, count)| count * density.error()).sum()
    }
}
