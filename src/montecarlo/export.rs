//! Results as users read them: the rates of each point, as CSV and as a plot.

use serde::Serialize;

use super::engine::Counts;
use super::statistics::Estimate;
use super::{Experiment, Results, theory};
use crate::channel::{Channel, esn0_of};
use crate::choice::choice;
use crate::code::Code;
use crate::error::{Result, invalid};
use crate::model::Strategy;
use crate::report::{Mark, Plot, Scale, Series};

/// The error rates at one Eb/N0. Serialising gives every column of `sim`'s CSV, not only these fields.
// New fields go at the end, so that the columns keep their places.
#[derive(Clone, Debug, Serialize)]
pub struct Summary {
    /// In dB, at the payload rate.
    pub ebn0: f64,
    /// The frames that were simulated.
    pub frames: u64,
    blocks: u64,
    /// The blocks with a wrong data bit.
    pub block_errors: u64,
    /// The packet error rate: wrong blocks per block.
    pub per: f64,
    /// The low end of the PER's 95% interval.
    pub per_low: f64,
    /// The high end of the PER's 95% interval.
    pub per_high: f64,
    bit_errors: u64,
    /// Wrong payload bits per payload bit.
    pub ber: f64,
    ber_low: f64,
    ber_high: f64,
    /// The frames with a wrong block.
    pub frame_errors: u64,
    /// The frame error rate: wrong frames per frame.
    pub fer: f64,
    /// Wrong blocks per block after the first round.
    pub first_round_per: f64,
    /// Second rounds per block.
    pub retry_rate: f64,
    /// The share of second rounds that rescued their block, if there were any.
    pub retry_success_rate: Option<f64>,
    /// The wrong frames that were marked good.
    pub undetected: u64,
    alpha: Option<f64>,
    formula_per: Option<f64>,
    formula_retry_rate: Option<f64>,
    union_bound: Option<f64>,
    union_bound_retry: Option<f64>,
    /// For a code of 5G NR, Es/N0 in dB for each QPSK symbol.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub esn0: Option<f64>,
    /// For an adaptive core with frames back to back: the mean cycles between them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycles_per_frame: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) coded_bits_per_cycle: Option<f64>,
    /// The median of its cycles from the last beat in to the last beat out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latency_p50: Option<usize>,
    /// Their 99th percentile.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latency_p99: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    latency_p999: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) latency_max: Option<usize>,
    /// The share of its frames that are skipped. They are lost too, and the error rates leave them out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skipped_share: Option<f64>,
}

impl Summary {
    pub(crate) fn new(experiment: &Experiment, ebn0: f64, counts: Counts) -> Self {
        let code = &experiment.code;
        let blocks = counts.frames * code.blocks() as u64;
        let share = |count: u64, of: u64| count as f64 / of.max(1) as f64;
        let (per, ber) = (Estimate::per(code, counts), Estimate::ber(code, counts));
        let first = share(counts.first_round_errors, blocks);
        let settings = experiment.settings;
        let formulas_apply =
            settings.strategy == Strategy::Retry && !settings.adaptive && code.coupled_blocks() > 1;
        let alpha = theory::alpha(code, counts).filter(|_| formulas_apply).map(|alpha| alpha.value);
        let bounds_apply = code.matching().is_none() && experiment.channel == Channel::Awgn;
        let [union_bound, union_bound_retry] =
            if bounds_apply { theory::union_bounds(code, ebn0).map(Some) } else { [None; 2] };
        let failing = share(counts.second_rounds, counts.frames);
        let traffic = experiment.queueing.as_ref().map(|queueing| queueing.traffic(failing));
        let [latency_p50, latency_p99, latency_p999, latency_max] =
            [0, 1, 2, 3].map(|rank| traffic.map(|traffic| traffic.latency[rank]));
        Self {
            ebn0,
            frames: counts.frames,
            blocks,
            block_errors: counts.block_errors,
            per: per.value,
            per_low: per.low,
            per_high: per.high,
            bit_errors: counts.bit_errors,
            ber: ber.value,
            ber_low: ber.low,
            ber_high: ber.high,
            frame_errors: counts.frame_errors,
            fer: share(counts.frame_errors, counts.frames),
            first_round_per: first,
            retry_rate: share(counts.retries, blocks),
            retry_success_rate: (counts.retries > 0).then(|| share(counts.retry_successes, counts.retries)),
            undetected: counts.undetected,
            alpha,
            formula_per: alpha.map(|alpha| theory::per(code, first, alpha)),
            formula_retry_rate: formulas_apply.then(|| theory::additional_decoding_rate(code, first)),
            union_bound,
            union_bound_retry,
            esn0: esn0_of(code, ebn0),
            cycles_per_frame: traffic.map(|traffic| traffic.cycles_per_frame),
            coded_bits_per_cycle: traffic.map(|traffic| code.frame_bits() as f64 / traffic.cycles_per_frame),
            latency_p50,
            latency_p99,
            latency_p999,
            latency_max,
            skipped_share: traffic.map(|traffic| traffic.skipped_share),
        }
    }
}

