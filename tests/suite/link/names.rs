//! An output has the format that its name promises, and a payload is read as bits only if it holds them.

use super::arrays::zip;
use super::matlab::Matlab;
use super::sent::{PLAIN, Sent, transposed};
use super::{SMALL, random_bytes};
use crate::common::files::{npy, table};
use crate::common::{json, refuses, succeeds};

#[test]
fn what_is_written_has_the_format_of_its_name_and_is_read_back() {
    for sent in [Sent::new(PLAIN, 32), Sent::new(SMALL, 3)] {
        let (folder, code) = (&sent.folder, sent.code);
        for (extension, start) in
            [("mat", &b"MATLAB 5.0"[..]), ("npz", b"PK\x03\x04"), ("hex", b""), ("mem", b"")]
        {
            let steps = [
                format!("decode llrs.f32 -o payload.{extension}"),
                format!("encode payload.{extension} -o coded.{extension}"),
                format!("channel coded.{extension} -o llr.{extension} --ebn0 7 --llr-scale 1"),
            ];
            for (step, name) in steps.iter().zip(["payload", "coded", "llr"]) {
                let report = json(folder, &format!("{step} {code}"));
                assert_eq!(report["warnings"], serde_json::json!([]), "{step}");
                let file = folder.read(&format!("{name}.{extension}"));
                let is_hex = || {
                    file.chunks(3).all(|line| line[..2].iter().all(u8::is_ascii_hexdigit) && line[2] == b'\n')
                };
                assert!(file.starts_with(start) && (!start.is_empty() || is_hex()), "{step}");
            }
            let name = format!("llr.{extension}");
            sent.decodes_quietly(&name, folder.read(&name), "");
        }
        for (name, size) in [("llr.f64", 8), ("llr.i16", 2)] {
            succeeds(folder, &format!("channel coded.txt -o {name} --ebn0 7 {code}"));
            assert_eq!(folder.read(name).len(), size * sent.llrs.len());
            sent.decodes_quietly(name, folder.read(name), "");
        }
    }
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let sent = Sent::new(PLAIN, 2);
    let before = sent.folder.names();
    for command in
        ["encode payload.txt", "channel coded.txt --ebn0 5", "decode llrs.f32", "code --export frozen"]
    {
        for name in ["out.h5", "out.xlsx", "out.txt.gz", "out.cf32", "out.coe"] {
            refuses(&sent.folder, &format!("{command} -o {name} {PLAIN}"), &[name, "cannot be written"]);
        }
    }
    refuses(
        &sent.folder,
        &format!("decode llrs.f32 -o out.txt --status status.mat {PLAIN}"),
        &["status.mat", ".csv"],
    );
    refuses(&sent.folder, "code --export aff3ct -o order.mat", &["order.mat", ".pc"]);
    assert_eq!(sent.folder.names(), before);
    succeeds(&sent.folder, &format!("channel coded.txt --ebn0 5 -o out.h5 --out-format f32 {PLAIN}"));
}

#[test]
fn a_payload_that_holds_rows_of_bits_is_read_as_bits() {
    let (sent, matlab) = (Sent::new(PLAIN, 4), Matlab::default());
    let doubles: Vec<f64> = sent.bits.iter().map(|&bit| bit.into()).collect();
    let encode =
        |name: &str, flags: &str| json(&sent.folder, &format!("encode {name} -o out.txt {PLAIN} {flags}"));
    for (name, file) in [
        ("payload.dat", table(&sent.bits, 16, " ").into_bytes()),
        ("payload", table(&sent.bits, 1, "").into_bytes()),
        ("payload.mem", table(&sent.bits, 1, "").into_bytes()),
        ("payload.bin", npy("|u1", false, &[4, 16], &sent.bits)),
        ("payload.mat", matlab.file(&[matlab.doubles("u", &[4, 16], &transposed(&doubles, 16))])),
        ("payload.npz", zip(&[("u.npy", npy("|b1", false, &[64], &sent.bits))])),
    ] {
        sent.folder.write(name, file);
        encode(name, "");
        assert_eq!(sent.folder.text("out.txt"), sent.folder.text("coded.txt"), "{name}");
        assert_eq!(encode(name, "--in-format bytes")["in_format"], "bytes");
    }
    for (file, warning) in [
        (table(&sent.bits[..60], 15, " ").into_bytes(), "not whole frames"),
        (sent.bits.clone(), "--in-format unpacked"),
    ] {
        sent.folder.write("payload.dat", file);
        assert!(encode("payload.dat", "")["warnings"][0].as_str().unwrap().contains(warning));
    }
}

#[test]
fn any_other_file_is_still_sent_as_it_is_whatever_its_name() {
    let (sent, matlab) = (Sent::new(PLAIN, 1), Matlab::default());
    for (extension, file) in [
        ("mat", matlab.file(&[matlab.doubles("x", &[1, 3], &[0.5, 2.0, 3.0])])),
        ("npz", zip(&[("x.npy", npy("|u1", false, &[3], &[5, 6, 7]))])),
        ("hex", b":0300300002337A1E\n:00000001FF\n".to_vec()),
        ("zip", zip(&[("a.txt", b"0 1".into())])),
        ("h5", random_bytes(50)),
    ] {
        sent.folder.write(&format!("sent.{extension}"), &file);
        for step in [
            &*format!("encode sent.{extension} -o coded.bin"),
            "channel coded.bin -o llrs.f32 --ebn0 9",
            &format!("decode llrs.f32 -o back.{extension}"),
        ] {
            succeeds(&sent.folder, step);
        }
        assert!(sent.folder.read(&format!("back.{extension}")) == file, "{extension}");
    }
}
