//! Writes a core's folder.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use super::Monitor;
use crate::config::{self, Config};
use crate::error::{Result, ensure};
use crate::hdl::{Arch, Core, Fitted, Timing, Top};
use crate::synth::{Range, Rates};
use crate::{handoff, quality};

/// The options of [`generate`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// The folder to write; by default the core's name and architecture, such as `pcm_lli`.
    pub out: Option<PathBuf>,
    /// Replace files that were edited, or that pcm-rtl did not write.
    pub force: bool,
    /// The `pcm.toml` that the core came from.
    pub(crate) config: Option<PathBuf>,
}

impl GenerateOptions {
    pub(crate) fn folder(&self, core: &Core) -> PathBuf {
        self.out.clone().unwrap_or_else(|| format!("{}_{}", core.name, core.arch).into())
    }

    fn is_from_config_in(&self, folder: &Path) -> bool {
        let given = self.config.as_ref().and_then(|path| path.canonicalize().ok());
        given.is_some() && given == folder.join(config::FILE_NAME).canonicalize().ok()
    }
}

/// What [`generate`] wrote. Counts of cycles are for a frame that needs no second round.
#[derive(Clone, Debug, Serialize)]
pub struct GenerateReport {
    arch: Arch,
    /// The name of the decoder's top module.
    pub top: String,
    /// The folder.
    #[serde(serialize_with = "as_text")]
    pub out: PathBuf,
    design_snr: Option<f64>,
    pub(crate) cycles: Range<usize>,
    /// Cycles from a frame's last beat in to its last beat out.
    pub latency: usize,
    /// Cycles between frames that are sent back to back.
    pub interval: usize,
    /// For an adaptive core: the most cycles that any frame takes, if the output is ready.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worst_latency: Option<usize>,
    capacity: usize,
    /// If beats come at least this many cycles apart, the core never holds one.
    steady_period: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) modes: Vec<ModeReport>,
    /// The files, relative to the folder.
    pub files: Vec<String>,
    /// Why the core may not be what was meant, such as word lengths that cost it signal.
    pub warnings: Vec<String>,
}

/// One mode, whose frames follow each other.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ModeReport {
    payload_bits: usize,
    coded: usize,
    pub llr_scale: f64,
    pub cycles: usize,
    pub latency: usize,
    pub interval: usize,
}

impl ModeReport {
    fn new(mode: &Fitted) -> Self {
        let Timing { decode: cycles, latency, interval, .. } = mode.timing();
        let (payload_bits, coded) = (mode.code.payload_bits(), mode.code.frame_bits());
        Self { payload_bits, coded, llr_scale: mode.format.scale(), cycles, latency, interval }
    }
}

/// serde would refuse a path that is not UTF-8.
fn as_text<S: Serializer>(path: &Path, to: S) -> std::result::Result<S::Ok, S::Error> {
    to.collect_str(&path.display())
}

/// Writes a core's Verilog with its testbench, scripts and datasheet, as `pcm-rtl gen` does.
///
/// The folder changes whole or not at all. A `pcm.toml` that is there keeps its comments.
pub fn generate(core: &Core, options: &GenerateOptions) -> Result<GenerateReport> {
    generate_telling(core, options, &Monitor::default())
}

/// The monitor hears each of the report's warnings as it arises.
pub(crate) fn generate_telling(
    core: &Core,
    options: &GenerateOptions,
    monitor: &Monitor,
) -> Result<GenerateReport> {
    let (out, warnings) = (options.folder(core), RefCell::new(Vec::new()));
    let warn = &|warning: String| {
        monitor.warn([&warning]);
        warnings.borrow_mut().push(warning);
    };
    check_name(core, &out)?.into_iter().for_each(warn);
    let (force, is_from_own_config) = (options.force, options.is_from_config_in(&out));
    if let Some(problem) =
        options.config.as_ref().and_then(|path| handoff::outdated_sets(path, &Config::of_core(core)))
    {
        ensure!(force || !is_from_own_config, "{problem}. To keep them, add --force");
        warn(problem);
    }
    let files = handoff::files(core)?;
    handoff::Writer { folder: &out, core, force, is_from_own_config, warn }.write(&files)?;
    quality::of_core(core).into_iter().for_each(warn);
    let (timing, rates) = (core.fitted().timing(), Rates::of(core));
    Ok(GenerateReport {
        arch: core.arch,
        top: Top::Decoder.name(core),
        out,
        design_snr: core.design_snr(),
        cycles: rates.decode_cycles,
        latency: timing.latency,
        interval: timing.interval,
        worst_latency: core.is_adaptive().then_some(rates.latency_cycles.max),
        capacity: timing.capacity,
        steady_period: core.fitted().steady_period(),
        modes: (0..core.modes().len()).map(|mode| ModeReport::new(&core.fitted_to_mode(mode))).collect(),
        files: files.into_iter().map(|file| file.path).collect(),
        warnings: warnings.take(),
    })
}

/// Refuses a name that gives a double underscore. A folder that has such a core already gets a warning.
fn check_name(core: &Core, out: &Path) -> Result<Option<String>> {
    let top = Top::Decoder.name(core);
    if !top.contains("__") {
        return Ok(None);
    }
    let plain: Vec<&str> = core.name.split('_').filter(|word| !word.is_empty()).collect();
    let problem = format!(
        "--name {} gives the module {top}, whose double underscore VHDL forbids and some versions of Verilator \
         stumble over; try --name {}",
        core.name,
        plain.join("_")
    );
    ensure!(handoff::read_core(out).is_ok_and(|earlier| earlier.name == core.name), "{problem}");
    Ok(Some(problem))
}
