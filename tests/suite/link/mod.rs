//! `encode`, `channel` and `decode` on users' files.

mod arrays;
use crate::common;
mod dumps;
mod faults;
mod forms;
mod hints;
pub mod matlab;
mod names;
pub mod readings;
mod round_trip;
mod samples;
mod sent;
mod stacks;

use common::files::Folder;
use common::succeeds;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A code of 64 LLRs and 21 payload bits a frame.
const SMALL: &str = "--n 32";
const SMALL_FRAME: usize = 64;
const SMALL_PAYLOAD: usize = 21;

fn random_bytes(count: usize) -> Vec<u8> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(count as u64);
    (0..count).map(|_| rng.random()).collect()
}

/// A folder with the file `sent.bin`, its `coded.bin`, and `llrs.f32` from a channel with these options.
fn capture(bytes: usize, code: &str, channel: &str) -> Folder {
    let folder = Folder::empty();
    folder.write("sent.bin", random_bytes(bytes));
    succeeds(&folder, &format!("encode sent.bin -o coded.bin {code}"));
    succeeds(&folder, &format!("channel coded.bin -o llrs.f32 {code} {channel}"));
    folder
}

fn read_llrs(folder: &Folder) -> Vec<f32> {
    folder.read("llrs.f32").as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect()
}

fn raw(llrs: &[f32]) -> Vec<u8> {
    llrs.iter().flat_map(|llr| llr.to_le_bytes()).collect()
}
