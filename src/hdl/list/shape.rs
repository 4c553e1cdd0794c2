//! The sizes of the engine that a schedule depends on.

/// With no more PEs than this, a second layer of f at the root saves many steps for few LUTs.
pub(super) const FEW_PES: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub pes: usize,
    /// The frames in flight.
    pub slots: usize,
    /// The interleaved code has 2^stages bits.
    pub stages: usize,
}

impl Shape {
    pub fn new(pes: usize, slots: usize, frame_bits: usize) -> Self {
        Self { pes, slots, stages: frame_bits.ilog2() as usize }
    }

    /// Whether the root's left child is worked out on the way from the channel, and takes no steps.
    pub fn halves(self) -> bool {
        self.pes == FEW_PES && 4 * self.pes <= 1 << self.stages
    }

    /// The LLRs that are read from the channel memory at once.
    pub fn read(self) -> usize {
        self.pes * if self.halves() { 4 } else { 2 }
    }

    /// The steps that make a node of 2^stage LLRs.
    pub fn chunks(self, stage: usize) -> usize {
        (1_usize << stage).div_ceil(self.pes)
    }
}
