//! Reads and writes users' files.

mod array;
pub(crate) mod array_writer;
mod arrays;
pub(crate) mod atomic;
pub(crate) mod bit_writer;
pub(crate) mod bits;
pub(crate) mod code_files;
mod complex_text;
pub(crate) mod containers;
mod dumps;
mod element;
pub(crate) mod frames;
pub(crate) mod framing;
#[cfg(all(feature = "cli", any(fuzzing, test)))]
pub(crate) mod fuzzing;
pub(crate) mod input;
pub(crate) mod interpretation;
pub(crate) mod llrs;
pub(crate) mod names;
mod npy;
pub(crate) mod octets;
mod packed;
pub(crate) mod reading;
mod rows;
mod signature;
pub(crate) mod staged;
pub(crate) mod text;

pub(crate) use arrays::gunzipped;
