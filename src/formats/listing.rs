//! The whole numbers of a code file, in order, whatever table or script they stand in.

use std::fmt;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use super::array_writer::{ArrayWriter, Layout};
use super::detect::{extension, separator};
use super::input::Input;
use super::npy::{self, Array};
use super::rows::{Row, Rows, counts_up, is_bit_string, number};
use super::text::{self, excerpt};
use crate::error::{Result, ensure, invalid};

const MAX_BYTES: u64 = 4 << 20;
/// Room for the longest code, with row numbers and a header.
const MAX_VALUES: usize = 1 << 17;
/// A shorter run of 0 and 1 is a position, such as 1001.
const MIN_BIT_STRING: usize = 8;

/// Where a number stands in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Text { line: u64, column: usize },
    Element(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text { line, column } => write!(f, "line {line}, value {column}"),
            Self::Element(index) => write!(f, "element {index}"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub value: usize,
    pub place: Place,
}

type Table = Vec<Vec<Entry>>;

pub(crate) struct Listing {
    pub(super) name: PathBuf,
    /// Never empty.
    pub(super) entries: Vec<Entry>,
    /// What was left out, for the user to know.
    skipped: Vec<String>,
}

impl Listing {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(path, text::read_bytes(path, MAX_BYTES)?)
    }

    pub fn parse(name: &Path, bytes: Vec<u8>) -> Result<Self> {
        let is_npy = bytes.starts_with(npy::MAGIC);
        let input = Input::of_stream(name, Cursor::new(bytes));
        let mut listing = Self { name: name.to_owned(), entries: Vec::new(), skipped: Vec::new() };
        let table = if is_npy { listing.npy_table(input)? } else { listing.text_table(input)? };
        listing.entries = listing.without_numbering(table);
        ensure!(
            !listing.entries.is_empty(),
            "{} holds no positions; check that it is the right file",
            name.display()
        );
        Ok(listing)
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether the values are a mask: too many to be distinct positions, and all 0 or 1.
    pub fn is_mask(&self) -> bool {
        self.len() > 2 && self.values().all(|value| value <= 1)
    }

    pub(super) fn values(&self) -> impl Iterator<Item = usize> + Clone {
        self.entries.iter().map(|entry| entry.value)
    }

    /// One line that says how the file was read.
    pub(super) fn report(&self, reading: &str) -> String {
        let skipped: String = self.skipped.iter().map(|part| format!("; {part}")).collect();
        format!("{}: {reading}{skipped}", self.name.display())
    }

    /// An addition to a message, if the first value may be the 0 with which pandas heads a column.
    pub(super) fn header_doubt(&self) -> &'static str {
        match self.entries[..] {
            [
                Entry { value: 0, place: Place::Text { line: 1, .. } },
                Entry { place: Place::Text { line: 2, .. }, .. },
                ..,
            ] => ". If the 0 on line 1 is a header, remove it",
            _ => "",
        }
    }

    pub(super) fn ensure_distinct(&self) -> Result<()> {
        let mut places = std::collections::HashMap::new();
        for &Entry { value, place } in &self.entries {
            if let Some(earlier) = places.insert(value, place) {
                let name = self.name.display();
                return Err(invalid!(
                    "{name}, {place}: {value} is there twice, first at {earlier}; list each position once{}",
                    self.header_doubt()
                ));
            }
        }
        Ok(())
    }

    fn entry(&self, value: Option<f64>, shown: impl FnOnce() -> String, place: Place) -> Result<Entry> {
        let whole = value.filter(|value| value.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(value));
        whole.map(|value| Entry { value: value as usize, place }).ok_or_else(|| {
            let way_out = match value {
                Some(value) if value.is_finite() => {
                    "; if these are scores, save the positions sorted by them"
                }
                _ => "; keep only positions below the header",
            };
            invalid!("{}, {place}: {} is not a whole number from 0 up{way_out}", self.name.display(), shown())
        })
    }

    fn ensure_room(&self, values: u64) -> Result<()> {
        ensure!(
            values <= MAX_VALUES as u64,
            "{} holds more than the limit of {MAX_VALUES} numbers; check that it is the right file",
            self.name.display()
        );
        Ok(())
    }

    fn npy_table(&self, input: Input) -> Result<Table> {
        let mut array = Array::open(input)?;
        self.ensure_room(array.elements())?;
        let (mut bytes, mut values) = (Vec::new(), Vec::new());
        array.read_up_to(MAX_BYTES as usize, &mut bytes)?;
        array.element.decode(&mut bytes, &mut values);
        let entry = |(index, &value): (usize, &f32)| {
            self.entry(Some(value.into()), || value.to_string(), Place::Element(index))
        };
        let entries = values.iter().enumerate().map(entry).collect::<Result<Vec<_>>>()?;
        let width = array.shape.last().map_or(1, |&width| width.max(1) as usize);
        Ok(entries.chunks(width).map(<[Entry]>::to_vec).collect())
    }

    fn text_table(&mut self, input: Input) -> Result<Table> {
        let mut reader = Rows::new(input)?;
        let mut rows = Vec::new();
        while let Some(row) = reader.next()? {
            // MATLAB's console heads each piece of a long row with "Columns 9 through 16".
            if !matches!(row.fields().next(), Some("Columns" | "Column")) {
                rows.push(row);
            }
            self.ensure_room(rows.len() as u64)?;
        }
        self.skipped.extend(reader.skipped());
        if let Some(row) = rows.iter().find(|row| row.has_gap) {
            self.skipped.push(format!("skipped an empty cell on line {}", row.line));
        }
        if has_aff3ct_header(&rows) {
            rows.drain(..3);
            self.skipped.push("skipped AFF3CT's header".to_owned());
        }
        let (mut table, mut count) = (Vec::new(), 0);
        for row in rows {
            let mut entries = Vec::new();
            let digits = |field| if is_mask_string(field) { 1 } else { str::len(field) };
            let pieces = |field| {
                let step = digits(field);
                (0..str::len(field)).step_by(step).map(move |start| &field[start..start + step])
            };
            for (field, column) in row.fields().flat_map(pieces).zip(1..) {
                count += 1;
                self.ensure_room(count)?;
                let place = Place::Text { line: row.line, column };
                entries.push(self.entry(number(field), || excerpt(field), place)?);
            }
            table.push(entries);
        }
        Ok(table)
    }

    /// Flattens a table, less any row or columns that only count the others.
    fn without_numbering(&mut self, table: Table) -> Vec<Entry> {
        let (entries, skipped) = match &table[..] {
            [header, row] if is_header(header, row) => {
                (row[row.len() - header.len()..].to_vec(), "column numbers")
            }
            [count, row] if count.len() == 1 && row.len() > 2 && count[0].value == row.len() => {
                (row.clone(), "the count on the first line")
            }
            [count, rows @ ..] if is_count_above_column(count, rows) => {
                (rows.concat(), "the count on the first line")
            }
            // pandas heads an unnamed column with a 0.
            [header, rows @ ..] if matches!(header[..], [Entry { value: 0, .. }]) => match unnumbered(rows) {
                Some(entries) => (entries, "row numbers"),
                None => return table.concat(),
            },
            rows => match unnumbered(rows) {
                Some(entries) => (entries, "row numbers"),
                None => return table.concat(),
            },
        };
        self.skipped.push(format!("skipped {skipped}"));
        entries
    }
}

