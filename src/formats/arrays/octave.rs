//! The text that Octave's `save` writes by default, whatever the file is called.

use std::path::Path;

use super::ensure_room;
use super::variable::{NOT_NUMBERS, Numbers, SPARSE, Variable};
use crate::error::{Result, invalid};
use crate::formats::array::Layout;
use crate::formats::element::{Element, Kind};
use crate::formats::text::excerpt;

/// A range is stored as three numbers. Only lists of positions are kept that way.
const MAX_RANGE: f64 = 32768.0;
const MAX_RANGES: usize = 256;

/// The value of a line such as `# rows: 4`.
fn keyword<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    Some(line.strip_prefix(['#', '%'])?.trim_start().strip_prefix(key)?.strip_prefix(':')?.trim())
}

pub(super) fn is_marked(head: &str) -> bool {
    let lines = || head.lines().filter(|line| !line.trim().is_empty());
    lines().zip(lines().skip(1)).any(|(line, next)| {
        let is_type = |kind: &str| {
            ["matrix", "scalar", "range", "bool", "string", "struct", "cell"]
                .iter()
                .any(|end| kind.ends_with(end))
        };
        keyword(line, "name").is_some() && keyword(next, "type").is_some_and(is_type)
    })
}

/// One variable, as far as it has been read.
#[derive(Default)]
struct Section<'a> {
    name: String,
    kind: &'a str,
    line: usize,
    rows: Option<u64>,
    columns: Option<u64>,
    /// With this, the first values are the sizes, and the others follow column by column.
    axes: Option<u64>,
    /// The number of a struct's fields.
    length: Option<u64>,
    doubles: Vec<u8>,
}

impl Section<'_> {
    fn holds_numbers(&self) -> bool {
        ["matrix", "scalar", "range", "bool"].iter().any(|end| self.kind.ends_with(end))
            && !["sparse", "diagonal", "permutation", "null"].iter().any(|word| self.kind.contains(word))
    }

    /// How many of the sections that follow are members of this one.
    fn members(&self) -> u64 {
        match self.kind {
            "cell" => self.rows.unwrap_or(0).saturating_mul(self.columns.unwrap_or(0)),
            kind if kind.ends_with("struct") => self.length.unwrap_or(0),
            _ => 0,
        }
    }

    /// `None` if the values are not as many as the sizes call for.
    fn numbers(mut self) -> Option<Numbers> {
        let kind = match self.kind.trim_start_matches("global ") {
            kind if kind.starts_with("int") => Kind::Signed,
            kind if kind.starts_with("uint") || kind.starts_with("bool") => Kind::Unsigned,
            _ => Kind::Float,
        };
        let mut first = |count: u64| {
            let bytes =
                usize::try_from(count).ok()?.checked_mul(8).filter(|&bytes| bytes <= self.doubles.len())?;
            let taken: Vec<u8> = self.doubles.drain(..bytes).collect();
            Some(taken.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect::<Vec<_>>())
        };
        let shape = match (self.axes, self.rows.zip(self.columns)) {
            _ if self.kind.ends_with("range") => {
                let [base, limit, step] = first(3)?[..] else { return None };
                let count = (((limit - base) / step + 1e-9).floor() + 1.0).max(0.0) as u32;
                let values = (0..count).map(|index| base + f64::from(index) * step);
                self.doubles = values.flat_map(f64::to_le_bytes).collect();
                vec![count.into()]
            }
            (Some(axes), _) => first(axes)?.iter().map(|&axis| axis as u64).collect(),
            (None, Some((rows, columns))) => vec![rows, columns],
            (None, None) => Vec::new(),
        };
        let real = Layout::new(Element::F64, &shape, self.axes.is_some())?;
        Numbers::new(Layout { is_complex: self.kind.contains("complex"), ..real }, kind, self.doubles.into())
    }

    fn is_long_range(&self) -> bool {
        let value = |index: usize| {
            self.doubles.as_chunks().0.get(index).map_or(0.0, |&bytes| f64::from_le_bytes(bytes))
        };
        let steps = (value(1) - value(0)) / value(2);
        self.kind.ends_with("range") && (steps.is_nan() || steps >= MAX_RANGE)
    }
}

pub(super) fn read(text: &str, file: &Path) -> Result<Vec<Variable>> {
    let (mut variables, mut ranges) = (Vec::new(), 0);
    // The structs and cells that are open: each one's name, its members, and how many have come.
    let mut parents: Vec<(String, u64, u64)> = Vec::new();
    for mut section in sections(text, file)? {
        while parents.pop_if(|(_, members, seen)| seen == members).is_some() {}
        if let Some((parent, _, seen)) = parents.last_mut() {
            *seen += 1;
            section.name = match &*section.name {
                "<cell-element>" => format!("{parent:.200}{{{seen}}}"),
                field => format!("{parent:.200}.{field}"),
            };
        }
        let (name, line) = (section.name.clone(), section.line);
        ranges += usize::from(section.kind.ends_with("range"));
        let numbers = match section.kind {
            _ if section.members() > 0 => {
                parents.push((name, section.members(), 0));
                continue;
            }
            _ if section.is_long_range() || section.kind.ends_with("range") && ranges > MAX_RANGES => {
                Err("a long range")
            }
            _ if section.holds_numbers() => Ok(section.numbers().ok_or_else(|| {
                let (file, name) = (file.display(), excerpt(&name));
                invalid!(
                    "{file}, line {line}: {name} has more or fewer values than its sizes say; save it again"
                )
            })?),
            kind if kind.contains("sparse") => Err(SPARSE),
            _ => Err(NOT_NUMBERS),
        };
        variables.push(Variable::new(&name, numbers));
    }
    Ok(variables)
}

fn sections<'a>(text: &'a str, file: &Path) -> Result<Vec<Section<'a>>> {
    let mut sections: Vec<Section> = Vec::new();
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        if let Some(name) = keyword(line, "name") {
            ensure_room(sections.len(), file)?;
            sections.push(Section { name: format!("{name:.200}"), line: number, ..Section::default() });
        }
        let Some(section) = sections.last_mut() else { continue };
        if line.starts_with(['#', '%']) {
            let count = |key| keyword(line, key).and_then(|value| value.parse().ok());
            section.kind = keyword(line, "type").filter(|_| section.kind.is_empty()).unwrap_or(section.kind);
            section.rows = section.rows.or(count("rows"));
            section.columns = section.columns.or(count("columns"));
            section.axes = section.axes.or(count("ndims"));
            section.length = section.length.or(count("length"));
        } else if section.holds_numbers() {
            for field in line.split([' ', '\t', '(', ',', ')']).filter(|field| !field.is_empty()) {
                let value = if field == "NA" { Ok(f64::NAN) } else { field.parse() };
                let value: f64 = value.map_err(|_| {
                    invalid!(
                        "{}, line {number}: {} is not a number; save it again",
                        file.display(),
                        excerpt(field)
                    )
                })?;
                section.doubles.extend(value.to_le_bytes());
            }
        }
    }
    Ok(sections)
}
