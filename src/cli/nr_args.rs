//! The options of a code of either kind, for the commands that take 5G NR's too.

use super::code_args::{Caller, CodeArgs};
use super::values::choice_of;
use crate::code::NrLink;
use crate::code::crc::parse_integer;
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
    /// Use the polar code of this channel of 3GPP TS 38.212. Of the code's options it takes --payload and --coded: 32 and 864
    /// for bch, a payload of 1 to 140 for dci, and of 12 to 1706 for uci
    #[arg(long, value_name = "LINK", value_parser = choice_of::<NrLink>())]
    nr: Option<NrLink>,
    /// The identifier that masks the CRC of dci, 0 to 65535 or 0xffff [default: 0]
    #[arg(long, allow_negative_numbers = true, value_parser = rnti)]
    rnti: Option<u16>,
}

fn rnti(text: &str) -> Result<u16> {
    let value = parse_integer(text).and_then(|value| u16::try_from(value).ok());
    value.ok_or_else(|| invalid!("{text:?} is not a 16-bit number; use 0 to 65535, or 0x0 to 0xffff"))
}

impl NrArgs {
    /// The `--config` file, if any, with these flags and the `common` ones laid over it.
    pub fn config(self, common: &CodeArgs) -> Result<Config> {
        let (mut setup, monitor) = common.setup();
        (setup.flags.code.nr, setup.flags.code.rnti) = (self.nr, self.rnti);
        setup.config(&monitor)
    }
}

impl AnyCodeArgs {
    pub fn called_by(self, caller: Caller) -> Self {
        Self { common: self.common.called_by(caller), ..self }
    }

    /// The `--config` file, if any, with these flags laid over it.
    pub fn config(&self) -> Result<Config> {
        self.nr.config(&self.common)
    }
}