choice! {
    /// A rate that can be drawn.
    pub(crate) enum Metric {
        /// Wrong blocks per block
        Per = "per",
        /// Wrong payload bits per payload bit
        Ber = "ber",
        /// Frames with a wrong block per frame
        Fer = "fer",
        /// Wrong blocks per block after the first round
        FirstRoundPer = "first-round-per",
        /// Second rounds per block
        RetryRate = "retry-rate",
    }
}

impl Metric {
    pub fn estimate(self, code: &Code, counts: Counts) -> Estimate {
        match self {
            Self::Per => Estimate::per(code, counts),
            Self::Ber => Estimate::ber(code, counts),
            Self::Fer => Estimate::proportion(counts.frame_errors, counts.frames),
            Self::FirstRoundPer => Estimate::first_round_per(code, counts),
            Self::RetryRate => Estimate::proportion(counts.retries, counts.frames * code.blocks() as u64),
        }
    }

    pub fn axis(self) -> &'static str {
        match self {
            Self::Per => "Packet error rate",
            Self::Ber => "Bit error rate",
            Self::Fer => "Frame error rate",
            Self::FirstRoundPer => "First-round packet error rate",
            Self::RetryRate => "Second rounds per block",
        }
    }
}

impl Estimate {
    pub fn at(self, x: f64) -> Mark {
        Mark { x, y: self.value, low: self.low, high: self.high }
    }
}

impl Results {
    pub fn summaries(&self) -> Vec<Summary> {
        self.points.iter().map(|point| Summary::new(&self.experiment, point.ebn0, point.counts())).collect()
    }

    /// A header, even without points, and a line for each point.
    pub fn to_csv(&self) -> Result<String> {
        let failed = |error: &dyn std::error::Error| invalid!("cannot write CSV: {error}");
        let mut writer = csv::Writer::from_writer(Vec::new());
        let points = self.points.iter().map(|point| (point.ebn0, point.counts()));
        for (ebn0, counts) in points.chain(self.points.is_empty().then(Default::default)) {
            writer.serialize(Summary::new(&self.experiment, ebn0, counts)).map_err(|error| failed(&error))?;
        }
        let bytes = writer.into_inner().map_err(|error| failed(&error))?;
        Ok(String::from_utf8_lossy(&bytes).split_inclusive('\n').take(1 + self.points.len()).collect())
    }

    /// The curve of a metric, by rising Eb/N0.
    pub fn marks(&self, metric: Metric) -> Vec<Mark> {
        let code = &self.experiment.code;
        let mut marks: Vec<Mark> =
            self.points.iter().map(|point| metric.estimate(code, point.counts()).at(point.ebn0)).collect();
        marks.sort_by(|a, b| a.x.total_cmp(&b.x));
        marks
    }
}

/// One SVG with a labelled curve for each result.
pub(crate) fn plot(curves: &[(String, &Results)], metric: Metric, title: &str) -> Result<String> {
    let series =
        curves.iter().map(|(label, results)| Series::measured(label, results.marks(metric))).collect();
    Plot { title, y_axis: metric.axis(), scale: Scale::Log, series }.to_svg()
}
