//! Adds up Verilator's coverage files.
//!
//! A point is a line `C '<key>' <count>`. Its key is a list of fields, each `\x01<name>\x02<value>`.
//!
//! Later versions of Verilator make more points of the same design. The file keeps them all, but the
//! figures count only what every supported version has, so that they mean the same on each.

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

/// An arm of `?:`, which Verilator counts from 5.038 on.
fn is_ternary_arm(key: &str) -> bool {
    ["cond_then", "cond_else"].contains(&field(key, "o"))
}

/// A toggle's bit, and its direction if it has one. From 5.040 on, rising and falling are a point each.
fn bit_and_direction(key: &str) -> (&str, Option<&str>) {
    let name = field(key, "o");
    name.rsplit_once(':')
        .filter(|(_, end)| ["0->1", "1->0"].contains(end))
        .map_or((name, None), |(bit, end)| (bit, Some(end)))
}

impl Coverage {
    /// The file of one power-up. A signal that changed just once may only have taken on its constant value.
    pub fn parse(text: &str) -> Self {
        let point = |line: &str| {
            let (key, count) = line.strip_prefix("C '")?.rsplit_once("' ")?;
            let count = count.trim().parse().ok()?;
            let changed_once = count == 1 && is_toggle(key) && bit_and_direction(key).1.is_none();
            Some((key.to_owned(), if changed_once { 0 } else { count }))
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
        for (key, &count) in self.0.iter().filter(|(key, _)| !is_toggle(key) && !is_ternary_arm(key)) {
            let place = (field(key, "f"), field(key, "l").parse().unwrap_or(0), field(key, "n"));
            *points.entry(place).or_default() |= count > 0;
        }
        points
    }

    /// The file and the line that have run most often.
    pub fn busiest_line(&self) -> Option<(&str, usize)> {
        let (key, _) = self.0.iter().filter(|&(_, &count)| count > 0).max_by_key(|&(_, count)| count)?;
        Some((field(key, "f"), field(key, "l").parse().ok()?))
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

    /// The bits that both rose and fell.
    pub fn toggles(&self) -> Share {
        let mut bits = BTreeMap::new();
        for (key, &count) in self.0.iter().filter(|(key, _)| is_toggle(key)) {
            let (bit, _) = bit_and_direction(key);
            // A dot shows a signal of a generate block, which Verilator counts from 5.038 on.
            if !bit.contains('.') {
                let place = ["page", "h", "l", "n"].map(|name| field(key, name));
                *bits.entry((place, bit)).or_insert(true) &= count > 0;
            }
        }
        Share { covered: bits.values().filter(|&&has_toggled| has_toggled).count(), points: bits.len() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figures(points: &[(&str, &str, u64)]) -> [usize; 4] {
        let line = |&(page, name, count): &(&str, &str, u64)| {
            format!(
                "C '\x01f\x02a.v\x01l\x02{}\x01page\x02v_{page}/a\x01o\x02{name}' {count}\n",
                name.as_bytes()[0]
            )
        };
        let coverage = Coverage::parse(&points.iter().map(line).collect::<String>());
        let (lines, toggles) = (coverage.lines(), coverage.toggles());
        [lines.covered, lines.points, toggles.covered, toggles.points]
    }

    #[test]
    fn the_oldest_and_the_newest_verilator_give_the_same_figures() {
        let oldest =
            [("branch", "if", 3), ("branch", "else", 0), ("toggle", "pulse", 2), ("toggle", "one", 1)];
        let newest = [
            ("branch", "if", 3),
            ("branch", "else", 0),
            ("branch", "cond_then", 0),
            ("toggle", "pulse:0->1", 1),
            ("toggle", "pulse:1->0", 1),
            ("toggle", "one:0->1", 1),
            ("toggle", "one:1->0", 0),
            ("toggle", "gen_bank[0].word:0->1", 5),
        ];
        assert_eq!([figures(&oldest), figures(&newest)], [[1, 2, 1, 2]; 2]);
    }
}
