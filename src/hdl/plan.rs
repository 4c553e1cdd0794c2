//! The cycle in which each frame leaves a core when neither stream pauses. `cosim` holds every frame to it.

use super::Timing;

/// The cycles of one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Plan {
    /// How often `busy` rises: once, or once for each block if the core takes them one by one.
    pub passes: usize,
    /// With `busy` high, in each pass.
    pub busy: usize,
    /// From the last beat in to the last beat out, in an idle core.
    pub latency: usize,
    /// No frame of this code takes longer through an idle core, from its first beat or word.
    pub alone: usize,
    pub around: Around,
    /// In a core with modes. A frame whose mode is unknown is refused, and has mode 0.
    pub mode: usize,
    pub is_refused: bool,
    pub has_second_round: bool,
}

/// The cycles of each code block, in a core in which they depend on the frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Around {
    pub blocks: usize,
    /// Until the last beat has been taken.
    pub receive: usize,
    /// Until the block is ready to be decoded.
    pub prepare: usize,
    /// From then until its last step.
    pub search: usize,
    /// After that step, until the block is decoded.
    pub settle: usize,
    pub trace: usize,
    /// For the whole frame.
    pub send: usize,
}

impl Plan {
    /// Of a frame of so many beats that needs no second round, in a core of one code.
    pub(super) fn of_first_round(timing: Timing, input_beats: usize) -> Self {
        let Timing { decode, latency, .. } = timing;
        Self { passes: 1, busy: decode, latency, alone: timing.frame_time(input_beats), ..Self::default() }
    }

    /// The same frame, if a second round keeps `busy` high for this many cycles in all.
    pub fn with_second_round(self, busy: usize) -> Self {
        Self { busy, latency: self.latency + busy - self.busy, has_second_round: true, ..self }
    }

    /// With `busy` high.
    pub fn cycles(self) -> usize {
        self.passes * self.busy
    }
}

/// How frames follow each other through a core that has just been reset.
pub(crate) trait Pace: Send + Sync {
    /// The cycle of each frame's last beat out, counted from the one that takes the first beat or word.
    fn departures(&self, plans: &[Plan]) -> Vec<usize>;
}

/// The cycle after the event of the frame that came `back` frames before the next one, or 0 if there is none.
pub(super) fn after(events: &[usize], back: usize) -> usize {
    events.len().checked_sub(back).map_or(0, |frame| events[frame] + 1)
}

/// The output register of `pcm_payload_output`, and the cycles in which it has taken a frame.
#[derive(Clone, Debug)]
pub(super) struct Output {
    /// Of a frame of each mode.
    beats: Vec<usize>,
    pub taken: Vec<usize>,
    /// The cycle of each frame's last beat.
    left: Vec<usize>,
}

impl Output {
    pub fn new(beats: impl IntoIterator<Item = usize>) -> Self {
        Self { beats: beats.into_iter().collect(), taken: Vec::new(), left: Vec::new() }
    }

    /// Takes a frame that is on offer from this cycle on, once the one before has left.
    pub fn take(&mut self, plan: &Plan, offered: usize) {
        let taken = offered.max(after(&self.left, 1));
        self.taken.push(taken);
        self.left.push(taken + if plan.is_refused { 1 } else { self.beats[plan.mode] });
    }

    /// The cycle in which the first beat of the last frame is on offer.
    pub fn first_beat(&self) -> usize {
        after(&self.taken, 1)
    }

    /// The sink takes that beat so many cycles later.
    pub fn stall(&mut self, cycles: usize) {
        self.left.last_mut().into_iter().for_each(|left| *left += cycles);
    }

    /// The cycle of the last frame's last beat.
    pub fn last_beat(&self) -> usize {
        self.left.last().copied().unwrap_or(0)
    }

    /// For an output without a register, which holds a frame where it is until its last beat.
    pub fn send(&mut self, last_beat: usize) {
        self.taken.push(last_beat);
        self.left.push(last_beat);
    }

    pub fn departures(&self, origin: usize) -> Vec<usize> {
        self.left.iter().map(|left| left - origin).collect()
    }
}
