//! Each released flag is still there, with its short form, its choices and its default.

use std::collections::BTreeSet;

use super::{RELEASES, released_files};
use crate::common::succeeds;

/// What the text of `--help` promises, a line for each fact.
fn promises(help: &str) -> BTreeSet<String> {
    let (mut facts, mut flag) = (BTreeSet::new(), "an argument");
    for line in help.lines().take_while(|line| *line != "Examples:") {
        let text = line.trim();
        if line.starts_with("  -") || line.starts_with("      --") {
            flag = text.split(' ').find(|word| word.starts_with("--")).unwrap();
            facts.insert(format!("{flag} takes {} values", text.matches(" <").count()));
            facts.extend(text.split_once(", --").map(|(short, _)| format!("{flag} is also {short}")));
        } else if let Some((choice, _)) = text.strip_prefix("- ").and_then(|text| text.split_once(':')) {
            facts.insert(format!("{flag} may be {choice}"));
        } else if text.starts_with("[default: ") && text.matches(' ').count() == 1 && text.ends_with(']') {
            facts.insert(format!("{flag} has {text}"));
        }
    }
    facts
}

#[test]
fn every_flag_is_kept() {
    RELEASES.into_iter().for_each(keeps_the_flags_of);
}

fn keeps_the_flags_of(release: &str) {
    let folder = released_files(release);
    let mut checked = 0;
    for entry in folder.join("help").read_dir().unwrap() {
        let command = entry.unwrap().file_name().into_string().unwrap();
        let (then, help) = (
            promises(&folder.text(&format!("help/{command}"))),
            succeeds(&folder, &format!("{command} --help")),
        );
        let now = promises(&help);
        // A default that ends a paragraph may be wrapped onto the line before.
        let is_rewrapped =
            |fact: &&String| fact.split_once(" has ").is_some_and(|(_, text)| help.contains(text));
        let lost: Vec<_> = then.difference(&now).filter(|fact| !is_rewrapped(fact)).collect();
        assert!(lost.is_empty(), "`pcm-rtl {command}` has lost {lost:?}");
        checked += then.len();
    }
    assert!(checked > 500, "only {checked} facts were found");
}
