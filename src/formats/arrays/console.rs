//! A matrix as MATLAB or Octave prints it: in pieces, under lines such as `Columns 9 through 16`.
//! A plain matrix in a text file is the case of a single piece.

use std::path::Path;

use super::ensure_room;
use super::variable::{Numbers, Variable};
use crate::error::{Result, ensure, invalid};
use crate::formats::array::Layout;
use crate::formats::complex_text;
use crate::formats::element::{Element, Kind};
use crate::formats::text::excerpt;

const MAX_ROWS: usize = 1 << 16;

/// The first column of the piece that this line heads.
fn first_column(line: &str) -> Option<usize> {
    match line.trim().trim_end_matches(':').split_whitespace().take(5).collect::<Vec<_>>()[..] {
        ["Column", first] => first.parse().ok(),
        ["Columns", first, "through" | "and" | "to", last] => last.parse::<usize>().and(first.parse()).ok(),
        _ => None,
    }
}

/// The factor that this line gives all values.
fn common_factor(line: &str) -> Option<f64> {
    line.strip_suffix('*').or_else(|| line.strip_prefix("Common scale factor is"))?.trim().parse().ok()
}

pub(super) fn is_marked(head: &str) -> bool {
    let is_heading = |line: &str| line.starts_with("Columns") && first_column(line).is_some();
    head.lines().map(str::trim).any(|line| is_heading(line) || common_factor(line).is_some())
}

struct Matrix {
    name: String,
    rows: Vec<Vec<f64>>,
    /// The row that the next line adds to.
    row: usize,
    /// MATLAB may print a factor, such as `1.0e+03 *`, that all values share.
    factor: f64,
    /// Each row holds real and imaginary parts in turn.
    is_complex: bool,
}

impl Matrix {
    fn new(name: &str) -> Self {
        Self { name: name.to_owned(), rows: Vec::new(), row: 0, factor: 1.0, is_complex: false }
    }

    fn finish(self, file: &Path, variables: &mut Vec<Variable>) -> Result<()> {
        let is_complex = self.is_complex;
        let Some(width) = self.rows.first().map(Vec::len) else { return Ok(()) };
        let doubles: Vec<u8> = self.rows.iter().flatten().flat_map(|value| value.to_le_bytes()).collect();
        let layout = Layout::new(
            Element::F64,
            &[self.rows.len() as u64, (width >> u8::from(is_complex)) as u64],
            false,
        );
        let numbers =
            layout.and_then(|real| Numbers::new(Layout { is_complex, ..real }, Kind::Float, doubles.into()));
        let numbers =
            numbers.filter(|_| self.rows.iter().all(|row| row.len() == width)).ok_or_else(|| {
                invalid!(
                    "{}: the rows of {} differ in length; copy all of it",
                    file.display(),
                    excerpt(&self.name)
                )
            })?;
        variables.push(Variable::new(&self.name, Ok(numbers)));
        ensure_room(variables.len(), file)
    }
}

pub(super) fn read(text: &str, file: &Path) -> Result<Vec<Variable>> {
    let (mut variables, mut matrix) = (Vec::new(), Matrix::new("ans"));
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        let place = || format!("{}, line {number}", file.display());
        let parts = complex_text::has_imaginary(line).then(|| complex_text::in_parts(line));
        if let Some(first) = first_column(line) {
            let due = matrix.rows.first().map_or(0, |row| row.len() >> u8::from(matrix.is_complex)) + 1;
            // A further matrix without a name runs on from the last, as the frames of a loop do.
            ensure!(
                first == due || first < due && matrix.rows.len() == 1,
                "{}: this piece starts at column {first}, not {due}; copy all of one matrix",
                place()
            );
            matrix.row = 0;
        } else if let Some(name) = line.strip_suffix('=').map(str::trim) {
            if name == matrix.name && matrix.rows.len() == 1 {
                (matrix.row, matrix.factor) = (0, 1.0);
            } else {
                std::mem::replace(&mut matrix, Matrix::new(name)).finish(file, &mut variables)?;
            }
        } else if let Some(factor) = common_factor(line) {
            matrix.factor = factor;
        } else if let Ok(values) = parts
            .as_deref()
            .unwrap_or(line)
            .split([' ', '\t', ',', ';'])
            .filter(|cell| !cell.is_empty())
            .map(str::parse)
            .collect::<std::result::Result<Vec<f64>, _>>()
        {
            if !values.is_empty() {
                ensure!(
                    matrix.row < MAX_ROWS,
                    "{}: more than the limit of {MAX_ROWS} rows; use save",
                    place()
                );
                matrix.rows.resize(matrix.rows.len().max(matrix.row + 1), Vec::new());
                matrix.rows[matrix.row].extend(values.iter().map(|value| value * matrix.factor));
                matrix.row += 1;
                matrix.is_complex |= parts.is_some();
            }
        } else {
            // Prompts, commands, and MATLAB's "1x32 logical array" stand between matrices.
            let is_prompt = line.starts_with(['>', '%', '#']) || line.starts_with("octave:");
            let is_heading = matrix.rows.is_empty()
                && line.contains(char::is_alphabetic)
                && (!line.starts_with(|first: char| first.is_ascii_digit() || first == '-')
                    || line.ends_with(char::is_alphabetic));
            ensure!(
                is_prompt || is_heading,
                "{}: {} is not a row of numbers; remove it",
                place(),
                excerpt(line)
            );
        }
    }
    matrix.finish(file, &mut variables)?;
    Ok(variables)
}
