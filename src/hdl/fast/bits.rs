//! Where a block's decided bits are kept, and their CRC check.

use askama::Template;

use super::layout::LEAF;
use super::schedule::Schedule;
use crate::code::{Code, Crc, Role};
use crate::hdl::verilog;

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
#[template(path = "fast_bits.v")]
pub(super) struct Bits {
    pub width: usize,
    writes: Vec<Write>,
    free_sizes: Vec<usize>,
    step_bits: u32,
}

#[derive(Template)]
#[template(path = "fast_crc.v")]
pub(super) struct CrcCheck {
    crc: Crc,
    width: usize,
    /// For each bit of the remainder, a mask of the bits that flip it.
    checks: Vec<String>,
    expected: u32,
}

impl Bits {
    pub fn new(code: &Code, schedule: &Schedule) -> Self {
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
        Self { width, writes, free_sizes: free_sizes.collect(), step_bits: schedule.step_bits() }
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
        let crc = code.crc();
        // The remainder of a message with a single 1, from the last position back.
        let flips = std::iter::successors(Some(crc.step(0, true)), |&flip| Some(crc.step(flip, false)));
        let flips: Vec<(usize, u32)> =
            code.info_positions().iter().rev().map(|&at| self.place(at)).zip(flips).collect();
        let check = |power: usize| {
            let places = flips.iter().filter(|(_, flip)| flip >> power & 1 == 1).map(|&(place, _)| place);
            verilog::mask(self.width, &places.collect::<Vec<_>>())
        };
        CrcCheck {
            crc,
            width: self.width,
            // Without a CRC, one empty check lets every block pass.
            checks: (0..crc.width().max(1)).map(check).collect(),
            expected: crc.remainder(code.crc_init(), vec![false; code.k()]),
        }
    }
}
