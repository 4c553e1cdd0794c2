//! Word lengths that cost signal get a warning that names better ones. `long::quality` checks that against simulation.

use crate::common::configurations::all;
use crate::common::files::Folder;
use crate::common::json;

/// The warning of a command that must succeed, if it gives one.
fn warning(command: &str) -> Option<String> {
    let notes = Folder::empty().notes(command, 0);
    notes.lines().find_map(|line| line.strip_prefix("warning: ")).map(str::to_owned)
}

fn in_sim(options: &str) -> Option<String> {
    warning(&format!("sim {options} --ebn0 1 --max-frames 1"))
}

/// `options` with the flags that a warning names in place of their own.
pub fn advised(options: &str, warning: &str) -> String {
    let advice = warning.rsplit_once("; ").unwrap().1.split_once(" would lose").expect(warning).0;
    let words: Vec<&str> = options.split(' ').collect();
    let kept = words.chunks(2).filter(|pair| !advice.split(' ').any(|word| word == pair[0]));
    format!("{} {advice}", kept.map(|pair| pair.join(" ")).collect::<Vec<_>>().join(" "))
}

#[test]
fn default_word_lengths_give_no_warning() {
    for configuration in all().iter().filter(|it| !it.options.contains("-bits")) {
        let report = json(&Folder::empty(), &format!("gen {} --out .", configuration.options));
        assert_eq!(report["warnings"], serde_json::json!([]), "{}", configuration.name);
    }
    for code in ["bch", "dci --payload 40 --coded 216", "uci --payload 64 --coded 216"] {
        assert_eq!(in_sim(&format!("--arch nr --nr {code}")), None, "{code}");
    }
    assert_eq!(in_sim("--blocks 1 --k 250 --crc crc6 --decoder scl"), None, "floating point loses nothing");
}

#[test]
fn each_kind_of_loss_is_told_and_its_advice_ends_the_warning() {
    for (options, words) in [
        ("--arch list --n 256 --blocks 1 --k 250 --crc crc6", "--llr-scale 1 "),
        ("--arch list --n 1024 --blocks 1 --k 16 --crc crc6", "--llr-scale"),
        ("--arch nr --nr uci --payload 12 --coded 8192", "--llr-bits"),
        ("--arch list --list 2 --n 1024 --metric-bits 6", "with 6-bit metrics"),
        ("--arch lli --llr-bits 3 --internal-bits 3", "--llr-bits"),
        ("--arch is --blocks 4 --llr-scale 100", "lose about 2."),
        ("--arch fast --llr-scale 1e-9", "more than 3 dB"),
        ("--decoder scl --arithmetic fixed --llr-scale 8", "--llr-scale"),
    ] {
        let told = in_sim(options).unwrap_or_else(|| panic!("{options} has no warning"));
        assert!(told.contains(words), "{options}: {told}");
        assert_eq!(in_sim(&advised(options, &told)), None, "{options}: {told}");
        if options.starts_with("--arch") && !options.contains("--nr") {
            assert_eq!(warning(&format!("gen {options} --out .")), Some(told));
        }
    }
}

/// The right path pays for every wrong sign between two sorts, and must not saturate for that.
#[test]
fn a_narrow_metric_leaves_no_floor() {
    for core in ["list --list 2", "list --list 4", "list --list 8", "nr --nr bch"] {
        let command = format!("sim --arch {core} --metric-bits 5 --ebn0 6 --min-errors 0 --max-frames 2000");
        assert_eq!(json(&Folder::empty(), &command)["points"][0]["block_errors"], 0, "{core}");
    }
}

#[test]
fn a_5g_code_has_the_word_lengths_of_its_core_on_every_route() {
    let (folder, code) = (Folder::empty(), "--nr dci --payload 80 --coded 108 --rnti 7");
    let shown = json(&folder, &format!("code {code}"));
    assert_eq!([&shown["llr_bits"], &shown["internal_bits"], &shown["llr_scale"]], [6.0, 6.0, 2.5]);

    folder.notes(&format!("code {code} --export config -o code.toml"), 0);
    for (options, out) in [("--config code.toml", "exported"), ("", "plain")] {
        assert_eq!(folder.notes(&format!("gen --arch nr {options} --out {out}"), 0), "");
    }
    assert_eq!(folder.text("exported/pcm.toml"), folder.text("plain/pcm.toml"));

    folder.write("coded.txt", "0 1 1 ".repeat(36));
    for (options, out) in [("", "alone.i8"), ("--config plain/pcm.toml", "for-core.i8")] {
        folder.notes(&format!("channel coded.txt -o {out} --ebn0 3 {code} {options}"), 0);
    }
    assert_eq!(folder.read("alone.i8"), folder.read("for-core.i8"));
}

#[test]
fn a_datasheets_command_simulates_its_own_core_and_sim_tells_when_it_does_not() {
    let run = "--ebn0 2 --max-frames 1";
    for configuration in all().iter().filter(|it| it.arch() != "nr") {
        let (folder, arch) = (Folder::empty(), configuration.arch());
        folder.notes(&format!("gen {} --out .", configuration.small()), 0);
        let datasheet = folder.text("datasheet.md");
        let command = datasheet.split('`').find_map(|code| code.strip_prefix("pcm-rtl sim ")).unwrap();
        let mode = if configuration.options.contains("--mode") { " --use-mode 0" } else { "" };
        assert_eq!(command, format!("--config pcm.toml --arch {arch}{mode}"));

        let advice = format!("add --arch {arch}");
        assert!(!folder.notes(&format!("sim {command} {run}"), 0).contains(&advice));
        assert!(folder.notes(&format!("sim --config pcm.toml{mode} {run}"), 0).contains(&advice));
    }
}
