//! Where the results of `sim` and `merge` go.

use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct OutputArgs {
    /// Write the results to a .json, .csv or .svg file; may be repeated. Other commands read the .json
    #[arg(short, long, value_name = "FILE")]
    pub out: Vec<PathBuf>,
    /// Print one JSON document, the same as a .json output
    #[arg(long)]
    pub json: bool,
}
