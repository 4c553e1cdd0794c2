//! What a release promised still holds: its flags, JSON fields, ports, counts, core folders and Rust API.

#[path = "../common/mod.rs"]
mod common;
mod cores;
mod flags;
mod runs;
mod rust_api;

use std::path::{Path, PathBuf};
use std::process::Command;

use common::files::Folder;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-0.1.0").join(name)
}

/// A new folder with the files that the release wrote.
fn released_files() -> Folder {
    let folder = Folder::empty();
    let tar = Command::new("tar").arg("-xzf").arg(fixture("files.tar.gz")).current_dir(&*folder).status();
    assert!(tar.unwrap().success());
    folder
}
