//! `design`: the codes that it finds, the figures that it gives, and runs that are refused or cut short.

use crate::common;

use common::files::Folder;
use common::signals::{send, started};
use common::{json, refuses, succeeds};
use pcm_rtl::api::{self, DesignOptions, Event, Monitor};
use pcm_rtl::{Arch, CodeOptions, CoreOptions};
use serde_json::{Value, json};

const QUICK: &str = "--target-per 1e-2 --max-frames 1e5 -o pcm.toml";

fn number(document: &Value, field: &str) -> f64 {
    document[field].as_f64().unwrap_or_else(|| panic!("no {field} in {document}"))
}

/// The PER by `sim`, on noise that no design has seen.
fn per(folder: &Folder, options: &str, ebn0: f64) -> f64 {
    let command = format!("sim {options} --ebn0 {ebn0} --seed 99 --min-errors 1000 --max-frames 1e7");
    number(&json(folder, &command)["points"][0], "per")
}

#[test]
fn every_architecture_gets_a_code_that_does_what_the_report_says() {
    for (arch, options, payload) in [
        ("is", "--blocks 3", 40),
        ("is", "--blocks 4 --sharing direct", 50),
        ("is", "--blocks 1 --crc none", 16),
        ("lli", "", 24),
        ("fast", "--bit-order natural", 25),
        ("unrolled", "--llr-bits 3", 24),
        ("list", "--list 2", 24),
    ] {
        let (folder, case) = (Folder::empty(), format!("--arch {arch} {options} --n 32 --payload {payload}"));
        let report = json(&folder, &format!("design {case} {QUICK}"));
        let code = json(&folder, "code --config pcm.toml");
        assert_eq!([&code["payload_bits"], &report["baseline"]["payload_bits"]], [payload; 2], "{case}");
        assert_eq!([&code["info"], &code["mutual"]], [&report["info"], &report["mutual"]], "{case}");
        assert!(number(&report, "ebn0") <= number(&report["baseline"], "ebn0"), "{case}");
        assert!(number(&report, "frames") <= 1e5, "{case}");

        let [low, high] = ["ebn0_low", "ebn0_high"].map(|end| number(&report, end));
        let decoder = format!("--config pcm.toml --arch {arch}");
        assert!(high - low < 0.35, "{case}");
        assert!(
            per(&folder, &decoder, low - 0.1) > 1e-2 && per(&folder, &decoder, high + 0.1) < 1e-2,
            "{case}"
        );

        let core = json(&folder, "gen --config pcm.toml --out core");
        assert_eq!(core["cycles"], report["cycles"], "{case}");
        assert_eq!(folder.text("core/pcm.toml"), folder.text("pcm.toml"), "{case}");
        folder.write("sent.bin", "a message");
        succeeds(&folder, "encode sent.bin -o coded.bin --config pcm.toml");
        succeeds(&folder, "channel coded.bin -o llrs.npy --ebn0 12 --config pcm.toml");
        succeeds(&folder, &format!("decode llrs.npy -o got.bin {decoder}"));
        assert_eq!(folder.text("got.bin"), "a message", "{case}");
    }
}

/// Such a budget compares codes far above the target, where other sets and scales win.
#[test]
fn the_least_budget_still_beats_the_papers_code() {
    let folder = Folder::empty();
    let report =
        json(&folder, "design --arch fast --payload 232 --target-per 1e-3 --max-frames 4e5 -o pcm.toml");
    assert_eq!(report["baseline"]["info"], json(&folder, "code")["info"]);
    assert!(per(&folder, "--arch fast --config pcm.toml", 3.75) < 0.6 * per(&folder, "--arch fast", 3.75));
}

