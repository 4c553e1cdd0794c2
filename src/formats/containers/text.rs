//! Frames of bits or LLRs in a text or CSV file.
//!
//! Every row holds a frame, a block or a single value, or one row holds it all. Any other width is
//! refused, since columns that mean something else would be decoded as noise.

use super::{Claim, Clues, Container, HEAD_BYTES, LlrFormat, Request, Stored, Traits, Values, arrays};
use crate::error::{Error, Result, ensure, invalid};
use crate::formats::arrays::Workspace;
use crate::formats::complex_text;
use crate::formats::dumps::columns::Plan;
use crate::formats::framing::{Content, Framing};
use crate::formats::input::Input;
use crate::formats::names::extension;
use crate::formats::reading::{FramesIn, Remarks};
use crate::formats::rows::{Row, Rows, counts_up, is_bit_string, number};
use crate::formats::signature::Signature;
use crate::formats::text::{self, excerpt};

/// Fewer values may count up by chance.
const TELLING_ROWS: usize = 16;

pub(super) struct TextFile;

impl Container for TextFile {
    fn claim(&self, clues: &Clues) -> Option<Claim> {
        clues
            .head
            .as_ref()
            .map(|_| if clues.signature == Signature::Text { Claim::Default } else { Claim::Name })
    }

    fn open(&self, mut input: Input, request: Request) -> Result<Stored> {
        if request.choices.frames_in == Some(FramesIn::Columns) {
            return arrays::open_workspace(input, Workspace::Console, request);
        }
        let is_csv =
            request.format.map_or(extension(input.name()) == "csv", |format| format == LlrFormat::Csv);
        let format = if is_csv { LlrFormat::Csv } else { LlrFormat::Text };
        let (head, mut remarks) = (text::head(&mut input, HEAD_BYTES)?, Remarks::default());
        let holds_llrs = request.framing.content == Content::Llrs;
        let has_imaginary = holds_llrs && complex_text::is_written_with_imaginary(&head);
        let is_complex = has_imaginary || holds_llrs && complex_text::is_written_in_pairs(&head);
        if !is_complex && let Some(plan) = Plan::of(&mut input, request.framing, request.choices)? {
            return plan.open(input, format, request);
        }
        let lone_values = head.lines().filter_map(|line| line.trim().parse().ok()).collect::<Vec<f64>>();
        ensure!(
            lone_values.len() < TELLING_ROWS || !counts_up(lone_values),
            "{} holds row numbers, and no column of {}; export it again with the values",
            input.name().display(),
            if holds_llrs { "LLRs" } else { "bits" }
        );

        let framing = if is_complex { request.framing.in_pairs() } else { request.framing };
        let mut rows = Rows::new(input)?;
        rows.has_imaginary = has_imaginary;
        if starts_with_counts(&head, framing) {
            rows.next().and_then(|_| rows.next())?;
            remarks.notes.push("skipped AFF3CT's count and size of the frames".to_owned());
        }
        let traits = Traits { is_complex, ..Traits::default() };
        Ok(Stored {
            format,
            values: Box::new(TextFrames::new(rows, framing)),
            traits,
            heeds: &["--frames-in"],
            remarks,
        })
    }
}

/// AFF3CT gives the number of frames and their size a line each, and then whole frames.
fn starts_with_counts(head: &str, framing: Framing) -> bool {
    let mut lines = head.lines().map(str::trim).filter(|line| !line.is_empty());
    let [frames, frame] = [(); 2].map(|()| lines.next().and_then(|line| line.parse::<usize>().ok()));
    // A head that ends here was cut before a long line.
    frames.is_some()
        && frame == Some(framing.frame)
        && lines.next().is_none_or(|row| row.contains([' ', '\t']))
}

/// The first row, which the others must match.
#[derive(Clone, Copy)]
struct FirstRow {
    line: u64,
    width: usize,
    is_delimited: bool,
}

struct TextFrames {
    rows: Rows,
    framing: Framing,
    /// The values of the current row, of which `used` were delivered.
    values: Vec<f32>,
    used: usize,
    line: u64,
    first: Option<FirstRow>,
    numbered_columns: bool,
    /// Each bit is printed with leading zeros, as by `%02x`.
    has_padded_bits: bool,
    /// The number that the next row must start with, if rows are numbered.
    next_row_number: Option<f64>,
}

impl TextFrames {
    fn new(rows: Rows, framing: Framing) -> Self {
        Self {
            rows,
            framing,
            values: Vec::new(),
            used: 0,
            line: 1,
            first: None,
            numbered_columns: false,
            has_padded_bits: false,
            next_row_number: None,
        }
    }
}

impl Values for TextFrames {
    fn place(&self) -> String {
        format!("{}, line {}", self.rows.name().display(), self.line)
    }

    fn skipped(&self) -> Vec<String> {
        let header = self.numbered_columns.then(|| "skipped a header of column numbers".to_owned());
        let index = self.next_row_number.map(|_| "skipped a column of row numbers".to_owned());
        let padded = self
            .has_padded_bits
            .then(|| "read each 00 and 01 as one bit; as two, write them without spaces".to_owned());
        [self.rows.skipped(), header, index, padded].into_iter().flatten().collect()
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
        self.has_padded_bits |= self.first.is_none() && self.are_padded_bits(row);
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
            _ if self.is_run_of_bits(field) => {
                self.values.extend(field.bytes().map(|digit| f32::from(digit - b'0')));
                return Ok(());
            }
            Content::Llrs => field.parse().map_err(|_| "is not a number; keep only LLRs below the header")?,
            _ => number(field).map_or(f32::NAN, |value| value as f32),
        };
        self.values.push(value);
        self.framing.fault(value).map_or(Ok(()), Err)
    }

    /// Among LLRs, only a whole block is taken for hard bits.
    fn is_run_of_bits(&self, field: &str) -> bool {
        let may_be = match self.framing.content {
            Content::Llrs => {
                field.len() >= self.framing.block.max(TELLING_ROWS)
                    && field.len().is_multiple_of(self.framing.block)
            }
            _ => !self.has_padded_bits,
        };
        may_be && is_bit_string(field)
    }

    fn are_padded_bits(&self, row: &Row) -> bool {
        let is_padded = |field: &str| field.len() > 1 && matches!(field.trim_start_matches('0'), "" | "1");
        self.framing.content != Content::Llrs && row.fields().all(is_padded) && {
            let (count, digits) = (row.fields().count(), row.fields().map(str::len).sum());
            let is_whole =
                count.is_multiple_of(self.framing.block) || count == 1 && digits == 2 && !row.wrapped;
            is_whole && !self.framing.fits_row(digits)
        }
    }

    fn other_way(&self) -> &'static str {
        match self.framing.content {
            Content::Payload => {
                "; for hexadecimal words add --in-format hex, and to send the file as it is, --in-format bytes"
            }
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
        let this = FirstRow { line: row.line, width: self.values.len(), is_delimited: row.delimited };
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
        ensure!(
            !(first.is_delimited && first.width < this.width),
            "{}, line {}: {} values, but line {} has {}; fill the empty cell",
            self.rows.name().display(),
            first.line,
            first.width,
            this.line,
            this.width
        );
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
            2 => {
                "add --complex both for I and Q, or choose a column with --column 1 or --column 2, and write decimals with a point"
            }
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
            self.framing.rule_against(row.width as u64),
            self.other_way()
        )
    }
}
