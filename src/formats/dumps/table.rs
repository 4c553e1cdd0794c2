//! The layout of a table with a column for each signal, such as Vivado's logic analyser (ILA) exports.

use super::words::{self, MAX_WORD_BITS};
use crate::formats::text::printable;

const ILA_HEADER: &str = "Sample in Buffer";
/// The columns that an ILA adds to its probes.
const ILA_COLUMNS: [&str; 4] = [ILA_HEADER, "Sample in Window", "TRIGGER", "GAP"];
const UNITS: [&str; 9] = ["s", "ms", "us", "ns", "ps", "V", "mV", "dB", "LSB"];
const MAX_COLUMNS: usize = 1100;
const MAX_TITLE_LINES: usize = 100;

/// How a column writes its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    /// A decimal number that stands for itself.
    Number,
    /// A word, in digits of this many bits.
    Digits(usize),
    /// A word, as a decimal number.
    Decimal,
}

impl Notation {
    /// Replaces `bits` with the word in `cell`, of `width` bits or more.
    pub fn parse(self, cell: &str, width: usize, bits: &mut Vec<bool>) -> Result<(), &'static str> {
        if let Self::Digits(digit_bits) = self {
            return words::parse(cell, digit_bits, bits);
        }
        let (digits, is_negative) = cell.strip_prefix('-').map_or((cell, false), |digits| (digits, true));
        let size: u128 = digits
            .parse()
            .map_err(|_| "is not a whole number of up to 128 bits; export the probe in hexadecimal")?;
        let word = if is_negative { size.wrapping_neg() } else { size };
        bits.clear();
        bits.extend((0..if is_negative { width } else { 128 }).map(|place| word >> place.min(127) & 1 == 1));
        Ok(())
    }
}

pub(super) struct Column {
    pub name: String,
    pub notation: Notation,
    /// The bits of a probe, or 0 for another column.
    pub width: usize,
}

pub(super) struct Table {
    pub columns: Vec<Column>,
    pub is_ila: bool,
    pub has_header: bool,
    /// `None` for spaces.
    delimiter: Option<char>,
    /// The cells of the first rows.
    pub sample: Vec<Vec<String>>,
    /// The rows of titles and headers, blank lines aside.
    pub header_rows: usize,
}

pub(super) fn is_ila(head: &str) -> bool {
    head.lines().take(MAX_TITLE_LINES).any(|line| line.trim_start_matches('"').starts_with(ILA_HEADER))
}

pub(super) fn is_blank(line: &str) -> bool {
    line.chars().all(|letter| letter.is_whitespace() || matches!(letter, ',' | ';' | '"' | '\x1a'))
}

/// A decimal number, which may have a comma for its point, or brackets for its minus.
pub(super) fn number(cell: &str) -> Option<f32> {
    cell.parse()
        .ok()
        .or_else(|| cell.trim_end_matches(')').replace(',', ".").replace(['\u{2212}', '('], "-").parse().ok())
}

fn cells(line: &str, delimiter: Option<char>) -> Vec<&str> {
    let mut is_quoted = false;
    let parts = line
        .trim_end_matches(|letter: char| letter.is_whitespace() || Some(letter) == delimiter)
        .split(|letter: char| {
            is_quoted ^= letter == '"';
            !is_quoted && delimiter.map_or(letter.is_whitespace(), |delimiter| letter == delimiter)
        });
    let cells = parts.filter(|cell| delimiter.is_some() || !cell.is_empty()).take(MAX_COLUMNS + 1);
    cells.map(|cell| cell.trim().trim_matches('"')).collect()
}

/// A row of data starts with a number, or has numbers in half of its cells.
fn is_data(line: &str) -> bool {
    let first = line.split([',', ';', '\t', ' ', '"']).find(|cell| !cell.is_empty());
    let cells = || line.split([',', ';', '\t']).map(|cell| cell.trim().trim_matches('"'));
    first.and_then(number).is_some() || 2 * cells().filter_map(number).count() >= cells().count()
}

