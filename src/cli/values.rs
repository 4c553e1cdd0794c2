//! Parsers of option values that several subcommands share.

use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::api::limits::MAX_POINTS;
use crate::channel::MAX_EBN0;
use crate::choice::Choice;
use crate::error::{Error, Result, ensure, invalid};
use crate::montecarlo::MAX_FRAMES;

/// Lets clap parse, list and complete the names of a [`Choice`].
pub(super) fn choice_of<T: Choice>() -> impl TypedValueParser<Value = T> {
    let names = T::ALL.iter().map(|&(_, name, help)| PossibleValue::new(name).help(help.trim()));
    PossibleValuesParser::new(names).try_map(|name| T::from_name(&name))
}

/// A count or a width. With `allow_negative_numbers`, `-1` gets this message too.
pub(super) fn whole_number<T: FromStr>(text: &str) -> Result<T> {
    text.parse().map_err(|_| match !text.is_empty() && text.bytes().all(|digit| digit.is_ascii_digit()) {
        true => invalid!("{text} is too large; --help gives the range"),
        false => invalid!("{text:?} is not a whole number from 0 up; write it in digits alone, such as 16"),
    })
}

/// A whole number, which may be written like `1e9`.
pub(super) fn count(text: &str) -> Result<u64> {
    let value = text.parse::<f64>().ok().filter(|value| value.fract() == 0.0 && *value >= 0.0);
    let value = value.map(|value| value as u64).filter(|&value| value <= MAX_FRAMES);
    value.ok_or_else(|| invalid!("{text:?} is not a whole number from 0 to {MAX_FRAMES:e}; try 5000 or 1e6"))
}

/// One Eb/N0 in dB.
pub(super) fn decibels(text: &str) -> Result<f64> {
    let value = text.trim().parse::<f64>().ok().filter(|value| value.abs() <= MAX_EBN0);
    // Adding 0 turns -0 into 0, so that both seed the same noise.
    value.map(|value| value + 0.0).ok_or_else(|| {
        invalid!("{text:?} is not a number of dB from -{MAX_EBN0} to {MAX_EBN0}; try 3, 1,2.5 or 1:4:0.5")
    })
}

/// Eb/N0 values in dB, in the order given and each once: `3`, `1,2.5` or `1:4:0.5`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ebn0Points(pub Vec<f64>);

impl FromStr for Ebn0Points {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut points = Vec::new();
        for part in text.split(',') {
            let (first, last, step) = match part.split(':').map(decibels).collect::<Result<Vec<_>>>()?[..] {
                [only] => (only, only, 1.0),
                [first, last, step] => (first, last, step),
                _ => return Err(invalid!("{part:?} is not FIRST:LAST:STEP; try 1:4:0.5")),
            };
            let steps = (last - first) / step + 1e-9;
            let is_several_to_matlab = last != 0.0 && (step - first) / last + 1e-9 >= 1.0;
            ensure!(
                !(part.contains(':') && is_several_to_matlab && (step == 0.0 || steps < 1.0)),
                "{part} looks like MATLAB's FIRST:STEP:LAST, but a range here is FIRST:LAST:STEP; \
                 write {first}:{step}:{last} for the points from {first} to {step} in steps of {last}, or {first} for that one point"
            );
            ensure!(
                step != 0.0 && steps >= 0.0,
                "steps of {step} never lead from {first} to {last}; write FIRST:LAST:STEP, such as 1:4:0.5"
            );
            ensure!(
                steps + (points.len() as f64) < MAX_POINTS as f64,
                "{text:?} has more than {MAX_POINTS} points; use a larger step"
            );
            for index in 0..=steps as u32 {
                // Rounded, so that 0:1:0.1 holds the same 0.3 that a user would type.
                let point = ((first + f64::from(index) * step) * 1e9).round() / 1e9 + 0.0;
                if !points.contains(&point) {
                    points.push(point);
                }
            }
        }
        Ok(Self(points))
    }
}

#[derive(clap::Args, Clone, Copy, Debug)]
pub(super) struct ThreadArgs {
    /// Worker threads; results do not depend on their number [default: all cores]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    pub threads: Option<usize>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_include_their_end() {
        for (text, points) in [
            ("3", &[3.0][..]),
            ("1,2.5,1", &[1.0, 2.5]),
            ("-1:0:0.5", &[-1.0, -0.5, 0.0]),
            ("0:0.3:0.1", &[0.0, 0.1, 0.2, 0.3]),
            ("2:1:-1,5", &[2.0, 1.0, 5.0]),
        ] {
            assert_eq!(text.parse::<Ebn0Points>().unwrap().0, points);
        }
    }

    #[test]
    fn endless_or_meaningless_ranges_are_refused() {
        for text in ["", "nan", "inf", "1e9", "1:4", "1:4:0", "1:1:0", "4:1:1", "0:9:1e-9", "1,,2"] {
            assert!(text.parse::<Ebn0Points>().is_err(), "{text}");
        }
    }
}
