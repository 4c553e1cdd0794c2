//! One column of a table, in the rows in which its handshake signals are high.

use super::table::{self, Column, Notation, Table};
use super::words::Unpacker;
use crate::error::{Result, ensure, invalid};
use crate::formats::arrays::variable::named;
use crate::formats::containers::{LlrFormat, Request, Stored, Traits, Values};
use crate::formats::framing::{Content, Framing};
use crate::formats::input::{HEAD_BYTES, Input};
use crate::formats::reading::{Choices, Remarks};
use crate::formats::rows::counts_up;
use crate::formats::text::{self, Lines, excerpt, listed};

/// A logic analyser may record a long idle time before its data.
const ILA_HEAD_BYTES: usize = 16 * HEAD_BYTES;
const VALID: [&str; 2] = ["valid", "vld"];
const READY: [&str; 2] = ["ready", "rdy"];
const LAST: [&str; 1] = ["last"];
/// The words by which the names of the two parts of a complex sample differ.
const PARTS: [[&str; 2]; 4] = [["i", "q"], ["re", "im"], ["real", "imag"], ["real", "imaginary"]];

/// A table of which one column is wanted.
pub(in crate::formats) struct Plan(Table);

impl Plan {
    /// `None` for a text whose rows are frames, or numbered values.
    pub fn of(input: &mut Input, framing: Framing, choices: &Choices) -> Result<Option<Self>> {
        let mut head = text::head(input, HEAD_BYTES)?;
        if table::is_ila(&head) {
            head = text::head(input, ILA_HEAD_BYTES)?;
        }
        let is_wanted = |table: &Table| {
            let width = table.columns.len();
            let numbers = table
                .sample
                .iter()
                .map(|row| row.first().and_then(|cell| table::number(cell)).map_or(f64::NAN, f64::from));
            let is_numbered =
                Framing { has_pairs: false, ..framing }.fits_row(width - 1) && counts_up(numbers.take(2));
            let is_list = head
                .lines()
                .take(table.header_rows + 2)
                .any(|line| line.contains('{') || line.contains('[') && !line.contains(']'));
            let has_signals = table.has_header && !is_list && !is_numbered;
            let is_chosen = !find(table, &choices.names).is_empty();
            table.is_ila || !width.is_multiple_of(framing.block) && (has_signals || is_chosen)
        };
        Ok(Table::of(&head).filter(is_wanted).map(Self))
    }

    /// `format` is that of a plain table.
    pub fn open(self, input: Input, format: LlrFormat, request: Request) -> Result<Stored> {
        let (format, mut remarks) = (if self.0.is_ila { LlrFormat::Ila } else { format }, Remarks::default());
        let columns = Columns::new(input, self, request.framing, request.choices, &mut remarks)?;
        let traits = columns.unpacker.as_ref().map_or(Traits::default(), Unpacker::traits);
        Ok(Stored {
            format,
            traits: Traits { is_complex: columns.data.len() == 2, ..traits },
            heeds: if columns.unpacker.is_some() {
                &["--valid", "--lane-bits", "--big-endian"]
            } else {
                &["--valid"]
            },
            values: Box::new(columns),
            remarks,
        })
    }
}

/// The columns that are `wanted` by name, or by their number from 1.
fn find(table: &Table, wanted: &[String]) -> Vec<usize> {
    let by_name = named(table.columns.iter().map(|column| &*column.name), wanted);
    let by_number = wanted.iter().filter_map(|number| number.parse::<usize>().ok()?.checked_sub(1));
    if by_name.is_empty() {
        by_number.filter(|&index| index < table.columns.len()).collect()
    } else {
        by_name
    }
}

fn names(table: &Table, columns: impl IntoIterator<Item = usize>) -> String {
    listed(columns.into_iter().map(|index| table.columns[index].name.clone()))
}

fn is_high(cell: &str) -> bool {
    cell == "1" || cell.eq_ignore_ascii_case("true") || table::number(cell) == Some(1.0)
}

fn is_signal(column: &Column, words: &[&str]) -> bool {
    let name = column.name.rsplit('/').next().unwrap_or_default().to_ascii_lowercase();
    column.width <= 1 && !name.contains("invalid") && words.iter().any(|word| name.contains(word))
}

/// The signals of this kind whose names start most as that of the column `data` does.
fn partners(table: &Table, data: usize, words: &[&str]) -> Vec<usize> {
    let shared = |index: &usize| {
        let letters = table.columns[*index].name.chars().zip(table.columns[data].name.chars());
        letters.take_while(|(a, b)| a == b).count()
    };
    let mut found: Vec<usize> = (0..table.columns.len())
        .filter(|&index| index != data && is_signal(&table.columns[index], words))
        .collect();
    let most = found.iter().map(shared).max();
    found.retain(|index| Some(shared(index)) == most);
    found
}

