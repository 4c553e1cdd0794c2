//! The frames and the time that a design may take, and how much of them is gone.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::error::{Error, Result, ensure};
use crate::montecarlo::{Experiment, MAX_FRAMES, Metric, Plan, Results, Runner, Shard};

/// Budgets in frames, times the target PER: the least that measures it, and the default.
const FEWEST_ERRORS: f64 = 400.0;
const DEFAULT_ERRORS: f64 = 6000.0;
/// Even a high target needs whole batches for many candidates.
const FEWEST_FRAMES: u64 = 50_000;
const SMALLEST_DEFAULT: u64 = 2_000_000;
/// The default stays within this work, a few minutes on one core, but reaches a PER of 1e-4 with any decoder.
const DEFAULT_WORK: u64 = 1 << 37;
const ALWAYS_AFFORDABLE: u64 = 10_000_000;
const MAX_SECONDS: f64 = 1e8;
/// How long the simulator is timed for, to turn seconds into frames.
const PROBE: Duration = Duration::from_millis(250);

/// Hears the step, the frames done and all frames. It returns false to stop the search.
pub(crate) type Watcher<'a> = &'a (dyn Fn(&str, u64, u64) -> bool + Sync);

/// The limits that the user has set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub frames: Option<u64>,
    pub seconds: Option<f64>,
    pub threads: usize,
    /// What the target counts.
    pub metric: Metric,
}

pub(crate) struct Budget<'a> {
    frames: u64,
    /// The start, and the seconds allowed.
    clock: Option<(Instant, f64)>,
    used: AtomicU64,
    step: Mutex<&'static str>,
    watcher: Watcher<'a>,
}

fn frames_per_second(experiment: &Experiment, threads: usize) -> Result<f64> {
    const EBN0: f64 = 5.0;
    let (start, mut results) = (Instant::now(), Results::new(experiment.clone()));
    let (plan, mut speed) = (Plan::new(0, MAX_FRAMES, 0, Shard::WHOLE), 0.0);
    Runner::new(threads).run(&mut results, EBN0, &plan, |results| {
        speed = results.counts_at(EBN0).frames as f64 / start.elapsed().as_secs_f64();
        Ok(speed == 0.0 || start.elapsed() < PROBE)
    })?;
    Ok(speed)
}

/// A rate of one digit that this many frames can measure.
fn measurable(frames: u64, metric: Metric) -> String {
    let lowest = FEWEST_ERRORS / frames as f64;
    let unit = libm::exp10(libm::log10(lowest).floor());
    let per = (lowest / unit - 1e-9).ceil() * unit;
    if frames < FEWEST_FRAMES { String::new() } else { format!(", or --target-{metric} {per:.0e} or more") }
}

impl<'a> Budget<'a> {
    /// Refuses limits within which `baseline` cannot be measured at the target.
    pub fn new(limits: Limits, target: f64, baseline: &Experiment, watcher: Watcher<'a>) -> Result<Self> {
        let metric = limits.metric;
        let needed = ((FEWEST_ERRORS / target).round() as u64).max(FEWEST_FRAMES);
        let refusal = format!("cannot measure --target-{metric} {target:e}, which takes {needed:e} frames");
        let clock = limits.seconds.map(|seconds| (Instant::now(), seconds));
        let mut frames = limits.frames.unwrap_or(MAX_FRAMES).min(MAX_FRAMES);
        ensure!(
            frames >= needed,
            "--max-frames {frames} {refusal}; use --max-frames {needed:e} or more{}",
            measurable(frames, metric)
        );
        if let Some(seconds) = limits.seconds {
            ensure!(
                seconds > 0.0 && seconds <= MAX_SECONDS,
                "--max-seconds {seconds} is not above 0 and at most {MAX_SECONDS:e}; try 60"
            );
            let speed = frames_per_second(baseline, limits.threads)?;
            frames = frames.min((speed * seconds) as u64);
            // The advice has a margin, since the next probe may be slower.
            ensure!(
                frames >= needed,
                "--max-seconds {seconds} {refusal}, at {speed:.0} a second; use --max-seconds {:.0} or more{}",
                (1.5 * needed as f64 / speed).ceil(),
                measurable(frames * 2 / 3, metric)
            );
        } else if limits.frames.is_none() {
            let affordable = (DEFAULT_WORK / baseline.work_per_frame()).max(ALWAYS_AFFORDABLE);
            frames = ((DEFAULT_ERRORS / target).round() as u64).clamp(SMALLEST_DEFAULT, affordable);
            ensure!(
                frames >= needed,
                "the default budget of {frames} frames {refusal}; use --max-frames {needed:e} or more{}",
                measurable(frames, metric)
            );
        }
        Ok(Self { frames, clock, used: AtomicU64::new(0), step: Mutex::new(""), watcher })
    }

    pub fn used(&self) -> u64 {
        self.used.load(Relaxed)
    }

    /// The frames that the time so far stands for.
    fn by_clock(&self) -> u64 {
        self.clock.map_or(0, |(start, seconds)| self.share(start.elapsed().as_secs_f64() / seconds))
    }

    pub(super) fn share(&self, share: f64) -> u64 {
        (share * self.frames as f64) as u64
    }

    /// The frames that are left before this share of the budget is gone.
    pub(super) fn left_until(&self, share: f64) -> u64 {
        self.share(share).saturating_sub(self.used().max(self.by_clock()))
    }

    /// The share of the budget that will be gone once this share more is spent.
    pub(super) fn after(&self, share: f64) -> f64 {
        1.0 - self.left_until(1.0) as f64 / self.frames as f64 + share
    }

    /// Whether this share of the time is gone. It never is under a budget of frames alone.
    pub(super) fn is_later_than(&self, share: f64) -> bool {
        self.by_clock() > self.share(share)
    }

    pub(super) fn begin(&self, step: &'static str) -> Result<()> {
        self.step.lock().map(|mut current| *current = step).ok();
        self.spend(0)
    }

    /// Counts frames. It fails with [`Error::Cancelled`] if the search is to stop.
    pub(super) fn spend(&self, frames: u64) -> Result<()> {
        let done = (self.used.fetch_add(frames, Relaxed) + frames).max(self.by_clock()).min(self.frames);
        let step = self.step.lock().map_or("", |step| *step);
        if (self.watcher)(step, done, self.frames) { Ok(()) } else { Err(Error::Cancelled) }
    }
}
