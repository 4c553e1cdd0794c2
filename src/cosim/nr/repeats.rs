//! Frames whose repeated LLRs add up beyond the clamp.
//!
//! A sum that is a power of two has one bit set, so a clamp that overlooks that bit makes it 0.

use std::ops::RangeInclusive;

use rand::RngExt;

use crate::code::{Code, NrLink};
use crate::hdl::Core;
use crate::hdl::nr::{Word, link_number};
use crate::random::FrameRng;

/// After the powers of two come the greatest sum, and two frames of sums that go out and come back.
const OTHER_FRAMES: usize = 3;

/// The link that sends a bit most often, the N of its shortest payload, and how often that is at most.
fn most_repeated(links: &[NrLink]) -> Option<(NrLink, usize, usize)> {
    [(NrLink::Uci, 256, 32), (NrLink::Dci, 512, 16)].into_iter().find(|(link, ..)| links.contains(link))
}

/// The powers of two that a sum can have beyond the clamp.
pub(super) fn powers_beyond_the_clamp(core: &Core) -> RangeInclusive<u32> {
    let most_times: usize = most_repeated(core.links()).map_or(1, |(.., times)| times);
    core.format.internal_bits() - 1..=core.format.llr_bits() - 2 + most_times.ilog2()
}

pub(in crate::cosim) fn frames(core: &Core) -> usize {
    most_repeated(core.links()).map_or(0, |_| powers_beyond_the_clamp(core).count() + OTHER_FRAMES)
}

/// What the sums of a frame are to be.
#[derive(Clone, Copy)]
enum Sums {
    Power(u32),
    Greatest,
    OutAndBack,
}

impl Sums {
    fn of_frame(core: &Core, index: usize) -> Self {
        let mut first = powers_beyond_the_clamp(core).map(Self::Power).chain([Self::Greatest]);
        first.nth(index % frames(core).max(1)).unwrap_or(Self::OutAndBack)
    }
}

pub(in crate::cosim) fn word(core: &Core, index: usize) -> Option<Word> {
    let (link, n, most_times) = most_repeated(core.links())?;
    let times = match Sums::of_frame(core, index) {
        Sums::Power(power) => 1 << (power + 2 - core.format.llr_bits()),
        Sums::Greatest | Sums::OutAndBack => most_times,
    };
    Some(Word { payload: 12, coded: (times * n) as u16, rnti: 0, link: link_number(link) })
}

/// The LLRs of that frame's coded bits.
pub(in crate::cosim) fn llrs(core: &Core, index: usize, coded: &[bool], rng: &mut FrameRng) -> Vec<i8> {
    let (largest, sums) = (core.format.max_input(), Sums::of_frame(core, index));
    let llr = |(place, &bit): (usize, &bool)| {
        let size = match sums {
            Sums::Power(_) => largest / 2 + 1,
            Sums::Greatest => largest,
            Sums::OutAndBack if 2 * place < coded.len() => -largest,
            Sums::OutAndBack => largest - i8::from(rng.random_bool(0.2)),
        };
        if bit { -size } else { size }
    };
    coded.iter().enumerate().map(llr).collect()
}

/// The power of two that every sum of a frame has, if they do have one.
pub(super) fn common_power(code: &Code, llrs: &[i8]) -> Option<u32> {
    let sums = code.matching()?.recover(llrs.iter().map(|&llr| llr.into()));
    let size = sums[0].abs() as u32;
    (size.is_power_of_two() && sums.iter().all(|sum| sum.abs() == sums[0].abs())).then(|| size.ilog2())
}
