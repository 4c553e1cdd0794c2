//! Runs at full size, for `make test-all`. They are marked ignored.

mod design;
mod fast;
mod faults;
mod hints;
mod links;
mod list;
mod nr;
mod quality;
mod unrolled;
