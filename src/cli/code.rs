//! `pcm-rtl code`.

use serde_json::json;

use super::Verdict;
use super::code_args::{CodeArgs, describe};
use super::output::{print, print_json};
use crate::code::hex_mask;
use crate::error::Result;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    code: CodeArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let config = self.code.config()?;
        let (code, format) = (config.code()?, config.format()?);
        if self.json {
            print_json(&json!({
                "n": code.n(),
                "k": code.k(),
                "blocks": code.blocks(),
                "payload_bits": code.payload_bits(),
                "rate": code.rate(),
                "sharing": code.sharing(),
                "crc": code.crc(),
                "crc_init": code.crc_init(),
                "construction": code.origin().construction,
                "design_snr": code.origin().design_snr,
                "bit_order": code.bit_order(),
                "systematic": code.is_systematic(),
                "llr_bits": format.llr_bits(),
                "internal_bits": format.internal_bits(),
                "llr_scale": format.scale(),
                "info": code.info_positions(),
                "mutual": code.mutual_positions(),
                "crc_positions": code.crc_positions(),
            }))?;
        } else {
            print(&describe(&code))?;
            print(&format!("information mask  {}", hex_mask(code.n(), code.info_positions())))?;
            print(&format!("mutual            {:?}", code.mutual_positions()))?;
        }
        Ok(Verdict::Done)
    }
}
