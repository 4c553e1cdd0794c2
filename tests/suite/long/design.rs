//! The designed codes in `examples/designs/`: their error rates on another seed, and their cores.

use crate::common;

use std::path::Path;

use common::{json, succeeds};

fn examples() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/designs"))
}

#[test]
#[ignore = "takes minutes"]
fn each_example_reaches_the_target_where_the_docs_say() {
    for (name, arch, ebn0) in [
        ("lli", "lli", 4.30),
        ("fast", "fast", 4.26),
        ("fast-crc6", "fast", 3.99),
        ("list4", "list", 3.16),
        ("list8", "list", 2.91),
    ] {
        let until = "--seed 2 --min-errors 1000 --max-frames 1e8";
        let report =
            json(examples(), &format!("sim --config {name}.toml --arch {arch} --ebn0 {ebn0} {until}"));
        let per = report["points"][0]["per"].as_f64().unwrap();
        // That is 0.04 dB either way.
        assert!((0.85e-4..1.15e-4).contains(&per), "{name}: {per}");
    }
}

#[test]
#[ignore = "takes minutes"]
fn each_example_passes_the_regression() {
    for name in ["lli", "fast", "fast-crc6", "list4", "list8"] {
        let printed = succeeds(examples(), &format!("cosim --config {name}.toml --regress --no-waveform"));
        assert!(printed.contains("PASSED"), "{name}: {printed}");
    }
}
