//! `pcm-rtl sim`.

use super::Verdict;
use crate::error::{Result, invalid};

#[derive(clap::Args)]
pub(super) struct Args {}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        Err(invalid!("sim is not built yet"))
    }
}
