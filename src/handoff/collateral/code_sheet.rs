//! The part of a datasheet that describes one code.

use askama::Template;

use crate::code::{BitOrder, Code, Sharing};
use crate::hdl::Fitted;
use crate::typeset::{ranges, wrap};

const LINE_WIDTH: usize = 100;

#[derive(Template)]
#[template(path = "handoff/code.md")]
pub(super) struct CodeSheet<'a> {
    core: &'a Fitted,
    code: &'a Code,
}

impl<'a> CodeSheet<'a> {
    pub fn new(core: &'a Fitted) -> Self {
        Self { core, code: &core.code }
    }

    fn construction(&self) -> String {
        let origin = self.code.origin();
        match (origin.construction.filter(|_| origin.sets_follow_ranking), origin.design_snr) {
            (Some(construction), Some(snr)) => format!("`{construction}`, designed for Es/N0 = {snr} dB"),
            (Some(construction), None) => format!("`{construction}`"),
            (None, _) => "given by the user; `pcm.toml` holds the sets".to_owned(),
        }
    }

    /// Ascending positions with runs shortened, wrapped into lines.
    fn positions(&self, positions: &[usize]) -> String {
        wrap(ranges(positions, 2), " ", LINE_WIDTH).join("\n")
    }

    /// Each block with its first payload bit and its number of them.
    fn payload_layout(&self) -> Vec<(usize, usize, usize)> {
        let blocks: Vec<usize> = self.code.payload_places().map(|(block, _)| block).collect();
        let start = |block: usize| blocks.partition_point(|&other| other < block);
        (0..self.code.blocks()).map(|block| (block, start(block), start(block + 1) - start(block))).collect()
    }
}
