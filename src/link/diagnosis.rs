//! When nothing decodes: tries the usual misunderstandings on a few frames.

use serde::Serialize;

use super::Received;
use super::fit::{self, outcomes};
use crate::code::Code;
use crate::error::Result;
use crate::formats::samples::has_weak_odd_values;
use crate::model::Outcome;

/// From this [`fit::misfit`] on, most frames are decoded wrongly.
const POOR_FIT: f64 = 0.7;
const CHECK: &str = "check the code's options, the file's format, that it starts on a frame, and the SNR";

/// Advice on a capture that did not decode.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Hint {
    /// The changes to the command line, such as "add --flip-sign". None if none was found.
    pub changes: Vec<String>,
    pub message: String,
}

/// One guess at what the transmitter did.
struct Guess {
    code: Code,
    /// Whether the sign is the opposite of what was decoded.
    negated: bool,
}

struct Trial<'a> {
    code: &'a Code,
    /// Whether `--flip-sign` was given.
    flipped: bool,
    frames: &'a [Vec<f32>],
}

impl Received {
    /// A hint, if three quarters of the frames failed, or without a CRC if they do not fit the code.
    pub fn diagnose(&self, code: &Code, flipped: bool) -> Result<Option<Hint>> {
        let trial = Trial { code, flipped, frames: &self.suspects.frames };
        if code.crc().width() == 0 {
            return trial.without_crc();
        }
        (4 * self.failed >= 3 * self.frames).then(|| trial.search()).transpose()
    }
}

impl Trial<'_> {
    fn search(&self) -> Result<Hint> {
        let layouts = self.code.layouts()?;
        let variants: Vec<Vec<Code>> = layouts.iter().map(Code::with_usual_starts).collect::<Result<_>>()?;
        let mut guesses = Vec::new();
        for start in 0..variants[0].len() {
            for negated in [false, true] {
                guesses.extend(variants.iter().map(|codes| Guess { code: codes[start].clone(), negated }));
            }
        }
        // A wrong sign looks just like some odd start value or RNTI, so those come last.
        let mut found = self.best(guesses)?;
        if found.is_none() {
            let solved =
                layouts.into_iter().map(|code| self.with_solved_start(code)).collect::<Result<Vec<_>>>()?;
            found = self.best(solved.into_iter().flatten().collect())?;
        }
        Ok(self.hint(found, self.code.no_variant_passes()))
    }

    fn hint(&self, found: Option<(Vec<String>, usize)>, fault: &str) -> Hint {
        let tried = self.frames.len();
        let Some((changes, good)) = found else { return self.last_resort(fault) };
        let advice = match changes.is_empty() {
            true => "decode with floating-point SC, or correct --llr-scale".to_owned(),
            false => changes.join(" and "),
        };
        Hint {
            changes,
            message: format!("{advice}: then {good} of {tried} failed frames that were tried pass"),
        }
    }

    /// The changes that make most frames good, the fewest on a tie, if they beat chance.
    fn best(&self, guesses: Vec<Guess>) -> Result<Option<(Vec<String>, usize)>> {
        let tried = self.frames.len();
        // By chance, one of many guesses passes a short CRC on a frame or two.
        let check_bits = self.code.crc().width() * self.code.blocks();
        let needed =
            tried.div_ceil(5).max(12_usize.div_ceil(check_bits)) + usize::from(check_bits < 6) * tried / 2;
        let mut results = Vec::new();
        for guess in guesses {
            let outcomes = self.outcomes(&guess)?;
            let good = outcomes.iter().filter(|outcome| outcome.status(&guess.code).is_good()).count();
            results.push((self.changes(&guess), good));
        }
        results.retain(|&(_, good)| good >= needed);
        Ok(results.into_iter().min_by_key(|(changes, good)| (tried - good, changes.len())))
    }

    fn outcomes(&self, guess: &Guess) -> Result<Vec<Outcome>> {
        let signed =
            |frame: &Vec<f32>| frame.iter().map(|&llr| if guess.negated { -llr } else { llr }).collect();
        outcomes(&guess.code, &self.frames.iter().map(signed).collect::<Vec<_>>())
    }

    fn with_solved_start(&self, code: Code) -> Result<Option<Guess>> {
        let outcomes = outcomes(&code, self.frames)?;
        let blocks = outcomes.iter().flat_map(|outcome| outcome.first.message.chunks_exact(code.n()));
        Ok(code.with_solved_start(blocks)?.map(|code| Guess { code, negated: false }))
    }

    /// Without a CRC, a wrong reading shows by giving codewords that are far from what was received.
    fn without_crc(&self) -> Result<Option<Hint>> {
        if let Some(code) = self.code.in_other_order()?
            && 2.0 * fit::distance(&code, self.frames)? < fit::distance(self.code, self.frames)?
        {
            let changes = self.changes(&Guess { code, negated: false });
            let message =
                format!("{}: there is no CRC to check, but the frames fit that order far better", changes[0]);
            return Ok(Some(Hint { changes, message }));
        }
        let is_poor = fit::is_telling(self.code, self.frames.len())
            && fit::misfit(self.code, self.frames)?.is_some_and(|misfit| misfit > POOR_FIT);
        let fault = "there is no CRC to check, but the frames fit this code little better than noise would, so most are probably wrong";
        Ok((is_poor || self.may_be_complex(0.1))
            .then(|| self.last_resort(if is_poor { fault } else { "there is no CRC to check" })))
    }

    /// Whether every second LLR has less than this share of the others' power.
    fn may_be_complex(&self, share: f64) -> bool {
        has_weak_odd_values(self.frames.iter().flatten().map(|&llr| f64::from(llr)), share)
    }

    /// For frames that no option of the code mends.
    fn last_resort(&self, fault: &str) -> Hint {
        match self.may_be_complex(0.4) {
            true => Hint {
                changes: vec!["add --complex real".to_owned()],
                message: format!(
                    "{fault}. Every second value is weak: if the file holds complex samples, add --complex real"
                ),
            },
            false => Hint { changes: Vec::new(), message: format!("{fault}; {CHECK}") },
        }
    }

    fn changes(&self, guess: &Guess) -> Vec<String> {
        let (given, code) = (self.code, &guess.code);
        let toggle = |on: bool, flag: &str| format!("{} {flag}", if on { "drop" } else { "add" });
        let changes = [
            guess.negated.then(|| toggle(self.flipped, "--flip-sign")),
            (code.bit_order() != given.bit_order()).then(|| format!("use --bit-order {}", code.bit_order())),
            (code.is_systematic() != given.is_systematic())
                .then(|| toggle(given.is_systematic(), "--systematic")),
            (code.crc_init() != given.crc_init()).then(|| format!("use {}", code.start_flag())),
        ];
        changes.into_iter().flatten().collect()
    }
}
