//! Drives a core's ports, a clock cycle at a time.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rand::{Rng, RngExt};

use super::frame::Frame;
use super::pacing::{Pacing, Pauses};
use super::pins::{Instance, Pins};
use super::rules::Rules;
use super::scoreboard::{Scoreboard, Violation};
use super::situation::Situation;
use super::tally::{Fault, FaultKind, Tally};
use super::watch::{Note, Watch};
use super::word_source::{self, WordSource};
use crate::formats::octets::pack;
use crate::hdl::{Pace, Plan};
use crate::random::FrameRng;

/// After a reset, until every core has its first mode and is ready.
const CYCLES_TO_FIRST_BEAT: usize = 3;

/// How far a job has come. It has a cache line of its own, since each thread writes one in every cycle.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Heartbeat {
    /// The last one begun, which tells the watchdog that the simulator still returns.
    pub cycle: AtomicU64,
    /// Those that have come out.
    pub frames: AtomicU64,
}

pub(super) struct Harness<'a> {
    instance: Box<dyn Instance + 'a>,
    rules: Rules,
    pace: &'a dyn Pace,
    pins: Pins,
    rng: FrameRng,
    heartbeat: &'a Heartbeat,
    cycle: u64,
    /// The number in the whole run of the frame that a stream starts with.
    pub first_frame: u64,
    /// The source has a reset of its own, and offers its first beat while the core's still lasts.
    pub offers_in_reset: bool,
    pub watch: Option<&'a Watch>,
    pub tally: Tally,
}

/// How a stream ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// Every frame has come out.
    Finished,
    /// The same, and a reset follows.
    ResetWhenFinished,
    /// A reset follows after this many cycles, whatever the core is doing then.
    ResetAfter(usize),
}

/// The beat that the source offers next.
#[derive(Clone, Copy, Default)]
struct Cursor {
    frame: usize,
    byte: usize,
}

impl<'a> Harness<'a> {
    pub fn new(
        instance: Box<dyn Instance + 'a>,
        pins: Pins,
        rules: Rules,
        pace: &'a dyn Pace,
        rng: FrameRng,
        heartbeat: &'a Heartbeat,
    ) -> Self {
        Self {
            instance,
            rules,
            pace,
            pins,
            rng,
            heartbeat,
            cycle: 0,
            first_frame: 0,
            offers_in_reset: false,
            watch: None,
            tally: Tally::default(),
        }
    }

    /// Resets the core, then sends the frames and checks what comes back, which it returns.
    pub fn stream(&mut self, frames: &[Frame], pacing: Pacing, ending: Ending) -> Result<Vec<u8>, Fault> {
        let plans: Vec<Plan> = frames.iter().map(|frame| frame.plan).collect();
        let departures = pacing.is_full_speed().then(|| self.pace.departures(&plans));
        let ids = frames.iter().map(|_| self.random_id()).collect();
        let mut board = Scoreboard::new(self.rules.for_frames(frames), frames, ids, departures);
        let outcome = self.drive(&mut board, frames, pacing, ending);
        self.tally.merge(board.tally);
        outcome.map(|()| board.received).map_err(|Violation { kind, frame, message }| Fault {
            kind,
            module: self.rules.top,
            frame: self.first_frame + frame as u64,
            cycle: self.cycle - 1,
            message,
        })
    }

    /// A core without IDs draws no number, so its runs keep their seeds.
    fn random_id(&mut self) -> u32 {
        match self.pins.of.input.id.bits {
            0 => 0,
            bits => self.rng.random::<u32>() >> (u32::BITS as usize - bits),
        }
    }

    fn step(&mut self, frame: usize) -> Result<(), Violation> {
        self.cycle += 1;
        self.heartbeat.cycle.store(self.cycle, Relaxed);
        let stopped =
            |reason| Violation::new(FaultKind::Stopped, frame, format!("the simulation ended: {reason}"));
        if self.watch.is_some_and(|watch| self.cycle - 1 > watch.last_cycle) {
            return Err(stopped("no more of it is wanted".into()));
        }
        self.instance.step(&mut self.pins).map_err(stopped)
    }

    /// Runs the rest of a reset, which may have no more than its first edge, and says whether the source is
    /// then offering the first beat of `first`. A stream that ends in a reset has run that edge.
    fn finish_reset(&mut self, first: &Frame, id: u32) -> Result<bool, Violation> {
        self.pins.set(self.pins.of.resetn, false);
        if self.cycle == 0 {
            // Before this edge the outputs mean nothing.
            self.step(0)?;
        }
        let mut is_offering = false;
        while self.rng.random_bool(0.25) {
            if self.offers_in_reset {
                self.offer(first, 0, id);
                first.word.iter().for_each(|word| word_source::offer(word, &mut self.pins));
                self.tally.situations.insert(Situation::BeatOfferedInReset);
                is_offering = true;
            }
            self.step(0)?;
            self.check_in_reset()?;
        }
        Ok(is_offering)
    }

    fn check_in_reset(&self) -> Result<(), Violation> {
        let pins = &self.pins;
        let (kind, message) = match pins.unknown {
            Some(port) => (FaultKind::Mismatch, format!("{port} is X or Z during reset")),
            None if pins.is_high(pins.of.output.valid) => {
                (FaultKind::Protocol, "m_axis_tvalid is not low during reset".into())
            }
            None if pins.is_high(pins.of.input.ready) && self.rules.refuses_beats_in_reset => (
                FaultKind::Protocol,
                "s_axis_tready is not low during reset, so a beat offered then is lost".into(),
            ),
            None if pins.is_high(pins.of.words.ready) => (
                FaultKind::Protocol,
                "s_axis_config_tready is not low during reset, so a word offered then is lost".into(),
            ),
            None => return Ok(()),
        };
        Err(Violation::new(kind, 0, message))
    }

