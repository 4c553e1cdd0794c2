//! Drives a core's ports, a clock cycle at a time.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rand::{Rng, RngExt};

use super::frame::Frame;
use super::pacing::{Pacing, Pauses};
use super::pins::{Instance, Pins, Widths};
use super::rules::Rules;
use super::scoreboard::{Scoreboard, Violation};
use super::situation::Situation;
use super::tally::{Fault, FaultKind, Tally};
use super::word_source::WordSource;
use crate::formats::octets::pack;
use crate::model::channel::FrameRng;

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
    pins: Pins,
    rng: FrameRng,
    heartbeat: &'a Heartbeat,
    cycle: u64,
    /// The number in the whole run of the frame that a stream starts with.
    pub first_frame: u64,
    /// The source has a reset of its own, and offers its first beat while the core's still lasts.
    pub offers_in_reset: bool,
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
        rules: Rules,
        rng: FrameRng,
        heartbeat: &'a Heartbeat,
    ) -> Self {
        Self {
            instance,
            rules,
            pins: Pins::new(rules.widths),
            rng,
            heartbeat,
            cycle: 0,
            first_frame: 0,
            offers_in_reset: false,
            tally: Tally::default(),
        }
    }

    /// Resets the core, then sends the frames and checks what comes back, which it returns.
    pub fn stream(&mut self, frames: &[Frame], pacing: Pacing, ending: Ending) -> Result<Vec<u8>, Fault> {
        let mut board = Scoreboard::new(self.rules.for_frames(frames), frames, pacing.is_full_speed());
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

    fn step(&mut self, frame: usize) -> Result<(), Violation> {
        self.cycle += 1;
        self.heartbeat.cycle.store(self.cycle, Relaxed);
        let stopped =
            |reason| Violation::new(FaultKind::Stopped, frame, format!("the simulation ended: {reason}"));
        self.instance.step(&mut self.pins).map_err(stopped)
    }

    /// Runs the rest of a reset, which may have no more than its first edge, and says whether the source is
    /// then offering the first beat of `first`. A stream that ends in a reset has run that edge.
    fn finish_reset(&mut self, first: &Frame) -> Result<bool, Violation> {
        self.pins.wires.resetn = false;
        if self.cycle == 0 {
            // Before this edge the outputs mean nothing.
            self.step(0)?;
        }
        let mut is_offering = false;
        while self.rng.random_bool(0.25) {
            if self.offers_in_reset {
                self.offer(first, 0);
                if let Some(setup) = first.setup {
                    (self.pins.wires.word_valid, self.pins.wires.word) = (true, setup.word.bits());
                }
                self.tally.situations.insert(Situation::BeatOfferedInReset);
                is_offering = true;
            }
            self.step(0)?;
            self.check_in_reset()?;
        }
        Ok(is_offering)
    }

    fn check_in_reset(&self) -> Result<(), Violation> {
        let (kind, message) = match self.pins.unknown {
            Some(port) => (FaultKind::Mismatch, format!("{port} is X or Z during reset")),
            None if self.pins.wires.m_valid => {
                (FaultKind::Protocol, "m_axis_tvalid is not low during reset".into())
            }
            None if self.pins.wires.s_ready && self.rules.refuses_beats_in_reset => (
                FaultKind::Protocol,
                "s_axis_tready is not low during reset, so a beat offered then is lost".into(),
            ),
            None if self.pins.wires.word_ready => (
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
        let mut is_offering = self.finish_reset(&frames[0])?;
        let Rules { widths, frame_time, .. } = self.rules.for_frames(frames);
        let beats =
            |bytes: fn(&Frame) -> usize, width| frames.iter().map(bytes).max().unwrap_or(1).div_ceil(width);
        let mut gaps =
            Pauses::new(pacing.gaps, beats(|frame| frame.input.len(), widths.input), 2 * frame_time);
        let mut stalls = Pauses::new(
            pacing.stalls,
            beats(|frame| frame.output.bytes.len(), widths.output),
            4 * frame_time,
        );
        // A word is needed only once a frame, so it is late only after a long gap.
        let word_gaps = Pauses::new(pacing.gaps, 1, 2 * frame_time);
        let mut words = WordSource::new(frames, word_gaps, is_offering);
        if pacing.reluctant {
            stalls.hold(10 * frame_time);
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
            self.pins.wires.resetn = !resets;
            if !is_offering {
                let next = frames.get(cursor.frame);
                is_offering = next.is_some() && !gaps.tick(&mut self.rng);
                match next {
                    Some(frame) if is_offering => self.offer(frame, cursor.byte),
                    _ => self.offer_nothing(),
                }
                if next.is_some() && !is_offering {
                    board.reach(Situation::InputGap);
                }
            }
            words.iter_mut().for_each(|words| words.drive(&mut self.pins.wires, &mut self.rng));
            self.pins.wires.m_ready = !stalls.tick(&mut self.rng) && (is_waited_for || !pacing.reluctant);
            self.step(board.awaited())?;

            let wires = self.pins.wires;
            board.check(&self.pins)?;
            self.heartbeat.frames.store(self.tally.frames + board.tally.frames, Relaxed);
            words.iter_mut().for_each(|words| words.observe(wires, &mut self.rng));
            if is_offering && wires.s_ready {
                is_offering = false;
                cursor.byte += widths.input;
                if cursor.byte == frames[cursor.frame].input.len() {
                    cursor = Cursor { frame: cursor.frame + 1, byte: 0 };
                }
                gaps.after_beat(&mut self.rng);
            }
            is_waited_for = wires.m_valid && !wires.m_ready;
            if wires.m_valid && wires.m_ready {
                stalls.after_beat(&mut self.rng);
            }
            // A surplus beat shows only if the clock runs on.
            cycles_after_end += usize::from(board.is_finished());
            if cycles_after_end > frame_time {
                return board.check_at_end();
            }
        }
        Ok(())
    }

    fn offer(&mut self, frame: &Frame, byte: usize) {
        let (pins, Widths { input: width, .. }) = (&mut self.pins, self.rules.widths);
        pins.wires.s_valid = true;
        pins.wires.s_last = frame.has_tlast && byte + width == frame.input.len();
        pins.s_data[..width].copy_from_slice(&frame.input[byte..][..width]);
        if let Some(keep) = frame.input_keep.get(byte..byte + width) {
            pins.s_keep.iter_mut().zip(pack(keep)).for_each(|(pin, byte)| *pin = byte);
        }
    }

    /// Without `tvalid` the other inputs may be anything.
    fn offer_nothing(&mut self) {
        self.pins.wires.s_valid = false;
        self.pins.wires.s_last = self.rng.random();
        self.rng.fill_bytes(&mut self.pins.s_data[..self.rules.widths.input]);
    }
}
