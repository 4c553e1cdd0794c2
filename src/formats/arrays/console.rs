//! A matrix as MATLAB or Octave prints it: in pieces, under lines such as `Columns 9 through 16`.
//! A plain matrix in a text file is the case of a single piece.

use std::path::Path;

use super::ensure_room;
use super::variable::{Numbers, Variable};
use crate::error::{Result, ensure, invalid};
use crate::formats::element::Kind;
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

pub(super) fn is_marked(head: &str) -> bool {
    head.lines().any(|line| line.trim_start().starts_with("Columns") && first_column(line).is_some())
}

struct Matrix {
    name: String,
    rows: Vec<Vec<f64>>,
    /// The row that the next line adds to.
    row: usize,
    /// MATLAB may print a factor, such as `1.0e+03 *`, that all values share.
    factor: f64,
}

impl Matrix {
    fn new(name: &str) -> Self {
        Self { name: name.to_owned(), rows: Vec::new(), row: 0, factor: 1.0 }
    }

    fn finish(self, file: &Path, variables: &mut Vec<Variable>) -> Result<()> {
        let Some(width) = self.rows.first().map(Vec::len) else { return Ok(()) };
        let doubles = self.rows.iter().flatten().flat_map(|value| value.to_le_bytes()).collect();
        let numbers =
            Numbers::of_doubles(doubles, Kind::Float, &[self.rows.len() as u64, width as u64], false);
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
        let factor = line.strip_suffix('*').or_else(|| line.strip_prefix("Common scale factor is"));
        if let Some(first) = first_column(line) {
            let due = matrix.rows.first().map_or(0, Vec::len) + 1;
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
        } else if let Some(factor) = factor.and_then(|factor| factor.trim().parse().ok()) {
            matrix.factor = factor;
        } else if let Ok(values) = line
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
                "{}: {} is not a row of real numbers; remove it",
                place(),
                excerpt(line)
            );
        }
    }
    matrix.finish(file, &mut variables)?;
    Ok(variables)
}
