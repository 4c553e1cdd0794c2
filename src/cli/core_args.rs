//! The options that describe a core, for `design`, `gen`, `cosim` and `synth`.

use std::ffi::OsString;
use std::path::PathBuf;

use super::code_args::{Caller, CodeArgs};
use super::nr_args::NrArgs;
use super::own_args::OwnArgs;
use super::values::{choice_of, whole_number};
use crate::api::Rtl;
use crate::code::{Code, FormatOptions, NrLink};
use crate::config::Config;
use crate::error::{Result, ensure};
use crate::handoff;
use crate::hdl::{Arch, Core, CoreOptions, WhenFull};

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
    /// Add s_axis_tid and m_axis_tid of this width, 1 to 32, which carry an ID through with each frame
    #[arg(long, value_name = "BITS", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    id_bits: Option<usize>,
    /// One code of a fast or list core that has 2 to 16: a pcm.toml, or keys such as payload=40,coded=100
    #[arg(long = "mode", value_name = "CODE")]
    modes: Vec<OsString>,
    #[command(flatten)]
    own: OwnArgs,
    /// For --arch list: put a fast core in front, so that the list gets only the frames that fail there
    #[arg(long)]
    adaptive: bool,
    /// With --adaptive, what becomes of a failed frame when the queue is full [default: wait]
    #[arg(long, value_name = "POLICY", value_parser = choice_of::<WhenFull>())]
    when_full: Option<WhenFull>,
    /// For --arch nr: the channels that it decodes, with commas between [default: bch,dci,uci]
    #[arg(long, value_delimiter = ',', value_parser = choice_of::<NrLink>())]
    links: Option<Vec<NrLink>>,
    /// Include the encoder that feeds this decoder
    #[arg(long)]
    encoder: bool,
    #[command(flatten)]
    code: CodeArgs,
}

impl CoreArgs {
    pub fn called_by(self, caller: Caller) -> Self {
        Self { code: self.code.called_by(caller), ..self }
    }

    fn flags(&self) -> Result<Config> {
        let core = CoreOptions {
            arch: self.arch,
            name: self.name.clone(),
            lanes: self.lanes,
            out_bytes: self.out_bytes,
            id_bits: self.id_bits,
            own: self.own.0.clone(),
            adaptive: self.adaptive,
            when_full: self.when_full,
            encoder: self.encoder,
            links: self.links.clone(),
            modes: Vec::new(),
        };
        let modes = self.modes.iter().map(|mode| Config::of_mode(mode)).collect::<Result<_>>()?;
        Ok(Config { modes, ..Config::from(core) })
    }

    fn config(&self) -> Result<Config> {
        Ok(self.code.config()?.overridden_by(self.flags()?))
    }

    /// The options that a new code must keep to.
    pub fn constraints(&self) -> Result<Config> {
        let config = self.code.constraints()?.overridden_by(self.flags()?);
        ensure!(
            config.modes.is_empty(),
            "each mode is designed by itself; drop --mode, or choose one with --use-mode"
        );
        Ok(config)
    }

    pub fn core(&self) -> Result<Core> {
        self.core_of(&self.config()?)
    }

    /// `None` if no option is given.
    pub fn core_if_given(&self) -> Result<Option<Core>> {
        let config = self.config()?;
        (config != Config::default()).then(|| self.core_of(&config)).transpose()
    }

    fn core_of(&self, config: &Config) -> Result<Core> {
        config.core().map_err(|error| match self.config_file() {
            Some(path) => handoff::with_advice(error, &path),
            None => error,
        })
    }

    pub fn config_file(&self) -> Option<PathBuf> {
        self.code.config.clone()
    }

    /// `--llr-scale`, if it is on the command line.
    pub fn llr_scale_flag(&self) -> Option<f64> {
        self.code.llr_scale_flag()
    }

    /// Takes `--use-mode` away, for a command that runs the whole core in that mode.
    pub fn take_mode(&mut self) -> Option<usize> {
        self.code.use_mode.take()
    }

    pub fn variables(&self) -> Vec<String> {
        self.code.variables()
    }

    /// The `--rtl` folder if one is given, else the core that the flags describe.
    pub fn rtl(&self, folder: Option<PathBuf>) -> Result<Rtl> {
        self.rtl_of(&self.config()?, folder)
    }

    /// The same, with the code of 5G that these flags or the `--config` file give.
    pub fn rtl_and_code(&self, folder: Option<PathBuf>, nr: NrArgs) -> Result<(Rtl, Option<Code>)> {
        let mut config = nr.config(&self.code)?.overridden_by(self.flags()?);
        let is_given = config.code.nr.is_some() || config.code.rnti.is_some();
        let code = is_given.then(|| std::mem::take(&mut config.code).build()).transpose()?;
        Ok((self.rtl_of(&config, folder)?, code))
    }

    fn rtl_of(&self, config: &Config, folder: Option<PathBuf>) -> Result<Rtl> {
        let Some(folder) = folder else { return config.core().map(Rtl::Generated) };
        let format = FormatOptions { llr_scale: self.llr_scale_flag(), ..FormatOptions::default() };
        ensure!(
            *config == Config { format, ..Config::default() },
            "--rtl {} takes the code and the core from that folder's pcm.toml; drop the other code and core options",
            folder.display()
        );
        Ok(Rtl::Folder(folder))
    }
}
