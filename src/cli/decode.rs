//! `pcm-rtl decode`.

mod capture_args;

pub(super) use capture_args::CaptureArgs;

use super::Verdict;
use crate::error::{Result, invalid};

#[derive(clap::Args)]
pub(super) struct Args {}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        Err(invalid!("decode is not built yet"))
    }
}
