//! The frames of a core with modes, each with the word that chooses its code.

use rand::RngExt;

use super::frame::{Frame, Oracle, Word};
use super::maker::Maker;
use super::pattern::Pattern;
use super::situation::Situation;
use crate::golden::Reply;
use crate::hdl::Top;
use crate::random::rng_at;

/// Of the frames of `illegal-words` and `mixed`.
const UNKNOWN_SHARE: f64 = 0.125;

/// The maker of a frame in the mode that it gets. `modes` has the oracle of each that it may get.
pub(super) fn in_some_mode<'a>(modes: &'a [Oracle], maker: &mut Maker<'a>, pattern: Pattern) -> Maker<'a> {
    // These patterns count through their cases, so the modes take turns.
    let is_counted =
        matches!(pattern, Pattern::CrcCases | Pattern::WrongMutual | Pattern::NearMiss | Pattern::EarlyTlast);
    let (mode, index) = match is_counted {
        true => (maker.index % modes.len(), maker.index / modes.len()),
        false => (maker.rng.random_range(0..modes.len()), maker.index),
    };
    let oracle = &modes[mode];
    Maker { core: oracle.core(), oracle, index, rng: rng_at(maker.rng.random(), &[]), ..*maker }
}

/// Now and then, for the patterns that have them: a frame whose mode the core does not have. `first` is mode 0's oracle.
pub(super) fn unknown_frame(first: &Oracle, top: Top, maker: &mut Maker, pattern: Pattern) -> Option<Frame> {
    let (core, rng) = (first.core(), &mut maker.rng);
    if !(matches!(pattern, Pattern::IllegalWords | Pattern::Mixed) && rng.random_bool(UNKNOWN_SHARE)) {
        return None;
    }
    // A comparison that ignores a bit of the word, or is off by one, is wrong about few numbers.
    let count = core.modes().len() as u8;
    let near = rng.random_range(0..count) | 1 << rng.random_range(0..u8::BITS);
    let number = [count, near.max(count), rng.random_range(count..=u8::MAX)][rng.random_range(0..3)];
    let (whole, width) = match top {
        Top::Decoder => (core.input_beats(), core.lanes),
        Top::Encoder => (core.output_beats(), core.out_bytes),
    };
    let beats = if rng.random_bool(0.3) { rng.random_range(1..=whole) } else { whole };
    Some(Frame {
        input: (0..beats * width).map(|_| rng.random()).collect(),
        input_keep: if top == Top::Encoder { vec![true; beats * width] } else { Vec::new() },
        has_tlast: beats < whole || rng.random(),
        output: Reply::to_unknown_mode(top, beats < whole),
        plan: top.plan_of_unknown_mode(core),
        word: Some(Word::of_mode(number)),
        situations: [Situation::WordNotAllowed]
            .into_iter()
            .chain((beats < whole).then_some(Situation::EarlyTlast))
            .collect(),
        ..Frame::default()
    })
}
