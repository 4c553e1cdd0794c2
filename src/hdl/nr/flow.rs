//! Code blocks go through the front, the search and the back. Each moves on as soon as it is finished and the
//! next part has room.

use crate::hdl::plan::Around;

/// From a word to its sizes.
pub(super) const SIZING: usize = 8;

/// The cycles in which a block is taken by the search, has its last step, and is handed to the back.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    pub taken: usize,
    pub ended: usize,
    handed: usize,
}

#[derive(Clone, Default)]
pub(super) struct Flow {
    pub blocks: Vec<Passage>,
    /// The first cycle in which the back is free.
    back: usize,
}

impl Flow {
    /// Sends a frame after the others, and gives the cycle of its last beat out.
    pub fn add(&mut self, frame: Around, slots: usize) -> usize {
        let mut begun = self.after(1, |block| block.taken) + SIZING;
        for _ in 0..frame.blocks {
            let has_slot = self.after(slots, |block| block.ended);
            let has_page = self.after(slots + 1, |block| block.handed);
            let mut taken = has_slot.max(has_page).max(begun + frame.prepare);
            let claims = |other: &Passage, cycle: usize| {
                cycle <= other.ended && (cycle - other.taken).is_multiple_of(slots)
            };
            while self.blocks.iter().rev().take(slots).any(|other| claims(other, taken)) {
                taken += 1;
            }
            let ended = taken + frame.search;
            let handed = self.back.max(ended + frame.settle);
            self.blocks.push(Passage { taken, ended, handed });
            (begun, self.back) = (taken, handed + frame.trace);
        }
        self.back += frame.send + 1;
        self.back - 1
    }

    /// The cycle after an event of the block that came `back` blocks before the next, or 0 if there is none.
    fn after(&self, back: usize, event: fn(&Passage) -> usize) -> usize {
        self.blocks.len().checked_sub(back).map_or(0, |block| event(&self.blocks[block]) + 1)
    }

    /// Makes no event earlier than it is in another flow of as many blocks.
    #[cfg(test)]
    pub fn wait_for(&mut self, other: &Self) {
        self.back = self.back.max(other.back);
        for (own, other) in self.blocks.iter_mut().zip(&other.blocks) {
            own.taken = own.taken.max(other.taken);
            own.ended = own.ended.max(other.ended);
            own.handed = own.handed.max(other.handed);
        }
    }
}
