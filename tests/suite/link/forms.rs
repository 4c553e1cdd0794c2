//! A file in any form gives the result of the clean one.

use proptest::prelude::{any, prop_assert_eq, proptest};
use proptest::sample::select;

use super::{SMALL, SMALL_FRAME, SMALL_PAYLOAD, capture, random_bytes, raw, read_llrs};
use crate::common::files::{Folder, encodings, joined, layouts, npy, seeded, table};
use crate::common::{pcm_rtl, succeeds};

/// Noisy LLRs in multiples of `step`, so that the decisions depend on their sizes.
fn noisy_llrs(bytes: usize, step: f32) -> Vec<f32> {
    let llrs = read_llrs(&capture(bytes, SMALL, "--ebn0 1"));
    llrs.iter().map(|llr| (4.0 * llr).round() * step + 0.0).collect()
}

/// The payloads and the status table.
fn decoded(name: &str, file: &[u8], flags: &str) -> (String, String) {
    let folder = Folder::empty();
    folder.write(name, file);
    let arguments = format!("decode {name} -o out.txt --status status.csv {SMALL} {flags}");
    let output = pcm_rtl(&folder, &arguments).write_stdin(file).output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{}", String::from_utf8_lossy(&output.stderr));
    (folder.text("out.txt"), folder.text("status.csv"))
}

#[test]
fn llrs_in_any_text_form_decode_alike() {
    let llrs = noisy_llrs(9, 0.25);
    let clean = decoded("llrs.f32", &raw(&llrs), "");
    let frames = |separator| table(&llrs, SMALL_FRAME, separator);
    let bracketed: Vec<String> =
        llrs.iter().map(|&llr| if llr < 0.0 { format!("({})", -llr) } else { llr.to_string() }).collect();
    let numbered = joined(frames("\t").lines().zip(0..).map(|(row, index)| format!("{index}\t{row}")), "\n");
    let mut forms = layouts(&llrs);
    // A pandas row must be a frame or a block.
    forms.retain(|(name, _)| *name != "a pandas row");
    forms.extend([
        ("a block to a line", table(&llrs, SMALL_FRAME / 2, " ")),
        ("decimal commas", frames(";").replace('.', ",")),
        ("typographic minus signs", frames(" ").replace('-', "\u{2212}")),
        ("negatives in brackets", table(&bracketed, SMALL_FRAME, ",")),
        ("a pandas table", format!("\t{}\n{numbered}", joined(0..SMALL_FRAME, "\t"))),
        ("JSON", format!("[[{}]]", frames(", ").trim_end().replace('\n', "], ["))),
    ]);
    for (name, text) in forms {
        assert_eq!(decoded("llrs.csv", text.as_bytes(), ""), clean, "{name}");
    }
    for (name, bytes) in encodings(&frames(",")) {
        assert_eq!(decoded("LLRS.TXT", &bytes, ""), clean, "{name}");
        assert_eq!(decoded("-", &bytes, ""), clean, "{name}, from a pipe");
    }
}

#[test]
fn a_flag_overrides_the_extension_and_integers_are_not_scaled() {
    let llrs = noisy_llrs(30, 1.0);
    let bytes: Vec<u8> = llrs.iter().map(|&llr| llr as i8 as u8).collect();
    let clean = decoded("llrs.f32", &raw(&llrs), "--arch is --llr-scale 1");
    assert_ne!(decoded("llrs.f32", &raw(&llrs), "--arch is"), clean);
    assert_eq!(decoded("llrs.i8", &bytes, "--arch is"), clean);
    assert_eq!(decoded("llrs.txt", &bytes, "--arch is --in-format i8"), clean);
    assert_eq!(decoded("llrs.npy", &npy("|i1", false, &[bytes.len()], &bytes), "--arch is"), clean);
}

/// A whole number below 2048 as numpy's type `kind`, little-endian.
fn element(kind: &str, value: f32) -> Vec<u8> {
    let bits = value.to_bits();
    let half = if value == 0.0 { 0 } else { bits >> 16 & 0x8000 | ((bits >> 13 & 0x3_ffff) - (112 << 10)) };
    match kind {
        "f2" => (half as u16).to_le_bytes().into(),
        "f4" => value.to_le_bytes().into(),
        "f8" => f64::from(value).to_le_bytes().into(),
        _ => (value as i64).to_le_bytes()[..kind[1..].parse().unwrap()].into(),
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn arrays_of_any_type_shape_and_order_decode_alike(
        bytes in 0_usize..20,
        kind in select(&["f2", "f4", "f8", "i1", "i2", "i4", "i8"][..]),
        row in select(vec![&[][..], &[1], &[64], &[32], &[2, 32], &[1, 64]]),
        (big_endian, fortran_order, piped) in any::<(bool, bool, bool)>(),
    ) {
        let llrs = noisy_llrs(bytes, 1.0);
        let shape = [&[llrs.len() / row.iter().product::<usize>()], row].concat();
        // In Fortran order the first axis varies fastest.
        let place = |stored: usize| shape.iter().fold((0, stored), |(at, rest), &axis| (at * axis + rest % axis, rest / axis)).0;
        let data = (0..llrs.len()).flat_map(|stored| {
            let mut bytes = element(kind, llrs[if fortran_order { place(stored) } else { stored }]);
            if big_endian {
                bytes.reverse();
            }
            bytes
        });
        let descr = format!("{}{kind}", if big_endian { '>' } else { '<' });
        let file = npy(&descr, fortran_order, &shape, &data.collect::<Vec<_>>());
        prop_assert_eq!(decoded(if piped { "-" } else { "llrs.npy" }, &file, ""), decoded("llrs.f32", &raw(&llrs), ""));
    }
}

#[test]
fn payload_bits_in_any_form_encode_alike() {
    let bits: Vec<u8> = random_bytes(3 * SMALL_PAYLOAD).iter().map(|byte| byte & 1).collect();
    let folder = Folder::empty();
    let encoded = |name: &str, file: &[u8], flags: &str| {
        folder.write(name, file);
        succeeds(&folder, &format!("encode {name} -o - --out-format text {SMALL} {flags}"))
    };
    let clean = encoded("bits.txt", table(&bits, SMALL_PAYLOAD, " ").as_bytes(), "");
    assert_eq!(clean.lines().map(|line| line.split(' ').count()).collect::<Vec<_>>(), [SMALL_FRAME; 3]);

    let mut forms = layouts(&bits);
    forms.retain(|(name, _)| *name != "a pandas row");
    forms.push(("no separators", table(&bits, SMALL_PAYLOAD, "")));
    forms.push(("truth values", table(&bits, 1, "").replace('1', "True").replace('0', "False")));
    for (name, text) in forms {
        assert_eq!(encoded("bits.csv", text.as_bytes(), ""), clean, "{name}");
    }
    assert_eq!(encoded("bits.u8", &bits, ""), clean);
    assert_eq!(encoded("bits.npy", &npy("|b1", false, &[3, SMALL_PAYLOAD], &bits), ""), clean);
    let bytes = bits.chunks(SMALL_PAYLOAD).flat_map(|frame| frame.chunks(8));
    let packed: Vec<u8> = bytes.map(|bits| bits.iter().rfold(0, |byte, bit| byte << 1 | bit)).collect();
    assert_eq!(encoded("bits.packed", &packed, ""), clean);
    let reflected: Vec<u8> = packed.iter().map(|byte| byte.reverse_bits()).collect();
    assert_eq!(encoded("bits.packed", &reflected, "--msb-first"), clean);
}
