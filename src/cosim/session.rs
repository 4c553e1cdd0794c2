//! One run of a job: makes its frames, powers a design up and streams them through it.

use std::fs;
use std::path::Path;

use rand::RngExt;

use super::coverage::Coverage;
use super::frame::Frame;
use super::harness::{Ending, Harness, Heartbeat};
use super::job::{Job, Work};
use super::maker::Maker;
use super::modes;
use super::nr::frames::with_own_word;
use super::pacing::Pacing;
use super::pattern::Pattern;
use super::pins::PowerUp;
use super::rig::Rig;
use super::stimulus::Stimulus;
use super::tally::{Fault, FaultKind, Tally};
use super::watch::Watch;
use crate::error::IoContext;
use crate::formats::octets::unpack;
use crate::hdl::Top;
use crate::random::rng_at;
use crate::toolchain::cache;

/// Tells a job's own random numbers from those of its first frame.
const OF_JOB: u64 = 1;

struct Session<'a> {
    rig: &'a Rig,
    job: &'a Job,
    heartbeat: &'a Heartbeat,
    watch: Option<&'a Watch>,
    coverage: Option<&'a Path>,
    tally: Tally,
}

pub(super) fn run(
    rig: &Rig,
    job: &Job,
    watch: Option<&Watch>,
    heartbeat: &Heartbeat,
) -> crate::Result<(Tally, Option<Fault>)> {
    let scratch = rig.settings.coverage.then(cache::scratch).transpose()?;
    let coverage = scratch.as_ref().map(|folder| folder.path());
    let mut session = Session { rig, job, heartbeat, watch, coverage, tally: Tally::default() };
    let fault = session.run().err();
    if let Some(folder) = coverage {
        for file in fs::read_dir(folder).cannot("read", folder)?.flatten() {
            let text = fs::read_to_string(file.path()).cannot("read", &file.path())?;
            session.tally.coverage.merge(Coverage::parse(&text));
        }
    }
    Ok((session.tally, fault))
}

impl<'a> Session<'a> {
    fn run(&mut self) -> Result<(), Fault> {
        let (job, oracle) = (self.job, &self.rig.oracle);
        let frames: Vec<Frame> = match &job.work {
            &Work::Resets { times } => {
                return self.with_core(job.top, |session, harness| session.resets(harness, times));
            }
            Work::Traffic => return self.with_core(job.top, |session, harness| session.traffic(harness)),
            Work::Made { pattern: Pattern::Noise, .. } if oracle.core().encoder => self.through_encoder()?,
            &Work::Made { pattern, .. } => {
                job.frames.clone().map(|index| self.frame(pattern, &mut self.maker(index))).collect()
            }
            Work::Captured(llrs) => {
                let frames = llrs.chunks_exact(oracle.core().code.frame_bits());
                frames.map(|llrs| with_own_word(oracle, Stimulus::new(llrs.to_vec()))).collect()
            }
        };
        self.with_core(job.top, |_, harness| harness.stream(&frames, job.pacing, Ending::Finished).map(drop))
    }