fn is_mask_string(field: &str) -> bool {
    field.len() >= MIN_BIT_STRING && is_bit_string(field)
}

/// AFF3CT starts with N, the channel's name, and its sigma or `*`, each on a line.
fn has_aff3ct_header(rows: &[Row]) -> bool {
    let only = |index: usize| rows.get(index).filter(|row| row.fields().count() == 1)?.fields().next();
    only(0).is_some_and(|length| number(length).is_some_and(|length| length > 1.0))
        && only(1).is_some_and(|channel| ["awgn", "bec", "bsc"].contains(&&*channel.to_ascii_lowercase()))
        && only(2).is_some()
}

fn is_counter(entries: &[Entry]) -> bool {
    entries.len() > 2 && counts_up(entries.iter().map(|entry| entry.value as f64))
}

/// Whether the first value counts the others, and is out of place among them.
fn is_count_above_column(first: &[Entry], rows: &[Vec<Entry>]) -> bool {
    let count = rows.len();
    let values = || rows.iter().map(|row| row[0].value);
    matches!(first, [only] if only.value == count)
        && count > 2
        && rows.iter().all(|row| row.len() == 1)
        && (values().is_sorted_by(|a, b| a < b) && rows[0][0].value < count
            || count.is_power_of_two() && values().all(|value| value < count))
}

/// A list that is merely wrapped has no value twice, so its second row repeats nothing of its first.
fn is_header(header: &[Entry], row: &[Entry]) -> bool {
    is_counter(header)
        && (header.len()..=header.len() + 1).contains(&row.len())
        && row.iter().any(|entry| entry.value <= header[header.len() - 1].value)
}

/// The values of a table whose columns come in pairs, one of which counts. 5G's standard prints
/// its sequence as several such pairs side by side.
fn unnumbered(rows: &[Vec<Entry>]) -> Option<Vec<Entry>> {
    let width = rows.first()?.len();
    if rows.len() < 3 || width % 2 == 1 || rows.iter().any(|row| row.len() != width) {
        return None;
    }
    let side = |first: usize| -> Vec<Entry> {
        (first..width).step_by(2).flat_map(|column| rows.iter().map(move |row| row[column])).collect()
    };
    let (left, right) = (side(0), side(1));
    if is_counter(&left) { Some(right) } else { is_counter(&right).then_some(left) }
}

/// Writes numbers as a `.npy` array, as one row of a `.csv` or `.tsv` file, or else one to a line.
pub(crate) fn write(path: &Path, values: &[usize]) -> Result<()> {
    let (layout, width) = match &*extension(path) {
        "npy" => (Layout::Npy, 1),
        "csv" => (Layout::Text(b','), values.len().max(1)),
        "tsv" => (Layout::Text(separator(path)), values.len().max(1)),
        _ => (Layout::Text(b' '), 1),
    };
    let mut writer = ArrayWriter::create(path, layout, width)?;
    writer.write(&values.iter().map(|&value| value as i32).collect::<Vec<_>>())?;
    writer.finish()
}