/// On frames that were picked for failing at one scale, any other looks better, and so the scale drifted.
#[test]
fn the_scale_stays_near_the_best_whatever_the_seed() {
    for (seed, core) in (1..).zip(["fast", "lli", "list --list 2", "fast", "lli"]) {
        let command =
            format!("design --arch {core} --n 32 --payload 24 --seed {seed} --target-per 1e-2 -o pcm.toml");
        let scale = number(&json(&Folder::empty(), &format!("{command} --max-frames 4e5")), "llr_scale");
        assert!((1.25..=3.0).contains(&scale), "{command}: {scale}");
    }
}

#[test]
fn threads_change_nothing() {
    for core in ["lli --n 64 --payload 48", "list --list 2 --n 32 --payload 30"] {
        let [one, three] = [1, 3].map(|threads| {
            let folder = Folder::empty();
            let report =
                json(&folder, &format!("design --arch {core} {QUICK} --plot p.svg --threads {threads}"));
            (report, folder.text("pcm.toml"), folder.text("p.svg"))
        });
        assert_eq!(one, three, "{core}");
        assert!(["designed, ", "baseline, ", "plain, "].iter().all(|curve| one.2.contains(curve)));
    }
}

#[test]
fn options_that_are_given_are_kept() {
    let folder = Folder::empty();
    let designed = |options: &str| {
        succeeds(&folder, &format!("design --arch fast --n 64 --payload 48 {options} {QUICK}"));
        json(&folder, "code --config pcm.toml")
    };
    assert_eq!(designed("")["crc"], "crc12");
    for (option, field, value) in [
        ("--k 44", "k", json!(44)),
        ("--crc crc11", "crc", json!("crc11")),
        ("--crc-init 5", "crc_init", json!(5)),
        ("--llr-scale 0.3", "llr_scale", json!(0.3)),
        ("--mutual 0", "mutual", json!([])),
    ] {
        assert_eq!(designed(option)[field], value, "{option}");
    }
    let ranked = designed("--construction 5g");
    assert_eq!(
        ranked["info"],
        json(&folder, &format!("code --n 64 --construction 5g --k {}", ranked["k"]))["info"]
    );
    succeeds(&folder, "code --n 64 --k 42 --construction pw --export frozen -o frozen.csv");
    assert_eq!(
        designed("--frozen frozen.csv")["info"],
        json(&folder, "code --n 64 --frozen frozen.csv")["info"]
    );

    // An earlier design gives its options, but not its sets.
    let again = json(&folder, &format!("design --config pcm.toml --payload 20 {QUICK}"));
    assert_eq!(
        [&again["arch"], &again["n"], &again["payload_bits"]],
        [&json!("fast"), &json!(64), &json!(20)]
    );
}

#[test]
fn a_shorter_crc_comes_with_its_price() {
    let (folder, command) =
        (Folder::empty(), format!("design --arch lli --n 64 --payload 48 --search-crc {QUICK}"));
    let report = json(&folder, &command);
    assert_eq!([&report["crc"], &report["baseline"]["crc"]], ["crc6", "crc12"]);
    let missed = &report["undetected"];
    assert!(number(missed, "rate") < number(missed, "rate_high"));
    let again = format!("--ebn0 {} --min-errors 0 --max-frames {}", missed["ebn0"], missed["frames"]);
    let point = &json(&folder, &format!("sim --config pcm.toml --arch lli {again}"))["points"][0];
    assert_eq!(point["undetected"], missed["count"]);

    let text = succeeds(&folder, &command);
    assert_eq!(text.matches("wrong but marked good").count(), 2, "{text}");
    assert!(text.contains("design it with --arch is --blocks 1 --n 128"), "{text}");
}

