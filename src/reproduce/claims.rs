//! The paper's numerical claims, each with the range that counts as agreement and our measurement.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::Latencies;
use super::curves::Scheme::{self, Pcm2, Pcm3, PlainForPcm2, PlainForPcm3};
use super::curves::{BP, Curves, SC, scl};
use super::verdict::Finding;
use crate::montecarlo::statistics::Estimate;
use crate::montecarlo::{Metric, theory};

/// The paper reads its gaps off plots, and gives no error bars.
const GAP_TOLERANCE: f64 = 0.1;
const ALPHA_TOLERANCE: f64 = 0.2;
/// The paper does not say over which Eb/N0 it sought its extremes of alpha.
const ALPHA_EBN0: RangeInclusive<f64> = 1.0..=4.5;

pub(crate) struct Claim {
    what: String,
    /// With its unit, and a word such as "below" where the paper has one.
    paper: String,
    allowed: RangeInclusive<f64>,
    measured: Option<Estimate>,
    unit: &'static str,
    decimals: usize,
}

impl Claim {
    pub const HEADINGS: [&str; 5] = ["Claim", "Paper", "Agrees from", "Measured", "Verdict"];

    fn about(what: &str, paper: f64, tolerance: f64, measured: Option<Estimate>) -> Self {
        let allowed = paper - tolerance..=paper + tolerance;
        Self { what: what.to_owned(), paper: paper.to_string(), allowed, measured, unit: "", decimals: 2 }
    }

    fn shown(self, unit: &'static str, decimals: usize) -> Self {
        Self { paper: format!("{}{unit}", self.paper), unit, decimals, ..self }
    }

    /// For a claim that the paper makes in words.
    fn worded(self, paper: &str, allowed: RangeInclusive<f64>) -> Self {
        Self { paper: paper.to_owned(), allowed, ..self }
    }

    pub(super) fn finding(&self) -> Finding {
        Finding::of(self.measured, &self.allowed)
    }

    /// A row under [`Claim::HEADINGS`].
    pub fn cells(&self) -> [String; 5] {
        let Self { unit, decimals, .. } = *self;
        let (start, end) = (self.allowed.start(), self.allowed.end());
        let allowed = match format!("{start:.decimals$}") {
            start if start == format!("{end:.decimals$}") => format!("{start}{unit}"),
            start => format!("{start} to {end:.decimals$}{unit}"),
        };
        let measured =
            self.measured.map_or("-".to_owned(), |found| format!("{}{unit}", plus_minus(found, decimals)));
        [self.what.clone(), self.paper.clone(), allowed, measured, self.finding().to_string()]
    }

    pub fn document(&self) -> Value {
        json!({
            "claim": self.what,
            "paper": self.paper,
            "unit": self.unit.trim(),
            "agrees_from": self.allowed.start(),
            "agrees_to": self.allowed.end(),
            "measured": self.measured.map(|found| found.value),
            "low": self.measured.map(|found| found.low),
            "high": self.measured.map(|found| found.high),
            "verdict": self.finding(),
        })
    }
}

/// The margin is rounded up, so that it never looks smaller than it is.
pub(super) fn plus_minus(found: Estimate, decimals: usize) -> String {
    let scale = 10_f64.powi(decimals as i32);
    match (found.margin() * scale).ceil() / scale {
        0.0 => format!("{:.decimals$}", found.value),
        margin => format!("{:.decimals$} ± {margin:.decimals$}", found.value),
    }
}

fn exact(value: f64) -> Option<Estimate> {
    Some(Estimate::around(value, 0.0))
}

pub(crate) fn claims(curves: &Curves, latencies: Option<&Latencies>) -> Vec<Claim> {
    let of_cores = latencies.into_iter().flat_map(of_latency);
    of_rates(curves)
        .into_iter()
        .chain(of_gains(curves))
        .chain(of_second_rounds(curves))
        .chain(of_cores)
        .collect()
}

fn of_rates(curves: &Curves) -> [Claim; 2] {
    [("Rate of PCM-SC-2", 0.4531, Pcm2(SC)), ("Rate of PCM-SC-3", 0.4688, Pcm3)].map(
        |(what, paper, scheme)| {
            let rate = (curves.of(scheme).experiment.code.rate() * 1e4).round() / 1e4;
            Claim::about(what, paper, 0.0, exact(rate)).shown("", 4)
        },
    )
}

