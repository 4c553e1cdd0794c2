//! The options that take a code from a user's files.

use std::path::PathBuf;

use super::values::choice_of;
use crate::api::code_files::CodeFiles;
use crate::formats::frozen::FrozenForm;

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
pub(super) struct CodeFileArgs {
    /// Rank the bits as this file does: text, CSV, .npy or AFF3CT's .pc, in either direction
    #[arg(long, value_name = "FILE", conflicts_with_all = ["construction", "design_snr"])]
    reliability: Option<PathBuf>,
    /// Take K and the information set from this list of positions or mask: text, CSV or .npy
    #[arg(long, value_name = "FILE")]
    frozen: Option<PathBuf>,
    /// What the --frozen file holds [default: by its content]
    #[arg(long, value_name = "FORM", requires = "frozen", value_parser = choice_of::<FrozenForm>())]
    frozen_form: Option<FrozenForm>,
    /// The number of the first position in the --frozen file, 0 or 1 [default: by its content]
    #[arg(long, value_name = "BASE", requires = "frozen", value_parser = clap::value_parser!(u8).range(0..=1))]
    index_base: Option<u8>,
}

impl CodeFileArgs {
    pub fn options(&self) -> CodeFiles {
        let Self { reliability, frozen, frozen_form, index_base } = self.clone();
        CodeFiles { reliability, frozen, frozen_form, index_base }
    }
}
