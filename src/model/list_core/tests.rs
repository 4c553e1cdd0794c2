//! The core's model against the plain list decoder.

use std::collections::HashSet;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::tree::{Kind, Leaf, Node};
use super::{ListCore, run_time_tree};
use crate::code::{Code, CodeOptions, Crc, NrLink, nr};
use crate::model::CoreSearch;
use crate::model::arithmetic::MinSum;
use crate::model::scl::Scl;
use crate::model::strategy::decode_with_retry;
use crate::random::{FrameRng, random_payload, rng_at};

/// More than a leaf has bits, even after every reduction.
const EVERY_SPLIT: usize = 64;

/// A short code, whose sets are constructed or random.
fn short_code(rng: &mut FrameRng) -> Code {
    let mut order: Vec<usize> = (0..16 << rng.random_range(0..3)).collect();
    order.shuffle(rng);
    let (blocks, data) = (rng.random_range(1..=2), rng.random_range(1..=order.len() - 6));
    let mutual = if blocks == 2 { rng.random_range(0..=data) } else { 0 };
    let mut options = CodeOptions { crc: Some(Crc::CRC6), design_snr: Some(0.0), ..CodeOptions::default() };
    (options.n, options.k) = (Some(order.len()), Some(data + 6));
    (options.blocks, options.mutual) = (Some(blocks), Some(mutual));
    options.reliability = rng.random_bool(0.5).then_some(order);
    options.build().unwrap()
}

fn leaves(node: &Node) -> Vec<Leaf> {
    match &node.kind {
        Kind::Skipped => Vec::new(),
        Kind::Leaf(leaf) => vec![*leaf],
        Kind::Branch(children) => children.iter().flat_map(leaves).collect(),
    }
}

/// The plain decoder prunes after every bit, and this one within whole leaves. No frozen bit of a leaf
/// follows an information bit, so both keep the likeliest codewords of each leaf.
fn compiled(list: usize) -> CoreSearch {
    CoreSearch { list, cuts_as_it_runs: false }
}

#[test]
fn with_every_split_it_is_the_plain_list_decoder() {
    let mut rescued = 0;
    for seed in 0..400 {
        let rng = &mut rng_at(seed, &[]);
        let (code, list) = (short_code(rng), 2 << rng.random_range(0..3));
        // Whole numbers add up exactly in any order, and in this range they rarely tie.
        let llrs: Vec<f32> =
            (0..code.frame_bits()).map(|_| rng.random_range(-20_000..60_000) as f32).collect();
        let core = ListCore::new(MinSum, compiled(list), None);
        let choice = core.decode_tree(&code, &Node::with_splits(&code, EVERY_SPLIT), &llrs);
        let plain = Scl { arithmetic: MinSum, list, max_metric: None }.decode_jointly(&code, &llrs);
        assert_eq!(choice.round, plain, "seed {seed}");
        rescued += usize::from(choice.place > 0);
    }
    assert!(rescued > 20, "the CRC chose another path than the best in only {rescued} frames");
}

/// The same holds for 5G, where the frozen bits that the core skips at the end are shortened and cost nothing.
#[test]
fn with_every_split_the_5g_core_is_the_plain_list_decoder() {
    let (mut rescued, mut kinds) = (0, HashSet::new());
    for seed in 0..400 {
        let rng = &mut rng_at(seed, &[]);
        let (link, payload, coded) = match seed % 40 {
            0 => (NrLink::Bch, 32, 864),
            1 => (NrLink::Uci, 361, 1089),
            2..12 => (NrLink::Dci, rng.random_range(1..40), rng.random_range(64..300)),
            12..22 => (NrLink::Uci, rng.random_range(20..50), rng.random_range(61..300)),
            _ => (NrLink::Uci, rng.random_range(12..20), rng.random_range(28..300)),
        };
        let (code, list) =
            (nr::build(link, Some(payload), Some(coded), 0).unwrap(), 2 << rng.random_range(0..3));
        // The noise is strong enough that the list matters. A shortened LLR is finite, as in a core.
        let (matching, signal) = (code.matching().unwrap(), (30_000.0 * code.rate().sqrt()) as i32);
        let sent = code.encode(&random_payload(&code, rng)).unwrap();
        let received = sent
            .iter()
            .map(|&bit| (rng.random_range(-40_000..40_000) + if bit { -signal } else { signal }) as f32);
        let llrs: Vec<f32> = matching.recover(received).into_iter().map(|llr| llr.min(1e7)).collect();

        let choice = ListCore::new(MinSum, compiled(list), None).decode_tree(
            &code,
            &run_time_tree::root(&code, EVERY_SPLIT),
            &llrs,
        );
        let plain = decode_with_retry(&Scl { arithmetic: MinSum, list, max_metric: None }, &code, &llrs);
        assert_eq!(&choice.round, plain.last(), "seed {seed}");
        rescued += usize::from(choice.place > 0);
        kinds.insert((matching.method, code.parity_positions().is_empty()));
    }
    assert!(rescued > 20 && kinds.len() >= 6, "{rescued} frames were rescued, in {kinds:?}");
}

#[test]
fn the_default_code_has_the_documented_leaves() {
    let code = CodeOptions::default().build().unwrap();
    for (list, sorts, hard) in [(2, 37, 10), (4, 67, 7), (8, 97, 5)] {
        let leaves = leaves(&Node::root(&code, compiled(list)));
        assert_eq!(leaves.iter().map(|leaf| leaf.sorts()).sum::<usize>(), sorts);
        assert_eq!(leaves.iter().filter(|&&leaf| leaf == Leaf::Hard).count(), hard);
    }
}

/// Metrics are rebased only after a sort, and the winner is taken from a sorted list.
#[test]
fn frozen_runs_are_cut_by_sorts_and_the_last_metrics_are_sorted() {
    let mut options = CodeOptions { n: Some(256), blocks: Some(1), ..CodeOptions::default() };
    (options.k, options.crc) = (Some(1), Some(Crc::NONE));
    (options.info_set, options.mutual_set) = (Some(vec![7]), Some(Vec::new()));
    let sorts: Vec<usize> =
        leaves(&Node::root(&options.build().unwrap(), compiled(4))).iter().map(|leaf| leaf.sorts()).collect();
    assert_eq!(sorts.split(|&sorts| sorts > 0).map(<[usize]>::len).max(), Some(3));
    assert_eq!(sorts.last(), Some(&1));
}
