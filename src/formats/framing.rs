//! How the values of a file divide into frames, and which values are allowed.

use crate::error::{Result, ensure};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Payload,
    CodedBits,
    Llrs,
}

/// What a file should hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Framing {
    pub content: Content,
    /// Values per frame.
    pub frame: usize,
    /// Values per block: a row may hold a block in place of a frame.
    pub block: usize,
    /// Whether an incomplete last frame is left out, and not refused.
    pub drop_partial: bool,
    /// The values are parts of complex samples, so a row may hold twice as many.
    pub has_pairs: bool,
    /// The bits of a frame before rate matching, if it has that.
    pub unmatched: Option<usize>,
}

impl Framing {
    /// The rule for messages, such as "a frame of this code has 512 LLRs".
    pub(super) fn rule(self) -> String {
        let unit = match self.content {
            Content::Payload => "payload bits",
            Content::CodedBits => "coded bits",
            Content::Llrs => "LLRs",
        };
        format!("a frame of this code has {} {unit}", self.frame)
    }

    /// The same for one who has given `count` values.
    pub(super) fn rule_against(self, count: u64) -> String {
        match self.unmatched.filter(|&bits| count > 0 && count.is_multiple_of(bits as u64)) {
            Some(bits) => format!(
                "{}. These look like the N = {bits} values of a frame without its rate matching; give the E = {} that \
                 are sent, in their order",
                self.rule(),
                self.frame
            ),
            None => self.rule(),
        }
    }

    pub(super) fn in_pairs(self) -> Self {
        Self { has_pairs: true, ..self }
    }

    pub(super) fn fits_row(self, width: usize) -> bool {
        [1, self.block, self.frame].iter().any(|&size| width == size || self.has_pairs && width == 2 * size)
    }

    /// What is wrong with a value, if anything is.
    pub(super) fn fault(self, value: f32) -> Option<&'static str> {
        match self.content {
            Content::Llrs => value.is_nan().then_some("is not an LLR; use 0 for a bit that was not received"),
            _ => (value != 0.0 && value != 1.0).then_some("is not a bit, 0 or 1"),
        }
    }

    /// Refuses an input of `total` values that ends within a frame, or holds none.
    pub(super) fn check_total(self, place: &str, total: u64) -> Result<()> {
        let (frames, rest) = (total / self.frame as u64, total % self.frame as u64);
        ensure!(total > 0, "{place}: there is no data, and {}", self.rule());
        let way_out = match self.content {
            Content::Payload => ", or add --in-format bytes to send the file as it is",
            _ => "",
        };
        ensure!(
            rest == 0 || (self.drop_partial && frames > 0),
            "{place}: frame {frames} is cut off after {rest} values, but {}; check the code's options{way_out}",
            self.rule_against(total)
        );
        Ok(())
    }
}
