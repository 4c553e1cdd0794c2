//! The input of a decoder for one frame.

pub(super) struct Stimulus {
    /// Fewer than a frame has, if `tlast` comes early.
    pub llrs: Vec<i8>,
    pub has_tlast: bool,
    /// The message that was encoded, if there was one.
    pub sent: Option<Vec<bool>>,
}

impl Stimulus {
    pub fn new(llrs: Vec<i8>) -> Self {
        Self { llrs, has_tlast: true, sent: None }
    }
}
