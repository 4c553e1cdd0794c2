//! MATLAB, Octave, `.npz` and compressed files.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};
use rawzip::{CompressionMethod, ZipArchiveWriter};

use super::matlab::Matlab;
use super::sent::{PLAIN, Sent, transposed};
use super::{SMALL, raw};
use crate::common::files::{joined, npy, table};
use crate::common::{pcm_rtl, succeeds};

pub fn zip(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for (name, bytes) in files {
        let (mut entry, config) =
            archive.new_file(*name).compression_method(CompressionMethod::DEFLATE).start().unwrap();
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::fast()));
        writer.write_all(bytes).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_matlab_file_is_read_in_any_layout_and_under_any_name() {
    let sent = Sent::new(SMALL, 5);
    let (llrs, whole) = (sent.doubles(), sent.quantised().into_iter().map(f64::from).collect::<Vec<_>>());
    for (big_endian, compressed) in [(false, false), (false, true), (true, false), (true, true)] {
        let matlab = Matlab { big_endian, compressed };
        for (name, matrix) in [
            ("rows.mat", matlab.doubles("llr", &[5, 64], &transposed(&llrs, 64))),
            ("columns.mat", matlab.doubles("llr", &[64, 5], &llrs)),
            ("pages.dat", matlab.doubles("llr", &[32, 2, 5], &llrs)),
            ("row.f32", matlab.doubles("received_llrs", &[1, 320], &llrs)),
            ("whole.txt", matlab.doubles("llr", &[320, 1], &whole)),
            ("struct.mat", matlab.structure("run", "llr", &matlab.doubles("", &[64, 5], &llrs))),
            ("cell.mat", matlab.matrix("runs", 1, &[1, 1], &matlab.doubles("", &[64, 5], &llrs))),
        ] {
            sent.decodes_quietly(name, matlab.file(&[matrix]), "");
        }
    }
}

#[test]
fn of_several_arrays_the_one_that_fits_is_taken_or_a_name_is_asked_for() {
    let (sent, matlab) = (Sent::new(PLAIN, 4), Matlab::default());
    let (llrs, noise) = (sent.doubles(), sent.doubles().into_iter().rev().collect::<Vec<_>>());
    let bits: Vec<f64> = llrs.iter().map(|&llr| f64::from(u8::from(llr < 0.0))).collect();
    let mut workspace = vec![
        matlab.doubles("N", &[1, 1], &[32.0]),
        matlab.doubles("coded", &[32, 4], &bits),
        matlab.doubles("snr", &[1, 3], &[-1.0, 0.5, 2.0]),
        matlab.matrix("title", 4, &[0, 0], &[]),
        matlab.doubles("llr", &[32, 4], &llrs),
    ];
    assert!(sent.decodes_quietly("all.mat", matlab.file(&workspace), "").contains("took llr"));
    sent.refuses("all.mat", matlab.file(&workspace), "--variable lr", &["no variable lr", "llr (32 x 4)"]);
    workspace.push(matlab.doubles("noise", &[32, 4], &noise));
    sent.refuses("all.mat", matlab.file(&workspace), "", &["llr (32 x 4), noise (32 x 4)"]);
    sent.advises("all.mat", matlab.file(&workspace), "", "--variable llr");

    let array = |llrs: &[f32]| npy("<f4", false, &[4, 32], &raw(llrs));
    let archive = zip(&[("llr.npy", array(&sent.llrs)), ("other.npy", array(&[-1.0; 128]))]);
    sent.advises("all.npz", archive, "", "--variable llr");
}

#[test]
fn one_workspace_may_hold_the_code_and_the_llrs() {
    let (sent, matlab) = (Sent::new(PLAIN, 4), Matlab::default());
    let frozen = succeeds(&sent.folder, &format!("code {PLAIN} --export frozen --export-base 1"));
    let frozen: Vec<f64> = frozen.lines().map(|line| line.parse().unwrap()).collect();
    let file = matlab
        .file(&[matlab.doubles("f", &[1, 16], &frozen), matlab.doubles("llr", &[32, 4], &sent.doubles())]);
    for flags in ["", "--variable f --variable llr"] {
        sent.decodes_quietly("all.mat", &file, &format!("--frozen all.mat {flags}"));
    }
}

#[test]
fn frames_may_be_columns_and_a_square_matrix_gets_a_warning() {
    let sent = Sent::new(PLAIN, 5);
    let columns = transposed(&sent.llrs, 32);
    for fortran_order in [false, true] {
        let array =
            npy("<f4", fortran_order, &[32, 5], &raw(if fortran_order { &sent.llrs } else { &columns }));
        assert!(sent.decodes_quietly("llr.npy", &array, "").contains("from the columns"));
        sent.decodes_quietly("llr.npz", zip(&[("arr_0.npy", array)]), "");
    }
    sent.advises("llr.csv", table(&columns, 5, ","), "", "--frames-in columns");

    let (square, matlab) = (Sent::new(PLAIN, 32), Matlab::default());
    square.advises(
        "llr.mat",
        matlab.file(&[matlab.doubles("llr", &[32, 32], &square.doubles())]),
        "",
        "--frames-in columns",
    );
}

