//! Adds up Verilator's coverage files.
//!
//! A point is a line `C '<key>' <count>`. Its key is a list of fields, each `\x01<name>\x02<value>`.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Serialize;

#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage(BTreeMap<String, u64>);

/// The points of one kind.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Share {
    pub covered: usize,
    pub points: usize,
}

fn field<'a>(key: &'a str, name: &str) -> &'a str {
    let found = key.split('\x01').find_map(|field| field.strip_prefix(name)?.strip_prefix('\x02'));
    found.unwrap_or_default()
}

fn is_toggle(key: &str) -> bool {
    field(key, "page").starts_with("v_toggle")
}

impl Coverage {
    /// The file of one power-up. A signal that changed just once may only have taken on its constant value.
    pub fn parse(text: &str) -> Self {
        let point = |line: &str| {
            let (key, count) = line.strip_prefix("C '")?.rsplit_once("' ")?;
            let count = count.trim().parse().ok()?;
            Some((key.to_owned(), if count == 1 && is_toggle(key) { 0 } else { count }))
        };
        Self(text.lines().filter_map(point).collect())
    }

    pub fn merge(&mut self, other: Self) {
        for (key, count) in other.0 {
            let sum = self.0.entry(key).or_default();
            *sum = sum.saturating_add(count);
        }
    }

    /// A file for `verilator_coverage`.
    pub fn to_text(&self) -> String {
        self.0.iter().fold("# SystemC::Coverage-3\n".to_owned(), |mut text, (key, count)| {
            let _ = writeln!(text, "C '{key}' {count}");
            text
        })
    }

    /// Whether each line and branch was reached, by file, line and column, in any instance of its module.
    fn line_points(&self) -> BTreeMap<(&str, usize, &str), bool> {
        let mut points = BTreeMap::new();
        for (key, &count) in self.0.iter().filter(|(key, _)| !is_toggle(key)) {
            let place = (field(key, "f"), field(key, "l").parse().unwrap_or(0), field(key, "n"));
            *points.entry(place).or_default() |= count > 0;
        }
        points
    }

    pub fn lines(&self) -> Share {
        let points = self.line_points();
        Share { covered: points.values().filter(|&&is_reached| is_reached).count(), points: points.len() }
    }

    /// As `file:line`.
    pub fn lines_not_covered(&self) -> Vec<String> {
        let missed = self.line_points().into_iter().filter(|&(_, is_reached)| !is_reached);
        let mut places: Vec<String> = missed.map(|((file, line, _), _)| format!("{file}:{line}")).collect();
        places.dedup();
        places
    }

    pub fn toggles(&self) -> Share {
        let counts = || self.0.iter().filter(|(key, _)| is_toggle(key)).map(|(_, &count)| count);
        Share { covered: counts().filter(|&count| count > 0).count(), points: counts().count() }
    }
}
