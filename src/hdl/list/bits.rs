//! What the codeword of each leaf means: its payload bits, and its share of the CRC.

use std::collections::BTreeMap;
use std::ops::Range;

use askama::Template;

use super::layout::Layout;
use super::schedule::Schedule;
use crate::code::Code;
use crate::code::crc::ParityCheck;
use crate::hdl::rom::{self, Addresses, Rom};
use crate::hdl::verilog;

/// A leaf in the history, and what a table says for it.
struct Row<T> {
    index: usize,
    bits: Range<usize>,
    entry: T,
}

/// The table of the codeword bits that flip each bit of a block's CRC remainder.
#[derive(Template)]
#[template(path = "list/crc_table.v")]
pub(super) struct CrcTable {
    /// Without a CRC, one bit that nothing flips stands in for the remainder.
    pub crc_bits: usize,
    /// For each mode, what the flips of a block that passes add up to.
    pub expected: Vec<u32>,
    width: usize,
    rom: Rom,
}

/// The register that gathers the payload from the winner's codewords.
#[derive(Template)]
#[template(path = "list/payload.v")]
pub(super) struct Payload {
    index_bits: usize,
    leaf: usize,
    payload_bits: usize,
    /// Each payload bit of a leaf, with the mask of the codeword bits whose parity it is.
    rows: Vec<Row<Vec<(usize, String)>>>,
}

/// The codes of a core, each with its schedule.
pub(super) type Modes<'a> = [(&'a Code, &'a Schedule)];

pub(super) fn leaf_addresses(modes: &Modes) -> Addresses {
    Addresses::new(modes.iter().map(|(_, schedule)| schedule.noted.len()))
}

/// One row for each leaf that has information bits. `entry` gets the mode, and the leaf's positions in a block.
fn rows<T>(modes: &Modes, entry: impl Fn(usize, Range<usize>) -> T) -> Vec<Row<T>> {
    let (addresses, mut rows) = (leaf_addresses(modes), Vec::new());
    for (mode, (code, schedule)) in modes.iter().enumerate() {
        for (index, (bits, _)) in
            schedule.noted.iter().enumerate().filter(|(_, (_, has_information))| *has_information)
        {
            let entry = entry(mode, bits.start / code.blocks()..bits.end / code.blocks());
            rows.push(Row { index: addresses.of(mode, index), bits: bits.clone(), entry });
        }
    }
    rows
}

/// The lanes whose parity is the decided bit at a position of a leaf. This is the polar transform.
fn lanes_of(code: &Code, layout: &Layout, leaf: &Range<usize>, block: usize, position: usize) -> Vec<usize> {
    let offset = position - leaf.start;
    let covering = (0..leaf.len()).filter(|other| other & offset == offset);
    covering.map(|other| layout.lane(other * code.blocks() + block)).collect()
}

impl CrcTable {
    pub fn new(modes: &Modes, layout: &Layout) -> Self {
        let all_checks: Vec<Vec<ParityCheck>> =
            modes.iter().map(|(code, _)| code.crc().parity_checks(code.crc_init(), code.k())).collect();
        let crc_bits = all_checks.iter().map(Vec::len).fold(1, usize::max);
        let share = layout.leaf / modes[0].0.blocks();
        let masks = |mode: usize, leaf: Range<usize>| {
            let (code, checks) = (modes[mode].0, &all_checks[mode]);
            let mut flips = vec![false; crc_bits * share];
            for (power, check) in checks.iter().enumerate() {
                let positions = check.terms.iter().map(|&term| code.info_positions()[term]);
                for position in positions.filter(|position| leaf.contains(position)) {
                    for lane in lanes_of(code, layout, &leaf, 0, position) {
                        flips[power * share + lane] ^= true;
                    }
                }
            }
            verilog::mask(flips.len(), &(0..flips.len()).filter(|&bit| flips[bit]).collect::<Vec<_>>())
        };
        let row = |Row { index, bits, entry }| rom::Row {
            address: Some(index),
            value: entry,
            comment: format!("{}-{}", bits.start, bits.end - 1),
        };
        let rows =
            rows(modes, masks).into_iter().map(row).chain([rom::Row::zeros(crc_bits * share)]).collect();
        let address_bits = leaf_addresses(modes).bits();
        let expected = |checks: &Vec<ParityCheck>| {
            checks.iter().rfold(0, |sum, check| sum << 1 | u32::from(check.inverted))
        };
        Self {
            crc_bits,
            expected: all_checks.iter().map(expected).collect(),
            width: crc_bits * share,
            rom: Rom {
                address: "leaf_index",
                value: "masks",
                enable: None,
                address_bits,
                is_logic: true,
                rows,
            },
        }
    }
}

impl Payload {
    pub fn new(modes: &Modes, layout: &Layout) -> Self {
        let all_indices: Vec<BTreeMap<(usize, usize), usize>> =
            modes.iter().map(|(code, _)| code.payload_places().zip(0..).collect()).collect();
        let bits = |mode: usize, leaf: Range<usize>| {
            let (code, indices) = (modes[mode].0, &all_indices[mode]);
            let places =
                (0..code.blocks()).flat_map(|block| indices.range((block, leaf.start)..(block, leaf.end)));
            let bit = |(&(block, position), &index)| {
                (index, verilog::mask(layout.leaf, &lanes_of(code, layout, &leaf, block, position)))
            };
            places.map(bit).collect::<Vec<_>>()
        };
        let mut rows = rows(modes, bits);
        rows.retain(|row| !row.entry.is_empty());
        Self {
            index_bits: leaf_addresses(modes).bits(),
            leaf: layout.leaf,
            payload_bits: all_indices.iter().map(BTreeMap::len).fold(0, usize::max),
            rows,
        }
    }
}
