//! Hands the frames of a task to a list decoder, a few at a time, and delivers the winning paths.

use super::LANES;
use super::lane_decoder::{LaneDecoder, Task};
use super::paths::{SLOTS, UNMOVED};
use super::sliced::{SlicedCode, copy_lane, first_lanes, lanes_of};

/// The frames that a list decoder takes at once, one for each list.
pub(super) struct Group<'a> {
    pub task: Task<'a>,
    /// The first of the blocks that are decoded together.
    pub block: usize,
    /// The lane of each list. They all lie among the 32 from `offset`.
    pub lanes: &'a [usize],
    pub offset: usize,
    /// The lane of each slot, counted from `offset`.
    pub frames: [u32; SLOTS],
}

/// A list decoder up to the point at which the CRCs choose among its paths.
pub(super) trait PathSearch: Send {
    /// Bit-slices the codewords of all paths, with a lane for each slot. Returns their metrics,
    /// which are infinite in a slot without a path.
    fn search(&mut self, group: &Group, codewords: &mut [u64]) -> [f32; SLOTS];
}

/// Delivers the best of the paths with the fewest failed CRCs, and of equals the first.
pub(super) struct Candidates {
    search: Box<dyn PathSearch>,
    /// The slots of one list.
    span: usize,
    /// Those of the blocks that are decoded together, with a lane for each slot.
    messages: Vec<u64>,
}

impl Candidates {
    /// `bits` is the length of the blocks that `search` decodes together.
    pub fn boxed(search: Box<dyn PathSearch>, list: usize, bits: usize) -> Box<dyn LaneDecoder> {
        Box::new(Self { search, span: list.next_power_of_two(), messages: vec![0; bits] })
    }

    fn decode_group(&mut self, sliced: &SlicedCode, group: &Group, message: &mut [u64]) {
        let metrics = self.search.search(group, &mut self.messages);
        let mut failures = metrics.map(|metric| if metric == f32::INFINITY { u8::MAX } else { 0 });
        for block in self.messages.chunks_exact_mut(sliced.code.n()) {
            sliced.codeword_to_message(block);
            let failed = !sliced.passes_crc(block);
            for (slot, failures) in failures.iter_mut().enumerate() {
                *failures = failures.saturating_add((failed >> slot & 1) as u8);
            }
        }
        let rank = |slot: usize| (failures[slot], metrics[slot]);
        for (first, &lane) in (0..SLOTS).step_by(self.span).zip(group.lanes) {
            let winner = (first..first + self.span)
                .fold(first, |best, slot| if rank(slot) < rank(best) { slot } else { best });
            copy_lane(&self.messages, winner, message, lane);
        }
    }
}

impl LaneDecoder for Candidates {
    fn decode(&mut self, sliced: &SlicedCode, task: Task, message: &mut [u64]) {
        let span = self.span;
        for (block, message) in message.chunks_exact_mut(self.messages.len()).enumerate() {
            for offset in (0..LANES).step_by(SLOTS) {
                let lanes: Vec<usize> = lanes_of(task.lanes[block] & first_lanes(SLOTS) << offset).collect();
                for lanes in lanes.chunks(SLOTS / span) {
                    let frame =
                        |slot: u32| lanes.get(slot as usize / span).map_or(0, |lane| lane - offset) as u32;
                    let group = Group { task, block, lanes, offset, frames: UNMOVED.map(frame) };
                    self.decode_group(sliced, &group, message);
                }
            }
        }
    }
}