    fn drive(
        &mut self,
        board: &mut Scoreboard,
        frames: &[Frame],
        pacing: Pacing,
        ending: Ending,
    ) -> Result<(), Violation> {
        let mut is_offering = self.finish_reset(&frames[0], board.ids[0])?;
        let (frame_time, of) = (self.rules.for_frames(frames).frame_time, self.pins.of);
        let beats =
            |bytes: fn(&Frame) -> usize, width| frames.iter().map(bytes).max().unwrap_or(1).div_ceil(width);
        let mut gaps =
            Pauses::new(pacing.gaps, beats(|frame| frame.input.len(), of.input.data.length), 2 * frame_time);
        let mut stalls = Pauses::new(
            pacing.stalls,
            beats(|frame| frame.output.bytes.len(), of.output.data.length),
            4 * frame_time,
        );
        // A word is needed only once a frame, so it is late only after a long gap.
        let word_gaps = Pauses::new(pacing.gaps, 1, 2 * frame_time);
        let mut words = WordSource::new(frames, word_gaps, is_offering);
        if pacing.reluctant {
            stalls.hold((10 * frame_time).max(6 * frame_time + self.rules.filling_time));
        }
        if pacing.period.is_some() {
            gaps.hold(CYCLES_TO_FIRST_BEAT);
        }
        let (mut cursor, mut is_waited_for) = (Cursor::default(), false);
        let mut cycles_after_end = 0;

        let last_cycle = if let Ending::ResetAfter(cycles) = ending { cycles } else { usize::MAX };
        for cycle in 0..=last_cycle {
            let resets =
                ending != Ending::Finished && (cycle == last_cycle || cycles_after_end == frame_time);
            if resets {
                board.tally.situations.extend(board.phases(&self.pins));
            }
            self.pins.set(of.resetn, !resets);
            if !is_offering {
                let next = frames.get(cursor.frame);
                is_offering = next.is_some() && !gaps.tick(&mut self.rng);
                match next {
                    Some(frame) if is_offering => self.offer(frame, cursor.byte, board.ids[cursor.frame]),
                    _ => self.offer_nothing(),
                }
                if next.is_some() && !is_offering {
                    board.reach(Situation::InputGap);
                }
            }
            words.iter_mut().for_each(|words| words.drive(&mut self.pins, &mut self.rng));
            self.pins
                .set(of.output.ready, !stalls.tick(&mut self.rng) && (is_waited_for || !pacing.reluctant));
            if let Some(watch) = self.watch {
                let frame_in =
                    (cursor.frame < frames.len()).then_some(self.first_frame + cursor.frame as u64);
                watch.note(
                    self.cycle,
                    Note { frame_in, awaited: board.awaited_beat(&self.pins, self.first_frame) },
                );
            }
            self.step(board.awaited())?;

            board.check(&self.pins)?;
            self.heartbeat.frames.store(self.tally.frames + board.tally.frames, Relaxed);
            words.iter_mut().for_each(|words| words.observe(&self.pins, &mut self.rng));
            if is_offering && self.pins.is_high(of.input.ready) {
                is_offering = false;
                cursor.byte += of.input.data.length;
                if cursor.byte == frames[cursor.frame].input.len() {
                    cursor = Cursor { frame: cursor.frame + 1, byte: 0 };
                }
                gaps.after_beat(&mut self.rng);
                pacing.period.iter().for_each(|&period| gaps.hold_for_period(period, &mut self.rng));
            } else if let Some(period) = pacing.period.filter(|_| is_offering && self.rules.checks_timing) {
                let message =
                    format!("s_axis_tready is low, but a beat every {period} cycles should never be held");
                return Err(Violation::new(FaultKind::Timing, cursor.frame, message));
            }
            let output = self.pins.handshake(of.output);
            is_waited_for = output.valid && !output.ready;
            if output.moves() {
                stalls.after_beat(&mut self.rng);
            }
            // A surplus beat shows only if the clock runs on.
            cycles_after_end += usize::from(board.is_finished());
            if cycles_after_end > frame_time {
                break;
            }
        }
        Ok(())
    }

    /// Only the ID of a frame's first beat counts, so the others have any.
    fn offer(&mut self, frame: &Frame, byte: usize, id: u32) {
        let id = if byte == 0 { id } else { self.random_id() };
        let (input, pins) = (self.pins.of.input, &mut self.pins);
        let width = input.data.length;
        pins.set(input.valid, true);
        pins.set_number(input.id, id);
        pins.set(input.last, frame.has_tlast && byte + width == frame.input.len());
        pins.get_mut(input.data).copy_from_slice(&frame.input[byte..][..width]);
        if let Some(keep) = frame.input_keep.get(byte..byte + width) {
            pins.get_mut(input.keep).iter_mut().zip(pack(keep)).for_each(|(pin, byte)| *pin = byte);
        }
    }

    /// Without `tvalid` the other inputs may be anything.
    fn offer_nothing(&mut self) {
        let (input, id) = (self.pins.of.input, self.random_id());
        self.pins.set_number(input.id, id);
        self.pins.set(input.valid, false);
        self.pins.set(input.last, self.rng.random());
        self.rng.fill_bytes(self.pins.get_mut(input.data));
    }
}