#[test]
fn a_refusal_says_what_would_work_and_leaves_the_output_alone() {
    let folder = Folder::empty();
    folder.write("pcm.toml", "earlier");
    for (options, words) in [
        ("--payload 489", &["--payload 488 or less", "--crc crc6", "--n 512"][..]),
        ("--payload 5000 --n 2048", &["several frames"]),
        ("--payload 0", &["use --payload 1"]),
        ("--payload 232 --mutual 5", &["231 or 233"]),
        ("--payload 232 --max-frames 1e5", &["--max-frames 4e6 or more", "--target-per 4e-3 or more"]),
        ("--payload 232 --target-per 1e-9", &["default budget", "--max-frames 4e11"]),
        ("--payload 232 --target-per 1e-9 --max-seconds 1", &["use --max-seconds"]),
        ("--payload 232 --max-seconds -1", &["above 0"]),
        ("--payload 232 --target-per nan", &["try 1e-4"]),
        ("--payload 232 --search-crc --crc crc6", &["leave one of them out"]),
        ("--payload 232 --plot curves.png", &[".svg"]),
        ("--payload 232 --plot missing/curves.svg", &["missing/curves.svg"]),
        ("--payload 232 --plot - --json", &["standard output"]),
    ] {
        refuses(&folder, &format!("design --arch fast {options} -o pcm.toml"), words);
        assert_eq!((folder.names().len(), folder.text("pcm.toml").as_str()), (1, "earlier"), "{options}");
    }
}

#[test]
fn a_budget_of_time_ends_a_search_that_has_frames_to_spare() {
    let command =
        "design --arch lli --n 16 --payload 8 --target-per 0.1 --max-frames 1e15 --max-seconds 2 -o pcm.toml";
    let report = json(&Folder::empty(), command);
    assert!(report["complete"] == true && report["ebn0"].is_f64());
}

#[test]
fn a_signal_leaves_a_whole_file() {
    for signal in ["INT", "KILL"] {
        let folder = Folder::empty();
        folder.write("pcm.toml", "earlier");
        let mut child =
            started(&folder, "design --arch lli --payload 200 --max-frames 1e12 -o pcm.toml --json");
        while folder.names().len() == 1 {
            assert!(child.try_wait().unwrap().is_none(), "the run ended by itself");
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        send(signal, &child);
        let output = child.wait_with_output().unwrap();
        if signal == "KILL" {
            assert_eq!(folder.text("pcm.toml"), "earlier");
            continue;
        }
        assert_eq!((output.status.code(), folder.names().len()), (Some(130), 1));
        assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["complete"], false);
        assert_eq!(json(&folder, "code --config pcm.toml")["payload_bits"], 200);
    }
}

#[test]
fn a_cancelled_search_saves_the_best_code_so_far() {
    let (folder, mut code, mut core) = (Folder::empty(), CodeOptions::default(), CoreOptions::default());
    (code.n, core.arch) = (Some(256), Some(Arch::Fast));
    let mut options = DesignOptions::default();
    (options.payload, options.target_per, options.max_frames) = (232, 1e-3, Some(400_000));
    options.out = Some(folder.join("pcm.toml"));
    for (last_step, has_improved) in
        [("finding the working point", false), ("swapping positions", true), ("measuring the baseline", true)]
    {
        let monitor = Monitor::default();
        let monitor = monitor.clone().with_listener(move |event| {
            if matches!(event, Event::Progress { step, total: Some(400_000), .. } if step == last_step) {
                monitor.cancel();
            }
        });
        let report = api::design(&code, &core, &options, &monitor).unwrap();
        let (saved, ..) = api::read_config(&folder.join("pcm.toml")).unwrap();
        assert!(!report.is_complete() && report.baseline().ebn0().is_none(), "{last_step}");
        assert_eq!(saved.mutual_positions(), report.designed().code().mutual_positions());
        assert_eq!(saved.info_positions() != report.baseline().code().info_positions(), has_improved);
    }
}

#[test]
fn the_examples_carry_the_default_payload() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/designs");
    let files: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), 5);
    for file in files {
        let (code, format, options) = api::read_config(&file).unwrap();
        assert_eq!((code.payload_bits(), code.frame_bits()), (232, 512), "{}", file.display());
        options.build(code, format).unwrap();
    }
}
