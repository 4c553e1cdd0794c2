//! What the codeword of each leaf means: its payload bits, and its share of the CRC.

use std::collections::BTreeMap;
use std::ops::Range;

use askama::Template;

use super::layout::{Layout, bits_for};
use super::schedule::Schedule;
use crate::code::Code;
use crate::hdl::rom::{self, Rom};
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
    /// What the flips of a block that passes add up to.
    pub expected: u32,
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

/// One row for each leaf that has information bits. `entry` gets the leaf's positions in a block.
fn rows<T>(code: &Code, schedule: &Schedule, entry: impl Fn(Range<usize>) -> T) -> Vec<Row<T>> {
    let with_information =
        schedule.noted.iter().enumerate().filter(|(_, (_, has_information))| *has_information);
    let positions = |bits: &Range<usize>| bits.start / code.blocks()..bits.end / code.blocks();
    with_information
        .map(|(index, (bits, _))| Row { index, bits: bits.clone(), entry: entry(positions(bits)) })
        .collect()
}

/// The lanes whose parity is the decided bit at a position of a leaf. This is the polar transform.
fn lanes_of(code: &Code, layout: &Layout, leaf: &Range<usize>, block: usize, position: usize) -> Vec<usize> {
    let offset = position - leaf.start;
    let covering = (0..leaf.len()).filter(|other| other & offset == offset);
    covering.map(|other| layout.lane(other * code.blocks() + block)).collect()
}

impl CrcTable {
    pub fn new(code: &Code, layout: &Layout, schedule: &Schedule) -> Self {
        let checks = code.crc().parity_checks(code.crc_init(), code.k());
        let (crc_bits, share) = (checks.len().max(1), layout.leaf / code.blocks());
        let masks = |leaf: Range<usize>| {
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
        let rows = rows(code, schedule, masks)
            .into_iter()
            .map(row)
            .chain([rom::Row::zeros(crc_bits * share)])
            .collect();
        let address_bits = bits_for(schedule.noted.len());
        Self {
            crc_bits,
            expected: checks.iter().rfold(0, |sum, check| sum << 1 | u32::from(check.inverted)),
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
    pub fn new(code: &Code, layout: &Layout, schedule: &Schedule) -> Self {
        let indices: BTreeMap<(usize, usize), usize> = code.payload_places().zip(0..).collect();
        let bits = |leaf: Range<usize>| {
            let places =
                (0..code.blocks()).flat_map(|block| indices.range((block, leaf.start)..(block, leaf.end)));
            let bit = |(&(block, position), &index)| {
                (index, verilog::mask(layout.leaf, &lanes_of(code, layout, &leaf, block, position)))
            };
            places.map(bit).collect::<Vec<_>>()
        };
        let mut rows = rows(code, schedule, bits);
        rows.retain(|row| !row.entry.is_empty());
        Self {
            index_bits: bits_for(schedule.noted.len()),
            leaf: layout.leaf,
            payload_bits: code.payload_bits(),
            rows,
        }
    }
}
