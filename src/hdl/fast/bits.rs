//! Where a block's decided bits are kept, and their CRC check.

use askama::Template;

use super::layout::{LEAF, bits_for};
use super::schedule::Schedule;
use crate::code::{Code, Crc, Role};
use crate::hdl::verilog::{self, Parity};

/// The bits of one node, and the step in which they are known.
struct Write {
    step: usize,
    first: usize,
    size: usize,
    /// Of its first bit among those that are kept.
    place: usize,
    source: &'static str,
}

#[derive(Template)]
#[template(path = "fast/bits.v")]
pub(super) struct Bits {
    pub width: usize,
    writes: Vec<Write>,
    free_sizes: Vec<usize>,
    step_bits: u32,
    /// The frames whose bits are kept. More than one are kept in RAM.
    results: usize,
}

#[derive(Template)]
#[template(path = "fast/crc.v")]
pub(super) struct CrcCheck {
    crc: Crc,
    width: usize,
    checks: Vec<Parity>,
    expected: u32,
    is_registered: bool,
}

impl Bits {
    pub fn new(code: &Code, schedule: &Schedule, results: usize) -> Self {
        let (mut writes, mut width) = (Vec::new(), 0);
        for (step, climb) in
            schedule.steps.iter().enumerate().filter_map(|(index, step)| Some((index, step.climb?)))
        {
            let leaf = (climb.position & !(LEAF - 1), LEAF, "leaf");
            let free = climb.large_cuts().map(|size| (climb.position & !(size - 1) | size, size, "free"));
            for (first, size, source) in [leaf].into_iter().chain(free) {
                if code.roles()[first..][..size].iter().any(|&role| role != Role::Frozen) {
                    writes.push(Write { step, first, size, place: width, source });
                    width += size;
                }
            }
        }
        let free_sizes = (0..code.n().ilog2()).map(|level| 1 << level).filter(|&size| schedule.cuts(size));
        Self { width, writes, free_sizes: free_sizes.collect(), step_bits: schedule.step_bits(), results }
    }

    /// Where an information position is kept.
    fn place(&self, position: usize) -> usize {
        let write = &self.writes[self.writes.partition_point(|write| write.first <= position) - 1];
        write.place + position - write.first
    }

    /// The payload, as an expression on all blocks' bits.
    pub fn payload(&self, code: &Code) -> String {
        let places = code.payload_places().map(|(block, position)| block * self.width + self.place(position));
        verilog::gather("decided", &places.collect::<Vec<_>>())
    }

    pub fn crc_check(&self, code: &Code) -> CrcCheck {
        let (crc, width) = (code.crc(), self.width);
        let parity = |check| Parity::new(check, width, |bit| self.place(code.info_positions()[bit]));
        let mut checks: Vec<Parity> =
            crc.parity_checks(code.crc_init(), code.k()).iter().map(parity).collect();
        // Without a CRC, one empty check lets every block pass.
        checks
            .resize_with(crc.width().max(1), || Parity { mask: verilog::mask(width, &[]), inverted: false });
        let expected = checks.iter().rfold(0, |bits, check| bits << 1 | u32::from(check.inverted));
        CrcCheck { crc, width, checks, expected, is_registered: self.results > 1 }
    }
}
