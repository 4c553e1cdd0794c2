//! What a design aims at, and what it may spend.

use std::path::PathBuf;

use crate::channel::Channel;
use crate::code::CodeOptions;
use crate::error::{Result, ensure};
use crate::formats::atomic;
use crate::hdl::{Arch, CoreOptions};
use crate::montecarlo::Metric;

const MIN_TARGET: f64 = 1e-12;
const MAX_TARGET: f64 = 0.1;

/// The options of [`design`](super::design).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DesignOptions {
    /// Payload bits per frame. It must be set.
    pub payload: usize,
    /// The PER that the link must reach; 1e-4 by default.
    pub target_per: f64,
    /// The frame error rate that it must reach, in place of that.
    pub target_fer: Option<f64>,
    /// The most cycles that the core may take between frames.
    pub max_cycles: Option<usize>,
    /// The width of a channel LLR.
    pub llr_bits: Option<u32>,
    /// The width of an LLR inside the decoder.
    pub internal_bits: Option<u32>,
    /// What an LLR is multiplied by before rounding; by default the search chooses it.
    pub llr_scale: Option<f64>,
    /// Let the search choose among the CRCs of 6, 11, 12 and 16 bits.
    pub search_crc: bool,
    /// The frames to decode in all; by default 6000 over the target, and fewer for a slow decoder.
    pub max_frames: Option<u64>,
    /// The time to take, about. The result then depends on the machine.
    pub max_seconds: Option<f64>,
    /// Without `max_seconds`, the same seed gives the same code; 1 by default.
    pub seed: u64,
    /// The `pcm.toml` to write.
    pub out: Option<PathBuf>,
    /// The SVG file to draw the curves in.
    pub plot: Option<PathBuf>,
    /// Worker threads; by default one for each core.
    pub threads: Option<usize>,
    pub(crate) channel: Channel,
}

impl Default for DesignOptions {
    fn default() -> Self {
        Self {
            payload: 0,
            target_per: 1e-4,
            target_fer: None,
            max_cycles: None,
            llr_bits: None,
            internal_bits: None,
            llr_scale: None,
            search_crc: false,
            max_frames: None,
            max_seconds: None,
            seed: 1,
            out: None,
            plot: None,
            threads: None,
            channel: Channel::DEFAULT,
        }
    }
}

impl DesignOptions {
    pub(super) fn target(&self) -> (Metric, f64) {
        self.target_fer.map_or((Metric::Per, self.target_per), |rate| (Metric::Fer, rate))
    }

    pub(super) fn check(&self, code: &CodeOptions, core: &CoreOptions) -> Result<()> {
        ensure!(
            code.nr.is_none() && core.arch != Some(Arch::Nr),
            "the standard fixes a code of --nr, so there is nothing to design"
        );
        let (metric, target) = self.target();
        ensure!(
            (MIN_TARGET..=MAX_TARGET).contains(&target),
            "--target-{metric} {target:e} is not from {MIN_TARGET:e} to {MAX_TARGET}; try 1e-4"
        );
        ensure!(
            !self.search_crc || code.crc.is_none(),
            "--search-crc would choose the CRC, but --crc or --config has fixed it; leave one of them out"
        );
        if let Some(plot) = &self.plot {
            ensure!(
                plot.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg")),
                "--plot writes SVG, so {} should end in .svg",
                plot.display()
            );
            self.out.iter().try_for_each(|out| atomic::ensure_distinct(out, plot))?;
        }
        Ok(())
    }
}
