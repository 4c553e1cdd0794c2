//! Bad input, limits, and outputs that cannot be written.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use super::{SMALL, SMALL_FRAME, capture, raw};
use crate::common::files::{Folder, npy, table};
use crate::common::{json, refuses, succeeds};

const EARLIER: &[u8] = b"an earlier output";

/// Checks that the command refuses `file`, and leaves the folder as it was.
fn refuses_file(command: &str, name: &str, file: &[u8], words: &[&str]) {
    let folder = Folder::empty();
    folder.write(name, file);
    folder.write("out.txt", EARLIER);
    let before = folder.names();
    refuses(&folder, &format!("{command} {name} -o out.txt {SMALL}"), &[&[name], words].concat());
    assert_eq!((folder.read("out.txt"), folder.names()), (EARLIER.to_vec(), before), "{name}");
}

#[test]
fn bad_llrs_are_refused_with_their_place() {
    let llrs = vec![1.5_f32; 3 * SMALL_FRAME];
    let mut with_nan = llrs.clone();
    with_nan[SMALL_FRAME + 5] = f32::NAN;
    let text = |llrs: &[f32], width| table(llrs, width, ",").into_bytes();
    let array = |shape: &[usize], llrs: &[f32]| npy("<f4", false, shape, &raw(llrs));
    let late_nan = [vec![1.5; 20_000 * SMALL_FRAME], with_nan.clone()].concat();
    let gap = (0..200).filter(|&row| row != 70).map(|row| format!("{row},1.5\n")).collect::<String>();
    for (name, file, words) in [
        ("nan.csv", text(&with_nan, 64), &["line 2, value 6", "NaN"][..]),
        ("nan.f32", raw(&with_nan), &["frame 1, value 5", "NaN"]),
        ("nan.npy", array(&[3, 64], &with_nan), &["frame 1, value 5", "NaN"]),
        ("late.f32", raw(&late_nan), &["frame 20001, value 5"]),
        ("cut.csv", text(&llrs[..150], 64), &["line 3", "22 values", "64 LLRs"]),
        ("cut.txt", text(&llrs[..150], 1), &["line 150", "frame 2", "--drop-partial"]),
        ("cut.f32", raw(&llrs[..150]), &["byte 600", "frame 2", "--drop-partial"]),
        ("odd.f32", raw(&llrs)[..601].to_vec(), &["byte 601", "frame 2"]),
        ("cut.i8", vec![1; 150], &["byte 150", "frame 2"]),
        ("cut.npy", array(&[3, 64], &llrs[..150]), &["cut off", "768", "600"]),
        ("wide.csv", text(&llrs, 48), &["line 1", "48 values", "64 LLRs"]),
        ("wide.npy", array(&[4, 48], &llrs), &["[4, 48]", "64 LLRs"]),
        ("gap.csv", gap.into(), &["line 71", "row number 70"]),
        ("word.csv", b"index,llr\n0,n/a\n".into(), &["line 2, value 2", "n/a"]),
        ("time.npy", npy("<m8", false, &[96], &raw(&llrs)), &["<m8", "astype"]),
        ("bits.npy", npy("|u1", false, &[64], &[1; 64]), &["has a sign"]),
        ("text.npy", text(&llrs, 64), &["not a .npy file"]),
        ("binary.txt", raw(&llrs), &["not text"]),
        ("empty.f32", vec![], &["no data"]),
    ] {
        refuses_file("decode", name, &file, words);
    }
}

#[test]
fn bad_bits_are_refused_with_their_place() {
    refuses_file("encode", "two.txt", b"0\n1\n2\n", &["line 3, value 1", "not a bit"]);
    refuses_file("encode", "short.txt", b"0 1 1\n", &["line 1", "21 payload bits", "--in-format bytes"]);
    refuses_file("encode", "short.packed", &[0; 4], &["byte 4", "frame 1"]);
    refuses_file("channel --ebn0 3", "short.bin", &[0; 9], &["byte 9", "64 coded bits"]);
    refuses_file("channel --ebn0 3", "three.u8", &[3; 64], &["frame 0, value 0", "not a bit"]);
}

#[test]
fn a_cut_off_frame_can_be_left_out() {
    let folder = capture(100, "", "--ebn0 9");
    folder.write("cut.f32", [folder.read("llrs.f32"), vec![0; 41]].concat());
    let report = json(&folder, "decode cut.f32 -o out.bin --drop-partial");
    assert_eq!(folder.read("out.bin"), folder.read("sent.bin"));
    assert!(report["warnings"][0].as_str().unwrap().contains("the last 10 values"));
}

