//! What a user has changed in a `pcm.toml`, and which of its other keys that has outdated.

use std::collections::BTreeSet;
use std::fmt;

use serde::Serialize;
use serde_json::{Map, Value};

use super::Config;

/// The keys that hold positions, in the groups in which they go together, the smallest first.
const SETS: [&[&str]; 4] =
    [&["mutual_set"], &["sent"], &["info_set", "mutual_set"], &["info_set", "mutual_set", "sent"]];
/// These choose the sets or act in front of the core, so the Verilog has them only in its comments.
const NOT_IN_THE_LOGIC: [&str; 4] = ["llr_scale", "construction", "design_snr", "reliability"];

/// A key of the file, or of one of its modes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Key {
    #[serde(rename = "key")]
    name: String,
    mode: Option<usize>,
}

impl Key {
    pub fn is_set(&self) -> bool {
        SETS.iter().any(|sets| sets.contains(&self.name.as_str()))
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.mode.map_or(Ok(()), |mode| write!(f, " of mode {mode}"))
    }
}

/// A key with two values. One that is absent is null.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Change {
    #[serde(flatten)]
    pub key: Key,
    was: Value,
    is: Value,
}

impl Change {
    pub fn alters_the_logic(&self) -> bool {
        !NOT_IN_THE_LOGIC.contains(&self.key.name.as_str())
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { key, was, is } = self;
        let shown = |value: &Value| if value.is_null() { "not set".to_owned() } else { value.to_string() };
        match was.is_array() || is.is_array() {
            true => write!(f, "{key} has changed"),
            false => write!(f, "{key} was {} and is now {}", shown(was), shown(is)),
        }
    }
}

impl Config {
    /// `keys` are those of a file, or some of them.
    fn of_map(keys: &Map<String, Value>) -> Option<Self> {
        Self::parse(&toml::to_string(keys).ok()?).ok()
    }

    /// The number of modes counts as the key `mode`.
    pub fn changes_from(&self, earlier: &Self) -> Vec<Change> {
        let mut changes = self.own_changes(earlier, None);
        let (was, is) = (earlier.modes.len(), self.modes.len());
        if was != is {
            let count = |modes: usize| format!("{modes} modes").into();
            changes.push(Change {
                key: Key { name: "mode".into(), mode: None },
                was: count(was),
                is: count(is),
            });
        }
        for (number, (mode, earlier)) in self.modes.iter().zip(&earlier.modes).enumerate() {
            changes.extend(mode.own_changes(earlier, Some(number)));
        }
        changes
    }

    fn own_changes(&self, earlier: &Self, mode: Option<usize>) -> Vec<Change> {
        let (before, now) = (earlier.keys(), self.keys());
        let names: BTreeSet<&String> = before.keys().chain(now.keys()).collect();
        let change = |name: &String| {
            let [was, is] = [&before, &now].map(|keys| keys.get(name).cloned().unwrap_or_default());
            (was != is).then(|| Change { key: Key { name: name.clone(), mode }, was, is })
        };
        names.into_iter().filter_map(change).collect()
    }

    /// The keys that would be worked out anew, had the edits since `earlier` been given as flags.
    fn outdated_since(&self, earlier: &Self, mode: Option<usize>) -> Vec<Key> {
        let (before, now) = (earlier.keys(), self.keys());
        let (edits, kept): (Map<_, _>, Map<_, _>) =
            now.into_iter().partition(|(name, value)| before.get(name) != Some(value));
        let Some(flags) = Self::of_map(&edits) else { return Vec::new() };
        let left = earlier.clone().overridden_by(flags).keys();
        let own =
            kept.into_iter().filter(|(name, _)| !left.contains_key(name)).map(|(name, _)| Key { name, mode });
        let modes = self.modes.iter().zip(&earlier.modes).enumerate();
        let same_modes = modes.filter(|_| self.modes.len() == earlier.modes.len());
        own.chain(same_modes.flat_map(|(number, (mode, earlier))| mode.outdated_since(earlier, Some(number))))
            .collect()
    }

    /// The same if they include sets, and the user has not taken the sets in hand.
    pub fn outdated_with_sets(&self, earlier: &Self) -> Vec<Key> {
        let is_by_hand =
            self.changes_from(earlier).iter().any(|change| change.key.is_set() && !change.is.is_null());
        let keys = self.outdated_since(earlier, None);
        if !is_by_hand && keys.iter().any(Key::is_set) { keys } else { Vec::new() }
    }

    fn fault(&self) -> Option<String> {
        let built =
            if self.core.arch.is_some() { self.core().map(drop) } else { self.code_or_sample().map(drop) };
        built.err().map(|error| error.to_string())
    }

    /// The stored keys to remove from a file that breaks a rule. `earlier` is that file before it was edited.
    pub fn keys_in_the_way(&self, earlier: Option<&Self>) -> Vec<Key> {
        let Some(fault) = self.fault() else { return Vec::new() };
        let outdated = earlier.map(|earlier| self.outdated_since(earlier, None)).unwrap_or_default();
        if !outdated.is_empty() || !self.modes.is_empty() {
            return outdated;
        }
        let keys = self.keys();
        let fault_without = |sets: &[&str]| {
            let rest = keys.clone().into_iter().filter(|(name, _)| !sets.contains(&name.as_str()));
            Self::of_map(&rest.collect())?.fault()
        };
        let all = SETS[SETS.len() - 1];
        let enough = SETS.into_iter().find(|sets| fault_without(sets).is_none());
        let sets = enough.or_else(|| (fault_without(all) != Some(fault)).then_some(all)).unwrap_or_default();
        let stored = sets.iter().filter(|&&name| keys.contains_key(name));
        stored.map(|&name| Key { name: name.to_owned(), mode: None }).collect()
    }
}
