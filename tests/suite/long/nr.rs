//! The 5G core at full size. These take minutes each.

use crate::common;

use common::json;
use tempfile::TempDir;

#[test]
#[ignore = "takes minutes"]
fn the_default_core_passes_the_regression_and_long_traffic() {
    let folder = TempDir::new().unwrap();
    assert_eq!(json(folder.path(), "cosim --arch nr --regress")["passed"], true);
    let point =
        &json(folder.path(), "cosim --arch nr --regress --scenario traffic --frames 20000")["points"][0];
    assert!(point["frames"].as_u64() >= Some(20_000) && point["mismatches"] == 0, "{point}");
}

#[test]
#[ignore = "takes minutes"]
fn no_output_is_unknown_in_icarus() {
    let folder = TempDir::new().unwrap();
    for list in [2, 8] {
        let traffic = "--pattern mixed --frames 12 --gaps 0.2 --stalls 0.5";
        let report =
            json(folder.path(), &format!("cosim --arch nr --list {list} --simulator icarus {traffic}"));
        assert_eq!([&report["points"][0]["frames"], &report["points"][0]["mismatches"]], [12, 0]);
    }
}

#[test]
#[ignore = "takes minutes"]
fn the_default_core_fits_half_a_zynq_7020_and_fewer_links_take_less() {
    let folder = TempDir::new().unwrap();
    let luts =
        |links| json(folder.path(), &format!("synth --arch nr --links {links}"))["luts"].as_u64().unwrap();
    let (all, downlink) = (luts("bch,dci,uci"), luts("bch,dci"));
    assert!(downlink < all && all <= 26_600, "{downlink} and {all} LUTs");
}
