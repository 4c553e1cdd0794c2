//! The targets for a core's folder, and for what the tools write.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::name;
use crate::config::Config;
use crate::cosim::Coverage;
use crate::cosim::icarus::read_outputs;
use crate::cosim::pins::Pins;
use crate::cosim::trace::outline::Outline;
use crate::cosim::trace::vcd::{Header, Line};
use crate::formats::text::decode as decode_text;
use crate::handoff::file_list::words;
use crate::handoff::manifest::Manifest;
use crate::handoff::scan::scan;
use crate::hdl::{Core, Design, Top};
use crate::synth::Area;
use crate::toolchain::nextpnr::Routed;

fn small_design(top: Top, files: impl IntoIterator<Item = (String, String)>) -> Design {
    static CORE: LazyLock<Core> =
        LazyLock::new(|| Config::parse("n = 16\narch = 'is'").unwrap().core().unwrap());
    Design::new(&CORE, top, files)
}

/// The file list, the sources and the manifest in a core's folder. No file is opened.
pub fn folder(data: &[u8]) {
    let Ok(text) = decode_text(data, name()) else { return };
    assert!(
        scan(&text).modules.iter().all(|&(line, name)| text.lines().nth(line - 1).unwrap().contains(name))
    );
    let files = words(&text, |_| false).into_iter().take(16).map(|(_, path)| (path, text.clone()));
    let design = small_design(Top::Decoder, files);
    Outline::of(&design);
    let mut names = HashSet::new();
    for file in design.sources.iter().map(|source| source.path.strip_prefix("rtl/").unwrap()) {
        assert!(file.bytes().all(|letter| letter.is_ascii_alphanumeric() || b"._".contains(&letter)));
        assert!(names.insert(file.to_lowercase()));
    }
    for (path, _) in Manifest::parse(&text).into_iter().flat_map(|manifest| manifest.files) {
        assert!(!path.starts_with('/') && path.split('/').all(|part| part != ".."));
    }
}

/// What Verilator, Icarus, Yosys and nextpnr write.
pub fn tools(data: &[u8]) {
    Header::parse(String::from_utf8_lossy(data).into_owned(), "pcm_decoder");
    Line::parse(data);
    let text = String::from_utf8_lossy(data);
    let mut coverage = Coverage::parse(&text);
    coverage.merge(coverage.clone());
    let (lines, stored) = (coverage.lines(), coverage.to_text());
    assert_eq!(lines.covered == lines.points, coverage.lines_not_covered().is_empty());
    assert!(coverage.toggles().covered <= coverage.toggles().points);
    assert_eq!(Coverage::parse(&stored).to_text(), stored);

    for top in [Top::Decoder, Top::Encoder] {
        let design = small_design(top, [("a.v".to_owned(), String::new())]);
        read_outputs(&text, &mut Pins::new(&design.ports));
        if let Ok(Ok(area)) = serde_json::from_slice(data).map(|netlist| Area::of(&netlist, &design)) {
            assert_eq!(area.total.luts, area.modules.values().map(|module| module.luts).sum::<u64>());
        }
    }
    let _ = Routed::parse(data);
}
