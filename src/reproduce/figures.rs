//! The paper's result figures, and ours.

use super::Latencies;
use super::curves::Scheme::{self, Long, Pcm2, Pcm2With, Pcm3, PlainForPcm2, PlainForPcm3};
use super::curves::{BP, Curves, SC, scl};
use super::latency::EBN0;
use crate::error::Result;
use crate::model::Strategy;
use crate::montecarlo::statistics::Estimate;
use crate::montecarlo::{Metric, theory};
use crate::report::{Plot, Scale, Series};

pub(super) struct Figure {
    /// The stem of its file, and its anchor in the page.
    pub name: &'static str,
    pub caption: &'static str,
    pub svg: String,
}

/// A figure's name, title and caption.
type Words = [&'static str; 3];

fn figure([name, title, caption]: Words, y_axis: &str, scale: Scale, series: Vec<Series>) -> Result<Figure> {
    Ok(Figure { name, caption, svg: Plot { title, y_axis, scale, series }.to_svg()? })
}

fn comparison(curves: &Curves, words: Words, metric: Metric, schemes: &[Scheme]) -> Result<Figure> {
    let series = |&scheme: &Scheme| {
        let results = curves.of(scheme);
        Series::measured(&results.experiment.label(), results.marks(metric))
    };
    figure(words, metric.axis(), Scale::Log, schemes.iter().map(series).collect())
}

pub(super) fn of_the_paper(curves: &Curves) -> Result<Vec<Figure>> {
    let two_blocks = [[Pcm2(SC), Pcm2(BP)].as_slice(), &[SC, BP, scl(2), scl(4)].map(PlainForPcm2)].concat();
    let lists = [[2, 4, 8].map(scl).map(Pcm2).as_slice(), &[2, 4, 8, 16].map(scl).map(PlainForPcm2)].concat();
    let three_blocks = [[Pcm3].as_slice(), &[SC, BP, scl(2)].map(PlainForPcm3)].concat();
    let ber = [
        "ber",
        "BER of PCM-SC-2 and PCM-BP-2",
        "Wrong payload bits. The plain codes have the same rate and CRC.",
    ];
    let per =
        ["per", "PER of PCM-SC-2 and PCM-BP-2", "The same runs, counting blocks with any wrong data bit."];
    let list =
        ["pcm-scl", "PER of PCM-SCL-2", "The paper sets PCM with L paths beside a plain code with 2L."];
    let three =
        ["pcm-sc-3", "PER of PCM-SC-3", "The third block carries the xor of the others' mutual bits."];
    [
        comparison(curves, ber, Metric::Ber, &two_blocks),
        comparison(curves, per, Metric::Per, &two_blocks),
        alpha_bounds(curves),
        comparison(curves, list, Metric::Per, &lists),
        additional_decoding(curves),
        comparison(curves, three, Metric::Per, &three_blocks),
    ]
    .into_iter()
    .collect()
}

fn alpha_bounds(curves: &Curves) -> Result<Figure> {
    let results = curves.of(Pcm2(SC));
    let first_round = results.marks(Metric::FirstRoundPer);
    let bound = |alpha: f64| {
        let points =
            first_round.iter().map(|mark| (mark.x, theory::per(&results.experiment.code, mark.y, alpha)));
        Series::formula(&format!("Formula with alpha = {alpha}"), points)
    };
    let words = [
        "alpha",
        "PCM-SC-2 and the paper's bounds",
        "The formula is (1 + alpha) P_B² - alpha P_B³, with P_B the measured PER of the first round. \
         It is capped at P_B, where every second round would fail.",
    ];
    let series = vec![Series::measured("PCM-SC-2", results.marks(Metric::Per)), bound(6.9), bound(0.38)];
    figure(words, Metric::Per.axis(), Scale::Log, series)
}

fn additional_decoding(curves: &Curves) -> Result<Figure> {
    let results = curves.of(Pcm2(SC));
    let blocks = results.experiment.code.blocks() as u64;
    let successes = results.points.iter().map(|point| {
        let counts = point.counts();
        Estimate::proportion(counts.retry_successes, blocks * counts.frames).at(point.ebn0)
    });
    let series = vec![
        Series::measured("Second rounds", results.marks(Metric::RetryRate)),
        Series::measured("Second rounds that succeed", successes.collect()),
        Series::measured("P_B, the PER of the first round", results.marks(Metric::FirstRoundPer)),
    ];
    let words = [
        "additional-decoding",
        "Additional decoding in PCM-SC-2",
        "A block is decoded again when it fails its CRC and its partner passes.",
    ];
    figure(words, "Rate per block", Scale::Log, series)
}

pub(super) fn of_the_cores(latencies: &Latencies) -> Result<Vec<Figure>> {
    let series = |label: &str, at: &dyn Fn(f64) -> Option<Estimate>| {
        Series::measured(label, EBN0.iter().filter_map(|&ebn0| Some(at(ebn0)?.at(ebn0))).collect())
    };
    let average = [
        "latency",
        "Average latency of IS and LLI",
        "Cycles spent decoding a frame, over its two blocks. Input and output are left out, as in the paper.",
    ];
    let cores = vec![
        series("IS", &|ebn0| latencies.is.average(ebn0)),
        series("LLI", &|ebn0| latencies.lli.average(ebn0)),
    ];
    let saving = [
        "lli-saving",
        "What LLI saves in a second round",
        "LLI resumes at the first mutual bit on which the blocks differ. IS decodes the whole block again.",
    ];
    let savings = vec![
        series("Measured", &|ebn0| latencies.saving(ebn0)),
        Series::formula("The paper's two figures, joined", [(1.0, 49.3), (4.0, 66.9)].into_iter()),
    ];
    Ok(vec![
        figure(average, "Clock cycles per block", Scale::Linear, cores)?,
        figure(saving, "Cycles saved (%)", Scale::Linear, savings)?,
    ])
}

pub(super) fn beyond_the_paper(curves: &Curves) -> Result<Vec<Figure>> {
    let strategies = [Pcm2(SC), Pcm2With(Strategy::Joint), Pcm2With(Strategy::RetryJoint)];
    let joint = [
        "strategies",
        "Three ways to use the mutual bits",
        "joint decodes both blocks once, in lockstep, and adds the LLRs of each mutual bit. \
         retry-joint does so only for frames in which both blocks failed.",
    ];
    let long = [
        "long-code",
        "PCM against one block of twice the length",
        "Each frame carries 232 bits in 512, so frames are compared and not blocks. \
         The plain code needs a decoder of twice the length.",
    ];
    Ok(vec![
        comparison(curves, joint, Metric::Per, &strategies)?,
        comparison(curves, long, Metric::Fer, &[Pcm2(SC), Pcm2With(Strategy::RetryJoint), Long])?,
    ])
}
