//! The options that describe a code, which every subcommand takes.

use std::path::PathBuf;

use super::code_file_args::CodeFileArgs;
use super::output::notes;
use super::values::{choice_of, whole_number};
use crate::api::Monitor;
use crate::api::setup::Setup;
use crate::code::crc::parse_integer;
use crate::code::{BitOrder, CodeOptions, Construction, Crc, FormatOptions, RateMatching, Sharing};
use crate::config::Config;
use crate::error::{Result, invalid};

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "The code")]
pub(super) struct CodeArgs {
    /// Read options from a pcm.toml; flags override it
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Take this mode of a core that has several, counted from 0
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    pub use_mode: Option<usize>,
    /// Payload bits per frame. It sets --k and --mutual, as far as they are not given
    #[arg(long, value_name = "A", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    payload: Option<usize>,
    /// Coded bits per frame: any multiple of --blocks [default: N for each block]
    #[arg(long, value_name = "E", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    coded: Option<usize>,
    /// How a block sends its share of --coded [default: by the rate, as in 5G]
    #[arg(long, value_name = "METHOD", value_parser = choice_of::<RateMatching>())]
    matching: Option<RateMatching>,
    /// Block length, a power of two: 16 to 2048 in most cores, up to 32768 in software [default: 256, or to suit --coded]
    #[arg(long, allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    n: Option<usize>,
    /// Information bits per block, CRC included [default: N 140/256]
    #[arg(long, allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    k: Option<usize>,
    /// Mutual bits [default: N 24/256; 0 with one block]
    #[arg(long, value_name = "BITS", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    mutual: Option<usize>,
    /// Blocks per frame, 1 to 8; 1 is a plain polar code [default: 2]
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    blocks: Option<usize>,
    /// How blocks share the mutual bits [default: xor]
    #[arg(long, value_parser = choice_of::<Sharing>())]
    sharing: Option<Sharing>,
    /// crc6, crc11, crc12, crc16, crc24c, WIDTH:POLY such as 8:0x07, or none [default: crc12; crc6 below N = 64]
    #[arg(long)]
    crc: Option<Crc>,
    /// The CRC's start value. With 0, all-zero input passes the CRC [default: 0]
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, value_parser = crc_init)]
    crc_init: Option<u32>,
    /// How bits are ranked [default: ga]
    #[arg(long, value_parser = choice_of::<Construction>())]
    construction: Option<Construction>,
    /// Es/N0 that the construction aims at [default: -3 for the paper's code, else where SC loses 1% of blocks]
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    design_snr: Option<f64>,
    #[command(flatten)]
    files: CodeFileArgs,
    /// The order of coded bits [default: reversed]
    #[arg(long, value_name = "ORDER", value_parser = choice_of::<BitOrder>())]
    bit_order: Option<BitOrder>,
    /// Put the information bits in the codeword itself (one block, software commands only)
    #[arg(long)]
    systematic: bool,
    /// Width of a channel LLR, 3 to 8 [default: 5; 6 for 5G NR, inside too]
    #[arg(long, value_name = "BITS", allow_negative_numbers = true, value_parser = whole_number::<u32>)]
    llr_bits: Option<u32>,
    /// Width of an LLR inside the decoder, up to 12 [default: one more than --llr-bits]
    #[arg(long, value_name = "BITS", allow_negative_numbers = true, value_parser = whole_number::<u32>)]
    internal_bits: Option<u32>,
    /// What an LLR is multiplied by before rounding [default: by word length, 2 at 5/6 bits, and with --coded by rate; 1 when reading integer files]
    #[arg(long, value_name = "SCALE", allow_hyphen_values = true)]
    llr_scale: Option<f64>,
    #[arg(skip)]
    caller: Option<Caller>,
}

/// What a program that calls a command gives beside its flags.
#[derive(Clone, Debug)]
pub(super) struct Caller {
    /// A code that it holds, in place of `--config`.
    pub stored: Option<Config>,
    /// Sets of positions, which count as flags.
    pub sets: CodeOptions,
    pub monitor: Monitor,
}

fn crc_init(text: &str) -> Result<u32> {
    let value = parse_integer(text).and_then(|value| u32::try_from(value).ok());
    value.ok_or_else(|| invalid!("{text:?} is not a whole number of at most 32 bits; try 0 or 0xFFF"))
}

impl CodeArgs {
    pub fn called_by(self, caller: Caller) -> Self {
        Self { caller: Some(caller), ..self }
    }

    /// `--llr-scale`, if it is on the command line.
    pub fn llr_scale_flag(&self) -> Option<f64> {
        self.llr_scale
    }

    /// The names of `--variable`, which serve a file of data as well as the code's files.
    pub fn variables(&self) -> Vec<String> {
        self.files.options().variables
    }

    /// The `--config` file, if any, with these flags laid over it.
    pub fn config(&self) -> Result<Config> {
        let (setup, monitor) = self.setup();
        setup.config(&monitor)
    }

    /// The same, as the options that a new code must keep to.
    pub fn constraints(&self) -> Result<Config> {
        let (setup, monitor) = self.setup();
        setup.constraints(&monitor)
    }

    pub fn setup(&self) -> (Setup, Monitor) {
        let shell = || Caller { stored: None, sets: CodeOptions::default(), monitor: notes() };
        let Caller { stored: held, sets, monitor } = self.caller.clone().unwrap_or_else(shell);
        let (file, code_files) = (self.config.clone(), self.files.options());
        (Setup { file, held, mode: self.use_mode, flags: self.flags(sets), code_files }, monitor)
    }

    fn flags(&self, sets: CodeOptions) -> Config {
        let Self { llr_bits, internal_bits, llr_scale, .. } = *self;
        let code = CodeOptions {
            payload: self.payload,
            coded: self.coded,
            matching: self.matching,
            n: self.n,
            k: self.k,
            mutual: self.mutual,
            blocks: self.blocks,
            sharing: self.sharing,
            crc: self.crc,
            crc_init: self.crc_init,
            construction: self.construction,
            design_snr: self.design_snr,
            bit_order: self.bit_order,
            systematic: self.systematic,
            ..sets
        };
        Config { code, format: FormatOptions { llr_bits, internal_bits, llr_scale }, ..Config::default() }
    }
}
