//! Cores for frames of any length. The sweeps of tests/configurations try many more.

use crate::common::files::Folder;
use crate::common::tools::{edit, generated};
use crate::common::{json, pcm_rtl, refuses};

#[test]
fn the_lanes_need_not_divide_the_frame() {
    let folder = Folder::empty();
    json(&folder, "gen --arch unrolled --payload 20 --coded 46 --out core");
    assert!(folder.text("core/pcm.toml").contains("lanes = 64"));
    refuses(
        &folder,
        "gen --arch fast --payload 20 --coded 46 --lanes 128 --out core",
        &["--lanes 128", "64"],
    );
    refuses(&folder, "gen --arch fast --payload 20 --coded 46 --lanes 23 --out core", &["power of two"]);
}

#[test]
fn cosim_holds_a_core_to_the_input_rate_of_its_datasheet() {
    let core = generated("--arch fast --n 64");
    let period = json(core.path(), "gen --config pcm.toml --out .")["steady_period"].as_u64().unwrap();
    let datasheet = std::fs::read_to_string(core.path().join("datasheet.md")).unwrap();
    assert!(datasheet.contains(&format!("one beat every {period} cycles")));
    let run = "cosim --rtl . --regress --scenario steady-input --frames 8 --simulator icarus --no-waveform --no-locate";
    pcm_rtl(core.path(), run).assert().code(0);
    // With one place in its memory, the core still gives the right bits.
    edit(&core.path().join("rtl/pcm_frame_ring.v"), "= !whole[newest]", "= whole == 0");
    let report = pcm_rtl(core.path(), run).assert().code(1).get_output().stdout.clone();
    assert!(String::from_utf8_lossy(&report).contains("should never be held"));
    assert!(json(core.path(), "gen --arch list --bit-order natural --out wide")["steady_period"].is_null());
}
