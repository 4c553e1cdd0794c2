//! The frames of a run, from its options.

use super::options::{CosimOptions, MAX_FRAMES};
use super::subject::Subject;
use crate::api::limits;
use crate::cosim::{Job, Pacing, Pattern, Scenario, Work, frames_per_job};
use crate::error::{Result, ensure};
use crate::formats::input::Input;
use crate::hdl::{Fitted, Top};
use crate::link::Capture;

const DEFAULT_FRAMES: u64 = 1000;
const DEFAULT_REGRESSION_FRAMES: u64 = 200;

/// One row of the report: an Eb/N0 point, a scenario or a file.
pub(super) struct Series<'a> {
    pub subject: Subject,
    /// In frames, or a guess at it.
    pub length: u64,
    pub jobs: Box<dyn Iterator<Item = Result<Job>> + 'a>,
}

impl CosimOptions {
    fn pacing(&self) -> Pacing {
        Pacing { gaps: self.gaps, stalls: self.stalls, ..Pacing::default() }
    }

    pub(super) fn points(&self, core: &Fitted) -> Result<Vec<Series<'static>>> {
        let usual = || if self.pattern.is_some() { vec![3.0] } else { vec![1.0, 2.0, 3.0, 4.0] };
        let (pattern, length) =
            (self.pattern.unwrap_or(Pattern::Noise), self.frames.unwrap_or(DEFAULT_FRAMES));
        let series = |ebn0| {
            let job = Job::point(pattern, ebn0, self.first_frame..self.first_frame + length, self.pacing());
            Series {
                subject: Subject::Point(ebn0),
                length,
                jobs: Box::new(job.split(frames_per_job(core)).map(Ok)),
            }
        };
        Ok(limits::ebn0_points(&self.ebn0.clone().unwrap_or_else(usual))?.into_iter().map(series).collect())
    }

    pub(super) fn scenarios(&self, core: &Fitted) -> Result<Vec<Series<'static>>> {
        let mut all = Scenario::all(core, self.frames.unwrap_or(DEFAULT_REGRESSION_FRAMES));
        if let Some(wanted) = &self.scenario {
            let names: Vec<&str> = all.iter().map(|scenario| scenario.name.as_str()).collect();
            ensure!(
                names.contains(&wanted.as_str()),
                "--scenario {wanted:?} is not one of {}",
                names.join(", ")
            );
            all.retain(|scenario| &scenario.name == wanted);
        }
        let series = |scenario: Scenario| Series {
            length: scenario.job.length(),
            jobs: Box::new(scenario.jobs().map(Ok)),
            subject: Subject::Scenario(scenario.name),
        };
        Ok(all.into_iter().map(series).collect())
    }

    /// The file, and roughly how many frames it holds.
    pub(super) fn open_capture(&self, core: &Fitted) -> Result<Option<(Capture, u64)>> {
        let Some(path) = &self.input else { return Ok(None) };
        let input = Input::open(path)?;
        let bytes = input.size();
        let capture = Capture::open(input, &core.code, core.format, self.capture.clone())?;
        let frame_bytes = core.code.frame_bits() as u64 * if capture.is_integer() { 1 } else { 4 };
        let length = self.frames.or(bytes.map(|bytes| bytes / frame_bytes)).unwrap_or(DEFAULT_FRAMES);
        Ok(Some((capture, length)))
    }

    pub(super) fn replay<'a>(&self, core: &Fitted, capture: &'a mut Capture, length: u64) -> Series<'a> {
        let (start, size, pacing) = (self.first_frame, frames_per_job(core), self.pacing());
        let (end, frame_bits) = (start + self.frames.unwrap_or(MAX_FRAMES), core.code.frame_bits());
        let (mut next, mut llrs) = (0, Vec::new());
        let mut read = move || loop {
            let (first, limit) = (next, if next < start { start } else { end });
            if first == end {
                return Ok(None);
            }
            capture.read(size.min(limit - first) as usize, &mut llrs)?;
            next += (llrs.len() / frame_bits) as u64;
            if first >= start || llrs.is_empty() {
                let work =
                    Work::Captured(llrs.iter().map(|&llr| capture.quantiser().quantise(llr)).collect());
                return Ok((next > first).then_some(Job {
                    top: Top::Decoder,
                    work,
                    pacing,
                    series: 0,
                    frames: first..next,
                }));
            }
        };
        Series {
            subject: Subject::Input,
            length,
            jobs: Box::new(std::iter::from_fn(move || read().transpose())),
        }
    }
}
