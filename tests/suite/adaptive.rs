//! `--arch list --adaptive`: its options, its decisions, its queue and what `sim`, `design` and the datasheet say of it.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::fast::check_core;
use crate::common::{json, refuses, succeeds};

const CORE: &str = "--arch list --adaptive";
const SMALL: &str = "--n 16 --k 12 --list 2";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

#[test]
fn options_that_do_not_fit_are_refused_by_name() {
    let folder = TempDir::new().unwrap();
    for (options, words) in [
        ("gen --arch fast --adaptive", ["--adaptive", "--arch list"]),
        ("gen --arch list --queue 3", ["--queue", "add --adaptive"]),
        ("gen --arch list --fast-pes 8", ["--fast-pes", "add --adaptive"]),
        ("gen --arch list --when-full skip", ["--when-full", "add --adaptive"]),
        ("gen --arch list --adaptive --queue 0", ["--queue 0", "1 to 64"]),
        ("gen --arch list --adaptive --queue 65", ["--queue 65", "1 to 64"]),
        ("gen --arch list --adaptive --fast-pes 12", ["--fast-pes 12", "power of two"]),
        ("gen --arch list --adaptive --fast-interleave 5", ["--fast-interleave 5", "1 to 4"]),
        ("gen --arch list --adaptive --n 4096", ["--n 4096", "2048"]),
        ("gen --arch list --adaptive --blocks 1 --crc none", ["--adaptive", "CRC"]),
        ("sim --arch nr --adaptive --nr bch", ["--adaptive", "--arch list"]),
        ("sim --decoder scl --adaptive --queue 2", ["queue", "--arch list --adaptive"]),
    ] {
        refuses(folder.path(), options, &words);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_frame_gets_the_result_of_fast_where_that_is_good_and_else_the_lists() {
    let folder = TempDir::new().unwrap();
    let bits = |frame: usize| (0..40).map(move |bit| if (frame * 7 + bit * bit) % 5 < 2 { '1' } else { '0' });
    let payloads: String = (0..300).flat_map(|frame| bits(frame).chain(['\n'])).collect();
    fs::write(folder.path().join("in.txt"), payloads).unwrap();
    succeeds(folder.path(), "encode in.txt -o coded.txt --n 64");
    succeeds(folder.path(), "channel coded.txt -o llrs.f32 --n 64 --ebn0 2");
    let [fast, list, adaptive] = ["--arch fast", "--arch list", CORE].map(|decoder| {
        let command = format!("decode llrs.f32 -o out.txt --status status.csv --n 64 {decoder}");
        crate::common::pcm_rtl(folder.path(), &command).output().unwrap();
        let lines =
            |name| fs::read_to_string(folder.path().join(name)).unwrap().lines().map(String::from).collect();
        let [payloads, status]: [Vec<String>; 2] = ["out.txt", "status.csv"].map(lines);
        let column = status[0].split(',').position(|name| name == "status").unwrap();
        let word = |line: &String| line.split(',').nth(column).unwrap().parse::<u16>().unwrap();
        payloads.into_iter().zip(status[1..].iter().map(word)).collect::<Vec<_>>()
    });
    let mut rescued = 0;
    for ((fast, list), adaptive) in fast.into_iter().zip(list).zip(adaptive) {
        rescued += usize::from(fast.1 & 1 < list.1 & 1);
        assert_eq!(adaptive, if fast.1 & 1 == 1 { fast } else { (list.0, list.1 | 2) });
    }
    assert!(rescued > 20, "the list rescued {rescued} frames");
}

#[test]
fn small_cores_match_the_model_under_both_policies() {
    let folder = TempDir::new().unwrap();
    for options in ["--queue 1 --fast-interleave 1", "--queue 1 --when-full skip --interleave 1 --id-bits 3"]
    {
        check_core("icarus", 12, folder.path(), &format!("{CORE} {SMALL} {options}"));
    }
}

#[test]
#[ignore = "slow"]
fn on_pure_noise_a_core_that_skips_takes_its_input_as_fast_does() {
    let folder = TempDir::new().unwrap();
    let noise = "--n 32 --pattern failures --frames 400";
    let point = &json(folder.path(), &format!("cosim {CORE} --list 2 --when-full skip {noise}"))["points"][0];
    assert!(point["mismatches"] == 0 && number(&point["skipped"]) > 200.0, "{point}");

    let [fast, adaptive] = ["--arch fast --interleave 4", "--arch list --adaptive --when-full skip"]
        .map(|core| json(folder.path(), &format!("gen {core} --n 32 --out core --force")));
    assert_eq!(
        [&adaptive["interval"], &adaptive["steady_period"]],
        [&fast["interval"], &fast["steady_period"]]
    );
    succeeds(folder.path(), "cosim --rtl core --regress --scenario steady-input");
}

#[test]
fn sim_gives_throughput_latency_and_skips_and_merge_keeps_them() {
    let folder = TempDir::new().unwrap();
    let core = json(folder.path(), &format!("gen {CORE} --n 64 --when-full skip --queue 1 --out core"));
    let sim = "sim --config core/pcm.toml --arch list --ebn0 1,9 --min-errors 0 --max-frames 4000";
    let [skips, waits] =
        ["-o skip.json", "--when-full wait"].map(|more| json(folder.path(), &format!("{sim} {more}")));
    let [noisy, clean, waiting] = [&skips["points"][0], &skips["points"][1], &waits["points"][0]];

    assert_eq!(noisy["frame_errors"], waiting["frame_errors"]);
    assert!((number(&noisy["cycles_per_frame"]) - number(&core["interval"])).abs() < 0.1, "{noisy}");
    assert!(
        number(&noisy["skipped_share"]) > 0.1
            && clean["skipped_share"] == 0.0
            && waiting["skipped_share"] == 0.0
    );
    assert!(number(&waiting["cycles_per_frame"]) > 2.0 * number(&core["interval"]), "{waiting}");
    assert!(number(&core["latency"]) <= number(&clean["latency_p50"]));
    assert!(number(&clean["latency_max"]) < number(&noisy["latency_p99"]));
    assert!(number(&noisy["latency_max"]) <= number(&core["worst_latency"]));
    assert_eq!(json(folder.path(), "merge skip.json")["points"], skips["points"]);

    let datasheet = fs::read_to_string(folder.path().join("core/datasheet.md")).unwrap();
    assert!(datasheet.contains(&format!("more than {} cycles", core["worst_latency"])), "{datasheet}");
    succeeds(folder.path(), "sim --arch list --n 64 --ebn0 1 --max-frames 100 -o list.json");
    refuses(folder.path(), "merge skip.json list.json", &["different decoder"]);
}

#[test]
fn another_architecture_drops_the_options_of_the_queue() {
    let folder = TempDir::new().unwrap();
    succeeds(folder.path(), &format!("gen {CORE} {SMALL} --when-full skip --out core"));
    succeeds(folder.path(), "gen --check --out core");
    succeeds(folder.path(), "gen --config core/pcm.toml --arch fast --out core");
    let config = fs::read_to_string(folder.path().join("core/pcm.toml")).unwrap();
    assert!(["adaptive", "when_full", "queue"].iter().all(|key| !config.contains(key)), "{config}");
}

#[test]
fn design_counts_the_failures_of_the_first_stage_as_cycles() {
    let folder = TempDir::new().unwrap();
    let design = "--n 64 --payload 40 --list 2 --max-frames 6e4 -o pcm.toml --target-fer";
    let [rare, common] =
        [1e-2, 1e-1].map(|rate| json(folder.path(), &format!("design {CORE} {design} {rate}")));
    assert!(number(&rare["interval"]["min"]) < number(&common["cycles_per_frame"]), "{common}");
    assert!(number(&rare["cycles_per_frame"]) < number(&common["cycles_per_frame"]));
    assert!(fs::read_to_string(folder.path().join("pcm.toml")).unwrap().contains("adaptive = true"));
}
