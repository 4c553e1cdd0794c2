//! The check of a block's CRC, on the bits that `Bits` keeps.

use askama::Template;

use super::bits::Bits;
use crate::code::{Code, Crc};
use crate::error::Result;
use crate::hdl::verilog::{self, Parity, bits_for, by_mode};
use crate::hdl::{Fitted, Module};

#[derive(Template)]
#[template(path = "fast/crc.v")]
struct OneCode {
    crc: Crc,
    width: usize,
    checks: Vec<Parity>,
    expected: u32,
    is_registered: bool,
}

#[derive(Template)]
#[template(path = "fast/mode_crc.v")]
struct Modes {
    width: usize,
    mode_bits: usize,
    networks: Vec<Network>,
    /// The expression that says that the block passes.
    passes: String,
    is_registered: bool,
}

/// The parities of one CRC, for all the modes that have it.
struct Network {
    crc: Crc,
    /// Of the longest message.
    length: usize,
    /// The expression for the message of the block's mode.
    message: String,
    checks: Vec<Parity>,
}

/// `place` tells where a bit of the message is, in a vector of `width` bits.
fn parities(code: &Code, width: usize, place: impl Fn(usize) -> usize) -> Vec<Parity> {
    let checks = code.crc().parity_checks(code.crc_init(), code.k());
    let mut parities: Vec<Parity> = checks.iter().map(|check| Parity::new(check, width, &place)).collect();
    // Without a CRC, one empty check lets every block pass.
    parities.resize_with(checks.len().max(1), || Parity { mask: verilog::mask(width, &[]), inverted: false });
    parities
}

/// Their values in a block that passes.
fn expected(parities: &[Parity]) -> u32 {
    parities.iter().rfold(0, |bits, parity| bits << 1 | u32::from(parity.inverted))
}

impl Network {
    fn new(bits: &Bits, codes: &[&Code], first: &Code) -> Self {
        let users = || codes.iter().enumerate().filter(|(_, code)| code.crc() == first.crc());
        let longest = users().map(|(_, code)| *code).max_by_key(|code| code.k()).unwrap_or(first);
        let length = longest.k();
        let padded = |(mode, code): (usize, &&Code)| {
            let message = verilog::gather("bits", &bits.message(mode, code));
            match length - code.k() {
                0 => (mode, message),
                zeros => (mode, format!("{{{message}, {zeros}'d0}}")),
            }
        };
        let message = by_mode("mode", bits_for(codes.len()), users().map(padded));
        Self { crc: first.crc(), length, message, checks: parities(longest, length, |bit| bit) }
    }
}

impl Modes {
    fn new(bits: &Bits, codes: &[&Code], is_registered: bool) -> Self {
        let mut networks: Vec<Network> = Vec::new();
        let mut tests = Vec::new();
        for code in codes {
            let index =
                networks.iter().position(|network| network.crc == code.crc()).unwrap_or(networks.len());
            if index == networks.len() {
                networks.push(Network::new(bits, codes, code));
            }
            let name = if is_registered { "held" } else { "parities" };
            let own = parities(code, code.k(), |bit| bit);
            tests.push(format!("{name}_{index} == {}'h{:x}", own.len(), expected(&own)));
        }
        let mode_bits = bits_for(codes.len());
        let passes = by_mode("mode", mode_bits, tests.into_iter().enumerate());
        Self { width: bits.width, mode_bits, networks, passes, is_registered }
    }
}

pub(super) fn module(core: &Fitted, bits: &Bits, is_registered: bool) -> Result<Module> {
    if core.has_modes() {
        let codes: Vec<&Code> = core.listed_codes().collect();
        return Module::generated(core, "fast_crc", &Modes::new(bits, &codes, is_registered));
    }
    let (code, width) = (&core.code, bits.width);
    let message = bits.message(0, code);
    let checks = parities(code, width, |bit| message[bit]);
    let check = OneCode { crc: code.crc(), width, expected: expected(&checks), checks, is_registered };
    Module::generated(core, "fast_crc", &check)
}