#[test]
fn octaves_text_and_the_console_are_read() {
    let sent = Sent::new(PLAIN, 3);
    let scalar = "# Created by Octave 9.2.0\n# name: N\n# type: scalar\n32\n\n\n";
    let matrix =
        format!("# name: llr\n# type: matrix\n# rows: 3\n# columns: 32\n{}", table(&sent.llrs, 32, " "));
    let integers =
        format!("# name: q\n# type: int8 matrix\n# ndims: 2\n 32 3\n{}", table(&sent.quantised(), 1, ""));
    for variable in [&matrix, &integers] {
        sent.decodes_quietly("llr.mat", format!("{scalar}{variable}"), "");
    }
    sent.refuses("llr.mat", matrix.replace("rows: 3", "rows: 4"), "", &["line 1", "more or fewer values"]);

    let piece = |first: usize| {
        let last = (first + 10).min(32);
        let rows = sent
            .llrs
            .chunks(32)
            .map(|row| joined(row[first..last].iter().map(|llr| format!("{:10.4}", llr / 100.0)), ""));
        format!(
            "  Columns {} {} {last}\n\n{}\n\n",
            first + 1,
            if last - first == 2 { "and" } else { "through" },
            joined(rows, "\n")
        )
    };
    let console = |pieces: &[usize]| {
        format!(">> llr\n\nllr =\n\n   1.0e+02 *\n\n{}>> ", joined(pieces.iter().copied().map(piece), ""))
    };
    sent.decodes_quietly("llr.txt", console(&[0, 10, 20, 30]), "");
    sent.refuses("llr.txt", console(&[0, 20, 30]), "", &["column 21, not 11"]);
}

#[test]
fn a_gzip_file_is_unpacked() {
    let sent = Sent::new(PLAIN, 4);
    sent.decodes_quietly("llr.txt.gz", gzip(table(&sent.llrs, 32, " ").as_bytes()), "");
    sent.decodes_quietly("llr.bin", gzip(&raw(&sent.llrs)), "--in-format f32");
    sent.refuses("llr.f32.gz", &gzip(&raw(&sent.llrs))[..200], "--drop-partial", &["gzip", "cut off"]);
}

#[test]
fn no_container_is_ever_taken_for_raw_floats() {
    let (sent, matlab) = (Sent::new(PLAIN, 4), Matlab::default());
    let floats = raw(&sent.llrs);
    let after = |mark: &[u8]| [mark, &floats].concat();
    let mat = matlab.file(&[matlab.doubles("llr", &[32, 4], &sent.doubles())]);
    for (file, words) in [
        (after(format!("{:124}\0\x02IM", "MATLAB 7.3 MAT-file").as_bytes()), &["7.3", "'-v7'"][..]),
        (after(b"\x89HDF\r\n\x1a\n"), &["HDF5"]),
        (after(&[matlab.words(&[10, 32, 4, 0, 4]), b"llr\0".into()].concat()), &["version 4", "'-v7'"]),
        (after(b"Octave-1-L\0"), &["Octave", "'-v7'"]),
        (after(b"\xfd7zXZ\0"), &["xz"]),
        (zip(&[("llr.f32", floats.clone())]), &["zip archive"]),
        (zip(&[("xl/workbook.xml", Vec::new())]), &["zip archive"]),
        (mat[..600].to_vec(), &["MATLAB file"]),
        (matlab.file(&[matlab.matrix("z", 0x806, &[32, 4], &[])]), &[]),
    ] {
        for flags in ["", "--drop-partial", "--in-format f32 --drop-partial"] {
            sent.refuses("capture.bin", &file, flags, words);
        }
    }
    sent.refuses("llr.mat", mat, "--in-format f32", &["MATLAB file", "drop --in-format"]);
}

#[test]
fn what_swells_past_the_limit_is_refused_in_little_memory() {
    let (sent, matlab) = (Sent::new(PLAIN, 1), Matlab { compressed: true, big_endian: false });
    let claiming = |bytes: u32, holds: usize| [matlab.words(&[14, bytes]), vec![0; holds]].concat();
    let mut archive = zip(&[("llr.npy", vec![0; 1000])]);
    let directory = archive.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    archive[directory + 24..][..4].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    for (name, file, words) in [
        ("one.mat", matlab.file(&[claiming(1 << 30, 1000)]), "limit of 268435456 bytes"),
        ("many.mat", matlab.file(&vec![claiming(100 << 20, 1000); 3]), "limit of 268435456 bytes"),
        ("lying.mat", matlab.file(&[claiming(64, 1 << 20)]), "damaged"),
        ("llr.npz", archive, "limit of 268435456 bytes"),
        ("llr.gz", gzip(&vec![0; 1 << 20]).repeat(2000), "limit of 33554432 bytes"),
    ] {
        sent.folder.write(name, file);
        for command in [format!("decode {name} -o out.txt"), format!("code --frozen {name}")] {
            let script = format!("ulimit -d 200000; exec \"$0\" {command}");
            let mut shell = std::process::Command::new("bash");
            let run = shell
                .args(["-c", &script, env!("CARGO_BIN_EXE_pcm-rtl")])
                .current_dir(&*sent.folder)
                .output()
                .unwrap();
            let notes = String::from_utf8_lossy(&run.stderr);
            assert!(run.status.code() == Some(2) && notes.contains(words), "{command}: {notes}");
        }
    }
}

#[test]
fn a_matlab_file_is_read_from_a_pipe() {
    let sent = Sent::new(PLAIN, 4);
    succeeds(&sent.folder, &format!("channel coded.txt -o llr.mat --ebn0 9 {PLAIN}"));
    let mut command = pcm_rtl(&sent.folder, &format!("decode - -o - --out-format text {PLAIN}"));
    command
        .write_stdin(sent.folder.read("llr.mat"))
        .assert()
        .success()
        .stdout(sent.folder.text("payload.txt"));
}
