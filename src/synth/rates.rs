//! From cycles and a clock rate to latency and throughput.

use std::fmt;

use serde::Serialize;

use crate::hdl::{Core, Queue};

/// The two ends of a figure that depends on whether a frame needs a second round.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Range<T> {
    pub min: T,
    pub max: T,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Rates {
    pub frame_bits: usize,
    pub payload_bits: usize,
    pub decode_cycles: Range<usize>,
    /// From the last input beat to the last output beat.
    pub latency_cycles: Range<usize>,
    /// Between frames. The maximum is a bound: it takes no part of a second round to be hidden.
    pub interval_cycles: Range<usize>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Speed {
    pub latency_us: Range<f64>,
    pub coded_mbps: Range<f64>,
    pub payload_mbps: Range<f64>,
}

impl Rates {
    pub fn of(core: &Core) -> Self {
        let core = core.fitted();
        let timing = core.timing();
        let range = |min| Range { min, max: min + timing.worst_decode - timing.decode };
        let (mut latency_cycles, mut interval_cycles) = (range(timing.latency), range(timing.interval));
        if let Some(queue) = Queue::of(&core) {
            latency_cycles.max = queue.worst_latency();
            interval_cycles.max =
                timing.interval.max(if queue.skips { 0 } else { queue.list_interval(core.mode) });
        }
        Self {
            frame_bits: core.code.frame_bits(),
            payload_bits: core.code.payload_bits(),
            decode_cycles: range(timing.decode),
            latency_cycles,
            interval_cycles,
        }
    }

    pub fn at(self, mhz: f64) -> Speed {
        let (latency, interval) = (self.latency_cycles, self.interval_cycles);
        let mbps = |bits: usize| Range {
            min: bits as f64 * mhz / interval.max as f64,
            max: bits as f64 * mhz / interval.min as f64,
        };
        Speed {
            latency_us: Range { min: latency.min as f64 / mhz, max: latency.max as f64 / mhz },
            coded_mbps: mbps(self.frame_bits),
            payload_mbps: mbps(self.payload_bits),
        }
    }
}

impl<T: fmt::Display + PartialEq> fmt::Display for Range<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.min.fmt(f)?;
        if self.min != self.max {
            f.write_str(" to ")?;
            self.max.fmt(f)?;
        }
        Ok(())
    }
}