/// The width of a probe such as `llr[7:0]`.
fn probe_width(name: &str) -> usize {
    let range = || {
        let (high, low) = name.strip_suffix(']')?.rsplit_once('[')?.1.split_once(':')?;
        Some(high.parse::<usize>().ok()?.abs_diff(low.parse().ok()?).min(MAX_WORD_BITS - 1) + 1)
    };
    range().unwrap_or(1)
}

impl Table {
    /// `None` unless `head` starts as a table of two columns or more.
    pub fn of<'a>(head: &'a str) -> Option<Self> {
        let lines: Vec<&'a str> = head.lines().filter(|line| !is_blank(line)).collect();
        let is_ila = is_ila(head);
        let header_rows = lines.iter().take(MAX_TITLE_LINES).position(|line| is_data(line))?;
        let (above, rows) = lines.split_at(header_rows);
        let delimiter = ['\t', ';', ',']
            .into_iter()
            .find(|&mark| rows[0].trim_end().trim_end_matches(mark).contains(mark));
        let count = cells(rows[0], delimiter).len();
        let full = |line: &&'a str| {
            Some(cells(line.trim_start_matches(['#', '%', '/']), delimiter))
                .filter(|cells| cells.len() == count)
        };
        let is_unit = |cell: &&str| {
            cell.starts_with(['[', '(']) || !cell.contains(char::is_alphanumeric) || UNITS.contains(cell)
        };
        let has_units = above.last().and_then(full).is_some_and(|cells| cells.iter().all(is_unit));
        let names = match is_ila {
            true => Some(above.iter().find(|line| line.contains(ILA_HEADER)).and_then(full)?),
            false => {
                // A row of units may follow the names.
                let rows = above.iter().rev().take(2).map_while(full);
                rows.take_while(|names| names.iter().all(|name| number(name).is_none()))
                    .take(1 + usize::from(has_units))
                    .last()
            }
        };
        let sample: Vec<Vec<String>> =
            rows.iter().map(|row| cells(row, delimiter).into_iter().map(str::to_owned).collect()).collect();
        let radices = above.last().and_then(full).filter(|cells| cells[0].ends_with("UNSIGNED"));
        let column = |index: usize| {
            let name = names.as_ref().map_or("", |names| names[index]);
            let width = if is_ila && !ILA_COLUMNS.contains(&name) { probe_width(name) } else { 0 };
            let values = sample.iter().filter_map(|row| row.get(index));
            let notation = if width == 0 {
                Notation::Number
            } else {
                notation(radices.as_ref().map(|all| all[index]), width, values)
            };
            Column {
                name: if name.is_empty() { (index + 1).to_string() } else { printable(name) },
                notation,
                width,
            }
        };
        let columns = (2..=MAX_COLUMNS).contains(&count).then(|| (0..count).map(column).collect())?;
        Some(Self { columns, is_ila, has_header: names.is_some(), delimiter, sample, header_rows })
    }

    pub fn cells<'a>(&self, line: &'a str) -> Vec<&'a str> {
        cells(line, self.delimiter)
    }
}

/// Older exports have no row of radices, but pad words to their width.
fn notation<'a>(
    radix: Option<&str>,
    width: usize,
    mut values: impl Iterator<Item = &'a String> + Clone,
) -> Notation {
    let is_padded = |digit_bits: usize| {
        let is_word = |cell: &String| {
            cell.len() == width.div_ceil(digit_bits)
                && cell.chars().all(|digit| digit.is_digit(1 << digit_bits))
        };
        values.clone().all(is_word)
    };
    match radix {
        Some("HEX") => Notation::Digits(4),
        Some("OCTAL") => Notation::Digits(3),
        Some("BINARY") => Notation::Digits(1),
        None if is_padded(1) => Notation::Digits(1),
        None if is_padded(4) || values.clone().any(|cell| number(cell).is_none()) => Notation::Digits(4),
        // Vivado can show a probe as a real number.
        _ if values.any(|cell| cell.contains('.')) => Notation::Number,
        _ => Notation::Decimal,
    }
}
