//! `pcm-rtl completions`.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Verdict};
use crate::error::Result;
use crate::formats::atomic;

const EXAMPLES: &str = "\
Examples:
  source <(pcm-rtl completions bash)
  pcm-rtl completions zsh > ~/.zfunc/_pcm-rtl
  pcm-rtl completions fish > ~/.config/fish/completions/pcm-rtl.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell that will read the script
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        // Gathered first, since the generator panics if its output fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), env!("CARGO_PKG_NAME"), &mut script);
        // For bash, clap_complete 4.6 spells the hyphen of our name in two ways, and then no option completes.
        let script = String::from_utf8_lossy(&script).replace("pcm__subcmd__rtl", "pcm__rtl");
        atomic::write(Path::new("-"), script)?;
        Ok(Verdict::Done)
    }
}
