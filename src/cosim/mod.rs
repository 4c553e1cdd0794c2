//! Runs a core in a simulator and compares it with the golden model.
