//! What a release promised still holds: its flags, JSON fields, ports, counts, core folders and Rust API.

mod cores;
mod flags;
mod runs;
mod rust_api;
mod rust_api_0_2;

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::files::Folder;

const RELEASES: [&str; 2] = ["0.1.0", "0.2.0"];

fn fixture(release: &str, name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/release-{release}")).join(name)
}

/// A new folder with the files that a release wrote.
pub fn released_files(release: &str) -> Folder {
    let (folder, archive) = (Folder::empty(), fixture(release, "files.tar.gz"));
    assert!(Command::new("tar").arg("-xzf").arg(archive).current_dir(&*folder).status().unwrap().success());
    folder
}
