//! Tries frames with the other sign, and with the codes that a transmitter may have used in place of the user's.

use super::evidence::{BEYOND_CHANCE, Fit, decoder, negated};
use crate::code::Code;
use crate::error::Result;

/// In bits. Of two variants that explain the frames alike, the one with fewer changes is meant.
pub(super) const COST_OF_A_CHANGE: f64 = 2.0;
/// A frame that fits so well was almost surely decided rightly, so less than the usual is enough for its CRC.
const SURE_FIT: f64 = 24.0;
const ENOUGH_FOR_A_SURE_FRAME: f64 = 3.0;

pub(super) struct Variant {
    /// To the command line, such as "add --flip-sign".
    pub changes: Vec<String>,
    /// What the transmitter does that no option follows.
    pub fault: Option<&'static str>,
    /// Of fit and CRC, less what was spent on finding it.
    pub evidence: f64,
    /// Of fit and CRC, where the word of zeros counts too.
    pub plain_evidence: f64,
    /// Of the CRC alone, before any change is paid for.
    of_crc: f64,
    /// Some frame that passes has a [`SURE_FIT`].
    has_sure_frame: bool,
    code: Code,
    negates: bool,
}

/// All variants of the user's options, on some frames.
pub(super) struct Variants {
    /// The user's own first.
    all: Vec<Variant>,
    llrs: Vec<f32>,
}

impl Variants {
    /// `llrs` are whole frames, and `is_flipped` says whether `--flip-sign` was given for them.
    pub fn new(given: &Code, llrs: Vec<f32>, is_flipped: bool) -> Result<Self> {
        let (mut all, opposite) = (Vec::new(), negated(&llrs));
        let toggle = |is_on: bool, flag: &str| format!("{} {flag}", if is_on { "drop" } else { "add" });
        let has_crc = given.crc().width() > 0;
        for code in given
            .layouts()?
            .into_iter()
            .filter(|code| has_crc || code.is_systematic() == given.is_systematic())
        {
            for negates in
                [false, true].into_iter().filter(|&negates| !negates || has_crc || given.is_shortened())
            {
                let fit = Fit::new(&code, if negates { &opposite } else { &llrs })?;
                for start in code.starts(&fit.blocks(&code)) {
                    let changes = [
                        negates.then(|| toggle(is_flipped, "--flip-sign")),
                        (code.bit_order() != given.bit_order())
                            .then(|| format!("use --bit-order {}", code.bit_order())),
                        (code.is_systematic() != given.is_systematic())
                            .then(|| toggle(given.is_systematic(), "--systematic")),
                        start.flag.map(|flag| format!("use {flag}")),
                    ];
                    let changes: Vec<String> = changes.into_iter().flatten().collect();
                    let of_crc = (fit.of_crc(&start.code) - start.solved_bits as f64).max(0.0);
                    let passes = |message: &Vec<bool>| {
                        message.chunks_exact(code.n()).all(|block| start.code.passes_crc(block))
                    };
                    all.push(Variant {
                        evidence: fit.net() + of_crc
                            - COST_OF_A_CHANGE * (changes.len() + start.fault.iter().len()) as f64,
                        plain_evidence: fit.total + of_crc,
                        has_sure_frame: fit.net() > 0.0
                            && fit
                                .messages
                                .iter()
                                .zip(&fit.frames)
                                .any(|(message, &bits)| bits >= SURE_FIT && passes(message)),
                        of_crc,
                        changes,
                        fault: start.fault,
                        code: start.code,
                        negates,
                    });
                }
            }
        }
        Ok(Self { all, llrs })
    }

    pub fn given(&self) -> &Variant {
        &self.all[0]
    }

    /// The one that chance cannot explain, or else the user's own.
    pub fn best(&self) -> &Variant {
        let given = self.given();
        let is_proved = |variant: &&Variant| {
            let gain = variant.evidence - given.evidence;
            let is_sure = variant.has_sure_frame && variant.of_crc > 6.0 && given.of_crc == 0.0;
            gain >= if is_sure { ENOUGH_FOR_A_SURE_FRAME } else { BEYOND_CHANCE }
        };
        self.all.iter().filter(is_proved).max_by(|a, b| a.evidence.total_cmp(&b.evidence)).unwrap_or(given)
    }

    /// One that explains the frames just as well with the other sign, as that may only change an RNTI's last bit.
    pub fn twin_of(&self, best: &Variant) -> Option<&Variant> {
        let is_twin = |other: &&Variant| {
            other.negates != best.negates && (other.plain_evidence - best.plain_evidence).abs() < 1.0
        };
        self.all.iter().filter(|other| other.of_crc > 0.0 && other.fault == best.fault).find(is_twin)
    }

    pub fn frames(&self) -> usize {
        self.llrs.len() / self.given().code.frame_bits()
    }

    /// How many frames floating-point SC decodes with it.
    pub fn good_frames(&self, variant: &Variant) -> Result<usize> {
        let (code, llrs) = (&variant.code, if variant.negates { &negated(&self.llrs) } else { &self.llrs });
        let decoder = decoder(code)?;
        Ok(llrs
            .chunks_exact(code.frame_bits())
            .filter(|frame| decoder.outcome(frame).status(code).is_good())
            .count())
    }
}
