//! `pcm.toml`, and the sets that transmitters in the field depend on.

use proptest::prelude::{prop_assert_eq, proptest};
use proptest::sample::{select, subsequence};
use serde_json::json;
use sha2::{Digest, Sha256};

use super::exported;
use crate::common::files::{Folder, encodings, seeded};
use crate::common::{json, refuses, succeeds};

/// Never edit this file or what is expected of it: every release must read it alike.
const VERSION_1: &str = include_str!("../../fixtures/version_1.toml");

#[test]
fn a_file_of_version_1_gives_its_code_and_its_core_for_ever() {
    let folder = Folder::empty();
    folder.write("payload.txt", "110100111000101101001011101");
    for (name, file) in encodings(VERSION_1) {
        folder.write("pcm.toml", file);
        let coded = succeeds(&folder, "encode payload.txt -o - --out-format text --config pcm.toml");
        assert_eq!(
            coded.replace(' ', ""),
            "0111101000001101000000100111101000011100101101101001101100111110\n",
            "{name}"
        );
    }
    succeeds(&folder, "gen --config pcm.toml --out core");
    let written: toml::Table = folder.text("core/pcm.toml").parse().unwrap();
    for (key, value) in VERSION_1.parse::<toml::Table>().unwrap().iter().filter(|(key, _)| *key != "version")
    {
        assert_eq!(written.get(key), Some(value), "{key}");
    }
}

#[test]
fn options_keep_giving_the_same_sets() {
    let folder = Folder::empty();
    let digests = ["ga", "bhattacharyya", "pw", "5g"].map(|construction| {
        let mut digest = Sha256::new();
        for size in ["16", "32", "64", "128", "256", "512", "1024", "1024 --k 200", "512 --design-snr 1.5"] {
            let code = json(&folder, &format!("code --construction {construction} --n {size}"));
            digest.update(format!("{}{}", code["info"], code["mutual"]));
        }
        format!("{:08x}", u32::from_be_bytes(*digest.finalize().first_chunk().unwrap()))
    });
    assert_eq!(digests, ["4661fa8c", "b78be2ca", "fe4f554e", "f9962df2"]);
}

#[test]
fn a_core_is_remade_without_the_file_that_its_code_came_from() {
    for (flag, export) in [("reliability", "reliability"), ("frozen", "frozen-mask")] {
        let folder = Folder::empty();
        succeeds(&folder, &format!("code --n 64 --k 44 --design-snr -9 --export {export} -o theirs.csv"));
        succeeds(&folder, &format!("gen --arch is --n 64 --k 44 --{flag} theirs.csv --out first"));
        std::fs::remove_file(folder.join("theirs.csv")).unwrap();
        succeeds(&folder, "gen --config first/pcm.toml --out second");
        for name in folder.text("first/pcm_decoder.f").lines().chain(["pcm.toml"]) {
            assert_eq!(
                folder.text(&format!("first/{name}")),
                folder.text(&format!("second/{name}")),
                "{name}"
            );
        }
        let theirs = exported(&folder, "info --n 64 --k 44 --design-snr -9");
        assert_eq!(exported(&folder, "info --config second/pcm.toml"), theirs);
        assert_ne!(exported(&folder, "info --n 64 --k 44"), theirs);
    }
}

#[test]
fn stored_sets_stay_unless_a_flag_changes_the_code() {
    let folder = Folder::empty();
    folder.write("pcm.toml", VERSION_1);
    let stored = json(&folder, "code --config pcm.toml");
    assert_eq!(stored["mutual"], json!([7, 13, 21]));
    for flags in ["--n 32 --k 20 --construction ga", "--bit-order reversed --llr-bits 3", "--blocks 3"] {
        let code = json(&folder, &format!("code --config pcm.toml {flags}"));
        assert_eq!((&code["info"], &code["mutual"]), (&stored["info"], &stored["mutual"]), "{flags}");
    }
    let code = json(&folder, "code --config pcm.toml --mutual 2");
    assert_eq!((&code["info"], code["mutual"].as_array().unwrap().len()), (&stored["info"], 2));
    assert!(
        folder.notes("code --config pcm.toml --k 21", 0).contains("sets stored in pcm.toml are not used")
    );
    assert_eq!(
        exported(&folder, "info --config pcm.toml --k 21"),
        exported(&folder, "info --n 32 --k 21 --design-snr 1.5")
    );
}

#[test]
fn a_bad_file_is_refused_with_its_place() {
    let folder = Folder::empty();
    for (file, words) in [
        ("n = 64\nmutuals = 3\n", &["line 2", "unknown key `mutuals`"][..]),
        ("new_key = 1\nversion = 2\n", &["line 2", "version 2", "upgrade"]),
        ("n = 16\ninfo_set = [7, 9, 9]\n", &["line 2", "9 is there twice"]),
        ("n = 16\ninfo_set = [7, 16]\n", &["information set", "position 16"]),
        ("n = 16\nk = 9\ninfo_set = [14, 15]\n", &["information set", "2 positions"]),
        ("mutual_set = [0]\n", &["mutual position 0", "data bits"]),
        ("n = \"64\"\n", &["line 1", "a whole number"]),
        ("n = 64\nn = 128\n", &["line 2"]),
        ("llr_scale = nan\n", &["llr-scale NaN"]),
        ("# nothing\n", &["no options"]),
    ] {
        folder.write("bad.toml", file);
        refuses(&folder, "gen --arch is --config bad.toml", &[&["bad.toml"], words].concat());
    }
    assert_eq!(folder.names(), ["bad.toml"]);
}

const FLAGS: [&str; 9] = [
    "--k 41",
    "--mutual 5",
    "--blocks 3",
    "--sharing direct",
    "--crc 7:0x09 --crc-init 0x11",
    "--design-snr -1.25",
    "--bit-order natural",
    "--llr-bits 4 --internal-bits 7",
    "--llr-scale 0.1",
];

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_stored_code_is_the_code_of_its_flags(
        flags in subsequence(&FLAGS[..], 0..=FLAGS.len()),
        n in select(&[64, 128, 256][..]),
        construction in select(&["ga", "bhattacharyya", "pw", "5g"][..]),
    ) {
        let folder = Folder::empty();
        let flags = format!("--n {n} --construction {construction} {}", flags.join(" "));
        let code = json(&folder, &format!("code {flags} --export config -o pcm.toml"));
        prop_assert_eq!(&json(&folder, "code --config pcm.toml"), &code);
        prop_assert_eq!(folder.notes(&format!("code --config pcm.toml {flags}"), 0), "");
    }
}
