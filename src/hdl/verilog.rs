//! Verilog expressions that are too long to spell out in a template.

use crate::code::hex_mask;

const LINE_WIDTH: usize = 100;
const DIGITS_PER_LITERAL: usize = 64;

/// A concatenation of `parts`, highest first, wrapped to stand in a module's body.
pub(super) fn concatenation(parts: &[String]) -> String {
    if let [only] = parts {
        return only.clone();
    }
    let mut lines: Vec<String> = Vec::new();
    for part in parts {
        match lines.last_mut() {
            Some(line) if line.len() + part.len() < LINE_WIDTH => *line += &format!(", {part}"),
            _ => lines.push(format!("    {part}")),
        }
    }
    format!("{{\n{}\n  }}", lines.join(",\n"))
}

/// A constant of `width` bits, a multiple of 4, with those at `positions` set.
pub(super) fn mask(width: usize, positions: &[usize]) -> String {
    let digits: Vec<char> = hex_mask(width, positions).chars().collect();
    let literal = |digits: &[char]| format!("{}'h{}", 4 * digits.len(), String::from_iter(digits));
    concatenation(&digits.chunks(DIGITS_PER_LITERAL).map(literal).collect::<Vec<_>>())
}

/// The bits of `vector` at `indices`, the first lowest, with neighbours joined into ranges.
pub(super) fn gather(vector: &str, indices: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{vector}[{last}:{first}]"),
        _ => format!("{vector}[{}]", run[0]),
    };
    concatenation(&indices.chunk_by(|a, b| a + 1 == *b).rev().map(range).collect::<Vec<_>>())
}
