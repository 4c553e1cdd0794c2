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
}

/// The cycles of a pass before and after the decoding, in a core in which they depend on the frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Around {
    /// Until the last beat has been taken.
    pub receive: usize,
    /// Until the block is ready to be decoded.
    pub prepare: usize,
    /// After `busy` has fallen, until the block is decoded.
    pub settle: usize,
    pub trace: usize,
    /// For the whole frame.
    pub send: usize,
}

impl Plan {
    /// Of a frame of so many beats that needs no second round, in a core of one code.
    pub(super) fn of_first_round(timing: Timing, input_beats: usize) -> Self {
        let Timing { decode, latency, .. } = timing;
        Self {
            passes: 1,
            busy: decode,
            latency,
            alone: timing.frame_time(input_beats),
            around: Around::default(),
        }
    }

    /// The same frame, if a second round keeps `busy` high for this many cycles in all.
    pub fn with_second_round(self, busy: usize) -> Self {
        Self { busy, latency: self.latency + busy - self.busy, ..self }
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

/// The input of a core, which gathers beats into words for the memory behind it. An early `tlast` does not
/// change its pace.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gatherer {
    cycles_per_word: usize,
    words: usize,
    /// The cycle in which the last word was stored.
    stored: usize,
    /// That in which the first beat is taken. One that is wider than a word is read in parts before that.
    pub origin: usize,
}

impl Gatherer {
    /// All three are counted in the same unit, such as LLRs.
    pub fn new(frame: usize, beat: usize, word: usize) -> Self {
        Self {
            cycles_per_word: word.div_ceil(beat),
            words: frame / word,
            stored: 0,
            origin: beat.div_ceil(word) - 1,
        }
    }

    /// Stores a frame, from the cycle `room` on and in none that is `barred`. Returns the cycle of its last word.
    pub fn store(&mut self, room: usize, barred: &[usize]) -> usize {
        for _ in 0..self.words {
            self.stored = room.max(self.stored + self.cycles_per_word);
            while barred.contains(&self.stored) {
                self.stored += 1;
            }
        }
        self.stored
    }
}

/// The cycle after the event of the frame that came `back` frames before the next one, or 0 if there is none.
pub(super) fn after(events: &[usize], back: usize) -> usize {
    events.len().checked_sub(back).map_or(0, |frame| events[frame] + 1)
}

/// The output register of `pcm_payload_output`, and the cycles in which it has taken a frame.
#[derive(Clone, Debug)]
pub(super) struct Output {
    beats: usize,
    pub taken: Vec<usize>,
}

impl Output {
    pub fn new(beats: usize) -> Self {
        Self { beats, taken: Vec::new() }
    }

    /// Takes a frame that is on offer from this cycle on, once the one before has left.
    pub fn take(&mut self, offered: usize) {
        self.taken.push(self.taken.last().map_or(offered, |last| offered.max(last + self.beats + 1)));
    }

    pub fn departures(&self, origin: usize) -> Vec<usize> {
        self.taken.iter().map(|taken| taken + self.beats - origin).collect()
    }
}
