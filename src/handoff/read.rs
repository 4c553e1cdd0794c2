//! Reads a core's folder back, as its user may have edited it.

use std::path::{Path, PathBuf};

use crate::config::{self, Config};
use crate::error::{Result, ensure, invalid};
use crate::formats::text;
use crate::hdl::{Core, Design, Top};

const MAX_FILE_LIST_BYTES: u64 = 1 << 20;
const MAX_SOURCE_BYTES: u64 = 256 << 20;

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

/// A design as the files in `folder` now have it, or without a folder as it is generated.
pub(crate) fn design(core: &Core, top: Top, folder: Option<&Path>) -> Result<Design> {
    let Some(folder) = folder else { return top.design(core) };
    let mut files = Vec::new();
    for path in read_file_list(folder, &top.name(core))? {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        files.push((name, text::read(&path, MAX_SOURCE_BYTES)?));
    }
    let design = Design::new(core, top, files);
    design.ensure_self_contained()?;
    Ok(design)
}

/// The sources that the file list of `top` names now.
fn read_file_list(folder: &Path, top: &str) -> Result<Vec<PathBuf>> {
    let list = folder.join(format!("{top}.f"));
    let mut sources = Vec::new();
    for (number, line) in listed(&text::read(&list, MAX_FILE_LIST_BYTES)?) {
        let source = folder.join(line);
        ensure!(source.is_file(), "{}, line {number}: {} is not a file", list.display(), text::excerpt(line));
        sources.push(source);
    }
    ensure!(!sources.is_empty(), "{} lists no source", list.display());
    Ok(sources)
}

/// The paths of a file list, each with the number of its line.
pub(crate) fn listed(list: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(list.lines().map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with("//") && !line.starts_with('#'))
}
