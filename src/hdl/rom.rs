//! A table with a register behind it. Every ROM of a core is written in this one way.

use askama::Template;

use super::verilog::bits_for;

/// Its text is an `always` block for the body of a module.
#[derive(Template)]
#[template(path = "memory/rom.v")]
pub(super) struct Rom {
    /// The names of the signals.
    pub address: &'static str,
    pub value: &'static str,
    /// While this one is low, the value holds still.
    pub enable: Option<&'static str>,
    pub address_bits: usize,
    /// A block RAM would be too slow or too wide, so the table must be built of look-up tables.
    pub is_logic: bool,
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    /// `None` stands for every address that has no row of its own, and comes last.
    pub address: Option<usize>,
    /// A Verilog constant.
    pub value: String,
    /// It may be empty.
    pub comment: String,
}

/// In a table with rows for each mode, the address is `{mode, index}`. With one code it is the index alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Addresses {
    pub mode_bits: usize,
    pub index_bits: usize,
}

impl Addresses {
    /// From the number of rows that each mode has.
    pub fn new(lengths: impl Iterator<Item = usize>) -> Self {
        let (modes, most) = lengths.fold((0_usize, 0), |(modes, most), length| (modes + 1, length.max(most)));
        Self { mode_bits: modes.next_power_of_two().ilog2() as usize, index_bits: bits_for(most) }
    }

    pub fn of(self, mode: usize, index: usize) -> usize {
        mode << self.index_bits | index
    }

    pub fn bits(self) -> usize {
        self.mode_bits + self.index_bits
    }
}

impl Row {
    /// For all other addresses.
    pub fn zeros(width: usize) -> Self {
        Self { address: None, value: format!("{width}'d0"), comment: String::new() }
    }
}

impl Rom {
    fn label(&self, row: &Row) -> String {
        let label = |address: usize| format!("{}'d{address}:", self.address_bits);
        let width = label((1 << self.address_bits) - 1).len().max("default:".len());
        format!("{:width$}", row.address.map_or("default:".to_owned(), label))
    }
}
