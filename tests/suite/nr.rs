//! The codes of 5G NR, as far as they can be tested without outside vectors.

use crate::common;

use std::fs;
use std::path::Path;

use common::{json, pcm_rtl, refuses, succeeds};
use pcm_rtl::{Algorithm, Code, CodeOptions, Decoder, DecoderSettings, Kernel, NrLink, Numbers, Strategy};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const DCI: &str = "--nr dci --payload 40 --coded 216";

fn build(link: NrLink, payload: usize, coded: usize, rnti: u16) -> pcm_rtl::Result<Code> {
    let mut options = CodeOptions::default();
    (options.nr, options.payload, options.coded) = (Some(link), Some(payload), Some(coded));
    options.rnti = (link == NrLink::Dci).then_some(rnti);
    options.build()
}

/// The least and the most E for this A.
fn coded_range(link: NrLink, payload: usize) -> (usize, usize) {
    match (link, payload) {
        (NrLink::Dci, _) => (payload.max(12) + 24, 8192),
        (_, ..20) => (payload + 9, 8192),
        (_, ..360) => (payload + 11, 8192),
        (_, ..1013) => (payload + 11, 16385),
        _ => (payload.next_multiple_of(2) + 22, 16385),
    }
}

fn decoder(code: &Code, algorithm: Algorithm) -> Decoder {
    let settings = DecoderSettings::new(algorithm, Numbers::Float(Kernel::MinSum), Strategy::Retry);
    Decoder::new(code, settings.unwrap()).unwrap()
}

fn clean_llrs(code: &Code, payload: &[bool]) -> Vec<f32> {
    code.encode(payload).unwrap().iter().map(|&bit| if bit { -1.0 } else { 1.0 }).collect()
}

#[test]
#[ignore = "slow"]
fn every_payload_size_makes_the_round_trip_at_both_ends_of_its_range_and_between() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(38_212);
    let sizes = (1..=140).map(|a| (NrLink::Dci, a)).chain((12..=1706).map(|a| (NrLink::Uci, a)));
    for (link, a) in sizes {
        let (least, most) = coded_range(link, a);
        for (outside, nearest) in [(least - 1, least), (most + 1, most)] {
            let refusal = build(link, a, outside, 0).unwrap_err().to_string();
            assert!(refusal.ends_with(&format!("the nearest is --coded {nearest}")), "{refusal}");
        }
        // Most of the rules act where E is a few times K.
        let between =
            (0..if a <= 140 { 8 } else { 1 }).map(|_| rng.random_range(least..=most.min(9 * least)));
        for e in between.chain([least, most]).collect::<Vec<_>>() {
            let code = build(link, a, e, rng.random()).unwrap();
            let payload: Vec<bool> = (0..a).map(|_| rng.random()).collect();
            let llrs = clean_llrs(&code, &payload);
            assert_eq!(llrs.len(), e);
            let algorithm = if code.n() <= 256 { Algorithm::Scl { list: 2 } } else { Algorithm::Sc };
            let frame = decoder(&code, algorithm).decode(&llrs).unwrap();
            let status = if code.blocks() == 2 { 0x301 } else { 0x101 };
            assert!(frame.payload == payload && frame.status.word() == status, "{link}, A = {a}, E = {e}");
        }
    }
}

#[test]
fn short_dci_is_padded_with_zeros_at_its_end() {
    let mut payload = vec![true, false, true, true, true];
    let short = build(NrLink::Dci, 5, 108, 7).unwrap().encode(&payload).unwrap();
    payload.resize(12, false);
    assert_eq!(short, build(NrLink::Dci, 12, 108, 7).unwrap().encode(&payload).unwrap());
}

#[test]
fn each_bit_of_the_rnti_and_each_block_counts() {
    let llrs = clean_llrs(&build(NrLink::Dci, 40, 216, 0x1234).unwrap(), &[true; 40]);
    for bit in 0..16 {
        let other = build(NrLink::Dci, 40, 216, 0x1234 ^ 1 << bit).unwrap();
        assert_eq!(decoder(&other, Algorithm::Sc).decode(&llrs).unwrap().status.word(), 0);
    }
    let code = build(NrLink::Uci, 401, 1201, 0).unwrap();
    let mut llrs = clean_llrs(&code, &[true; 401]);
    llrs[..600].reverse();
    let frame = decoder(&code, Algorithm::Scl { list: 4 }).decode(&llrs).unwrap();
    assert_eq!((frame.status.word(), &frame.payload[200..]), (0x200, &[true; 201][..]));
}

#[test]
fn a_size_that_is_not_allowed_gets_its_rule_and_the_nearest() {
    for (flags, rule, nearest) in [
        ("bch --payload 24", "always carries 32", "--payload 32"),
        ("bch --coded 432", "always sent as 864", "--coded 864"),
        ("dci --payload 0 --coded 108", "1 to 140", "--payload 1"),
        ("dci --payload 141 --coded 432", "1 to 140", "--payload 140"),
        ("dci --payload 100 --coded 108", "must hold the 124", "--coded 124"),
        ("uci --payload 11 --coded 108", "12 to 1706", "--payload 12"),
        ("uci --payload 18446744073709551615 --coded 108", "12 to 1706", "--payload 1706"),
        ("uci --payload 12 --coded 0", "parity-check", "--coded 21"),
        ("uci --payload 359 --coded 18446744073709551615", "8192 bits at most", "--coded 8192"),
    ] {
        refuses(
            Path::new("."),
            &format!("code --nr {flags}"),
            &[rule, &format!("the nearest is {nearest}\n")],
        );
    }
}

