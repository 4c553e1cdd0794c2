//! SCL and BP against what is known of them without a second implementation.

use rand::RngExt;

use super::arithmetic::{Exact, MinSum};
use super::bp::Bp;
use super::scl::Scl;
use super::strategy::BlockDecoder;
use super::*;
use crate::channel::Awgn;
use crate::code::{CodeOptions, Crc, Role, Sharing};
use crate::random::{random_payload, rng_at};

const KERNELS: [Kernel; 2] = [Kernel::MinSum, Kernel::Exact];

fn decoder(code: &Code, algorithm: Algorithm, kernel: Kernel) -> Decoder {
    let settings = DecoderSettings::new(algorithm, Numbers::Float(kernel), Strategy::Retry).unwrap();
    Decoder::new(code, settings).unwrap()
}

fn short_code(blocks: usize) -> Code {
    CodeOptions { n: Some(64), blocks: Some(blocks), ..CodeOptions::default() }.build().unwrap()
}

/// A payload and its LLRs.
fn noisy_frame(code: &Code, ebn0: f64, seed: u64) -> (Vec<bool>, Vec<f32>) {
    let rng = &mut rng_at(seed, &[]);
    let (payload, channel) = (random_payload(code, rng), Awgn::new(code, ebn0));
    let llrs = code.encode(&payload).unwrap().iter().map(|&bit| channel.transmit(bit, rng)).collect();
    (payload, llrs)
}

fn fixed(llr_bits: u32, internal_bits: u32) -> Numbers {
    Numbers::Fixed(FixedPoint::new(Some(llr_bits), Some(internal_bits), None).unwrap())
}

fn joint(algorithm: Algorithm, numbers: Numbers) -> DecoderSettings {
    DecoderSettings::new(algorithm, numbers, Strategy::Joint).unwrap()
}

#[test]
fn a_list_of_one_is_sc_under_every_strategy_even_on_ties() {
    let formats = [Numbers::Float(Kernel::MinSum), Numbers::Float(Kernel::Exact), fixed(3, 3)];
    for seed in 0..120 {
        let (blocks, sharing) = (Some(1 + seed as usize % 3), Some(Sharing::Direct));
        let code = CodeOptions { n: Some(64), blocks, sharing, ..CodeOptions::default() }.build().unwrap();
        let strategy = [Strategy::Retry, Strategy::Joint, Strategy::RetryJoint][seed as usize / 3 % 3];
        let (_, llrs) = noisy_frame(&code, 3.0, seed);
        let rounded: Vec<f32> = llrs.iter().map(|llr| (llr / 2.0).round()).collect();
        for (numbers, llrs) in formats.into_iter().flat_map(|numbers| [(numbers, &llrs), (numbers, &rounded)])
        {
            let [sc, scl] = [Algorithm::Sc, Algorithm::Scl { list: 1 }].map(|algorithm| {
                Decoder::new(&code, DecoderSettings::new(algorithm, numbers, strategy).unwrap()).unwrap()
            });
            assert_eq!(scl.outcome(llrs), sc.outcome(llrs), "seed {seed}, {numbers:?}, {strategy}");
        }
    }
}

/// Each block has a mutual bit, an own bit and a CRC of one bit, so a frame has 32 paths.
#[test]
fn a_joint_list_that_holds_every_path_finds_the_likeliest_frame() {
    let (n, k, mutual, crc) = (Some(16), Some(3), Some(1), Some("1:0x1".parse().unwrap()));
    let code = CodeOptions { n, k, mutual, crc, ..CodeOptions::default() }.build().unwrap();
    let wide = FixedPoint::new(Some(8), Some(12), Some(1.0)).unwrap();
    for seed in 0..100 {
        let llrs: Vec<f32> = noisy_frame(&code, -3.0, seed).1.iter().map(|llr| (8.0 * llr).round()).collect();
        let distance = |payload: &[bool]| -> f32 {
            code.encode(payload).unwrap().iter().zip(&llrs).map(|(&bit, llr)| f32::from(bit) * llr).sum()
        };
        let least =
            (0..8).map(|word| distance(&[1, 2, 4].map(|bit| word & bit != 0))).fold(f32::MAX, f32::min);
        for numbers in [Numbers::Float(Kernel::MinSum), Numbers::Float(Kernel::Exact), Numbers::Fixed(wide)] {
            let decoder = Decoder::new(&code, joint(Algorithm::Scl { list: 32 }, numbers)).unwrap();
            let decoded = decoder.decode(&llrs).unwrap();
            assert!(decoded.status.is_good(), "seed {seed}, {numbers:?}");
            assert_eq!(distance(&decoded.payload), least, "seed {seed}, {numbers:?}");
        }
    }
}

#[test]
fn narrow_metrics_saturate_and_wide_ones_do_not() {
    let code = short_code(2);
    let list = joint(Algorithm::Scl { list: 8 }, fixed(3, 3));
    let decoders = [2, 12, 16].map(|bits| Decoder::new(&code, list.with_metric_bits(bits).unwrap()).unwrap());
    let mut differences = 0;
    for seed in 0..100 {
        let llrs = noisy_frame(&code, 2.0, seed).1;
        let [narrow, wide, widest] = decoders.each_ref().map(|decoder| decoder.outcome(&llrs));
        assert_eq!(wide, widest, "seed {seed}");
        differences += usize::from(narrow != wide);
    }
    assert!(differences > 0);
}

