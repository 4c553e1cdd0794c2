//! SigMF recordings: raw samples, with their type in a JSON file beside them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::error::{Result, ensure, invalid};
use crate::formats::element::{Element, Kind};
use crate::formats::names::last_extension;
use crate::formats::text::{self, excerpt};

const MAX_META_BYTES: u64 = 16 << 20;
/// So many files of a folder are looked at for metadata under another name, and so many of them are read.
const MAX_NEIGHBOURS: usize = 2000;
const MAX_METAS: usize = 50;

#[derive(Deserialize)]
struct Meta {
    global: Global,
    #[serde(default)]
    captures: Vec<Segment>,
}

#[derive(Deserialize)]
struct Global {
    #[serde(rename = "core:datatype")]
    datatype: String,
    #[serde(rename = "core:num_channels")]
    channels: Option<u64>,
    #[serde(rename = "core:trailing_bytes", default)]
    trailing_bytes: u64,
    /// The name of a file of samples that is not called as the metadata is.
    #[serde(rename = "core:dataset")]
    dataset: Option<String>,
}

#[derive(Deserialize)]
struct Segment {
    #[serde(rename = "core:header_bytes", default)]
    header_bytes: u64,
    #[serde(rename = "core:sample_start", default)]
    sample_start: u64,
}

pub(in crate::formats) struct Recording {
    pub element: Element,
    pub is_complex: bool,
    segments: Vec<Segment>,
    trailing_bytes: u64,
}

impl Recording {
    /// The bytes that are no samples, in a file of this size.
    pub fn gaps(&self, size: Option<u64>) -> Vec<Range<u64>> {
        let (sample, mut headers) = ((self.element.size as u64) << u8::from(self.is_complex), 0_u64);
        let header = |segment: &Segment| {
            let start = segment.sample_start.saturating_mul(sample).saturating_add(headers);
            headers = headers.saturating_add(segment.header_bytes);
            start..start.saturating_add(segment.header_bytes)
        };
        let trailer = size.map(|size| size.saturating_sub(self.trailing_bytes)..size);
        self.segments.iter().map(header).chain(trailer).filter(|gap| !gap.is_empty()).collect()
    }
}

/// The metadata that describes this file, if there is any.
pub(super) fn beside(data: &Path) -> Option<PathBuf> {
    let usual = data.with_extension("sigmf-meta");
    if last_extension(data) == "sigmf-data" && usual.exists() {
        return Some(usual);
    }
    let names_it = |meta: &PathBuf| {
        let meta =
            text::read(meta, MAX_META_BYTES).ok().and_then(|text| serde_json::from_str::<Meta>(&text).ok());
        meta.and_then(|meta| meta.global.dataset).is_some_and(|name| data.file_name() == Some(name.as_ref()))
    };
    let folder = data.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."));
    let neighbours =
        folder.read_dir().ok()?.take(MAX_NEIGHBOURS).filter_map(|entry| Some(entry.ok()?.path()));
    let metas = neighbours.filter(|path| last_extension(path) == "sigmf-meta").take(MAX_METAS);
    [usual].into_iter().chain(metas).filter(|meta| meta.is_file()).find(names_it)
}

pub(super) fn read(meta: &Path) -> Result<Recording> {
    parse(&text::read(meta, MAX_META_BYTES)?, meta)
}

pub(in crate::formats) fn parse(text: &str, name: &Path) -> Result<Recording> {
    let name = name.display();
    let Meta { global, captures } = serde_json::from_str(text).map_err(|error| {
        invalid!("{name} is not SigMF metadata: {error}; name the samples' type with --in-format")
    })?;
    let channels = global.channels.unwrap_or(1);
    ensure!(
        channels <= 1,
        "{name}: the recording has {channels} channels; save the one that holds LLRs on its own"
    );
    ensure!(
        captures.is_sorted_by_key(|segment| segment.sample_start),
        "{name}: the captures are not in the order of their samples; correct it"
    );
    let (element, is_complex) = datatype(&global.datatype).ok_or_else(|| {
        invalid!(
            "{name}: {} is not a SigMF type, such as rf32_le or ri8; correct it",
            excerpt(&global.datatype)
        )
    })?;
    Ok(Recording { element, is_complex, segments: captures, trailing_bytes: global.trailing_bytes })
}

fn datatype(name: &str) -> Option<(Element, bool)> {
    let (name, order) = name.split_once('_').unwrap_or((name, "le"));
    let (kind, size) = match name.strip_prefix(['r', 'c'])? {
        "f32" => (Kind::Float, 4),
        "f64" => (Kind::Float, 8),
        "i8" => (Kind::Signed, 1),
        "i16" => (Kind::Signed, 2),
        "i32" => (Kind::Signed, 4),
        "u8" => (Kind::Unsigned, 1),
        "u16" => (Kind::Unsigned, 2),
        "u32" => (Kind::Unsigned, 4),
        _ => return None,
    };
    ["le", "be"]
        .contains(&order)
        .then(|| (Element::new(kind, size).with_order(order == "be"), name.starts_with('c')))
}
