//! `reproduce`, on so few frames that only the exact claims can be decided.

use crate::common;

use std::fs;

use common::{json, refuses, succeeds};
use tempfile::tempdir;

#[test]
#[ignore = "slow"]
fn the_page_holds_every_figure_and_claims_no_more_than_was_measured() {
    let folder = tempdir().unwrap();
    let document = json(folder.path(), "reproduce --out 'the paper' --max-frames 64");
    let claims = document["claims"].as_array().unwrap();
    let verdicts = |start: &str| -> Vec<&str> {
        let chosen = claims.iter().filter(|claim| claim["claim"].as_str().unwrap().starts_with(start));
        chosen.map(|claim| claim["verdict"].as_str().unwrap()).collect()
    };
    assert_eq!(verdicts("Rate of"), ["agrees"; 2]);
    assert_eq!(verdicts("Least latency"), ["agrees"; 2]);
    assert_eq!([verdicts("Gain of"), verdicts("Loss of")].concat(), ["too few errors to say"; 8]);

    let out = folder.path().join("the paper");
    let page = fs::read_to_string(out.join("index.html")).unwrap();
    assert_eq!(page.matches("<td data-verdict=").count(), claims.len());
    assert!(["src=", "href=", "url(", "NaN"].iter().all(|word| !page.contains(word)));
    let files = fs::read_dir(&out).unwrap().map(|entry| entry.unwrap().path());
    let figures: Vec<_> = files.filter(|path| path.extension() == Some("svg".as_ref())).collect();
    assert_eq!(figures.len(), 10);
    assert!(figures.iter().all(|path| page.contains(&fs::read_to_string(path).unwrap())));
    succeeds(&out, "plot data/256-140-pcm-sc-2.json data/512-244-sc.json -o own.svg");
}

#[test]
fn a_longer_run_goes_on_from_a_shorter_one() {
    let folder = tempdir().unwrap();
    let run = |options: &str| succeeds(folder.path(), &format!("reproduce --no-cores {options}"));
    run("--out resumed --max-frames 1");
    assert!(!run("--out resumed --max-frames 20 --resume").contains("LLI"));
    run("--out fresh --max-frames 20");
    let page = |name: &str| fs::read_to_string(folder.path().join(name).join("index.html")).unwrap();
    assert!(page("resumed") == page("fresh") && page("fresh").contains("The cores were not run"));
    refuses(folder.path(), "reproduce --out fresh --resume --seed 2", &["cannot resume", "--seed 1"]);
}
