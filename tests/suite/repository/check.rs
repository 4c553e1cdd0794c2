//! `gen --check`, and the same findings in `cosim --rtl`.

use std::fs;

use pcm_rtl::api;
use toml::Value;

use super::{AGAIN, IN_ICARUS, SMALL, contents, failed, printed, says, with_core};
use crate::common::files::{Folder, encodings};
use crate::common::tools::{edit, prints};
use crate::common::{refuses, succeeds};
use crate::released::released_files;

const CHECK: &str = "gen --check --out core";

fn changed(value: &Value) -> Value {
    let others = [
        ("xor", "direct"),
        ("crc6", "6:0x03"),
        ("ga", "5g"),
        ("reversed", "natural"),
        ("shorten", "puncture"),
        ("list", "fast"),
        ("fast", "list"),
        ("unrolled", "fast"),
        ("nr", "list"),
        ("pcm", "rx"),
    ];
    match value {
        Value::Integer(number) => (number + number.max(&1)).into(),
        Value::Float(number) => (number + 0.5).into(),
        Value::Boolean(flag) => (!flag).into(),
        Value::String(name) => others.iter().find(|(one, _)| one == name).expect(name).1.into(),
        Value::Array(items) => items[1..].to_vec().into(),
        _ => unreachable!("{value}"),
    }
}

fn names_each_key(options: &str, keys: usize) {
    let folder = with_core(options);
    let stored: toml::Table = folder.text("core/pcm.toml").parse().unwrap();
    let mut checked = 0;
    let mut check = |edited: toml::Table, name: String| {
        folder.write("core/pcm.toml", edited.to_string());
        let printed = printed(&folder, CHECK, 1);
        assert!(
            [" was ", " has changed"].iter().any(|verb| printed.contains(&format!(" {name}{verb}"))),
            "{name}: {printed}"
        );
        checked += 1;
    };
    for (key, value) in stored.iter().filter(|(key, _)| !["version", "mode"].contains(&key.as_str())) {
        let mut edited = stored.clone();
        edited[key] = changed(value);
        check(edited, key.clone());
    }
    for (key, value) in stored.get("mode").into_iter().flat_map(|modes| modes[1].as_table().unwrap()) {
        let mut edited = stored.clone();
        edited["mode"][1][key] = changed(value);
        check(edited, format!("{key} of mode 1"));
    }
    assert!(checked >= keys, "{checked}");
}

#[test]
fn each_key_of_a_code_and_its_core_is_named() {
    names_each_key("--arch list --list 2 --payload 27 --coded 46 --mutual 3 --id-bits 2 --encoder", 28);
}

#[test]
fn each_key_of_a_mode_and_of_the_other_cores_is_named() {
    names_each_key("--arch fast --mode payload=12,coded=26 --mode payload=27,coded=46,mutual=3", 24);
    names_each_key("--arch unrolled --n 16", 19);
}

#[test]
#[ignore = "slow"]
fn each_key_of_the_5g_core_is_named() {
    names_each_key("--arch nr --list 2 --links bch,dci", 10);
}

#[test]
fn each_file_is_named_if_it_is_edited_or_missing_and_nothing_is_written() {
    let folder = with_core(&format!("{SMALL} --encoder"));
    let (core, fresh) = (folder.join("core"), contents(&folder.join("core")));
    for (path, bytes) in fresh.iter().filter(|(path, _)| !path.ends_with('/')) {
        let problems = || api::check(&core, None).unwrap().problems().join("\n");
        fs::remove_file(core.join(path)).unwrap();
        assert_eq!(problems(), format!("{} is missing", core.join(path).display()));
        if path != "pcm.toml" {
            fs::write(core.join(path), [bytes, &b"x"[..]].concat()).unwrap();
            assert_eq!(problems(), format!("{} is edited", core.join(path).display()));
        }
        fs::write(core.join(path), bytes).unwrap();
    }
    edit(&core.join("rtl/pcm_pe.v"), "module", "module ");
    let before = contents(&core);
    says(&folder, CHECK, 1, &["core/rtl/pcm_pe.v is edited", "--force"]);
    assert_eq!(
        failed(&folder, CHECK)["files"],
        serde_json::json!([{"path": "rtl/pcm_pe.v", "state": "edited"}])
    );
    assert_eq!(contents(&core), before);
}

#[test]
fn line_ends_comments_and_the_users_own_files_do_not_count() {
    let folder = with_core(SMALL);
    says(&folder, CHECK, 0, &["up to date"]);
    prints(&folder, "find core -type f -exec sed -i 's/$/\\r/' {} + && touch core/rtl/mine.v", "");
    let config = folder
        .text("core/pcm.toml")
        .replace("\r", "")
        .replace("crc_init = 0", "# Ours.\ncrc-init = 0x0 # also");
    for (_, saved) in encodings(&config) {
        folder.write("core/pcm.toml", saved);
        succeeds(&folder, CHECK);
    }
    succeeds(&folder, &format!("{CHECK} {SMALL}"));
    assert_eq!(folder.notes(IN_ICARUS, 0), "");
}

#[test]
fn options_that_are_given_count_in_place_of_the_folders() {
    let folder = with_core(SMALL);
    let changes = [
        "arch was \"lli\" and is now \"is\"",
        "pcm_decoder.v is out of date",
        "pcm_lli_control.v is left over",
    ];
    says(&folder, &format!("{CHECK} {}", SMALL.replace("lli", "is")), 1, &changes);
    says(&folder, &format!("gen --check {SMALL}"), 1, &["pcm_lli/pcm.toml is missing"]);
    assert_eq!(folder.names(), ["core"]);
    refuses(&folder, "gen --check", &["--out"]);
    refuses(&Folder::empty(), CHECK, &["no pcm.toml"]);
}

#[test]
fn cosim_names_a_stale_option_with_or_without_the_manifest() {
    for has_manifest in [true, false] {
        let folder = with_core("--arch is --n 16 --encoder");
        if !has_manifest {
            fs::remove_file(folder.join("core/.pcm-rtl-files.json")).unwrap();
        }
        edit(&folder.join("core/pcm.toml"), "llr_scale = 2.0", "llr_scale = 1.0");
        let stale = "warning: core was generated from other options: llr_scale was 2.0 and is now 1.0";
        says(&folder, IN_ICARUS, 0, &[stale, "datasheet.md", "PASSED"]);
        edit(&folder.join("core/pcm.toml"), "crc_init = 0", "crc_init = 1");
        let report = failed(&folder, IN_ICARUS);
        let message = report["failure"]["message"].as_str().unwrap();
        assert!(message.contains("crc_init was 0 and is now 1") && !message.contains("bit"), "{message}");
        assert_eq!(
            (&report["stale_options"][0]["key"], report.get("first_difference")),
            (&"crc_init".into(), None)
        );
    }
}

#[test]
fn a_released_folder_is_from_another_version_until_it_is_generated_again() {
    let folder = released_files("0.1.0");
    fs::rename(folder.join("is"), folder.join("core")).unwrap();
    let printed = says(&folder, CHECK, 1, &["another version, pcm-rtl 0.1.0"]);
    assert!(!printed.contains("other options") && !printed.contains("is edited"), "{printed}");
    let output = folder.join("core/rtl/pcm_payload_output.v");
    let sound = fs::read(&output).unwrap();
    edit(&output, "<= payload;", "<= ~payload;");
    says(
        &folder,
        IN_ICARUS,
        1,
        &["Edited   rtl/pcm_payload_output.v\n", "not traced, because another version"],
    );
    fs::write(output, sound).unwrap();
    succeeds(&folder, AGAIN);
    succeeds(&folder, CHECK);
}
