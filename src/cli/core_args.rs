//! The options that describe a core, for `gen`, `cosim` and `synth`.

use std::path::Path;

use super::code_args::CodeArgs;
use super::values::choice_of;
use crate::config::Config;
use crate::error::{Result, ensure};
use crate::handoff;
use crate::hdl::{Arch, Core};

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "The core")]
pub(super) struct CoreArgs {
    /// The decoder's architecture
    #[arg(long, value_parser = choice_of::<Arch>())]
    arch: Option<Arch>,
    /// The prefix of every module [default: pcm]
    #[arg(long)]
    name: Option<String>,
    /// LLRs per input beat, a power of two [default: 16; a whole frame for unrolled]
    #[arg(long, value_name = "LLRS")]
    lanes: Option<usize>,
    /// Bytes per output beat [default: 4; a whole payload for unrolled]
    #[arg(long, value_name = "BYTES")]
    out_bytes: Option<usize>,
    /// Processing elements per block, for --arch fast: more give fewer cycles
    #[arg(long, value_name = "P")]
    pes: Option<usize>,
    /// Logic between registers, for --arch unrolled: more gives fewer flip-flops and a slower clock
    #[arg(long, value_name = "DEPTH")]
    stage_depth: Option<usize>,
    /// Include the encoder that feeds this decoder
    #[arg(long)]
    encoder: bool,
    #[command(flatten)]
    code: CodeArgs,
}

impl CoreArgs {
    pub fn core(&self) -> Result<Core> {
        let flags = Config {
            arch: self.arch,
            name: self.name.clone(),
            lanes: self.lanes,
            out_bytes: self.out_bytes,
            pes: self.pes,
            stage_depth: self.stage_depth,
            encoder: self.encoder.then_some(true),
            ..Config::default()
        };
        self.code.config()?.overridden_by(flags).core()
    }

    /// The core in the `--rtl` folder if one is given, else the one that the flags describe.
    pub fn core_or_folder(&self, rtl: Option<&Path>) -> Result<Core> {
        let Some(folder) = rtl else { return self.core() };
        ensure!(
            *self == Self::default(),
            "--rtl {} takes the code and the core from that folder's pcm.toml; drop the other code and core options",
            folder.display()
        );
        handoff::read_core(folder)
    }
}
