//! `pcm-rtl gen`: what it writes, and what it leaves alone.

use crate::common;

use std::fs;
use std::path::Path;

use common::tools::{generated, prints};
use common::{json, refuses, succeeds};
use tempfile::tempdir;

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

#[test]
fn small_cores_match_their_snapshots() {
    let folder = tempdir().unwrap();
    for arch in ["is", "lli"] {
        succeeds(folder.path(), &format!("gen --arch {arch} --n 32 --name small --out {arch}"));
        let core = folder.path().join(arch);
        let top = read(core.join("rtl/small_decoder.v")).replace(env!("CARGO_PKG_VERSION"), "VERSION");
        insta::assert_snapshot!(arch, read(core.join("small_decoder.f")) + "\n" + &top);
    }
}

#[test]
fn the_default_cores_keep_their_cycle_counts() {
    let folder = tempdir().unwrap();
    for (arch, first_round, interval, worst) in [("is", 514, 520, 772), ("lli", 258, 264, 492)] {
        let core = json(folder.path(), &format!("gen --arch {arch}"));
        assert!(core["cycles"]["min"].as_u64().unwrap() <= first_round, "{core}");
        assert!(core["interval"].as_u64().unwrap() <= interval, "{core}");
        assert!(core["cycles"]["max"].as_u64().unwrap() <= worst, "{core}");
    }
}

#[test]
fn a_core_is_remade_from_its_config_and_from_its_header() {
    let folder = tempdir().unwrap();
    succeeds(folder.path(), "gen --arch is --n 64 --k 40 --blocks 3 --crc 8:0x07 --lanes 4 --out first");
    let top = read(folder.path().join("first/rtl/pcm_decoder.v"));
    succeeds(folder.path(), "gen --config first/pcm.toml --out second");
    assert_eq!(read(folder.path().join("second/rtl/pcm_decoder.v")), top);

    let command = top.split_once("pcm-rtl gen").unwrap().1.split_once("--out .").unwrap().0;
    succeeds(folder.path(), &format!("gen {} --out third", command.replace("\\\n//", "")));
    assert_eq!(read(folder.path().join("third/rtl/pcm_decoder.v")), top);
}

#[test]
fn files_that_gen_did_not_write_are_kept() {
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join("core").join(name);
    fs::create_dir_all(path("rtl")).unwrap();
    fs::write(path("rtl/pcm_pe.v"), "mine").unwrap();
    refuses(folder.path(), "gen --arch lli --n 16 --out core", &["pcm_pe.v", "--force"]);
    assert_eq!(read(path("rtl/pcm_pe.v")), "mine");
    assert!(!path("pcm.toml").exists(), "a refused run must write nothing");

    fs::rename(path("rtl/pcm_pe.v"), path("rtl/mine.v")).unwrap();
    succeeds(folder.path(), "gen --arch lli --n 16 --out core");
    succeeds(folder.path(), "gen --arch is --n 32 --out core");
    assert_eq!(read(path("rtl/mine.v")), "mine");
    assert!(!path("rtl/pcm_lli_control.v").exists(), "the earlier core's files must go");
}

#[test]
fn an_edited_file_is_replaced_only_by_force() {
    let folder = tempdir().unwrap();
    succeeds(folder.path(), "gen --arch is --n 16 --out core");
    let path = folder.path().join("core/rtl/pcm_decoder.v");
    let original = read(&path);
    fs::write(&path, original.clone() + "// edited\n").unwrap();
    refuses(folder.path(), "gen --arch is --n 16 --out core", &["pcm_decoder.v", "--force"]);
    assert!(read(&path).ends_with("// edited\n"));
    succeeds(folder.path(), "gen --arch is --n 16 --out core --force");
    assert_eq!(read(&path), original);
}

/// Yosys 0.23 ignores `` `resetall `` within a file, so each source has to restore the net type itself.
#[test]
fn a_module_with_implicit_nets_can_follow_any_source_in_one_file() {
    for options in common::configurations::of_one_code() {
        let core = generated(&format!("{options} --n 16 --encoder"));
        let mut joined = String::new();
        for (index, source) in fs::read_dir(core.path().join("rtl")).unwrap().enumerate() {
            let text = read(source.unwrap().path());
            assert!(text.ends_with("endmodule\n`default_nettype wire\n`resetall\n"), "{text}");
            joined += &text;
            joined += &format!("module user_{index}(input a, output y); assign t = ~a, y = t; endmodule\n");
        }
        fs::write(core.path().join("all.v"), joined).unwrap();
        prints(core.path(), "yosys -q -p 'read_verilog all.v'", "");
    }
}

#[test]
fn an_architecture_that_cannot_names_one_that_can() {
    let folder = tempdir().unwrap();
    for options in ["lli --blocks 1", "lli --blocks 3", "fast --blocks 3", "unrolled --blocks 4"] {
        refuses(folder.path(), &format!("gen --arch {options}"), &["--blocks", "--arch is"]);
    }
}
