//! What goes in comes out, by any route.

use pcm_rtl::{Algorithm, CodeOptions, Decoder, DecoderSettings, FixedPoint, Kernel, Numbers, Strategy};
use proptest::prelude::{prop_assert_eq, proptest};
use proptest::sample::select;

use super::{SMALL, SMALL_FRAME, capture, random_bytes, raw, read_llrs};
use crate::common::files::{Folder, joined, seeded};
use crate::common::{json, pcm_rtl, succeeds};

const CODES: [&str; 6] = [
    "",
    "--n 16",
    "--n 16 --k 1 --blocks 1 --crc none",
    "--n 64 --blocks 3 --sharing direct --crc 8:0x07 --crc-init 0xff",
    "--n 128 --blocks 1 --systematic --bit-order natural --construction 5g",
    "--n 32 --k 32 --blocks 8 --msb-first",
];

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_file_survives(
        length in 0_usize..130,
        code in select(&CODES[..]),
        coded in select(&["bin", "txt", "csv", "tsv", "u8", "npy", "packed", "mat", "npz", "hex"][..]),
        llrs in select(&["f32", "txt", "csv", "tsv", "i8", "npy", "dat", "f64", "i16", "mat", "npz", "hex"][..]),
    ) {
        let folder = Folder::empty();
        folder.write("sent", random_bytes(length));
        succeeds(&folder, &format!("encode sent -o coded.{coded} {code}"));
        succeeds(&folder, &format!("channel coded.{coded} -o llrs.{llrs} --ebn0 20 {code}"));
        succeeds(&folder, &format!("decode llrs.{llrs} -o received {code}"));
        prop_assert_eq!(folder.read("received"), folder.read("sent"));
    }
}

#[test]
fn files_that_look_like_padding_or_cross_batches_survive_pipes() {
    let folder = Folder::empty();
    let through = |arguments: &str, input: Vec<u8>| {
        pcm_rtl(&folder, arguments).write_stdin(input).assert().success().get_output().stdout.clone()
    };
    let like_a_trailer = [&[0; 21][..], &[21, 0, 0, 0, 0, 0, 0, 1]].concat();
    for file in [vec![], vec![0; 21], vec![0; 22], like_a_trailer, b"0 1 1 0\n".into(), random_bytes(100_000)]
    {
        let llrs = through("channel - -o - --ebn0 9", through("encode - -o -", file.clone()));
        assert!(through("decode - -o -", llrs) == file, "{} bytes", file.len());
    }
}

/// Stored captures depend on this layout.
#[test]
fn the_last_frame_ends_in_the_length_and_the_version() {
    let folder = capture(3, "", "--ebn0 20");
    let notes = folder.notes("decode llrs.f32 -o frames.packed", 0);
    let expected = [&folder.read("sent.bin")[..], &[0; 18], &[3, 0, 0, 0, 0, 0, 0, 1]].concat();
    assert_eq!((folder.read("frames.packed"), notes), (expected.clone(), String::new()));
    assert!(folder.notes("decode llrs.f32 -o bits.txt", 0).contains("a file of 3 bytes"));

    for (version, warning) in [(2, "version 2 of the trailer"), (0, "holds no file length")] {
        let frame = [&expected[..28], &[version]].concat();
        folder.write("other.packed", &frame);
        succeeds(&folder, "encode other.packed -o coded.bin");
        succeeds(&folder, "channel coded.bin -o llrs.f32 --ebn0 20");
        assert!(folder.notes("decode llrs.f32 -o other.bin", 0).contains(warning));
        assert_eq!(folder.read("other.bin"), frame);
    }
}

#[test]
fn threads_change_nothing() {
    let made = |threads: usize| {
        let folder = capture(60_000, &format!("--threads {threads}"), "--ebn0 2.5 --seed 3");
        folder.notes(&format!("decode llrs.f32 -o out.bin --status status.csv --threads {threads}"), 1);
        ["coded.bin", "llrs.f32", "out.bin", "status.csv"].map(|name| folder.read(name))
    };
    assert!(made(1) == made(3));
}

