//! The limits of options that several commands share.

use crate::channel::MAX_EBN0;
use crate::error::{Result, ensure};

pub(crate) const MAX_POINTS: usize = 1000;
const MAX_THREADS: usize = 1024;

/// The worker threads to start: those asked for, or one for each core.
pub(crate) fn threads(wanted: Option<usize>) -> Result<usize> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
    let count = wanted.unwrap_or_else(cores);
    ensure!(
        (1..=MAX_THREADS).contains(&count),
        "--threads {count} is not from 1 to {MAX_THREADS}; leave it out to use all cores"
    );
    Ok(count)
}

/// The Eb/N0 values to run, in the order given and each once.
pub(super) fn ebn0_points(wanted: &[f64]) -> Result<Vec<f64>> {
    ensure!(
        (1..=MAX_POINTS).contains(&wanted.len()),
        "--ebn0 has {} points, not 1 to {MAX_POINTS}; try 1:4:0.5",
        wanted.len()
    );
    let mut points = Vec::new();
    for &ebn0 in wanted {
        ensure!(ebn0.abs() <= MAX_EBN0, "--ebn0 {ebn0} is not from -{MAX_EBN0} to {MAX_EBN0} dB; try 3");
        if !points.contains(&ebn0) {
            // Adding 0 turns -0 into 0, so that both seed the same noise.
            points.push(ebn0 + 0.0);
        }
    }
    Ok(points)
}
