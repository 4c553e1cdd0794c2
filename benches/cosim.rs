//! Times `cosim` on the default cores against a bare C++ loop, and on two threads against one.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

const FRAMES: usize = 10_000;
const PAYLOAD_BITS: usize = 232;
const ROUNDS: usize = 3;

fn run(folder: &Path, program: &str, arguments: &str) -> String {
    let output = Command::new(program).current_dir(folder).args(arguments.split(' ')).output().unwrap();
    assert!(output.status.success(), "{program} {arguments}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn pcm_rtl(folder: &Path, arguments: &str) -> String {
    run(folder, env!("CARGO_BIN_EXE_pcm-rtl"), arguments)
}

/// The seconds that the whole command took, and its results.
fn cosim(folder: &Path, arguments: &str) -> (f64, Value) {
    let start = Instant::now();
    let printed = pcm_rtl(folder, &format!("cosim --rtl . --json {arguments}"));
    (start.elapsed().as_secs_f64(), serde_json::from_str::<Value>(&printed).unwrap()["points"].take())
}

/// The seconds of the loop alone, without starting the program or reading its file.
fn bare_loop(folder: &Path) -> f64 {
    let printed = run(folder, folder.join("obj_dir/bare_loop").to_str().unwrap(), "llrs.i8");
    let numbers: Vec<f64> = printed.split_whitespace().map(|word| word.parse().unwrap()).collect();
    assert!(numbers[0] == FRAMES as f64 && numbers[1] > 0.9 * FRAMES as f64, "{printed}");
    numbers[2]
}

fn prepare(folder: &Path, arch: &str) {
    pcm_rtl(folder, &format!("gen --arch {arch} --out ."));
    let line = |frame: usize| {
        (0..PAYLOAD_BITS).map(move |bit| if (frame + 3) * (bit + 5) % 97 < 48 { '0' } else { '1' })
    };
    fs::write(
        folder.join("payload.txt"),
        (0..FRAMES).flat_map(|frame| line(frame).chain(['\n'])).collect::<String>(),
    )
    .unwrap();
    pcm_rtl(folder, "encode payload.txt -o coded.txt");
    pcm_rtl(folder, "channel coded.txt -o llrs.i8 --ebn0 3");
    fs::write(folder.join("bare_loop.cpp"), include_str!("bare_loop.cpp")).unwrap();
    run(
        folder,
        "verilator",
        "--cc --exe --build -O3 -MAKEFLAGS OPT_FAST=-O2 -o bare_loop --top-module pcm_decoder -f pcm_decoder.f bare_loop.cpp",
    );
}

fn main() {
    println!("Frames a second at 3 dB, the best of {ROUNDS} runs of {FRAMES} frames\n");
    println!("core  bare loop    same frames from a file    its own noise    on two threads");
    for arch in ["is", "lli"] {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        prepare(folder, arch);
        let mut best = [f64::INFINITY; 4];
        for _ in 0..ROUNDS {
            let [one, two] = [1, 2]
                .map(|threads| cosim(folder, &format!("--ebn0 3 --frames {FRAMES} --threads {threads}")));
            assert_eq!(one.1, two.1, "the threads changed the results");
            let seconds = [bare_loop(folder), cosim(folder, "--input llrs.i8 --threads 1").0, one.0, two.0];
            best.iter_mut().zip(seconds).for_each(|(best, seconds)| *best = best.min(seconds));
        }
        let [bare, replayed, one, two] = best.map(|seconds| FRAMES as f64 / seconds);
        println!(
            "{arch:4}  {bare:9.0}    {replayed:16.0} ({:3.0}%)    {one:6.0} ({:3.0}%)    {two:6.0} ({:.2}x)",
            100.0 * replayed / bare,
            100.0 * one / bare,
            two / one
        );
    }
}
