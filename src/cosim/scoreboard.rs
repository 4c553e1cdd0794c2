//! Checks a core's ports in every cycle between one reset and the next.

use std::collections::VecDeque;

use bitvec::order::Lsb0;
use bitvec::view::BitView;

use super::frame::Frame;
use super::nr::NrSituation;
use super::pins::Pins;
use super::rules::Rules;
use super::situation::Situation;
use super::tally::{FaultKind, Tally};
use crate::formats::octets::unpack;
use crate::hdl::Top;
use crate::hdl::nr::Timeline;

/// What a run may lose against its promised interval while the core fills.
const FILLING_CYCLES: usize = 8;

pub(super) struct Violation {
    pub kind: FaultKind,
    /// Counted from the last reset.
    pub frame: usize,
    pub message: String,
}

impl Violation {
    pub fn new(kind: FaultKind, frame: usize, message: String) -> Self {
        Self { kind, frame, message }
    }
}

pub(super) struct Scoreboard<'a> {
    rules: Rules,
    frames: &'a [Frame],
    is_full_speed: bool,
    cycle: usize,
    /// How many frames have gone in whole, have been decoded, and have come out whole.
    taken: usize,
    decoded: usize,
    delivered: usize,
    /// The bytes so far of the frames that are going in and coming out.
    bytes_in: usize,
    bytes_out: usize,
    /// For each frame inside, when its last beat went in, if the core was empty then.
    arrivals: VecDeque<Option<usize>>,
    last_delivery: usize,
    busy_cycles: usize,
    quiet_cycles: usize,
    /// Cycles for which the output has shown one beat.
    stalled_cycles: usize,
    /// Cycles for which neither stream has moved, though the source had a beat.
    blocked_cycles: usize,
    /// The cycle that took the first word, and the cycle model from there on.
    first_word: Option<usize>,
    timeline: Timeline,
    pub received: Vec<u8>,
    pub tally: Tally,
}

impl<'a> Scoreboard<'a> {
    pub fn new(rules: Rules, frames: &'a [Frame], is_full_speed: bool) -> Self {
        Self {
            rules,
            frames,
            is_full_speed,
            cycle: 0,
            taken: 0,
            decoded: 0,
            delivered: 0,
            bytes_in: 0,
            bytes_out: 0,
            arrivals: VecDeque::new(),
            last_delivery: 0,
            busy_cycles: 0,
            quiet_cycles: 0,
            stalled_cycles: 0,
            blocked_cycles: 0,
            first_word: None,
            timeline: Timeline::default(),
            received: Vec::new(),
            tally: Tally::default(),
        }
    }

    pub fn is_finished(&self) -> bool {
        self.delivered == self.frames.len()
    }

    /// The frame that should come out next, or else the last.
    pub fn awaited(&self) -> usize {
        self.delivered.min(self.frames.len() - 1)
    }

    pub fn reach(&mut self, situation: Situation) {
        self.tally.situations.insert(situation);
    }

    fn violation(&self, kind: FaultKind, message: impl Into<String>) -> Result<(), Violation> {
        let mut message = message.into();
        if let Some(setup) = self.frames[self.awaited()].setup {
            message += &format!(" (the frame's word has {})", setup.word);
        }
        Err(Violation::new(kind, self.awaited(), message))
    }

    /// The first edge of a reset is checked like any other, except that `busy` and `tvalid` may fall at once.
    pub fn check(&mut self, pins: &Pins) -> Result<(), Violation> {
        let wires = pins.wires;
        self.cycle += 1;
        if let Some(port) = pins.unknown {
            return self.violation(FaultKind::Mismatch, format!("{port} is X or Z"));
        }
        if wires.busy || wires.done {
            self.check_decoding(pins)?;
        } else if wires.resetn
            && self.rules.checks_timing
            && ![0, self.rules.overlap, self.first_block_cycles()].contains(&self.busy_cycles)
        {
            let message = format!("busy fell after {} cycles, before done", self.busy_cycles);
            return Err(Violation::new(FaultKind::Timing, self.decoded, message));
        }
        if wires.m_valid {
            self.check_beat(pins)?;
        } else if wires.resetn && self.stalled_cycles > 0 {
            return self.violation(FaultKind::Protocol, "m_axis_tvalid fell before its beat was taken");
        }
        if wires.word_valid && wires.word_ready {
            self.first_word.get_or_insert(self.cycle);
        }
        let lacks_word = wires.word_ready && !wires.word_valid && wires.s_valid;
        if lacks_word {
            self.reach(Situation::Nr(NrSituation::WordGap));
            self.quiet_cycles = 0;
        }
        let is_blocked = self.stalled_cycles > 0 && wires.s_valid && !wires.s_ready && !lacks_word;
        self.blocked_cycles = if is_blocked { self.blocked_cycles + 1 } else { 0 };
        if self.blocked_cycles == 2 * self.rules.frame_time {
            self.check_capacity()?;
        }
        if wires.s_valid && wires.s_ready {
            self.take_beat();
        } else if !wires.m_valid && (wires.s_valid || self.taken > self.delivered) {
            self.quiet_cycles += 1;
            if self.quiet_cycles > self.rules.patience() {
                return self.violation(
                    FaultKind::Hang,
                    format!("no beat has moved for {} cycles", self.rules.patience()),
                );
            }
        }
        Ok(())
    }

