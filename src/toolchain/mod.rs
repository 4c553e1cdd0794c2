//! Finds and runs the outside programs. Nothing here installs one.

pub(crate) mod cache;
pub(crate) mod hash;
pub(crate) mod icarus;
pub(crate) mod library;
pub(crate) mod nextpnr;
pub(crate) mod process;
pub(crate) mod tether;
pub(crate) mod verilator;
pub(crate) mod yosys;
