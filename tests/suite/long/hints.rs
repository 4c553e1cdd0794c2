//! Hints on many files: those that help, and those that would mislead.

use pcm_rtl::api::{self, DecodeOptions, Monitor};
use pcm_rtl::{Algorithm, DecoderSettings, Kernel, Numbers, Strategy};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::common::files::{Folder, table};
use crate::common::succeeds;
use crate::link::readings::check_random_files;

/// Each with its working point: about the Eb/N0 at which SC loses one frame in 100.
const CODES: [(&str, f64); 10] = [
    ("", 3.6),
    ("--n 16", 8.5),
    ("--n 32", 6.0),
    ("--n 64 --k 32 --blocks 1 --crc crc11", 5.3),
    ("--n 32 --k 16 --blocks 1 --crc none", 4.0),
    ("--n 1024 --k 512 --blocks 1 --crc none", 2.5),
    ("--payload 100 --coded 300", 4.0),
    ("--nr dci --payload 40 --coded 108 --rnti 0x4601", 5.8),
    ("--nr dci --payload 40 --coded 432 --rnti 0x4601", 4.6),
    ("--nr uci --payload 16 --coded 64", 5.0),
];
const FILES: usize = 1000;

/// A hint or a reading that changes anything is false, since each file is what its name says.
fn false_hints(is_noise: bool, seed: u64) -> Vec<String> {
    let (folder, mut rng, mut found) = (Folder::empty(), Rng::seed_from_u64(seed), Vec::new());
    let settings =
        DecoderSettings::new(Algorithm::Sc, Numbers::Float(Kernel::MinSum), Strategy::Retry).unwrap();
    for (options, working_point) in CODES {
        succeeds(&folder, &format!("code {options} --export config -o code.toml"));
        let (code, ..) = api::read_config(&folder.join("code.toml")).unwrap();
        for _ in 0..FILES / CODES.len() {
            let (frames, ebn0) = (
                *[1, 1, 2, 4, 16, 100].choose(&mut rng).unwrap(),
                working_point + rng.random_range(-3.0..3.0),
            );
            let sigma = (0.5 / code.rate() / 10_f64.powf(ebn0 / 10.0)).sqrt() as f32;
            let payloads: Vec<Vec<bool>> =
                (0..frames).map(|_| (0..code.payload_bits()).map(|_| rng.random()).collect()).collect();
            let signal = |bit: bool| {
                if is_noise {
                    0.0
                } else if bit {
                    -1.0
                } else {
                    1.0
                }
            };
            let bits = payloads.iter().flat_map(|payload| code.encode(payload).unwrap());
            let llrs: Vec<f32> = bits
                .map(|bit| (signal(bit) + sigma * rng.sample::<f32, _>(StandardNormal)) * 2.0 / sigma / sigma)
                .collect();
            let scaled = |scale: f32| llrs.iter().map(move |llr| (scale * llr).round());
            let (name, bytes): (&str, Vec<u8>) = match rng.random_range(0..5) {
                0 => ("a.i8", scaled(4.0).map(|llr| llr as i8 as u8).collect()),
                1 => ("a.i16", scaled(256.0).flat_map(|llr| (llr as i16).to_le_bytes()).collect()),
                2 => ("a.txt", table(&llrs, code.frame_bits(), " ").into()),
                3 => (
                    "a.hex",
                    scaled(2.0).flat_map(|llr| format!("{:02x}\n", llr as i8).into_bytes()).collect(),
                ),
                _ => ("a.f32", llrs.iter().flat_map(|llr| llr.to_le_bytes()).collect()),
            };
            folder.write(name, bytes);
            let (input, output) = (folder.join(name), folder.join("out.txt"));
            let report =
                api::decode(&code, settings, &input, &output, &DecodeOptions::default(), &Monitor::default());
            let report =
                report.unwrap_or_else(|error| panic!("{options}, {frames} frames at {ebn0:.1} dB: {error}"));
            let hint = report
                .hint()
                .filter(|hint| !hint.starts_with("no other") && !hint.contains("little better than noise"));
            let reading =
                report.warnings.iter().map(String::as_str).find(|warning| warning.contains("only then"));
            found.extend(
                hint.or(reading)
                    .map(|said| format!("{options}, {frames} frames in {name} at {ebn0:.1} dB: {said}")),
            );
        }
    }
    found
}

#[test]
#[ignore = "long"]
fn sound_files_and_noise_get_at_most_two_false_hints() {
    let found = [false_hints(false, 3), false_hints(true, 4)].concat();
    println!("{} false hints in {} files\n{}", found.len(), 2 * FILES, found.join("\n"));
    assert!(found.len() <= 2);
}

#[test]
#[ignore = "long"]
fn many_random_files_decode_or_get_the_flags_that_mend_them() {
    println!("decoded, hinted, refused: {:?}", check_random_files(60..1060));
}
