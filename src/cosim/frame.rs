//! What goes into a core for one frame, and what the golden model says must come out.

use bitvec::order::Lsb0;
use bitvec::view::BitView;

use super::pins::Widths;
use super::situation::Situation;
use crate::error::Result;
use crate::handoff::golden_model;
use crate::hdl::{Core, SecondRound, Top};
use crate::model::{Decoder, Outcome};

#[derive(Clone, Debug, Default)]
pub(super) struct Frame {
    /// Whole beats.
    pub input: Vec<u8>,
    /// `tkeep` of each input byte, for the encoder.
    pub input_keep: Vec<bool>,
    pub has_tlast: bool,
    /// Without the bytes that fill up the last beat.
    pub output: Vec<u8>,
    pub user: u16,
    /// The rest is for the decoder. This is how long `busy` is high.
    pub cycles: usize,
    pub second_round: bool,
    /// Set if it is known what was sent.
    pub block_errors: Option<usize>,
    pub situations: Vec<Situation>,
}

/// The input of a decoder for one frame.
pub(super) struct Stimulus {
    /// Fewer than a frame has, if `tlast` comes early.
    pub llrs: Vec<i8>,
    pub has_tlast: bool,
    /// The message that was encoded, if there was one.
    pub sent: Option<Vec<bool>>,
}

impl Stimulus {
    pub fn new(llrs: Vec<i8>) -> Self {
        Self { llrs, has_tlast: true, sent: None }
    }
}

/// Bits as bytes, the first lowest.
pub(super) fn pack(bits: &[bool]) -> Vec<u8> {
    let mut bytes = vec![0_u8; bits.len().div_ceil(8)];
    bits.iter().enumerate().for_each(|(index, &bit)| bytes.view_bits_mut::<Lsb0>().set(index, bit));
    bytes
}

pub(super) fn unpack(bytes: &[u8]) -> impl Iterator<Item = bool> {
    bytes.view_bits::<Lsb0>().iter().by_vals()
}

/// The golden model of a core.
pub(super) struct Oracle {
    pub core: Core,
    decoder: Decoder,
    /// Kept, since working it out can take longer than simulating a frame.
    first_round_cycles: usize,
}

impl Oracle {
    pub fn new(core: &Core) -> Result<Self> {
        Ok(Self {
            core: core.clone(),
            decoder: golden_model(core)?,
            first_round_cycles: core.timing().decode,
        })
    }

    pub fn decoded(&self, stimulus: Stimulus) -> Frame {
        let (core, code) = (&self.core, &self.core.code);
        let outcome = self.decoder.outcome_of_bytes(core.format, &stimulus.llrs);
        let delivered = self.decoder.delivered(&outcome);
        let is_cut = stimulus.llrs.len() < code.frame_bits();
        let status = if is_cut { delivered.status.with_framing_error() } else { delivered.status };
        let is_pair = code.blocks() == 2 && outcome.second.is_some();
        let first_difference = if is_pair { outcome.first_difference(code) } else { None };
        let second_round = SecondRound { blocks: outcome.retried, first_difference };
        Frame {
            output: pack(&delivered.payload),
            user: status.word(),
            cycles: match outcome.retried {
                0 => self.first_round_cycles,
                _ => core.arch.design().decode_cycles(core, second_round),
            },
            second_round: status.second_round(),
            block_errors: stimulus.sent.as_ref().map(|sent| self.block_errors(sent, &outcome)),
            situations: Situation::of_frame(core, &stimulus, &outcome, first_difference),
            has_tlast: stimulus.has_tlast,
            input: stimulus.llrs.into_iter().map(i8::cast_unsigned).collect(),
            input_keep: Vec::new(),
        }
    }

    fn block_errors(&self, sent: &[bool], outcome: &Outcome) -> usize {
        let code = &self.core.code;
        let blocks = sent.chunks_exact(code.n()).zip(outcome.last().message.chunks_exact(code.n()));
        blocks.filter(|(sent, decided)| code.data_positions().iter().any(|&i| sent[i] != decided[i])).count()
    }

    /// A whole payload on its way through the encoder.
    pub fn encoded_payload(&self, payload: &[bool]) -> Frame {
        let length = self.core.output_beats() * Widths::new(&self.core, Top::Encoder).input;
        let mut input = pack(payload);
        let keep = (0..length).map(|byte| byte < input.len()).collect();
        input.resize(length, 0);
        self.encoded(input, keep, true)
    }

    /// Any beats on their way through the encoder. Bytes that are missing or not kept count as 0.
    pub fn encoded(&self, input: Vec<u8>, input_keep: Vec<bool>, has_tlast: bool) -> Frame {
        let code = &self.core.code;
        let kept: Vec<u8> =
            input.iter().zip(&input_keep).map(|(&byte, &keep)| if keep { byte } else { 0 }).collect();
        let payload: Vec<bool> =
            unpack(&kept).chain(std::iter::repeat(false)).take(code.payload_bits()).collect();
        let is_cut = input.len() < self.core.payload_bytes();
        let output = pack(&code.codeword(&code.message(&payload)));
        Frame { input, input_keep, has_tlast, output, user: is_cut.into(), ..Frame::default() }
    }
}
