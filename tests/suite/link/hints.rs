//! Help when nothing decodes.

use super::sent::Sent;
use super::{capture, random_bytes, raw, read_llrs};
use crate::common::files::Folder;
use crate::common::succeeds;

/// The hint of a decoding that fails.
fn hint(folder: &Folder, flags: &str) -> String {
    let notes = folder.notes(&format!("decode llrs.f32 -o out.bin {flags}"), 1);
    notes.lines().find_map(|line| line.strip_prefix("hint: ")).unwrap_or_default().to_owned()
}

#[test]
fn each_misunderstanding_gets_the_option_that_mends_it() {
    for (code, channel, decoder, advice) in [
        ("", "--flip-sign", "", "add --flip-sign"),
        ("", "", "--flip-sign", "drop --flip-sign"),
        ("", "--flip-sign", "--arch lli", "add --flip-sign"),
        ("--bit-order natural", "", "", "use --bit-order natural"),
        ("", "", "--bit-order natural", "use --bit-order reversed"),
        ("--crc-init 0xfff", "", "", "use --crc-init 0xfff"),
        ("--crc-init 0x5a3", "", "", "use --crc-init 0x5a3"),
        ("--blocks 1 --systematic", "", "--blocks 1", "add --systematic"),
        ("--blocks 1", "", "--blocks 1 --systematic", "drop --systematic"),
        ("--n 16", "--flip-sign", "--n 16", "add --flip-sign"),
        (
            "--blocks 1 --systematic --bit-order natural",
            "--flip-sign",
            "--blocks 1",
            "add --flip-sign and use --bit-order natural and add --systematic",
        ),
    ] {
        for (bytes, ebn0) in [(40, 7), (1500, 4)] {
            let ebn0 = if code == "--n 16" { ebn0 + 4 } else { ebn0 };
            let given = hint(&capture(bytes, code, &format!("--ebn0 {ebn0} {channel}")), decoder);
            assert!(given.starts_with(&format!("{advice}: ")), "{bytes} bytes: {given:?}, not {advice:?}");
        }
    }
}

#[test]
fn a_crc_that_starts_with_ones_shifted_in_is_found_from_one_frame() {
    let sent = Sent::new("--n 128 --k 56 --blocks 1 --crc crc24c", 1);
    succeeds(&sent.folder, &format!("encode payload.txt -o coded.txt --crc-init 0x32e241 {}", sent.code));
    succeeds(&sent.folder, &format!("channel coded.txt -o llrs.f32 --ebn0 6 {}", sent.code));
    sent.advises("llrs.f32", sent.folder.read("llrs.f32"), "", "--crc-init 0x32e241");
}

/// The hint for one DCI that was sent with this RNTI, and whose LLRs were then changed.
fn dci_hint(coded: usize, rnti: &str, flags: &str, change: impl FnOnce(&mut Vec<f32>)) -> String {
    let (folder, code) = (Folder::empty(), format!("--nr dci --payload 40 --coded {coded}"));
    folder.write("sent.packed", random_bytes(5));
    succeeds(&folder, &format!("encode sent.packed -o coded.bin {code} --rnti {rnti}"));
    succeeds(&folder, &format!("channel coded.bin -o llrs.f32 --ebn0 10 {code}"));
    let mut llrs = read_llrs(&folder);
    change(&mut llrs);
    folder.write("llrs.f32", raw(&llrs));
    hint(&folder, &format!("{code} {flags}"))
}

#[test]
fn an_rnti_is_named_only_on_evidence_and_with_the_sign_that_goes_with_it() {
    let flip = |llrs: &mut Vec<f32>| llrs.iter_mut().for_each(|llr| *llr = -*llr);
    let among_noise = |llrs: &mut Vec<f32>| {
        let noise = random_bytes(14 * 108).into_iter().map(|byte| f32::from(byte) / 16.0 - 8.0);
        *llrs = [llrs.clone(), noise.collect(), llrs.clone()].concat();
    };
    assert!(dci_hint(108, "0x4601", "", among_noise).starts_with("use --rnti 0x4601: then 2 of 16"));
    assert!(dci_hint(108, "0x4601", "", flip).starts_with("add --flip-sign and use --rnti 0x4601: "));
    let both = dci_hint(216, "0xffff", "", flip);
    assert!(
        both.contains("use --rnti 0xfffe") && both.contains("add --flip-sign and use --rnti 0xffff"),
        "{both}"
    );
    for place in (0..108).step_by(12) {
        let given = dci_hint(108, "0x4601", "--rnti 0x4601", |llrs| llrs[place] *= f32::NEG_INFINITY);
        assert!(!given.contains("--rnti"), "{given}");
    }
}

