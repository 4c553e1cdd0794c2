//! A core in a simulator, beside its golden model.

use std::fs;
use std::path::Path;

use rand::RngExt;

use super::coverage::Coverage;
use super::frame::{Frame, Oracle, Stimulus, unpack};
use super::harness::{Harness, Heartbeat};
use super::icarus::Icarus;
use super::job::{Job, Work};
use super::pacing::Pacing;
use super::pattern::{Maker, Pattern};
use super::pins::{Model, PowerUp, Widths};
use super::scoreboard::Rules;
use super::tally::{Fault, FaultKind, Tally};
use super::verilated::Verilated;
use super::{Settings, Simulator};
use crate::error::{IoContext, Result};
use crate::handoff;
use crate::hdl::{Core, Top};
use crate::model::channel::rng_at;
use crate::toolchain::cache;
use crate::toolchain::verilator::Features;

/// Tells a job's own random numbers from those of its first frame.
const OF_JOB: u64 = 1;

pub(super) struct Rig {
    oracle: Oracle,
    pub settings: Settings,
    /// The decoder, and the encoder if the core has one.
    models: Vec<Box<dyn Model>>,
    rules: Vec<Rules>,
}

/// One run of a job.
struct Session<'a> {
    rig: &'a Rig,
    job: &'a Job,
    heartbeat: &'a Heartbeat,
    waveform: Option<(Top, &'a Path)>,
    coverage: Option<&'a Path>,
    tally: Tally,
}

impl Rig {
    pub fn new(core: &Core, settings: Settings, waveform: bool, note: &dyn Fn(&str)) -> Result<Self> {
        let features = Features {
            waveform,
            coverage: settings.coverage,
            toggles: settings.coverage && settings.toggles,
        };
        let model = |top| -> Result<Box<dyn Model>> {
            let design = handoff::design(core, top, settings.folder.as_deref())?;
            Ok(match settings.simulator {
                Simulator::Icarus => Box::new(Icarus::new(&design)?),
                Simulator::Verilator => {
                    let optimised = settings.is_long && top == Top::Decoder && !waveform;
                    Box::new(Verilated::new(&design, Widths::new(core, top), features, optimised, note)?)
                }
            })
        };
        let tops = [Top::Decoder, Top::Encoder].into_iter().take(1 + usize::from(core.encoder));
        let rules = tops.clone().map(|top| Rules::new(core, top, settings.checks_timing)).collect();
        Ok(Self {
            rules,
            oracle: Oracle::new(core)?,
            models: tops.map(model).collect::<Result<_>>()?,
            settings,
        })
    }

    pub fn core(&self) -> &Core {
        &self.oracle.core
    }

    pub fn abandon(&self) {
        self.models.iter().for_each(|model| model.abandon());
    }

    pub fn run(
        &self,
        job: &Job,
        waveform: Option<(Top, &Path)>,
        heartbeat: &Heartbeat,
    ) -> Result<(Tally, Option<Fault>)> {
        let scratch = self.settings.coverage.then(cache::scratch).transpose()?;
        let coverage = scratch.as_ref().map(|folder| folder.path());
        let mut session = Session { rig: self, job, heartbeat, waveform, coverage, tally: Tally::default() };
        let fault = session.run().err();
        if let Some(folder) = coverage {
            for file in fs::read_dir(folder).cannot("read", folder)?.flatten() {
                let text = fs::read_to_string(file.path()).cannot("read", &file.path())?;
                session.tally.coverage.merge(Coverage::parse(&text));
            }
        }
        Ok((session.tally, fault))
    }
}

impl<'a> Session<'a> {
    fn run(&mut self) -> std::result::Result<(), Fault> {
        let (job, oracle) = (self.job, &self.rig.oracle);
        let frames: Vec<Frame> = match &job.work {
            &Work::Resets { times } => {
                return self.with_core(job.top, |session, harness| session.resets(harness, times));
            }
            Work::Made { pattern: Pattern::Noise, .. } if oracle.core.encoder => self.through_encoder()?,
            &Work::Made { pattern, .. } => {
                job.frames.clone().map(|index| self.frame(pattern, &mut self.maker(index))).collect()
            }
            Work::Captured(llrs) => {
                let frames = llrs.chunks_exact(oracle.core.code.frame_bits());
                frames.map(|llrs| oracle.decoded(Stimulus::new(llrs.to_vec()))).collect()
            }
        };
        self.with_core(job.top, |_, harness| harness.stream(&frames, job.pacing, None).map(drop))
    }

