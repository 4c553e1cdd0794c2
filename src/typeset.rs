//! Turns templates and long lists into text. `build.rs` includes this file too.

use askama::Template;

use crate::error::{Error, Result};

/// A template's text, with the final newline that askama drops.
pub(crate) fn render(template: &impl Template) -> Result<String> {
    let text =
        template.render().map_err(|error| Error::Tool(format!("cannot render a template: {error}")))?;
    Ok(text.trim().replace("\r\n", "\n") + "\n")
}

/// Joins words into lines of about `width` letters.
pub(crate) fn wrap(words: impl IntoIterator<Item = String>, separator: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < width => *line += &format!("{separator}{word}"),
            _ => lines.push(word),
        }
    }
    lines
}

/// Ascending positions as words, with each run of `shortest` or more as a range.
pub(crate) fn ranges(positions: &[usize], shortest: usize) -> impl Iterator<Item = String> {
    positions.chunk_by(|a, b| a + 1 == *b).flat_map(move |run| match run {
        [first, .., last] if run.len() >= shortest => vec![format!("{first}-{last}")],
        _ => run.iter().map(usize::to_string).collect(),
    })
}

/// A set of positions as hexadecimal digits, highest first: bit `i` is position `i`.
pub(crate) fn hex_mask(width: usize, positions: &[usize]) -> String {
    let mut digits = vec![0; width.div_ceil(4)];
    for position in positions {
        digits[position / 4] |= 1 << (position % 4);
    }
    digits.iter().rev().filter_map(|&digit| char::from_digit(digit, 16)).collect()
}
