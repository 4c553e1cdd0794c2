//! What a design found, as figures, as a JSON document and as a plot.

use serde::Serialize;

use super::DesignOptions;
use crate::code::{Code, Crc, FixedPoint, RateMatching};
use crate::design::{Entry, Outcome};
use crate::error::Result;
use crate::hdl::{Arch, Core, CoreOptions};
use crate::montecarlo::statistics::Estimate;
use crate::montecarlo::{Metric, Queueing, Summary};
use crate::report::{Plot, Scale, Series};
use crate::synth::{Range, Rates};

/// The wrong frames that were marked good, at the point with the most frames.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Undetected {
    pub ebn0: f64,
    pub frames: u64,
    pub count: u64,
    /// Per frame sent, and the high end of its 95% interval.
    pub rate: f64,
    pub rate_high: f64,
}

/// One code of a [`DesignReport`]. Its figures are missing if the run was cancelled before they were measured.
#[derive(Clone, Debug, Serialize)]
pub struct DesignedCode {
    #[serde(skip)]
    entry: Entry,
    ebn0: Option<f64>,
    ebn0_low: Option<f64>,
    ebn0_high: Option<f64>,
    /// Where as many frames are lost as the target says.
    ebn0_by_frames: Option<f64>,
    pub(crate) undetected: Option<Undetected>,
    /// Between frames. A plain code may be longer than any core of this architecture.
    pub(crate) interval: Option<Range<usize>>,
    pub(crate) latency: Option<Range<usize>>,
    cycles: Option<Range<usize>>,
    /// Of an adaptive core, at the measured point that is nearest to the target.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) cycles_per_frame: Option<f64>,
    n: usize,
    k: usize,
    blocks: usize,
    payload_bits: usize,
    rate_matching: &'static str,
    crc: Crc,
    llr_scale: f64,
    info: Vec<usize>,
    mutual: Vec<usize>,
    points: Vec<Summary>,
}

impl DesignedCode {
    fn new(entry: Entry, core: &CoreOptions) -> Self {
        let (code, crossing) = (&entry.code, entry.curve.as_ref().map(|curve| curve.crossing));
        let mut points: Vec<Summary> =
            entry.curve.iter().flat_map(|curve| curve.results.summaries()).collect();
        points.sort_by(|a, b| a.ebn0.total_cmp(&b.ebn0));
        let undetected = points.iter().max_by_key(|point| point.frames).map(|point| {
            let Summary { ebn0, frames, undetected: count, .. } = *point;
            let rate = Estimate::proportion(count, frames);
            Undetected { ebn0, frames, count, rate: rate.value, rate_high: rate.high }
        });
        let core = core.build(code.clone(), entry.format).ok();
        let rates = core.as_ref().map(Rates::of);
        let nearest = crossing.and_then(|ebn0| {
            points.iter().min_by(|a, b| (a.ebn0 - ebn0.value).abs().total_cmp(&(b.ebn0 - ebn0.value).abs()))
        });
        // The list decodes all blocks of a frame again, so second rounds per block are failures per frame.
        let traffic =
            core.as_ref().and_then(Queueing::of).zip(nearest).map(|(it, point)| it.traffic(point.retry_rate));
        Self {
            ebn0: crossing.map(|ebn0| ebn0.value),
            ebn0_low: crossing.map(|ebn0| ebn0.low),
            ebn0_high: crossing.map(|ebn0| ebn0.high),
            ebn0_by_frames: entry.curve.as_ref().map(|curve| curve.by_frames.value),
            undetected,
            interval: rates.map(|rates| rates.interval_cycles),
            latency: rates.map(|rates| rates.latency_cycles),
            cycles: rates.map(|rates| rates.decode_cycles),
            cycles_per_frame: traffic.map(|traffic| traffic.cycles_per_frame),
            n: code.n(),
            k: code.k(),
            blocks: code.blocks(),
            payload_bits: code.payload_bits(),
            rate_matching: RateMatching::noun(code.rate_matching()),
            crc: code.crc(),
            llr_scale: entry.format.scale(),
            info: code.info_positions().to_vec(),
            mutual: code.mutual_positions().to_vec(),
            points,
            entry,
        }
    }

    /// The code itself.
    pub fn code(&self) -> &Code {
        &self.entry.code
    }

    /// The word lengths, with this code's LLR scale.
    pub fn format(&self) -> FixedPoint {
        self.entry.format
    }

    /// The Eb/N0 at which it reaches the target, in dB.
    pub fn ebn0(&self) -> Option<f64> {
        self.ebn0
    }

