//! Cores with modes. Named configurations and the sweeps take them through every check of the Verilog.

use pcm_rtl::{Arch, CodeOptions, CoreOptions, Mode, api};
use serde_json::Value;

use crate::common::files::Folder;
use crate::common::{json, refuses, succeeds};

const SLOTS: [&str; 3] =
    ["--payload 20 --coded 100", "--payload 70 --coded 100", "--payload 9 --coded 74 --n 16"];
const MODES: &str = "--mode 0.toml --mode 1.toml --mode 2.toml";
pub const SMALL: &str =
    "--mode payload=12,coded=26 --mode payload=30,coded=60 --mode payload=9,coded=74,n=16";

fn with_files() -> Folder {
    let folder = Folder::empty();
    for (number, slot) in SLOTS.iter().enumerate() {
        succeeds(&folder, &format!("code {slot} --export config -o {number}.toml"));
    }
    folder
}

#[test]
fn the_cores_file_holds_every_mode_whole() {
    let folder = with_files();
    succeeds(&folder, &format!("gen --arch list --list 2 {MODES} --encoder --out core"));
    for (number, slot) in SLOTS.iter().enumerate() {
        let stored = format!("--config core/pcm.toml --use-mode {number}");
        assert_eq!(json(&folder, &format!("code {stored}")), json(&folder, &format!("code {slot}")));
        let counts = |code: &str| {
            json(&folder, &format!("sim {code} --arch list --ebn0 3 --max-frames 640"))["points"][0]["bit_errors"].as_u64()
        };
        assert_eq!(counts(&stored).unwrap(), counts(&format!("{slot} --list 2")).unwrap());
    }
    for file in json(&folder, "gen --config core/pcm.toml --out again")["files"].as_array().unwrap() {
        let file = file.as_str().unwrap();
        assert_eq!(folder.text(&format!("again/{file}")), folder.text(&format!("core/{file}")), "{file}");
    }
}

#[test]
fn a_mode_may_be_spelled_out_and_flags_apply_to_all() {
    let folder = with_files();
    let spelled =
        "--mode payload=20,coded=100 --mode payload=70,coded=100,crc=crc12,construction=ga --mode 2.toml";
    succeeds(&folder, &format!("gen --arch fast {spelled} --crc-init 3 --out a"));
    succeeds(&folder, &format!("gen --arch fast {MODES} --crc-init 3 --out b"));
    assert_eq!(folder.text("a/pcm.toml"), folder.text("b/pcm.toml"));
    assert_eq!(folder.text("a/pcm.toml").matches("crc_init = 3").count(), 3);
}

#[test]
fn the_first_modes_file_gives_the_core_options_that_the_flags_leave_open() {
    let folder = with_files();
    folder.write("0.toml", format!("arch = 'list'\nlist = 8\nlanes = 4\n{}", folder.text("0.toml")));
    succeeds(&folder, &format!("gen {MODES} --lanes 8 --out core"));
    assert!(["list = 8", "lanes = 8"].iter().all(|key| folder.text("core/pcm.toml").contains(key)));
}

