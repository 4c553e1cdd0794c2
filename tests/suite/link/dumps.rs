//! What simulators and logic analysers write.

use super::SMALL;
use super::sent::{PLAIN, Sent};
use crate::common::files::{encodings, joined, table};

type Digits = fn(i8) -> String;

/// A line for each word of `lanes` values, the first lowest.
fn words(llrs: &[i8], lanes: usize, digits: impl Fn(i8) -> String) -> Vec<String> {
    llrs.chunks(lanes).map(|word| word.iter().rev().map(|&llr| digits(llr)).collect()).collect()
}

#[test]
fn memory_files_are_read_at_any_width() {
    for sent in [Sent::new(PLAIN, 4), Sent::new(SMALL, 4)] {
        let llrs = sent.quantised();
        let dump = |lanes, digits: Digits| table(&words(&llrs, lanes, digits), 1, "");
        let bytes = words(&llrs, 1, |llr| format!("{llr:02x}"));
        let addressed =
            bytes.chunks(16).zip(0..).map(|(row, at)| format!("@{:x} {} // row\n", 16 * at, row.join(" ")));
        for (name, text) in [
            ("bytes.hex", dump(1, |llr| format!("{llr:02x}"))),
            ("upper.txt", dump(1, |llr| format!("0x{llr:02X}"))),
            ("short.dat", dump(1, |llr| format!("{llr:x}"))),
            ("printf.txt", dump(1, |llr| format!("{:02x}", i32::from(llr)))),
            ("verilog.mem", dump(1, |llr| format!("8'h{llr:02x}"))),
            ("five.hex", dump(1, |llr| format!("{:02x}", llr & 31))),
            ("twelve.hex", dump(1, |llr| format!("{:04x}", (i16::from(llr) * 97) & 0xfff))),
            ("sixteen.hex", dump(1, |llr| format!("{:04x}", i16::from(llr) * 97))),
            ("floats.hex", dump(1, |llr| format!("{:08x}", (f32::from(llr) / 3.0).to_bits()))),
            ("two.hex", dump(2, |llr| format!("{llr:02x}"))),
            ("beats.hex", dump(16, |llr| format!("{llr:02x}"))),
            ("five.mem", dump(1, |llr| format!("{:05b}", llr & 31))),
            ("eight.txt", dump(1, |llr| format!("{llr:08b}"))),
            ("questa.mem", format!("// memory data file\n/* two\nlines */\n{}", joined(addressed, ""))),
            (
                "rom.coe",
                format!(
                    "memory_initialization_radix=16;\nmemory_initialization_vector=\n{};\n",
                    bytes.join(",\n")
                ),
            ),
            ("decimal.hex", table(&llrs, 1, "")),
        ] {
            sent.decodes(name, text, "");
        }
        sent.decodes_quietly("packed.mem", dump(4, |llr| format!("{:05b}", llr & 31)), "--lane-bits 5");
    }
}

#[test]
fn a_dump_in_any_encoding_is_read() {
    let sent = Sent::new(PLAIN, 2);
    for (_, file) in encodings(&table(&words(&sent.quantised(), 1, |llr| format!("{llr:02x}")), 1, "")) {
        sent.decodes_quietly("llr.hex", file, "");
    }
}

#[test]
fn a_dump_with_holes_is_refused_with_its_place() {
    let sent = Sent::new(PLAIN, 1);
    sent.refuses("llr.hex", "f1\n07\nxx\n", "", &["line 3", "unknown bits"]);
    sent.refuses("llr.hex", "f1\n07\n@10\n03\n", "", &["line 3", "@2"]);
    sent.refuses("llr.hex", ":10010000214601360121470136007EFE09D21901\n", "", &["Intel HEX"]);
}

/// An export of Vivado's logic analyser with these probes, radices and rows.
fn ila(probes: &str, radices: &str, rows: impl IntoIterator<Item = String>) -> String {
    let radices = if radices.is_empty() {
        String::new()
    } else {
        format!("Radix - UNSIGNED,UNSIGNED,UNSIGNED,{radices}\n")
    };
    let rows =
        rows.into_iter().enumerate().map(|(at, row)| format!("{at},{at},{},{row}\n", u8::from(at == 0)));
    format!("Sample in Buffer,Sample in Window,TRIGGER,{probes}\n{radices}{}", joined(rows, ""))
}

#[test]
fn an_ila_export_is_read_in_any_radix() {
    let sent = Sent::new(PLAIN, 4);
    let cases: [(_, _, Digits); _] = [
        ("llr[7:0]", "SIGNED", |llr| llr.to_string()),
        ("llr[7:0]", "UNSIGNED", |llr| (llr as u8).to_string()),
        ("top/u_rx/llr[4:0]", "HEX", |llr| format!("{:02x}", llr & 31)),
        ("llr[4:0]", "BINARY", |llr| format!("{:05b}", llr & 31)),
        ("llr[5:0]", "OCTAL", |llr| format!("{:02o}", llr & 63)),
        ("llr[7:0]", "", |llr| format!("{llr:02x}")),
        ("llr[7:0]", "", |llr| llr.to_string()),
    ];
    for (probe, radix, digits) in cases {
        sent.decodes_quietly("ila.csv", ila(probe, radix, words(&sent.quantised(), 1, digits)), "");
    }
}

#[test]
fn only_beats_that_were_taken_count_and_a_frame_starts_after_tlast() {
    let sent = Sent::new(PLAIN, 4);
    let beats = words(&sent.quantised(), 4, |llr| format!("{llr:02x}"));
    let rows = |beats: &[String]| -> Vec<String> {
        let row = |(at, beat): (usize, &String)| {
            let last = u8::from((beats.len() - at) % 8 == 1);
            [
                format!("{at:02x},00000000,0,1,0,0"),
                format!("{at:02x},{beat},1,0,{last},0"),
                format!("{at:02x},{beat},1,1,{last},1"),
            ]
        };
        beats.iter().enumerate().flat_map(row).collect()
    };
    let probes = "count[7:0],s_axis_tdata[31:0],s_axis_tvalid,s_axis_tready,s_axis_tlast,m_axis_tvalid";
    let export = |beats: &[String]| ila(probes, &["HEX"; 6].join(","), rows(beats));
    let notes = sent.decodes_quietly("ila.csv", export(&beats), "");
    assert!(
        notes.contains("s_axis_tdata[31:0], in the rows that have 1 under s_axis_tvalid, s_axis_tready"),
        "{notes}"
    );
    sent.decodes_quietly("ila.csv", export(&beats), "--valid m_axis_tvalid");
    sent.advises("late.csv", export(&[&beats[29..], &beats].concat()), "", "--drop-partial");
}

#[test]
fn of_several_columns_the_one_that_fits_is_taken_or_a_name_is_asked_for() {
    let sent = Sent::new(PLAIN, 4);
    let rows = |other: fn(f32) -> f32| {
        joined(
            sent.llrs.iter().zip(0..).map(|(&llr, at)| format!("{}e-9,{llr},{}\n", 5 * at, other(llr))),
            "",
        )
    };
    assert!(
        sent.decodes_quietly("log.csv", format!("time,llr,power\n{}", rows(f32::abs)), "")
            .contains("took the column llr")
    );
    let both = format!("Bench 3\ntime,llr,q\n{}", rows(f32::sin));
    sent.advises("log.csv", &both, "", "--column llr");
    sent.refuses("log.csv", &both, "--column i", &["no column i", "time, llr, q"]);
    sent.decodes_quietly("log.csv", rows(f32::sin), "--column 2");
}
