//! The timing of `rtl/list/pcm_list_engine.v`, which the `list` and `nr` cores share.

/// The turns that a frame has to let pass. With more than one in flight, a turn is a whole round.
#[derive(Clone, Copy, Debug)]
pub(in crate::hdl) struct Waits {
    pub before_signs: usize,
    pub before_split: usize,
    pub between_splits: usize,
    /// After a g that makes a frozen leaf, where the next g reads what that one writes.
    pub after_frozen: usize,
}

impl Waits {
    pub fn with(slots: usize) -> Self {
        let alone = usize::from(slots == 1);
        Self { before_signs: alone, before_split: 1 + 2 * alone, between_splits: alone, after_frozen: alone }
    }
}

/// The cycles from a step that settles a leaf until the engine gives that leaf.
pub(in crate::hdl) fn engine_latency(slots: usize) -> usize {
    3 + usize::from(slots > 2) + usize::from(slots > 3)
}
