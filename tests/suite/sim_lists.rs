//! The options of the list decoders, in `sim`, in `decode` and in result files.

use crate::common;

use std::fs;
use std::path::Path;

use common::{json, pcm_rtl, refuses, succeeds};
use pcm_rtl::{Algorithm, CodeOptions, Decoder, DecoderSettings, FixedPoint, Numbers, Strategy};
use serde_json::{Value, json};
use tempfile::tempdir;

const RUN: &str = "sim --n 64 --ebn0 3 --min-errors 0";
const FIXED_JOINT: &str = "--decoder scl --strategy joint --arithmetic fixed";

fn point(decoder: &str) -> Value {
    json(Path::new("."), &format!("{RUN} --max-frames 2000 {decoder}"))["points"][0].take()
}

fn count(point: &Value, field: &str) -> u64 {
    point[field].as_u64().unwrap()
}

#[test]
fn a_joint_list_of_one_is_joint_sc_and_longer_lists_do_better() {
    for arithmetic in ["float", "fixed"] {
        let run = |decoder: &str| point(&format!("--strategy joint --arithmetic {arithmetic} {decoder}"));
        let [one, two, eight] = [1, 2, 8].map(|list| run(&format!("--decoder scl --list {list}")));
        assert_eq!(one, run("--decoder sc"), "{arithmetic}");
        let errors = [one, two, eight].map(|point| count(&point, "block_errors"));
        assert!(errors[0] > errors[1] && errors[1] > errors[2] && errors[2] > 0, "{arithmetic}: {errors:?}");
    }
}

#[test]
fn an_adaptive_list_runs_on_the_frames_that_sc_does_not_make_good() {
    let [sc, list, adaptive] = ["", "--decoder scl", "--decoder scl --adaptive"]
        .map(|decoder| point(&format!("--strategy joint --crc crc11 {decoder}")));
    assert_eq!(adaptive["first_round_per"], sc["per"]);
    let listed = (adaptive["retry_rate"].as_f64().unwrap() * 2000.0).round() as u64;
    // SC may also fail a CRC with its data right.
    assert!((0..20).contains(&(listed + count(&sc, "undetected") - count(&sc, "frame_errors"))), "{listed}");
    assert!(count(&adaptive, "frame_errors").abs_diff(count(&list, "frame_errors")) < 5);
    assert!(point("--decoder scl --adaptive")["formula_per"].is_null());
}

#[test]
fn decode_gives_the_models_payloads_and_statuses() {
    let folder = tempdir().unwrap();
    let mut options = CodeOptions::default();
    options.n = Some(64);
    let code = options.build().unwrap();
    fs::write(folder.path().join("sent.bin"), (0..=u8::MAX).collect::<Vec<_>>()).unwrap();
    succeeds(folder.path(), "encode sent.bin -o coded.bin --n 64");
    succeeds(folder.path(), "channel coded.bin -o llrs.f32 --n 64 --ebn0 2");
    let bytes = fs::read(folder.path().join("llrs.f32")).unwrap();
    let llrs: Vec<f32> = bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();

    let fixed = Numbers::Fixed(FixedPoint::new(None, None, None).unwrap());
    let joint = |algorithm| DecoderSettings::new(algorithm, fixed, Strategy::Joint).unwrap();
    let list = joint(Algorithm::Scl { list: 8 });
    for (flags, settings) in [
        (format!("{FIXED_JOINT} --metric-bits 5"), list.with_metric_bits(5).unwrap()),
        (format!("{FIXED_JOINT} --adaptive"), list.adaptive().unwrap()),
        ("--arch list".to_owned(), joint(Algorithm::ListCore { list: 4 })),
        ("--arch list --list 2".to_owned(), joint(Algorithm::ListCore { list: 2 })),
    ] {
        let decoder = Decoder::new(&code, settings).unwrap();
        let frames: Vec<_> =
            llrs.chunks(code.frame_bits()).map(|llrs| decoder.decode(llrs).unwrap()).collect();
        let run =
            pcm_rtl(folder.path(), &format!("decode llrs.f32 -o out.txt --json --n 64 {flags}")).assert();
        let report: Value = serde_json::from_slice(&run.code(1).get_output().stdout).unwrap();
        let words: Vec<u16> = frames.iter().map(|frame| frame.status.word()).collect();
        assert_eq!(report["status"], json!(words), "{flags}");
        let text = fs::read_to_string(folder.path().join("out.txt")).unwrap();
        let bits = text.split_whitespace().map(|bit| bit == "1");
        assert!(bits.eq(frames.into_iter().flat_map(|frame| frame.payload)), "{flags}");
    }
}

