//! From a payload to the blocks before their polar transform.

use askama::Template;

use crate::code::{BitOrder, Code, Role};
use crate::hdl::verilog::{Parity, concatenation, gather};

/// The values for `encoder/blocks.v`.
pub(super) struct Spread {
    /// The name of the module for one block.
    pub block: String,
    /// The mutual bits of each block that owns them.
    pub mutual_terms: Vec<String>,
    /// The data bits of each block.
    pub blocks: Vec<String>,
}

#[derive(Template)]
#[template(path = "encoder/block.v")]
pub(super) struct Block<'a> {
    name: &'a str,
    code: &'a Code,
    data_bits: usize,
    reversed: bool,
    /// Highest power first.
    checks: Vec<Parity>,
    u: String,
}

/// A bit of a named vector, or `None` for a zero.
type Bit = Option<(&'static str, usize)>;

impl Spread {
    pub fn new(code: &Code, block: String) -> Self {
        let mut payload_index = vec![vec![None; code.n()]; code.blocks()];
        for (index, (block, position)) in code.payload_places().enumerate() {
            payload_index[block][position] = Some(index);
        }
        let mutual = code.mutual_positions();
        let owned =
            |indices: &Vec<Option<usize>>| mutual.iter().map(|&i| indices[i]).collect::<Option<Vec<_>>>();
        let terms = payload_index.iter().filter_map(owned).filter(|term| !term.is_empty());
        let data = |indices: &Vec<Option<usize>>| {
            let bit = |&position: &usize| match indices[position] {
                Some(index) => Some(("payload", index)),
                None => Some(("shared", mutual.partition_point(|&other| other < position))),
            };
            vector(&code.data_positions().iter().map(bit).collect::<Vec<_>>())
        };
        Self {
            block,
            mutual_terms: terms.map(|term| gather("payload", &term)).collect(),
            blocks: payload_index.iter().map(data).collect(),
        }
    }
}

impl<'a> Block<'a> {
    pub fn new(code: &'a Code, name: &'a str) -> Self {
        let data_bits = code.data_positions().len();
        let bit = |place: usize| {
            let position = code.transmitted_index(place);
            let rank = code.info_positions().partition_point(|&other| other < position);
            match code.roles()[position] {
                Role::Frozen | Role::Parity => None,
                Role::Own | Role::Mutual => Some(("data", rank)),
                Role::Crc => Some(("check", rank - data_bits)),
            }
        };
        let u = vector(&(0..code.n()).map(bit).collect::<Vec<_>>());
        let checks = code.crc().parity_checks(code.crc_init(), data_bits);
        let checks = checks.iter().rev().map(|check| Parity::new(check, data_bits, |bit| bit)).collect();
        Self { name, code, data_bits, reversed: code.bit_order() == BitOrder::Reversed, checks, u }
    }
}

/// A concatenation of `bits`, the first lowest, with neighbours joined.
fn vector(bits: &[Bit]) -> String {
    let follows = |a: &Bit, b: &Bit| a.map(|(name, index)| (name, index + 1)) == *b;
    let part = |run: &[Bit]| match run[0] {
        None => format!("{}'b0", run.len()),
        Some((name, first)) => gather(name, &(first..first + run.len()).collect::<Vec<_>>()),
    };
    concatenation(&bits.chunk_by(follows).rev().map(part).collect::<Vec<_>>())
}
