//! The tables of the standard, as the core's three ROMs.

use askama::Template;

use crate::code::nr::interleavers;
use crate::code::{Construction, Crc};
use crate::error::Result;
use crate::hdl::rom::{Rom, Row};

const SHORTEST_CODE: usize = 32;

/// The entries of the downlink's interleaver, as the core reads them.
pub(super) fn interleaver_pairs() -> Vec<[usize; 2]> {
    interleavers::input_backwards().collect::<Vec<_>>().as_chunks().0.to_vec()
}

#[derive(Template)]
#[template(path = "nr/table.v")]
pub(super) struct Table {
    pub name: &'static str,
    purpose: &'static [&'static str],
    width: usize,
    rom: Rom,
}

impl Table {
    /// `values` start at the address `first`, and all other addresses hold 0.
    fn new(
        name: &'static str,
        purpose: &'static [&'static str],
        width: usize,
        first: usize,
        values: Vec<usize>,
    ) -> Self {
        let (address_bits, digits) =
            ((first + values.len()).next_power_of_two().ilog2() as usize, width.div_ceil(4));
        let row = |(address, value)| Row {
            address: Some(address),
            value: format!("{width}'h{value:0digits$x}"),
            comment: String::new(),
        };
        let rows = (first..).zip(values).map(row).chain([Row::zeros(width)]).collect();
        let rom =
            Rom { address: "address", value: "value", enable: None, address_bits, is_logic: false, rows };
        Self { name, purpose, width, rom }
    }

    pub fn sequence(stages: usize) -> Result<Self> {
        let mut values = Vec::new();
        for level in SHORTEST_CODE.ilog2() as usize..=stages {
            values.extend(Construction::Nr.rank(&vec![1.0; 1 << level], 0.0)?);
        }
        let purpose = &[
            "The polar sequence (TS 38.212, table 5.3.1.2-1), once for each length N. The addresses from N to",
            "2N - 1 hold that code's positions, least reliable first.",
        ];
        Ok(Self::new("nr_sequence", purpose, 10, SHORTEST_CODE, values))
    }

    pub fn interleaver() -> Self {
        let purpose = &[
            "The downlink's interleaver (TS 38.212, table 5.3.1.1-1), read backwards: for each decoded bit from",
            "the last one on, its distance from the end of the CRC. A value has two bits' distances, the first lowest.",
        ];
        let values = interleaver_pairs().into_iter().map(|[first, second]| second << 8 | first).collect();
        let table = Self::new("nr_interleaver", purpose, 16, 0, values);
        Self { rom: Rom { enable: Some("enable"), ..table.rom }, ..table }
    }

    pub fn remainders() -> Self {
        let (width, polynomial) = (Crc::CRC24C.width(), Crc::CRC24C.polynomial() as usize);
        let times_x =
            |&value: &usize| Some(((value << 1) ^ ((value >> (width - 1)) * polynomial)) % (1 << width));
        let values =
            std::iter::successors(Some(1), times_x).take(interleavers::input_backwards().len()).collect();
        let purpose = &["The remainder of x^address by the polynomial of the downlink's CRC."];
        Self::new("nr_remainders", purpose, width, 0, values)
    }
}
