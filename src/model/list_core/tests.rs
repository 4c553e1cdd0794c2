//! The core's model against the plain list decoder.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::ListCore;
use super::tree::{Kind, Leaf, Node};
use crate::code::{Code, CodeOptions, Crc};
use crate::model::arithmetic::MinSum;
use crate::model::channel::{FrameRng, rng_at};
use crate::model::scl::Scl;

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
#[test]
fn with_every_split_it_is_the_plain_list_decoder() {
    let mut rescued = 0;
    for seed in 0..400 {
        let rng = &mut rng_at(seed, &[]);
        let (code, list) = (short_code(rng), 2 << rng.random_range(0..3));
        // Whole numbers add up exactly in any order, and in this range they rarely tie.
        let llrs: Vec<f32> =
            (0..code.frame_bits()).map(|_| rng.random_range(-20_000..60_000) as f32).collect();
        let core = ListCore { arithmetic: MinSum, list, max_metric: f32::INFINITY };
        let choice = core.decode_tree(&code, &Node::with_splits(&code, EVERY_SPLIT), &llrs);
        let plain = Scl { arithmetic: MinSum, list, max_metric: None }.decode_jointly(&code, &llrs);
        assert_eq!(choice.round, plain, "seed {seed}");
        rescued += usize::from(choice.place > 0);
    }
    assert!(rescued > 20, "the CRC chose another path than the best in only {rescued} frames");
}

#[test]
fn the_default_code_has_the_documented_leaves() {
    let code = CodeOptions::default().build().unwrap();
    for (list, sorts, hard) in [(2, 37, 10), (4, 67, 7), (8, 97, 5)] {
        let leaves = leaves(&Node::root(&code, list));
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
        leaves(&Node::root(&options.build().unwrap(), 4)).iter().map(|leaf| leaf.sorts()).collect();
    assert_eq!(sorts.split(|&sorts| sorts > 0).map(<[usize]>::len).max(), Some(3));
    assert_eq!(sorts.last(), Some(&1));
}