    /// `busy` is low for a while between two code blocks of 5G.
    fn first_block_cycles(&self) -> usize {
        let plan = self.frames.get(self.decoded).and_then(|frame| frame.setup).map(|setup| setup.plan);
        plan.filter(|plan| plan.blocks > 1).map_or(0, |plan| plan.busy)
    }

    /// The core has had time to finish all that it holds, so it is full.
    fn check_capacity(&mut self) -> Result<(), Violation> {
        self.reach(Situation::BackPressure);
        let (held, promised) = (self.taken - self.delivered, self.rules.capacity);
        if held < promised && self.rules.checks_timing {
            let message = format!(
                "the input stopped with {held} frames inside, but there should be room for {promised}"
            );
            return self.violation(FaultKind::Timing, message);
        }
        Ok(())
    }

    fn take_beat(&mut self) {
        self.quiet_cycles = 0;
        self.bytes_in += self.rules.widths.input;
        if self.bytes_in == self.frames[self.taken].input.len() {
            self.arrivals.push_back((self.taken == self.delivered).then_some(self.cycle));
            self.taken += 1;
            self.bytes_in = 0;
        }
    }

    fn check_decoding(&mut self, pins: &Pins) -> Result<(), Violation> {
        let wires = pins.wires;
        let begun = self.taken + usize::from(self.bytes_in > 0 || wires.s_valid);
        if !wires.busy {
            return self.violation(FaultKind::Protocol, "done is high, but busy is low");
        } else if self.decoded >= begun {
            return self.violation(FaultKind::Protocol, "busy is high with no frame to decode");
        }
        self.busy_cycles += 1;
        if !wires.done {
            return Ok(());
        }
        let (index, counted) = (self.decoded, std::mem::take(&mut self.busy_cycles));
        let frame = &self.frames[index];
        self.decoded += 1;
        if self.rules.is_pipeline && index > 0 {
            return Ok(());
        }
        let overlap = if index > 0 { self.rules.overlap } else { 0 };
        if !(frame.cycles - overlap..=frame.cycles).contains(&counted)
            && self.rules.checks_timing
            && (self.is_full_speed || !self.rules.is_pipeline)
        {
            let message =
                format!("decoding took {counted} cycles, but the cycle model says {}", frame.cycles);
            return Err(Violation::new(FaultKind::Timing, index, message));
        }
        self.tally.cycles.add(counted);
        if frame.second_round {
            self.tally.second_round.add(counted.saturating_sub(self.rules.timing.decode));
        }
        Ok(())
    }

    /// A stalled beat is compared in every cycle, so it must also hold still.
    fn check_beat(&mut self, pins: &Pins) -> Result<(), Violation> {
        if self.delivered == self.taken {
            return self.violation(FaultKind::Protocol, "m_axis_tvalid is high with no frame to deliver");
        }
        let (frame, width) = (&self.frames[self.delivered], self.rules.widths.output);
        let rest = &frame.output.bytes[self.bytes_out..];
        let expected = &rest[..rest.len().min(width)];
        if let Some(difference) = self.difference(pins, frame, expected) {
            return match self.stalled_cycles {
                0 => self.violation(FaultKind::Mismatch, difference),
                _ => self.violation(FaultKind::Protocol, format!("a stalled beat changed: {difference}")),
            };
        }
        self.quiet_cycles = 0;
        if !pins.wires.m_ready {
            self.stalled_cycles += 1;
            self.reach(Situation::OutputStall);
            return Ok(());
        }
        self.stalled_cycles = 0;
        self.received.extend_from_slice(&pins.m_data[..expected.len()]);
        self.bytes_out += expected.len();
        if pins.wires.m_last { self.deliver(frame) } else { Ok(()) }
    }

