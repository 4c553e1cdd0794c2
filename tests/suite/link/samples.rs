//! Raw files of another type than `f32`, and LLRs without a sign.

use super::sent::{PLAIN, Sent};
use super::{SMALL, raw};
use crate::common::files::{npy, table};
use crate::common::succeeds;

fn bytes<const SIZE: usize>(llrs: &[f32], each: impl Fn(f32) -> [u8; SIZE]) -> Vec<u8> {
    llrs.iter().flat_map(|&llr| each(llr)).collect()
}

#[test]
fn a_raw_type_is_found_by_its_name_or_by_its_values() {
    let sent = Sent::new(PLAIN, 4);
    let llrs = &sent.llrs;
    for (format, file) in [
        ("f64", bytes(llrs, |llr| f64::from(llr).to_le_bytes())),
        ("f64", bytes(llrs, |llr| (f64::from(llr) / 3.0).to_le_bytes())),
        ("f64", bytes(llrs, |llr| f64::from(llr.round()).to_le_bytes())),
        ("i8", bytes(llrs, |llr| (llr.round() as i8).to_le_bytes())),
        ("i16", bytes(llrs, |llr| ((100.0 * llr) as i16).to_le_bytes())),
        ("i16", bytes(llrs, |llr| (llr.round() as i16).to_le_bytes())),
        ("i32", bytes(llrs, |llr| ((100.0 * llr) as i32).to_le_bytes())),
        ("i64", bytes(llrs, |llr| (llr.round() as i64).to_le_bytes())),
        ("f32 --big-endian", bytes(llrs, f32::to_be_bytes)),
        ("f64 --big-endian", bytes(llrs, |llr| f64::from(llr).to_be_bytes())),
        ("i16 --big-endian", bytes(llrs, |llr| ((100.0 * llr) as i16).to_be_bytes())),
    ] {
        let flags = format!("--in-format {format}");
        for name in ["capture.bin", "capture.f32"] {
            assert!(sent.decodes(name, &file, "").contains(&flags), "{format}");
        }
        sent.decodes_quietly("capture.bin", &file, &flags);
        let advice = if format == "f32 --big-endian" { "--big-endian" } else { &flags };
        sent.advises("capture.bin", &file, "--in-format f32 --drop-partial", advice);
        if !format.contains(' ') {
            sent.decodes_quietly(&format!("capture.{format}"), &file, "");
        }
    }
    sent.advises(
        "capture.i8",
        bytes(llrs, |llr| ((100.0 * llr) as i16).to_le_bytes()),
        "",
        "--in-format i16",
    );
}

#[test]
fn floats_of_any_ordinary_kind_are_taken_as_they_are() {
    let sent = Sent::new(PLAIN, 4);
    let signs: Vec<f32> = sent
        .folder
        .text("coded.txt")
        .split_whitespace()
        .map(|bit| if bit == "0" { 1.0 } else { -1.0 })
        .collect();
    let changes: [fn(usize, f32) -> f32; _] = [
        |_, _| 1.0,
        |_, _| 3.3,
        |_, _| f32::INFINITY,
        |_, llr| llr.round().max(1.0),
        |_, llr| llr * 1e-9,
        |_, llr| llr * 1e9,
        |at, llr| if at % 2 == 1 { 1e30 } else { llr },
        |at, llr| if at % 16 == 0 { 0.0 } else { llr },
    ];
    for change in changes {
        let llrs: Vec<f32> = signs
            .iter()
            .zip(&sent.llrs)
            .enumerate()
            .map(|(at, (sign, llr))| sign * change(at, llr.abs()))
            .collect();
        sent.decodes_quietly("capture.bin", raw(&llrs), "");
    }
    // Earlier releases wrote floats under any name.
    for name in
        ["llr.mat", "llr.hex", "llr.npz", "llr.f64", "llr.i16", "llr.u8", "llr.cf32", "llr.sigmf-data"]
    {
        sent.decodes(name, raw(&sent.llrs), "");
    }
}

#[test]
fn complex_samples_give_their_real_parts_or_both() {
    for sent in [Sent::new(PLAIN, 4), Sent::new(SMALL, 8)] {
        let bpsk: Vec<f32> = sent.llrs.iter().flat_map(|&llr| [llr, 2.0 * (100.0 * llr).sin()]).collect();
        assert!(sent.decodes_quietly("bpsk.cf32", raw(&bpsk), "").contains("real part"));
        assert!(sent.decodes_quietly("qpsk.cfile", raw(&sent.llrs), "").contains("both parts"));
        sent.advises("bpsk.bin", raw(&bpsk), "", "--complex real");
    }
}

