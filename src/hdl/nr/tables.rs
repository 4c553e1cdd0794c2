//! The tables of the standard, as the core's three ROMs.

use askama::Template;

use crate::code::nr::interleavers;
use crate::code::{Construction, Crc};
use crate::error::Result;
use crate::typeset::wrap;

const SHORTEST_CODE: usize = 32;
/// The two tables of the downlink's CRC have an address of one byte.
const BYTE_ENTRIES: usize = 256;
const LINE_WIDTH: usize = 96;

#[derive(Template)]
#[template(path = "nr/table.v")]
pub(super) struct Table {
    pub name: &'static str,
    purpose: &'static [&'static str],
    width: usize,
    values: Vec<usize>,
}

impl Table {
    pub fn sequence(stages: usize) -> Result<Self> {
        let mut values = vec![0; SHORTEST_CODE];
        while values.len() <= 1 << stages {
            values.extend(Construction::Nr.rank(values.len(), 0.0)?);
        }
        let purpose = &[
            "The polar sequence (TS 38.212, table 5.3.1.2-1), once for each length N. The addresses from N to",
            "2N - 1 hold that code's positions, least reliable first.",
        ];
        Ok(Self { name: "nr_sequence", purpose, width: 10, values })
    }

    pub fn interleaver() -> Self {
        let mut values: Vec<usize> = interleavers::input_backwards().collect();
        values.resize(BYTE_ENTRIES, 0);
        let purpose = &[
            "The downlink's interleaver (TS 38.212, table 5.3.1.1-1), read backwards: for each decoded bit from",
            "the last one on, its distance from the end of the CRC.",
        ];
        Self { name: "nr_interleaver", purpose, width: 8, values }
    }

    pub fn remainders() -> Self {
        let (width, polynomial) = (Crc::CRC24C.width(), Crc::CRC24C.polynomial() as usize);
        let times_x =
            |&value: &usize| Some(((value << 1) ^ ((value >> (width - 1)) * polynomial)) % (1 << width));
        let values = std::iter::successors(Some(1), times_x).take(BYTE_ENTRIES).collect();
        let purpose = &["The remainder of x^address by the polynomial of the downlink's CRC."];
        Self { name: "nr_remainders", purpose, width, values }
    }

    fn address_bits(&self) -> usize {
        self.values.len().ilog2() as usize
    }

    fn lines(&self) -> Vec<String> {
        let (width, digits) = (self.width, self.width.div_ceil(4));
        let entry = |(index, value)| format!("rom[{index:4}] = {width}'h{value:0digits$x};");
        wrap(self.values.iter().enumerate().map(entry), " ", LINE_WIDTH)
    }
}
