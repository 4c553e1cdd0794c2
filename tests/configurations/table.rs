//! The table leaves no architecture and no option out.

use std::collections::BTreeSet;

use crate::common::configurations::{all, root};
use crate::common::succeeds;

/// The architectures, and each flag of a core with those that take it, as the program's own help has them.
fn from_help() -> (Vec<String>, Vec<(String, Vec<String>)>) {
    let help = succeeds(root(), "gen --help");
    let section = help.split_once("The core:").unwrap().1.split_once("The code:").unwrap().0;
    let (mut architectures, mut flags) = (Vec::new(), Vec::new());
    for entry in section.split("\n      --").skip(1) {
        let words: Vec<&str> = entry.split_whitespace().collect();
        let plain = |word: &str| word.trim_end_matches(':').to_owned();
        if words[0] == "arch" {
            architectures =
                words.windows(2).filter(|pair| pair[0] == "-").map(|pair| plain(pair[1])).collect();
        }
        let owners =
            words.windows(3).filter(|three| three[..2] == ["For", "--arch"]).map(|three| plain(three[2]));
        flags.push((format!("--{}", words[0]), owners.collect()));
    }
    (architectures, flags)
}

pub fn has_every_architecture_and_option() {
    let ((architectures, flags), table) = (from_help(), all());
    assert!(architectures.len() >= 6 && flags.iter().filter(|(_, owners)| !owners.is_empty()).count() >= 6);
    let mut missing = BTreeSet::new();
    for arch in &architectures {
        let own = || table.iter().filter(|it| it.arch() == arch);
        let has = [
            ("a quick configuration", own().any(|it| it.quick)),
            ("a sweep", own().any(|it| it.sweep > 0)),
            ("mutation", own().any(|it| it.mutation.is_some() && it.top() == "decoder")),
        ];
        missing.extend(has.iter().filter(|(_, has)| !has).map(|(what, _)| format!("{what} for {arch}")));
    }
    for (flag, owners) in &flags {
        let users: Vec<&str> = table
            .iter()
            .filter(|it| it.small().split(' ').any(|word| word == flag))
            .map(|it| it.arch())
            .collect();
        missing.extend(users.is_empty().then(|| flag.clone()));
        missing.extend(
            owners
                .iter()
                .filter(|arch| !users.contains(&arch.as_str()))
                .map(|arch| format!("{flag} for {arch}")),
        );
    }
    assert!(missing.is_empty(), "configurations.toml lacks {missing:?}");
}
