//! Verilator.
