//! The released commands print the released fields, with the same codes, cycles and seeded counts.

use serde_json::{Value, json};

use super::{fixture, released_files};
use crate::common::json;

/// The first place where `now` lacks something of `then`. Fields and files may have been added.
fn first_loss(then: &Value, now: Option<&Value>, place: &str) -> Option<String> {
    let is_kept = match (then, now) {
        (_, None) => false,
        (Value::Null, _) => true,
        (Value::Object(fields), Some(now)) => {
            return fields
                .iter()
                .find_map(|(key, then)| first_loss(then, now.get(key), &format!("{place}.{key}")));
        }
        (Value::Array(files), Some(Value::Array(now))) if place == ".files" => {
            files.iter().all(|file| now.contains(file))
        }
        (Value::Array(items), Some(Value::Array(now))) if place == ".claims" || items.len() == now.len() => {
            let loss = |(index, then)| first_loss(then, now.get(index), &format!("{place}[{index}]"));
            return items.iter().enumerate().find_map(loss);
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
        assert_eq!(first_loss(&run["prints"], Some(&json(&folder, command)), ""), None, "`{command}`");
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
fn a_lost_field_and_a_changed_count_are_noticed() {
    let then = json!({ "tool": null, "points": [{ "errors": 3, "per": 0.5 }] });
    let loss = |now: Value| first_loss(&then, Some(&now), "");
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
