//! What the user's flags say of a code file.

use crate::choice::choice;

choice! {
    /// What a file of frozen or information positions holds.
    pub(crate) enum FrozenForm {
        /// The frozen positions, as GNU Radio lists them
        Frozen = "frozen",
        /// The information positions
        Info = "info",
        /// N values with 1 for frozen, as in AFF3CT
        FrozenMask = "frozen-mask",
        /// N values with 1 for information, as in Sionna's test files
        InfoMask = "info-mask",
    }
}

choice! {
    /// The end of the block from which such a file starts.
    pub(crate) enum FrozenOrder {
        /// Position 0 comes first in a mask, and a list counts from it
        Ascending = "ascending",
        /// The last position comes first, as when bit i of a number is position i
        Descending = "descending",
    }
}

choice! {
    /// How a code file numbers the positions.
    pub(crate) enum IndexOrder {
        /// In the order in which they are decoded
        Natural = "natural",
        /// With the bits of each index reversed
        BitReversed = "bit-reversed",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// `--frozen`.
    Set,
    /// `--reliability`.
    Ranking,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Known {
    pub form: Option<FrozenForm>,
    /// The number of the first position, 0 or 1.
    pub base: Option<usize>,
    pub order: Option<FrozenOrder>,
    pub index_order: Option<IndexOrder>,
    pub k: Option<usize>,
    /// N is the default, as neither a flag nor the file gives it.
    pub n_is_default: bool,
}