    /// The low and high ends of that figure's 95% interval.
    pub fn ebn0_interval(&self) -> Option<(f64, f64)> {
        self.ebn0_low.zip(self.ebn0_high)
    }

    /// Its curve, by rising Eb/N0.
    pub fn points(&self) -> &[Summary] {
        &self.points
    }
}

/// What [`design`](super::design) found.
#[derive(Clone, Debug, Serialize)]
pub struct DesignReport {
    #[serde(skip)]
    core: Core,
    arch: Arch,
    #[serde(skip)]
    pub(crate) target: (Metric, f64),
    target_per: Option<f64>,
    target_fer: Option<f64>,
    seed: u64,
    pub(crate) frames: u64,
    complete: bool,
    pub(crate) is_baseline: bool,
    pub(crate) gain: Option<f64>,
    #[serde(flatten)]
    designed: DesignedCode,
    baseline: DesignedCode,
    plain: Option<DesignedCode>,
    pub(crate) plain_is_better: bool,
    /// What the plain code gains, when both are counted by frames.
    pub(crate) plain_gain: Option<f64>,
}

impl DesignReport {
    pub(super) fn new(
        outcome: Outcome,
        core: &CoreOptions,
        options: &DesignOptions,
        frames: u64,
    ) -> Result<Self> {
        let Outcome { winner, baseline, plain, is_complete } = outcome;
        let is_baseline = winner.is_none();
        let chosen = winner.unwrap_or_else(|| baseline.clone());
        let built = core.build(chosen.code.clone(), chosen.format)?;
        let (designed, baseline) = (DesignedCode::new(chosen, core), DesignedCode::new(baseline, core));
        // `lli` needs two blocks, and `is` is its decoder for one.
        let arch = Some(if built.arch == Arch::Lli { Arch::Is } else { built.arch });
        let plain = plain.map(|plain| DesignedCode::new(plain, &CoreOptions { arch, ..core.clone() }));
        let by_frames = |code: &DesignedCode| Some(code.entry.curve.as_ref()?.by_frames);
        let both = plain.as_ref().and_then(by_frames).zip(by_frames(&designed));
        Ok(Self {
            arch: built.arch,
            core: built,
            target: options.target(),
            target_per: options.target_fer.is_none().then_some(options.target_per),
            target_fer: options.target_fer,
            seed: options.seed,
            frames,
            complete: is_complete,
            is_baseline,
            gain: baseline.ebn0.zip(designed.ebn0).map(|(before, after)| before - after),
            plain_is_better: both.is_some_and(|(plain, ours)| plain.high < ours.low),
            plain_gain: both.map(|(plain, ours)| ours.value - plain.value),
            designed,
            baseline,
            plain,
        })
    }

    /// False if the run was cancelled. The code is then the best that the search had found.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The core for the designed code, which is what `out` describes.
    pub fn core(&self) -> &Core {
        &self.core
    }

    /// The code that was chosen. It is the baseline if no other was better.
    pub fn designed(&self) -> &DesignedCode {
        &self.designed
    }

    /// The code that the default rules give for this payload.
    pub fn baseline(&self) -> &DesignedCode {
        &self.baseline
    }

    /// A plain polar code as long as the whole frame, if the designed code has several blocks and one can fill it.
    pub fn plain(&self) -> Option<&DesignedCode> {
        self.plain.as_ref()
    }

    /// The codes, each with its name.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&'static str, &DesignedCode)> {
        let rows = [("designed", &self.designed), ("baseline", &self.baseline)];
        rows.into_iter().chain(self.plain().map(|plain| ("plain", plain)))
    }

    pub(super) fn to_svg(&self) -> Result<String> {
        let (mut series, mut ends) = (Vec::new(), [f64::INFINITY, f64::NEG_INFINITY]);
        for (name, code) in self.rows() {
            let Some(curve) = &code.entry.curve else { continue };
            let label =
                format!("{name}, {} x ({}, {}): {:.2} dB", code.blocks, code.n, code.k, curve.crossing.value);
            series.push(Series::measured(&label, curve.results.marks(self.target.0)));
            ends = code
                .points
                .iter()
                .fold(ends, |[low, high], point| [point.ebn0.min(low), point.ebn0.max(high)]);
        }
        series.push(Series::formula("target", ends.into_iter().map(|ebn0| (ebn0, self.target.1))));
        let (code, format) = (self.designed.code(), self.designed.format());
        let title = format!(
            "{} payload bits in {}, {} core at {}/{} bits",
            code.payload_bits(),
            code.frame_bits(),
            self.arch,
            format.llr_bits(),
            format.internal_bits()
        );
        Plot { title: &title, y_axis: self.target.0.axis(), scale: Scale::Log, series }.to_svg()
    }
}
