//! The frames of the 5G core, each with the word that chooses its code.

use std::sync::OnceLock;

use rand::RngExt;

use super::words::{allowed_word, corner_word, partial_step_word, refused_word, two_block_word};
use super::{boundaries, repeats};
use crate::cosim::frame::{self, Frame, Oracle};
use crate::cosim::maker::Maker;
use crate::cosim::pattern::Pattern;
use crate::cosim::situation::Situation;
use crate::cosim::stimulus::Stimulus;
use crate::golden::Reply;
use crate::hdl::nr::{Word, plan_of_refusal};
use crate::random::rng_at;

/// Of the words of `illegal-words` and `mixed`.
const ILLEGAL_SHARE: f64 = 0.125;

/// Chooses the code of each frame.
#[derive(Default)]
pub(in crate::cosim) struct Chooser {
    /// Kept, since finding them takes longer than simulating a frame.
    boundary_words: OnceLock<Vec<Word>>,
}

impl Chooser {
    /// Unless it `keeps_code`, which is then the maker's, the frame has a code of its own.
    pub fn frame(&self, maker: &mut Maker, pattern: Pattern, keeps_code: bool) -> Frame {
        let (core, rng) = (maker.core, &mut maker.rng);
        let links = core.links();
        if matches!(pattern, Pattern::IllegalWords | Pattern::Mixed) && rng.random_bool(ILLEGAL_SHARE) {
            let word = refused_word(links, rng);
            let whole = word.beats(core.lanes);
            let beats = if rng.random_bool(0.3) { rng.random_range(1..=whole) } else { whole };
            return refused_frame(maker, word, beats);
        }
        if keeps_code {
            return with_own_word(maker.oracle, stimulus(maker, pattern));
        }
        let directed = match pattern {
            Pattern::Clean => corner_word(links, maker.index),
            // The first of these fail in every way that a frame of two blocks can.
            Pattern::CrcCases if maker.index < 4 => two_block_word(links),
            Pattern::EarlyTlast if maker.index < 3 => partial_step_word(links),
            Pattern::SizeBoundaries => {
                let directed = self.boundary_words.get_or_init(|| boundaries::directed_words(links));
                Some(
                    directed.get(maker.index).copied().unwrap_or_else(|| boundaries::random_word(links, rng)),
                )
            }
            Pattern::Repeats => repeats::word(core, maker.index),
            _ => None,
        };
        let (word, code) = match directed.map(|word| (word, word.code(links))) {
            Some((word, Some(code))) => (word, code),
            Some((word, None)) => return refused_frame(maker, word, 1),
            None => allowed_word(links, rng),
        };
        let core = &core.fitted_to(code);
        let oracle = &Oracle::new(core).expect("a core decodes every code of its links");
        let mut maker = Maker { core, oracle, rng: rng_at(rng.random(), &[]), ..*maker };
        // The word has an RNTI whatever its link, which only DCI may heed.
        Frame { word: Some(on_the_stream(word)), ..oracle.decoded(stimulus(&mut maker, pattern)) }
    }
}

/// A frame of the oracle's code, with the word of that code if the core takes one.
pub(in crate::cosim) fn with_own_word(oracle: &Oracle, stimulus: Stimulus) -> Frame {
    let frame = oracle.decoded(stimulus);
    Frame { word: Word::of(&oracle.core().code).map(on_the_stream).or(frame.word), ..frame }
}

fn on_the_stream(word: Word) -> frame::Word {
    frame::Word { bytes: word.bits().to_le_bytes().to_vec(), meaning: word.to_string() }
}

fn stimulus(maker: &mut Maker, pattern: Pattern) -> Stimulus {
    if pattern != Pattern::Repeats {
        return maker.stimulus(pattern);
    }
    let coded = maker.core.code.codeword(&maker.message());
    Stimulus::new(repeats::llrs(maker.core, maker.index, &coded, &mut maker.rng))
}

/// Whole beats, with a word that the core does not allow.
fn refused_frame(maker: &mut Maker, word: Word, beats: usize) -> Frame {
    let (lanes, rng) = (maker.core.lanes, &mut maker.rng);
    let is_cut = beats < word.beats(lanes);
    Frame {
        input: (0..beats * lanes).map(|_| rng.random()).collect(),
        has_tlast: is_cut || rng.random(),
        output: Reply::to_refused_word(is_cut),
        plan: plan_of_refusal(maker.core, beats),
        word: Some(on_the_stream(word)),
        situations: vec![Situation::WordNotAllowed],
        ..Frame::default()
    }
}
