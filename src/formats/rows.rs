//! Rows of numbers, out of whatever people and programs write around them.

use std::path::Path;

use super::complex_text;
use super::input::Input;
use super::text::{Lines, excerpt};
use crate::error::{Result, ensure};

const MAX_TITLE_LINES: usize = 100;
const MAX_TITLE_LETTERS: usize = 1000;
/// A title may hold this many numbers, or as many as it has words.
pub(super) const NUMBERS_IN_A_TITLE: usize = 4;
/// What a spreadsheet puts in a cell that has no value. These are not comments.
const CELL_ERRORS: [&str; 7] = ["#N/A", "#NUM!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NULL!"];

/// One line that holds data.
pub(super) struct Row {
    pub line: u64,
    /// The row is part of a list in brackets, so where it breaks means nothing.
    pub wrapped: bool,
    /// The line holds a comma, a semicolon or a tab.
    pub delimited: bool,
    /// The line starts with one, as the header does above a column of row numbers.
    pub first_cell_empty: bool,
    /// The line has an empty cell before its last value.
    pub has_gap: bool,
    text: String,
}

impl Row {
    pub fn fields(&self) -> impl Iterator<Item = &str> {
        fields(&self.text)
    }
}

/// A line of words above the data.
pub(super) struct Title {
    pub line: u64,
    pub text: String,
}

pub(super) struct Rows {
    lines: Lines,
    /// Numbers such as `1+2i` become their two parts.
    pub has_imaginary: bool,
    open_brackets: usize,
    started: bool,
    titles: Vec<Title>,
    label: String,
}

impl Rows {
    pub fn new(input: Input) -> Result<Self> {
        Ok(Self {
            lines: Lines::new(input)?,
            has_imaginary: false,
            open_brackets: 0,
            started: false,
            titles: Vec::new(),
            label: String::new(),
        })
    }

    pub fn name(&self) -> &Path {
        self.lines.name()
    }

    pub fn titles(&self) -> &[Title] {
        &self.titles
    }

    /// The words in front of the first row, such as `frozen =`.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Says which lines were taken for a title, if any were.
    pub fn skipped(&self) -> Option<String> {
        let title = excerpt(&self.titles.first()?.text);
        Some(match self.titles.len() {
            1 => format!("skipped the title {title}"),
            count => format!("skipped {count} lines of title from {title} on"),
        })
    }

    pub fn next(&mut self) -> Result<Option<Row>> {
        while let Some((line, text)) = self.lines.next()? {
            let text = without_comment(text).trim();
            // MATLAB continues a line with dots. Alone or within a line, they are numpy's gap.
            let text = text.strip_suffix("...").filter(|rest| !rest.is_empty()).unwrap_or(text);
            let is_complex = self.has_imaginary && (self.started || complex_text::has_imaginary(text));
            let parts = is_complex.then(|| complex_text::in_parts(text));
            let text = parts.as_deref().unwrap_or(text);
            let data = if self.started { text } else { without_label(text) };
            let spaced = spaced(data);
            let is_units =
                || !self.titles.is_empty() && data.contains([',', ';', '\t']) && is_wordless_header(&spaced);
            if !self.started && (is_title(&spaced) && !is_numbered(data) || is_units()) {
                // A title is kept for messages and for its last numbers, so its length is bounded.
                self.titles.push(Title { line, text: text.chars().take(MAX_TITLE_LETTERS).collect() });
                ensure!(
                    self.titles.len() <= MAX_TITLE_LINES,
                    "{} has no row of numbers alone in its first {line} lines; check the file, and drop any column of words",
                    self.name().display()
                );
                continue;
            }
            if !self.started {
                self.label.extend(text[..text.len() - data.len()].chars().take(MAX_TITLE_LETTERS));
            }
            let count = |signs| count_of(signs, data);
            let was_open = self.open_brackets > 0;
            self.open_brackets = (self.open_brackets + count(*b"[({")).saturating_sub(count(*b"])}"));
            let row = Row {
                line,
                wrapped: was_open || self.open_brackets > 0,
                delimited: count(*b",;\t") > 0,
                first_cell_empty: data.trim_start_matches('"').starts_with([',', ';']),
                has_gap: has_gap(data),
                text: spaced,
            };
            if row.fields().next().is_some() {
                self.started = true;
                return Ok(Some(row));
            }
        }
        Ok(None)
    }
}

/// Sums of one byte each are vectorised best.
fn count_of([a, b, c]: [u8; 3], text: &str) -> usize {
    let in_piece = |piece: &[u8]| {
        piece.iter().map(|&byte| u8::from((byte == a) | (byte == b) | (byte == c))).sum::<u8>()
    };
    text.as_bytes().chunks(128).map(|piece| usize::from(in_piece(piece))).sum()
}

/// A number, or a truth value as 1 or 0.
pub(super) fn number(field: &str) -> Option<f64> {
    let is = |word: &str| field.trim_start_matches("np.").trim_end_matches('_').eq_ignore_ascii_case(word);
    field.parse().ok().or_else(|| is("true").then_some(1.0)).or_else(|| is("false").then_some(0.0))
}

/// Whether a field is bits written without separators.
pub(super) fn is_bit_string(field: &str) -> bool {
    field.bytes().all(|digit| matches!(digit, b'0' | b'1'))
}

/// Whether `values` are 0, 1, 2 .. or 1, 2, 3 .., as row and column numbers are.
pub(super) fn counts_up(values: impl IntoIterator<Item = f64>) -> bool {
    let mut values = values.into_iter();
    let first = values.next().filter(|&first| first == 0.0 || first == 1.0);
    first.is_some_and(|first| values.zip(1_u32..).all(|(value, step)| value == first + f64::from(step)))
}