#[test]
fn options_of_the_other_kind_are_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let of_code = "--n=512 --k=56 --mutual=0 --blocks=1 --sharing=xor --crc=crc24c --crc-init=0 --construction=5g \
                   --design-snr=0 --bit-order=natural --systematic --frozen=f.txt --reliability=r.txt";
    for flag in of_code.split(' ').chain(["--strategy=retry", "--arch=list", "--decoder=bp", "--rnti=1"]) {
        refuses(folder, &format!("sim --nr bch {flag}"), &[flag.split('=').next().unwrap(), "--nr"]);
    }
    for flag in ["--rnti", "--esn0"] {
        refuses(folder, &format!("sim {flag} 32"), &[flag, "--nr"]);
    }
    refuses(folder, "code --nr dci --payload 40", &["needs --coded"]);
    refuses(folder, &format!("code {DCI} --rnti 65536"), &["0 to 65535"]);
    refuses(folder, "code --nr bch --plot bits.svg", &["--plot"]);
    succeeds(folder, "code --nr bch --rnti 0 --export config -o bch.toml");
    for command in ["gen", "cosim", "synth", "design --payload 32 -o new.toml"] {
        refuses(folder, &format!("{command} --arch list --config bch.toml"), &["--nr"]);
    }
}

#[test]
fn a_config_holds_the_code_and_flags_override_it() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let flags = "--nr dci --payload 60 --coded 108 --rnti 0xffff";
    succeeds(folder, &format!("code {flags} --export config -o pcm.toml"));
    pcm_rtl(folder, "code --config pcm.toml").assert().success().stderr("");
    let stored = json(folder, "code --config pcm.toml");
    assert_eq!(stored, json(folder, &format!("code {flags}")));
    assert_eq!((&stored["n"], &stored["k"], &stored["rnti"]), (&128.into(), &84.into(), &65535.into()));
    assert_eq!(stored["rate_matching"], "shortening");
    assert_eq!(json(folder, "code --config pcm.toml --coded 216")["rate_matching"], "puncturing");
    assert_eq!(json(folder, "code --config pcm.toml --nr bch"), json(folder, "code --nr bch"));
    refuses(folder, "code --config pcm.toml --n 128", &["--n cannot be used with --nr"]);
}

#[test]
fn a_file_comes_back_through_the_noise_at_odd_sizes() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let letter = b"A frame need not be a whole number of bytes on either side.";
    fs::write(folder.join("letter"), letter).unwrap();
    for sizes in
        ["bch", "dci --payload 1 --coded 37", "uci --payload 13 --coded 29", "uci --payload 361 --coded 1089"]
    {
        succeeds(folder, &format!("encode letter -o coded.bin --nr {sizes}"));
        succeeds(folder, &format!("channel coded.bin -o llrs.f32 --ebn0 30 --nr {sizes}"));
        for decoder in ["", "--decoder sc", "--arithmetic fixed --list 2", "--kernel exact --adaptive"] {
            succeeds(folder, &format!("decode llrs.f32 -o back --nr {sizes} {decoder}"));
            assert_eq!(fs::read(folder.join("back")).unwrap(), letter, "{sizes} {decoder}");
        }
    }
}

#[test]
fn a_wrong_rnti_or_sign_gets_a_hint() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("sent"), [0x5a; 90]).unwrap();
    succeeds(folder, &format!("encode sent -o coded.bin {DCI} --rnti 0x4601"));
    succeeds(folder, &format!("channel coded.bin -o llrs.f32 --ebn0 7 {DCI}"));
    for (flags, hint) in [
        (format!("{DCI} --rnti 17"), "use --rnti 0x4601"),
        (format!("{DCI} --rnti 0x4601 --flip-sign"), "drop --flip-sign"),
        ("--nr uci --payload 40 --coded 216".to_owned(), "descrambled"),
    ] {
        let run = pcm_rtl(folder, &format!("decode llrs.f32 -o out.txt {flags}")).assert().code(1);
        let said = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(said.contains(hint), "{flags}: {said}");
    }
}

#[test]
fn sim_takes_esn0_and_its_shards_merge() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let sim = "sim --nr uci --payload 16 --coded 64 --min-errors 0 --max-frames 2048";
    let whole = json(folder, &format!("{sim} --esn0 -2.3"));
    assert_eq!(whole["label"], "uci, A=16, E=64, SCL, L=8");
    let point = &whole["points"][0];
    assert!(
        point["esn0"] == -2.3 && point["block_errors"].as_u64() > Some(50) && point["union_bound"].is_null()
    );
    assert!((point["ebn0"].as_f64().unwrap() - 0.7103).abs() < 1e-4);
    for shard in 0..2 {
        succeeds(folder, &format!("{sim} --esn0 -2.3 --shard {shard}/2 -o {shard}.json --resume"));
    }
    assert_eq!(json(folder, "merge 0.json 1.json")["points"][0]["block_errors"], point["block_errors"]);
    succeeds(folder, "sim --nr uci --payload 16 --coded 65 --esn0 -2.3 -o other.json");
    refuses(folder, "merge 0.json other.json", &["coded is 65"]);
    refuses(folder, &format!("{sim} --esn0 1 --ebn0 1"), &["--esn0", "--ebn0"]);
}
