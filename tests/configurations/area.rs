//! Each core's area against tests/data/area.json, which `make area-records` writes anew.

use std::io::{self, Write};
use std::path::PathBuf;
use std::{env, fs};

use serde_json::{Value, json};

use crate::common::configurations::{Configuration, all, root};
use crate::versions::{self, Tools};

/// A core that shrinks by more needs a new record too, or else the gate would be slack.
const ALLOWED_CHANGE: f64 = 1.05;
/// The tested versions differ from each other by up to two fifths.
const ALLOWED_ON_ANOTHER_YOSYS: f64 = 1.5;

#[derive(Clone, Copy)]
pub enum Size {
    Small,
    Full,
}

fn path() -> PathBuf {
    root().join("tests/data/area.json")
}

fn records() -> Value {
    serde_json::from_str(&fs::read_to_string(path()).unwrap()).unwrap()
}

fn key(configuration: &Configuration, size: Size) -> String {
    let is_shrunk = matches!(size, Size::Small) && configuration.can_shrink();
    configuration.name.clone() + if is_shrunk { ", small" } else { "" }
}

pub fn synthesised(configuration: &Configuration, size: Size, tools: &Tools) -> Value {
    let options = if let Size::Small = size { configuration.small() } else { configuration.options.clone() };
    tools.json(root(), &format!("synth {options} --top {}", configuration.top()))
}

fn resources(found: &Value) -> Value {
    json!({ "luts": found["luts"], "ffs": found["ffs"], "bram_kbits": found["bram_kbits"] })
}

/// What is beyond the record of this release of Yosys, or else far above the newest record.
fn beyond_the_record(records: &Value, release: &str, key: &str, now: &Value) -> Vec<String> {
    let (record, allowed) = match records.get(release) {
        Some(record) => (record, 1.0 / ALLOWED_CHANGE..=ALLOWED_CHANGE),
        None => (&records[versions::newest("Yosys")], 0.0..=ALLOWED_ON_ANOTHER_YOSYS),
    };
    let news = |(resource, now): (&String, &Value)| {
        let (before, now) = (record[key][resource].as_f64().unwrap_or(f64::NAN), now.as_f64().unwrap());
        (now != before && !allowed.contains(&(now / before)))
            .then(|| format!("{resource} went from {before} to {now}"))
    };
    now.as_object().unwrap().iter().filter_map(news).collect()
}

pub fn is_as_recorded(configuration: &Configuration, size: Size, tools: &Tools) {
    let found = synthesised(configuration, size, tools);
    // Such as `Yosys 0.69+ (git sha1 9f09efcdb)`.
    let release = found["yosys"].as_str().unwrap().split([' ', '+']).nth(1).unwrap();
    let (_lock, key) = (versions::locked("area"), key(configuration, size));
    let mut records = records();
    if env::var_os("PCM_RECORD_AREA").is_some() {
        records[release][&key] = resources(&found);
        records[release].as_object_mut().unwrap().sort_keys();
        fs::write(path(), format!("{records:#}\n")).unwrap();
    }
    if records.get(release).is_none() {
        let news = format!("Yosys {release} has no area record, so only growth by half would fail here\n");
        io::stderr().write_all(news.as_bytes()).unwrap();
    }
    let news = beyond_the_record(&records, release, &key, &resources(&found));
    assert!(news.is_empty(), "Yosys {release}: {news:?}; if that is meant, run `make area-records`");
}

pub fn is_recorded_for_each_yosys() {
    let (records, keys) =
        (records(), |value: &Value| value.as_object().unwrap().keys().cloned().collect::<Vec<_>>());
    assert_eq!(keys(&records), versions::tested("Yosys"));
    let mut wanted: Vec<String> =
        all().iter().flat_map(|it| [key(it, Size::Small), key(it, Size::Full)]).collect();
    wanted.sort();
    wanted.dedup();
    versions::tested("Yosys")
        .into_iter()
        .for_each(|release| assert_eq!(keys(&records[release]), wanted, "{release}"));
}

pub fn the_check_sees_a_core_change() {
    let (records, newest) = (records(), versions::newest("Yosys"));
    let passes = |release: &str, factor: f64| {
        let mut now = records[newest]["list4"].clone();
        now["luts"] = json!(now["luts"].as_f64().unwrap() * factor);
        beyond_the_record(&records, release, "list4", &now).is_empty()
    };
    assert_eq!([0.94, 0.96, 1.04, 1.06].map(|factor| passes(newest, factor)), [false, true, true, false]);
    assert_eq!([0.5, 1.3, 1.6].map(|factor| passes("9.99", factor)), [true, true, false]);

    let mut encoder = all().into_iter().find(|it| it.top() == "encoder").unwrap();
    encoder.options += " --lanes 32";
    let now = resources(&synthesised(&encoder, Size::Small, &Tools::on_path()));
    let news = beyond_the_record(&records, newest, &key(&encoder, Size::Small), &now);
    assert!(news.iter().any(|news| news.starts_with("ffs went")), "{news:?}");
}
