//! What goes into a core for one frame, and what the golden model says must come out.

use std::sync::OnceLock;

use super::nr::{NrSituation, boundaries};
use super::situation::Situation;
use super::stimulus::Stimulus;
use crate::error::Result;
use crate::formats::octets::pack;
use crate::golden::{Golden, Reply};
use crate::hdl::nr::{Plan, Word};
use crate::hdl::{Core, SecondRound};
use crate::model::Outcome;

/// Fills the lanes past a frame's end, which a core must ignore.
const SPARE_LANE: u8 = i8::MIN.cast_unsigned();

#[derive(Clone, Debug, Default)]
pub(super) struct Frame {
    /// Whole beats.
    pub input: Vec<u8>,
    /// `tkeep` of each input byte, for the encoder.
    pub input_keep: Vec<bool>,
    pub has_tlast: bool,
    pub output: Reply,
    /// The rest is for the decoder. This is how long `busy` is high.
    pub cycles: usize,
    pub second_round: bool,
    /// Set if it is known what was sent.
    pub block_errors: Option<usize>,
    pub blocks: usize,
    pub situations: Vec<Situation>,
    pub setup: Option<Setup>,
}

/// A frame's configuration word, and the timing that follows from it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setup {
    pub word: Word,
    pub plan: Plan,
}

impl Frame {
    /// Whole beats, with a word that the core does not allow.
    pub fn refused(core: &Core, word: Word, input: Vec<u8>, has_tlast: bool) -> Self {
        let (beats, situations) =
            (input.len() / core.lanes, vec![Situation::Nr(NrSituation::WordNotAllowed)]);
        let (output, plan) =
            (Reply::to_refused_word(beats < word.beats(core.lanes)), Plan::of_refusal(beats));
        let setup = Some(Setup { word, plan });
        Self { input, has_tlast, output, cycles: plan.busy, situations, setup, ..Self::default() }
    }
}

/// The golden model of a core, with its cycle model.
pub(super) struct Oracle {
    golden: Golden,
    /// Kept, since working it out can take longer than simulating a frame.
    first_round_cycles: usize,
    setup: Option<Setup>,
    /// Kept for the same reason.
    boundary_words: OnceLock<Vec<Word>>,
}

impl Oracle {
    pub fn new(core: &Core) -> Result<Self> {
        let setup = Word::of(&core.code).map(|word| Setup { word, plan: Plan::of(core) });
        Ok(Self {
            golden: Golden::new(core)?,
            first_round_cycles: core.timing().decode,
            setup,
            boundary_words: OnceLock::new(),
        })
    }

    pub fn core(&self) -> &Core {
        &self.golden.core
    }

    pub fn boundary_words(&self) -> &[Word] {
        self.boundary_words.get_or_init(|| boundaries::directed_words(&self.core().links))
    }

    pub fn reply(&self, llrs: &[i8]) -> Reply {
        self.golden.decode(llrs).0
    }

    pub fn decoded(&self, stimulus: Stimulus) -> Frame {
        let (core, code) = (self.core(), &self.core().code);
        let (output, outcome) = self.golden.decode(&stimulus.llrs);
        let is_pair = code.blocks() == 2 && outcome.second.is_some();
        let first_difference = if is_pair { outcome.first_difference(code) } else { None };
        let second_round = SecondRound { blocks: outcome.retried, first_difference };
        let mut input: Vec<u8> = stimulus.llrs.iter().map(|llr| llr.cast_unsigned()).collect();
        input.resize(input.len().next_multiple_of(core.lanes), SPARE_LANE);
        Frame {
            output,
            cycles: match outcome.retried {
                0 => self.first_round_cycles,
                _ => core.arch.design().decode_cycles(core, second_round),
            },
            second_round: outcome.second.is_some(),
            block_errors: stimulus.sent.as_ref().map(|sent| self.block_errors(sent, &outcome)),
            situations: Situation::of_frame(core, &stimulus, &outcome, first_difference),
            has_tlast: stimulus.has_tlast,
            blocks: code.blocks(),
            setup: self.setup,
            input,
            input_keep: Vec::new(),
        }
    }

    fn block_errors(&self, sent: &[bool], outcome: &Outcome) -> usize {
        let code = &self.core().code;
        let blocks = sent.chunks_exact(code.n()).zip(outcome.last().message.chunks_exact(code.n()));
        blocks.filter(|(sent, decided)| code.data_positions().iter().any(|&i| sent[i] != decided[i])).count()
    }

    /// A whole payload on its way through the encoder.
    pub fn encoded_payload(&self, payload: &[bool]) -> Frame {
        let length = self.core().output_beats() * self.core().out_bytes;
        let mut input: Vec<u8> = pack(payload).collect();
        let keep = (0..length).map(|byte| byte < input.len()).collect();
        input.resize(length, 0);
        self.encoded(input, keep, true)
    }

    /// Any beats on their way through the encoder. Bytes that are missing or not kept count as 0.
    pub fn encoded(&self, input: Vec<u8>, input_keep: Vec<bool>, has_tlast: bool) -> Frame {
        let kept: Vec<u8> =
            input.iter().zip(&input_keep).map(|(&byte, &keep)| if keep { byte } else { 0 }).collect();
        Frame { input, input_keep, has_tlast, output: self.golden.encode(&kept), ..Frame::default() }
    }
}
