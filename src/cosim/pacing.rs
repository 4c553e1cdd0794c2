//! When the source pauses and the sink stalls.

use rand::RngExt;

use crate::random::FrameRng;

/// That a beat of a source with a period is late, which shifts it against the core's own cycle.
const LATE_CHANCE: f64 = 0.01;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pacing {
    /// The chance that the source pauses in a cycle.
    pub gaps: f64,
    /// The chance that the sink stalls in a cycle.
    pub stalls: f64,
    /// The sink waits for `tvalid` before it is ready, as AXI4-Stream lets it, and at first stalls
    /// until the core is full.
    pub reluctant: bool,
    /// The source cannot wait. It offers a beat every so many cycles, or now and then later, and each must be taken at once.
    pub period: Option<usize>,
}

impl Pacing {
    pub fn is_full_speed(self) -> bool {
        self == Self::default()
    }
}

/// The pauses of one stream. Single cycles alone would vanish in a core's buffers, so now and then
/// a pause lasts as long as several frames.
pub(super) struct Pauses {
    chance: f64,
    /// That a long pause follows a beat.
    long_chance: f64,
    longest: usize,
    remaining: usize,
}

impl Pauses {
    pub fn new(chance: f64, beats_per_frame: usize, longest: usize) -> Self {
        let long_chance = chance / (8 * beats_per_frame) as f64;
        Self { chance, long_chance, longest, remaining: 0 }
    }

    pub fn hold(&mut self, cycles: usize) {
        self.remaining = cycles;
    }

    pub fn after_beat(&mut self, rng: &mut FrameRng) {
        if self.chance > 0.0 && rng.random_bool(self.long_chance) {
            self.remaining = rng.random_range(1..=self.longest);
        }
    }

    /// The pause after a beat of a source with this period.
    pub fn hold_for_period(&mut self, period: usize, rng: &mut FrameRng) {
        self.remaining =
            period - 1 + if rng.random_bool(LATE_CHANCE) { rng.random_range(1..=2 * period) } else { 0 };
    }

    /// Whether the stream pauses in this cycle.
    pub fn tick(&mut self, rng: &mut FrameRng) -> bool {
        let is_held = self.remaining > 0;
        self.remaining -= usize::from(is_held);
        is_held || self.chance > 0.0 && rng.random_bool(self.chance)
    }
}
