//! The throughput, latency and skips of an adaptive core, at a share of frames that fail its first stage.
//!
//! Frames fail independently, and a frame's cycles depend on nothing else. So the cycle model can run on random
//! failures at the rate that was counted, and the figures depend on no threads or shards.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Mutex, PoisonError};

use rand::RngExt;

use crate::hdl::{Core, Plan, Queue};
use crate::random::rng_at;

/// The frames that are followed take about so many cycles in all, within these limits.
const CYCLES: usize = 1 << 26;
const FEWEST_FRAMES: usize = 1 << 14;
const MOST_FRAMES: usize = 1 << 20;
/// The frames of one stream, which starts with an empty core.
const STREAM: usize = 1 << 14;

/// Of frames that come back to back, into an output that is always ready.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Traffic {
    pub cycles_per_frame: f64,
    /// From the last beat in to the last beat out: the median, the 99th and 99.9th percentiles, and the longest.
    pub latency: [usize; 4],
    pub skipped_share: f64,
}

pub(crate) struct Queueing {
    pub core: Core,
    queue: Queue,
    frames: usize,
    /// By the bits of the share. A run reports its finished points many times.
    known: Mutex<BTreeMap<u64, Traffic>>,
}

impl Queueing {
    /// `None` unless the core is adaptive.
    pub fn of(core: &Core) -> Option<Self> {
        let fitted = core.fitted();
        let queue = Queue::of(&fitted)?;
        let frames = (CYCLES / fitted.timing().interval).clamp(FEWEST_FRAMES, MOST_FRAMES);
        Some(Self { core: core.clone(), queue, frames, known: Mutex::default() })
    }

    pub fn traffic(&self, failing: f64) -> Traffic {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry(failing.to_bits()).or_insert_with(|| self.follow(failing))
    }

    fn follow(&self, failing: f64) -> Traffic {
        let (rng, streams) = (&mut rng_at(0, &[]), self.frames / STREAM);
        let (mut latencies, mut cycles, mut skipped) = (Vec::with_capacity(self.frames), 0, 0);
        for _ in 0..streams {
            let plans: Vec<Plan> = (0..=STREAM).map(|_| Queue::plan(0, rng.random_bool(failing))).collect();
            let passages: Vec<_> = self.queue.passages(&plans).collect();
            cycles += passages[STREAM].left - passages[0].left;
            skipped += passages[1..].iter().filter(|passage| passage.is_skipped).count();
            latencies.extend(passages[1..].iter().map(|passage| passage.left - passage.arrived));
        }
        latencies.sort_unstable();
        let frames = latencies.len();
        Traffic {
            cycles_per_frame: cycles as f64 / frames as f64,
            latency: [500, 990, 999, 1000].map(|thousandths| latencies[(frames - 1) * thousandths / 1000]),
            skipped_share: skipped as f64 / frames as f64,
        }
    }
}

impl PartialEq for Queueing {
    fn eq(&self, other: &Self) -> bool {
        self.core == other.core
    }
}

impl fmt::Debug for Queueing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.core.fmt(f)
    }
}