/// Whether the first rows of a column could be what is wanted.
fn fits(table: &Table, index: usize, content: Content) -> bool {
    let column = &table.columns[index];
    let cells = || table.sample.iter().filter_map(|row| row.get(index));
    let is_handshake = [&VALID[..], &READY, &LAST].iter().any(|words| is_signal(column, words));
    if is_handshake || table.is_ila && column.width < if content == Content::Llrs { 2 } else { 1 } {
        return false;
    }
    let mut bits = Vec::new();
    let mut value = |cell: &String| match column.notation {
        Notation::Number => table::number(cell),
        notation => notation.parse(cell, column.width, &mut bits).ok().map(|()| {
            bits.iter()
                .take(column.width.min(16))
                .rfold(0.0, |value, &bit| 2.0 * value + f32::from(u8::from(bit)))
        }),
    };
    let mut values: Vec<f32> = cells().filter_map(&mut value).collect();
    let are_bits = values.iter().all(|&value| value == 0.0 || value == 1.0);
    values.dedup();
    // A time only rises, and a counter or a state mostly rises by one.
    let steps = |test: fn(f32) -> bool| values.windows(2).filter(|pair| test(pair[1] - pair[0])).count();
    let is_noisy =
        10 * steps(|step| step < 0.0) > values.len() && 2 * steps(|step| step == 1.0) < values.len();
    match content {
        Content::Llrs => is_noisy && (table.is_ila || values.iter().any(|&value| value < 0.0)),
        _ => values.len() > 1 && (are_bits || table.is_ila && is_noisy),
    }
}

fn are_parts([real, imaginary]: [&Column; 2]) -> bool {
    let words = |column: &Column| -> Vec<String> {
        column
            .name
            .to_ascii_lowercase()
            .split(|letter: char| !letter.is_ascii_alphanumeric())
            .map(str::to_owned)
            .collect()
    };
    let (real, imaginary) = (words(real), words(imaginary));
    let mut different = real.iter().zip(&imaginary).filter(|(one, other)| one != other);
    different.next().is_some_and(|(one, other)| PARTS.contains(&[one, other])) && different.next().is_none()
}

/// One column, or two for the parts of complex samples.
fn data_columns(table: &Table, file: &str, framing: Framing, wanted: &[String]) -> Result<Vec<usize>> {
    let content = framing.content;
    let all: Vec<usize> =
        (0..table.columns.len()).filter(|&index| !table.is_ila || table.columns[index].width > 0).collect();
    let mut left = if wanted.is_empty() { all.clone() } else { find(table, wanted) };
    if left.len() > 1 {
        left.retain(|&index| fits(table, index, content));
    }
    let what = if content == Content::Llrs { "LLRs" } else { "bits" };
    let is_complex = |pair: [usize; 2]| {
        let [real, imaginary] = pair.map(|index| &table.columns[index]);
        let are_alike = (real.notation, real.width) == (imaginary.notation, imaginary.width);
        content == Content::Llrs && are_alike && (framing.has_pairs || are_parts([real, imaginary]))
    };
    // An imaginary part that is all zeros does not look like LLRs.
    if let [real] = left[..]
        && framing.has_pairs
        && wanted.is_empty()
        && table
            .columns
            .get(real + 1)
            .is_some_and(|next| are_parts([&table.columns[real], next]) || table.columns.len() == 2)
    {
        left.push(real + 1);
    }
    match left[..] {
        [_] => Ok(left),
        [real, imaginary] if is_complex([real, imaginary]) => Ok(left),
        [] if wanted.is_empty() => Err(invalid!(
            "{file} has the columns {}, and none looks like {what}; check the code's options, or choose one with --column NAME",
            names(table, all)
        )),
        [] => Err(invalid!(
            "{file} has no column {}, but {}; add --column with one of these",
            wanted.join(" or "),
            names(table, all)
        )),
        [first, ..] => Err(invalid!(
            "{file} has several columns that may hold {what}: {}; choose one, as with --column {}",
            names(table, left.clone()),
            shlex::try_quote(&table.columns[first].name).unwrap_or_default()
        )),
    }
}

/// The columns that must be 1 for a row to count.
fn gates(table: &Table, file: &str, data: usize, wanted: &[String]) -> Result<Vec<usize>> {
    if wanted.is_empty() {
        let found = [VALID, READY].map(|words| partners(table, data, &words));
        ensure!(
            found.iter().all(|found| found.len() <= 1),
            "{file}: any of {} may say when a row holds data; name each that must be 1 with --valid NAME, or add --valid none",
            names(table, found.concat())
        );
        return Ok(found.concat());
    }
    let one = |name: &String| match find(table, std::slice::from_ref(name))[..] {
        [only] => Ok(only),
        _ => Err(invalid!(
            "{file} has no single column {name}, but {}; give --valid one of these",
            names(table, 0..table.columns.len())
        )),
    };
    wanted.iter().filter(|&name| name != "none").map(one).collect()
}

