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

/// The table that a long code's payload is read out by.
#[derive(Template)]
#[template(path = "list/payload_table.v")]
pub(super) struct PayloadTable {
    width: usize,
    rom: Rom,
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
                is_logic: !layout.is_long,
                rows,
            },
        }
    }
}

/// A payload bit's number, and the lanes of its leaf's codeword whose parity it is.
type PayloadBit = (usize, Vec<usize>);

fn payload_rows(modes: &Modes, layout: &Layout) -> Vec<Row<Vec<PayloadBit>>> {
    let all_indices: Vec<BTreeMap<(usize, usize), usize>> =
        modes.iter().map(|(code, _)| code.payload_places().zip(0..).collect()).collect();
    let bits = |mode: usize, leaf: Range<usize>| {
        let (code, indices) = (modes[mode].0, &all_indices[mode]);
        let places =
            (0..code.blocks()).flat_map(|block| indices.range((block, leaf.start)..(block, leaf.end)));
        let bit = |(&(block, position), &index)| (index, lanes_of(code, layout, &leaf, block, position));
        places.map(bit).collect::<Vec<_>>()
    };
    let mut rows = rows(modes, bits);
    rows.retain(|row| !row.entry.is_empty());
    rows
}

impl Payload {
    pub fn new(modes: &Modes, layout: &Layout) -> Self {
        let masked = |(index, lanes): PayloadBit| (index, verilog::mask(layout.leaf, &lanes));
        let row = |Row { index, bits, entry }: Row<Vec<_>>| Row {
            index,
            bits,
            entry: entry.into_iter().map(masked).collect(),
        };
        Self {
            index_bits: leaf_addresses(modes).bits(),
            leaf: layout.leaf,
            payload_bits: modes.iter().map(|(code, _)| code.payload_bits()).fold(0, usize::max),
            rows: payload_rows(modes, layout).into_iter().map(row).collect(),
        }
    }
}

impl PayloadTable {
    pub fn new(modes: &Modes, layout: &Layout) -> Self {
        let index_bits = leaf_addresses(modes).index_bits;
        let addresses = Addresses::new(modes.iter().map(|(code, _)| code.payload_bits()));
        let (width, mut rows) = (1 + index_bits + layout.leaf, Vec::new());
        for Row { index, entry, .. } in payload_rows(modes, layout) {
            let (mode, leaf) = (index >> index_bits, index % (1 << index_bits));
            rows.extend(entry.iter().map(|(bit, lanes)| {
                let is_last = usize::from(bit + 1 == modes[mode].0.payload_bits());
                let mask: usize = lanes.iter().map(|lane| 1 << lane).sum();
                rom::Row {
                    address: Some(addresses.of(mode, *bit)),
                    value: format!(
                        "{width}'b{is_last}_{leaf:0index_bits$b}_{mask:0lanes$b}",
                        lanes = layout.leaf
                    ),
                    comment: String::new(),
                }
            }));
        }
        rows.sort_by_key(|row| row.address);
        rows.push(rom::Row::zeros(width));
        let address_bits = addresses.bits();
        let rom = Rom {
            address: "payload_bit",
            value: "row",
            enable: Some("enable"),
            address_bits,
            is_logic: false,
            rows,
        };
        Self { width, rom }
    }
}
