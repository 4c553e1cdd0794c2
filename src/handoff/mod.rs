//! The folder that `gen` writes: a core's sources and all that goes with them.

mod collateral;
mod folder;

use std::path::{Path, PathBuf};

pub(crate) use folder::write_folder;

use crate::config::{self, Config};
use crate::error::{Result, ensure, invalid};
use crate::formats::text;
use crate::hdl::{Core, Decoding, Design, Module, Top};
use crate::model::{Algorithm, Decoder, DecoderSettings, Numbers, Strategy};

const MAX_FILE_LIST_BYTES: u64 = 1 << 20;
const MAX_SOURCE_BYTES: u64 = 256 << 20;

/// A file of the folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct File {
    /// Relative to the folder, with `/` between its parts.
    pub path: String,
    pub text: String,
}

/// The settings of the golden model that a core matches bit for bit.
pub(crate) fn golden_settings(decoding: Decoding, numbers: Numbers) -> Result<DecoderSettings> {
    match decoding {
        Decoding::Retry => DecoderSettings::new(Algorithm::Sc, numbers, Strategy::Retry),
        Decoding::Pruned => DecoderSettings::new(Algorithm::Pruned, numbers, Strategy::Joint),
    }
}

pub(crate) fn golden_model(core: &Core) -> Result<Decoder> {
    Decoder::new(&core.code, golden_settings(core.arch.design().decoding(), Numbers::Fixed(core.format))?)
}

/// Every file of a core's folder.
pub(crate) fn files(core: &Core) -> Result<Vec<File>> {
    let mut files = sources(core.modules()?);
    if core.encoder {
        let shared = files.clone();
        files.extend(sources(core.encoder_modules()?).into_iter().filter(|file| !shared.contains(file)));
    }
    files.push(File { path: config::FILE_NAME.to_owned(), text: Config::of_core(core).to_toml()? });
    files.extend(collateral::files(core)?);
    Ok(files)
}

/// Where a module stands in the folder.
pub(crate) fn source_path(module: &Module) -> String {
    format!("rtl/{}", module.file_name())
}

/// The modules of one design, the top one last, and their file list.
fn sources(modules: Vec<Module>) -> Vec<File> {
    let list = modules.last().map(|top| File {
        path: format!("{}.f", top.name),
        text: modules.iter().map(|module| source_path(module) + "\n").collect(),
    });
    modules
        .into_iter()
        .map(|module| File { path: source_path(&module), text: module.text })
        .chain(list)
        .collect()
}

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
    for (index, line) in text::read(&list, MAX_FILE_LIST_BYTES)?.lines().map(str::trim).enumerate() {
        if !line.is_empty() && !line.starts_with("//") && !line.starts_with('#') {
            let source = folder.join(line);
            ensure!(source.is_file(), "{}, line {}: {line:?} is not a file", list.display(), index + 1);
            sources.push(source);
        }
    }
    ensure!(!sources.is_empty(), "{} lists no source", list.display());
    Ok(sources)
}
