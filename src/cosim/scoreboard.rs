//! Checks a core's ports in every cycle between one reset and the next.

use std::collections::VecDeque;

use super::beat;
use super::frame::Frame;
use super::pins::Pins;
use super::queue::QueueWatch;
use super::queue::situation::QueueSituation;
use super::rules::Rules;
use super::situation::Situation;
use super::tally::{FaultKind, Tally};
use super::watch::Awaited;
use crate::hdl::Top;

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
    queue: Option<QueueWatch>,
    /// Of each frame; 0 in a core without IDs.
    pub ids: Vec<u32>,
    /// If neither stream pauses: the cycle of each frame's last beat out, counted from `origin`.
    departures: Option<Vec<usize>>,
    /// The cycle that took the first word or beat.
    origin: Option<usize>,
    cycle: usize,
    /// The configuration words that have been taken.
    words: usize,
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
    pub received: Vec<u8>,
    pub tally: Tally,
}

impl<'a> Scoreboard<'a> {
    pub fn new(rules: Rules, frames: &'a [Frame], ids: Vec<u32>, departures: Option<Vec<usize>>) -> Self {
        Self {
            rules,
            frames,
            queue: rules.queue.map(QueueWatch::new),
            ids,
            departures,
            origin: None,
            cycle: 0,
            words: 0,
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

    /// The next frame, as it must come out.
    fn due(&self) -> Option<&'a Frame> {
        let frame = self.frames.get(self.delivered)?;
        Some(self.queue.as_ref().map_or(frame, |queue| queue.outcome(self.delivered, frame)))
    }

    /// `first_frame` is the number of this stream's first.
    pub fn awaited_beat(&self, pins: &Pins, first_frame: u64) -> Option<Awaited> {
        let reply = &self.due()?.output;
        let data = beat::expected(pins, reply, self.bytes_out).to_vec();
        Some(Awaited {
            frame: first_frame + self.delivered as u64,
            is_last: self.bytes_out + data.len() == reply.bytes.len(),
            data,
            user: reply.user,
            id: self.ids[self.delivered],
        })
    }

    pub fn reach(&mut self, situation: Situation) {
        self.tally.situations.insert(situation);
    }

    fn violation(&self, kind: FaultKind, message: impl Into<String>) -> Result<(), Violation> {
        let mut message = message.into();
        if let Some(word) = &self.frames[self.awaited()].word {
            message += &format!(" (the frame's word has {})", word.meaning);
        }
        Err(Violation::new(kind, self.awaited(), message))
    }

    /// The first edge of a reset is checked like any other, except that `busy` and `tvalid` may fall at once.
    pub fn check(&mut self, pins: &Pins) -> Result<(), Violation> {
        let (of, is_running) = (&pins.of, pins.is_high(pins.of.resetn));
        let [words, input, output] = [of.words, of.input, of.output].map(|stream| pins.handshake(stream));
        self.cycle += 1;
        if let Some(port) = pins.unknown {
            return self.violation(FaultKind::Mismatch, format!("{port} is X or Z"));
        }
        if self.queue.is_some() {
            self.check_queue(pins)?;
        } else if pins.is_high(of.busy) || pins.is_high(of.done) {
            self.check_decoding(pins)?;
        } else if is_running
            && self.rules.checks_timing
            && ![0, self.rules.overlap, self.first_pass_cycles()].contains(&self.busy_cycles)
        {
            let message = format!("busy fell after {} cycles, before done", self.busy_cycles);
            return Err(Violation::new(FaultKind::Timing, self.decoded, message));
        }
        if output.valid {
            self.check_beat(pins)?;
        } else if is_running && self.stalled_cycles > 0 {
            return self.violation(FaultKind::Protocol, "m_axis_tvalid fell before its beat was taken");
        }
        if words.moves() || input.moves() {
            self.origin.get_or_insert(self.cycle);
        }
        // A core that has the word of the frame on offer cannot be waiting for another.
        let lacks_word = words.ready && !words.valid && input.valid && self.words <= self.taken;
        self.words += usize::from(words.moves());
        if lacks_word {
            self.reach(Situation::WordGap);
            self.quiet_cycles = 0;
        }
        let is_blocked = self.stalled_cycles > 0 && input.valid && !input.ready && !lacks_word;
        self.blocked_cycles = if is_blocked { self.blocked_cycles + 1 } else { 0 };
        if self.blocked_cycles == 2 * self.rules.frame_time {
            self.check_capacity()?;
        }
        if input.moves() {
            self.take_beat(of.input.data.length);
        } else if !output.valid && (input.valid || self.taken > self.delivered) {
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

    /// `busy` is low for a while between two passes of a frame.
    fn first_pass_cycles(&self) -> usize {
        let plan = self.frames.get(self.decoded).map(|frame| frame.plan);
        plan.filter(|plan| plan.passes > 1).map_or(0, |plan| plan.busy)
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

    fn take_beat(&mut self, bytes: usize) {
        self.quiet_cycles = 0;
        self.bytes_in += bytes;
        if self.bytes_in == self.frames[self.taken].input.len() {
            self.arrivals.push_back((self.taken == self.delivered).then_some(self.cycle));
            self.queue.iter_mut().for_each(|queue| queue.frame_arrives(self.cycle));
            self.taken += 1;
            self.bytes_in = 0;
        }
    }

    /// In an adaptive core, `busy` and `done` tell of the verdicts.
    fn check_queue(&mut self, pins: &Pins) -> Result<(), Violation> {
        let Some(queue) = &mut self.queue else { return Ok(()) };
        let (index, is_busy) = (self.decoded, pins.is_high(pins.of.busy));
        if is_busy != queue.is_busy(self.cycle) && self.rules.checks_timing && pins.is_high(pins.of.resetn) {
            let message = format!("busy is {}, which the frames inside do not explain", u8::from(is_busy));
            return Err(Violation::new(FaultKind::Timing, index, message));
        }
        if pins.is_high(pins.of.done) {
            let judged = queue.judge(&self.frames[index.min(self.frames.len() - 1)], self.cycle);
            let (cycles, situations) =
                judged.map_err(|message| Violation::new(FaultKind::Protocol, index, message))?;
            self.tally.cycles.add(cycles);
            self.tally.situations.extend(situations.into_iter().map(Situation::Queue));
            self.decoded += 1;
        }
        Ok(())
    }

    fn check_decoding(&mut self, pins: &Pins) -> Result<(), Violation> {
        let begun = self.taken + usize::from(self.bytes_in > 0 || pins.is_high(pins.of.input.valid));
        if !pins.is_high(pins.of.busy) {
            return self.violation(FaultKind::Protocol, "done is high, but busy is low");
        } else if self.decoded >= begun {
            return self.violation(FaultKind::Protocol, "busy is high with no frame to decode");
        }
        self.busy_cycles += 1;
        if !pins.is_high(pins.of.done) {
            return Ok(());
        }
        let (index, counted) = (self.decoded, std::mem::take(&mut self.busy_cycles));
        let frame = &self.frames[index];
        self.decoded += 1;
        if self.rules.is_pipeline && index > 0 {
            return Ok(());
        }
        let (planned, overlap) = (frame.plan.cycles(), if index > 0 { self.rules.overlap } else { 0 });
        if !(planned - overlap..=planned).contains(&counted)
            && self.rules.checks_timing
            && (self.departures.is_some() || !self.rules.is_pipeline)
        {
            let message = format!("decoding took {counted} cycles, but the cycle model says {planned}");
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
        let Some(frame) = self.due().filter(|_| self.delivered < self.taken) else {
            return self.violation(FaultKind::Protocol, "m_axis_tvalid is high with no frame to deliver");
        };
        let difference = beat::difference(self.rules.top, pins, &frame.output, self.bytes_out);
        if let Some(difference) = difference.or_else(|| beat::wrong_id(pins, self.ids[self.delivered])) {
            return match self.stalled_cycles {
                0 => self.violation(FaultKind::Mismatch, difference),
                _ => self.violation(FaultKind::Protocol, format!("a stalled beat changed: {difference}")),
            };
        }
        self.quiet_cycles = 0;
        if !pins.is_high(pins.of.output.ready) {
            self.stalled_cycles += 1;
            self.reach(Situation::OutputStall);
            return Ok(());
        }
        self.stalled_cycles = 0;
        let expected = beat::expected(pins, &frame.output, self.bytes_out);
        self.received.extend_from_slice(&pins.get(pins.of.output.data)[..expected.len()]);
        self.bytes_out += expected.len();
        if pins.is_high(pins.of.output.last) { self.deliver(frame) } else { Ok(()) }
    }

    fn deliver(&mut self, frame: &Frame) -> Result<(), Violation> {
        let is_decoder = self.rules.top == Top::Decoder;
        if is_decoder && self.decoded == self.delivered {
            return self.violation(FaultKind::Protocol, "the frame has left, but done was never high");
        }
        let is_timed = self.departures.is_some() && self.rules.checks_timing;
        let is_whole = !frame.situations.contains(&Situation::EarlyTlast);
        if let Some(arrival) = self.arrivals.pop_front().flatten().filter(|_| is_whole) {
            let (latency, promised) = (self.cycle - arrival, frame.plan.latency);
            if latency != promised && is_decoder && self.delivered == 0 && is_timed {
                return self.violation(
                    FaultKind::Timing,
                    format!("the latency is {latency} cycles, but the cycle model says {promised}"),
                );
            }
            self.tally.latency.add(latency);
        }
        if let Some((departures, origin)) = self.departures.as_ref().zip(self.origin).filter(|_| is_timed) {
            let (taken, promised) = (self.cycle - origin, departures[self.delivered]);
            if taken != promised {
                let first = if frame.word.is_some() { "word" } else { "beat" };
                let message = format!(
                    "the frame left {taken} cycles after the first {first}, but the cycle model says {promised}"
                );
                return self.violation(FaultKind::Timing, message);
            }
        }
        if self.delivered > 0 {
            self.tally.interval.add(self.cycle - self.last_delivery);
        }
        self.queue.iter_mut().for_each(|queue| queue.frame_leaves(frame, self.cycle));
        self.last_delivery = self.cycle;
        self.delivered += 1;
        self.bytes_out = 0;
        self.tally.count(frame);
        Ok(())
    }

    /// What a reset would now interrupt.
    pub fn phases(&self, pins: &Pins) -> impl Iterator<Item = Situation> + use<> {
        let phases = [
            (self.is_finished(), Situation::ResetWhenIdle),
            (self.bytes_in > 0, Situation::ResetWhileReceiving),
            (pins.is_high(pins.of.busy), Situation::ResetWhileDecoding),
            (self.busy_cycles > self.rules.timing.decode, Situation::ResetInSecondRound),
            (pins.is_high(pins.of.output.valid), Situation::ResetWhileDelivering),
            (
                self.queue.as_ref().is_some_and(QueueWatch::has_frames_in_both_stages),
                Situation::Queue(QueueSituation::ResetInBothStages),
            ),
        ];
        phases.into_iter().filter_map(|(holds, phase)| holds.then_some(phase))
    }
}
