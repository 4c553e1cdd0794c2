//! Frames of bits or LLRs in a text or CSV file.
//!
//! Every row holds a frame, a block or a single value, or one row holds it all. Any other width is
//! refused, since columns that mean something else would be decoded as noise.

use super::framing::{Content, Framing, Values};
use super::input::Input;
use super::rows::{Row, Rows, counts_up, is_bit_string, number};
use super::text::excerpt;
use crate::error::{Error, Result, ensure, invalid};

/// The first row, which the others must match.
#[derive(Clone, Copy)]
struct FirstRow {
    line: u64,
    width: usize,
}

pub(super) struct TextFrames {
    rows: Rows,
    framing: Framing,
    /// The values of the current row, of which `used` were delivered.
    values: Vec<f32>,
    used: usize,
    line: u64,
    first: Option<FirstRow>,
    numbered_columns: bool,
    /// The number that the next row must start with, if rows are numbered.
    next_row_number: Option<f64>,
}

impl TextFrames {
    pub fn new(input: Input, framing: Framing) -> Result<Self> {
        Ok(Self {
            rows: Rows::new(input)?,
            framing,
            values: Vec::new(),
            used: 0,
            line: 1,
            first: None,
            numbered_columns: false,
            next_row_number: None,
        })
    }
}

impl Values for TextFrames {
    fn place(&self) -> String {
        format!("{}, line {}", self.rows.name().display(), self.line)
    }

    fn skipped(&self) -> Vec<String> {
        let header = self.numbered_columns.then(|| "skipped a header of column numbers".to_owned());
        let index = self.next_row_number.map(|_| "skipped a column of row numbers".to_owned());
        [self.rows.skipped(), header, index].into_iter().flatten().collect()
    }

    fn doubt(&self) -> String {
        let title = self
            .rows
            .titles()
            .iter()
            .rfind(|title| title.text.contains(|letter: char| letter.is_ascii_digit()));
        title.map_or_else(String::new, |title| {
            format!(". Line {} was taken for a title; if it holds data, remove its words first", title.line)
        })
    }

    fn read_up_to(&mut self, count: usize, values: &mut Vec<f32>) -> Result<()> {
        while values.len() < count {
            if self.used == self.values.len() {
                let Some(row) = self.rows.next()? else { break };
                self.load(&row)?;
            }
            let taken = (count - values.len()).min(self.values.len() - self.used);
            values.extend_from_slice(&self.values[self.used..][..taken]);
            self.used += taken;
        }
        Ok(())
    }
}

impl TextFrames {
    fn load(&mut self, row: &Row) -> Result<()> {
        (self.line, self.used) = (row.line, 0);
        self.values.clear();
        if self.first.is_none() && !self.numbered_columns && self.is_header(row) {
            self.numbered_columns = true;
            return Ok(());
        }
        let mut fields = row.fields().zip(1..);
        if self.first.is_none() && self.starts_numbered_rows(row) {
            self.next_row_number = row.fields().next().and_then(number);
        }
        if let Some(expected) = self.next_row_number {
            let found = fields.next().map_or("", |(field, _)| field);
            ensure!(
                number(found) == Some(expected),
                "{}: starts with {}, not the row number {expected}. A row is missing, or the first column \
                 does not number the rows and they are one value too long: {}",
                self.place(),
                excerpt(found),
                self.framing.rule()
            );
            self.next_row_number = Some(expected + 1.0);
        }
        for (field, column) in fields {
            self.push(field).map_err(|fault| {
                invalid!("{}, value {column}: {} {fault}{}", self.place(), excerpt(field), self.other_way())
            })?;
        }
        self.check_width(row)
    }

    fn push(&mut self, field: &str) -> std::result::Result<(), &'static str> {
        let value = match self.framing.content {
            Content::Llrs => field.parse().map_err(|_| "is not a number; keep only LLRs below the header")?,
            _ if is_bit_string(field) => {
                self.values.extend(field.bytes().map(|digit| f32::from(digit - b'0')));
                return Ok(());
            }
            _ => number(field).map_or(f32::NAN, |value| value as f32),
        };
        self.values.push(value);
        self.framing.fault(value).map_or(Ok(()), Err)
    }

    fn other_way(&self) -> &'static str {
        match self.framing.content {
            Content::Payload => "; to send the file as it is, add --in-format bytes",
            _ => "",
        }
    }

    /// pandas heads the columns of an array with their numbers.
    fn is_header(&self, row: &Row) -> bool {
        let width = row.fields().count();
        let is_whole_row = width > 2 && self.framing.fits_row(width) || width == 1 && row.first_cell_empty;
        is_whole_row
            && row.delimited
            && counts_up(row.fields().map(|field| field.parse::<u32>().map_or(f64::NAN, f64::from)))
    }

    /// A spare first column is taken for row numbers only beside single values or under a header,
    /// which a row that is just too long does not have.
    fn starts_numbered_rows(&self, row: &Row) -> bool {
        let width = row.fields().count();
        (self.numbered_columns || self.rows.skipped().is_some() || width == 2)
            && !row.wrapped
            && !self.framing.fits_row(width)
            && self.framing.fits_row(width - 1)
            && counts_up(row.fields().next().and_then(number))
    }

    fn check_width(&mut self, row: &Row) -> Result<()> {
        let this = FirstRow { line: row.line, width: self.values.len() };
        let first = *self.first.get_or_insert(this);
        if row.wrapped {
            return Ok(());
        }
        let may_be_all = first.line == row.line
            && this.width >= self.framing.frame
            && (this.width.is_multiple_of(self.framing.frame) || self.framing.drop_partial);
        if !self.framing.fits_row(first.width) && !may_be_all {
            return Err(self.wrong_width(first));
        }
        let is_dropped = this.width < first.width && self.framing.drop_partial && self.rows.next()?.is_none();
        ensure!(
            this.width == first.width || is_dropped,
            "{}: {} values, but line {} has {}, and {}",
            self.place(),
            this.width,
            first.line,
            first.width,
            self.framing.rule()
        );
        Ok(())
    }

    fn wrong_width(&self, row: FirstRow) -> Error {
        let way_out = match row.width {
            2 => "choose a column with --column 1 or --column 2, and write decimals with a point",
            width if self.framing.fits_row(width.saturating_sub(1)) => {
                "check the code's options, and drop any column of row numbers"
            }
            _ => {
                "check the code's options, and put one frame or one value on each line; \
                  add --frames-in columns if each column is a frame, or --column NUMBER to take one"
            }
        };
        invalid!(
            "{}, line {}: {} values, but {}; {way_out}{}",
            self.rows.name().display(),
            row.line,
            row.width,
            self.framing.rule(),
            self.other_way()
        )
    }
}