fn fields(spaced: &str) -> impl Iterator<Item = &str> {
    spaced.split_ascii_whitespace().filter(|field| !is_python_wrapper(field))
}

/// The words that Python prints around the numbers of an array.
fn is_python_wrapper(field: &str) -> bool {
    field.starts_with(|first: char| first.is_ascii_lowercase())
        && (["array", "np.array", "tensor"].contains(&field)
            || ["np.int", "np.uint", "np.float", "dtype="].iter().any(|start| field.starts_with(start)))
}

fn without_comment(line: &str) -> &str {
    let starts_comment = |&(at, byte): &(usize, u8)| {
        matches!(byte, b'#' | b'%' | b'/')
            && (byte != b'/' || line[at..].starts_with("//"))
            && (line[..at].ends_with([' ', '\t', ';', ']']) || matches!(&line[..at], "" | "\"" | "\u{feff}"))
            && !CELL_ERRORS.iter().any(|error| line[at..].starts_with(error))
    };
    line.bytes().enumerate().find(starts_comment).map_or(line, |(at, _)| &line[..at])
}

/// Drops the start of `frozen = [1 2 3]`, but not that of the title `N = 256`.
fn without_label(line: &str) -> &str {
    // The colons of `std::vector` and of the range `1:7` end no label.
    let Some((label, rest)) = line.split_once('=').or_else(|| line.split_once(':')) else { return line };
    let spaced_rest = spaced(rest);
    let count = fields(&spaced_rest).count();
    let is_open = rest.contains('(') && !rest.contains(')');
    let is_list = rest.contains(['[', '{']) || is_open || count > NUMBERS_IN_A_TITLE;
    let all_numbers = fields(&spaced_rest).all(|field| number(field).is_some());
    if is_list && all_numbers && fields(&spaced(label)).next().is_some_and(is_word) { rest } else { line }
}

/// A word, as opposed to a number or a mistyped one.
fn is_word(field: &str) -> bool {
    let letters = field.chars().filter(|letter| letter.is_alphabetic()).count();
    let is_rule = field.len() > 2 && field.chars().all(|letter| "-=*_".contains(letter));
    let named = field.starts_with("5G")
        || letters > 0 && !field.starts_with(|first: char| first.is_ascii_digit() || "+-.#".contains(first));
    number(field).is_none() && (named || is_rule)
}

fn is_title(spaced: &str) -> bool {
    let words = fields(spaced).filter(|field| is_word(field)).count();
    words > 0
        && fields(spaced).filter(|field| number(field).is_some()).count() <= words.max(NUMBERS_IN_A_TITLE)
}

/// A row of units may hold only signs, such as `-` for none.
fn is_wordless_header(spaced: &str) -> bool {
    fields(spaced).next().is_some() && !spaced.contains(char::is_alphanumeric)
}

/// Whether a line starts as the first row of a table does, whatever words it goes on with.
fn is_numbered(line: &str) -> bool {
    matches!(line.as_bytes(), [b'0' | b'1', b',' | b';' | b'\t', ..])
}

fn has_gap(line: &str) -> bool {
    let cells = line.trim_end_matches([',', ';', ' ']);
    cells.starts_with([',', ';']) || [",,", ";;", ", ,"].iter().any(|gap| cells.contains(gap))
}

/// A spreadsheet may show -1.5 as (1.5). Unlike Python's, these brackets fill a cell.
fn with_minus_signs(line: &str) -> String {
    let signed = |cell: &str| {
        let inside = cell
            .trim_matches([',', ';', '\t', ' ', '"'])
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        match inside.is_some_and(|digits| digits.parse().is_ok_and(f64::is_sign_positive)) {
            true => cell.replace('(', "-"),
            false => cell.to_owned(),
        }
    };
    line.split_inclusive([',', ';', '\t', ' ']).map(signed).collect()
}

/// Turns every separator into a space, and every number into the form that Rust reads.
fn spaced(line: &str) -> String {
    if line.bytes().fold(true, |all, byte| all & matches!(byte, b'0'..=b'9' | b'.' | b'-' | b' ' | b'e')) {
        return line.to_owned();
    }
    let decimal_commas = line.contains(',') && has_decimal_commas(line);
    let signed = line.contains('(').then(|| with_minus_signs(line));
    let line = signed.as_deref().unwrap_or(line);
    let mut spaced = String::with_capacity(line.len());
    let mut after_digit = false;
    for letter in line.chars() {
        spaced.push(match letter {
            '0'..='9' | '.' | '-' | ' ' => letter,
            ',' if decimal_commas && after_digit => '.',
            ',' | ';' | '|' | '[' | ']' | '(' | ')' | '{' | '}' | '"' | '\'' => ' ',
            '\u{2212}' | '\u{2013}' => '-',
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{1a}' | '\u{201c}' | '\u{201d}' => ' ',
            _ if letter.is_whitespace() => ' ',
            _ => letter,
        });
        after_digit = letter.is_ascii_digit();
    }
    spaced
}

/// Whether something else parts the cells, and no cell has a comma but a single one within its digits.
fn has_decimal_commas(line: &str) -> bool {
    let cells = || line.split([';', '\t', ' ', '"']).filter(|cell| !cell.is_empty());
    let is_digit = |letter: char| letter.is_ascii_digit();
    let fits = |cell: &str| match cell.split_once(',') {
        Some(("", "")) => line.contains("\",\""),
        Some((whole, rest)) => whole.ends_with(is_digit) && rest.starts_with(is_digit) && !rest.contains(','),
        None => true,
    };
    cells().all(fits)
        && (cells().nth(1).is_some() || line.starts_with('"'))
        && !line.contains(['.', '[', '(', '{'])
}
