//! Joins the result files of one code and decoder.

use std::path::PathBuf;

use super::{Monitor, SimulateReport};
use crate::error::{Result, invalid};
use crate::montecarlo::Results;

/// Frames that several files hold are counted once.
pub(crate) fn merge(files: &[PathBuf], monitor: &Monitor) -> Result<SimulateReport> {
    let mut merged: Option<Results> = None;
    for path in files {
        let (results, name) = (Results::read(path)?, path.display());
        if !results.complete {
            monitor.note(&format!("note: {name} is of an unfinished run; what it has counted is used"));
        }
        let Some(merged) = &mut merged else {
            merged = Some(results);
            continue;
        };
        let shared = merged.merge(results).map_err(|error| {
                invalid!("cannot merge {name} with the files before it: {error}; leave it out, or compare them with plot")
            })?;
        if shared > 0 {
            monitor.note(&format!(
                "note: {name} and the files before it share {shared} frames, which count once"
            ));
        }
    }
    let mut merged = merged.ok_or_else(|| invalid!("name the files to merge"))?;
    merged.points.sort_by(|a, b| a.ebn0.total_cmp(&b.ebn0));
    Ok(SimulateReport(merged))
}
