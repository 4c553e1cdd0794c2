//! Helpers that the integration tests share. Each of the two test binaries uses some of them.
#![allow(dead_code)]

pub mod configurations;
pub mod fast;
pub mod files;
pub mod signals;
pub mod tools;

use std::path::{Path, PathBuf};

use assert_cmd::Command;

/// The cache that all tests share.
pub fn cache() -> PathBuf {
    std::env::var_os("PCM_RTL_CACHE").map_or(env!("CARGO_TARGET_TMPDIR").into(), PathBuf::from)
}

/// `pcm-rtl` with these arguments, split as a shell would, to be run in `folder`.
pub fn pcm_rtl(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pcm-rtl"));
    command.current_dir(folder).args(shlex::split(arguments).unwrap());
    command.env("PCM_RTL_CACHE", cache());
    command
}

/// The standard output of a run that must succeed.
pub fn succeeds(folder: &Path, arguments: &str) -> String {
    String::from_utf8(pcm_rtl(folder, arguments).assert().success().get_output().stdout.clone()).unwrap()
}

/// The document that a successful run prints with `--json`.
pub fn json(folder: &Path, arguments: &str) -> serde_json::Value {
    serde_json::from_str(&succeeds(folder, &format!("{arguments} --json"))).unwrap()
}

/// Checks that a run exits 2 with a message that holds each of `words`.
pub fn refuses(folder: &Path, arguments: &str, words: &[&str]) {
    let output = pcm_rtl(folder, arguments).assert().code(2).get_output().clone();
    let message = String::from_utf8_lossy(&output.stderr);
    for word in words {
        assert!(message.contains(word), "`{arguments}` should mention {word:?}, but said: {message}");
    }
}

/// A file of outside reference data. Tests that read one are marked ignored.
pub fn reference(path: &str) -> PathBuf {
    let folder = std::env::var_os("PCM_REFERENCE_DIR").expect("set PCM_REFERENCE_DIR to the reference data");
    std::path::absolute(Path::new(&folder).join(path)).unwrap()
}

/// The words of each line of a reference vector file, comments left out.
pub fn reference_rows(name: &str) -> Vec<Vec<String>> {
    rows_of(&format!("vectors/{name}"))
}

/// The same for any file of the reference data.
pub fn rows_of(name: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(reference(name)).unwrap();
    let lines = text.lines().filter(|line| !line.starts_with('#') && !line.trim().is_empty());
    let rows: Vec<Vec<String>> =
        lines.map(|line| line.split_whitespace().map(str::to_owned).collect()).collect();
    assert!(!rows.is_empty(), "{name} is empty");
    rows
}
