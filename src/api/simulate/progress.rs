//! Tells a monitor of the growing counts, and of the frames that are probably still to come.

use std::time::{Duration, Instant};

use crate::api::{Event, Monitor};
use crate::montecarlo::{Plan, Results, Summary};

const PAUSE: Duration = Duration::from_millis(100);
/// The pause is at least this many times as long as the report before it, which is slow for a long code.
const PAUSE_PER_REPORT: u32 = 100;

pub(super) struct Progress<'a> {
    monitor: &'a Monitor,
    points: &'a [f64],
    plan: &'a Plan,
    /// Frames that an earlier run counted, which say nothing of this one's speed.
    resumed: f64,
    due: Instant,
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
    pub fn new(monitor: &'a Monitor, points: &'a [f64], plan: &'a Plan, results: &Results) -> Self {
        Self { monitor, points, plan, resumed: frames_done(results, points), due: Instant::now() + PAUSE }
    }

    pub fn report_if_due(&mut self, results: &Results, current: usize) {
        let start = Instant::now();
        if start >= self.due {
            self.report(results, current, false);
            self.due = Instant::now() + PAUSE.max(start.elapsed() * PAUSE_PER_REPORT);
        }
    }

    /// `is_last` says that the point `current` has ended.
    pub fn report(&self, results: &Results, current: usize, is_last: bool) {
        let ebn0 = self.points[current];
        let done = frames_done(results, self.points) - self.resumed;
        let left = frames_left(results, self.points, current, self.plan);
        self.monitor.progress(&format!("{ebn0} dB"), done as u64, Some((done + left) as u64));
        let counts = results.counts_at(ebn0);
        if counts.frames > 0 {
            self.monitor
                .tell(Event::Point { rates: &Summary::new(&results.experiment, ebn0, counts), is_last });
        }
    }
}
