//! The save file with which GTKWave shows the signals of a waveform that matter.

use std::path::Path;

use super::compare::FirstDifference;
use super::vcd::Header;
use super::waveform::{SCOPE, added, range};
use crate::error::Result;
use crate::formats::atomic;
use crate::hdl::Design;

/// GTKWave's flags for a row.
const BINARY: &str = "@28";
const HEXADECIMAL: &str = "@22";
const DECIMAL: &str = "@24";
const TITLE: &str = "@200";
const PICOSECONDS_PER_CYCLE: u64 = 10_000;
/// About 100 pixels a cycle, which hold a 32-bit value.
const ZOOM: f64 = -14.3;
const CYCLES_BEFORE_MARKER: u64 = 6;

fn row(name: &str, range: &str) -> String {
    let flags = match range.is_empty() {
        true => BINARY,
        false if name.contains(".frame_") => DECIMAL,
        false => HEXADECIMAL,
    };
    format!("{flags}\n{name}{range}\n")
}

/// Beside `waveform`, unless that is no file.
pub(super) fn write(
    waveform: &Path,
    design: &Design,
    header: &Header,
    failing_cycle: Option<u64>,
    difference: Option<&FirstDifference>,
) -> Result<()> {
    let path = waveform.with_extension("gtkw");
    if !waveform.is_file() || path == waveform {
        return Ok(());
    }
    let (added, root) = (added(design), &header.root);
    let own = |wanted: &str| -> String {
        let found = added.iter().filter(|(name, _)| name == wanted);
        found.map(|(name, width)| row(&format!("{SCOPE}.{name}"), &range(*width))).collect()
    };
    let ports = |is_wanted: &dyn Fn(&str) -> bool| -> String {
        let ports = design.ports.iter().filter(|port| is_wanted(port.name));
        let dumped = ports.filter_map(|port| {
            header.variables.iter().find(|it| it.scopes.is_empty() && it.name == port.name)
        });
        dumped
            .map(|it| row(&format!("{root}{}", it.name), &it.range) + &own(&format!("expected_{}", it.name)))
            .collect()
    };
    let groups = [
        (
            "Control",
            row(&format!("{root}aclk"), "") + &ports(&|name| !name.contains("_axis_")) + &own("mismatch"),
        ),
        ("Input", own("frame_in") + &ports(&|name| name.starts_with("s_axis"))),
        ("Output", own("frame_out") + &ports(&|name| name.starts_with("m_axis"))),
    ];
    let first = difference
        .map(|first| ("First difference", row(&format!("{root}{}", first.inner_path), &first.range)));
    let rows: String =
        groups.into_iter().chain(first).map(|(title, rows)| format!("{TITLE}\n-{title}\n{rows}")).collect();

    let time = |cycle: u64| cycle * PICOSECONDS_PER_CYCLE;
    let marker = |cycle: Option<u64>| cycle.map_or("-1".to_owned(), |cycle| time(cycle).to_string());
    // GTKWave knows no escape in a name, and finds the waveform from where the two files were.
    let name =
        waveform.file_name().and_then(|name| name.to_str()).filter(|name| !name.contains(['"', '\n', '\r']));
    let names = name.map(|name| {
        format!(
            "[dumpfile] \"{name}\"\n[savefile] \"{}\"\n",
            Path::new(name).with_extension("gtkw").display()
        )
    });
    let view = format!(
        "[timestart] {}\n[size] 1600 800\n[signals_width] 340\n*{ZOOM} {} {}\n",
        time(failing_cycle.unwrap_or(0).saturating_sub(CYCLES_BEFORE_MARKER)),
        marker(failing_cycle),
        marker(difference.map(|first| first.cycle)),
    );
    atomic::write(&path, names.unwrap_or_default() + &view + &rows)
}