fn of_gains(curves: &Curves) -> [Claim; 8] {
    // How much less Eb/N0 the first scheme needs than the second.
    let gain = |what: &str, schemes: [Scheme; 2], metric: Metric, level: f64, paper: f64| {
        let [better, worse] = schemes.map(|scheme| curves.needs(scheme, metric, level));
        let measured = better.zip(worse).map(|(better, worse)| {
            Estimate::around(worse.value - better.value, better.margin().hypot(worse.margin()))
        });
        let what = format!("{what}, at {} {level:e}", metric.to_string().to_uppercase());
        Claim::about(&what, paper, GAP_TOLERANCE, measured).shown(" dB", 2)
    };
    let same = |claim: Claim| claim.worded("none", -GAP_TOLERANCE..=GAP_TOLERANCE);
    let of_lists = |list: usize, paper: f64| {
        let what = format!("Gain of PCM-SCL-2 with L={list} over SCL with L={}", 2 * list);
        gain(&what, [Pcm2(scl(list)), PlainForPcm2(scl(2 * list))], Metric::Per, 1e-4, paper)
    };
    let scl_2 = PlainForPcm2(scl(2));
    [
        gain("Gain of PCM-SC-2 over SC", [Pcm2(SC), PlainForPcm2(SC)], Metric::Ber, 1e-4, 0.41),
        gain("Gain of PCM-SC-2 over BP", [Pcm2(SC), PlainForPcm2(BP)], Metric::Ber, 1e-4, 0.22),
        gain("Loss of PCM-SC-2 to SCL with L=2", [scl_2, Pcm2(SC)], Metric::Ber, 1e-4, 0.3)
            .worded("below 0.3 dB", -0.3..=0.3),
        same(gain("Loss of PCM-BP-2 to SCL with L=2", [scl_2, Pcm2(BP)], Metric::Per, 1e-4, 0.0)),
        same(of_lists(2, 0.0)),
        of_lists(4, 0.1),
        of_lists(8, 0.15),
        gain("Loss of PCM-SC-3 to SCL with L=2", [PlainForPcm3(scl(2)), Pcm3], Metric::Per, 1e-3, 0.18),
    ]
}

fn of_second_rounds(curves: &Curves) -> [Claim; 4] {
    let results = curves.of(Pcm2(SC));
    let code = &results.experiment.code;
    let points = results.points.iter().filter(|point| ALPHA_EBN0.contains(&point.ebn0));
    let alphas: Option<Vec<Estimate>> = points.map(|point| theory::alpha(code, point.counts())).collect();
    // An extreme lies between the same extreme of all the lower ends and that of all the upper ends.
    let alpha = |name: &str, paper: f64, pick: fn(f64, f64) -> f64| {
        let extreme = alphas.iter().flatten().copied().reduce(|a, b| Estimate {
            value: pick(a.value, b.value),
            low: pick(a.low, b.low),
            high: pick(a.high, b.high),
        });
        let what = format!("{name} alpha of PCM-SC-2 from {} to {} dB", ALPHA_EBN0.start(), ALPHA_EBN0.end());
        Claim::about(&what, paper, ALPHA_TOLERANCE * paper, extreme)
    };

    let counts = results.counts_at(3.0);
    let formula = theory::additional_decoding_rate(code, Estimate::first_round_per(code, counts).value);
    let of_formula = (formula > 0.0).then(|| Metric::RetryRate.estimate(code, counts).times(1.0 / formula));
    let successes = Estimate::proportion(counts.retry_successes, counts.retries).times(100.0);
    [
        alpha("Least", 0.38, f64::min),
        alpha("Greatest", 6.9, f64::max),
        Claim::about("Additional decoding rate over P_B (1 - P_B), at 3 dB", 1.0, 0.05, of_formula),
        Claim::about("Second rounds that succeed, at 3 dB", 100.0, 0.0, Some(successes))
            .shown("%", 1)
            .worded("nearly all", 90.0..=100.0),
    ]
}

fn of_latency(latencies: &Latencies) -> [Claim; 5] {
    let saving = |ebn0: f64, paper: f64| {
        let what = format!("Cycles that LLI saves in a second round, at {ebn0} dB");
        Claim::about(&what, paper, 5.0, latencies.saving(ebn0)).shown("%", 1)
    };
    // The paper's table gives microseconds and megahertz: 2.44 at 105.3, and 1.23 at 104.7.
    let least = |name: &str, paper: f64, cycles: f64| {
        let what = format!("Least latency of {name} per block");
        Claim::about(&what, paper, 0.02 * paper, exact(cycles)).shown(" cycles", 0)
    };
    [
        least("IS", 257.0, latencies.is.least()),
        least("LLI", 129.0, latencies.lli.least()),
        Claim::about("Average latency of LLI over that of IS, at 2.5 dB", 0.5, 0.05, latencies.ratio(2.5)),
        saving(1.0, 49.3),
        saving(4.0, 66.9),
    ]
}
