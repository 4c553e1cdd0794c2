//! What holds for every code, through the library.

use pcm_rtl::{
    Algorithm, BitOrder, Code, CodeOptions, Construction, Crc, Decoder, DecoderSettings, FixedPoint, Kernel,
    Numbers, Sharing, Strategy,
};
use proptest::prelude::{any, prop_assert, prop_assert_eq, prop_compose, proptest};
use proptest::sample::{Index, select};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::common::files::seeded;

const CONSTRUCTIONS: [Construction; 4] =
    [Construction::Ga, Construction::Bhattacharyya, Construction::Pw, Construction::Nr];

prop_compose! {
    /// Legal options, with rates from one data bit to K = N, and at times a ranking that is pure chance.
    fn any_options()(
        (stages, blocks) in (4_u32..10, 1_usize..=8),
        (width, polynomial, init) in (1_usize..=15, any::<u32>(), any::<u32>()),
        (k, mutual) in any::<(Index, Index)>(),
        construction in select(&CONSTRUCTIONS[..]),
        sharing in select(&[Sharing::Xor, Sharing::Direct][..]),
        bit_order in select(&[BitOrder::Natural, BitOrder::Reversed][..]),
        (systematic, shuffle) in (any::<bool>(), proptest::option::weighted(0.2, any::<u64>())),
    ) -> CodeOptions {
        let (n, mut options) = (1_usize << stages, CodeOptions::default());
        let data_bits = 1 + k.index(n - width);
        (options.n, options.k, options.blocks) = (Some(n), Some(width + data_bits), Some(blocks));
        options.mutual = Some(if blocks == 1 { 0 } else { mutual.index(data_bits + 1) });
        options.crc = Some(format!("{width}:{}", (polynomial % (1 << width)) | 1).parse().unwrap());
        options.crc_init = Some(init % (1 << width));
        (options.construction, options.sharing) = (Some(construction), Some(sharing));
        (options.bit_order, options.systematic) = (Some(bit_order), systematic && blocks == 1);
        options.reliability = shuffle.map(|seed| {
            let mut order: Vec<usize> = (0..n).collect();
            order.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
            order
        });
        options
    }
}

fn random_payload(code: &Code, rng: &mut Xoshiro256PlusPlus) -> Vec<bool> {
    (0..code.payload_bits()).map(|_| rng.random()).collect()
}

fn decoder(code: &Code, numbers: Numbers, strategy: Strategy) -> Decoder {
    Decoder::new(code, DecoderSettings::new(Algorithm::Sc, numbers, strategy).unwrap()).unwrap()
}

/// The product with F^(kron n), from its definition: row i has a 1 in the columns whose bits i holds.
fn times_kernel(bits: &[bool]) -> Vec<bool> {
    let column = |j: usize| (j..bits.len()).filter(|&i| i & j == j && bits[i]).count() % 2 == 1;
    (0..bits.len()).map(column).collect()
}

