//! A folder is the old core or the new one, wherever `gen` is stopped.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::path::Path;

use super::{SMALL, contents, printed, says, with_core};
use crate::common::files::Folder;
use crate::common::tools::{prints, shell};
use crate::common::{pcm_rtl, refuses, succeeds};

type Files = BTreeMap<String, Vec<u8>>;

/// It replaces files, adds some and removes others.
const NEW: &str = "gen --arch is --n 16 --llr-bits 7 --out core";

/// The files without those that `gen` has while it works.
fn visible(files: &Files) -> Vec<(&String, &Vec<u8>)> {
    let is_visible =
        |path: &str| !path.ends_with('/') && (!path.contains(".pcm-rtl-") || path.ends_with("files.json"));
    files.iter().filter(|(path, _)| is_visible(path)).collect()
}

fn restore(folder: &Path, files: &Files) {
    let _ = fs::remove_dir_all(folder.join("core"));
    for (path, bytes) in files {
        if path.ends_with('/') {
            fs::create_dir(folder.join(path))
        } else {
            fs::write(folder.join(path), bytes)
        }
        .unwrap();
    }
}

/// Makes each call that changes the folder go wrong in turn, and returns how many left a mix.
fn at_each_step(signal: i32, has_old_core: bool) -> usize {
    let (tools, folder) = (Folder::empty(), with_core(SMALL));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/failing_call.c");
    tools.write("failing_call.c", fs::read(source).unwrap());
    prints(&tools, "cc -shared -fPIC failing_call.c -o failing_call.so -ldl", "");
    prints(
        &folder,
        if has_old_core { "echo mine >core/rtl/mine.v; rm -r core/example" } else { "rm -r core" },
        "",
    );
    let old = contents(&folder);
    succeeds(&folder, NEW);
    let (new, mut calls, mut mixes) = (contents(&folder), BTreeSet::new(), 0);

    for step in 0.. {
        restore(&folder, &old);
        let mut command = pcm_rtl(&folder, NEW);
        command.env("LD_PRELOAD", tools.join("failing_call.so"));
        let run = command
            .env("FAILING_CALL", step.to_string())
            .env("FAILING_SIGNAL", signal.to_string())
            .output()
            .unwrap();
        let notes = String::from_utf8(run.stderr).unwrap();
        let Some(call) = notes.lines().find_map(|line| line.strip_prefix("reached ")) else { break };
        let found = contents(&folder);
        // A hidden file stays if its removal is what fails.
        if signal == libc::SIGKILL || signal == 0 && call == "unlink" {
            let is_mixed = has_old_core && ![&old, &new].map(visible).contains(&visible(&found));
            let message = printed(&folder, "cosim --rtl core --frames 0", 2);
            assert_eq!(message.contains("is mixed"), is_mixed, "step {step}: {message}");
            // Even a run that is refused restores the old core.
            if is_mixed {
                refuses(&folder, "gen --arch is --n 16 --llr-bits 7 --name other --out core", &["--force"]);
                assert!(contents(&folder) == old, "step {step}");
            }
            mixes += usize::from(is_mixed);
            succeeds(&folder, NEW);
            assert!(contents(&folder) == new, "step {step}");
        } else {
            assert!(found == *if run.status.code() == Some(2) { &old } else { &new }, "step {step}: {notes}");
        }
        calls.insert(call.to_owned());
    }
    assert_eq!(calls.len(), if has_old_core { 7 } else { 6 }, "{calls:?}");
    mixes
}

#[test]
#[ignore = "slow"]
fn a_full_disk_or_a_failing_call_leaves_no_mix() {
    assert_eq!(at_each_step(0, true) + at_each_step(0, false), 0);
}

#[test]
#[ignore = "slow"]
fn a_signal_leaves_no_mix() {
    assert_eq!(at_each_step(libc::SIGTERM, true), 0);
}

#[test]
#[ignore = "slow"]
fn after_kill_9_a_mix_is_named_and_restored() {
    assert!(at_each_step(libc::SIGKILL, true) > 10);
}

#[test]
fn a_limit_on_file_sizes_or_a_file_in_the_way_leaves_the_old_core() {
    let folder = with_core(SMALL);
    let old = contents(&folder);
    let limited = format!("ulimit -f 10; '{}' {NEW}", env!("CARGO_BIN_EXE_pcm-rtl"));
    assert!(shell(&folder, &limited).unwrap_err().contains("error: cannot write core/"));
    assert!(contents(&folder) == old);

    // Root may write to a read-only folder, but not to this one.
    prints(&folder, "rm -r core/tb && ln -s nowhere core/tb", "");
    refuses(&folder, NEW, &["core/tb"]);
    fs::remove_file(folder.join("core/tb")).unwrap();
    assert!(
        contents(&folder).into_iter().eq(old.into_iter().filter(|(path, _)| !path.starts_with("core/tb")))
    );
}

#[test]
fn a_second_gen_is_refused_while_one_is_writing() {
    let folder = with_core(SMALL);
    let lock = File::open(folder.join("core")).unwrap();
    lock.lock().unwrap();
    refuses(&folder, NEW, &["another run is writing"]);
}

#[test]
fn links_that_lead_out_of_the_folder_are_followed_with_a_warning() {
    let folder = with_core(SMALL);
    prints(&folder, "mv core/rtl core/datasheet.md . && ln -s ../rtl ../datasheet.md core", "");
    assert!(!printed(&folder, &format!("gen {SMALL} --out core"), 0).contains("symbolic"), "nothing changes");
    says(&folder, NEW, 0, &["warning: symbolic links lead out of core", "/rtl/pcm_decoder.v"]);
    assert!(
        folder.join("core/datasheet.md").is_symlink() && folder.text("datasheet.md").contains("--arch is")
    );
    succeeds(&folder, "gen --check --out core");
}
