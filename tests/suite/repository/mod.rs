//! A core that a team keeps in its repository.

mod check;
mod edited_options;
mod file_lists;
mod first_difference;
mod leftovers;
mod waveforms;
mod whole;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::common::files::Folder;
use crate::common::{pcm_rtl, succeeds};

/// Wide words, so that `gen` spends no time on advice.
const SMALL: &str = "--arch lli --n 16 --llr-bits 7";
const IN_ICARUS: &str = "cosim --rtl core --simulator icarus --ebn0 3 --frames 4";
const AGAIN: &str = "gen --config core/pcm.toml --out core";

/// A folder with this core in `core/`.
fn with_core(options: &str) -> Folder {
    let folder = Folder::empty();
    succeeds(&folder, &format!("gen {options} --out core"));
    folder
}

/// All that a run prints, which must exit with `status`.
fn printed(folder: &Path, arguments: &str, status: i32) -> String {
    let output = pcm_rtl(folder, arguments).assert().code(status).get_output().clone();
    String::from_utf8([output.stderr, output.stdout].concat()).unwrap()
}

fn says(folder: &Path, arguments: &str, status: i32, words: &[&str]) -> String {
    let printed = printed(folder, arguments, status);
    assert!(
        words.iter().all(|word| printed.contains(word)),
        "`{arguments}` should say {words:?}:\n{printed}"
    );
    printed
}

/// The `--json` of a run that must exit 1.
fn failed(folder: &Path, arguments: &str) -> serde_json::Value {
    let run = pcm_rtl(folder, &format!("{arguments} --json")).assert().code(1);
    serde_json::from_slice(&run.get_output().stdout).unwrap()
}

/// Every file under a folder by its path, hidden ones too. A folder's path ends in `/`.
fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut all = BTreeMap::new();
    for entry in folder.read_dir().into_iter().flatten().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            all.insert(format!("{name}/"), Vec::new());
            all.extend(
                contents(&entry.path()).into_iter().map(|(path, bytes)| (format!("{name}/{path}"), bytes)),
            );
        } else {
            all.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    all
}
