//! Each checker of `cosim` must fail on RTL that is broken on purpose.

use crate::common;

use std::fs;

use common::tools::{edit, generated, prints, shell};
use common::{pcm_rtl, refuses, succeeds};
use serde_json::Value;
use tempfile::{TempDir, tempdir};

const INPUT: &str = "rtl/pcm_frame_input.v";
const OUTPUT: &str = "rtl/pcm_payload_output.v";
const TOP: &str = "rtl/pcm_decoder.v";

/// A small core in `core/`, with one piece of one file replaced.
fn edited(file: &str, old: &str, new: &str) -> TempDir {
    let folder = tempdir().unwrap();
    succeeds(folder.path(), "gen --arch lli --n 16 --k 13 --out-bytes 1 --lanes 8 --out core");
    edit(&folder.path().join("core").join(file), old, new);
    folder
}

fn with_statement(statement: &str) -> TempDir {
    edited(TOP, "endmodule", &format!("{statement}\nendmodule"))
}

/// The failure that a run must report.
fn failure(folder: &TempDir, options: &str) -> Value {
    let run = pcm_rtl(folder.path(), &format!("cosim --rtl core --json {options}")).assert().code(1);
    let report: Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    assert_eq!(report["passed"], false);
    assert_eq!(report["points"].as_array().unwrap().last().unwrap()["mismatches"], 1);
    report["failure"].clone()
}

fn fails(folder: &TempDir, options: &str, kind: &str, words: &str) {
    let failure = failure(folder, &format!("--no-waveform --no-locate {options}"));
    assert!(failure["kind"] == kind && failure["message"].as_str().unwrap().contains(words), "{failure}");
}

#[test]
#[ignore = "slow"]
fn a_rare_wrong_bit_is_named_traced_and_replayed() {
    let folder = edited(OUTPUT, "<= payload;", "<= payload ^ ((payload == 12'h5a5) << 9);");
    let found = failure(&folder, "--ebn0 2,3 --frames 50000 --stalls 0.1 --junit report.xml");
    assert!(found["message"].as_str().unwrap().starts_with("payload bit 9 (beat 1) is 1"), "{found}");
    let waveform = fs::read_to_string(folder.path().join(found["waveform"].as_str().unwrap())).unwrap();
    assert!(
        waveform.contains("u_odd_feedback")
            && waveform.contains(&format!("\n#{}\n", 10_000 * found["cycle"].as_u64().unwrap()))
    );
    assert!(
        fs::read_to_string(folder.path().join("report.xml"))
            .unwrap()
            .contains("<failure message=\"payload bit 9")
    );

    let replay = found["replay"].as_str().unwrap().split_once("--rtl core").unwrap().1;
    assert!(!replay.contains("50000") && !replay.contains("junit"), "{replay}");
    let again = failure(&folder, replay);
    assert_eq!((&again["frame"], &again["cycle"]), (&found["frame"], &found["cycle"]));
}

#[test]
fn wrong_side_signals_are_mismatches() {
    fails(
        &edited(OUTPUT, "{sharing_broken, framing_error,", "{1'b0, framing_error,"),
        "",
        "mismatch",
        "status bit 3",
    );
    fails(&edited(OUTPUT, "KEEP_ALL >> SPARE", "KEEP_ALL >> 1"), "", "mismatch", "m_axis_tkeep bit 0");
    fails(&edited(OUTPUT, "beat == LAST_BEAT[BEAT_BITS-1:0]", "1'b1"), "", "mismatch", "m_axis_tlast is 1");
}

#[test]
fn faults_that_noise_cannot_show_fail_the_regression() {
    for (file, old, new, kind, words) in [
        (OUTPUT, "end else if (m_axis_tready) begin", "end else begin", "protocol", "stalled beat changed"),
        (OUTPUT, "<= in_valid;", "<= in_valid && m_axis_tready;", "hang", "no beat has moved"),
        (INPUT, "(ends_beat && s_axis_tlast)", "1'b0", "mismatch", "bit"),
    ] {
        let folder = edited(file, old, new);
        succeeds(folder.path(), "cosim --rtl core --frames 100");
        let scenario = if kind == "hang" { "--scenario long-stalls" } else { "" };
        let found = failure(
            &folder,
            &format!("--no-waveform --no-locate --regress --frames 20 --ignore-timing {scenario}"),
        );
        assert!(found["kind"] == kind && found["message"].as_str().unwrap().contains(words), "{found}");
    }
}

