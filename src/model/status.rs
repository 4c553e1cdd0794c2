//! The status word that a core gives on `m_axis_tuser`.

/// What became of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(u16);

impl Status {
    const GOOD: u16 = 1;
    const SECOND_ROUND: u16 = 1 << 1;
    const FRAMING_ERROR: u16 = 1 << 2;
    const SHARING_BROKEN: u16 = 1 << 3;
    const SKIPPED: u16 = 1 << 5;

    /// Of a frame whose configuration word the `nr` core does not allow.
    pub(crate) const NOT_ALLOWED: Self = Self(1 << 4);

    /// Bit `b` of `passed` says that block `b` passed its CRC in the end.
    pub(crate) fn new(blocks: usize, passed: u8, second_round: bool, sharing_holds: bool) -> Self {
        let good = passed.count_ones() as usize == blocks && sharing_holds;
        let flag = |set: bool, bit: u16| if set { bit } else { 0 };
        Self(
            u16::from(passed) << 8
                | flag(good, Self::GOOD)
                | flag(second_round, Self::SECOND_ROUND)
                | flag(!sharing_holds, Self::SHARING_BROKEN),
        )
    }

    /// The status of the same frame, had `tlast` cut it short.
    pub(crate) fn with_framing_error(self) -> Self {
        Self(self.0 & !Self::GOOD | Self::FRAMING_ERROR)
    }

    /// The status of a failed frame for which an adaptive core's list has no room.
    pub(crate) fn with_skip(self) -> Self {
        Self(self.0 | Self::SKIPPED)
    }

    /// The value of `m_axis_tuser`.
    pub fn word(self) -> u16 {
        self.0
    }

    /// Every CRC passed, the frame was whole, and its mutual bits obey the sharing rule.
    pub fn is_good(self) -> bool {
        self.0 & Self::GOOD != 0
    }

    /// The strategy called for a second round.
    pub fn second_round(self) -> bool {
        self.0 & Self::SECOND_ROUND != 0
    }

    /// The final mutual bits break the sharing rule.
    pub fn sharing_broken(self) -> bool {
        self.0 & Self::SHARING_BROKEN != 0
    }

    /// This block passed its CRC in the end.
    pub fn block_passed(self, block: usize) -> bool {
        block < 8 && self.0 >> (8 + block) & 1 == 1
    }
}
