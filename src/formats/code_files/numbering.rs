//! Row numbers, column numbers and counts, which a table has beside its values.

use super::listing::Entry;
use crate::formats::rows::counts_up;

/// Flattens a table, less any row or columns that only count the others, and says what those were.
pub(super) fn without_numbering(table: &[Vec<Entry>]) -> (Vec<Entry>, Option<&'static str>) {
    let (entries, skipped) = match table {
        [header, row] if is_header(header, row) => {
            (row[row.len() - header.len()..].to_vec(), "column numbers")
        }
        [count, row] if count.len() == 1 && row.len() > 2 && count[0].value == row.len() as f64 => {
            (row.clone(), "the count on the first line")
        }
        [count, rows @ ..] if is_count_above_column(count, rows) => {
            (rows.concat(), "the count on the first line")
        }
        // pandas heads an unnamed column with a 0.
        [header, rows @ ..] if matches!(header[..], [Entry { value: 0.0, .. }]) => match unnumbered(rows) {
            Some(entries) => (entries, "row numbers"),
            None => return (table.concat(), None),
        },
        rows => match unnumbered(rows) {
            Some(entries) => (entries, "row numbers"),
            None => return (table.concat(), None),
        },
    };
    (entries, Some(skipped))
}

fn is_counter(entries: &[Entry]) -> bool {
    entries.len() > 2 && counts_up(entries.iter().map(|entry| entry.value))
}

/// Whether the first value counts the others, and is out of place among them.
fn is_count_above_column(first: &[Entry], rows: &[Vec<Entry>]) -> bool {
    let count = rows.len();
    let values = || rows.iter().map(|row| row[0].value);
    matches!(first, [only] if only.value == count as f64)
        && count > 2
        && rows.iter().all(|row| row.len() == 1)
        && (values().is_sorted_by(|a, b| a < b) && rows[0][0].value < count as f64
            || count.is_power_of_two() && values().all(|value| value < count as f64))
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
