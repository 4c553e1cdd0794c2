//! Where a block's decided bits are kept.

use askama::Template;

use super::layout::LEAF;
use super::schedule::{Schedule, addresses};
use crate::code::{Code, Role};
use crate::hdl::Fitted;
use crate::hdl::rom::Addresses;
use crate::hdl::verilog::{self, bits_for};

/// Where the bits of one node are kept. Each mode may keep a node of its own there, of the same size and source.
struct Store {
    size: usize,
    source: &'static str,
    /// Of its first bit among those that are kept.
    place: usize,
    writes: Vec<Write>,
}

/// A node, and the step in which its bits are known.
struct Write {
    mode: usize,
    step: usize,
    first: usize,
}

#[derive(Template)]
#[template(path = "fast/bits.v")]
pub(super) struct Bits {
    pub width: usize,
    stores: Vec<Store>,
    free_sizes: Vec<usize>,
    addresses: Addresses,
    /// The frames whose bits are kept. More than one are kept in RAM.
    results: usize,
}

impl Store {
    fn name(&self) -> String {
        match self.writes[0] {
            Write { mode: 0, first, .. } => format!("from_{first}"),
            Write { mode, first, .. } => format!("from_{first}_of_{mode}"),
        }
    }

    fn enable(&self, addresses: &Addresses) -> String {
        let step =
            |write: &Write| format!("step == {}'d{}", addresses.bits(), addresses.of(write.mode, write.step));
        self.writes.iter().map(step).collect::<Vec<_>>().join(" || ")
    }

    fn positions(&self, addresses: &Addresses) -> String {
        let range = |&Write { mode, first, .. }: &Write| {
            let of_mode = if addresses.mode_bits > 0 { format!(" of mode {mode}") } else { String::new() };
            format!("{first}..{}{of_mode}", first + self.size - 1)
        };
        self.writes.iter().map(range).collect::<Vec<_>>().join(", ")
    }
}

impl Bits {
    /// There is a schedule for each mode.
    pub fn new(core: &Fitted, schedules: &[Schedule], results: usize) -> Self {
        let is_cut = |&size: &usize| schedules.iter().any(|schedule| schedule.cuts(size));
        let free_sizes = (0..core.longest_n().ilog2()).map(|level| 1 << level).filter(is_cut).collect();
        let mut bits =
            Self { width: 0, stores: Vec::new(), free_sizes, addresses: addresses(schedules), results };
        for (mode, (code, schedule)) in core.listed_codes().zip(schedules).enumerate() {
            let climbs =
                schedule.steps.iter().enumerate().filter_map(|(index, step)| Some((index, step.climb?)));
            for (step, climb) in climbs {
                let position = climb.position - (core.longest_n() - code.n());
                let leaf = (position & !(LEAF - 1), LEAF, "leaf");
                let free = climb.large_cuts().map(|size| (position & !(size - 1) | size, size, "free"));
                for (first, size, source) in [leaf].into_iter().chain(free) {
                    if code.roles()[first..][..size].iter().any(|&role| role != Role::Frozen) {
                        bits.keep(Write { mode, step, first }, size, source);
                    }
                }
            }
        }
        bits
    }

    /// Modes share a store only if they fill it from the same source, so its input needs no multiplexer.
    fn keep(&mut self, write: Write, size: usize, source: &'static str) {
        let is_free = |store: &&mut Store| {
            (store.size, store.source) == (size, source)
                && store.writes.iter().all(|other| other.mode != write.mode)
        };
        match self.stores.iter_mut().find(is_free) {
            Some(store) => store.writes.push(write),
            None => {
                self.stores.push(Store { size, source, place: self.width, writes: vec![write] });
                self.width += size;
            }
        }
    }

    /// Where each information position of a mode is kept.
    fn places(&self, mode: usize, code: &Code) -> Vec<usize> {
        let mut places = vec![0; code.n()];
        for store in &self.stores {
            for write in store.writes.iter().filter(|write| write.mode == mode) {
                (0..store.size).for_each(|bit| places[write.first + bit] = store.place + bit);
            }
        }
        places
    }

    /// A mode's payload, as an expression on all blocks' bits.
    pub fn payload(&self, mode: usize, code: &Code) -> String {
        let places = self.places(mode, code);
        let bits = code.payload_places().map(|(block, position)| block * self.width + places[position]);
        verilog::gather("decided", &bits.collect::<Vec<_>>())
    }

    /// Where each bit that a mode's CRC covers is kept, in the CRC's order.
    pub fn message(&self, mode: usize, code: &Code) -> Vec<usize> {
        let places = self.places(mode, code);
        code.info_positions().iter().map(|&position| places[position]).collect()
    }
}
