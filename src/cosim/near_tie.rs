//! Moves a frame to where a change of one in a single LLR changes what the decoder delivers.
//!
//! A wrong magnitude inside a decoder shows at its ports only if some decision hangs on it. In a random
//! frame that is rare, and rarer the larger the magnitude. Here the LLRs in which two codewords differ
//! are taken from one to the other in steps of one, and bisection finds the step at which the golden
//! model changes its mind. The values on the way to that decision then cancel almost exactly.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::frame::Oracle;
use crate::code::{Code, Role};
use crate::random::FrameRng;

/// One LLR's part of the way.
struct Slide {
    place: usize,
    from: i8,
    to: i8,
}

impl Slide {
    fn steps(&self) -> usize {
        self.from.abs_diff(self.to).into()
    }
}

/// Puts a near-tie at a random information bit of `block`. The LLRs that change get these magnitudes.
pub(super) fn add(
    oracle: &Oracle,
    llrs: &mut [i8],
    block: usize,
    magnitudes: RangeInclusive<i8>,
    rng: &mut FrameRng,
) {
    let places = differing_places(&oracle.core().code, block, rng);
    let slide = |place: usize| {
        let sign = if llrs[place] < 0 { -1 } else { 1 };
        let [from, to] = [(); 2].map(|()| rng.random_range(magnitudes.clone()));
        Slide { place, from: sign * from, to: -sign * to.max(1) }
    };
    let slides: Vec<Slide> = places.into_iter().map(slide).collect();
    let mut reply_after = |steps: usize| {
        advance(llrs, &slides, steps);
        oracle.reply(llrs)
    };
    let first = reply_after(0);
    let (mut same, mut other) = (0, slides.iter().map(Slide::steps).sum());
    while other - same > 1 {
        let middle = usize::midpoint(same, other);
        let reply = reply_after(middle);
        *if reply.bytes == first.bytes && reply.user == first.user { &mut same } else { &mut other } = middle;
    }
    advance(llrs, &slides, if rng.random() { same } else { other });
}

/// The places, in random order, in which two codewords differ that part ways at one information bit.
fn differing_places(code: &Code, block: usize, rng: &mut FrameRng) -> Vec<usize> {
    let position = code.info_positions()[rng.random_range(0..code.k())];
    // A mutual bit is decided from more than one block.
    let blocks = if code.roles()[position] == Role::Mutual { 2 } else { 1 };
    let mut places = Vec::new();
    for block in (block..block + blocks).map(|block| block % code.blocks()) {
        // That bit's row of the generator matrix, shifted so that every lane of the tree gets its turn.
        let shift = rng.random_range(0..code.n());
        let row = (0..code.n()).filter(|index| (index ^ shift) & !position == 0);
        let place = |index| if code.matching().is_some() { index } else { code.transmitted_index(index) };
        places.extend(row.map(|index| block * code.n() + place(index)));
    }
    if let Some(matching) = code.matching() {
        places.sort_unstable();
        let differs = |source: &Option<usize>| source.is_some_and(|bit| places.binary_search(&bit).is_ok());
        places = (0..code.frame_bits()).filter(|&place| differs(&matching.sources[place])).collect();
    }
    places.shuffle(rng);
    places
}

/// Sets the LLRs to where they are this many steps along the way.
fn advance(llrs: &mut [i8], slides: &[Slide], mut steps: usize) {
    for slide in slides {
        let taken = steps.min(slide.steps());
        steps -= taken;
        llrs[slide.place] = (i16::from(slide.from) + i16::from(slide.to.signum()) * taken as i16) as i8;
    }
}
