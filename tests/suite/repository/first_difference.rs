//! A failure says where it starts. `sim/mutation/locate.py` measures that on random faults.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::json;

use super::{IN_ICARUS, SMALL, failed, says, with_core};
use crate::common::pcm_rtl;
use crate::common::tools::edit;

const OUTPUT: &str = "rtl/pcm_payload_output.v";

#[test]
fn a_fault_is_traced_to_its_line_past_a_harmless_edit_downstream() {
    for (file, old, new, signal, module) in [
        (
            "rtl/pcm_fast_select.v",
            "a_sign ^ b_sign ^ sums",
            "a_sign ^ b_sign | sums",
            ".second",
            "pcm_fast_select",
        ),
        ("rtl/pcm_fast_pe.v", "{COUNT{is_g}}", "{COUNT{!is_g}}", ".u_pes.is_g", "pcm_direct_pe"),
    ] {
        let folder = with_core("--arch fast --n 32 --pes 8");
        edit(&folder.join("core").join(file), old, new);
        edit(&folder.join("core/rtl/pcm_fast_merge.v"), "endmodule", "wire spare = 1'b0;\nendmodule");
        let line =
            folder.text(&format!("core/{file}")).lines().position(|line| line.contains(new)).unwrap() + 1;
        let report = failed(&folder, &format!("{IN_ICARUS} --no-waveform"));
        let first = &report["first_difference"];
        assert_eq!(report["edited"], json!(["rtl/pcm_fast_merge.v", file]));
        assert_eq!(
            [&first["file"], &first["line"], &first["module"]],
            [&json!(file), &json!(line), &json!(module)]
        );
        assert!(
            first["signal"].as_str().unwrap().ends_with(signal) && first["value"] != first["expected"],
            "{first}"
        );
        assert!(first["cycle"].as_u64() < report["failure"]["cycle"].as_u64(), "{report}");
        assert_eq!(folder.names(), ["core"]);
    }
}

#[test]
fn the_report_and_junit_name_the_edit_also_in_the_encoder() {
    let folder = with_core(&format!("{SMALL} --encoder"));
    edit(&folder.join("core/rtl/pcm_polar_transform.v"), "out = in ^ (", "out = in | (");
    let words =
        ["Edited   rtl/pcm_polar_transform.v", "in module pcm_polar_transform", "in the generated core"];
    says(&folder, &format!("{IN_ICARUS} --junit run.xml"), 1, &words);
    assert!(words.iter().all(|word| folder.text("run.xml").contains(word)));
    assert_eq!(failed(&folder, &format!("{IN_ICARUS} --no-locate")).get("first_difference"), None);
}

#[test]
#[ignore = "slow"]
fn verilator_finds_a_missing_reset_though_it_depends_on_the_power_up_state() {
    let folder = with_core(SMALL);
    edit(&folder.join("core").join(OUTPUT), "if (rst) m_axis_tvalid <= 1'b0;", "");
    let first = &failed(&folder, "cosim --rtl core --regress --scenario power-up")["first_difference"];
    assert_eq!(first["signal"], "pcm_decoder.u_output.m_axis_tvalid", "{first}");
    assert_eq!((&first["value"], &first["expected"]), (&json!("1'b1"), &json!("1'b0")));
}

#[test]
#[ignore = "slow"]
fn a_loop_that_never_ends_is_named_by_its_line() {
    let folder = with_core(SMALL);
    let endless =
        "always @(posedge clk)\nwhile (!rst && in_valid) if ($random == 1) $write(\"\");\nendmodule";
    edit(&folder.join("core").join(OUTPUT), "endmodule", endless);
    let line =
        folder.text(&format!("core/{OUTPUT}")).lines().position(|line| line.starts_with("while")).unwrap()
            + 1;
    says(
        &folder,
        "cosim --rtl core --frames 2 --timeout 1 --threads 1",
        1,
        &[&format!("Loops    in {OUTPUT}, line {line}\n")],
    );
}

#[test]
fn a_core_that_fails_as_generated_is_our_fault() {
    let folder = with_core(SMALL);
    let spoiler = folder.join("spoiler");
    fs::write(
        &spoiler,
        format!("#!/bin/sh\nsed -i 's/<= payload;/<= ~payload;/' {OUTPUT}; exec iverilog \"$@\"\n"),
    )
    .unwrap();
    fs::set_permissions(&spoiler, fs::Permissions::from_mode(0o755)).unwrap();
    for edited in [json!([]), json!(["rtl/pcm_pe.v"])] {
        let output = pcm_rtl(&folder, &format!("{IN_ICARUS} --json"))
            .env("PCM_RTL_IVERILOG", &spoiler)
            .output()
            .unwrap();
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!(report["failure"]["cause"].as_str().unwrap().contains("the fault is pcm-rtl's"), "{report}");
        assert_eq!((&report["edited"], report.get("first_difference")), (&edited, None));
        edit(&folder.join("core/rtl/pcm_pe.v"), "endmodule", "endmodule // ours");
    }
}
