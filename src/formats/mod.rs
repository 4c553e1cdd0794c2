//! Reads and writes users' files.

pub(crate) mod atomic;
pub(crate) mod text;
