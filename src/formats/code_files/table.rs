//! The numbers of a code file that is a plain list or table.

use super::known::Purpose;
use super::listing::{Entry, MAX_VALUES, Place, Word, ensure_room, names_frozen};
use super::tokens::{bit_string, marked_word, word};
use crate::error::{Result, ensure, invalid};
use crate::formats::containers::memory::words_of;
use crate::formats::input::Input;
use crate::formats::rows::{Row, Rows, Title, number};
use crate::formats::text::excerpt;

/// A `.pc` file has three, and some writers of such files have fewer or more.
const MAX_HEADER_VALUES: usize = 5;

#[derive(Default)]
pub(super) struct Table {
    pub rows: Vec<Vec<Entry>>,
    /// Empty unless every field is a word.
    pub words: Vec<Word>,
    /// The last line of the title, which may head the columns.
    pub header: String,
    /// The words in front of the first value.
    pub label: String,
    pub skipped: Vec<String>,
}

/// The ends and the step of `1:7`, `1:2:7` or `1-7`.
fn range(field: &str) -> Option<(u32, u32, u32)> {
    let parts =
        field.split(if field.contains(':') { ':' } else { '-' }).take(4).map(|part| part.parse().ok());
    match parts.collect::<Option<Vec<u32>>>()?[..] {
        [first, last] => Some((first, 1, last)),
        [first, step, last] if field.contains(':') => Some((first, step, last)),
        _ => None,
    }
    .filter(|&(first, step, last)| step > 0 && first <= last && (last as usize) < MAX_VALUES)
}

/// The values that a field stands for.
fn values_of(field: &str) -> Option<Vec<f64>> {
    if let Some(word) = bit_string(field) {
        return Some(word.bits.iter().rev().map(|&bit| f64::from(u8::from(bit))).collect());
    }
    if let Some((first, step, last)) = range(field) {
        return Some((first..=last).step_by(step as usize).map(f64::from).collect());
    }
    number(field)
        .filter(|value| !value.is_nan())
        .or_else(|| marked_word(field)?.value())
        .map(|value| vec![value])
}

impl Table {
    /// A file of nothing but hexadecimal words, as `$readmemh` takes it. With `by_name`, the file's
    /// name says that it is one.
    pub fn of_hex(text: &str, by_name: bool) -> Option<Self> {
        let mut fields = words_of(text);
        // This is how `pcm-rtl code` prints its mask.
        let label = match &fields[..] {
            [kind, mask, _, ..] if mask.eq_ignore_ascii_case("mask") => kind.clone(),
            _ => String::new(),
        };
        fields.drain(..if label.is_empty() { 0 } else { 2 });
        let is_even = fields.iter().all(|field| field.len() == fields[0].len());
        let is_decimal = |field: &String| number(field).is_some() && !field.contains(['e', 'E']);
        let is_too_large = |field: &String| {
            field.len() >= 8 && field.len().is_power_of_two() && !field.starts_with("000000")
                || field.len() >= 8 && fields.len() == 1
        };
        let is_hex =
            match fields.iter().all(|field| field.bytes().all(|digit| digit <= b'1' || digit == b'_')) {
                true => false,
                false if fields.iter().all(|field| marked_word(field).is_some()) => true,
                false if fields.iter().all(is_decimal) => {
                    is_even && (by_name && fields[0].len() > 1 || fields.iter().any(is_too_large))
                }
                false => {
                    is_even
                        && fields[0].len() >= 2
                        && fields.iter().any(|field| number(field).is_none())
                        && fields.len() * fields[0].len() >= 4
                }
            };
        if !is_hex || fields.len() > MAX_VALUES {
            return None;
        }
        let bare = |field: &String| word(field, 4, Some(4 * field.replace('_', "").len()));
        let words: Vec<Word> =
            fields.iter().map(|field| marked_word(field).or_else(|| bare(field))).collect::<Option<_>>()?;
        let entry = |(index, word): (usize, &Word)| {
            Some(vec![Entry { value: word.value()?, place: Place::Element(index) }])
        };
        let rows = words
            .iter()
            .enumerate()
            .map(entry)
            .collect::<Option<_>>()
            .filter(|_| words.len() > 1)
            .unwrap_or_default();
        Some(Self { rows, words, label, ..Self::default() })
    }

