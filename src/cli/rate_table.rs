//! The table of error rates that `sim` and `merge` print.

use crate::api::describe::describe;
use crate::montecarlo::{Experiment, Summary};

const COLUMNS: [(&str, usize); 11] = [
    ("Eb/N0", 5),
    ("frames", 11),
    ("errors", 8),
    ("PER", 9),
    ("95% interval", 19),
    ("FER", 9),
    ("BER", 9),
    ("round 1", 9),
    ("retried", 9),
    ("saved", 6),
    ("undetected", 10),
];

/// The columns on second rounds, which a table of 5G NR leaves out.
const ROUNDS: std::ops::Range<usize> = 7..10;

/// These follow for an adaptive core.
const QUEUE_COLUMNS: [(&str, usize); 6] =
    [("cycles", 7), ("bits/cycle", 10), ("latency", 7), ("99%", 6), ("most", 6), ("skipped", 9)];

fn of_queue(cells: [String; QUEUE_COLUMNS.len()]) -> String {
    cells.iter().zip(QUEUE_COLUMNS).map(|(cell, (_, width))| format!(" {cell:>width$}")).collect()
}

fn queue_cells(point: &Summary) -> Option<[String; QUEUE_COLUMNS.len()]> {
    Some([
        format!("{:.1}", point.cycles_per_frame?),
        format!("{:.2}", point.coded_bits_per_cycle?),
        point.latency_p50?.to_string(),
        point.latency_p99?.to_string(),
        point.latency_max?.to_string(),
        rate(point.skipped_share?),
    ])
}

/// `esn0` is the cell that a table of 5G NR starts with.
fn line(esn0: Option<String>, cells: [String; COLUMNS.len()]) -> String {
    let mut padded: Vec<String> =
        cells.iter().zip(COLUMNS).map(|(cell, (_, width))| format!("{cell:>width$}")).collect();
    if let Some(esn0) = esn0 {
        padded.drain(ROUNDS);
        padded[0] = format!("{esn0:>7} {:>7}", cells[0]);
    }
    padded.join(" ")
}

fn rate(value: f64) -> String {
    if value == 0.0 { "0".to_owned() } else { format!("{value:.2e}") }
}

pub(super) fn header(experiment: &Experiment) -> String {
    let mut names = line(
        experiment.code.symbol_bits().map(|_| "Es/N0".to_owned()),
        COLUMNS.map(|(name, _)| name.to_owned()),
    );
    names.extend(
        experiment.queueing.as_ref().map(|_| of_queue(QUEUE_COLUMNS.map(|(name, _)| name.to_owned()))),
    );
    format!("Code     {}\nDecoder  {}\n\n{names}", describe(&experiment.code), experiment.scheme())
}

pub(super) fn row(point: &Summary) -> String {
    line(
        point.esn0.map(|esn0| format!("{esn0:.3}")),
        [
            if point.esn0.is_some() { format!("{:.3}", point.ebn0) } else { point.ebn0.to_string() },
            point.frames.to_string(),
            point.block_errors.to_string(),
            rate(point.per),
            format!("{}..{}", rate(point.per_low), rate(point.per_high)),
            rate(point.fer),
            rate(point.ber),
            rate(point.first_round_per),
            rate(point.retry_rate),
            point.retry_success_rate.map_or("-".to_owned(), |share| format!("{:.1}%", 100.0 * share)),
            point.undetected.to_string(),
        ],
    ) + &queue_cells(point).map(of_queue).unwrap_or_default()
}
