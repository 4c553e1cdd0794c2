//! Codes: their options, users' files, `pcm.toml`, and what holds for all of them.

use crate::common;
mod any_length;
mod doubts;
mod files;
mod options;
mod properties;
mod sources;
mod stored;

use common::files::Folder;

use crate::link::matlab;

/// What `code --export` prints with these arguments.
fn exported(folder: &Folder, arguments: &str) -> Vec<u32> {
    let text = common::succeeds(folder, &format!("code --export {arguments}"));
    text.lines().map(|line| line.parse().unwrap()).collect()
}
