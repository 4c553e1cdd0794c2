//! Runs a core in a simulator, through its ports, and compares it with the golden model.

mod beat;
mod coverage;
mod frame;
mod harness;
pub(crate) mod icarus;
mod job;
mod list;
mod long_shot;
mod maker;
mod modes;
mod near_tie;
mod nr;
mod pacing;
mod pattern;
pub(crate) mod pins;
mod queue;
mod rig;
mod rules;
mod scenario;
mod scoreboard;
mod session;
mod situation;
mod stimulus;
mod tally;
pub(crate) mod trace;
mod verilated;
mod watch;
mod word_source;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

pub(crate) use coverage::Coverage;
pub(crate) use job::{Job, Work, frames_per_job};
pub(crate) use pacing::Pacing;
pub use pattern::Pattern;
pub(crate) use scenario::Scenario;
pub(crate) use situation::Situation;
pub(crate) use tally::{Fault, FaultKind, Spread, Tally};

use crate::channel::Channel;
use crate::choice::choice;
use crate::error::{Error, Result};
use crate::hdl::{Fitted, Queue};
use harness::Heartbeat;
use rig::Rig;
use watch::Watch;

/// Verilated functions keep their wide temporaries on the stack.
const STACK_BYTES: usize = 256 << 20;
const TICKS_PER_SECOND: u32 = 10;
/// Beyond this many clock cycles, an optimised model wins back the time that it takes to compile.
const LONG_RUN_CYCLES: u64 = 200_000;

choice! {
    /// What runs the RTL.
    #[non_exhaustive]
    pub enum Simulator {
        /// Fast, with two states and a random power-up state
        Verilator = "verilator",
        /// Slow, with four states: an X on an output is a mismatch
        Icarus = "icarus",
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// Read the sources from here, and do not generate them.
    pub folder: Option<PathBuf>,
    pub simulator: Simulator,
    pub seed: u64,
    pub threads: usize,
    pub is_long: bool,
    pub coverage: bool,
    /// Whether coverage counts toggles beside lines.
    pub toggles: bool,
    pub checks_timing: bool,
    /// What noisy frames go through.
    pub channel: Channel,
    /// A core that takes words gets the code that it is fitted to with every frame, and not a new one.
    pub keeps_code: bool,
    /// Seconds that the simulator may spend on one clock cycle.
    pub timeout: u32,
}

impl Settings {
    pub const DEFAULT_TIMEOUT: u32 = 60;

    /// For about this many frames in all.
    pub fn new(core: &Fitted, frames: u64, seed: u64, threads: usize) -> Self {
        // A pipeline works through a whole frame in each of its few cycles.
        let interval = job::usual_interval(core).max(8);
        // Most frames of a regression fail the first stage of an adaptive core.
        let interval = Queue::of(core).map_or(interval, |queue| queue.list_interval(core.mode).max(interval));
        let cycles = frames.saturating_mul(interval as u64);
        Self {
            folder: None,
            simulator: Simulator::Verilator,
            seed,
            threads,
            is_long: cycles > LONG_RUN_CYCLES,
            coverage: false,
            toggles: true,
            checks_timing: true,
            channel: Channel::DEFAULT,
            keeps_code: false,
            timeout: Self::DEFAULT_TIMEOUT,
        }
    }
}

/// A fault, and the job that shows it.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub fault: Fault,
    pub job: Job,
    /// The simulator never came back, so there can be no waveform.
    pub is_stuck: bool,
}

/// A core that is ready to be co-simulated.
pub(crate) struct Cosim {
    rig: Arc<Rig>,
    /// Its threads are never joined, since RTL with an endless loop would not let one go.
    pool: rayon::ThreadPool,
}

/// A job that has been handed to the pool.
struct Started {
    job: Job,
    heartbeat: Arc<Heartbeat>,
    result: Receiver<Result<(Tally, Option<Fault>)>>,
}

impl Cosim {
    /// `note` is told of slow steps.
    pub fn new(core: &Fitted, settings: Settings, note: &dyn Fn(&str)) -> Result<Self> {
        Self::of_rig(Rig::new(core, settings, false, note)?)
    }

    fn of_rig(rig: Rig) -> Result<Self> {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(rig.settings.threads).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|error| Error::Tool(format!("cannot start the threads: {error}")))?;
        Ok(Self { rig: Arc::new(rig), pool })
    }

    /// Runs jobs up to the first that fails. `progress` is told how many frames are done, also within a slow job.
    pub fn run(
        &self,
        jobs: impl IntoIterator<Item = Result<Job>>,
        progress: &dyn Fn(u64),
    ) -> Result<(Tally, Option<Failure>)> {
        let (mut jobs, mut started) = (jobs.into_iter().fuse(), VecDeque::new());
        let (mut total, mut done) = (Tally::default(), 0);
        loop {
            for job in jobs.by_ref().take(4 * self.rig.settings.threads - started.len()) {
                started.push_back(self.start(job?, None));
            }
            let Some(oldest) = started.pop_front() else { return Ok((total, None)) };
            let length = oldest.job.length();
            let (tally, failure) = self.wait(oldest, &|frames| progress(done + frames.min(length)))?;
            done += length;
            progress(done);
            total.merge(tally);
            if let Some(failure) = failure {
                // The later jobs end first, so that none outlives its files.
                let mut is_stuck = failure.is_stuck;
                while !is_stuck && let Some(later) = started.pop_front() {
                    is_stuck = self.wait(later, &drop)?.1.is_some_and(|failure| failure.is_stuck);
                }
                return Ok((total, Some(failure)));
            }
        }
    }

    fn start(&self, job: Job, watch: Option<Arc<Watch>>) -> Started {
        let (sender, result) = mpsc::channel();
        let started = Started { job: job.clone(), heartbeat: Arc::default(), result };
        let (rig, heartbeat) = (Arc::clone(&self.rig), Arc::clone(&started.heartbeat));
        self.pool.spawn_fifo(move || {
            let result = session::run(&rig, &job, watch.as_deref(), &heartbeat);
            drop(rig);
            // Nobody may be waiting any more.
            let _ = sender.send(result);
        });
        started
    }

    /// The watchdog counts its own ticks, so that a suspended process does not look like a stuck one.
    fn wait(
        &self,
        Started { job, heartbeat, result }: Started,
        progress: &dyn Fn(u64),
    ) -> Result<(Tally, Option<Failure>)> {
        let (mut cycle, mut ticks, timeout) = (0, 0, self.rig.settings.timeout);
        while ticks < timeout.saturating_mul(TICKS_PER_SECOND) {
            match result.recv_timeout(Duration::from_secs(1) / TICKS_PER_SECOND) {
                Ok(ended) => {
                    return ended.map(|(tally, fault)| {
                        (tally, fault.map(|fault| Failure { fault, job, is_stuck: false }))
                    });
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::Tool("a simulation thread died".into()));
                }
                Err(RecvTimeoutError::Timeout) => {
                    let before = std::mem::replace(&mut cycle, heartbeat.cycle.load(Relaxed));
                    progress(heartbeat.frames.load(Relaxed));
                    ticks = if cycle == before { ticks + 1 } else { 0 };
                }
            }
        }
        self.rig.abandon();
        let message = format!(
            "the simulator spent over {timeout} s in one clock cycle, as an endless loop in the RTL would; --timeout allows more"
        );
        let fault = Fault {
            kind: FaultKind::Hang,
            module: job.top,
            frame: job.frames.start,
            cycle: cycle.saturating_sub(1),
            message,
        };
        Ok((Tally::default(), Some(Failure { fault, job, is_stuck: true })))
    }
}
