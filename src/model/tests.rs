//! SCL and BP against what is known of them without a second implementation.

use rand::RngExt;

use super::arithmetic::{Exact, MinSum};
use super::bp::Bp;
use super::channel::{Awgn, random_payload, rng_at};
use super::scl::Scl;
use super::strategy::BlockDecoder;
use super::*;
use crate::code::{CodeOptions, Crc, Role};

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

#[test]
fn a_list_of_one_is_sc_even_on_ties() {
    for seed in 0..120 {
        let code = short_code(1 + seed as usize % 3);
        let (_, llrs) = noisy_frame(&code, 3.0, seed);
        let rounded: Vec<f32> = llrs.iter().map(|llr| (llr / 2.0).round()).collect();
        for (kernel, llrs) in KERNELS.into_iter().flat_map(|kernel| [(kernel, &llrs), (kernel, &rounded)]) {
            let [sc, scl] = [Algorithm::Sc, Algorithm::Scl { list: 1 }].map(|a| decoder(&code, a, kernel));
            assert_eq!(scl.outcome(llrs), sc.outcome(llrs), "seed {seed}, {kernel}");
        }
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
        [&Scl { arithmetic: MinSum, list: 3 }, &Bp { arithmetic: Exact, iterations: 5 }];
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
