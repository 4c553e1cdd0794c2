//! However a co-simulation ends, CI finds no green report from the run before.

use crate::common;

use std::process::{Command, Stdio};
use std::time::Duration;

use common::files::Folder;
use common::succeeds;

const RUN: &str = "cosim --rtl core --simulator icarus --ebn0 3 --frames 2";

/// A folder with a core, and the report of a run that passed.
fn passed() -> (Folder, String) {
    let folder = Folder::empty();
    succeeds(&folder, "gen --arch is --n 16 --out core");
    succeeds(&folder, &format!("{RUN} --junit report.xml"));
    let green = folder.text("report.xml");
    assert!(green.contains("failures=\"0\" errors=\"0\""), "{green}");
    (folder, green)
}

#[test]
fn every_error_replaces_the_report_and_names_its_cause() {
    let (folder, green) = passed();
    let is_reported = |command: &str, cause: &str| {
        folder.write("report.xml", &green);
        assert!(folder.notes(command, 2).contains(cause), "{command}");
        let report = folder.text("report.xml");
        assert!(report.contains("errors=\"1\"") && report.contains(cause), "`{command}` left {report}");
    };
    for (options, cause) in [
        ("--bogus", "--bogus"),
        ("--gaps 7", "--gaps"),
        ("--threads 0", "--threads 0"),
        ("--n 32", "drop the other"),
        ("--coverage lines.dat", "--coverage"),
    ] {
        is_reported(&format!("{RUN} {options} --junit report.xml"), cause);
        is_reported(&format!("{RUN} --junit=report.xml {options}"), cause);
    }
    is_reported("cosim --arch is --n 17 --junit report.xml", "power of two");
    is_reported("cosim --rtl core --input missing.f32 --junit report.xml", "missing.f32");
    for (file, cause) in
        [("rtl/pcm_pe.v", "pcm_pe.v"), ("pcm_decoder.f", "pcm_decoder.f"), ("pcm.toml", "pcm.toml")]
    {
        folder.write(&format!("core/{file}"), "<not & sound>");
        is_reported(&format!("{RUN} --junit report.xml"), cause);
        assert!(!folder.text("report.xml").contains("<not &"));
    }
}

#[test]
fn a_killed_run_leaves_a_report_that_says_so() {
    let (folder, green) = passed();
    let mut command = Command::new(env!("CARGO_BIN_EXE_pcm-rtl"));
    // It waits for LLRs that never come.
    command.args(["cosim", "--rtl", "core", "--input", "-", "--junit", "report.xml"]);
    let mut run = command.current_dir(&*folder).stdin(Stdio::piped()).spawn().unwrap();
    for _ in (0..6000).take_while(|_| folder.text("report.xml") == green) {
        std::thread::sleep(Duration::from_millis(10));
    }
    run.kill().and_then(|()| run.wait()).unwrap();
    let report = folder.text("report.xml");
    assert!(report.contains("errors=\"1\"") && report.contains("did not finish"), "{report}");
}

#[test]
fn a_mistaken_command_loses_no_other_file() {
    let folder = Folder::empty();
    folder.write("llrs.i8", [1; 32]);
    folder.notes("cosim --arch is --n 16 --input llrs.i8 --junit llrs.i8", 2);
    folder.notes("cosim --arch is --n 17 --input llrs.i8 --junit llrs.i8", 2);
    folder.notes("cosim --arch is --n 16 --input --junit llrs.i8", 2);
    assert_eq!((folder.names(), folder.read("llrs.i8")), (vec!["llrs.i8".to_owned()], vec![1; 32]));
}