struct Columns {
    lines: Lines,
    table: Table,
    data: Vec<usize>,
    gates: Vec<usize>,
    /// `None` for a column of plain numbers.
    unpacker: Option<Unpacker>,
    /// The rows with data that are still to be left out.
    unwanted: usize,
    bits: Vec<bool>,
    line: u64,
    /// Values that did not fit the last read.
    surplus: Vec<f32>,
}

impl Columns {
    fn new(
        input: Input,
        plan: Plan,
        framing: Framing,
        choices: &Choices,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let (Plan(mut table), file) = (plan, input.name().display().to_string());
        let parts = data_columns(&table, &file, framing, &choices.names)?;
        let data = parts[0];
        let gates = gates(&table, &file, data, &choices.valid)?;
        let mut rows = std::mem::take(&mut table.sample);
        rows.retain(|row| row.len() == table.columns.len() && gates.iter().all(|&gate| is_high(&row[gate])));

        let Column { notation, width, .. } = table.columns[data];
        let when = if gates.is_empty() {
            String::new()
        } else {
            format!(", in the rows that have 1 under {}", names(&table, gates.clone()))
        };
        remarks.notes.push(format!(
            "took the column {}{when}; --column and --valid choose others",
            names(&table, parts.clone())
        ));
        let word = |row: &Vec<String>| {
            let mut bits = Vec::new();
            notation.parse(&row[data], width, &mut bits).ok().map(|()| bits)
        };
        let words =
            || rows.iter().take((8 * HEAD_BYTES / width.max(1)).max(1)).filter_map(word).collect::<Vec<_>>();
        let unpacker = (notation != Notation::Number)
            .then(|| Unpacker::new(framing, width, &words(), choices, remarks))
            .transpose()?;

        // A capture may start within a frame, whose end `tlast` shows.
        let mut unwanted = 0;
        if let ([last], Content::Llrs) = (&partners(&table, data, &LAST)[..], framing.content) {
            let count = rows.iter().position(|row| is_high(&row[*last])).map_or(0, |row| row + 1);
            let values = count * parts.len() * unpacker.as_ref().map_or(1, Unpacker::lanes);
            if !values.is_multiple_of(framing.block) {
                let name = &table.columns[*last].name;
                ensure!(
                    framing.drop_partial,
                    "{file}: {name} ends a frame after {values} values, but {}; check the code's options, \
                     or add --drop-partial to leave out a frame whose start was not captured",
                    framing.rule()
                );
                remarks
                    .warnings
                    .push(format!("left out the first {values} values, up to {name}, an incomplete frame"));
                unwanted = count;
            }
        }
        let (bits, surplus) = Default::default();
        Ok(Self {
            lines: Lines::new(input)?,
            table,
            data: parts,
            gates,
            unpacker,
            unwanted,
            bits,
            line: 1,
            surplus,
        })
    }
}

impl Values for Columns {
    fn read_up_to(&mut self, count: usize, values: &mut Vec<f32>) -> Result<()> {
        values.append(&mut self.surplus);
        while values.len() < count {
            let Some((line, text)) = self.lines.next()? else { break };
            if table::is_blank(text) {
                continue;
            }
            if self.table.header_rows > 0 || text.starts_with(['#', '%']) && !text.starts_with("#N") {
                self.table.header_rows = self.table.header_rows.saturating_sub(1);
                continue;
            }
            self.line = line;
            let (cells, columns) = (self.table.cells(text), &self.table.columns);
            let fault = if cells.len() != columns.len() {
                format!(
                    "{} cells, but the first row has {}; remove the row, or complete it",
                    cells.len(),
                    columns.len()
                )
            } else if !self.gates.iter().all(|&gate| is_high(cells[gate])) {
                continue;
            } else if self.unwanted > 0 {
                self.unwanted -= 1;
                continue;
            } else {
                let Column { notation, width, .. } = &columns[self.data[0]];
                let mut push = |cell| match &mut self.unpacker {
                    Some(unpacker) => notation
                        .parse(cell, *width, &mut self.bits)
                        .and_then(|()| unpacker.push(&mut self.bits, values)),
                    None => table::number(cell)
                        .map(|value| values.push(value))
                        .ok_or("is not a number; check --column"),
                };
                let failed = self.data.iter().find_map(|&part| Some((cells[part], push(cells[part]).err()?)));
                let Some((cell, fault)) = failed else { continue };
                format!("{} {fault}", excerpt(cell))
            };
            return Err(invalid!("{}: {fault}", self.place()));
        }
        self.surplus = values.split_off(count.min(values.len()));
        Ok(())
    }

    fn place(&self) -> String {
        format!("{}, line {}", self.lines.name().display(), self.line)
    }
}
