//! What simulators and logic analysers write: words in hexadecimal or binary, and tables of signals.

pub(super) mod columns;
mod table;
pub(super) mod words;
