//! `--payload`, `--coded` and `--matching`.

use pcm_rtl::{
    Algorithm, BitOrder, Code, CodeOptions, Construction, Decoder, DecoderSettings, FixedPoint, Numbers,
    RateMatching, Strategy,
};
use proptest::prelude::{any, prop_assert, prop_assert_eq, proptest};
use proptest::sample::select;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::common::files::{Folder, seeded};
use crate::common::{json, refuses, succeeds};

const SLOT: &str = "--payload 256 --coded 600";

fn sizes(code: &Value) -> Value {
    json!([code["n"], code["payload_bits"], code["coded"], code["rate_matching"]])
}

#[test]
fn the_length_and_the_matching_follow_the_rules() {
    let folder = Folder::empty();
    for (options, n, matching) in [
        ("--payload 100 --coded 256", 256, "none"),
        // 9/8 of 256 is 288, and 9/16 of that is 162.
        ("--payload 100 --coded 288", 256, "repetition"),
        ("--payload 100 --coded 289", 512, "puncturing"),
        ("--payload 149 --coded 288", 256, "repetition"),
        ("--payload 150 --coded 288", 512, "shortening"),
        // 7/16 of 400 is 175.
        ("--payload 163 --coded 400", 512, "puncturing"),
        ("--payload 164 --coded 400", 512, "shortening"),
        ("--payload 100 --coded 400 --matching repeat", 256, "repetition"),
        ("--payload 100 --coded 260 --matching shorten", 512, "shortening"),
        ("--payload 100 --coded 512 --n 128", 128, "repetition"),
        ("--payload 1 --coded 7", 16, "shortening"),
    ] {
        let words: Vec<&str> = options.split(' ').collect();
        let [payload, coded] = [1, 3].map(|index| words[index].parse::<usize>().unwrap());
        let code = json(&folder, &format!("code --blocks 1 {options}"));
        assert_eq!(sizes(&code), json!([n, payload, coded, matching]), "{options}");
        assert_eq!(code["sent"].as_array().unwrap().len(), coded);
    }
}

#[test]
fn the_papers_sizes_give_the_papers_code() {
    let folder = Folder::empty();
    let paper = json(&folder, "code");
    assert_eq!(json(&folder, "code --payload 232"), paper);
    let slot = json(&folder, "code --payload 232 --coded 512");
    assert!(paper.as_object().unwrap().iter().all(|(key, value)| slot[key] == *value), "{slot}");
}

#[test]
fn every_payload_that_fits_is_carried_exactly() {
    for (blocks, sharing) in [(1, "xor"), (2, "xor"), (3, "xor"), (4, "direct")] {
        let mut options = CodeOptions::default();
        (options.blocks, options.sharing) = (Some(blocks), Some(sharing.parse().unwrap()));
        (options.coded, options.construction) = (Some(blocks * 27), Some(Construction::Pw));
        let built = (1..=blocks * 22).filter(|&payload| {
            options.payload = Some(payload);
            options.build().inspect(|code| assert_eq!(code.payload_bits(), payload)).is_ok()
        });
        // Shared bits come in steps, which leaves gaps at both ends with more than two blocks.
        let (count, gaps) = (built.count(), [0, 0, 1, 6][blocks - 1]);
        assert!((blocks * 21 - gaps..=blocks * 21).contains(&count), "{count} of {blocks} blocks");
    }
}

#[test]
fn what_does_not_fit_is_refused_with_values_that_do() {
    let folder = Folder::empty();
    for (options, words, mended) in [
        ("--payload 256 --coded 601", "--coded 600 or 602", "--payload 256 --coded 602"),
        ("--payload 590 --coded 600", "--payload 576 or less, or --coded 614", "--payload 590 --coded 614"),
        ("--payload 600 --coded 600 --n 256", "--n 512 --coded 624", "--payload 600 --n 512 --coded 624"),
        ("--payload 500", "--payload 488 or less", "--payload 488"),
        (
            "--payload 255 --coded 600 --mutual 0",
            "--payload 254 or 256",
            "--payload 254 --coded 600 --mutual 0",
        ),
        ("--payload 200 --k 140 --mutual 24", "--payload 232", "--payload 232 --k 140 --mutual 24"),
        ("--coded 600 --n 64", "--coded 512 or less", "--coded 512 --n 64"),
        ("--coded 600 --k 301", "--k 300 or less", "--coded 600 --k 300"),
        (
            "--coded 600 --n 512 --matching repeat",
            "puncture or shorten",
            "--coded 600 --n 512 --matching puncture",
        ),
        (
            "--coded 600 --n 256 --matching shorten",
            "--matching repeat",
            "--coded 600 --n 256 --matching repeat",
        ),
        ("--matching shorten", "add --coded", "--matching shorten --coded 600"),
    ] {
        refuses(&folder, &format!("code {options}"), &[words]);
        succeeds(&folder, &format!("code {mended}"));
    }
    for options in [
        "--coded 0",
        "--coded 2",
        "--payload 0",
        "--coded 18446744073709551615",
        "--payload 18446744073709551615",
    ] {
        refuses(&folder, &format!("code {options}"), &["--"]);
    }
    refuses(&folder, "code --nr dci --payload 40 --coded 216 --matching repeat", &["--matching", "--nr"]);
}

