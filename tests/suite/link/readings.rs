//! Frames in any container and any interpretation decode with the right flags, and never wrongly in silence.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::arrays::{gzip, zip};
use super::matlab::Matlab;
use super::sent::Sent;
use crate::common::files::{joined, npy, table};
use crate::common::pcm_rtl;

const CODES: [&str; 4] = [
    "--n 64",
    "--n 128 --k 56 --blocks 1 --crc none",
    "--nr uci --payload 32 --coded 128",
    "--nr dci --payload 40 --coded 216 --rnti 0x4601",
];

/// A file, and the flags that say all about it.
struct Written {
    name: String,
    bytes: Vec<u8>,
    flags: Vec<String>,
}

/// The numbers that stand for LLRs, of this many bits if they are integers.
fn numbers(
    llrs: &[f32],
    bits: Option<u32>,
    is_unsigned: bool,
    flags: &mut Vec<String>,
    rng: &mut Rng,
) -> Vec<f64> {
    let flips = rng.random_bool(0.25);
    flags.extend(flips.then(|| "--flip-sign".into()));
    let mut values: Vec<f64> = llrs.iter().map(|&llr| f64::from(if flips { -llr } else { llr })).collect();
    let size = values.iter().map(|value| value.abs()).sum::<f64>() / values.len() as f64;
    if rng.random_bool(0.2) {
        values = values.iter().flat_map(|&value| [value, rng.random_range(-0.5..0.5) * size]).collect();
        flags.push("--complex real".into());
    }
    let Some(bits) = bits else { return values };
    let (half, level) = (f64::from(1 << (bits - 1)), rng.random_range(0.15..0.45));
    let (flag, code): (String, &dyn Fn(f64) -> f64) = match rng.random_range(0..4) {
        0 => (format!("--llr-offset {half}"), &|value| value + half),
        1 => (format!("--sign-magnitude --signed-bits {bits}"), &|value| {
            if value < 0.0 { half - value } else { value.abs() }
        }),
        _ if is_unsigned => (format!("--signed-bits {bits}"), &|value| {
            if value < 0.0 { value + 2.0 * half } else { value.abs() }
        }),
        _ => (String::new(), &|value| value),
    };
    flags.push(flag);
    values
        .iter()
        .map(|value| code((value * level * half / size).round().clamp(1.0 - half, half - 1.0)))
        .collect()
}

fn binary(values: &[f64], kind: &str, big_endian: bool) -> Vec<u8> {
    let element = |&value: &f64| {
        let mut bytes = match kind {
            "f32" => (value as f32).to_le_bytes().to_vec(),
            "f64" => value.to_le_bytes().to_vec(),
            _ => (value as i64).to_le_bytes()[..kind[1..].parse::<usize>().unwrap() / 8].to_vec(),
        };
        if big_endian {
            bytes.reverse();
        }
        bytes
    };
    values.iter().flat_map(element).collect()
}

