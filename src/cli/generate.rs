//! `pcm-rtl gen`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::Verdict;
use super::core_args::CoreArgs;
use super::describe::describe;
use super::output::{print, print_json};
use crate::error::Result;
use crate::handoff;
use crate::hdl::{Core, Top};
use crate::text_file::TextFile;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl gen --n 256 --arch lli
  pcm-rtl gen --arch fast --blocks 1 --construction 5g --bit-order natural --name polar --out polar
  pcm-rtl gen --config polar/pcm.toml --lanes 8 --out polar";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The folder to write [default: NAME_ARCH, such as pcm_lli]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Replace files that were edited, or that gen did not write
    #[arg(long)]
    force: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let core = self.core.core()?;
        let folder = self.out.unwrap_or_else(|| format!("{}_{}", core.name, core.arch).into());
        let files = handoff::files(&core)?;
        handoff::write_folder(&folder, &core.name, &files, self.force)?;
        if self.json {
            print_json(&document(&core, &folder, &files))?;
        } else {
            print(&summary(&core, &folder, &files))?;
        }
        Ok(Verdict::Done)
    }
}

fn document(core: &Core, folder: &Path, files: &[TextFile]) -> serde_json::Value {
    let timing = core.timing();
    json!({
        "arch": core.arch,
        "top": Top::Decoder.name(core),
        "out": folder.to_string_lossy(),
        "design_snr": core.code.origin().design_snr,
        "cycles": { "min": timing.decode, "max": timing.worst_decode },
        "latency": timing.latency,
        "interval": timing.interval,
        "capacity": timing.capacity,
        "files": files.iter().map(|file| &file.path).collect::<Vec<_>>(),
    })
}

fn summary(core: &Core, folder: &Path, files: &[TextFile]) -> String {
    let timing = core.timing();
    let variation = match timing.worst_decode - timing.decode {
        0 => "whatever the noise".to_owned(),
        extra => format!("a second round adds up to {extra}"),
    };
    format!(
        "Code     {}\n\
         Core     {} ({}), {}/{}-bit LLRs scaled by {}, {} LLRs in and {} bytes out per beat\n\
         Cycles   {} to decode, latency {} from last beat in to last beat out, a frame every {}; {variation}\n\
         Wrote    {} files to {}",
        describe(&core.code),
        Top::Decoder.name(core),
        core.arch,
        core.format.llr_bits(),
        core.format.internal_bits(),
        core.format.scale(),
        core.lanes,
        core.out_bytes,
        timing.decode,
        timing.latency,
        timing.interval,
        files.len(),
        folder.display(),
    )
}
