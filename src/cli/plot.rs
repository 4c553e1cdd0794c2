//! `pcm-rtl plot`.

use std::path::PathBuf;

use super::Verdict;
use super::values::choice_of;
use crate::api::plot::PlotOptions;
use crate::error::Result;
use crate::montecarlo::Metric;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl plot pcm.json sc.json scl.json -o per.svg
  pcm-rtl plot float.json core.json --metric ber --label 'Floating point' --label 'Our core' -o ber.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The .json files that sim or merge wrote, a curve each
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The SVG file to write; - is standard output
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    /// The rate to draw
    #[arg(long, default_value = "per", value_parser = choice_of::<Metric>())]
    metric: Metric,
    /// A curve's name in the legend; give one for each file [default: the code and the decoder]
    #[arg(long, value_name = "TEXT")]
    label: Vec<String>,
    /// A heading above the plot
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let Self { files, out, metric, label, title } = self;
        PlotOptions { files, out, metric, label, title }.draw().map(|()| Verdict::Done)
    }
}
