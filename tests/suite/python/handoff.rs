//! The hand-off folder and `synth` with the tools from PyPI that scripts/requirements.txt names.

use crate::common;

use std::path::Path;

use common::tools::{generated, prints, shell};

fn fusesoc(target: &str, top: &str) -> String {
    format!("XDG_CACHE_HOME=\"$PWD/cache\" fusesoc --cores-root . run --target {target} {top}")
}

/// Flips the lowest bit of the last expected beat in a copy of the vectors.
fn flip_a_bit(folder: &Path) {
    let path = folder.join("tb/pcm_decoder_expected.hex");
    let mut text = std::fs::read_to_string(&path).unwrap().trim_end().to_owned();
    let digit = text.pop().unwrap().to_digit(16).unwrap();
    std::fs::write(path, format!("{text}{:x}\n", digit ^ 1)).unwrap();
}

#[test]
#[ignore = "needs FuseSoC"]
fn fusesoc_runs_the_testbench_in_verilator() {
    let core = generated("--arch lli --n 16");
    let printed = prints(core.path(), &fusesoc("sim_verilator", "pcm_decoder"), "PASS");
    assert!(printed.contains(" -O0 ") && !printed.contains(" -Os "), "{printed}");
    flip_a_bit(core.path());
    let printed = shell(core.path(), "build/*/sim_verilator/Vpcm_decoder_tb").unwrap_err();
    assert!(printed.contains("is wrong"), "{printed}");
}

#[test]
#[ignore = "needs FuseSoC"]
fn fusesoc_synthesises() {
    let core = generated("--arch is --n 16 --encoder");
    prints(core.path(), &fusesoc("synth", "pcm_encoder"), "");
    prints(core.path(), "cat build/*/synth/pcm_encoder*.v", "FDRE");
}

#[test]
#[ignore = "needs nextpnr"]
fn a_routed_core_has_a_clock_rate_a_critical_path_and_a_throughput() {
    let command = "synth --arch is --n 16 --llr-bits 3 --lanes 2 --out-bytes 1 --target ecp5";
    let found = common::json(Path::new("."), command);
    let number = |value: &serde_json::Value| value.as_f64().unwrap();
    let mhz = number(&found["fmax_mhz"]);
    let hops = found["critical_path"].as_array().unwrap();
    let period: f64 = hops.iter().map(|hop| number(&hop["routing_ns"]) + number(&hop["logic_ns"])).sum();
    assert!((period * mhz / 1000.0 - 1.0).abs() < 0.02, "{period} ns at {mhz} MHz");
    assert_eq!(found["part"], "LFE5U-25F-8");
    assert_eq!(number(&found["coded_mbps"]["max"]), 32.0 * mhz / number(&found["interval_cycles"]["min"]));
    assert!(common::succeeds(Path::new("."), &format!("{command} --cached-only")).contains("Critical path"));
    common::refuses(Path::new("."), &format!("{command} --seed 2 --cached-only"), &["not in the cache"]);
}
