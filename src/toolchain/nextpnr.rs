//! nextpnr.