    /// The first bit of a beat that is not as expected.
    fn difference(&self, pins: &Pins, frame: &Frame, expected: &[u8]) -> Option<String> {
        let (wires, width) = (pins.wires, self.rules.widths.output);
        let beat = self.bytes_out / width;
        let (data, padding) = pins.m_data[..width].split_at(expected.len());
        if data != expected || padding.iter().any(|&byte| byte != 0) {
            let wanted = unpack(expected).chain(std::iter::repeat(false));
            let (bit, (found, _)) =
                unpack(&pins.m_data).zip(wanted).enumerate().find(|(_, (a, b))| a != b)?;
            let what = if self.rules.top == Top::Decoder { "payload" } else { "coded" };
            let (index, found, wanted) = (8 * self.bytes_out + bit, u8::from(found), u8::from(!found));
            return Some(format!("{what} bit {index} (beat {beat}) is {found}, but the model says {wanted}"));
        }
        if wires.m_user != frame.output.user {
            let (bit, found, wanted) =
                ((wires.m_user ^ frame.output.user).trailing_zeros(), wires.m_user, frame.output.user);
            return Some(format!(
                "status bit {bit} is wrong in beat {beat}: m_axis_tuser is {found:#06x}, but the model says {wanted:#06x}"
            ));
        }
        if wires.m_last != (self.bytes_out + expected.len() == frame.output.bytes.len()) {
            return Some(format!("m_axis_tlast is {} in beat {beat}", u8::from(wires.m_last)));
        }
        let keep_width = if self.rules.top == Top::Decoder { width } else { 0 };
        let is_wrong = |&byte: &usize| pins.m_keep.view_bits::<Lsb0>()[byte] != (byte < expected.len());
        (0..keep_width).find(is_wrong).map(|byte| format!("m_axis_tkeep bit {byte} is wrong in beat {beat}"))
    }

    fn deliver(&mut self, frame: &Frame) -> Result<(), Violation> {
        let (timing, is_decoder) = (self.rules.timing, self.rules.top == Top::Decoder);
        if is_decoder && self.decoded == self.delivered {
            return self.violation(FaultKind::Protocol, "the frame has left, but done was never high");
        }
        if let Some((setup, first_word)) = frame.setup.zip(self.first_word) {
            let (taken, promised) = (self.cycle - first_word, self.timeline.add(setup.plan));
            if taken != promised && self.is_full_speed && self.rules.checks_timing {
                let message = format!(
                    "the frame left {taken} cycles after the first word, but the cycle model says {promised}"
                );
                return self.violation(FaultKind::Timing, message);
            }
        }
        let is_whole = !frame.situations.contains(&Situation::EarlyTlast);
        if let Some(arrival) = self.arrivals.pop_front().flatten().filter(|_| is_whole) {
            let of_any_frame = timing.latency + frame.cycles.saturating_sub(timing.decode);
            let (latency, promised) =
                (self.cycle - arrival, frame.setup.map_or(of_any_frame, |setup| setup.plan.latency()));
            if latency != promised
                && is_decoder
                && self.delivered == 0
                && self.is_full_speed
                && self.rules.checks_timing
            {
                return self.violation(
                    FaultKind::Timing,
                    format!("the latency is {latency} cycles, but the cycle model says {promised}"),
                );
            }
            self.tally.latency.add(latency);
        }
        if self.delivered > 0 {
            self.tally.interval.add(self.cycle - self.last_delivery);
        }
        self.last_delivery = self.cycle;
        self.delivered += 1;
        self.bytes_out = 0;
        self.tally.count(frame);
        Ok(())
    }

    /// At full speed the core must keep up the interval that it promises, once it has filled.
    pub fn check_at_end(&self) -> Result<(), Violation> {
        let Rules { timing, checks_timing, .. } = self.rules;
        let allowed = |frame: &Frame| timing.interval + frame.cycles.saturating_sub(timing.decode);
        let (taken, promised) =
            (self.tally.interval.sum as usize, self.frames.iter().skip(1).map(allowed).sum::<usize>());
        // Frames with words have been timed one by one.
        if checks_timing
            && self.is_full_speed
            && self.first_word.is_none()
            && taken > promised + FILLING_CYCLES
        {
            let message = format!(
                "{} frames took {taken} cycles back to back, but the cycle model says {promised}",
                self.frames.len() - 1
            );
            return self.violation(FaultKind::Timing, message);
        }
        Ok(())
    }

    /// What a reset would now interrupt.
    pub fn phases(&self, pins: &Pins) -> impl Iterator<Item = Situation> + use<> {
        let phases = [
            (self.is_finished(), Situation::ResetWhenIdle),
            (self.bytes_in > 0, Situation::ResetWhileReceiving),
            (pins.wires.busy, Situation::ResetWhileDecoding),
            (self.busy_cycles > self.rules.timing.decode, Situation::ResetInSecondRound),
            (pins.wires.m_valid, Situation::ResetWhileDelivering),
        ];
        phases.into_iter().filter_map(|(holds, phase)| holds.then_some(phase))
    }
}
