//! Configuration words at random, with the edges of the standard's rules favoured.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::code::{Code, NrLink};
use crate::hdl::nr::{Word, link_number};
use crate::random::FrameRng;

const ALL_LINKS: [NrLink; 3] = [NrLink::Bch, NrLink::Dci, NrLink::Uci];

/// A link, A and E for each kind of code, and the largest sizes.
const CORNERS: [(NrLink, u16, u16); 16] = [
    (NrLink::Bch, 32, 864),
    (NrLink::Dci, 1, 36),
    (NrLink::Dci, 12, 64),
    (NrLink::Dci, 40, 108),
    (NrLink::Dci, 40, 216),
    (NrLink::Dci, 140, 164),
    (NrLink::Dci, 140, 8192),
    (NrLink::Uci, 12, 21),
    (NrLink::Uci, 19, 64),
    (NrLink::Uci, 12, 100),
    (NrLink::Uci, 12, 8192),
    (NrLink::Uci, 19, 215),
    (NrLink::Uci, 200, 500),
    (NrLink::Uci, 1012, 1087),
    (NrLink::Uci, 361, 1089),
    (NrLink::Uci, 1706, 16385),
];

/// The corner of these links with this number, if they have so many.
pub(super) fn corner_word(links: &[NrLink], index: usize) -> Option<Word> {
    let (link, payload, coded) = CORNERS.into_iter().filter(|(link, ..)| links.contains(link)).nth(index)?;
    Some(Word { payload, coded, rnti: u16::MAX, link: link_number(link) })
}

/// The shortest code of two blocks, if these links have one.
pub(super) fn two_block_word(links: &[NrLink]) -> Option<Word> {
    let word = Word { payload: 360, coded: 1088, rnti: 0, link: link_number(NrLink::Uci) };
    links.contains(&NrLink::Uci).then_some(word)
}

/// A DCI of several beats at any width, whose punctured bits end in the middle of a step.
pub(super) fn partial_step_word(links: &[NrLink]) -> Option<Word> {
    let word = Word { payload: 40, coded: 301, rnti: 0, link: link_number(NrLink::Dci) };
    links.contains(&NrLink::Dci).then_some(word)
}

pub(super) fn allowed_word(links: &[NrLink], rng: &mut FrameRng) -> (Word, Code) {
    loop {
        let word = likely_word(links, rng);
        if let Some(code) = word.code(links) {
            return (word, code);
        }
    }
}

/// Most are a small step away from a word that is allowed.
pub(super) fn refused_word(links: &[NrLink], rng: &mut FrameRng) -> Word {
    loop {
        let links_drawn = if rng.random_bool(0.8) { links } else { &ALL_LINKS };
        let mut word = likely_word(links_drawn, rng);
        let bit = 1 << rng.random_range(0..u16::BITS);
        match rng.random_range(0..8) {
            0 => word.link ^= bit,
            1 => word.link = rng.random_range(0..4),
            2 => word.payload ^= bit,
            3 => word.coded ^= bit,
            4 => word.coded = [0, 1, 863, 865, 8193, 16386][rng.random_range(0..6)],
            _ => {}
        }
        if word.code(links).is_none() {
            return word;
        }
    }
}

/// Small sizes are likelier, since they cost less and the rules change more often among them.
fn likely_word(links: &[NrLink], rng: &mut FrameRng) -> Word {
    let link = *links.choose_weighted(rng, |&link| 1 + 5 * link_number(link)).unwrap_or(&NrLink::Bch);
    let (payload, coded) = match link {
        NrLink::Bch => (32, 864),
        NrLink::Dci => {
            let payload = edge_or_any(&[0, 1, 11, 12, 13, 140, 141], 6, 140, rng);
            (payload, coded_bits(payload.max(12) + 24, rng))
        }
        NrLink::Uci => {
            let payload = edge_or_any(&[11, 12, 19, 20, 359, 360, 1012, 1013, 1706, 1707], 12, 1706, rng);
            let payload = if rng.random_bool(0.25) { rng.random_range(12..20) } else { payload };
            let blocks = if payload >= 1013 || payload >= 360 && rng.random() { 2 } else { 1 };
            let k = payload.div_ceil(blocks) + if payload < 20 { 6 } else { 11 };
            (payload, blocks * coded_bits(k, rng) + rng.random_range(0..blocks))
        }
    };
    Word { payload, coded, rnti: rng.random(), link: link_number(link) }
}

/// An E for a block of `k` data and CRC bits.
fn coded_bits(k: u16, rng: &mut FrameRng) -> u16 {
    let n = k.next_power_of_two() << rng.random_range(0..4);
    let edges = [k, k + 3, 16 * k / 9, 16 * k / 7, k + 189, 3 * (n / 4), n, n + n / 8, 544, 1087];
    match rng.random_range(0..100) {
        0 => 8192,
        1..4 => log_uniform(k, 8192, rng),
        4..40 => edges[rng.random_range(0..edges.len())] + rng.random_range(0..3) - 1,
        _ => log_uniform(k, (12 * k).min(k + 1000), rng),
    }
}

fn edge_or_any(edges: &[u16], least: u16, most: u16, rng: &mut FrameRng) -> u16 {
    let edge = edges[rng.random_range(0..edges.len())];
    if rng.random_bool(0.15) { edge } else { log_uniform(least, most, rng) }
}

fn log_uniform(least: u16, most: u16, rng: &mut FrameRng) -> u16 {
    let ratio = f64::from(most + 1) / f64::from(least);
    (f64::from(least) * libm::pow(ratio, rng.random())) as u16
}