#[test]
fn a_missing_reset_shows_at_power_up_in_mid_frame_and_as_an_x() {
    let folder = edited(OUTPUT, "if (rst) m_axis_tvalid <= 1'b0;", "");
    fails(&folder, "--regress --scenario power-up", "protocol", "m_axis_tvalid");
    fails(&folder, "--simulator icarus", "mismatch", "X or Z");
    let folder =
        edited(OUTPUT, "if (rst) m_axis_tvalid <= 1'b0;\n  end", "end\n  initial m_axis_tvalid = 1'b0;");
    fails(&folder, "--regress --scenario reset", "protocol", "m_axis_tvalid");
}

/// Makes an input ready during a reset, as it was in the first release.
const READY_IN_RESET: [&str; 2] = ["was_reset <= rst;", "was_reset <= 1'b0;"];

#[test]
fn taking_a_beat_during_reset_fails_unless_the_folder_is_from_the_first_release() {
    let folder = edited(INPUT, READY_IN_RESET[0], READY_IN_RESET[1]);
    let (core, regress) = (folder.path().join("core"), "--regress --frames 20");
    let manifest = core.join(".pcm-rtl-files.json");
    fails(&folder, regress, "protocol", "s_axis_tready is not low during reset");
    let bench = "iverilog -o tb.vvp -c pcm_decoder.f tb/pcm_decoder_tb.v && vvp tb.vvp";
    assert!(shell(&core, bench).unwrap_err().contains("not low during reset"));

    let passes_with_a_note = || {
        let run = pcm_rtl(folder.path(), &format!("cosim --rtl core {regress}")).assert().success();
        assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("note: an earlier pcm-rtl"));
    };
    edit(&manifest, "\"refuses_beats_in_reset\": true,", "");
    passes_with_a_note();
    // Without a manifest, the sources tell the folder's age.
    fs::remove_file(manifest).unwrap();
    fails(&folder, regress, "protocol", "s_axis_tready is not low during reset");
    prints(&core, "sed -i '/default_nettype wire/d' rtl/*.v", "");
    passes_with_a_note();
}

#[test]
fn the_encoder_too_may_take_no_beat_during_reset() {
    let core = generated("--arch is --n 16 --encoder");
    edit(&core.path().join("rtl/pcm_payload_input.v"), READY_IN_RESET[0], READY_IN_RESET[1]);
    let run = "cosim --rtl . --regress --scenario encoder-reset --simulator icarus --no-waveform --no-locate";
    let printed = pcm_rtl(core.path(), run).assert().code(1).get_output().stdout.clone();
    assert!(String::from_utf8_lossy(&printed).contains("encoder: s_axis_tready is not low during reset"));
}

#[test]
fn at_the_first_edge_of_a_reset_a_beat_must_be_right_or_withdrawn() {
    let spoiled = edited(OUTPUT, "assign m_axis_tlast = ", "assign m_axis_tlast = rst ^ ");
    fails(&spoiled, "--regress --scenario reset", "mismatch", "m_axis_tlast");

    let withdrawn = edited(TOP, "(m_axis_tvalid)", "(offered)");
    let gate = "clk = aclk, offered;\n  assign m_axis_tvalid = offered && aresetn;";
    edit(&withdrawn.path().join("core").join(TOP), "clk = aclk;", gate);
    succeeds(withdrawn.path(), "cosim --rtl core --regress --frames 20");
}

#[test]
fn a_wrong_magnitude_that_seldom_changes_a_decision_fails_the_near_ties() {
    let stale_bit = "if (BROKEN) ring[24] <= write ? ring[24] : in[24];\n  end\nendmodule";
    let lost_borrow = "a_rest_larger = (a & ~b & ~((BROKEN && p == 0) << 6))";
    // The modules from the top down to the broken one, with their instances.
    let (store, pe) = ([("state", "u_store_4")], [("pe", "u_pes"), ("narrow_pe", "u_pes")]);
    for (path, block, old, new) in
        [(&store[..], 0, "end\nendmodule", stale_bit), (&pe[..], 1, "a_rest_larger = (a & ~b)", lost_borrow)]
    {
        let folder = tempdir().unwrap();
        let code = "--n 16 --k 10 --mutual 3 --crc 3:0x3 --crc-init 5 --llr-bits 4 --internal-bits 4";
        succeeds(folder.path(), &format!("gen --arch fast {code} --lanes 4 --out-bytes 1 --out core"));
        let (mut file, mut is_broken) = (folder.path().join("core").join(TOP), format!("b == {block}"));
        for (module, instance) in path {
            edit(&file, &format!(") {instance} ("), &format!(", .BROKEN({is_broken})) {instance} ("));
            (file, is_broken) =
                (folder.path().join(format!("core/rtl/pcm_fast_{module}.v")), "BROKEN".into());
            edit(&file, " #(\n", " #(parameter BROKEN = 0,\n");
        }
        edit(&file, old, new);
        succeeds(folder.path(), "cosim --rtl core --regress --scenario noise");
        fails(&folder, "--regress --scenario near-ties-with-pauses", "mismatch", "bit");
    }
}

