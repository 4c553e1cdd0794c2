//! The released commands print the released fields, with the same codes, cycles and seeded counts.
//! Only `list` and `nr` may take fewer cycles than they did.

use serde_json::{Value, json};

use super::{fixture, released_files};
use crate::common::json;

fn first_loss_in_document(then: &Value, now: &Value) -> Option<String> {
    first_loss(then, Some(now), "", then["arch"] == "list" || then["arch"] == "nr")
}

fn counts_cycles(place: &str) -> bool {
    place.split('.').any(|key| ["cycles", "latency", "interval"].contains(&key))
}

/// Modules inside the list cores that their engine no longer has. The changelog says to take the sources from the `.f` file.
fn is_of_the_old_engine(file: &Value) -> bool {
    let modules = ["list_candidates", "direct_pe", "copy_register", "frame_ring"];
    modules.iter().any(|module| file.as_str().is_some_and(|path| path.ends_with(&format!("_{module}.v"))))
}

/// The first place where `now` lacks something of `then`. Fields and files may have been added.
fn first_loss(then: &Value, now: Option<&Value>, place: &str, may_be_faster: bool) -> Option<String> {
    let is_kept = match (then, now) {
        (_, None) => false,
        (Value::Null, _) => true,
        (Value::Object(fields), Some(now)) => {
            return fields.iter().find_map(|(key, then)| {
                first_loss(then, now.get(key), &format!("{place}.{key}"), may_be_faster)
            });
        }
        (Value::Array(files), Some(Value::Array(now))) if place == ".files" => {
            files.iter().all(|file| now.contains(file) || (may_be_faster && is_of_the_old_engine(file)))
        }
        (Value::Array(items), Some(Value::Array(now))) if place == ".claims" || items.len() == now.len() => {
            let loss =
                |(index, then)| first_loss(then, now.get(index), &format!("{place}[{index}]"), may_be_faster);
            return items.iter().enumerate().find_map(loss);
        }
        (Value::Number(then), Some(Value::Number(now))) if may_be_faster && counts_cycles(place) => {
            now.as_f64() <= then.as_f64()
        }
        // Confidence intervals go through the system's maths library.
        (Value::Number(then), Some(Value::Number(now))) if then.is_f64() => {
            let (then, now) = (then.as_f64().unwrap(), now.as_f64().unwrap());
            (then - now).abs() <= 1e-9 * then.abs()
        }
        (then, Some(now)) => then == now,
    };
    (!is_kept).then(|| format!("{place} was {then}, and is {}", now.map_or("gone".into(), Value::to_string)))
}

fn every_document_is_kept(release: &str) {
    let (folder, runs) =
        (released_files(release), std::fs::read_to_string(fixture(release, "runs.jsonl")).unwrap());
    for run in runs.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let command = run["command"].as_str().unwrap();
        assert_eq!(first_loss_in_document(&run["prints"], &json(&folder, command)), None, "`{command}`");
    }
    assert_eq!(folder.read("back.bin"), folder.read("note.bin"));
}

#[test]
#[ignore = "slow"]
fn the_documents_of_0_1_are_kept() {
    every_document_is_kept("0.1.0");
}

#[test]
#[ignore = "slow"]
fn the_documents_of_0_2_are_kept() {
    every_document_is_kept("0.2.0");
}

#[test]
fn only_the_list_cores_may_take_fewer_cycles_and_none_may_take_more() {
    let document = |arch: &str, [cycles, latency, interval, capacity]: [u32; 4]| json!({ "arch": arch, "cycles": { "max": cycles }, "latency": latency, "interval": interval, "capacity": capacity });
    for arch in ["list", "nr", "fast"] {
        let is_kept = |now| first_loss_in_document(&document(arch, [5; 4]), &document(arch, now)).is_none();
        assert_eq!(is_kept([4, 4, 4, 5]), arch != "fast");
        assert!(![[6, 5, 5, 5], [5, 6, 5, 5], [5, 5, 6, 5], [5, 5, 5, 4]].into_iter().any(is_kept), "{arch}");
    }
}

#[test]
fn a_lost_field_and_a_changed_count_are_noticed() {
    let then = json!({ "tool": null, "points": [{ "errors": 3, "per": 0.5 }] });
    let loss = |now: Value| first_loss_in_document(&then, &now);
    assert_eq!(loss(json!({ "tool": "x", "new": 1, "points": [{ "errors": 3, "per": 0.5 }] })), None);
    for now in [
        json!({ "points": [{ "errors": 3, "per": 0.5 }] }),
        json!({ "tool": 1, "points": [{ "errors": 4, "per": 0.5 }] }),
        json!({ "tool": 1, "points": [{ "errors": 3, "per": 0.51 }] }),
        json!({ "tool": 1, "points": [] }),
    ] {
        assert!(loss(now.clone()).is_some(), "{now}");
    }
}
