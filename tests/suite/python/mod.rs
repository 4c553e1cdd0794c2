//! Tests that need tools from PyPI, for `make test-python`. They are marked ignored.

mod files;
mod handoff;
mod proofs;
