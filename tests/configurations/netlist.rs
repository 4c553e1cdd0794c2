//! What Yosys makes of a core.

use std::fs;
use std::path::Path;

use crate::area::{Size, synthesised};
use crate::common::configurations::Configuration;
use crate::common::tools::{generated, prints, shell};
use crate::versions::Tools;

/// Icarus also shows an X, but would take hours on more LUTs than this.
const MOST_LUTS_IN_ICARUS: u64 = 4000;

/// Without a top, Yosys checks every module of the folder with its default parameters.
fn plain_script(configuration: &Configuration, then: &str) {
    let command = format!("yosys -q -p 'read_verilog rtl/*.v; hierarchy -check; {then}'");
    prints(generated(&configuration.small()).path(), &command, "");
}

pub fn is_read_by_a_plain_script(configuration: &Configuration) {
    plain_script(configuration, &format!("hierarchy -check -top {}", configuration.module()));
}

pub fn is_synthesised_by_a_plain_script(configuration: &Configuration) {
    plain_script(configuration, &format!("synth -top {}; check -assert", configuration.module()));
}

/// Simulates a netlist of Xilinx cells with Yosys's own models of them.
pub fn passes_at_gate_level(configuration: &Configuration, tools: &Tools) {
    let (core, top) = (generated(&configuration.small()), configuration.module());
    let (found, mut script) = (synthesised(configuration, Size::Small, tools), format!("tb/{top}_gates.ys"));
    // The netlist that was counted serves, but for block RAMs, which have no model. The encoder tries the script too.
    if found["brams"] == 0 && configuration.top() == "decoder" {
        fs::copy(
            Path::new(found["logs"].as_str().unwrap()).join("netlist.json"),
            core.path().join("netlist.json"),
        )
        .unwrap();
        let shipped = fs::read_to_string(core.path().join(&script)).unwrap();
        script = "counted.ys".to_owned();
        fs::write(
            core.path().join(&script),
            format!("read_json netlist.json\n{}", &shipped[shipped.find("splitnets").unwrap()..]),
        )
        .unwrap();
    }
    tools.prints(core.path(), &format!("yosys -q -s {script}"), "");
    let sources = format!("tb/xc7_cells.v tb/{top}_gates.v tb/{top}_tb.v");
    let run = match found["luts"].as_u64().unwrap() {
        ..=MOST_LUTS_IN_ICARUS => format!("iverilog -o gates.vvp -s {top}_tb {sources} && vvp gates.vvp"),
        _ => format!(
            "verilator --binary -Wno-fatal -Wno-lint -Wno-style -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0' \
             -o gates --top-module {top}_tb {sources} >/dev/null && obj_dir/gates"
        ),
    };
    prints(core.path(), &run, "PASS");
}

/// Yosys's checks, on single gates and before any optimisation could hide a fault.
fn structural_check(folder: &Path, top: &str) -> Result<String, String> {
    let checks = [
        "setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy; proc; flatten; select -assert-none t:*latch*",
        "opt_clean; techmap; check -assert",
        // No output is in the combinational fan-out of an input.
        "splitnets -ports; opt_expr; opt_clean -purge; select -assert-none i:* %coe* o:* %i",
    ];
    let checks = checks.join("; ");
    shell(folder, &format!("yosys -q -p 'hierarchy -check -top {top}; {checks}' $(cat {top}.f)"))
}

/// No latch, loop, second driver or path from port to port.
pub fn has_sound_structure(configuration: &Configuration) {
    structural_check(generated(&configuration.small()).path(), &configuration.module()).unwrap();
}

pub fn the_structural_check_sees_each_fault() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bad.f"), "bad.v").unwrap();
    for (fault, words) in [
        ("reg q; always @* if (a) q = b; assign y = q;", "latch"),
        ("assign y = a ^ (b & y);", "loop"),
        ("assign y = a & b; assign y = a | b;", "conflicting drivers"),
        ("assign y = a & !b;", "bad/y"),
    ] {
        fs::write(
            folder.path().join("bad.v"),
            format!("module bad(input a, b, output y); {fault} endmodule"),
        )
        .unwrap();
        assert!(structural_check(folder.path(), "bad").unwrap_err().contains(words), "{fault}");
    }
}
