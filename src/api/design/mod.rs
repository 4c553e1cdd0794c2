//! Designs a code for a payload, a core and an error rate.

mod options;
mod report;
mod starts;

pub use self::options::DesignOptions;
pub(crate) use self::report::Undetected;
pub use self::report::{DesignReport, DesignedCode};
use super::{Monitor, limits};
use crate::code::CodeOptions;
use crate::config::Config;
use crate::design::{Budget, Limits, Search};
use crate::error::Result;
use crate::formats::atomic::{self, Output};
use crate::hdl::CoreOptions;
use crate::montecarlo::Experiment;

/// Searches for the code with which a core carries a payload at the lowest Eb/N0, as `pcm-rtl design` does.
///
/// Whatever is set in `code` is a constraint, and the rest is chosen. With `coded`, that includes N, the blocks and the
/// matching. A run that is cancelled saves and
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
    let ((metric, target), &DesignOptions { seed, max_frames, max_seconds, .. }) =
        (options.target(), options);
    let (usual, starts) = starts::of(code, core, options)?;

    let threads = limits::threads(options.threads)?;
    let watcher = |step: &str, done, total| {
        monitor.progress(step, done, Some(total));
        !monitor.is_cancelled()
    };
    let limits = Limits { frames: max_frames, seconds: max_seconds, threads, metric };
    let budget =
        Budget::new(limits, target, &Experiment::new(usual.code.clone(), usual.space.settings)?, &watcher)?;
    // An output that cannot be written should fail now, and not after the search.
    let [out, plot] =
        [&options.out, &options.plot].map(|path| path.as_deref().map(Output::create).transpose());
    let (out, plot) = (out?, plot?);

    let outcome = Search { budget: &budget, metric, target, seed, threads }.run(&usual, &starts)?;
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