#[test]
fn modes_that_cannot_share_a_core_are_refused_with_the_rule() {
    let folder = with_files();
    succeeds(&folder, &format!("gen --arch fast {MODES} --out core"));
    folder.write("list.toml", "mode = [1, 2]");
    folder.write("typo.toml", "[[mode]]\nn = 16\n[[mode]]\nm = 16");
    let (two, many) = ("gen --out . --arch fast --mode 0.toml --mode", "--mode 2.toml ".repeat(16));
    for (command, words) in [
        (format!("{two} blocks=1"), "mode 1 with --blocks 2"),
        (format!("{two} bit_order=natural"), "mode 1 with --bit-order reversed"),
        (format!("{two} llr_bits=4"), "mode 1 with --llr-bits 5"),
        (format!("{two} internal_bits=7"), "mode 1 with --internal-bits 6"),
        (format!("{two} n=4096"), "mode 1: --n 4096"),
        (format!("{two} nr=bch"), "mode 1: --arch fast does not decode"),
        (format!("{two} coded=101"), "mode 1: --coded 101"),
        (format!("{two} payloads=1"), "unknown key `payloads`"),
        (format!("{two} n=big"), "--mode n=big"),
        (format!("{two} missing.toml"), "missing.toml"),
        (format!("{two} core/pcm.toml"), "has modes itself"),
        (format!("{two} 2.toml --lanes 32"), "--lanes 16"),
        (format!("{two} 2.toml --config 1.toml"), "make it a --mode"),
        (format!("gen --out . --arch fast {many}--mode 0.toml"), "17 modes"),
        (format!("gen --out . --arch lli {MODES}"), "fast or list"),
        (format!("gen --out . --arch nr {MODES}"), "fast or list"),
        (format!("design --arch fast --payload 20 {MODES} -o new.toml"), "by itself"),
        ("gen --out . --arch fast --mode 0.toml".to_owned(), "2 to 16"),
        ("sim --config core/pcm.toml".to_owned(), "--use-mode, from 0 to 2"),
        ("code --config core/pcm.toml --use-mode 3".to_owned(), "0 to 2"),
        ("code --config 0.toml --use-mode 0".to_owned(), "a core with modes"),
        ("cosim --rtl core --input 0.toml".to_owned(), "--use-mode 0"),
        ("cosim --rtl core --regress --use-mode 1".to_owned(), "its own modes"),
        ("code --config list.toml".to_owned(), "[[mode]]"),
        ("code --config typo.toml".to_owned(), "line 4"),
    ] {
        refuses(&folder, &command, &[words]);
    }
}

#[test]
fn a_mode_takes_hardly_longer_than_in_a_core_of_its_own() {
    let (folder, slots) = (Folder::empty(), [(100, 512), (232, 512), (256, 480), (380, 520)]);
    let modes: String = slots
        .iter()
        .map(|(payload, coded)| format!(" --mode payload={payload},coded={coded},n=256"))
        .collect();
    for arch in ["fast", "list"] {
        let core = json(&folder, &format!("gen --arch {arch}{modes} --out core"));
        for (mode, (payload, coded)) in core["modes"].as_array().unwrap().iter().zip(slots) {
            let own = json(
                &folder,
                &format!("gen --arch {arch} --payload {payload} --coded {coded} --n 256 --out own"),
            );
            let number = |value: &Value| value.as_u64().unwrap();
            let slower = number(&own["cycles"]["max"]).max(coded / 16);
            assert!(number(&mode["interval"]) <= slower + 4, "{arch}: {mode}, alone {slower}");
        }
    }
}

#[test]
fn a_program_builds_a_core_with_modes_and_reads_it_back() {
    let mode = |payload| {
        let mut options = CodeOptions::default();
        (options.payload, options.coded) = (Some(payload), Some(100));
        let code = options.build().unwrap();
        Mode::new(code.clone(), code.default_format(None, None).unwrap())
    };
    let (folder, mut options, mut writing) =
        (Folder::empty(), CoreOptions::default(), api::GenerateOptions::default());
    (options.arch, options.modes, writing.out) =
        (Some(Arch::Fast), vec![mode(20), mode(70)], Some(folder.join("core")));
    let build = |mode: Mode| options.build(mode.code().clone(), mode.format());
    api::generate(&build(mode(70)).unwrap(), &writing).unwrap();
    assert!(build(mode(21)).is_err());

    let (code, _, stored) = api::read_config(&folder.join("core/pcm.toml")).unwrap();
    assert_eq!((&code, &stored.modes), (mode(20).code(), &options.modes));
    assert_eq!(stored.code_of_word(1).unwrap().payload_bits(), 70);
    assert!(stored.code_of_word(2).is_err());
}

#[test]
fn a_capture_is_replayed_in_its_mode() {
    let folder = with_files();
    succeeds(&folder, &format!("gen --arch fast {MODES} --out core"));
    folder.write("in.bin", "One of three modes.");
    let code = "--config core/pcm.toml --use-mode 1";
    succeeds(&folder, &format!("encode in.bin -o coded.bin {code}"));
    succeeds(&folder, &format!("channel coded.bin -o llrs.f32 --ebn0 9 {code}"));
    succeeds(&folder, &format!("decode llrs.f32 -o out.bin --arch fast {code}"));
    assert_eq!(folder.text("out.bin"), "One of three modes.");
    let report = succeeds(&folder, "cosim --rtl core --use-mode 1 --input llrs.f32 --simulator icarus");
    assert!(report.contains("A = 70") && report.contains("PASSED"), "{report}");
}