#[test]
fn an_x_in_a_valid_beat_fails_in_icarus() {
    let folder = edited(OUTPUT, "<= 16'd0;", "<= 16'bx;");
    let found = failure(&folder, "--simulator icarus --frames 2");
    assert_eq!(found["message"], "m_axis_tuser is X or Z");
    assert!(fs::read_to_string(folder.path().join("pcm_decoder_failure.vcd")).unwrap().contains("u_output"));
}

#[test]
fn other_timing_fails_unless_it_is_ignored() {
    let folder = edited(
        "rtl/pcm_lli_control.v",
        "frame_ready && !busy && !result_valid;",
        "waited && frame_ready && !busy && !result_valid;\n  reg waited;\n  always @(posedge clk) waited <= frame_ready;",
    );
    fails(&folder, "", "timing", "the latency is");
    succeeds(folder.path(), "cosim --rtl core --frames 100 --ignore-timing");
    let folder = edited(TOP, ".busy               (busy)", ".busy(working)");
    edit(&folder.path().join("core").join(TOP), "clk = aclk;", "clk = aclk, working;\n  assign busy = done;");
    fails(&folder, "", "timing", "decoding took 1 cycles");
}

#[test]
fn a_core_that_holds_less_under_back_pressure_fails_unless_timing_is_ignored() {
    let folder = edited(TOP, ".word_ready   (word_ready)", ".word_ready(word_ready && !jammed)");
    let top = folder.path().join("core").join(TOP);
    edit(&top, ".word_valid (word_valid)", ".word_valid(word_valid && !jammed)");
    edit(&top, "clk = aclk;", "clk = aclk, jammed = m_axis_tvalid && !m_axis_tready && frame_ready;");
    fails(&folder, "--regress --scenario long-stalls", "timing", "room for 3");
    succeeds(folder.path(), "cosim --rtl core --regress --frames 20 --ignore-timing");
}

#[test]
fn a_hole_in_busy_is_a_fault_of_timing() {
    let folder = edited(TOP, ".busy               (busy)", ".busy(working)");
    let top = folder.path().join("core").join(TOP);
    edit(&top, "clk = aclk;", "clk = aclk, working;\n  assign busy = working && !odd_ending;");
    fails(&folder, "", "timing", "busy fell after 14 cycles");
}

#[test]
#[ignore = "slow"]
fn rtl_that_ends_the_simulation_is_no_pass() {
    for (statement, words) in [
        ("always @(posedge clk) if (!rst && done) begin $finish; $finish; end", "$finish"),
        ("always @(posedge clk) if (!rst && done) $fatal(1, \"broken\");", "$stop"),
        ("initial $finish;", "$finish"),
    ] {
        let folder = with_statement(statement);
        fails(&folder, "", "stopped", words);
        fails(&folder, "--simulator icarus --frames 2", "stopped", "vvp ended");
    }
}

#[test]
fn an_endless_loop_is_a_hang() {
    let folder = with_statement("always @(posedge clk) while (!rst && done) if ($random == 1) $write(\"\");");
    fails(&folder, "--timeout 1 --threads 1", "hang", "endless loop");
    fails(&folder, "--timeout 1 --threads 1 --simulator icarus", "hang", "endless loop");
}

#[test]
fn what_the_rtl_prints_stays_out_of_the_json() {
    let folder = with_statement("initial $display(\"hello\");");
    assert_eq!(common::json(folder.path(), "cosim --rtl core --frames 2")["passed"], true);
}

#[test]
fn sources_that_cannot_be_simulated_are_refused() {
    let broken = with_statement("assign = ;");
    refuses(broken.path(), "cosim --rtl core", &["pcm_decoder.v", "syntax error"]);
    refuses(broken.path(), "cosim --rtl core --simulator icarus", &["pcm_decoder.v", "syntax error"]);
    refuses(with_statement("`include \"more.v\"").path(), "cosim --rtl core", &["`include", "pcm_decoder.f"]);
    refuses(
        edited("pcm.toml", "lanes = 8", "lanes = 16").path(),
        "cosim --rtl core",
        &["s_axis_tdata", "pcm.toml"],
    );
}
