//! What the golden model says that a core must give at its ports.

use crate::error::Result;
use crate::formats::octets::{pack, unpack};
use crate::hdl::{Fitted, Top};
use crate::model::{Decoded, Decoder, Outcome, Status};

/// A frame on an output stream.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reply {
    /// Without the bytes that fill up the last beat.
    pub bytes: Vec<u8>,
    pub user: u16,
}

impl Reply {
    /// To a frame whose configuration word the core does not allow.
    pub fn to_refused_word(is_cut: bool) -> Self {
        let status = if is_cut { Status::NOT_ALLOWED.with_framing_error() } else { Status::NOT_ALLOWED };
        Self { bytes: vec![0], user: status.word() }
    }

    /// To a frame whose mode the core does not have.
    pub fn to_unknown_mode(top: Top, is_cut: bool) -> Self {
        if top == Top::Decoder { Self::to_refused_word(is_cut) } else { Self { bytes: vec![0], user: 1 } }
    }
}

pub(crate) struct Golden {
    pub core: Fitted,
    decoder: Decoder,
}

impl Golden {
    pub fn new(core: &Fitted) -> Result<Self> {
        Ok(Self { core: core.clone(), decoder: Decoder::new(&core.code, core.decoder_settings()?)? })
    }

    /// The decoder's reply, and how it came about. Fewer LLRs than a frame has mean an early `tlast`.
    pub fn decode(&self, llrs: &[i8]) -> (Reply, Outcome) {
        let outcome = self.decoder.outcome_of_bytes(self.core.format, llrs);
        (self.reply(self.decoder.delivered(&outcome), llrs), outcome)
    }

    /// The reply and the outcome of the same frame if the list has no room for it, where that can happen.
    pub fn if_skipped(&self, llrs: &[i8], outcome: &Outcome) -> Option<(Reply, Outcome)> {
        outcome.second.as_ref().filter(|_| self.core.skips())?;
        let outcome = Outcome::single(outcome.first.clone());
        let Decoded { payload, status } = self.decoder.delivered(&outcome);
        Some((self.reply(Decoded { payload, status: status.with_skip() }, llrs), outcome))
    }

    fn reply(&self, Decoded { payload, status }: Decoded, llrs: &[i8]) -> Reply {
        let status =
            if llrs.len() < self.core.code.frame_bits() { status.with_framing_error() } else { status };
        Reply { bytes: pack(&payload).collect(), user: status.word() }
    }

    /// The encoder's reply. Missing bytes count as 0, and missing beats mean an early `tlast`.
    pub fn encode(&self, bytes: &[u8]) -> Reply {
        let (core, code) = (&self.core, &self.core.code);
        let payload: Vec<bool> =
            unpack(bytes).chain(std::iter::repeat(false)).take(code.payload_bits()).collect();
        let is_cut = bytes.len().div_ceil(core.out_bytes) < core.output_beats();
        Reply { bytes: pack(&code.codeword(&code.message(&payload))).collect(), user: is_cut.into() }
    }
}
