//! The options of a code of either kind, for the commands that take 5G NR's too.

use super::code_args::{Caller, CodeArgs};
use super::values::{choice_of, whole_number};
use crate::code::crc::parse_integer;
use crate::code::{CodeOptions, NrLink};
use crate::config::Config;
use crate::error::{Result, invalid};

#[derive(clap::Args, Clone, Debug)]
pub(super) struct AnyCodeArgs {
    #[command(flatten)]
    pub common: CodeArgs,
    #[command(flatten)]
    nr: NrArgs,
}

#[derive(clap::Args, Clone, Copy, Debug)]
#[command(next_help_heading = "5G NR")]
pub(super) struct NrArgs {
    /// Use the polar code of this channel of 3GPP TS 38.212, in place of the code's options above
    #[arg(long, value_name = "LINK", value_parser = choice_of::<NrLink>())]
    nr: Option<NrLink>,
    /// Payload bits per frame: 32 for bch, 1 to 140 for dci, 12 to 1706 for uci
    #[arg(long, value_name = "A", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    payload: Option<usize>,
    /// Coded bits per frame, after rate matching; 864 for bch
    #[arg(long, value_name = "E", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    coded: Option<usize>,
    /// The identifier that masks the CRC of dci, 0 to 65535 or 0xffff [default: 0]
    #[arg(long, allow_negative_numbers = true, value_parser = rnti)]
    rnti: Option<u16>,
}

fn rnti(text: &str) -> Result<u16> {
    let value = parse_integer(text).and_then(|value| u16::try_from(value).ok());
    value.ok_or_else(|| invalid!("{text:?} is not a 16-bit number; use 0 to 65535, or 0x0 to 0xffff"))
}

impl NrArgs {
    pub fn added_to(self, flags: CodeOptions) -> CodeOptions {
        let Self { nr, payload, coded, rnti } = self;
        CodeOptions { nr, payload, coded, rnti, ..flags }
    }
}

impl AnyCodeArgs {
    pub fn called_by(self, caller: Caller) -> Self {
        Self { common: self.common.called_by(caller), ..self }
    }

    /// The `--config` file, if any, with these flags laid over it.
    pub fn config(&self) -> Result<Config> {
        let (mut setup, monitor) = self.common.setup();
        setup.flags.code = self.nr.added_to(setup.flags.code);
        setup.config(&monitor)
    }
}