    pub fn of_rows(input: Input, purpose: Purpose) -> Result<Self> {
        let name = input.name().display().to_string();
        let (mut reader, mut rows, mut table) = (Rows::new(input)?, Vec::new(), Self::default());
        while let Some(row) = reader.next()? {
            rows.push(row);
            ensure_room(&name, rows.len() as u64)?;
        }
        if let Some(row) = rows.iter().find(|row| row.has_gap) {
            table.skipped.push(format!("skipped an empty cell on line {}", row.line));
        }
        let header = header_rows(&rows, purpose);
        if header > 0 {
            table.skipped.push("skipped AFF3CT's header".to_owned());
        }
        let mut count = 0;
        for row in &rows[header..] {
            let mut entries = Vec::new();
            // YAML starts each item of a list with a dash.
            let is_item = row.fields().next() == Some("-") && row.fields().count() == 2;
            for field in row.fields().skip(usize::from(is_item)) {
                let place = |column| Place::Text { line: row.line, column };
                let values = values_of(field).ok_or_else(|| {
                    invalid!(
                        "{name}, {}: {} is not a number; keep only numbers below the header",
                        place(entries.len() + 1),
                        excerpt(field)
                    )
                })?;
                count += values.len() as u64;
                ensure_room(&name, count)?;
                values
                    .into_iter()
                    .for_each(|value| entries.push(Entry { value, place: place(entries.len() + 1) }));
                table.words.extend(bit_string(field).or_else(|| marked_word(field)));
            }
            table.rows.push(entries);
        }
        table.label = reader.label().to_owned();
        if let Some(title) = reader.titles().last() {
            table.header = title.text.clone();
            // A list with its own label or bracket does not start above them.
            let is_open_above = table.label.is_empty() && rows.first().is_some_and(|row| !row.wrapped);
            if let Some(first) = if is_open_above { table.start_within(title, &name)? } else { None } {
                table.rows.insert(0, first);
                table.label = title.text.clone();
                table.skipped.insert(0, format!("the list starts on line {}, after its words", title.line));
                return Ok(table);
            }
        }
        table.skipped.splice(..0, reader.skipped());
        Ok(table)
    }

    /// The numbers that end a line of words, if they are the start of the list.
    fn start_within(&self, title: &Title, name: &str) -> Result<Option<Vec<Entry>>> {
        let text = title
            .text
            .split_once('=')
            .or_else(|| title.text.split_once(": "))
            .map_or(&*title.text, |(_, rest)| rest);
        let is_labelled = text.len() < title.text.len();
        let fields = text
            .rsplit(|letter: char| letter.is_whitespace() || ",;[{".contains(letter))
            .filter(|field| !field.is_empty());
        let mut run: Vec<f64> = fields
            .map_while(values_of)
            .flat_map(|values| values.into_iter().rev())
            .take(MAX_VALUES)
            .collect();
        run.reverse();
        let rest: Vec<f64> = self.rows.iter().flatten().map(|entry| entry.value).collect();
        let (Some(&first), Some(&last), Some(&next)) = (run.first(), run.last(), rest.first()) else {
            return Ok(None);
        };

        let mut all = [&run[..], &rest].concat();
        all.sort_by(f64::total_cmp);
        let is_distinct = all.windows(2).all(|pair| pair[0] < pair[1]);
        let is_mask = all.iter().all(|&value| value == 0.0 || value == 1.0);
        let is_ranking =
            is_distinct && all[0] <= 1.0 && all[all.len() - 1] - all[0] + 1.0 == all.len() as f64;
        let fills_a_block = all.len().is_power_of_two() && all.len() >= 16 && (is_mask || is_ranking);
        let leads_on = is_distinct && run.is_sorted() && last < next;
        let is_named = names_frozen(&title.text).is_some();
        let is_data = fills_a_block
            || match run.len() {
                1 => is_named && is_labelled && leads_on && (first == 0.0 || next == last + 1.0),
                2 => (is_labelled || is_named) && leads_on,
                _ => leads_on || is_distinct && (is_named || first <= 1.0),
            };
        let is_open = text.rsplit_once(['[', '{']).is_some_and(|(_, inside)| !inside.contains([']', '}']));
        ensure!(
            is_data || !(is_open || is_named && run.len() > 2),
            "{name}, line {}: {} may be a title or the start of the list; remove its words, or the whole line",
            title.line,
            excerpt(&title.text)
        );
        let entry = |(value, column)| Entry { value, place: Place::Text { line: title.line, column } };
        Ok(is_data.then(|| run.into_iter().zip(1..).map(entry).collect()))
    }
}

/// The rows of a `.pc` file's header: N, the channel's name, and its sigma or `*`. Other programs
/// leave some out or fill them with anything, so a header is also known by the whole ranking below it.
fn header_rows(rows: &[Row], purpose: Purpose) -> usize {
    let only = |index: usize| rows.get(index).filter(|row| row.fields().count() == 1)?.fields().next();
    let length = only(0).and_then(number).filter(|&length| length > 1.0);
    let is_channel = |channel: &str| ["awgn", "bec", "bsc"].contains(&&*channel.to_ascii_lowercase());
    let usual = if length.is_some() && only(1).is_some_and(is_channel) && only(2).is_some() { 3 } else { 0 };
    let is_ranking = |rows: &[Row]| {
        let Some(mut values) =
            rows.iter().flat_map(Row::fields).map(|field| field.parse().ok()).collect::<Option<Vec<usize>>>()
        else {
            return false;
        };
        values.sort_unstable();
        values.len() >= 16
            && values.len().is_power_of_two()
            && values[0] <= 1
            && values.iter().zip(values[0]..).all(|(&value, due)| value == due)
    };
    let is_short = |count: &usize| {
        rows.len() > *count && rows[..*count].iter().flat_map(Row::fields).count() <= MAX_HEADER_VALUES
    };
    // A lone count is dealt with as in any other list.
    let is_count = |count: &usize| {
        *count == 1
            && length.is_some()
            && rows.iter().flat_map(Row::fields).count() as f64 - 1.0 == length.unwrap_or_default()
    };
    let found = (0..=MAX_HEADER_VALUES)
        .take_while(is_short)
        .find(|&count| purpose == Purpose::Ranking && is_ranking(&rows[count..]));
    found.filter(|count| !is_count(count)).unwrap_or(usual)
}
