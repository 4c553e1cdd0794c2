//! Nothing that happens to the cache or the tools may give a false pass or spoil a later run.
#![cfg(unix)]

use crate::common;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Output;
use std::sync::LazyLock;

use common::tools::{edit, prints};
use common::{pcm_rtl, succeeds};
use tempfile::{TempDir, tempdir};

const RUN: &str = "cosim --arch is --n 16 --ebn0 3 --frames 20";
const BUILDING: &str = "Building pcm_decoder";

fn run(cache: &Path, arguments: &str, variables: &[(&str, &Path)]) -> Output {
    let mut command = pcm_rtl(cache.parent().unwrap(), arguments);
    command.env("PCM_RTL_CACHE", cache).envs(variables.iter().copied()).output().unwrap()
}

/// What a run that must pass printed on standard error.
fn passes(cache: &Path, arguments: &str, variables: &[(&str, &Path)]) -> String {
    let output = run(cache, arguments, variables);
    assert!(
        output.status.success() && String::from_utf8_lossy(&output.stdout).contains("PASSED"),
        "{output:?}"
    );
    String::from_utf8(output.stderr).unwrap()
}

fn entries(cache: &Path) -> Vec<PathBuf> {
    let all = fs::read_dir(cache.join("cosim")).unwrap().map(|entry| entry.unwrap().path());
    all.filter(|path| path.is_dir()).collect()
}

/// A cache that holds Verilator's runtime and headers, which are slow to build, and no core.
fn cache_in(folder: &TempDir, name: &str) -> PathBuf {
    static SHARED: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("one-core");
        let _ = fs::remove_dir_all(&cache);
        passes(&cache, RUN, &[]);
        entries(&cache).into_iter().filter(|entry| !entry.join("core.so").exists()).collect()
    });
    let cache = folder.path().join(name);
    for shared in SHARED.iter() {
        let entry = cache.join("cosim").join(shared.file_name().unwrap());
        fs::create_dir_all(&entry).unwrap();
        for file in fs::read_dir(shared).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), entry.join(file.file_name())).unwrap();
        }
    }
    cache
}

/// The entries that hold a core, or the start of one.
fn cores(cache: &Path) -> usize {
    let is_shared =
        |entry: &PathBuf| ["runtime.o", "headers.h.gch"].iter().any(|file| entry.join(file).exists());
    entries(cache)
        .iter()
        .filter(|entry| !is_shared(entry) || entry.to_string_lossy().contains("building"))
        .count()
}

fn script(folder: &TempDir, name: &str, body: &str) -> PathBuf {
    // Copied by another process, since a file that any of our threads' children holds open cannot be run.
    let (draft, path) = (folder.path().join("draft"), folder.path().join(name));
    fs::write(&draft, format!("#!/bin/sh\n{body}\n")).unwrap();
    assert!(std::process::Command::new("cp").args([&draft, &path]).status().unwrap().success());
    fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    path
}

#[test]
fn two_runs_at_once_build_one_entry_once() {
    let folder = tempdir().unwrap();
    let cache = cache_in(&folder, "cache");
    let notes = std::thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| passes(&cache, RUN, &[]))).map(|run| run.join().unwrap())
    });
    assert_eq!(notes.concat().matches(BUILDING).count(), 1, "{notes:?}");
    assert_eq!(cores(&cache), 1);
}

#[test]
#[ignore = "slow"]
fn a_build_that_is_killed_halfway_leaves_nothing_behind() {
    let folder = tempdir().unwrap();
    let cache = cache_in(&folder, "cache");
    let body = r#"case "$*" in *core.so*) echo half > core.so; kill -9 $PPID; exit ;; esac; exec c++ "$@""#;
    let killed = run(&cache, RUN, &[("PCM_RTL_CXX", &script(&folder, "cxx", body))]);
    assert_eq!(killed.status.code(), None);
    assert!(entries(&cache).iter().any(|entry| entry.to_string_lossy().contains("building")));
    assert!(passes(&cache, RUN, &[]).contains(BUILDING));
    assert_eq!(cores(&cache), 1);
}

#[test]
#[ignore = "slow"]
fn a_damaged_entry_is_built_again() {
    let folder = tempdir().unwrap();
    let cache = cache_in(&folder, "cache");
    passes(&cache, RUN, &[]);
    let entry = entries(&cache).into_iter().find(|entry| entry.join("core.so").exists()).unwrap();
    let library = fs::read(entry.join("core.so")).unwrap();
    for (file, content) in [("core.so", &library[..library.len() / 2]), ("checksum", &[][..])] {
        fs::write(entry.join(file), content).unwrap();
        assert!(passes(&cache, RUN, &[]).contains(BUILDING));
    }
    assert!(!passes(&cache, RUN, &[]).contains(BUILDING));
}

