//! What only the 5G core has: its words, and the kinds of code that a regression must send it.

pub(super) mod boundaries;
pub(super) mod frames;
pub(super) mod repeats;
pub(super) mod situation;
mod words;
