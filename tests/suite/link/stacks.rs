//! Files as 5G stacks, radios and AFF3CT write them.

use super::arrays::zip;
use super::matlab::Matlab;
use super::raw;
use super::sent::{PLAIN, Sent, transposed};
use crate::common::files::{joined, npy, table};
use crate::common::{refuses, succeeds};

const DCI: &str = "--nr dci --payload 40 --coded 216 --rnti 0x4601";
const UCI: &str = "--nr uci --payload 32 --coded 128";

fn encoded(sent: &Sent, name: &str, file: impl AsRef<[u8]>, flags: &str) -> (bool, String) {
    sent.folder.write(name, file);
    let notes = sent.folder.notes(&format!("encode {name} -o out.txt {} {flags}", sent.code), 0);
    (sent.folder.text("out.txt") == sent.folder.text("coded.txt"), notes)
}

#[test]
fn a_payload_is_read_in_the_bit_order_that_is_asked_for() {
    let sent = Sent::new(DCI, 1);
    let bytes: Vec<u8> =
        sent.bits.chunks(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit)).collect();
    let hex = |separator| joined(bytes.iter().map(|byte| format!("{byte:02x}")), separator) + "\n";
    for (name, text) in [("bytes.hex", hex(" ")), ("word.hex", hex("")), ("word.txt", hex(""))] {
        assert_eq!(encoded(&sent, name, text, "--msb-first"), (true, String::new()), "{name}");
    }
    succeeds(&sent.folder, &format!("decode llrs.f32 -o out.hex --msb-first {DCI}"));
    assert_eq!(sent.folder.text("out.hex"), hex("\n"));
    assert!(encoded(&sent, "dci.bin", &bytes, "--msb-first").1.contains("--in-format packed"));
    assert!(encoded(&sent, "dci.bin", &bytes, "--msb-first --in-format packed").0);

    let padded = |separator| joined(sent.bits.iter().map(|bit| format!("{bit:02x}")), separator);
    for text in [format!("[{} ];\n", padded(" ")), padded("\n")] {
        assert!(encoded(&sent, "bits.txt", text, "").0);
    }
    assert!(encoded(&sent, "bits.hex", padded("\n"), "").1.contains("--in-format text"));
    assert!(encoded(&sent, "bits.hex", padded("\n"), "--in-format text").0);
}

#[test]
fn complex_symbols_are_read_from_every_container() {
    let (sent, matlab) = (Sent::new(DCI, 3), Matlab::default());
    let bpsk: Vec<f32> = sent.llrs.iter().flat_map(|&llr| [llr, 0.3 * (100.0 * llr).sin()]).collect();
    for (parts, flag) in [(&sent.llrs, "--complex both"), (&bpsk, "--complex real")] {
        let (pairs, width) = (parts.as_chunks::<2>().0, parts.len() / 6);
        let each =
            |form: fn(f32, f32) -> String| pairs.iter().map(|&[re, im]| form(re, im)).collect::<Vec<_>>();
        let [real, imaginary] =
            [0, 1].map(|part| pairs.iter().map(|pair| f64::from(pair[part])).collect::<Vec<_>>());
        let array = npy("<c8", false, &[3, width], &raw(parts));
        let octave = format!("# name: y\n# type: complex matrix\n# rows: 3\n# columns: {width}\n");
        let console = format!(
            "y =\n\n   1.0e+00 *\n\n{}",
            table(&each(|re, im| format!("{re} + {im}i").replace("+ -", "- ")), 1, "")
        );
        for (name, file) in [
            ("y.npy", array.clone()),
            ("y.npy", npy("<c8", true, &[3, width], &raw(transposed(pairs, width).as_flattened()))),
            ("y.npz", zip(&[("y.npy", array)])),
            ("y.mat", matlab.file(&[matlab.complex("y", &[width as u32, 3], &real, &imaginary)])),
            ("y.mat", (octave + &table(&each(|re, im| format!("({re},{im})")), width, " ")).into()),
            ("y.txt", console.into()),
            ("y.txt", table(&each(|re, im| format!("({re},{im})")), 1, "").into()),
            ("y.txt", table(&each(|re, im| format!("({re:e}{im:+e}j)")), width, " ").into()),
            ("y.txt", format!("[{}];", each(|re, im| format!("{re:+}{im:+}i")).join(", ")).into()),
            ("y.m", format!("y = [{}];", table(&each(|re, im| format!("{re} + j*({im})")), 1, "")).into()),
            ("y.csv", format!("I,Q\n{}", table(parts, 2, ",")).into()),
            (
                "y.csv",
                format!(
                    "t,rx_re,rx_im\n{}",
                    joined(pairs.iter().zip(1..).map(|([re, im], at)| format!("{at}0,{re},{im}\n")), "")
                )
                .into(),
            ),
        ] {
            assert!(sent.decodes_quietly(name, &file, "").contains(&format!("{flag} says so")), "{name}");
            sent.decodes_quietly(name, &file, flag);
        }
        sent.advises("y.txt", table(parts, 2, " "), "", flag);
    }
}