#[test]
fn every_decoder_delivers_the_golden_models_frames_failed_ones_too() {
    let folder = capture(400, SMALL, "--ebn0 2");
    let mut options = CodeOptions::default();
    options.n = Some(32);
    let (code, mut llrs) = (options.build().unwrap(), read_llrs(&folder));
    llrs.iter_mut().step_by(37).for_each(|llr| *llr *= f32::INFINITY);
    folder.write("llrs.f32", raw(&llrs));

    let (min_sum, fixed) =
        (Numbers::Float(Kernel::MinSum), Numbers::Fixed(FixedPoint::new(None, None, None).unwrap()));
    for (flags, algorithm, numbers, strategy) in [
        ("", Algorithm::Sc, min_sum, Strategy::Retry),
        ("--arch lli", Algorithm::Sc, fixed, Strategy::Retry),
        ("--arithmetic fixed --strategy retry-joint", Algorithm::Sc, fixed, Strategy::RetryJoint),
        ("--kernel exact --strategy joint", Algorithm::Sc, Numbers::Float(Kernel::Exact), Strategy::Joint),
        ("--decoder scl --list 4", Algorithm::Scl { list: 4 }, min_sum, Strategy::Retry),
        ("--decoder bp --iterations 9", Algorithm::Bp { iterations: 9 }, min_sum, Strategy::Retry),
    ] {
        let decoder =
            Decoder::new(&code, DecoderSettings::new(algorithm, numbers, strategy).unwrap()).unwrap();
        let frames: Vec<_> = llrs.chunks(SMALL_FRAME).map(|frame| decoder.decode(frame).unwrap()).collect();
        let arguments = format!("decode llrs.f32 -o out.txt --status status.csv --json {SMALL} {flags}");
        let run = pcm_rtl(&folder, &arguments).assert().code(1);
        let report: serde_json::Value = serde_json::from_slice(&run.get_output().stdout).unwrap();

        let lines =
            frames.iter().map(|frame| joined(frame.payload.iter().map(|&bit| u8::from(bit)), " ") + "\n");
        assert_eq!(folder.text("out.txt"), lines.collect::<String>(), "{flags}");
        let words: Vec<u16> = frames.iter().map(|frame| frame.status.word()).collect();
        assert_eq!(report["status"], serde_json::json!(words), "{flags}");
        assert_eq!(report["failed"], frames.iter().filter(|frame| !frame.status.is_good()).count());
        let table = folder.text("status.csv");
        assert_eq!(table.lines().count(), frames.len() + 1);
        for ((index, word), row) in words.iter().enumerate().zip(table.lines().skip(1)) {
            let flags = joined([0, 1, 3, 8, 9].map(|bit| word >> bit & 1), ",");
            assert_eq!(row, format!("{index},{word},{flags}"));
        }
    }
}

#[test]
fn an_infinite_llr_is_a_certain_bit() {
    let folder = capture(50, "", "--ebn0 20");
    let certain = read_llrs(&folder).into_iter().map(|llr| if llr < 0.0 { "-Inf" } else { "inf" });
    folder.write("certain.txt", joined(certain, "\n"));
    for flags in ["", "--kernel exact", "--arch is", "--strategy joint", "--decoder scl", "--decoder bp"] {
        succeeds(&folder, &format!("decode certain.txt -o received.bin {flags}"));
        assert_eq!(folder.read("received.bin"), folder.read("sent.bin"), "{flags}");
    }
}

#[test]
fn the_channel_has_the_error_rate_of_bpsk_at_the_payload_rate() {
    let folder = capture(10_000, "", "--ebn0 3");
    let report = json(&folder, "channel coded.bin -o other.f32 --ebn0 3 --seed 2");
    let expected = 0.5 * libm::erfc((232.0 / 512.0 * 10_f64.powf(0.3)).sqrt());
    assert!((report["raw_ber"].as_f64().unwrap() / expected - 1.0).abs() < 0.03, "{report}");
    assert!(folder.read("other.f32") != folder.read("llrs.f32"));
}
