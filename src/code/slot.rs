//! Fits the blocks of PCM into a frame of any length: N, the matching, and the bits that are sent.

use super::matching::{barred_positions, weakened_positions};
use super::shapes::{MAX_N, MIN_N};
use super::{BitOrder, CodeOptions, Matching, RateMatching};
use crate::error::{Result, ensure};

/// How often a block can be sent.
const MAX_PASSES: usize = 4;

/// The places of a block of `n`, as it would be sent unmatched, that a method sends.
///
/// In either order, shortening leaves out the end of u F^(kron n) and puncturing its start. The positions that this
/// freezes then lie together, which keeps a decoder's tree small. A repeated block ends with a whole pass, so that a decoder
/// can hand each sum on as it is made.
pub(crate) fn usual_places(
    method: Option<RateMatching>,
    n: usize,
    sent: usize,
    order: BitOrder,
) -> Vec<usize> {
    if sent >= n {
        return (sent.next_multiple_of(n) - sent..).take(sent).map(|place| place % n).collect();
    }
    let kept = if method == Some(RateMatching::Shorten) { 0..sent } else { n - sent..n };
    (0..n).filter(|&place| kept.contains(&order.index(place, n))).collect()
}

/// What a construction needs to know of a matching.
pub(super) struct Pattern {
    /// `None` if every bit is sent once, in its usual order.
    pub matching: Option<Matching>,
    pub gains: Vec<f64>,
    pub is_barred: Vec<bool>,
    /// The first positions, which a ranking that cannot see the gains overrates.
    pub weakened: usize,
}

impl CodeOptions {
    /// The bits that each block sends, if `coded` is given.
    pub(super) fn sent_bits(&self, blocks: usize) -> Result<Option<usize>> {
        let Some(coded) = self.coded else {
            for (flag, is_given) in [("--matching", self.matching.is_some()), ("sent", self.sent.is_some())] {
                ensure!(!is_given, "{flag} needs the length of a frame; add --coded");
            }
            return Ok(None);
        };
        let (n, longer) = self.n.map_or((MAX_N, ""), |n| (n, ", or a larger --n"));
        let most = (MAX_PASSES * blocks).saturating_mul(n);
        ensure!(
            coded <= most,
            "--coded {coded} is more than {blocks} x {n} bits sent {MAX_PASSES} times; use --coded {most} or less{longer}"
        );
        let (sent, above) = (coded / blocks, coded.next_multiple_of(blocks).max(blocks));
        ensure!(
            coded == above,
            "--coded {coded} does not give each of {blocks} blocks the same number of bits, at least one; use --coded {}{above}{}",
            if sent > 0 { format!("{} or ", sent * blocks) } else { String::new() },
            if sent > 0 { ", or --blocks 1" } else { "" }
        );
        Ok(Some(sent))
    }

    /// The block length for `sent` bits. `k_at` gives K for a length at which there is a code.
    pub(super) fn length_for(&self, sent: usize, k_at: impl Fn(usize) -> Option<usize>) -> usize {
        let (above, below) =
            (sent.next_power_of_two().clamp(MIN_N, MAX_N), (1 << sent.ilog2()).clamp(MIN_N, MAX_N));
        // Repeating a few bits at a low rate loses less than a block of twice the length costs.
        let repeats = || 8 * sent <= 9 * below && k_at(below).is_some_and(|k| 16 * k < 9 * sent);
        let is_below = self.matching.map_or_else(repeats, |method| method == RateMatching::Repeat);
        if is_below { below } else { above }
    }

    pub(super) fn pattern(&self, n: usize, k: usize, blocks: usize, order: BitOrder) -> Result<Pattern> {
        let sent = self.sent_bits(blocks)?.unwrap_or(n);
        let method = RateMatching::suited(n, k, sent).map(|suited| self.matching.unwrap_or(suited));
        if let Some(method) = method {
            let (relation, others) =
                if sent > n { ("more", "repeat") } else { ("fewer", "puncture or shorten") };
            ensure!(
                (method == RateMatching::Repeat) == (sent > n),
                "--matching {method} cannot make a block of {n} bits send {sent}, which is {relation}; use --matching {others}"
            );
        }
        let usual = usual_places(method, n, sent, order);
        let places = self.sent.as_ref().unwrap_or(&usual);
        check_places(places, n, sent)?;
        let bits: Vec<usize> = places.iter().map(|&place| order.index(place, n)).collect();
        let matching = Matching::new(method, n, blocks, &bits);
        let gains = matching.gains(n);
        Ok(Pattern {
            matching: (method.is_some() || *places != usual).then_some(matching),
            is_barred: barred_positions(&gains),
            gains,
            weakened: if method == Some(RateMatching::Puncture) { weakened_positions(n, sent) } else { 0 },
        })
    }
}

fn check_places(places: &[usize], n: usize, sent: usize) -> Result<()> {
    ensure!(
        places.len() == sent,
        "sent lists {} bits, but --coded gives a block {sent}; drop one of the two",
        places.len()
    );
    let mut is_sent = vec![false; n];
    for &place in places {
        ensure!(place < n, "sent holds bit {place}, but N = {n} ends at {}", n - 1);
        let is_again = std::mem::replace(&mut is_sent[place], true);
        ensure!(!is_again || sent > n, "sent holds bit {place} twice, though the block is not repeated");
    }
    let missing = is_sent.iter().position(|&is_sent| !is_sent).filter(|_| sent > n);
    ensure!(missing.is_none(), "sent lacks bit {}, though the block is repeated", missing.unwrap_or(0));
    Ok(())
}
