//! What goes into a core for one frame, and what the golden model says must come out.

use super::situation::Situation;
use super::stimulus::Stimulus;
use crate::error::Result;
use crate::formats::octets::pack;
use crate::golden::{Golden, Reply};
use crate::hdl::{Fitted, Plan, SecondRound, Top};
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
    pub plan: Plan,
    pub word: Option<Word>,
    /// The rest is for the decoder.
    pub second_round: bool,
    /// Set if it is known what was sent.
    pub block_errors: Option<usize>,
    pub blocks: usize,
    pub situations: Vec<Situation>,
    /// The same frame if the list has no room for it, in a core that skips.
    pub if_skipped: Option<Box<Self>>,
    pub is_skipped: bool,
}

/// What goes on the configuration stream for a frame.
#[derive(Clone, Debug)]
pub(super) struct Word {
    /// The lowest first.
    pub bytes: Vec<u8>,
    /// What it says, for a message.
    pub meaning: String,
}

impl Word {
    pub fn of_mode(number: u8) -> Self {
        Self { bytes: vec![number], meaning: format!("mode {number}") }
    }
}

/// The golden model of a core, with its cycle model.
pub(super) struct Oracle {
    golden: Golden,
    /// Of a first round. It is kept, since working it out can take longer than simulating a frame.
    plan: Plan,
    /// Of a frame that an adaptive core gives to its list.
    listed_plan: Option<Plan>,
    encoder_plan: Option<Plan>,
    /// In a core with modes.
    word: Option<Word>,
}

impl Oracle {
    pub fn new(core: &Fitted) -> Result<Self> {
        let plan = Top::Decoder.plan(core);
        Ok(Self {
            golden: Golden::new(core)?,
            plan,
            listed_plan: core.is_adaptive().then(|| plan.with_second_round(core.timing().worst_decode)),
            encoder_plan: core.encoder.then(|| Top::Encoder.plan(core)),
            word: core.has_modes().then(|| Word::of_mode(core.mode as u8)),
        })
    }

    pub fn core(&self) -> &Fitted {
        &self.golden.core
    }

    pub fn reply(&self, llrs: &[i8]) -> Reply {
        self.golden.decode(llrs).0
    }

    pub fn decoded(&self, stimulus: Stimulus) -> Frame {
        let (output, outcome) = self.golden.decode(&stimulus.llrs);
        let skipped =
            |(output, outcome)| Frame { is_skipped: true, ..self.frame(&stimulus, output, &outcome) };
        let if_skipped = self.golden.if_skipped(&stimulus.llrs, &outcome).map(skipped).map(Box::new);
        Frame { if_skipped, ..self.frame(&stimulus, output, &outcome) }
    }

    fn frame(&self, stimulus: &Stimulus, output: Reply, outcome: &Outcome) -> Frame {
        let (core, code) = (self.core(), &self.core().code);
        let is_pair = code.blocks() == 2 && outcome.second.is_some();
        let first_difference = if is_pair { outcome.first_difference(code) } else { None };
        let second_round = SecondRound { blocks: outcome.retried, first_difference };
        let mut input: Vec<u8> = stimulus.llrs.iter().map(|llr| llr.cast_unsigned()).collect();
        input.resize(input.len().next_multiple_of(core.lanes), SPARE_LANE);
        Frame {
            output,
            plan: match (outcome.retried, self.listed_plan) {
                (0, _) => self.plan,
                (_, Some(plan)) => plan,
                _ => self.plan.with_second_round(core.design().decode_cycles(core, second_round)),
            },
            second_round: outcome.second.is_some(),
            block_errors: stimulus.sent.as_ref().map(|sent| self.block_errors(sent, outcome)),
            situations: Situation::of_frame(core, stimulus, outcome, first_difference),
            has_tlast: stimulus.has_tlast,
            blocks: code.blocks(),
            word: self.word.clone(),
            input,
            ..Frame::default()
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
        Frame {
            input,
            input_keep,
            has_tlast,
            output: self.golden.encode(&kept),
            plan: self.encoder_plan.unwrap_or_default(),
            word: self.word.clone(),
            ..Frame::default()
        }
    }
}
