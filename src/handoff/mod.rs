//! The folder that `gen` writes: a core's sources and all that goes with them.

mod agreement;
mod change;
mod check;
mod collateral;
pub(crate) mod file_list;
pub(crate) mod manifest;
mod origin;
mod read;
pub(crate) mod scan;
mod scripts;
mod sources;
mod write;

use std::collections::HashSet;

pub(crate) use check::{Differences, Different, State};
pub(crate) use origin::{outdated_sets, with_advice};
pub(crate) use read::{Inspected, inspect, known_fault, read_core};
pub(crate) use write::Writer;

use crate::config::{self, Config};
use crate::error::Result;
use crate::hdl::{Core, Module};
use crate::text_file::TextFile;

/// Every file of a core's folder.
pub(crate) fn files(core: &Core) -> Result<Vec<TextFile>> {
    let mut files = Vec::new();
    for top in core.tops() {
        files.extend(sources(top.modules(core)?));
    }
    // The two tops may share a module.
    let mut paths = HashSet::new();
    files.retain(|file| paths.insert(file.path.clone()));
    files.push(TextFile { path: config::FILE_NAME.to_owned(), text: Config::of_core(core).to_toml()? });
    files.extend(collateral::files(core)?);
    Ok(files)
}

/// Where a module stands in the folder.
fn source_path(module: &Module) -> String {
    format!("rtl/{}", module.file_name())
}

/// The modules of one design, the top one last, and their file list.
fn sources(modules: Vec<Module>) -> Vec<TextFile> {
    let list = modules.last().map(|top| TextFile {
        path: format!("{}.f", top.name),
        text: modules.iter().map(|module| source_path(module) + "\n").collect(),
    });
    modules
        .into_iter()
        .map(|module| TextFile { path: source_path(&module), text: module.text })
        .chain(list)
        .collect()
}