    fn maker(&self, index: u64) -> Maker<'a> {
        let ebn0 = if let Work::Made { ebn0, .. } = self.job.work { ebn0 } else { None };
        let rng = rng_at(self.rig.settings.seed, &[self.job.series, index]);
        Maker {
            core: self.rig.core(),
            oracle: &self.rig.oracle,
            channel: self.rig.settings.channel,
            ebn0,
            index: index as usize,
            rng,
        }
    }

    /// A core with modes gives each frame one, unless the run keeps to one.
    fn in_its_mode(&self, pattern: Pattern, maker: &mut Maker<'a>) -> Option<Maker<'a>> {
        let varies = !self.rig.modes.is_empty() && !self.rig.settings.keeps_code;
        varies.then(|| modes::in_some_mode(&self.rig.modes, maker, pattern))
    }

    fn frame(&self, pattern: Pattern, maker: &mut Maker<'a>) -> Frame {
        let (rig, top) = (self.rig, self.job.top);
        if let Some(frame) =
            rig.modes.first().and_then(|first| modes::unknown_frame(first, top, maker, pattern))
        {
            return frame;
        }
        let mut in_mode = self.in_its_mode(pattern, maker);
        let maker = in_mode.as_mut().unwrap_or(maker);
        match top {
            Top::Decoder if !maker.core.links().is_empty() => {
                rig.chooser.frame(maker, pattern, rig.settings.keeps_code)
            }
            Top::Decoder => maker.oracle.decoded(maker.stimulus(pattern)),
            Top::Encoder => maker.encoder_frame(pattern),
        }
    }

    /// The decoder's frames, made from what the RTL encoder sends.
    fn through_encoder(&mut self) -> Result<Vec<Frame>, Fault> {
        let mut sent = Vec::new();
        for mut maker in self.job.frames.clone().map(|index| self.maker(index)) {
            let mut maker = self.in_its_mode(Pattern::Noise, &mut maker).unwrap_or(maker);
            sent.push((maker.payload(), maker));
        }
        let frames: Vec<Frame> =
            sent.iter().map(|(payload, maker)| maker.oracle.encoded_payload(payload)).collect();
        let pacing = self.job.pacing;
        let coded =
            self.with_core(Top::Encoder, |_, harness| harness.stream(&frames, pacing, Ending::Finished))?;

        let mut rest = coded.as_slice();
        let received = |(payload, mut maker): (Vec<bool>, Maker)| {
            let code = &maker.core.code;
            let bits: Vec<bool> = unpack(rest).take(code.frame_bits()).collect();
            rest = &rest[bits.len().div_ceil(8)..];
            maker.oracle.decoded(maker.through_channel(code.message(&payload), &bits))
        };
        Ok(sent.into_iter().map(received).collect())
    }

    /// Cuts a stream short with a reset, and then checks that the core is as good as new.
    fn resets(&self, harness: &mut Harness, times: u64) -> Result<(), Fault> {
        let (rules, pacing) = (self.rig.rules[self.job.top as usize], self.job.pacing);
        let span = rules.reset_span() * if pacing.reluctant { 4 } else { 1 };
        harness.offers_in_reset = true;
        for index in self.job.frames.clone() {
            let maker = &mut self.maker(index);
            let cut = (span * index + maker.rng.random_range(0..span)) / times;
            // The first frame has the longest second round, and those behind it fill the core.
            maker.index = (index % 2) as usize;
            let slowest = if rules.queue.is_some() { Pattern::Failures } else { Pattern::WrongMutual };
            let mut frames = vec![self.frame(slowest, maker)];
            frames.extend(
                (0..2 + cut / rules.timing.interval as u64).map(|_| self.frame(Pattern::Mixed, maker)),
            );
            harness.first_frame = index;
            harness.stream(&frames, pacing, Ending::ResetAfter(cut as usize))?;
            harness.stream(&frames[1..3], Pacing::default(), Ending::ResetWhenFinished)?;
        }
        harness
            .stream(&[self.frame(Pattern::Clean, &mut self.maker(0))], Pacing::default(), Ending::Finished)
            .map(drop)
    }

    fn traffic(&self, harness: &mut Harness) -> Result<(), Fault> {
        let (job, span) = (self.job, self.rig.rules[self.job.top as usize].reset_span());
        let frame = |index| self.frame(Pattern::IllegalWords, &mut self.maker(index));
        let frames: Vec<Frame> = job.frames.clone().map(frame).collect();
        let cut = self.maker(job.frames.start).rng.random_range(0..2 * span);
        harness.stream(&frames, job.pacing, Ending::ResetAfter(cut as usize))?;
        // Each frame counts once.
        harness.tally =
            Tally { situations: std::mem::take(&mut harness.tally.situations), ..Tally::default() };
        harness.stream(&frames, job.pacing, Ending::Finished).map(drop)
    }

    /// Powers a design up for the time of `action`.
    fn with_core<T>(
        &mut self,
        top: Top,
        action: impl FnOnce(&Self, &mut Harness) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let (rig, job) = (self.rig, self.job);
        let mut rng = rng_at(rig.settings.seed, &[job.series, job.frames.start, OF_JOB + top as u64]);
        let coverage = self.coverage.map(|folder| folder.join(top.to_string()));
        let watch = self.watch.filter(|watch| watch.top == top);
        let instance = rig.models[top as usize].power_up(PowerUp {
            seed: rng.random(),
            registers: watch.map(|watch| watch.registers).unwrap_or_default(),
            waveform: watch.and_then(|watch| watch.waveform.as_deref()),
            coverage: coverage.as_deref(),
        });
        let instance = instance.map_err(|message| Fault {
            kind: FaultKind::Stopped,
            module: top,
            frame: job.frames.start,
            cycle: 0,
            message,
        })?;

        let mut harness = Harness::new(
            instance,
            rig.pins[top as usize].clone(),
            rig.rules[top as usize],
            &*rig.paces[top as usize],
            rng,
            self.heartbeat,
        );
        (harness.first_frame, harness.watch) = (job.frames.start, watch);
        let outcome = action(self, &mut harness);
        if top == Top::Encoder {
            harness.tally.situations.clear();
        }
        if top == job.top {
            self.tally = harness.tally;
        }
        outcome
    }
}
