//! The growing row of the table, and a bar with the time left. Both show only on a terminal.

use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use crate::cli::rate_table;
use crate::montecarlo::{Plan, Results};

const REDRAW: Duration = Duration::from_millis(100);
const BAR_STEPS: u64 = 1000;

pub(super) struct Progress<'a> {
    bar: ProgressBar,
    points: &'a [f64],
    plan: &'a Plan,
    /// Frames that an earlier run counted, which say nothing of this one's speed.
    resumed: f64,
    drawn: Instant,
}

fn frames_done(results: &Results, points: &[f64]) -> f64 {
    points.iter().map(|&ebn0| results.counts_at(ebn0).frames as f64).sum()
}

/// The frames that the points from `current` on still need. Where no error has been seen yet, the
/// error rate is taken to go on falling as it did between the two points before.
fn frames_left(results: &Results, points: &[f64], current: usize, plan: &Plan) -> f64 {
    let (mut earlier, mut last, mut left) = (1.0_f64, 1.0_f64, 0.0);
    for (index, &ebn0) in points.iter().enumerate() {
        let counts = results.counts_at(ebn0);
        let (frames, errors) = (counts.frames as f64, counts.block_errors as f64);
        let trend = (last * (last / earlier).min(1.0)).max(1e-30);
        let per_frame = if errors > 0.0 { errors / frames } else { trend.min(1.0 / frames) };
        (earlier, last) = (if index == 0 { per_frame } else { last }, per_frame);
        let for_errors =
            if plan.min_errors == 0 { f64::INFINITY } else { plan.min_errors as f64 / per_frame };
        if index >= current {
            left += (for_errors.min(plan.frame_count() as f64) - frames).max(0.0);
        }
    }
    left
}

impl<'a> Progress<'a> {
    pub fn new(points: &'a [f64], plan: &'a Plan, results: &Results) -> Self {
        let style = ProgressStyle::with_template("{msg}\n{wide_bar} {prefix}");
        let bar = ProgressBar::new(BAR_STEPS)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_finish(ProgressFinish::AndClear);
        Self { bar, points, plan, resumed: frames_done(results, points), drawn: Instant::now() }
    }

    pub fn show(&mut self, results: &Results, current: usize) {
        if self.bar.is_hidden() || self.drawn.elapsed() < REDRAW {
            return;
        }
        self.drawn = Instant::now();
        let ebn0 = self.points[current];
        self.bar.set_message(rate_table::row(&results.experiment, ebn0, results.counts_at(ebn0)));
        let done = frames_done(results, self.points);
        let left = frames_left(results, self.points, current, self.plan);
        let speed = (done - self.resumed) / self.bar.elapsed().as_secs_f64();
        if let Ok(time) = Duration::try_from_secs_f64((left / speed).abs()) {
            let (speed, time) = (HumanCount(speed as u64), HumanDuration(time));
            self.bar.set_prefix(format!("{speed} frames/s, about {time} left"));
        }
        self.bar.set_position((BAR_STEPS as f64 * done / (done + left)) as u64);
    }

    /// Clears the display while `print` adds a finished row above it.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.set_message("");
        self.bar.suspend(print)
    }
}
