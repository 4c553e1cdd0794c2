//! The quick formal proofs. `make prove` runs them all.

use std::process::Command;

#[test]
#[ignore = "needs Python 3.11"]
fn the_quick_proofs_hold_and_catch_their_faults() {
    let status = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/sim/formal/prove.py"))
        .args(["--quick", "--pcm-rtl", env!("CARGO_BIN_EXE_pcm-rtl")])
        .current_dir(env!("CARGO_TARGET_TMPDIR"))
        .status();
    assert!(status.unwrap().success());
}
