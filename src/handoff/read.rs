//! Reads a core's folder back, as its user may have edited it.

use std::path::Path;

use super::agreement::Listed;
use super::change;
use super::manifest::Manifest;
use super::origin::{Origin, with_advice};
use super::sources::Sources;
use crate::config::{self, Config};
use crate::error::{Result, ensure, invalid};
use crate::hdl::{Arch, Core, Design, Top};

/// The core that a folder's `pcm.toml` describes. Refuses a folder that `gen` has left half changed.
pub(crate) fn read_core(folder: &Path) -> Result<Core> {
    change::ensure_whole(folder)?;
    read_config(folder)
}

pub(super) fn read_config(folder: &Path) -> Result<Core> {
    let path = folder.join(config::FILE_NAME);
    ensure!(
        path.is_file(),
        "{} has no {}; give a folder that `pcm-rtl gen` wrote",
        folder.display(),
        config::FILE_NAME
    );
    Config::read(&path)?.core().map_err(|error| with_advice(invalid!("{}: {error}", path.display()), &path))
}

/// A design, and what its user should know about it.
pub(crate) struct Inspected {
    pub design: Design,
    /// The user's name for each of its sources.
    pub names: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether `s_axis_tready` is meant to be low during a reset. The first release did not promise that.
    pub refuses_beats_in_reset: bool,
    /// A `list` or `nr` decoder from before 0.3.0, which may take more cycles than the cycle model says.
    pub has_earlier_cycles: bool,
}

/// The fault of a folder that an earlier release generated wrongly. A short run might not show it.
pub(crate) fn known_fault(core: &Core, folder: &Path) -> Option<String> {
    let list = format!("{}.f", Top::Decoder.name(core));
    let sources = (core.guard_bits() > 0).then(|| Sources::read(folder, &list).ok())??;
    let fault = "an earlier pcm-rtl wrote this core, whose --metric-bits are fewer than its --internal-bits. Its \
                 metrics all saturate before the best is taken from them, so it loses frames even at a strong \
                 signal. Run `pcm-rtl gen` again, which adds guard bits";
    sources.files.iter().all(|source| !source.text.contains("GUARD_BITS")).then(|| fault.to_owned())
}

/// A design as the files in `folder` now have it, or without a folder as it is generated.
/// Refuses a folder from which two tools would build different modules.
pub(crate) fn inspect(core: &Core, top: Top, folder: Option<&Path>) -> Result<Inspected> {
    let Some(folder) = folder else {
        let design = top.design(core)?;
        let names = design.sources.iter().map(|source| source.path.clone()).collect();
        return Ok(Inspected {
            design,
            names,
            warnings: Vec::new(),
            refuses_beats_in_reset: true,
            has_earlier_cycles: false,
        });
    };
    let name = top.name(core);
    let sources = Sources::read(folder, &format!("{name}.f"))?;
    let listed = Listed::new(folder, &name, &sources)?;
    // A design that holds both tops reads both lists.
    for other in core.tops().iter().filter(|&&other| other != top) {
        let list = format!("{}.f", other.name(core));
        listed.ensure_no_rival(
            &list,
            &Sources::read(folder, &list).map(|other| other.files).unwrap_or_default(),
        )?;
    }
    let warnings = listed.compare_with_scripts()?;

    // A copy of a folder often lacks its hidden manifest. The first release's sources never hold this line.
    let has_later_sources =
        || sources.files.iter().any(|source| source.text.contains("`default_nettype wire"));
    let refuses_beats_in_reset =
        Manifest::read(folder).map_or_else(has_later_sources, |manifest| manifest.refuses_beats_in_reset);
    let has_earlier_cycles = top == Top::Decoder
        && matches!(core.arch, Arch::List | Arch::Nr)
        && Origin::read(folder, &core.name).is_before_0_3();
    let (design, names) = sources.design(core, top)?;
    Ok(Inspected { design, names, warnings, refuses_beats_in_reset, has_earlier_cycles })
}
