//! Cyclic redundancy checks over single bits: highest power first, no reflection, no final xor.

use std::fmt;
use std::str::FromStr;

use crate::choice::serde_as_text;
use crate::error::{Error, Result, ensure, invalid};

const MAX_WIDTH: usize = 32;

/// The paper's CRC-12, and those of 3GPP TS 38.212 section 5.1.
const NAMED: [(&str, Crc); 6] = [
    ("none", Crc::NONE),
    ("crc6", Crc::CRC6),
    ("crc11", Crc::CRC11),
    ("crc12", Crc::CRC12),
    ("crc16", Crc { width: 16, polynomial: 0x1021 }),
    ("crc24c", Crc::CRC24C),
];

/// A CRC polynomial. Parse one from a name such as `crc12`, or from `WIDTH:POLY` such as `8:0x07`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crc {
    width: usize,
    polynomial: u32,
}

/// One bit of a remainder, as a parity.
pub(crate) struct ParityCheck {
    /// The bits of the message that flip it, ascending.
    pub terms: Vec<usize>,
    /// The start value alone leaves a 1 there.
    pub inverted: bool,
}

impl Crc {
    pub(crate) const NONE: Self = Self { width: 0, polynomial: 0 };
    pub(crate) const CRC6: Self = Self { width: 6, polynomial: 0x21 };
    pub(crate) const CRC11: Self = Self { width: 11, polynomial: 0x621 };
    pub(crate) const CRC12: Self = Self { width: 12, polynomial: 0xF13 };
    pub(crate) const CRC24C: Self = Self { width: 24, polynomial: 0xB2_B117 };

    /// The number of check bits; 0 for `none`.
    pub fn width(self) -> usize {
        self.width
    }

    /// The coefficients below the highest power.
    pub fn polynomial(self) -> u32 {
        self.polynomial
    }

    /// The register with every bit set.
    pub(crate) fn all_ones(self) -> u32 {
        ((1_u64 << self.width) - 1) as u32
    }

    /// The register after one more bit.
    pub(crate) fn step(self, register: u32, bit: bool) -> u32 {
        let shifted = u64::from(register) << 1;
        let feedback = (shifted >> self.width) as u32 ^ u32::from(bit);
        (shifted as u32 & self.all_ones()) ^ (feedback * self.polynomial)
    }

    /// The register after `bits`. It is 0 after a message and its own check bits.
    pub(crate) fn remainder(self, init: u32, bits: impl IntoIterator<Item = bool>) -> u32 {
        bits.into_iter().fold(init, |register, bit| self.step(register, bit))
    }

    /// The one start value with which a message and its check bits pass. The width is not 0.
    pub(crate) fn init_that_passes(self, bits: impl DoubleEndedIterator<Item = bool>) -> u32 {
        // The polynomial has the term 1, so a register's lowest bit tells the feedback that made it.
        bits.rfold(0, |register, bit| {
            let feedback = register & 1;
            (register ^ (feedback * self.polynomial)) >> 1 | (feedback ^ u32::from(bit)) << (self.width - 1)
        })
    }

    /// The register after a message of `length` bits, lowest power first. A CRC is linear.
    pub(crate) fn parity_checks(self, init: u32, length: usize) -> Vec<ParityCheck> {
        let of_zeros = self.remainder(init, vec![false; length]);
        // What a lone 1 leaves, from the last bit back to the first.
        let flips = std::iter::successors(Some(self.polynomial), |&flip| Some(self.step(flip, false)));
        let flips: Vec<u32> = flips.take(length).collect();
        let check = |power: usize| ParityCheck {
            terms: (0..length).filter(|index| flips[length - 1 - index] >> power & 1 == 1).collect(),
            inverted: of_zeros >> power & 1 == 1,
        };
        (0..self.width).map(check).collect()
    }

    /// The check bits of a message, highest power first.
    pub(crate) fn check_bits(self, init: u32, message: impl IntoIterator<Item = bool>) -> Vec<bool> {
        let remainder = self.remainder(init, message);
        (0..self.width).rev().map(|power| remainder >> power & 1 == 1).collect()
    }
}

/// Reads a decimal number, or a hexadecimal one after `0x`.
pub(crate) fn parse_integer(text: &str) -> Option<u64> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

impl FromStr for Crc {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some(&(_, crc)) = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
            return Ok(crc);
        }
        let (width, polynomial) = text
            .split_once(':')
            .and_then(|(width, rest)| Some((width.parse::<usize>().ok()?, parse_integer(rest)?)))
            .ok_or_else(|| {
                let names = NAMED.map(|(name, _)| name).join(", ");
                invalid!("{text:?} is not a CRC; use {names}, or WIDTH:POLY such as 8:0x07")
            })?;
        ensure!(
            (1..=MAX_WIDTH).contains(&width),
            "CRC width {width} is not from 1 to {MAX_WIDTH}; try 8:0x07, or none"
        );
        ensure!(
            polynomial >> width <= 1,
            "CRC polynomial {polynomial:#x} has terms above x^{width}; raise the width or shorten it"
        );
        ensure!(
            polynomial & 1 == 1,
            "CRC polynomial {polynomial:#x} lacks the term 1, so it may be in reflected or Koopman \
             form; give the normal form, such as 8:0x07 for x^8 + x^2 + x + 1"
        );
        Ok(Self { width, polynomial: (polynomial & !(1 << width)) as u32 })
    }
}

impl fmt::Display for Crc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMED.iter().find(|(_, crc)| crc == self) {
            Some((name, _)) => f.write_str(name),
            None => write!(f, "{}:{:#04x}", self.width, self.polynomial),
        }
    }
}

serde_as_text!(Crc);

#[cfg(test)]
mod tests {
    use super::*;

    fn digits() -> impl DoubleEndedIterator<Item = bool> {
        b"123456789".iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1))
    }

    #[test]
    fn catalogue_check_values_match() {
        for (name, init, check) in [
            ("8:0x07", 0, 0xF4),
            ("crc12", 0xFFF, 0xD4D),
            ("crc16", 0, 0x31C3),
            ("crc16", 0xFFFF, 0x29B1),
            ("32:0x04C11DB7", u32::MAX, 0x0376_E6E7),
        ] {
            let crc: Crc = name.parse().unwrap();
            assert_eq!(crc.remainder(init, digits()), check, "{name}");
            let message: Vec<bool> = digits().collect();
            for (power, parity) in crc.parity_checks(init, message.len()).iter().enumerate() {
                let bit = parity.terms.iter().fold(parity.inverted, |sum, &term| sum ^ message[term]);
                assert_eq!(bit, check >> power & 1 == 1, "{name}");
            }
            assert_eq!(crc.remainder(init, digits().chain(crc.check_bits(init, digits()))), 0);
            assert_eq!(crc.init_that_passes(digits().chain(crc.check_bits(init, digits()))), init);
        }
    }

    #[test]
    fn spellings_of_one_polynomial_agree() {
        for text in ["CRC12", "12:0xF13", "12:0x1f13", "12:3859"] {
            assert_eq!(text.parse::<Crc>().unwrap().to_string(), "crc12");
        }
    }

    #[test]
    fn impossible_polynomials_are_refused() {
        for text in ["", "crc13", "0:1", "33:1", "8:0x207", "8:0xE0", "8:", "99999999999999999999:1"] {
            assert!(text.parse::<Crc>().is_err(), "{text}");
        }
    }
}