#[test]
fn a_dci_whose_crc_lacks_the_leading_ones_is_recognised() {
    // The ones add the same to every codeword, and that is all there is to the codeword of zeros.
    let folder = Folder::empty();
    folder.write("zeros.packed", [0; 5]);
    let ones =
        succeeds(&folder, "encode zeros.packed -o - --out-format text --nr dci --payload 40 --coded 108");
    let given = dci_hint(108, "0", "", |llrs| {
        llrs.iter_mut()
            .zip(ones.split_whitespace())
            .filter(|(_, bit)| *bit == "1")
            .for_each(|(llr, _)| *llr = -*llr);
    });
    assert!(given.contains("lacks the 24 leading ones") && !given.contains("--rnti"), "{given}");
}

#[test]
fn a_hint_names_only_what_the_code_has_and_drops_only_after_frames_that_fit() {
    let (folder, uci) = (capture(300, "", "--ebn0 9"), "--nr uci --payload 32 --coded 128");
    assert!(hint(&folder, uci).starts_with("no other sign does better"));
    let cut = "decode llrs.f32 -o out.bin --nr uci --payload 32 --coded 130";
    assert!(!folder.notes(cut, 2).contains("--drop-partial"));
}

#[test]
fn following_the_hint_recovers_the_file() {
    let folder = capture(500, "--bit-order natural", "--ebn0 6");
    assert!(folder.notes("decode llrs.f32 -o out.bin", 1).contains("the last frame failed"));
    assert_eq!(folder.notes("decode llrs.f32 -o out.bin --bit-order natural", 0), "");
    assert_eq!(folder.read("out.bin"), folder.read("sent.bin"));
}

#[test]
fn noise_before_the_signal_does_not_hide_the_cause() {
    let folder = capture(6000, "", "--ebn0 5 --flip-sign");
    let noise: Vec<f32> = random_bytes(100 * 512).iter().map(|&byte| f32::from(byte) / 32.0 - 4.0).collect();
    folder.write("llrs.f32", raw(&[noise, read_llrs(&folder)].concat()));
    assert!(hint(&folder, "").starts_with("add --flip-sign: "));
}

#[test]
fn a_poor_channel_is_not_blamed_on_an_option() {
    assert!(hint(&capture(3000, "", "--ebn0 -2"), "").starts_with("no other sign"));
    assert!(hint(&capture(300, "--n 16", "--ebn0 -9"), "--n 16").starts_with("no other sign"));
    assert_eq!(hint(&capture(3000, "", "--ebn0 2.5"), ""), "");
}

#[test]
fn without_a_crc_the_bit_order_is_still_found() {
    let code = "--blocks 1 --crc none";
    let folder = capture(500, &format!("{code} --bit-order natural"), "--ebn0 4");
    let notes =
        |order: &str| folder.notes(&format!("decode llrs.f32 -o out.packed {code} --bit-order {order}"), 0);
    assert!(notes("reversed").contains("hint: use --bit-order natural"));
    assert!(!notes("natural").contains("hint: "));
}

#[test]
fn levels_that_do_not_suit_the_quantiser_are_warned_of() {
    let folder = capture(200, "", "--ebn0 10");
    for (scale, warning) in [("50", "clip at +-15"), ("0.001", "round to zero")] {
        for command in
            ["decode llrs.f32 -o out.bin --arithmetic fixed", "channel coded.bin -o llrs.i8 --ebn0 10"]
        {
            assert!(
                folder.notes(&format!("{command} --llr-scale {scale}"), 0).contains(warning),
                "{command}"
            );
            assert_eq!(folder.notes(&format!("{command} --llr-scale 0.5"), 0), "");
        }
    }
    succeeds(&folder, "channel coded.bin -o zeros.i8 --ebn0 10 --llr-scale 0.001");
    assert!(folder.notes("decode zeros.i8 -o out.packed", 0).contains("100% of the LLRs are zero"));
}
