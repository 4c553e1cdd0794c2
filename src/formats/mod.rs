//! Reads and writes users' files.

pub(crate) mod array_writer;
pub(crate) mod atomic;
pub(crate) mod bits;
mod detect;
mod element;
pub(crate) mod frames;
mod framing;
pub(crate) mod frozen;
pub(crate) mod input;
pub(crate) mod listing;
pub(crate) mod llrs;
mod npy;
pub(crate) mod octets;
mod packed;
mod polar_order;
pub(crate) mod reliability;
mod rows;
pub(crate) mod text;
mod text_frames;
