//! `pcm-rtl channel`.

use super::Verdict;
use crate::error::{Result, invalid};

#[derive(clap::Args)]
pub(super) struct Args {}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        Err(invalid!("channel is not built yet"))
    }
}
