//! The 5G core against its model. A list of 2 is the quickest to build, and has all of the core's own parts.

use crate::common;

use std::fs;

use common::tools::{edit, generated, lint, prints, shell};
use common::{json, refuses, succeeds};
use tempfile::TempDir;

pub const SMALL: &str = "--arch nr --list 2";

#[test]
fn the_default_core_takes_the_documented_cycles() {
    let folder = TempDir::new().unwrap();
    let core = json(folder.path(), "gen --arch nr --out .");
    assert_eq!([&core["interval"], &core["latency"]], [383, 520]);

    let timing = |text: String| -> Vec<String> {
        let is_timing =
            |line: &&str| ["| bch | 32 ", "| dci | ", "| uci | "].iter().any(|row| line.starts_with(row));
        text.lines().filter(is_timing).map(str::to_owned).collect()
    };
    let rows = timing(fs::read_to_string(folder.path().join("datasheet.md")).unwrap());
    assert_eq!(rows.len(), 10);
    assert_eq!(timing(include_str!("../../docs/figures.md").to_owned()), rows);
}

#[test]
#[ignore = "slow"]
fn the_regression_passes_and_reaches_every_kind_of_code() {
    let printed =
        succeeds(TempDir::new().unwrap().path(), &format!("cosim {SMALL} --regress --frames 16 --json"));
    for situation in [
        "N = 32",
        "N = 1024",
        "shortening",
        "parity-check bits",
        "A and E odd",
        "not allowed",
        "N changes",
        "add up to 512",
        "punctured DCI with E = 4m + 3",
        "repeated DCI with N = 64",
    ] {
        assert!(printed.contains(situation), "{situation}: {printed}");
    }
}

#[test]
#[ignore = "slow"]
fn a_core_that_asks_for_words_for_ever_has_hung() {
    let core = generated(SMALL);
    let top = core.path().join("rtl/pcm_decoder.v");
    edit(&top, "(s_axis_config_tready)", "()");
    edit(&top, "(s_axis_config_tvalid)", "(1'b0)");
    edit(&top, "endmodule", "assign s_axis_config_tready = aresetn;\nendmodule");
    let run = crate::common::pcm_rtl(core.path(), "cosim --rtl . --frames 2 --no-waveform --no-locate")
        .assert()
        .code(1);
    assert!(String::from_utf8_lossy(&run.get_output().stdout).contains("no beat has moved"));
}

#[test]
fn it_decodes_a_users_frames_of_one_code() {
    let folder = TempDir::new().unwrap();
    let (folder, code) = (folder.path(), "--nr dci --payload 21 --coded 100 --rnti 77");
    fs::write(folder.join("sent"), "Any size will do.").unwrap();
    succeeds(folder, &format!("encode sent -o coded.bin {code}"));
    succeeds(folder, &format!("channel coded.bin -o llrs.f32 --ebn0 9 {code}"));
    let point = &json(folder, &format!("cosim {SMALL} --input llrs.f32 {code}"))["points"][0];
    assert!(point["frames"].as_u64() > Some(6) && point["mismatches"] == 0, "{point}");
    succeeds(folder, &format!("decode llrs.f32 -o back {SMALL} {code}"));
    assert_eq!(fs::read_to_string(folder.join("back")).unwrap(), "Any size will do.");
}

/// The frames of the two other links are words that this core must refuse.
#[test]
#[ignore = "slow"]
fn a_core_of_one_link_passes_its_shipped_testbench_and_a_broken_one_does_not() {
    let core = generated(&format!("{SMALL} --links dci --lanes 4 --out-bytes 1"));
    let testbench = "iverilog -g2005 -Wall -o tb.vvp -c pcm_decoder.f tb/pcm_decoder_tb.v && vvp tb.vvp";
    prints(core.path(), testbench, "PASS");
    lint(core.path(), "-f pcm_decoder.f example/pcm_decoder_example.v").unwrap();
    assert!(!core.path().join("rtl/pcm_nr_checks.v").exists());

    edit(&core.path().join("rtl/pcm_nr_crc.v"), "rising ^ {8'd0, rnti}", "rising");
    assert!(shell(core.path(), testbench).unwrap_err().contains("of EXPECTED_FILE is wrong"));
}

#[test]
fn its_config_makes_the_same_core_and_serves_any_code_of_its_links() {
    let core = generated("--arch nr --list 4 --links uci,dci,uci --llr-bits 6");
    let folder = core.path();
    succeeds(folder, "gen --config pcm.toml --out again");
    for file in ["pcm.toml", "datasheet.md", "rtl/pcm_decoder.v"] {
        assert_eq!(fs::read(folder.join(file)).unwrap(), fs::read(folder.join("again").join(file)).unwrap());
    }
    let sim = "sim --nr uci --payload 16 --coded 54 --ebn0 2 --arch nr";
    let points = |flags| json(folder, &format!("{sim} {flags}"))["points"][0]["block_errors"].clone();
    assert_eq!(points("--config pcm.toml"), points("--list 4 --llr-bits 6"));
    refuses(folder, "sim --config pcm.toml", &["no code of its own", "--nr"]);
    refuses(folder, "cosim --rtl . --nr bch", &["--links dci,uci"]);
}

#[test]
fn what_it_cannot_build_is_refused_with_a_way_out() {
    let folder = TempDir::new().unwrap();
    for (options, words) in [
        ("--arch nr --list 3", ["--list 3", "2, 4 or 8"]),
        ("--arch nr --links pdsch", ["pdsch", "bch"]),
        ("--arch nr --n 512", ["--n", "--arch nr"]),
        ("--arch nr --crc crc24c", ["--crc", "--arch nr"]),
        ("--arch nr --pes 16", ["--pes", "fast or list"]),
        ("--arch nr --encoder", ["--encoder", "pcm-rtl encode"]),
        ("--arch nr --lanes 12", ["--lanes 12", "power of two"]),
        ("--arch nr --metric-bits 2", ["--metric-bits 2", "try"]),
        ("--arch list --links dci", ["--links", "--arch nr"]),
    ] {
        refuses(folder.path(), &format!("gen {options} --out core"), &words);
    }
    refuses(folder.path(), "sim --arch nr --n 256", &["--n", "--arch nr"]);
    refuses(folder.path(), "design --arch nr --payload 40 -o code.toml", &["nothing to design"]);
    refuses(folder.path(), "cosim --arch list --pattern illegal-words", &["illegal-words", "--arch nr"]);
}