fn written(llrs: &[f32], rng: &mut Rng) -> Written {
    let container = *["raw", "raw", "raw", "npy", "npz", "mat", "text", "hex", "table"].choose(rng).unwrap();
    let kinds: &[&str] =
        if container == "hex" { &["i8", "i16"] } else { &["f32", "f64", "i8", "u8", "i16", "i32"] };
    let (kind, mut flags) = (*kinds.choose(rng).unwrap(), Vec::new());
    let bits = (!kind.starts_with('f')).then(|| if kind.ends_with('8') { 8 } else { 16 });
    let values = numbers(llrs, bits, kind == "u8", &mut flags, rng);
    let big_endian = !kind.ends_with('8') && rng.random_bool(0.3);
    let array = || {
        let descr = format!(
            "{}{}{}",
            if big_endian { '>' } else { '<' },
            &kind[..1],
            kind[1..].parse::<u8>().unwrap() / 8
        );
        npy(&descr, false, &[values.len()], &binary(&values, kind, big_endian))
    };
    let (extension, mut bytes) = match container {
        "raw" => {
            flags.push(format!("--in-format {kind}{}", if big_endian { " --big-endian" } else { "" }));
            (*["dat", "bin", kind].choose(rng).unwrap(), binary(&values, kind, big_endian))
        }
        "npy" => ("npy", array()),
        "npz" => ("npz", zip(&[("llr.npy", array())])),
        "mat" => (
            "mat",
            Matlab::default().file(&[Matlab::default().doubles("llr", &[values.len() as u32, 1], &values)]),
        ),
        "text" => ("txt", table(&values, 1, "").into()),
        "hex" => {
            let digits = bits.unwrap() as usize / 4;
            flags.push(format!("--lane-bits {}", 4 * digits));
            let word = |&value: &f64| format!("{:0digits$x}\n", value as i64 & ((1 << (4 * digits)) - 1));
            ("hex", joined(values.iter().map(word), "").into())
        }
        _ => {
            flags.push("--column llr".into());
            let rows = values.iter().zip(1..).map(|(value, row)| format!("{}e-9,{value},1\n", 5 * row));
            ("csv", format!("time,llr,valid\n{}", joined(rows, "")).into())
        }
    };
    if rng.random_bool(if container == "raw" { 0.4 } else { 0.1 }) {
        let length = *[4, 12, 44, 100, 512, 1024].choose(rng).unwrap();
        let is_blank = rng.random();
        bytes.splice(..0, (0..length).map(|_| if is_blank { 0 } else { rng.random::<u8>() }));
        flags.push(format!("--skip-bytes {length}"));
    }
    let is_packed = rng.random_bool(0.1);
    let name = format!("llr.{extension}{}", if is_packed { ".gz" } else { "" });
    Written { name, bytes: if is_packed { gzip(&bytes) } else { bytes }, flags }
}

/// What came of a file without flags: `Err` if it gave wrong bits with no way out.
fn outcome(sent: &Sent, file: &Written) -> Result<&'static str, String> {
    sent.decodes(&file.name, &file.bytes, &file.flags.join(" "));
    let run = pcm_rtl(&sent.folder, &format!("decode {} -o out.txt --json {}", file.name, sent.code))
        .output()
        .unwrap();
    if run.status.code() == Some(2) {
        return Ok("refused");
    }
    // Without a CRC, the other sign gives the same codeword but for its last bit of u.
    let is_right = || {
        let (found, payload) = (sent.folder.text("out.txt"), sent.folder.text("payload.txt"));
        let start = |line: &str| line[..line.len() - usize::from(sent.code.contains("none"))].to_owned();
        found.lines().map(start).eq(payload.lines().map(start))
    };
    if is_right() {
        return Ok("decoded");
    }
    let report: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
    let changes =
        report["hint"]["changes"].as_array().into_iter().flatten().map(|change| change.as_str().unwrap());
    let flags = joined(changes.map(|change| change.split_once(' ').unwrap().1), " ");
    let again = pcm_rtl(&sent.folder, &format!("decode {} -o out.txt {} {flags}", file.name, sent.code))
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&run.stderr);
    (again.status.success() && is_right())
        .then_some("hinted")
        .ok_or_else(|| format!("{} {} {:?}: {said}", sent.code, file.name, file.flags))
}

/// Returns how often each outcome came.
pub fn check_random_files(seeds: std::ops::Range<u64>) -> [usize; 3] {
    let all = CODES.map(|code| Sent::new(code, 12));
    let outcomes: Vec<_> = seeds
        .map(|seed| {
            let sent = &all[seed as usize % all.len()];
            outcome(sent, &written(&sent.llrs, &mut Rng::seed_from_u64(seed)))
                .map_err(|fault| format!("seed {seed}: {fault}"))
        })
        .collect();
    let faults: Vec<_> = outcomes.iter().filter_map(|outcome| outcome.clone().err()).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    ["decoded", "hinted", "refused"]
        .map(|kind| outcomes.iter().filter(|outcome| **outcome == Ok(kind)).count())
}

#[test]
fn random_files_decode_or_get_the_flags_that_mend_them() {
    let [decoded, hinted, refused] = check_random_files(0..60);
    assert!(decoded > 15 && hinted > 0 && refused < 30, "{decoded} {hinted} {refused}");
}
