//! When the words of a frame reach a decoder's memory, if the input pauses only between frames. An early `tlast` changes nothing.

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
    matched: Option<Matched>,
    frames: Vec<Offer>,
    /// Of each frame: the cycle from which the memory has room for it, and the one that takes its last beat.
    rooms: Vec<usize>,
    arrivals: Vec<usize>,
}

/// A frame whose first beat or word is on offer from a cycle on.
#[derive(Clone, Copy, Debug)]
struct Offer {
    mode: usize,
    cycle: usize,
}

#[derive(Clone, Debug)]
struct Matched {
    recovery: Recovery,
    registers: Registers,
    /// They read ahead, so they go back to where they first lacked a frame once they are told of it.
    before_lacking: Option<Registers>,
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
            matched: recovery.map(|recovery| Matched {
                recovery,
                registers: Registers::default(),
                before_lacking: None,
            }),
            frames: Vec::new(),
            rooms: Vec::new(),
            arrivals: Vec::new(),
        }
    }

    /// The same, with these frames on offer back to back.
    pub fn for_frames(&self, plans: &[Plan]) -> Self {
        Self {
            frames: plans.iter().map(|plan| Offer { mode: plan.mode, cycle: 0 }).collect(),
            ..self.clone()
        }
    }

    /// One more frame is on offer, from this cycle on.
    pub fn offer(&mut self, mode: usize, cycle: usize) {
        self.frames.push(Offer { mode, cycle });
        if let Some(matched) = &mut self.matched {
            matched.registers = matched.before_lacking.take().unwrap_or(matched.registers);
            self.arrivals.truncate(matched.registers.arriving);
        }
    }

    /// Stores a frame, from the cycle `room` on and in none that is `barred`. Returns the cycle of its last word.
    pub fn store(&mut self, room: usize, barred: &[usize]) -> usize {
        let Self { matched, frames, rooms, arrivals, .. } = self;
        rooms.push(room);
        if let Some(Matched { recovery, registers, before_lacking }) = matched {
            while registers.stored < rooms.len() {
                let now = *registers;
                let is_ready = now.cycle >= rooms[now.stored] && !barred.contains(&now.cycle);
                if now.awaited(recovery) == frames.len() {
                    before_lacking.get_or_insert(now);
                }
                registers.clock(recovery, frames, is_ready);
                arrivals.resize(registers.arriving, now.cycle);
            }
            return registers.cycle - 1;
        }
        self.stored = self.stored.max(frames[rooms.len() - 1].cycle);
        let mut arrival = 0;
        for _ in 0..self.words {
            arrival = self.stored + self.cycles_per_word - 1;
            self.stored = room.max(arrival + 1);
            while barred.contains(&self.stored) {
                self.stored += 1;
            }
        }
        arrivals.push(arrival);
        self.stored
    }

    /// The cycle that took the last beat of a frame that has been stored.
    pub fn arrived(&self, frame: usize) -> usize {
        self.arrivals[frame]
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
        let cycle = registers.cycle;
        beats.extend(registers.clock(recovery, &[Offer { mode, cycle: 0 }], true).then_some(cycle));
        if registers.stored > 0 {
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
    /// The modes that have been taken, and the frames that have been stored.
    modes: usize,
    stored: usize,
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

impl Registers {
    /// The first frame that the source may still be asked for.
    fn awaited(&self, recovery: &Recovery) -> usize {
        if recovery.has_modes() { self.modes } else { self.arriving }
    }

    /// Returns whether a beat is taken.
    fn clock(&mut self, recovery: &Recovery, frames: &[Offer], memory_is_ready: bool) -> bool {
        let Recovery { word, lanes, ref programs, places, rows } = *recovery;
        let (now, program) =
            (*self, |frame: usize| &programs[frames.get(frame).map_or(0, |frame| frame.mode)]);
        let is_offered = frames.get(now.awaited(recovery)).is_some_and(|frame| frame.cycle <= now.cycle);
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
        let is_moving = can_gather && if recovery.has_modes() { now.has_frame } else { is_offered };
        let left = program(now.arriving).moves - 1 - now.moves;
        if can_gather {
            self.is_gathered = is_moving && left.is_multiple_of(word.div_ceil(lanes));
        }
        if is_moving {
            (self.arriving, self.moves) =
                if left == 0 { (now.arriving + 1, 0) } else { (now.arriving, now.moves + 1) };
        }
        let goes_on = now.has_frame && !(is_moving && left == 0);
        (self.has_frame, self.has_mode) =
            (goes_on || now.has_mode, if now.has_mode { goes_on } else { is_offered });
        self.modes += usize::from(!now.has_mode && is_offered);
        self.stored += usize::from(memory_is_ready && offered.is_some_and(|word| word.is_last));
        is_moving && (left == 0 || (now.moves + 1).is_multiple_of(lanes.div_ceil(word)))
    }
}