#[test]
fn options_keep_giving_the_same_code() {
    let (folder, mut digest) = (Folder::empty(), Sha256::new());
    for slot in [SLOT, "--payload 100 --coded 800", "--payload 100 --coded 560", "--payload 500 --coded 600"]
    {
        for more in
            ["", "--blocks 1", "--construction bhattacharyya", "--construction 5g --bit-order natural"]
        {
            let code = json(&folder, &format!("code {slot} {more}"));
            digest.update(json!([code["info"], code["mutual"], code["sent"], code["llr_scale"]]).to_string());
        }
    }
    assert_eq!(format!("{:08x}", u32::from_be_bytes(*digest.finalize().first_chunk().unwrap())), "e58f08af");
}

#[test]
fn a_stored_code_keeps_its_pattern_and_its_payload() {
    let folder = Folder::empty();
    succeeds(&folder, &format!("code {SLOT} --export config --out pcm.toml"));
    let stored = |flags: &str| json(&folder, &format!("code --config pcm.toml {flags}"));
    assert_eq!(stored(""), json(&folder, &format!("code {SLOT}")));
    assert_eq!(stored(&format!("{SLOT} --matching shorten --n 512")), stored(""));
    assert_eq!(stored("--payload 280"), json(&folder, "code --payload 280 --coded 600"));
    for (flags, expected) in [
        ("--coded 512", json!([256, 256, 512, "none"])),
        ("--coded 900", json!([512, 256, 900, "puncturing"])),
        ("--blocks 1", json!([1024, 256, 600, "shortening"])),
        ("--crc crc16", json!([512, 256, 600, "shortening"])),
        ("--mutual 10", json!([512, 256, 600, "shortening"])),
        ("--bit-order natural", json!([512, 256, 600, "shortening"])),
        ("--matching puncture", json!([512, 256, 600, "puncturing"])),
        ("--n 256", json!([256, 256, 600, "repetition"])),
        ("--k 160", json!([512, 268, 600, "shortening"])),
    ] {
        assert_eq!(sizes(&stored(flags)), expected, "{flags}");
    }
}

#[test]
fn a_users_own_pattern_works_in_software_and_a_core_refuses_it() {
    let folder = Folder::empty();
    let file =
        |more: &str| folder.write("own.toml", format!("n = 16\nblocks = 1\nk = 8\ncoded = 12\n{more}"));
    file("matching = 'puncture'\nsent = [15, 14, 13, 11, 10, 9, 7, 6, 5, 3, 2, 1]");
    assert_eq!(json(&folder, "code --config own.toml")["sent"][0], 15);
    assert_eq!(
        json(&folder, "sim --config own.toml --ebn0 20 --max-frames 640")["points"][0]["block_errors"],
        0
    );
    refuses(&folder, "gen --config own.toml --arch fast --out core", &["sent", "--coded chooses"]);
    for (keys, words) in [
        ("sent = [0, 1]", "lists 2 bits"),
        ("sent = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 16]", "bit 16"),
        ("sent = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10]", "twice"),
        ("info_set = [5, 6, 9, 10, 12, 13, 14, 15]", "position 12"),
    ] {
        file(keys);
        refuses(&folder, "code --config own.toml", &[words]);
    }
}

