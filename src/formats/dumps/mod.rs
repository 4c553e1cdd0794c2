//! What simulators and logic analysers write: words in hexadecimal or binary, and tables of signals.

pub(super) mod columns;
mod table;
pub(super) mod words;

/// So much of a file is looked at to learn its layout.
const HEAD_BYTES: usize = 64 << 10;
