//! What only a core that takes a configuration word with each frame has.

pub(super) mod boundaries;
pub(super) mod repeats;
mod situation;
mod words;

pub(crate) use self::situation::NrSituation;
pub(super) use self::words::{allowed_word, corner_word, refused_word, two_block_word};
