//! The words at which the standard's rules for the sizes change their outcome.
//!
//! A fault in a comparison shows for a few of the millions of words, and nearly all of those are here.

use std::fmt;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::words::allowed_word;
use crate::code::nr::Sizes;
use crate::code::{NrLink, RateMatching};
use crate::hdl::nr::{Word, link_number};
use crate::random::FrameRng;

/// Above this E, only the longest that is allowed is a boundary.
const LAST_CHANGE: usize = 2400;

/// Payloads on both sides of each rule for A, with every boundary of E. K = 63 meets the rate 7/16 exactly, and
/// K = 153 meets 9/16 where that decides N.
const PAYLOADS: [(NrLink, &[usize]); 3] = [
    (NrLink::Bch, &[32]),
    (NrLink::Dci, &[11, 13, 39, 129, 140]),
    (NrLink::Uci, &[12, 19, 20, 52, 142, 359, 360, 1012, 1013, 1706]),
];
/// Those of them that are also sent at the greatest E, which takes many cycles.
const LONGEST: [usize; 3] = [140, 359, 1013];
/// DCI takes four LLRs in a step. With this payload, each of these E and the next two leave a step partly empty:
/// shortened and repeated at N = 64, and then punctured, shortened, wrapped once and wrapped twice.
const PARTIAL_STEPS: (usize, [usize; 6]) = (12, [45, 65, 101, 73, 129, 1025]);

/// What changes between one E and the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rule {
    Allowed,
    Blocks,
    Length,
    Method,
    ThreeQuarters,
    LightCheck,
}

/// A word on one side of a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Boundary {
    pub rule: Rule,
    /// Whether the rule's outcome changes at the next greater E, and not at the next smaller.
    pub is_last: bool,
}

/// The outcome of each rule but the first.
fn outcomes(sizes: Sizes) -> [(Rule, usize); 5] {
    let (n, method) = (sizes.n(), sizes.method());
    [
        (Rule::Blocks, sizes.blocks()),
        (Rule::Length, n),
        (Rule::Method, method.map_or(0, |method| 1 + method as usize)),
        (
            Rule::ThreeQuarters,
            usize::from(method == Some(RateMatching::Puncture) && 4 * sizes.block_coded() < 3 * n),
        ),
        (Rule::LightCheck, sizes.has_light_check().into()),
    ]
}

/// The first rule whose outcome differs at this E and the next.
fn change_after(sizes: Sizes) -> Option<Rule> {
    let next = outcomes(Sizes { coded: sizes.coded + 1, ..sizes });
    outcomes(sizes).into_iter().zip(next).find(|(here, next)| here != next).map(|((rule, _), _)| rule)
}

impl Boundary {
    /// Those that a word of these sizes stands at.
    pub(super) fn at(sizes: Sizes) -> impl Iterator<Item = Self> {
        let (allowed, before) = (sizes.allowed_coded(), Sizes { coded: sizes.coded - 1, ..sizes });
        let below = if sizes.coded == *allowed.start() { Some(Rule::Allowed) } else { change_after(before) };
        let above = if sizes.coded == *allowed.end() { Some(Rule::Allowed) } else { change_after(sizes) };
        [(below, false), (above, true)]
            .into_iter()
            .filter_map(|(rule, is_last)| Some(Self { rule: rule?, is_last }))
    }
}

fn word(Sizes { link, payload, coded }: Sizes, rnti: u16) -> Word {
    Word { payload: payload as u16, coded: coded as u16, rnti, link: link_number(link) }
}

/// The least E of this payload, and those on both sides of each change.
fn around_changes(sizes: Sizes) -> Vec<Sizes> {
    let (first, last) = sizes.allowed_coded().into_inner();
    let changes =
        (first..last.min(LAST_CHANGE)).filter(|&coded| change_after(Sizes { coded, ..sizes }).is_some());
    let mut all: Vec<usize> =
        [first].into_iter().chain(changes.flat_map(|coded| [coded, coded + 1])).collect();
    all.dedup();
    all.into_iter().map(|coded| Sizes { coded, ..sizes }).collect()
}

/// Just above a power of two, the rate 9/16 decides N. These are the payloads on both sides of it, for each such E.
fn around_the_thin_rate(link: NrLink) -> impl Iterator<Item = Word> {
    let crc_bits: &[usize] = if link == NrLink::Uci { &[6, 11] } else { &[24] };
    let just_above = (5..=9).flat_map(|power| (1 << power) + 1..=(9 << power) / 8);
    let sizes = just_above.flat_map(move |coded: usize| {
        let most_thin = (9 * coded - 1) / 16;
        let payloads =
            crc_bits.iter().flat_map(move |&crc| [most_thin, most_thin + 1].map(|k| k.saturating_sub(crc)));
        payloads.map(move |payload| Sizes { link, payload, coded })
    });
    let is_beside = |sizes: &Sizes| (16 * sizes.k()).abs_diff(9 * sizes.coded) <= 16;
    sizes.filter(is_beside).map(|sizes| word(sizes, 0)).filter(move |word| word.code(&[link]).is_some())
}

/// The words that every regression sends. Some are just beyond what is allowed.
pub(in crate::cosim) fn directed_words(links: &[NrLink]) -> Vec<Word> {
    let mut words = Vec::new();
    for (link, payloads) in PAYLOADS.into_iter().filter(|(link, _)| links.contains(link)) {
        for &payload in payloads {
            let (first, last) = Sizes { link, payload, coded: 0 }.allowed_coded().into_inner();
            let sizes = |coded| Sizes { link, payload, coded };
            let longest = LONGEST.contains(&payload).then_some(sizes(last));
            let all = around_changes(sizes(first))
                .into_iter()
                .chain(longest)
                .chain([first - 1, last + 1].map(sizes));
            words.extend(all.map(|sizes| word(sizes, 0x4601)));
        }
        words.extend(around_the_thin_rate(link));
        if link == NrLink::Dci {
            let (payload, firsts) = PARTIAL_STEPS;
            let all = firsts.into_iter().flat_map(|first| first..first + 3);
            words.extend(all.map(|coded| word(Sizes { link, payload, coded }, 0)));
        }
        // One wrong bit in a word that is allowed, and the payloads next to the allowed ones.
        let usual = word(Sizes { link, payload: 32, coded: 864 }, 0);
        let flipped = (0..u64::BITS).map(|bit| Word::from_bits(usual.bits() ^ 1 << bit));
        let payloads = [0, 11, 141, 1707].map(|payload| Word { payload, coded: 4000, ..usual });
        words.extend(flipped.chain(payloads).filter(|word| word.code(links).is_none()));
    }
    words
}

/// A random payload at one of its boundaries.
pub(in crate::cosim) fn random_word(links: &[NrLink], rng: &mut FrameRng) -> Word {
    let (any, code) = allowed_word(links, rng);
    let boundaries = code.nr().map(|parameters| around_changes(parameters.sizes)).unwrap_or_default();
    boundaries.choose(rng).map_or(any, |&sizes| word(sizes, rng.random()))
}

impl fmt::Display for Boundary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let change = match self.rule {
            Rule::Allowed => {
                return write!(f, "the {} E of a payload", if self.is_last { "greatest" } else { "least" });
            }
            Rule::Blocks => "a frame splits in two",
            Rule::Length => "N changes",
            Rule::Method => "the rate matching changes",
            Rule::ThreeQuarters => "three quarters of N are sent",
            Rule::LightCheck => "a parity-check bit moves",
        };
        write!(f, "the {} {change}", if self.is_last { "last E before" } else { "first E at which" })
    }
}