    fn maker(&self, index: u64) -> Maker<'a> {
        let ebn0 = if let Work::Made { ebn0, .. } = self.job.work { ebn0 } else { None };
        let rng = rng_at(self.rig.settings.seed, &[self.job.series, index]);
        Maker { core: self.rig.core(), ebn0, index: index as usize, rng }
    }

    fn frame(&self, pattern: Pattern, maker: &mut Maker) -> Frame {
        match self.job.top {
            Top::Decoder => self.rig.oracle.decoded(maker.stimulus(pattern)),
            Top::Encoder => maker.encoder_frame(&self.rig.oracle, pattern),
        }
    }

    /// The decoder's frames, made from what the RTL encoder sends.
    fn through_encoder(&mut self) -> std::result::Result<Vec<Frame>, Fault> {
        let (oracle, pacing) = (&self.rig.oracle, self.job.pacing);
        let mut makers: Vec<Maker> = self.job.frames.clone().map(|index| self.maker(index)).collect();
        let payloads: Vec<Vec<bool>> = makers.iter_mut().map(Maker::payload).collect();
        let frames: Vec<Frame> = payloads.iter().map(|payload| oracle.encoded_payload(payload)).collect();
        let coded = self.with_core(Top::Encoder, |_, harness| harness.stream(&frames, pacing, None))?;

        let code = &oracle.core.code;
        let sent = makers.iter_mut().zip(&payloads).zip(coded.chunks_exact(code.frame_bits() / 8));
        Ok(sent
            .map(|((maker, payload), coded)| {
                oracle.decoded(maker.through_channel(code.message(payload), unpack(coded)))
            })
            .collect())
    }

    /// Cuts a stream short with a reset, and then checks that the core is as good as new.
    fn resets(&self, harness: &mut Harness, times: u64) -> std::result::Result<(), Fault> {
        let (rules, pacing) = (self.rig.rules[self.job.top as usize], self.job.pacing);
        let span = rules.reset_span() * if pacing.reluctant { 4 } else { 1 };
        for index in self.job.frames.clone() {
            let maker = &mut self.maker(index);
            let cut = (span * index + maker.rng.random_range(0..span)) / times;
            // The first frame has the longest second round, and those behind it fill the core.
            maker.index = (index % 2) as usize;
            let mut frames = vec![self.frame(Pattern::WrongMutual, maker)];
            frames.extend(
                (0..2 + cut / rules.timing.interval as u64).map(|_| self.frame(Pattern::Mixed, maker)),
            );
            harness.first_frame = index;
            harness.stream(&frames, pacing, Some(cut as usize))?;
            harness.stream(&frames[1..3], Pacing::default(), Some(usize::MAX))?;
        }
        harness.stream(&[self.frame(Pattern::Clean, &mut self.maker(0))], Pacing::default(), None).map(drop)
    }

    /// Powers a design up for the time of `action`.
    fn with_core<T>(
        &mut self,
        top: Top,
        action: impl FnOnce(&Self, &mut Harness) -> std::result::Result<T, Fault>,
    ) -> std::result::Result<T, Fault> {
        let (rig, job) = (self.rig, self.job);
        let mut rng = rng_at(rig.settings.seed, &[job.series, job.frames.start, OF_JOB + top as u64]);
        let coverage = self.coverage.map(|folder| folder.join(top.to_string()));
        let waveform = self.waveform.filter(|&(traced, _)| traced == top).map(|(_, path)| path);
        let instance = rig.models[top as usize].power_up(PowerUp {
            seed: rng.random(),
            waveform,
            coverage: coverage.as_deref(),
        });
        let instance = instance.map_err(|message| Fault {
            kind: FaultKind::Stopped,
            module: top,
            frame: job.frames.start,
            cycle: 0,
            message,
        })?;

        let mut harness = Harness::new(instance, rig.rules[top as usize], rng, self.heartbeat);
        harness.first_frame = job.frames.start;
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
