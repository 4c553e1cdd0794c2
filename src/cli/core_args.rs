//! The options that describe a core, for `gen`, `cosim` and `synth`.

use std::path::Path;

use super::code_args::CodeArgs;
use super::own_args::OwnArgs;
use super::values::{choice_of, whole_number};
use crate::code::FixedPoint;
use crate::config::Config;
use crate::error::{Result, ensure};
use crate::handoff;
use crate::hdl::{Arch, Core};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The core")]
pub(super) struct CoreArgs {
    /// The decoder's architecture
    #[arg(long, value_parser = choice_of::<Arch>())]
    arch: Option<Arch>,
    /// The prefix of every module [default: pcm]
    #[arg(long)]
    name: Option<String>,
    /// LLRs per input beat, a power of two [default: 16; a whole frame for unrolled]
    #[arg(long, value_name = "LLRS", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    lanes: Option<usize>,
    /// Bytes per output beat [default: 4; a whole payload for unrolled]
    #[arg(long, value_name = "BYTES", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    out_bytes: Option<usize>,
    #[command(flatten)]
    own: OwnArgs,
    /// Include the encoder that feeds this decoder
    #[arg(long)]
    encoder: bool,
    #[command(flatten)]
    code: CodeArgs,
}

impl CoreArgs {
    fn config(&self) -> Result<Config> {
        let flags = Config {
            arch: self.arch,
            name: self.name.clone(),
            lanes: self.lanes,
            out_bytes: self.out_bytes,
            own: self.own.0.clone(),
            encoder: self.encoder.then_some(true),
            ..Config::default()
        };
        Ok(self.code.config()?.overridden_by(flags))
    }

    pub fn core(&self) -> Result<Core> {
        self.config()?.core()
    }

    /// `--llr-scale`, if it is on the command line.
    pub fn llr_scale_flag(&self) -> Option<f64> {
        self.code.llr_scale_flag()
    }

    /// The core in the `--rtl` folder if one is given, else the one that the flags describe.
    pub fn core_or_folder(&self, rtl: Option<&Path>) -> Result<Core> {
        let Some(folder) = rtl else { return self.core() };
        // The scale is applied in front of the core, so it alone may differ from the folder's.
        let llr_scale = self.llr_scale_flag();
        ensure!(
            self.config()? == Config { llr_scale, ..Config::default() },
            "--rtl {} takes the code and the core from that folder's pcm.toml; drop the other code and core options",
            folder.display()
        );
        let mut core = handoff::read_core(folder)?;
        let (llr_bits, internal_bits) = (core.format.llr_bits(), core.format.internal_bits());
        core.format =
            FixedPoint::new(Some(llr_bits), Some(internal_bits), llr_scale.or(Some(core.format.scale())))?;
        Ok(core)
    }
}
