//! Result files: `merge`, `plot`, and files that are old, damaged or saved by an editor.

use crate::common;

use std::fs;
use std::path::Path;

use common::{json, refuses, succeeds};
use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

const RUN: &str = "sim --n 32 --ebn0 2,5 --min-errors 0 --max-frames 1003";
/// Written by the first release with this command. It is never written again.
const VERSION_1: &str = include_str!("../fixtures/results-v1.json");
const VERSION_1_RUN: &str = "sim --n 32 --ebn0 2,5 --min-errors 0 --max-frames 1003 --arithmetic fixed";

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

fn four_shards() -> TempDir {
    let folder = tempdir().unwrap();
    for index in 0..4 {
        succeeds(folder.path(), &format!("{RUN} --shard {index}/4 -o {index}.json"));
    }
    succeeds(folder.path(), &format!("{RUN} -o whole.json -o whole.csv"));
    folder
}

#[test]
fn shards_add_up_to_one_run_however_they_are_merged() {
    let folder = four_shards();
    let folder = folder.path();
    succeeds(folder, "merge 3.json 1.json -o odd.json");
    succeeds(folder, "sim --n 32 --ebn0 2 --max-frames 9 -o early.json");
    for files in ["0 1 2 3", "2 2 odd 0 1 odd", "early 3 2 1 0", "1 whole 2"] {
        let names = files.replace(' ', ".json ");
        succeeds(folder, &format!("merge {names}.json -o merged.csv"));
        assert_eq!(read(folder, "merged.csv"), read(folder, "whole.csv"), "{files}");
    }
    succeeds(folder, &format!("{RUN} --resume -o odd.json -o filled.csv"));
    assert_eq!(read(folder, "filled.csv"), read(folder, "whole.csv"));

    succeeds(folder, &format!("{RUN} --seed 2 -o other.json"));
    assert_eq!(json(folder, "merge whole.json other.json")["points"][1]["frames"], 2006);
}

#[test]
fn merge_refuses_what_it_cannot_add() {
    let folder = four_shards();
    fs::write(folder.path().join("sets.toml"), "n = 32\nmutual_set = [14, 15, 23]").unwrap();
    for (change, word) in [
        ("--mutual 2", "mutual is 2, not 3"),
        ("--crc-init 1", "crc_init"),
        ("--config sets.toml", "mutual_set differs"),
        ("--kernel exact", "kernel"),
        ("--strategy joint", "strategy"),
        ("--shard 1/5", "partly overlap"),
    ] {
        succeeds(folder.path(), &format!("{RUN} {change} -o other.json"));
        refuses(folder.path(), "merge 0.json other.json -o merged.json", &["other.json", word]);
    }
    assert!(!folder.path().join("merged.json").exists());
}

#[test]
fn version_1_still_opens_and_its_seed_still_gives_its_frames() {
    let folder = tempdir().unwrap();
    let windows = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let fresh = json(folder.path(), VERSION_1_RUN);
    for bytes in [VERSION_1.into(), windows.into_bytes(), utf16] {
        fs::write(folder.path().join("old.json"), bytes).unwrap();
        assert_eq!(json(folder.path(), "merge old.json"), fresh, "a change to the frames must raise STREAM");
    }
}

#[test]
fn damaged_and_later_files_are_refused() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("good.json"), VERSION_1).unwrap();
    let check = |text: &str, word: &str| {
        fs::write(folder.path().join("bad.json"), text).unwrap();
        refuses(folder.path(), "merge good.json bad.json", &["bad.json", word]);
    };
    for text in ["", "[]", "{}", "ebn0,per\n1,0.5\n", &VERSION_1[..900]] {
        check(text, "not a result file");
    }
    for (pointer, value, word) in [
        ("/version", json!(3), "upgrade"),
        ("/stream", json!(2), "different random frames"),
        ("/code/n", json!(33), "power of two"),
        ("/code/info_set", json!(null), "info_set"),
        ("/decoder/algorithm", json!("ml"), "ml"),
        ("/points/1/ebn0", json!(2), "two points"),
        ("/points/1/ebn0", json!(1e300), "Eb/N0"),
        ("/points/0/parts", json!([]), "no parts"),
        ("/points/0/parts/0/first_frame", json!(u64::MAX), "contradict"),
        ("/points/0/parts/0/counts/frames", json!(1), "contradict"),
        ("/points/0/parts/0/counts/retry_successes", json!(1003), "contradict"),
        ("/points/0/parts/0/counts/bit_errors", json!(-1), "line"),
        ("/points/0/parts/0/counts/second_rounds", json!(1003), "two different counts"),
    ] {
        let mut document: Value = serde_json::from_str(VERSION_1).unwrap();
        *document.pointer_mut(pointer).unwrap() = value;
        check(&document.to_string(), word);
    }
}

#[test]
fn the_csv_holds_the_fields_of_the_json() {
    let folder = tempdir().unwrap();
    let document = json(folder.path(), &format!("{RUN} -o run.CSV"));
    let mut reader = csv::Reader::from_path(folder.path().join("run.CSV")).unwrap();
    let header = reader.headers().unwrap().clone();
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!((rows.len(), header.len() + 1), (2, document["points"][0].as_object().unwrap().len()));
    for (index, row) in rows.iter().enumerate() {
        for (name, cell) in header.iter().zip(row) {
            assert_eq!(cell.parse().ok(), document["points"][index][name].as_f64(), "{name}");
        }
    }
}

#[test]
fn plot_draws_each_file_and_keeps_text_as_text() {
    let folder = four_shards();
    let folder = folder.path();
    let svg = succeeds(folder, "plot 0.json 1.json -o -");
    assert!(svg.contains("PCM-SC-2: 0.json") && svg.contains("PCM-SC-2: 1.json") && svg.contains("10⁻¹"));
    // A marker for each of two points and one in the legend, for each of two curves.
    assert_eq!(svg.matches("<polygon").count(), 6);

    let svg = succeeds(folder, "plot 0.json --metric ber --label '<script>&\u{1}' --title '</svg>' -o -");
    assert!(svg.contains("&lt;script&gt;&amp;") && svg.contains("Bit error rate"));
    assert!(svg.matches("</svg>").count() == 1 && !svg.contains('\u{1}'));

    succeeds(folder, "sim --n 32 --ebn0 30 --max-frames 1 -o clean.json -o clean.svg");
    assert_eq!(read(folder, "clean.svg").matches("<polygon").count(), 1);
    refuses(folder, "plot 0.json 1.json --label one -o p.svg", &["one for each"]);
    refuses(folder, "plot 0.json -o p.png", &[".svg"]);
}
