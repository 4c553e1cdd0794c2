//! The table of error rates that `sim` and `merge` print.

use crate::api::describe::describe;
use crate::montecarlo::{Experiment, Summary};

const COLUMNS: [(&str, usize); 10] = [
    ("Eb/N0", 5),
    ("frames", 11),
    ("errors", 8),
    ("PER", 9),
    ("95% interval", 19),
    ("BER", 9),
    ("round 1", 9),
    ("retried", 9),
    ("saved", 6),
    ("undetected", 10),
];

fn line(cells: [String; COLUMNS.len()]) -> String {
    let padded = cells.iter().zip(COLUMNS).map(|(cell, (_, width))| format!("{cell:>width$}"));
    padded.collect::<Vec<_>>().join(" ")
}

fn rate(value: f64) -> String {
    if value == 0.0 { "0".to_owned() } else { format!("{value:.2e}") }
}

pub(super) fn header(experiment: &Experiment) -> String {
    let names = line(COLUMNS.map(|(name, _)| name.to_owned()));
    format!("Code     {}\nDecoder  {}\n\n{names}", describe(&experiment.code), experiment.scheme())
}

pub(super) fn row(point: &Summary) -> String {
    line([
        point.ebn0.to_string(),
        point.frames.to_string(),
        point.block_errors.to_string(),
        rate(point.per),
        format!("{}..{}", rate(point.per_low), rate(point.per_high)),
        rate(point.ber),
        rate(point.first_round_per),
        rate(point.retry_rate),
        point.retry_success_rate.map_or("-".to_owned(), |share| format!("{:.1}%", 100.0 * share)),
        point.undetected.to_string(),
    ])
}
