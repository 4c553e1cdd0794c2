//! Measures the paper's results again, and writes the page that compares them.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::result_files::{ResultFiles, Saver, resume};
use super::{Monitor, limits};
use crate::error::{Error, IoContext, Result, ensure, invalid};
use crate::formats::atomic;
use crate::montecarlo::{Results, Runner};
use crate::reproduce::{Claim, Curve, Curves, Effort, Latencies, Scheme, claims, files};

/// The folder of result files, within the output.
const DATA: &str = "data";

/// Each field is named after its flag.
pub(crate) struct ReproduceOptions {
    pub out: PathBuf,
    pub full: bool,
    pub resume: bool,
    pub no_cores: bool,
    pub max_frames: Option<u64>,
    pub seed: u64,
    pub threads: Option<usize>,
}

/// A run whose cores have been measured, and whose curves are still to come.
pub(crate) struct Reproduction {
    out: PathBuf,
    effort: Effort,
    threads: usize,
    curves: Curves,
    latencies: Option<Latencies>,
}

impl Reproduction {
    /// The cores go first, so that a missing Verilator shows at once.
    pub fn start(options: ReproduceOptions, monitor: &Monitor) -> Result<Self> {
        let ReproduceOptions { out, full, max_frames, seed, .. } = options;
        ensure!(max_frames != Some(0), "--max-frames 0 leaves nothing to simulate; try 1000");
        let (effort, threads) = (Effort::new(full, max_frames, seed), limits::threads(options.threads)?);
        fs::create_dir_all(out.join(DATA)).cannot("make the folder", &out)?;
        let curve = |&scheme: &Scheme| {
            let mut curve = Curve { scheme, results: Results::new(scheme.experiment()?) };
            if options.resume {
                let ([_, whole], path) = (effort.plans(&curve.results.experiment), path_of(&curve, &out));
                resume(&mut curve.results, &path, &whole)?;
            }
            Ok(curve)
        };
        let curves = Curves(Scheme::ALL.iter().map(curve).collect::<Result<_>>()?);
        let status = |step: &str| monitor.progress(step, 0, Some(1));
        let latencies =
            (!options.no_cores).then(|| Latencies::measure(&effort, threads, &status)).transpose();
        let latencies = latencies.map_err(|error| invalid!("{error}\n--no-cores leaves the cores out"))?;
        Ok(Self { out, effort, threads, curves, latencies })
    }

    /// Simulates the curves and writes the page. A cancelled run saves its counts, and can be resumed.
    pub fn finish(mut self, monitor: &Monitor) -> Result<Vec<Claim>> {
        let total = self.curves.0.len() as u64;
        for (done, curve) in (0..).zip(&mut self.curves.0) {
            let mut saver = Saver::new(ResultFiles::new(&[path_of(curve, &self.out)])?);
            let Curve { scheme, results } = curve;
            let (mut runner, label) = (Runner::new(self.threads), results.experiment.label());
            for ebn0 in Scheme::grid() {
                monitor.progress(&format!("{label} at {ebn0} dB"), done, Some(total));
                for plan in self.effort.plans(&results.experiment) {
                    let observe =
                        |results: &Results| saver.save_if_due(results).map(|()| !monitor.is_cancelled());
                    if !runner.run(results, ebn0, &plan, observe)? {
                        return saver.save(results).and(Err(Error::Cancelled));
                    }
                }
                if scheme.ends_at(results, ebn0) {
                    // A shorter run that was resumed may have gone further by chance.
                    results.points.retain(|point| point.ebn0 <= ebn0);
                    break;
                }
            }
            results.complete = true;
            saver.save(results)?;
        }

        let claims = claims(&self.curves, self.latencies.as_ref());
        for (name, text) in files(&self.effort, &self.curves, self.latencies.as_ref(), &claims)? {
            atomic::write(&self.out.join(name), text)?;
        }
        monitor.note(&format!("Wrote {}", self.out.join("index.html").display()));
        Ok(claims)
    }
}

fn path_of(curve: &Curve, out: &Path) -> PathBuf {
    out.join(DATA).join(format!("{}.json", curve.file_stem()))
}

pub(crate) fn document(claims: &[Claim]) -> Value {
    json!({ "claims": claims.iter().map(Claim::document).collect::<Vec<_>>() })
}
