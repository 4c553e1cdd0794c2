//! Designs a code for a payload, a core and an error rate.

mod report;

use std::path::PathBuf;

pub(crate) use self::report::Undetected;
pub use self::report::{DesignReport, DesignedCode};
use super::{Monitor, limits};
use crate::channel::Channel;
use crate::code::{CodeOptions, Crc, FixedPoint};
use crate::config::Config;
use crate::design::{Budget, Frame, Limits, Search, Space};
use crate::error::{Result, ensure};
use crate::formats::atomic::{self, Output};
use crate::hdl::{Arch, CoreOptions};
use crate::montecarlo::Experiment;

const MIN_TARGET: f64 = 1e-12;
const MAX_TARGET: f64 = 0.1;
const SEARCHED_CRCS: [&str; 4] = ["crc6", "crc11", "crc12", "crc16"];

/// The options of [`design`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DesignOptions {
    /// Payload bits per frame. It must be set.
    pub payload: usize,
    /// The PER that the link must reach; 1e-4 by default.
    pub target_per: f64,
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
    fn check(&self, code: &CodeOptions, core: &CoreOptions) -> Result<()> {
        ensure!(
            code.nr.is_none() && core.arch != Some(Arch::Nr),
            "the standard fixes a code of --nr, so there is nothing to design"
        );
        let target = self.target_per;
        ensure!(
            (MIN_TARGET..=MAX_TARGET).contains(&target),
            "--target-per {target:e} is not from {MIN_TARGET:e} to {MAX_TARGET}; try 1e-4"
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

/// Searches for the code with which a core carries a payload at the lowest Eb/N0, as `pcm-rtl design` does.
///
/// Whatever is set in `code` is a constraint, and the rest is chosen. A run that is cancelled saves and
/// returns the best code so far.
///
/// ```
/// use pcm_rtl::api::{DesignOptions, Monitor, design};
/// use pcm_rtl::{Arch, CodeOptions, CoreOptions};
///
/// let (mut code, mut core) = (CodeOptions::default(), CoreOptions::default());
/// (code.n, core.arch) = (Some(32), Some(Arch::Fast));
/// let mut options = DesignOptions::default();
/// (options.payload, options.target_per, options.max_frames) = (24, 1e-2, Some(100_000));
/// let report = design(&code, &core, &options, &Monitor::default())?;
/// assert_eq!(report.designed().code().payload_bits(), 24);
/// assert!(report.designed().ebn0() <= report.baseline().ebn0());
/// # Ok::<(), pcm_rtl::Error>(())
/// ```
pub fn design(
    code: &CodeOptions,
    core: &CoreOptions,
    options: &DesignOptions,
    monitor: &Monitor,
) -> Result<DesignReport> {
    options.check(code, core)?;
    let DesignOptions { target_per: target, seed, max_frames, max_seconds, .. } = *options;
    let format = FixedPoint::new(options.llr_bits, options.internal_bits, options.llr_scale)?;
    let frame = Frame::new(code, options.payload)?;
    let settings = core.build(frame.full.clone(), format)?.decoder_settings()?;
    let baseline = frame.baseline(|n| {
        let longer = CodeOptions { n: Some(n), blocks: code.blocks, ..CodeOptions::default() };
        longer.build().and_then(|longer| core.build(longer, format)).is_ok()
    })?;
    let crcs: Vec<Crc> = match options.search_crc {
        true => SEARCHED_CRCS.into_iter().map(str::parse).collect::<Result<_>>()?,
        false => vec![baseline.crc()],
    };
    let space = Space {
        frame,
        crcs,
        format,
        scale_is_fixed: options.llr_scale.is_some(),
        settings,
        channel: options.channel,
    };

    let threads = limits::threads(options.threads)?;
    let watcher = |step: &str, done, total| {
        monitor.progress(step, done, Some(total));
        !monitor.is_cancelled()
    };
    let limits = Limits { frames: max_frames, seconds: max_seconds, threads };
    let budget = Budget::new(limits, target, &Experiment::new(baseline.clone(), settings)?, &watcher)?;
    // An output that cannot be written should fail now, and not after the search.
    let [out, plot] =
        [&options.out, &options.plot].map(|path| path.as_deref().map(Output::create).transpose());
    let (out, plot) = (out?, plot?);

    let outcome = Search { space: &space, budget: &budget, target, seed, threads }.run(baseline)?;
    let report = DesignReport::new(outcome, core, options, budget.used())?;
    let save = |mut output: Output, text: String| {
        atomic::unless_pipe_closed(output.write(text.as_bytes()).and_then(|()| output.commit())).map(drop)
    };
    if let Some(out) = out {
        save(out, Config::of_core(report.core()).to_toml()?)?;
    }
    if let Some(plot) = plot.filter(|_| report.designed().ebn0().is_some()) {
        save(plot, report.to_svg()?)?;
    }
    Ok(report)
}