#[test]
fn an_adaptive_list_delivers_what_sc_makes_good_and_else_what_the_list_finds() {
    let code = short_code(2);
    for strategy in [Strategy::Retry, Strategy::Joint] {
        let [sc, list] = [Algorithm::Sc, Algorithm::Scl { list: 4 }]
            .map(|algorithm| DecoderSettings::new(algorithm, fixed(5, 6), strategy).unwrap());
        let decoders =
            [sc, list, list.adaptive().unwrap()].map(|settings| Decoder::new(&code, settings).unwrap());
        let mut rescued = 0;
        for seed in 0..150 {
            let llrs = noisy_frame(&code, 3.0, seed).1;
            let [sc, list, adaptive] = decoders.each_ref().map(|decoder| decoder.decode(&llrs).unwrap());
            if sc.status.is_good() {
                assert_eq!(adaptive, sc, "seed {seed}");
            } else {
                assert!(adaptive.payload == list.payload && adaptive.status.second_round(), "seed {seed}");
                rescued += usize::from(adaptive.status.is_good());
            }
        }
        assert!(rescued > 5, "{strategy}: only {rescued} frames");
    }
}

#[test]
fn a_list_that_holds_every_path_finds_the_likeliest_codeword() {
    for (crc, data_bits) in [(Crc::NONE, 5), ("2:0x3".parse().unwrap(), 3)] {
        let options = CodeOptions {
            n: Some(16),
            k: Some(5),
            blocks: Some(1),
            crc: Some(crc),
            ..CodeOptions::default()
        };
        let code = options.build().unwrap();
        for seed in 0..100 {
            let (_, llrs) = noisy_frame(&code, -2.0, seed);
            let distance = |payload: &Vec<bool>| -> f32 {
                code.encode(payload).unwrap().iter().zip(&llrs).map(|(&bit, llr)| f32::from(bit) * llr).sum()
            };
            let payloads =
                (0..1 << data_bits).map(|word| (0..data_bits).map(|i| word >> i & 1 == 1).collect());
            let likeliest = payloads.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
            for kernel in KERNELS {
                let decoded = decoder(&code, Algorithm::Scl { list: 32 }, kernel).decode(&llrs).unwrap();
                assert_eq!(decoded.payload, likeliest, "seed {seed}, {kernel}");
            }
        }
    }
}

#[test]
fn second_rounds_of_scl_and_bp_recover_frames() {
    let code = short_code(2);
    for algorithm in [Algorithm::Scl { list: 2 }, Algorithm::Bp { iterations: 20 }] {
        let decoder = decoder(&code, algorithm, Kernel::MinSum);
        let (mut retried, mut recovered) = (0, 0);
        for seed in 0..400 {
            let (payload, llrs) = noisy_frame(&code, 4.0, seed);
            let decoded = decoder.decode(&llrs).unwrap();
            retried += usize::from(decoded.status.second_round());
            recovered += usize::from(decoded.status.second_round() && decoded.payload == payload);
        }
        assert!(retried > 20 && 2 * recovered > retried, "{algorithm:?}: {recovered} of {retried}");
    }
}

#[test]
fn known_bits_are_delivered_whatever_the_channel_says() {
    let code = short_code(2);
    let rng = &mut rng_at(1, &[]);
    let known_bit = |role: &Role| match role {
        Role::Frozen => Some(false),
        Role::Mutual => Some(true),
        _ => None,
    };
    let known: Vec<Option<bool>> = code.roles().iter().map(known_bit).collect();
    let decoders: [&dyn BlockDecoder<f32>; 2] =
        [&Scl { arithmetic: MinSum, list: 3, max_metric: None }, &Bp { arithmetic: Exact, iterations: 5 }];
    for decoder in decoders {
        let llrs: Vec<f32> = (0..64).map(|_| rng.random_range(-9.0..9.0)).collect();
        let mut u = vec![false; 64];
        decoder.decode(&code, &llrs, &known, &mut u);
        assert!(u.iter().zip(&known).all(|(&bit, known)| known.is_none_or(|known| known == bit)));
    }
}

#[test]
fn infinite_llrs_and_systematic_codes_decode() {
    let code = CodeOptions { systematic: true, blocks: Some(1), ..CodeOptions::default() }.build().unwrap();
    let payload = random_payload(&code, &mut rng_at(2, &[]));
    let certain = |&bit: &bool| if bit { f32::NEG_INFINITY } else { f32::INFINITY };
    let llrs: Vec<f32> = code.encode(&payload).unwrap().iter().map(certain).collect();
    for algorithm in [Algorithm::Scl { list: 4 }, Algorithm::Bp { iterations: 9 }] {
        for kernel in KERNELS {
            let decoded = decoder(&code, algorithm, kernel).decode(&llrs).unwrap();
            assert!(decoded.status.is_good() && decoded.payload == payload, "{algorithm:?}, {kernel}");
        }
    }
}
