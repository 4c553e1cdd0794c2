//! Reads a core's folder back, as its user may have edited it.

use std::path::Path;

use super::agreement::{Listed, Source};
use super::manifest::Manifest;
use crate::config::{self, Config};
use crate::error::{Result, ensure, invalid};
use crate::formats::text;
use crate::hdl::{Core, Design, Top};

const MAX_FILE_LIST_BYTES: u64 = 1 << 20;

/// The core that a folder's `pcm.toml` describes.
pub(crate) fn read_core(folder: &Path) -> Result<Core> {
    let path = folder.join(config::FILE_NAME);
    ensure!(
        path.is_file(),
        "{} has no {}; give a folder that `pcm-rtl gen` wrote",
        folder.display(),
        config::FILE_NAME
    );
    Config::read(&path)?.core().map_err(|error| invalid!("{}: {error}", path.display()))
}

/// A design, and what its user should know about it.
pub(crate) struct Inspected {
    pub design: Design,
    pub warnings: Vec<String>,
    /// Whether `s_axis_tready` is meant to be low during a reset. The first release did not promise that.
    pub refuses_beats_in_reset: bool,
}

/// The fault of a folder that an earlier release generated wrongly. A short run might not show it.
pub(crate) fn known_fault(core: &Core, folder: &Path) -> Option<String> {
    let list = format!("{}.f", Top::Decoder.name(core));
    let sources = (core.guard_bits() > 0).then(|| read_sources(folder, &list).ok())??;
    let fault = "an earlier pcm-rtl wrote this core, whose --metric-bits are fewer than its --internal-bits. Its \
                 metrics all saturate before the best is taken from them, so it loses frames even at a strong \
                 signal. Run `pcm-rtl gen` again, which adds guard bits";
    sources.iter().all(|source| !source.text.contains("GUARD_BITS")).then(|| fault.to_owned())
}

/// A design as the files in `folder` now have it, or without a folder as it is generated.
/// Refuses a folder from which two tools would build different modules.
pub(crate) fn inspect(core: &Core, top: Top, folder: Option<&Path>) -> Result<Inspected> {
    let Some(folder) = folder else {
        return Ok(Inspected {
            design: top.design(core)?,
            warnings: Vec::new(),
            refuses_beats_in_reset: true,
        });
    };
    let name = top.name(core);
    let sources = read_sources(folder, &format!("{name}.f"))?;
    let listed = Listed::new(folder, &name, &sources)?;
    // A design that holds both tops reads both lists.
    for other in core.tops().iter().filter(|&&other| other != top) {
        let list = format!("{}.f", other.name(core));
        listed.ensure_no_rival(&list, &read_sources(folder, &list).unwrap_or_default())?;
    }
    let warnings = listed.compare_with_scripts()?;

    // A copy of a folder often lacks its hidden manifest. The first release's sources never hold this line.
    let has_later_sources = || sources.iter().any(|source| source.text.contains("`default_nettype wire"));
    let refuses_beats_in_reset =
        Manifest::read(folder).map_or_else(has_later_sources, |manifest| manifest.refuses_beats_in_reset);
    let file =
        |Source { path, text }| (path.file_name().unwrap_or_default().to_string_lossy().into_owned(), text);
    let design = Design::new(core, top, sources.into_iter().map(file));
    design.ensure_self_contained()?;
    Ok(Inspected { design, warnings, refuses_beats_in_reset })
}

/// The sources that a file list names now.
fn read_sources(folder: &Path, list: &str) -> Result<Vec<Source>> {
    let list = folder.join(list);
    let mut sources = Vec::new();
    for (number, line) in listed(&text::read(&list, MAX_FILE_LIST_BYTES)?) {
        let is_file = folder.join(line).is_file();
        ensure!(is_file, "{}, line {number}: {} is not a file", list.display(), text::excerpt(line));
        sources.push(Source::read(folder, line.into())?);
    }
    ensure!(!sources.is_empty(), "{} lists no source", list.display());
    Ok(sources)
}

/// The paths of a file list, each with the number of its line.
pub(crate) fn listed(list: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(list.lines().map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with("//") && !line.starts_with('#'))
}
