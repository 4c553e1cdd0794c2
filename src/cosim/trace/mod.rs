//! Runs jobs again with every signal traced: for a waveform, and to find where an edited core first goes wrong.

mod blame;
mod compare;
mod endless_loop;
pub(crate) mod outline;
mod save_file;
pub(crate) mod vcd;
mod waveform;

use std::path::Path;
use std::sync::Arc;

pub(crate) use self::compare::FirstDifference;
pub(crate) use self::endless_loop::EndlessLoop;
use self::outline::Outline;
use self::waveform::Waveform;
use super::pins::Registers;
use super::rig::Rig;
use super::watch::Watch;
use super::{Cosim, Failure, Fault, Job, Settings, Simulator};
use crate::error::Result;
use crate::hdl::{Fitted, Top};
use crate::toolchain::cache;

/// Most faults show in the first frame, and a trace is large, so ever longer stretches are compared.
const FIRST_STRETCH: u64 = 64;
const GROWTH: u64 = 4;
/// No further job is added to a waveform of this size.
const MAX_WAVEFORM_BYTES: u64 = 256 << 20;

/// A core that is built to be traced.
pub(crate) struct Tracer(Cosim);

/// What a run of the generated core beside an edited one shows.
pub(crate) enum Comparison {
    BothFail,
    Differs(Box<FirstDifference>),
    /// Only the edited one fails, yet the signals that both have all agree.
    Agrees,
}

impl Tracer {
    pub fn new(core: &Fitted, settings: &Settings, note: &dyn Fn(&str)) -> Result<Self> {
        let settings = Settings { coverage: false, threads: 1, ..settings.clone() };
        Cosim::of_rig(Rig::new(core, settings, true, note)?).map(Self)
    }

    /// The fault that comes before the watch ends, if any.
    fn run(&self, job: &Job, watch: &Arc<Watch>) -> Result<Option<Fault>> {
        let (_, failure) = self.0.wait(self.0.start(job.clone(), Some(Arc::clone(watch))), &drop)?;
        let is_real = |fault: &Fault| fault.module != watch.top || fault.cycle <= watch.last_cycle;
        Ok(failure.map(|failure| failure.fault).filter(is_real))
    }

    /// Two builds draw different random registers, so they can be compared only from zeros or from ones.
    fn comparable_starts(&self) -> &'static [Registers] {
        match self.0.rig.settings.simulator {
            Simulator::Verilator => &[Registers::Zeros, Registers::Ones],
            Simulator::Icarus => &[Registers::Zeros],
        }
    }

    /// Such a start, if the failure is the same from it.
    pub fn start_that_shows(&self, Failure { fault, job, .. }: &Failure) -> Result<Option<Registers>> {
        for &registers in self.comparable_starts() {
            let watch = Watch { registers, last_cycle: fault.cycle, ..Watch::of(fault.module) };
            if self.run(job, &Arc::new(watch))?.as_ref() == Some(fault) {
                return Ok(Some(registers));
            }
        }
        Ok(None)
    }

    /// Runs `sound` beside this core. `start` is one that shows the failure, if there is one.
    pub fn compare(&self, sound: &Self, failure: &Failure, start: Option<Registers>) -> Result<Comparison> {
        let Failure { fault, job, .. } = failure;
        if sound.run(job, &Arc::new(Watch { last_cycle: fault.cycle, ..Watch::of(fault.module) }))?.is_some()
        {
            return Ok(Comparison::BothFail);
        }
        let [own, generated] = [self, sound].map(|tracer| &tracer.0.rig.tops[fault.module as usize]);
        let outlines = [own, generated].map(|top| Outline::of(&top.design));
        let folder = cache::scratch()?;
        let paths = ["edited.vcd", "sound.vcd"].map(|name| folder.path().join(name));
        for &registers in start.as_ref().map_or(self.comparable_starts(), std::slice::from_ref) {
            let stretches = std::iter::successors(Some(FIRST_STRETCH), |&last| {
                (last < fault.cycle).then_some(last * GROWTH)
            });
            for last_cycle in stretches.map(|last| last.min(fault.cycle)) {
                for (tracer, path) in [self, sound].into_iter().zip(&paths) {
                    let waveform = Some(path.clone());
                    tracer.run(
                        job,
                        &Arc::new(Watch { registers, last_cycle, waveform, ..Watch::of(fault.module) }),
                    )?;
                }
                if let Some(first) = compare::first_difference(&paths, &outlines, own)? {
                    return Ok(Comparison::Differs(first.into()));
                }
            }
        }
        Ok(Comparison::Agrees)
    }

    /// Writes the jobs of one top, end to end, and a save file for GTKWave.
    pub fn write(&self, path: &Path, top: Top, jobs: &[Job], shown: Shown) -> Result<Written> {
        let (rig, folder) = (&self.0.rig, cache::scratch()?);
        let (design, raw) = (&rig.tops[top as usize].design, folder.path().join("raw.vcd"));
        let (mut waveform, mut written) = (Waveform::create(path, design)?, Written::default());
        for job in jobs {
            let watch =
                Arc::new(Watch { registers: shown.registers, waveform: Some(raw.clone()), ..Watch::of(top) });
            written.fault = self.run(job, &watch)?;
            waveform.append(&raw, &watch.take_notes(), written.fault.as_ref().map(|fault| fault.cycle))?;
            written.frames += job.length();
            if waveform.bytes > MAX_WAVEFORM_BYTES {
                break;
            }
        }
        let header = waveform.commit()?;
        save_file::write(
            path,
            design,
            &header,
            written.fault.as_ref().map(|fault| fault.cycle),
            shown.difference,
        )?;
        Ok(written)
    }
}

/// How a waveform starts, and what its save file points out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shown<'a> {
    pub registers: Registers,
    pub difference: Option<&'a FirstDifference>,
}

/// What a waveform holds.
#[derive(Default)]
pub(crate) struct Written {
    pub frames: u64,
    pub fault: Option<Fault>,
}
