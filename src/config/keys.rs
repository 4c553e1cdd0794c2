//! Deals the keys of one flat TOML table out to several structs.
//!
//! serde can flatten structs itself, but then knows neither the line of a wrong value nor that a key is unknown.

use std::ops::Range;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use toml::Spanned;
use toml::de::{DeTable, DeValue, Deserializer, ValueDeserializer};

use crate::error::{Error, Result, invalid};
use crate::formats::text;

/// Letters kept of a message that may quote a key or a value of any length.
const MAX_MESSAGE: usize = 500;
/// serde's terms, and what a user would call them.
const PLAIN_WORDS: [(&str, &str); 4] = [
    ("expected usize", "expected a whole number from 0 up"),
    ("expected u32", "expected a whole number from 0 up"),
    ("expected u16", "expected a whole number from 0 to 65535"),
    ("expected f64", "expected a number"),
];

/// Every key of a struct of options, with its value.
fn keys(options: &impl Serialize) -> Map<String, Value> {
    json!(options).as_object().cloned().unwrap_or_default()
}

/// Those that are given. A flag that is off is not.
pub(crate) fn given_keys(options: &impl Serialize) -> Map<String, Value> {
    keys(options).into_iter().filter(|(_, value)| !value.is_null() && value != false).collect()
}

/// The keys of a file that have yet to be taken. An error starts with its line.
pub(super) struct Keys<'a> {
    text: &'a str,
    table: DeTable<'a>,
    /// Those that were asked for.
    known: Vec<String>,
}

impl<'a> Keys<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let empty = Self { text, table: DeTable::new(), known: Vec::new() };
        let table = DeTable::parse(text).map_err(|error| empty.syntax(&error))?.into_inner();
        Ok(Self { table, ..empty })
    }

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    /// The struct that the keys with the names of its fields make.
    pub fn take<T: Default + Serialize + DeserializeOwned>(&mut self) -> Result<T> {
        let mut table = DeTable::new();
        for (key, _) in keys(&T::default()) {
            if let Some(value) = self.remove(&key)? {
                table.insert(Spanned::new(value.span(), key.into()), value);
            }
        }
        T::deserialize(Deserializer::from(Spanned::new(0..0, table))).map_err(|error| self.syntax(&error))
    }

    /// The value of one key, after its line.
    pub fn take_value<T: DeserializeOwned>(&mut self, key: &str) -> Result<Option<(usize, T)>> {
        let Some(value) = self.remove(key)? else { return Ok(None) };
        let line = self.line(value.span());
        let value = T::deserialize(ValueDeserializer::from(value)).map_err(|error| self.syntax(&error))?;
        Ok(Some((line, value)))
    }

    /// The keys of each table that stands under `[[key]]`.
    pub fn take_tables(&mut self, key: &str) -> Result<Vec<Self>> {
        let Some(value) = self.remove(key)? else { return Ok(Vec::new()) };
        let wrong =
            |span| self.error(span, &format!("each {key} is a table of keys, under a line [[{key}]]"));
        let DeValue::Array(tables) = value.get_ref() else { return Err(wrong(value.span())) };
        let keys = |table: &Spanned<DeValue<'a>>| match table.get_ref() {
            DeValue::Table(table) => Ok(Self { text: self.text, table: table.clone(), known: Vec::new() }),
            _ => Err(wrong(table.span())),
        };
        tables.iter().map(keys).collect()
    }

    /// Refuses the first key that nothing took.
    pub fn finish(self) -> Result<()> {
        let Some(key) = self.table.keys().min_by_key(|key| key.span().start) else { return Ok(()) };
        let (name, known) = (key.get_ref(), self.known.join("`, `"));
        Err(self.error(key.span(), &format!("unknown key `{name:.MAX_MESSAGE$}`, expected one of `{known}`")))
    }

    /// A key may also be spelled as its flag is, with hyphens.
    fn remove(&mut self, key: &str) -> Result<Option<Spanned<DeValue<'a>>>> {
        self.known.push(key.to_owned());
        let [plain, as_flag] = [key, &key.replace('_', "-")].map(|spelling| self.table.remove(spelling));
        if let (Some(first), Some(second)) = (&plain, &as_flag) {
            let line = self.line(first.span()).max(self.line(second.span()));
            return Err(invalid!("line {line}: {key} is there twice; keep one"));
        }
        Ok(plain.or(as_flag))
    }

    fn line(&self, span: Range<usize>) -> usize {
        self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1
    }

    fn error(&self, span: Range<usize>, message: &str) -> Error {
        let line = self.line(span);
        invalid!(
            "line {line} ({}): {message}",
            text::excerpt(self.text.lines().nth(line - 1).unwrap_or_default())
        )
    }

    fn syntax(&self, error: &toml::de::Error) -> Error {
        let message: String = error.message().trim_end().chars().take(MAX_MESSAGE).collect();
        let message = PLAIN_WORDS.iter().fold(message, |text, (term, plain)| text.replace(term, plain));
        self.error(error.span().unwrap_or(0..0), &message)
    }
}
