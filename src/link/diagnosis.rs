//! When nothing decodes: tries the usual misunderstandings on a few frames.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::Received;
use super::fit::{self, outcomes};
use crate::code::{BitOrder, Code, CodeOptions};
use crate::error::Result;
use crate::formats::samples::has_weak_odd_values;
use crate::model::Outcome;

/// A start value that is read off the data must hold for this many blocks.
const WITNESSES: usize = 3;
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
#[derive(Clone)]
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
        let search = || if code.nr().is_some() { trial.search_nr() } else { trial.search() };
        (4 * self.failed >= 3 * self.frames).then(search).transpose()
    }
}

fn other(order: BitOrder) -> BitOrder {
    if order == BitOrder::Natural { BitOrder::Reversed } else { BitOrder::Natural }
}

/// With its count.
fn most_common<T: Ord>(values: impl IntoIterator<Item = T>) -> Option<(T, usize)> {
    let mut votes = BTreeMap::new();
    values.into_iter().for_each(|value| *votes.entry(value).or_insert(0) += 1);
    votes.into_iter().max_by_key(|&(_, count)| count)
}

impl Trial<'_> {
    fn search(&self) -> Result<Hint> {
        let (crc, init) = (self.code.crc(), self.code.crc_init());
        let layouts = self.layouts()?;
        let mut guesses = Vec::new();
        // 5G's control channel shifts ones into a register of zeros.
        let ones_shifted_in = crc.remainder(0, vec![true; crc.width()]);
        for init in BTreeSet::from([init, 0, crc.all_ones(), ones_shifted_in]) {
            for layout in &layouts {
                guesses.push(layout.with(|options| options.crc_init = Some(init))?);
            }
        }
        // A wrong sign looks just like some odd start value, so those come last.
        let mut found = self.best(guesses)?;
        if found.is_none() {
            let as_given = layouts.iter().filter(|layout| !layout.negated);
            let solved = as_given.map(|layout| self.with_solved_init(layout)).collect::<Result<Vec<_>>>()?;
            found = self.best(solved.into_iter().flatten().collect())?;
        }
        Ok(self.hint(found, "no other sign, bit order, CRC start value or systematic form makes frames pass"))
    }

    /// The standard leaves only the sign and the RNTI to get wrong.
    fn search_nr(&self) -> Result<Hint> {
        let as_given = Guess { code: self.code.clone(), negated: false };
        let mut found = self.best(vec![Guess { negated: true, ..as_given.clone() }])?;
        // A wrong sign looks just like a wrong lowest bit of the RNTI, so that comes last.
        if found.is_none() {
            let outcomes = self.outcomes(&as_given)?;
            let rntis = outcomes.iter().filter_map(|made| self.code.rnti_that_passes(&made.first.message));
            let guess = |(rnti, _)| {
                let code = CodeOptions { rnti: Some(rnti), ..self.code.options() }.build();
                code.map(|code| Guess { code, negated: false })
            };
            found = self.best(most_common(rntis).map(guess).transpose()?.into_iter().collect())?;
        }
        Ok(self.hint(found, "no other sign or RNTI makes frames pass, and the LLRs must be descrambled"))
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

    /// Each combination of sign, bit order and systematic form.
    fn layouts(&self) -> Result<Vec<Guess>> {
        let mut layouts = vec![Guess { code: self.code.clone(), negated: false }];
        layouts.push(layouts[0].with(|options| options.bit_order = options.bit_order.map(other))?);
        for index in (0..2).filter(|_| self.code.blocks() == 1) {
            layouts.push(layouts[index].with(|options| options.systematic ^= true)?);
        }
        let negated = layouts.clone().into_iter().map(|layout| Guess { negated: true, ..layout });
        layouts.extend(negated);
        Ok(layouts)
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

    /// Runs the CRC of each decided block backwards, and takes the start value that most arrive at.
    fn with_solved_init(&self, layout: &Guess) -> Result<Option<Guess>> {
        let code = &layout.code;
        let mut inits = Vec::new();
        for outcome in self.outcomes(layout)? {
            for block in outcome.first.message.chunks_exact(code.n()) {
                let bits = code.info_positions().iter().map(|&position| block[position]);
                inits.push(code.crc().init_that_passes(bits));
            }
        }
        let winner = most_common(inits).filter(|&(_, count)| count >= WITNESSES);
        winner.map(|(init, _)| layout.with(|options| options.crc_init = Some(init))).transpose()
    }

    /// Without a CRC, a wrong reading shows by giving codewords that are far from what was received.
    fn without_crc(&self) -> Result<Option<Hint>> {
        let other_order = &self.layouts()?[1];
        if 2.0 * fit::distance(&other_order.code, self.frames)? < fit::distance(self.code, self.frames)? {
            let changes = self.changes(other_order);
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
            (code.crc_init() != given.crc_init()).then(|| match code.nr() {
                Some(chain) => format!("use --rnti {:#06x}", chain.rnti),
                None => format!("use --crc-init {:#x}", code.crc_init()),
            }),
        ];
        changes.into_iter().flatten().collect()
    }
}

impl Guess {
    fn with(&self, change: impl FnOnce(&mut CodeOptions)) -> Result<Self> {
        // With the ranking given, no construction is run again.
        let mut options =
            CodeOptions { reliability: Some(self.code.origin().reliability.clone()), ..self.code.options() };
        change(&mut options);
        Ok(Self { code: options.build()?, negated: self.negated })
    }
}
