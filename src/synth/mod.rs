//! Area and clock rate of a core.
