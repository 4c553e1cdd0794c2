//! `pcm-rtl reproduce`.

use std::fs;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish};
use serde_json::json;

use super::Verdict;
use super::interrupt;
use super::output::{note, print, print_json, progress_bar};
use super::result_files::{ResultFile, Saver, resume};
use super::values::{ThreadArgs, count, whole_number};
use crate::error::{IoContext, Result, ensure, invalid};
use crate::formats::atomic;
use crate::montecarlo::{Results, Runner};
use crate::reproduce::{Claim, Curve, Curves, Effort, Latencies, Scheme, claims, files};

/// The folder of result files, within the output.
const DATA: &str = "data";

const EXAMPLES: &str = "\
Examples:
  pcm-rtl reproduce --out paper
  pcm-rtl reproduce --out paper --full --resume";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The folder for index.html, its plots and their counts
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    /// Run about three times as long, to decide the claims at an error rate of 1e-4
    #[arg(long)]
    full: bool,
    /// Go on from the counts in the folder
    #[arg(long)]
    resume: bool,
    /// Leave out the latency of the cores, which needs Verilator
    #[arg(long)]
    no_cores: bool,
    /// End every point after this many frames, for a quick look
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, value_parser = count)]
    max_frames: Option<u64>,
    /// The same seed gives the same frames
    #[arg(long, default_value_t = 1, allow_negative_numbers = true, value_parser = whole_number::<u64>)]
    seed: u64,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        ensure!(self.max_frames != Some(0), "--max-frames 0 leaves nothing to simulate; try 1000");
        let (effort, threads) = (Effort::new(self.full, self.max_frames, self.seed), self.threads.count()?);
        fs::create_dir_all(self.out.join(DATA)).cannot("make the folder", &self.out)?;
        let mut curves =
            Curves(Scheme::ALL.iter().map(|&scheme| self.start(scheme, &effort)).collect::<Result<_>>()?);

        // The cores go first, so that a missing Verilator shows at once.
        let bar = progress_bar(curves.0.len() as u64).with_finish(ProgressFinish::AndClear);
        let status = |text: &str| bar.set_message(text.to_owned());
        let latencies = (!self.no_cores).then(|| Latencies::measure(&effort, threads, &status)).transpose();
        let latencies = latencies.map_err(|error| invalid!("{error}\n--no-cores leaves the cores out"))?;

        interrupt::catch();
        bar.reset_eta();
        for curve in &mut curves.0 {
            self.sweep(curve, &effort, threads, &bar)?;
            bar.inc(1);
        }
        drop(bar);

        let claims = claims(&curves, latencies.as_ref());
        for (name, text) in files(&effort, &curves, latencies.as_ref(), &claims)? {
            atomic::write(&self.out.join(name), text)?;
        }
        note(&format!("Wrote {}", self.out.join("index.html").display()));
        if self.json {
            print_json(&json!({ "claims": claims.iter().map(Claim::document).collect::<Vec<_>>() }))?;
        } else {
            print(&table(&claims))?;
        }
        Ok(Verdict::Done)
    }

    fn path_of(&self, curve: &Curve) -> PathBuf {
        self.out.join(DATA).join(format!("{}.json", curve.file_stem()))
    }

    fn start(&self, scheme: Scheme, effort: &Effort) -> Result<Curve> {
        let mut curve = Curve { scheme, results: Results::new(scheme.experiment()?) };
        if self.resume {
            let ([_, whole], path) = (effort.plans(&curve.results.experiment), self.path_of(&curve));
            resume(&mut curve.results, &path, &whole)?;
        }
        Ok(curve)
    }

    fn sweep(&self, curve: &mut Curve, effort: &Effort, threads: usize, bar: &ProgressBar) -> Result<()> {
        let mut saver = Saver::new(vec![ResultFile::json(self.path_of(curve))]);
        let Curve { scheme, results } = curve;
        let (mut runner, label) = (Runner::new(threads), results.experiment.label());
        for ebn0 in Scheme::grid() {
            bar.set_message(format!("{label} at {ebn0} dB"));
            for plan in effort.plans(&results.experiment) {
                let observe =
                    |results: &Results| saver.save_if_due(results).map(|()| !interrupt::requested());
                if !runner.run(results, ebn0, &plan, observe)? {
                    bar.finish_and_clear();
                    saver.save(results)?;
                    interrupt::exit("the same command with --resume goes on from here");
                }
            }
            if scheme.ends_at(results, ebn0) {
                // A shorter run that was resumed may have gone further by chance.
                results.points.retain(|point| point.ebn0 <= ebn0);
                break;
            }
        }
        results.complete = true;
        saver.save(results)
    }
}

/// The claims in aligned columns, which are also a Markdown table.
fn table(claims: &[Claim]) -> String {
    let mut rows = vec![Claim::HEADINGS.map(str::to_owned)];
    rows.extend(claims.iter().map(Claim::cells));
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths = std::array::from_fn(width);
    rows.insert(1, widths.map(|width| "-".repeat(width)));
    let line = |row: &[String; 5]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("| {cell:width$} "));
        cells.collect::<String>() + "|"
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
