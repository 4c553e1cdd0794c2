//! When the words of a frame reach a decoder's memory, if the input never pauses. An early `tlast` changes nothing.

use super::recovery::Recovery;
use crate::hdl::Plan;

/// The input of a core, which gathers beats into words for the memory behind it.
#[derive(Clone, Debug)]
pub(in crate::hdl) struct Gatherer {
    cycles_per_word: usize,
    words: usize,
    /// The cycle in which the last word was stored.
    stored: usize,
    /// That in which the first mode or beat is taken. A beat that is wider than a word is read in parts before that.
    pub origin: usize,
    matched: Option<(Recovery, Registers)>,
    /// Of each frame.
    modes: Vec<usize>,
}

impl Gatherer {
    /// The first three are counted in LLRs.
    pub(super) fn new(frame: usize, beat: usize, word: usize, recovery: Option<Recovery>) -> Self {
        Self {
            cycles_per_word: word.div_ceil(beat),
            words: frame / word,
            stored: 0,
            origin: match &recovery {
                Some(recovery) if recovery.has_modes() => 0,
                Some(recovery) => first_frame(recovery, 0).first_beat,
                None => beat.min(frame).div_ceil(word) - 1,
            },
            matched: recovery.map(|recovery| (recovery, Registers::default())),
            modes: Vec::new(),
        }
    }

    /// The same, ready for these frames.
    pub fn for_frames(&self, plans: &[Plan]) -> Self {
        Self { modes: plans.iter().map(|plan| plan.mode).collect(), ..self.clone() }
    }

    /// Stores a frame, from the cycle `room` on and in none that is `barred`. Returns the cycle of its last word.
    pub fn store(&mut self, room: usize, barred: &[usize]) -> usize {
        if let Some((recovery, registers)) = &mut self.matched {
            loop {
                let cycle = registers.cycle;
                if registers
                    .clock(recovery, &self.modes, cycle >= room && !barred.contains(&cycle))
                    .stores_last
                {
                    return cycle;
                }
            }
        }
        for _ in 0..self.words {
            self.stored = room.max(self.stored + self.cycles_per_word);
            while barred.contains(&self.stored) {
                self.stored += 1;
            }
        }
        self.stored
    }
}

/// The cycles of a frame that finds the core empty.
pub(super) struct FirstFrame {
    first_beat: usize,
    pub added_latency: usize,
}

pub(super) fn first_frame(recovery: &Recovery, mode: usize) -> FirstFrame {
    let (mut registers, mut beats) = (Registers::default(), Vec::new());
    loop {
        let (cycle, events) = (registers.cycle, registers.clock(recovery, &[mode], true));
        beats.extend(events.takes_beat.then_some(cycle));
        if events.stores_last {
            let count = recovery.programs[mode].moves.div_ceil(recovery.lanes.div_ceil(recovery.word));
            return FirstFrame { first_beat: beats[0], added_latency: cycle - beats[count - 1] - 1 };
        }
    }
}

/// A word in a stage.
#[derive(Clone, Copy, Debug)]
struct Word {
    is_kept: bool,
    is_last: bool,
}

/// The control registers of `pcm_matched_input`.
#[derive(Clone, Copy, Debug, Default)]
struct Registers {
    cycle: usize,
    /// Those of `pcm_mode_framing`.
    has_mode: bool,
    has_frame: bool,
    /// The frame that is coming in, and its moves so far.
    arriving: usize,
    moves: usize,
    is_gathered: bool,
    queued: usize,
    has_head: bool,
    /// The frame whose program runs, and its step.
    running: usize,
    step: usize,
    recovered: Option<Word>,
    /// The two stages that add repeated LLRs up.
    sums: [Option<Word>; 2],
}

struct Events {
    takes_beat: bool,
    stores_last: bool,
}

impl Registers {
    /// What follows the frames of `modes` cannot delay them.
    fn clock(&mut self, recovery: &Recovery, modes: &[usize], memory_is_ready: bool) -> Events {
        let Recovery { word, lanes, ref programs, places, rows } = *recovery;
        let (now, program) = (*self, |frame: usize| &programs[modes.get(frame).copied().unwrap_or(0)]);
        let step = &program(now.running).steps[now.step];
        self.cycle += 1;

        let offered = if rows > 0 { now.sums[1] } else { now.recovered };
        let advances = offered.is_none() || memory_is_ready;
        if advances {
            self.sums = [now.recovered.filter(|word| !word.is_kept), now.sums[0]];
        }
        let has_room = advances || now.recovered.is_none();
        let is_done = has_room && (now.has_head || !step.waits);
        if has_room {
            let word = Word { is_kept: step.keeps, is_last: step.is_last };
            self.recovered = (is_done && step.gives.is_some()).then_some(word);
        }
        if is_done {
            (self.running, self.step) =
                if step.is_last { (now.running + 1, 0) } else { (now.running, now.step + 1) };
        }

        if !now.has_head || has_room && step.releases {
            self.has_head = now.queued > 0;
            self.queued -= usize::from(self.has_head);
        }
        let can_gather = !now.is_gathered || now.queued < places;
        self.queued += usize::from(now.is_gathered && can_gather);
        let is_moving = can_gather && (now.has_frame || !recovery.has_modes());
        let left = program(now.arriving).moves - 1 - now.moves;
        if can_gather {
            self.is_gathered = is_moving && left.is_multiple_of(word.div_ceil(lanes));
        }
        if is_moving {
            (self.arriving, self.moves) =
                if left == 0 { (now.arriving + 1, 0) } else { (now.arriving, now.moves + 1) };
        }
        let goes_on = now.has_frame && !(is_moving && left == 0);
        (self.has_frame, self.has_mode) = (goes_on || now.has_mode, goes_on || !now.has_mode);
        Events {
            takes_beat: is_moving && (left == 0 || (now.moves + 1).is_multiple_of(lanes.div_ceil(word))),
            stores_last: memory_is_ready && offered.is_some_and(|word| word.is_last),
        }
    }
}
