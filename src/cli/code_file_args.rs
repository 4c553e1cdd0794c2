//! The options that take a code from a user's files.

use std::path::PathBuf;

use super::values::choice_of;
use crate::api::code_files::CodeFiles;
use crate::formats::code_files::{FrozenForm, FrozenOrder, IndexOrder};

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
pub(super) struct CodeFileArgs {
    /// Rank the bits as this file does, by positions in either direction or by scores: text, arrays, source code or AFF3CT's .pc
    #[arg(long, value_name = "FILE", conflicts_with_all = ["construction", "design_snr"])]
    reliability: Option<PathBuf>,
    /// Take K and the information set from this list of positions or mask: text, arrays, JSON or source code
    #[arg(long, value_name = "FILE")]
    frozen: Option<PathBuf>,
    /// What the --frozen file holds [default: by its content]
    #[arg(long, value_name = "FORM", requires = "frozen", value_parser = choice_of::<FrozenForm>())]
    frozen_form: Option<FrozenForm>,
    /// The number of the first position in the --frozen file, 0 or 1 [default: by its content]
    #[arg(long, value_name = "BASE", requires = "frozen", value_parser = clap::value_parser!(u8).range(0..=1))]
    index_base: Option<u8>,
    /// The end of the block from which the --frozen file starts [default: ascending; for hexadecimal or binary digits, by the content]
    #[arg(long, value_name = "ORDER", requires = "frozen", value_parser = choice_of::<FrozenOrder>())]
    frozen_order: Option<FrozenOrder>,
    /// How the --frozen or --reliability file numbers the positions [default: natural, with a warning if they look bit-reversed]
    #[arg(long, value_name = "ORDER", value_parser = choice_of::<IndexOrder>())]
    index_order: Option<IndexOrder>,
    /// The array or column to take from a file that holds several; repeat it for each such file [default: the only one that fits]
    #[arg(long = "variable", visible_alias = "column", value_name = "NAME")]
    variables: Vec<String>,
}

impl CodeFileArgs {
    pub fn options(&self) -> CodeFiles {
        let Self { reliability, frozen, frozen_form, index_base, frozen_order, index_order, variables } =
            self.clone();
        CodeFiles { reliability, frozen, frozen_form, index_base, frozen_order, index_order, variables }
    }
}
