//! Brings a user's `pcm.toml` up to date, with its comments, order and spelling kept.

use toml_edit::{DocumentMut, Item, Table};

use super::Config;
use crate::error::{Result, invalid};

impl Config {
    /// `text`, changed only in the keys whose values are not these options'.
    pub fn written_into(&self, text: &str) -> Result<String> {
        let stored = Self::parse(text)?;
        let parse = |text: &str| text.parse::<DocumentMut>().map_err(|error| invalid!("{error}"));
        let (mut document, fresh) = (parse(text)?, parse(&self.to_toml()?)?);
        if !document.contains_key("version") {
            document.insert("version", fresh["version"].clone());
        } else if *self == stored {
            return Ok(text.to_owned());
        }
        self.update(&stored, &mut document, &fresh);
        if self.modes != stored.modes {
            self.update_modes(&stored, &mut document, &fresh);
        }
        Ok(with_comments_of(text, document.to_string()))
    }

    fn update(&self, stored: &Self, table: &mut Table, fresh: &Table) {
        let (old, new) = (stored.keys(), self.keys());
        for key in new.keys().chain(old.keys()).filter(|&key| old.get(key) != new.get(key)) {
            let as_flag = key.replace('_', "-");
            let spelling = if table.contains_key(&as_flag) { &as_flag } else { key };
            match (
                table.get_mut(spelling).and_then(Item::as_value_mut),
                fresh.get(key).and_then(Item::as_value),
            ) {
                (Some(value), Some(wanted)) => {
                    let decor = value.decor().clone();
                    *value = wanted.clone();
                    *value.decor_mut() = decor;
                }
                (None, Some(wanted)) => drop(table.insert(key, wanted.into())),
                (_, None) => drop(table.remove(spelling)),
            }
        }
    }

    fn update_modes(&self, stored: &Self, table: &mut Table, fresh: &Table) {
        let written =
            table.remove("mode").and_then(|modes| modes.into_array_of_tables().ok()).unwrap_or_default();
        let mut written = written.into_iter().zip(&stored.modes);
        let fresh_modes = fresh.get("mode").and_then(Item::as_array_of_tables).into_iter().flatten();
        let mut modes = toml_edit::ArrayOfTables::new();
        for (mode, fresh) in self.modes.iter().zip(fresh_modes) {
            modes.push(written.next().map_or_else(
                || fresh.clone(),
                |(mut table, stored)| {
                    mode.update(stored, &mut table, fresh);
                    table
                },
            ));
        }
        if !modes.is_empty() {
            table.insert("mode", modes.into());
        }
    }
}

/// The comments of keys that have gone move to the end. No value of a valid file holds a `#`.
fn with_comments_of(before: &str, mut text: String) -> String {
    let comment = |line: &'_ str| line.find('#').map(|start| line[start..].to_owned());
    let kept: std::collections::HashSet<String> = text.lines().filter_map(comment).collect();
    for lost in before.lines().filter_map(comment).filter(|comment| !kept.contains(comment)) {
        text += if text.ends_with('\n') { "" } else { "\n" };
        text += &(lost + "\n");
    }
    text
}
