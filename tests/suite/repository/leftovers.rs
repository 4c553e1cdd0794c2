//! However a run ends, no stray file and no compiler stays; and two runs never share an output.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Stdio};
use std::time::Duration;

use super::{SMALL, contents, with_core};
use crate::common::files::Folder;
use crate::common::signals::{prepared, send, started};
use crate::common::{pcm_rtl, refuses, succeeds};

fn wait_until(holds: impl Fn() -> bool) {
    assert!((0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        holds()
    }));
}

fn script(folder: &Folder, name: &str, text: &str) {
    folder.write(name, format!("#!/bin/sh\n{text}\n"));
    fs::set_permissions(folder.join(name), fs::Permissions::from_mode(0o755)).unwrap();
}

#[test]
fn a_signal_ends_the_compiler_and_its_children_and_removes_their_files() {
    let (tools, folder) = (Folder::empty(), with_core(SMALL));
    let marker = tools.join("child");
    let body = format!("touch \"$TMPDIR/temporary\"; sleep 1000 & echo $! >'{}'; wait", marker.display());
    script(&tools, "slow", &format!("[ \"$1\" = --version ] && exit; {body}"));
    fs::create_dir(folder.join("tmp")).unwrap();
    for (signal, simulator) in
        [("INT", "verilator"), ("TERM", "icarus"), ("HUP", "icarus"), ("USR1", "icarus"), ("KILL", "icarus")]
    {
        let before = contents(&folder);
        let mut command =
            prepared(&folder, &format!("cosim --rtl core --simulator {simulator} --trace run.vcd"));
        command.env("PCM_RTL_CXX", tools.join("slow")).env("PCM_RTL_IVERILOG", tools.join("slow"));
        let mut run = command
            .env("TMPDIR", folder.join("tmp"))
            .env("PCM_RTL_CACHE", tools.join("cache"))
            .spawn()
            .unwrap();
        wait_until(|| fs::read_to_string(&marker).is_ok_and(|id| id.ends_with('\n')));
        send(signal, &run);
        let (status, state) = (run.wait().unwrap(), format!("/proc/{}/stat", tools.text("child").trim()));
        wait_until(|| fs::read_to_string(&state).map_or(true, |state| state.contains(") Z")));
        if signal != "KILL" {
            assert_eq!(
                (status.code(), contents(&folder).keys().collect::<Vec<_>>()),
                (Some(130), before.keys().collect())
            );
            assert_eq!(contents(&tools).keys().find(|path| path.contains("building")), None);
        }
        fs::remove_file(&marker).unwrap();
    }
}

#[test]
fn the_compiler_may_have_arguments() {
    let folder = with_core(SMALL);
    script(&folder, "my cache", "echo \"called with $1 $2\" >&2; exit 1");
    let mut command = pcm_rtl(&folder, "cosim --rtl core");
    let run = command.env("PCM_RTL_CXX", "'./my cache' g++").assert().code(2);
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("called with g++ --version"));
}

fn stop(mut run: Child) {
    run.kill().and_then(|()| run.wait()).unwrap();
}

#[test]
fn a_second_run_on_a_result_file_or_a_report_is_refused() {
    let folder = with_core(SMALL);
    let endless = "sim --n 16 --ebn0 3 --min-errors 0 --max-frames 1e13 --threads 1 -o run.json --resume";
    for (first, output, second) in [
        (endless, "run.json", [endless, "sim --n 16 -o run.json -o other.csv"]),
        ("cosim --rtl core --input - --junit run.xml", "run.xml", ["cosim --rtl core --junit run.xml"; 2]),
    ] {
        let run = prepared(&folder, first).stdin(Stdio::piped()).spawn().unwrap();
        wait_until(|| folder.join(output).exists());
        second.iter().for_each(|second| refuses(&folder, second, &[output, "another run"]));
        stop(run);
    }
    assert!(!folder.join("other.csv").exists() && folder.text("run.xml").contains("did not finish"));
    succeeds(&folder, "sim --n 16 --ebn0 3 -o twice.csv -o ./twice.csv");
}

#[test]
fn a_streamed_output_is_kept_from_other_runs_and_what_kill_9_left_of_it_goes() {
    let folder = Folder::empty();
    folder.write("message", "text");
    let first = started(&folder, "encode /dev/zero --in-format bytes -o coded.bin --threads 1");
    wait_until(|| folder.read_dir().unwrap().any(|file| file.unwrap().metadata().unwrap().len() > 4));
    refuses(&folder, "encode message -o coded.bin", &["coded.bin", "another run"]);
    stop(first);
    assert_eq!(folder.names().len(), 2);
    succeeds(&folder, "encode message -o coded.bin");
    assert_eq!(folder.names(), ["coded.bin", "message"]);
}