/// Long division of a block's information bits, with the start value added to the first ones.
fn divides(crc: Crc, init: u32, mut bits: Vec<bool>) -> bool {
    let coefficient = |value: u32, place: usize| value >> (crc.width() - 1 - place) & 1 == 1;
    (0..crc.width()).for_each(|place| bits[place] ^= coefficient(init, place));
    for lead in 0..bits.len() - crc.width() {
        if std::mem::take(&mut bits[lead]) {
            (0..crc.width()).for_each(|place| bits[lead + 1 + place] ^= coefficient(crc.polynomial(), place));
        }
    }
    !bits.contains(&true)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_clean_frame_decodes_to_its_payload(
        options in any_options(),
        strategy in select(&[Strategy::Retry, Strategy::Joint, Strategy::RetryJoint][..]),
        llr_bits in proptest::option::of(3_u32..=8),
        seed: u64,
    ) {
        let code = options.build().unwrap();
        let payload = random_payload(&code, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let llrs: Vec<f32> = code.encode(&payload).unwrap().iter().map(|&bit| if bit { -3.0 } else { 3.0 }).collect();
        let fixed = |bits| Numbers::Fixed(FixedPoint::new(Some(bits), Some(bits), None).unwrap());
        let frame = decoder(&code, llr_bits.map_or(Numbers::Float(Kernel::MinSum), fixed), strategy).decode(&llrs).unwrap();
        prop_assert_eq!(frame.payload, payload);
        prop_assert_eq!(frame.status.word(), ((1 << code.blocks()) - 1) << 8 | 1);
    }

    #[test]
    fn the_rate_counts_each_shared_bit_once(options in any_options()) {
        let code = options.build().unwrap();
        let (blocks, mutual) = (code.blocks(), options.mutual.unwrap());
        let copies = if options.sharing == Some(Sharing::Direct) { blocks - 1 } else { 1 };
        let payload = blocks * (options.k.unwrap() - options.crc.unwrap().width()) - copies * mutual;
        prop_assert_eq!((code.payload_bits(), code.mutual_positions().len()), (payload, mutual));
        prop_assert_eq!(code.rate(), payload as f64 / (blocks * options.n.unwrap()) as f64);
    }

    #[test]
    fn a_codeword_has_the_documented_layout(options in any_options(), seed: u64) {
        let code = options.build().unwrap();
        let (n, info, mutual, crc) = (code.n(), code.info_positions(), code.mutual_positions(), options.crc.unwrap());
        let payload = random_payload(&code, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let (data, check) = info.split_at(info.len() - crc.width());
        prop_assert!(info.is_sorted() && check == code.crc_positions() && mutual.iter().all(|at| data.contains(at)));

        let (direct, reversed) = (options.sharing == Some(Sharing::Direct), options.bit_order == Some(BitOrder::Reversed));
        let (mut carried, mut shared) = (Vec::new(), vec![false; n]);
        for (block, sent) in code.encode(&payload).unwrap().chunks(n).enumerate() {
            let place = |i: usize| if reversed { i.reverse_bits() >> (n - 1).leading_zeros() } else { i };
            let x: Vec<bool> = (0..n).map(|i| sent[place(i)]).collect();
            let u = times_kernel(&x);
            prop_assert!((0..n).all(|at| !u[at] || info.contains(&at)), "a frozen bit is set");
            let bits = if options.systematic { x } else { u };
            prop_assert!(divides(crc, options.crc_init.unwrap(), info.iter().map(|&at| bits[at]).collect()));

            let owns = block == 0 || !direct && block + 1 < code.blocks();
            carried.extend(data.iter().filter(|at| owns || !mutual.contains(at)).map(|&at| bits[at]));
            for &at in mutual {
                prop_assert!(owns || bits[at] == shared[at], "block {} breaks the sharing rule", block);
                shared[at] ^= owns && bits[at];
            }
        }
        prop_assert_eq!(carried, payload);
    }

    #[test]
    fn the_mutual_bits_are_the_least_reliable_data_bits(mut options in any_options()) {
        // With the ranking held still, a smaller K drops the least reliable positions.
        options.design_snr = Some(0.0);
        let code = options.build().unwrap();
        let mut smaller = options.clone();
        (smaller.blocks, smaller.mutual, smaller.crc, smaller.crc_init) = (Some(1), None, Some("none".parse().unwrap()), None);
        smaller.k = Some(code.k() - code.mutual_positions().len());
        let kept = smaller.build().unwrap();
        for at in code.info_positions().iter().filter(|at| !kept.info_positions().contains(at)) {
            prop_assert!(code.mutual_positions().contains(at) || code.crc_positions().contains(at));
        }
    }
}

fn plain_code(n: usize, k: usize, construction: Construction, design_snr: Option<f64>) -> Code {
    let mut options = CodeOptions::default();
    (options.n, options.k, options.blocks, options.crc) =
        (Some(n), Some(k), Some(1), Some("none".parse().unwrap()));
    (options.construction, options.design_snr) = (Some(construction), design_snr);
    options.build().unwrap()
}

/// Setting a bit of an index never makes a position worse, on any channel.
#[test]
fn constructions_keep_the_universal_order_at_any_rate_and_length() {
    for n in [16, 1024, 32768] {
        for construction in CONSTRUCTIONS.into_iter().filter(|&it| n <= 1024 || it != Construction::Nr) {
            for (k, snr) in
                [(1, None), (n / 16, None), (n / 2, None), (n / 16, Some(-20.0)), (n - 1, Some(20.0))]
            {
                let code = plain_code(n, k, construction, snr);
                let is_info = |at: usize| code.info_positions().binary_search(&at).is_ok();
                let is_closed = |&at: &usize| (0..n.ilog2()).all(|bit| is_info(at | 1 << bit));
                assert!(code.info_positions().iter().all(is_closed), "{construction} ({n}, {k}) at {snr:?}");
            }
        }
    }
}

/// An unguarded Gaussian approximation picks hopeless positions here, and then loses every frame.
#[test]
fn long_codes_of_low_rate_work_near_capacity() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for construction in [Construction::Ga, Construction::Bhattacharyya] {
        for (n, k) in [(32768, 512), (32768, 4096), (4096, 256)] {
            let code = plain_code(n, k, construction, None);
            let sc = decoder(&code, Numbers::Float(Kernel::MinSum), Strategy::Retry);
            let deviation = (0.5 / code.rate() / 10_f64.powf(0.3)).sqrt() as f32;
            for _ in 0..5 {
                let payload = random_payload(&code, &mut rng);
                let receive = |&bit: &bool| {
                    1.0 - 2.0 * f32::from(bit) + deviation * rng.sample::<f32, _>(StandardNormal)
                };
                let llrs: Vec<f32> = code.encode(&payload).unwrap().iter().map(receive).collect();
                assert!(sc.decode(&llrs).unwrap().payload == payload, "{construction} ({n}, {k}) at 3 dB");
            }
        }
    }
}