#[test]
#[ignore = "slow"]
fn a_cache_that_cannot_be_written_is_done_without() {
    let folder = tempdir().unwrap();
    // A file where the folder should be stops root too, which permissions would not.
    let cache = folder.path().join("cache");
    fs::write(&cache, "").unwrap();
    assert!(passes(&cache, RUN, &[]).contains("building without the cache"));
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "slow"]
fn a_read_only_cache_is_read_and_left_alone() {
    const CAP_DAC_OVERRIDE: libc::c_ulong = 1;
    let folder = tempdir().unwrap();
    let cache = cache_in(&folder, "cache");
    passes(&cache, RUN, &[]);
    prints(&cache, "chmod -R a-w .", "");
    let outputs = ["", " --k 10"].map(|more| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_pcm-rtl"));
        // Without this capability, root obeys permissions too.
        // SAFETY: `prctl` may be called between fork and exec.
        unsafe {
            command.pre_exec(|| {
                libc::prctl(libc::PR_CAPBSET_DROP, CAP_DAC_OVERRIDE);
                Ok(())
            });
        }
        command.args(format!("{RUN}{more}").split(' ')).env("PCM_RTL_CACHE", &cache).output().unwrap()
    });
    prints(&cache, "chmod -R u+w .", "");
    assert!(outputs.iter().all(|output| output.status.success()), "{outputs:?}");
    let [stored, other] = outputs.map(|output| String::from_utf8(output.stderr).unwrap());
    assert!(stored.is_empty() && other.contains("building without the cache"), "{stored} {other}");
    assert_eq!(cores(&cache), 1);
}

#[test]
#[ignore = "slow"]
fn another_verilator_builds_anew() {
    let folder = tempdir().unwrap();
    let cache = cache_in(&folder, "cache");
    passes(&cache, RUN, &[]);
    let body = r#"case "$1" in --cc) echo "asked to build" >&2; exit 1 ;; esac; exec verilator "$@""#;
    let output = run(&cache, RUN, &[("PCM_RTL_VERILATOR", &script(&folder, "newer", body))]);
    assert!(
        output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("asked to build"),
        "{output:?}"
    );
    assert!(!passes(&cache, RUN, &[]).contains(BUILDING));
}

#[test]
#[ignore = "slow"]
fn an_edit_is_seen_in_paths_with_spaces_and_accents() {
    let folder = tempdir().unwrap();
    let cache = cache_in(&folder, "my cäche $x");
    succeeds(folder.path(), "gen --arch is --n 16 --out 'mon cœur 1'");
    let command = "cosim --rtl 'mon cœur 1' --frames 20 --no-waveform --no-locate";
    passes(&cache, command, &[]);
    edit(&folder.path().join("mon cœur 1/rtl/pcm_payload_output.v"), "<= payload;", "<= ~payload;");
    let output = run(&cache, command, &[]);
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stdout).contains("--rtl 'mon cœur 1'"),
        "{output:?}"
    );
}

#[test]
fn verilator_4_is_refused_by_its_version_wherever_that_shows() {
    let folder = tempdir().unwrap();
    fs::create_dir(folder.path().join("include")).unwrap();
    let header =
        "#define VERILATOR_VERSION \"4.228 2022-10-01\"\n#define VERILATOR_VERSION_INTEGER 4228000\n";
    fs::write(folder.path().join("include/verilated_config.h"), header).unwrap();
    for (printed, found) in
        [("Verilator 4.038 2020-07-11 rev v4.036", "4.038"), (" rev UNKNOWN.REV", "4.228")]
    {
        let body = format!(r#"case "$1" in --version) echo "{printed}" ;; *) dirname "$0" ;; esac"#);
        let old = script(&folder, found, &body);
        let output = run(&folder.path().join("cache"), RUN, &[("PCM_RTL_VERILATOR", &old)]);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2));
        assert!(
            message.contains(&format!("is Verilator {found}, but pcm-rtl needs Verilator 5")),
            "{message}"
        );
    }
}

#[test]
#[ignore = "slow"]
fn every_tool_works_in_a_temporary_folder_with_a_space() {
    let folder = tempdir().unwrap();
    let (cache, scratch) = (cache_in(&folder, "my cache"), folder.path().join("my scratch"));
    fs::create_dir(&scratch).unwrap();
    for command in [
        &format!("{RUN} --simulator icarus"),
        "synth --arch is --n 16 --encoder --top encoder",
        "synth --arch is --n 16 --encoder --top encoder --target ecp5 --no-route",
    ] {
        let output = run(&cache, command, &[("TMPDIR", &scratch)]);
        assert!(output.status.success(), "{output:?}");
    }
}

#[test]
fn without_verilator_gen_works_and_cosim_says_how_to_get_it() {
    let folder = tempdir().unwrap();
    let (cache, nothing) =
        (folder.path().join("cache"), [("PATH", folder.path()), ("PCM_RTL_VERILATOR", Path::new(""))]);
    assert!(run(&cache, "gen --arch lli --n 16", &nothing).status.success());
    let output = run(&cache, RUN, &nothing);
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("apt install verilator"),
        "{output:?}"
    );
}