#[test]
fn a_sigmf_recording_has_the_type_that_its_metadata_gives() {
    let sent = Sent::new(PLAIN, 4);
    let llrs = &sent.llrs;
    let describe = |global: &str| {
        sent.folder
            .write("rx.sigmf-meta", format!(r#"{{"global": {{"core:datatype": {global}}}, "captures": []}}"#))
    };
    for (datatype, file) in [
        ("ri8", bytes(llrs, |llr| [llr.round() as i8 as u8])),
        ("ru8", bytes(llrs, |llr| [(128.0 + llr).round() as u8])),
        ("ri16_be", bytes(llrs, |llr| ((50.0 * llr) as i16).to_be_bytes())),
        ("ru16_le", bytes(llrs, |llr| ((32768.0 + 50.0 * llr) as u16).to_le_bytes())),
        ("ri32_le", bytes(llrs, |llr| ((1e6 * llr) as i32).to_le_bytes())),
        ("rf64_le", bytes(llrs, |llr| f64::from(llr).to_le_bytes())),
        ("ci8", bytes(llrs, |llr| [llr.round() as i8 as u8, 1])),
        ("cf32_le", raw(llrs)),
    ] {
        describe(&format!("{datatype:?}"));
        sent.decodes_quietly("rx.sigmf-data", file, "");
    }
    for (global, fault) in
        [(r#""ri12""#, "not a SigMF type"), (r#""ri8", "core:num_channels": 2"#, "2 channels")]
    {
        describe(global);
        crate::common::refuses(&sent.folder, "decode rx.sigmf-data -o out.txt", &["rx.sigmf-meta", fault]);
    }
}

#[test]
fn values_without_a_sign_are_never_decoded_as_zeros() {
    for sent in [Sent::new(PLAIN, 6), Sent::new(SMALL, 4)] {
        let column = |each: fn(i32) -> i32| {
            table(&sent.quantised().into_iter().map(|llr| each(llr.into())).collect::<Vec<_>>(), 1, "")
        };
        for (text, flags) in [
            (column(|llr| llr & 255), "--signed-bits 8"),
            (column(|llr| llr & 31), "--signed-bits 5"),
            (column(|llr| (llr * 50) & 0xffff), "--signed-bits 16"),
            (column(|llr| llr + 128), "--llr-offset 128"),
            (column(|llr| llr + 16), "--llr-offset 16"),
        ] {
            assert!(sent.decodes("llr.txt", &text, "").contains(&format!("{flags} says so")), "{flags}");
            sent.decodes_quietly("llr.txt", &text, flags);
        }
        let bytes: Vec<u8> = sent.quantised().into_iter().map(|llr| llr as u8).collect();
        sent.advises("llr.npy", npy("|u1", false, &[bytes.len()], &bytes), "", "--signed-bits 8");
        sent.refuses("llr.txt", column(|llr| llr & 255), "--signed-bits 5", &["does not fit"]);
        assert!(sent.decodes("hard.txt", sent.folder.text("coded.txt"), "").contains("hard bits"));
    }
}

#[test]
fn the_word_of_zeros_may_be_all_positive() {
    let sent = Sent::new(SMALL, 6);
    sent.folder.write("payload.txt", sent.folder.text("payload.txt").replace('1', "0"));
    for scale in [1.0, 1.5, 2.0] {
        let sizes: Vec<f32> = sent.llrs.iter().map(|llr| (scale * llr.abs()).round()).collect();
        assert!(!sent.decodes("llr.txt", table(&sizes, 64, " "), "").contains("were read as"));
    }
}

#[test]
fn without_a_crc_what_cannot_be_checked_is_said_once_and_noise_is_noticed() {
    let sent = Sent::new(PLAIN, 8);
    let notes = sent.decodes_quietly("llr.f32", raw(&sent.llrs), "");
    assert!(
        notes.lines().count() == 1 && notes.contains("--flip-sign") && notes.contains("--systematic"),
        "{notes}"
    );
    assert_eq!(Sent::new(SMALL, 2).folder.notes(&format!("decode llrs.f32 -o out.txt {SMALL}"), 0), "");

    sent.folder.write("late.f32", raw(&sent.llrs[5..]));
    let notes = sent.folder.notes(&format!("decode late.f32 -o out.txt --drop-partial {PLAIN}"), 0);
    assert!(notes.contains("hint: add --skip-bytes 108: "), "{notes}");
    sent.folder.write("late.f32", raw(&sent.llrs[5..250]));
    let notes = sent.folder.notes(&format!("decode late.f32 -o out.txt --drop-partial {PLAIN}"), 0);
    assert!(notes.contains("little better than noise"), "{notes}");
    succeeds(&sent.folder, &format!("decode llrs.f32 -o out.txt {PLAIN} --k 32").replace("--k 16", ""));
}
