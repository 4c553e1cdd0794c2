//! Waveforms have the expected outputs beside the real ones, at the times that the report names.

use std::collections::HashMap;

use super::{SMALL, failed, says, with_core};
use crate::common::files::Folder;
use crate::common::refuses;
use crate::common::tools::edit;

/// The values at the start of each cycle, without leading zeros, of the signals that the save file shows.
fn cycles(folder: &Folder, name: &str) -> Vec<HashMap<String, String>> {
    let (vcd, save_file) = (folder.text(&format!("{name}.vcd")), folder.text(&format!("{name}.gtkw")));
    let (header, body) = vcd.split_once("$enddefinitions $end").unwrap();
    assert!(header.split_whitespace().collect::<String>().contains("$timescale1ps"));
    let (mut scopes, mut codes) = (Vec::new(), HashMap::new());
    for line in header.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["$scope", _, scope, _] => scopes.push(scope),
            ["$upscope", _] => _ = scopes.pop(),
            ["$var", _, _, code, ref name @ .., _] => {
                _ = codes.insert(format!("{}.{}", scopes.join("."), name.concat()), code)
            }
            _ => {}
        }
    }
    let shown = save_file.lines().filter(|line| !line.starts_with(['[', '*', '@', '-']));
    let shown: Vec<_> = shown
        .map(|path| (path.rsplit('.').next().unwrap().split('[').next().unwrap(), codes[path]))
        .collect();
    let (mut values, mut cycles) = (HashMap::new(), Vec::new());
    for step in body.split("\n#").skip(1).filter(|step| step.trim().contains('\n')) {
        let (time, changes) = step.split_once('\n').unwrap();
        for change in changes.lines().filter(|line| !line.starts_with('$')) {
            let (value, code) = change.split_once(' ').unwrap_or(change.split_at(1));
            values.insert(code, value.trim_start_matches(['b', '0']).to_owned());
        }
        if time.parse::<usize>().unwrap() == 10_000 * cycles.len() {
            cycles.push(shown.iter().map(|(name, code)| (name.to_string(), values[code].clone())).collect());
        }
    }
    cycles
}

fn is_as_expected(cycle: &HashMap<String, String>) -> bool {
    let expected: Vec<_> =
        cycle.iter().filter_map(|(name, value)| Some((name.strip_prefix("expected_")?, value))).collect();
    assert_eq!(expected.len(), 5);
    expected.iter().all(|(port, value)| cycle[*port] == **value)
}

fn check(simulator: &str) {
    let folder = with_core(&format!("{SMALL} --k 13 --out-bytes 1 --id-bits 3"));
    let run = format!(
        "cosim --rtl core --simulator {simulator} --ebn0 2,3 --frames 3 --first-frame 4 --stalls 0.3"
    );
    says(&folder, &format!("{run} --trace pass.vcd"), 0, &["Waveform pass.vcd", "PASSED"]);
    let passed = cycles(&folder, "pass");
    let beats: Vec<_> =
        passed.iter().filter(|cycle| cycle["m_axis_tvalid"] == "1" && cycle["aresetn"] == "1").collect();
    assert!(
        beats.iter().all(|cycle| is_as_expected(cycle))
            && passed.iter().all(|cycle| cycle["mismatch"].is_empty())
    );
    let ends = beats.iter().filter(|cycle| cycle["m_axis_tlast"] == "1" && cycle["m_axis_tready"] == "1");
    assert_eq!(
        ends.map(|cycle| cycle["frame_out"].as_str()).collect::<Vec<_>>(),
        ["100", "101", "110"].repeat(2)
    );

    edit(&folder.join("core/rtl/pcm_payload_output.v"), "<= payload;", "<= payload ^ 10'h200;");
    let report = failed(&folder, &format!("{run} --trace fail.vcd"));
    let (failed, last) = (cycles(&folder, "fail"), report["failure"]["cycle"].as_u64().unwrap() as usize);
    assert_eq!(failed.iter().position(|cycle| cycle["mismatch"] == "1"), Some(last));
    assert!(!is_as_expected(&failed[last]) && report["failure"]["waveform"] == "fail.vcd");
    let signal = report["first_difference"]["signal"].as_str().unwrap().strip_prefix("pcm_decoder").unwrap();
    assert!(folder.text("fail.gtkw").contains(signal));
}

#[test]
fn in_icarus() {
    check("icarus");
}

#[test]
#[ignore = "slow"]
fn in_verilator() {
    check("verilator");
}

#[test]
fn a_trace_that_cannot_be_written_costs_no_run() {
    for (options, words) in
        [("absent/run.vcd", "absent/run.vcd"), ("a --junit a", "same file"), ("a --no-waveform", "drop")]
    {
        refuses(
            &Folder::empty(),
            &format!("cosim --arch lli --frames 1000000000 --trace {options}"),
            &[words],
        );
    }
}