#[test]
fn a_file_comes_back_through_a_frame_that_ends_within_a_byte() {
    let folder = Folder::empty();
    let text = "Any length will do. ".repeat(20);
    folder.write("in.bin", &text);
    for slot in
        ["--payload 101 --coded 203 --blocks 1", "--payload 50 --coded 270", "--payload 40 --coded 210"]
    {
        succeeds(&folder, &format!("encode in.bin -o coded.txt {slot}"));
        succeeds(&folder, &format!("channel coded.txt -o llrs.npy --ebn0 9 {slot}"));
        succeeds(&folder, &format!("decode llrs.npy -o out.bin --arch fast {slot}"));
        assert_eq!(folder.text("out.bin"), text, "{slot}");
    }
}

#[test]
fn results_record_the_slot() {
    let folder = Folder::empty();
    let sim = "sim --payload 40 --ebn0 2 --max-frames 640";
    for (name, flags) in [("a", "--coded 100"), ("b", "--coded 100 --seed 2"), ("c", "--coded 102 --seed 3")]
    {
        succeeds(&folder, &format!("{sim} {flags} -o {name}.json"));
    }
    succeeds(&folder, "merge a.json b.json -o both.json");
    refuses(&folder, "merge a.json c.json -o mixed.json", &["different code"]);
}

/// The same sets, sent whole and once.
fn unmatched(options: &CodeOptions, code: &Code) -> Code {
    let mut whole = options.clone();
    (whole.coded, whole.matching) = (None, None);
    (whole.info_set, whole.mutual_set) =
        (Some(code.info_positions().to_vec()), Some(code.mutual_positions().to_vec()));
    whole.build().unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    /// What is expected is worked out from the manual's rules, with a code that has no matching.
    #[test]
    fn a_matched_code_sends_and_recovers_as_the_manual_says(
        sent in 12..=128_usize,
        blocks in 1..=3_usize,
        shortens: bool,
        order in select(vec![BitOrder::Reversed, BitOrder::Natural]),
        construction in select(vec![Construction::Ga, Construction::Bhattacharyya, Construction::Pw, Construction::Nr]),
        seed in any::<u64>(),
    ) {
        let (rng, mut options, n) = (&mut Xoshiro256PlusPlus::seed_from_u64(seed), CodeOptions::default(), 32);
        // Half of the cases leave bits out.
        let sent = if seed % 2 == 0 { 12 + sent % 20 } else { sent };
        (options.n, options.k, options.mutual) = (Some(n), Some(rng.random_range(9..=sent.min(n))), Some(blocks - 1));
        (options.blocks, options.coded) = (Some(blocks), Some(blocks * sent));
        (options.bit_order, options.construction) = (Some(order), Some(construction));
        options.systematic = blocks == 1 && rng.random();
        options.matching = (sent < n).then_some(if shortens { RateMatching::Shorten } else { RateMatching::Puncture });
        let code = options.build().unwrap();
        let (whole, indices) = (unmatched(&options, &code), code.sent_indices());
        let is_shortened = |index: usize| shortens && !indices.contains(&(index % n));

        let payload: Vec<bool> = (0..code.payload_bits()).map(|_| rng.random()).collect();
        let (all, coded) = (whole.encode(&payload).unwrap(), code.encode(&payload).unwrap());
        let source = |place: usize| place / sent * n + indices[place % sent];
        prop_assert_eq!(&coded, &(0..blocks * sent).map(|place| all[source(place)]).collect::<Vec<_>>());
        prop_assert!((0..blocks * n).all(|index| !(all[index] && is_shortened(index))));

        let format = FixedPoint::new(Some(4), Some(6), Some(1.0)).unwrap();
        let settings = DecoderSettings::new(Algorithm::Sc, Numbers::Fixed(format), Strategy::Retry).unwrap();
        let decode = |code: &Code, llrs: &[f32]| Decoder::new(code, settings).unwrap().decode(llrs).unwrap();
        let clean: Vec<f32> = coded.iter().map(|&bit| if bit { -1.0 } else { 1.0 }).collect();
        prop_assert_eq!(decode(&code, &clean).payload, payload);

        let noise: Vec<f32> = coded.iter().map(|_| f32::from(rng.random_range(-9_i8..=9))).collect();
        let mut sums: Vec<f32> = (0..blocks * n).map(|index| if is_shortened(index) { 7.0 } else { 0.0 }).collect();
        noise.iter().enumerate().for_each(|(place, llr)| sums[source(place)] += llr.clamp(-7.0, 7.0));
        prop_assert_eq!(decode(&code, &noise), decode(&whole, &sums));
    }
}
