//! SigMF recordings: raw samples, with their type in a JSON file beside them.

use std::path::Path;

use serde::Deserialize;

use super::element::{Element, Kind};
use super::text::{self, excerpt};
use crate::error::{Result, ensure, invalid};

const MAX_META_BYTES: u64 = 16 << 20;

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
}

#[derive(Deserialize)]
struct Segment {
    #[serde(rename = "core:header_bytes", default)]
    header_bytes: u64,
}

/// The type of the samples in the file `data`, and whether they are complex.
pub(super) fn read(data: &Path) -> Result<(Element, bool)> {
    let meta = data.with_extension("sigmf-meta");
    parse(&text::read(&meta, MAX_META_BYTES)?, &meta)
}

pub(super) fn parse(text: &str, name: &Path) -> Result<(Element, bool)> {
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
        global.trailing_bytes == 0 && captures.iter().all(|segment| segment.header_bytes == 0),
        "{name}: the recording has headers or a trailer among its samples; save the samples alone"
    );
    datatype(&global.datatype).ok_or_else(|| {
        invalid!(
            "{name}: {} is not a SigMF type, such as rf32_le or ri8; correct it",
            excerpt(&global.datatype)
        )
    })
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