#[test]
fn result_files_keep_each_list_decoder_apart() {
    let folder = tempdir().unwrap();
    let decoders = [
        FIXED_JOINT.to_owned(),
        format!("{FIXED_JOINT} --metric-bits 5"),
        format!("{FIXED_JOINT} --adaptive"),
        "--arch list --list 8".to_owned(),
        "--arch list --list 8 --metric-bits 9".to_owned(),
    ];
    for (index, decoder) in decoders.iter().enumerate() {
        let run = |more: &str| json(folder.path(), &format!("{RUN} {decoder} {more}"));
        run(&format!("--max-frames 100 -o {index}.json"));
        let resumed = run(&format!("--max-frames 300 -o {index}.json --resume"));
        assert_eq!(resumed, run("--max-frames 300"), "{decoder}");
        assert_eq!(resumed, json(folder.path(), &format!("merge {index}.json")), "{decoder}");
        for other in 0..index {
            refuses(folder.path(), &format!("merge {other}.json {index}.json"), &["different decoder"]);
        }
    }
}

#[test]
fn a_cores_file_gives_its_list_and_metrics_unless_a_flag_does() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("pcm.toml"), "arch = \"list\"\nlist = 2\nmetric_bits = 6").unwrap();
    for (flags, list, metric_bits) in [("", 2, 6), ("--list 8", 8, 6), ("--metric-bits 8", 2, 8)] {
        let run = json(folder.path(), &format!("{RUN} --max-frames 1 --config pcm.toml --arch list {flags}"));
        assert_eq!([&run["decoder"]["list"], &run["decoder"]["metric_bits"]], [list, metric_bits], "{flags}");
    }
}

#[test]
fn a_list_that_cannot_work_is_refused_with_the_rule_and_a_way_out() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("llrs.f32"), [0; 4 * 512 * 3]).unwrap();
    for (flags, words) in [
        ("--decoder scl --list 64", ["--list 64", "1 to 32", "try 8"]),
        ("--arch list --list 3", ["--list 3", "2, 4 or 8", "--list 4"]),
        ("--arch list --list 64", ["--list 64", "2, 4 or 8", "--list 4"]),
        ("--arch list --blocks 3", ["--blocks 3", "--blocks 2", "--arch is"]),
        ("--decoder scl --strategy joint --blocks 3", ["--blocks 3", "same mutual bits", "--sharing direct"]),
        ("--decoder scl --strategy retry-joint --blocks 3", ["--blocks 3", "xor", "--strategy retry"]),
        ("--arch list --metric-bits 4", ["--metric-bits 4", "5 to 16", "try 7"]),
        ("--decoder scl --arithmetic fixed --metric-bits 0", ["--metric-bits 0", "5 to 16", "try 7"]),
        ("--decoder scl --arithmetic fixed --metric-bits 17", ["--metric-bits 17", "5 to 16", "try 7"]),
        ("--decoder scl --metric-bits 7", ["--metric-bits", "fixed point", "--arithmetic fixed"]),
        ("--arch fast --list 4", ["--list 4", "--arch list", "leave it out"]),
        ("--adaptive", ["--adaptive", "--decoder scl", "add"]),
        ("--decoder scl --adaptive --blocks 1 --crc none", ["--adaptive", "needs a CRC", "choose a CRC"]),
    ] {
        for command in ["sim", "decode llrs.f32 -o out.txt"] {
            refuses(folder.path(), &format!("{command} {flags}"), &words);
        }
    }
}