#[test]
fn an_output_never_replaces_the_input_or_mixes_with_json() {
    let folder = capture(10, "", "--ebn0 9");
    refuses(&folder, "decode llrs.f32 -o ./llrs.f32", &["same file"]);
    refuses(&folder, "decode llrs.f32 -o out.bin --status out.bin", &["same file"]);
    refuses(&folder, "decode llrs.f32 -o - --json", &["standard output"]);
    refuses(&folder, "decode llrs.f32 -o missing/out.bin", &["cannot write missing/out.bin"]);
    refuses(&folder, "decode missing.f32 -o out.bin", &["cannot read missing.f32"]);
    assert_eq!(folder.names(), ["coded.bin", "llrs.f32", "sent.bin"]);
}

/// Starts `pcm-rtl` on pipes, after the shell commands in `limits`.
fn start(folder: &Folder, limits: &str, arguments: &str) -> Child {
    Command::new("bash")
        .args(["-c", &format!("{limits} exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_pcm-rtl")])
        .current_dir(&**folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn status_and_notes(child: Child) -> (Option<i32>, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stderr).into_owned())
}

#[test]
fn input_past_a_limit_is_refused_before_it_ends() {
    let folder = Folder::empty();
    for (arguments, head, filler, limit) in [
        ("decode - -o out.bin", &b""[..], "1.5 ", "limit of 16777216 bytes"),
        ("decode - -o out.bin", b"", "a title\n", "first 101 lines"),
        ("decode - -o out.bin", b"\x93NUMPY\x02\x00\xff\xff\xff\x7f", " ", "limit of 10000"),
        ("code --frozen /dev/stdin", b"", "1\n", "limit of 4194304 bytes"),
        ("code --config /dev/stdin", b"", "#\n", "limit of 4194304 bytes"),
    ] {
        let mut child = start(&folder, "", arguments);
        let (mut pipe, piece) = (child.stdin.take().unwrap(), filler.repeat((1 << 20) / filler.len()));
        let fed =
            pipe.write_all(head).and_then(|()| (0..20).try_for_each(|_| pipe.write_all(piece.as_bytes())));
        drop(pipe);
        let (status, notes) = status_and_notes(child);
        assert!(fed.is_err() && status == Some(2) && notes.contains(limit), "{arguments}: {notes}");
    }
    refuses_file("decode", "huge.npy", &npy("<f4", true, &[1 << 40, 64], &[]), &["cut off"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = capture(100_000, "", "--ebn0 9");
    for command in ["encode sent.bin", "channel coded.bin --ebn0 9", "decode llrs.f32"] {
        for format in ["text", "npy"] {
            let mut child = start(&folder, "", &format!("{command} -o - --out-format {format}"));
            child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
            assert_eq!(status_and_notes(child), (Some(0), String::new()), "{command}, {format}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = capture(1000, "", "--ebn0 9");
    for command in
        ["encode sent.bin", "channel coded.bin --ebn0 9", "decode llrs.f32", "code --export reliability"]
    {
        let (status, notes) = status_and_notes(start(&folder, "", &format!("{command} -o - > /dev/full")));
        assert!(status == Some(2) && notes.contains("No space left"), "{command}: {notes}");

        // A limit on file size stands in for a disk that fills up halfway.
        folder.write("out.npy", EARLIER);
        let (status, notes) =
            status_and_notes(start(&folder, "trap '' XFSZ; ulimit -f 1;", &format!("{command} -o out.npy")));
        assert!(status == Some(2) && notes.contains("cannot write out.npy"), "{command}: {notes}");
        assert_eq!((folder.read("out.npy"), folder.names().len()), (EARLIER.to_vec(), 4));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_capture_larger_than_the_memory_allowed_decodes() {
    let folder = capture(29_000, "", "--ebn0 9");
    let (mut child, llrs) =
        (start(&folder, "ulimit -d 65536;", "decode - -o out.packed --threads 2"), folder.read("llrs.f32"));
    let fed = (0..64).try_for_each(|_| child.stdin.as_ref().unwrap().write_all(&llrs));
    drop(child.stdin.take());
    assert_eq!(status_and_notes(child), (Some(0), String::new()));
    succeeds(&folder, "decode llrs.f32 -o once.packed");
    assert!(fed.is_ok() && 64 * llrs.len() > 130_000_000);
    assert!(folder.read("out.packed") == folder.read("once.packed").repeat(64));
}
