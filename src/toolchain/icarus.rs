//! Icarus Verilog.