#[test]
fn raw_captures_of_radios_are_read_by_their_name_their_metadata_or_their_fit() {
    let sent = Sent::new(UCI, 8);
    let large = |offset: f32| -> Vec<u8> {
        sent.llrs.iter().map(|llr| (offset + 45.0 * llr.signum() + 2.0 * llr) as i32 as u8).collect()
    };
    sent.decodes_quietly("rtl_sdr.cu8", large(128.0), "");
    assert!(sent.decodes("int8.dat", large(0.0), "").contains("--in-format i8"));

    let floats = raw(&sent.llrs);
    let captures = r#"[{"core:sample_start": 0, "core:header_bytes": 512}, {"core:sample_start": 100, "core:header_bytes": 3}]"#;
    let global = r#"{"core:datatype": "rf32_le", "core:dataset": "rx.dat", "core:trailing_bytes": 5}"#;
    sent.folder.write("notes.sigmf-meta", format!(r#"{{"global": {global}, "captures": {captures}}}"#));
    sent.decodes_quietly(
        "rx.dat",
        [&[0; 512], &floats[..400], b"mid", &floats[400..], b"after"].concat(),
        "",
    );
    sent.advises("other.dat", [&[0; 512], &floats[..]].concat(), "", "--skip-bytes 512");

    let mut file = Matlab::default().file(&[Matlab::default().doubles("llr", &[128, 8], &sent.doubles())]);
    file[..23].copy_from_slice(b"Written by a test bench");
    sent.decodes_quietly("own.dat", file, "");
}

#[test]
fn the_counts_that_aff3ct_writes_first_are_skipped() {
    let sent = Sent::new(PLAIN, 4);
    sent.decodes_quietly("a.chn", [&[4, 0, 0, 0, 32, 0, 0, 0], &raw(&sent.llrs)[..]].concat(), "");
    sent.decodes_quietly("a.chn", format!("4\n32\n{}", table(&sent.llrs, 32, " ")), "");
    assert!(encoded(&sent, "a.src", format!("4\n16\n{}", table(&sent.bits, 16, " ")), "").0);
}

#[test]
fn the_lanes_past_a_frames_end_are_dropped_from_a_dump_of_beats() {
    for frames in [1, 14, 27] {
        let sent = Sent::new(DCI, frames);
        let llrs = sent.quantised();
        let padded: Vec<i8> = llrs.chunks(216).flat_map(|frame| [frame, &[i8::MIN; 8]].concat()).collect();
        let beats = |llrs: &[i8]| -> Vec<String> {
            llrs.chunks(16)
                .map(|beat| joined(beat.iter().rev().map(|llr| format!("{llr:02x}")), ""))
                .collect()
        };
        let rows = beats(&padded)
            .into_iter()
            .zip(0..)
            .map(|(beat, at)| format!("{at},{at},0,{beat},{}\n", u8::from(at % 14 == 13)));
        let ila = format!(
            "Sample in Buffer,Sample in Window,TRIGGER,s_axis_tdata[127:0],s_axis_tlast\n{}",
            joined(rows, "")
        );
        for (name, file) in [("in.hex", table(&beats(&padded), 1, "")), ("ila.csv", ila)] {
            assert!(sent.decodes(name, &file, "").contains("--frame-stride 224"), "{name}");
            sent.decodes_quietly(name, &file, "--frame-stride 224");
        }
        if frames == 14 {
            sent.decodes_quietly("dense.hex", table(&beats(&llrs), 1, ""), "");
        }
    }
}

#[test]
fn coe_files_and_comments_on_the_radix_are_read() {
    let sent = Sent::new(PLAIN, 4);
    let llrs = sent.quantised();
    let list = |form: fn(&i8) -> String| {
        table(&llrs.iter().map(form).collect::<Vec<_>>(), 16, ", ").trim_end().replace('\n', ",\n")
    };
    let (hex, binary) = (list(|llr| format!("{llr:02x}")), list(|llr| format!("{llr:08b}")));
    for (name, text, flags) in [
        ("a.coe", format!("; LLRs\nradix = 16; bytes\nCOEFDATA = {hex}; the end\n"), ""),
        (
            "a.coe",
            format!(
                "memory_initialization_radix=10;\nmemory_initialization_vector=\n{};\n",
                list(i8::to_string)
            ),
            "",
        ),
        (
            "a.coe",
            format!("memory_initialization_radix=2;\nmemory_initialization_vector=\n{binary};\n"),
            "--in-format hex",
        ),
        ("a.hex", format!("// radix = hex\n@0000_0000\n{}\n", hex.replace(',', "")), ""),
    ] {
        sent.decodes_quietly(name, text, flags);
    }
}

#[test]
fn sign_and_magnitude_is_named_where_it_fits_better() {
    let sent = Sent::new("--n 64 --k 32 --blocks 1 --crc crc11", 40);
    let word = |llr: &i8| format!("{:02x}\n", llr.unsigned_abs() | u8::from(*llr < 0) << 7);
    sent.advises("llr.hex", joined(sent.quantised().iter().map(word), ""), "", "--sign-magnitude");
    refuses(&sent.folder, "decode llrs.f32 -o out.txt --sign-magnitude", &["needs integers"]);
}

#[test]
fn columns_of_text_are_read_or_their_fault_is_named() {
    let sent = Sent::new(PLAIN, 2);
    let numbered = joined(sent.llrs.iter().zip(0..).map(|(llr, at)| format!("{at},{llr}\n")), "");
    sent.decodes("a.csv", format!("sample,llr\n-,-\n{numbered}"), "");
    sent.decodes(
        "a.csv",
        format!("time,llr,valid\n[s],[-],-\n{}", numbered.replace(',', ".5,").replace('\n', ",1\n")),
        "--column llr",
    );
    sent.decodes_quietly("a.txt", format!("soft =\n\n   1.0e+03 *\n\n{}", table(&sent.llrs, 1, "")), "");
    sent.refuses("a.csv", format!("sample\n{}", joined(0..64, "\n")), "", &["no column of LLRs"]);
    sent.refuses(
        "a.csv",
        format!("sample,llr\n0,\n{}", numbered.split_once('\n').unwrap().1),
        "",
        &["line 2: 1 values", "empty"],
    );
    assert!(sent.decodes("a.txt", sent.folder.text("coded.txt").replace(' ', ""), "").contains("hard bits"));
}

#[test]
fn frames_without_a_signal_are_named_and_keep_their_status() {
    let sent = Sent::new(UCI, 8);
    let mut llrs = sent.llrs.clone();
    llrs[3 * 128 + 5..5 * 128].fill(0.0);
    llrs[3 * 128..][..5].fill(1.0);
    sent.folder.write("gap.f32", raw(&llrs));
    let notes = sent.folder.notes(&format!("decode gap.f32 -o out.txt {UCI}"), 0);
    assert!(notes.starts_with("warning: no signal in frames 3, 4:") && notes.lines().count() == 1, "{notes}");
}

#[test]
fn a_flag_that_can_have_no_effect_gets_a_warning() {
    let sent = Sent::new(PLAIN, 2);
    for flag in ["--big-endian", "--lane-bits 5", "--valid none", "--msb-first"] {
        let name = flag.split(' ').next().unwrap();
        assert!(
            sent.decodes("a.txt", table(&sent.llrs, 32, " "), flag)
                .contains(&format!("{name} has no effect")),
            "{flag}"
        );
    }
    assert!(sent.decodes("a.f32", raw(&sent.llrs), "--frames-in rows").contains("--frames-in has no effect"));
}

#[test]
fn sizes_that_5g_users_confuse_are_explained() {
    let sent = Sent::new("--nr bch", 1);
    refuses(&sent.folder, "code --nr dci --payload 39 --coded 4", &["aggregation level 4 is --coded 432"]);
    refuses(&sent.folder, "code --nr uci --payload 11 --coded 32", &["another code"]);
    let recovered = [&sent.llrs[..512]; 2].concat();
    for (name, file) in [
        ("a.f32", raw(&recovered)),
        ("a.txt", table(&recovered, 512, " ").into()),
        ("a.npy", npy("<f4", false, &[2, 512], &raw(&recovered))),
    ] {
        sent.refuses(name, file, "", &["N = 512", "E = 864"]);
    }
}
