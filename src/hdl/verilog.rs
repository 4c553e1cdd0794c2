//! Verilog expressions that are too long to spell out in a template.

use crate::code::crc::ParityCheck;
use crate::typeset::{hex_mask, wrap};

const LINE_WIDTH: usize = 96;
/// Longer constants are cut into literals of this many bits.
const LITERAL_BITS: usize = 256;

/// The range of a vector, such as `[7:0]`. A width of 0 stands for a scalar, which has none.
pub(crate) fn range(width: usize) -> String {
    width.checked_sub(1).map_or(String::new(), |top| format!("[{top}:0]"))
}

/// The width of an index of so many things, and at least 1.
pub(super) fn bits_for(count: usize) -> usize {
    count.next_power_of_two().ilog2().max(1) as usize
}

/// A concatenation of `parts`, highest first, wrapped to stand in a module's body.
pub(super) fn concatenation(parts: &[String]) -> String {
    if let [only] = parts {
        return only.clone();
    }
    format!("{{\n    {}\n  }}", wrap(parts.iter().cloned(), ", ", LINE_WIDTH).join(",\n    "))
}

/// A parameter with 32 bits for each number, the first lowest.
pub(super) fn table(numbers: impl Iterator<Item = usize>) -> String {
    let mut parts: Vec<String> = numbers.map(|number| format!("32'd{number}")).collect();
    parts.reverse();
    format!("{{{}}}", parts.join(", "))
}

/// The expression that has the value of a mode. The last stands for every number that has none of its own.
pub(super) fn by_mode(mode: &str, bits: usize, values: impl Iterator<Item = (usize, String)>) -> String {
    let mut values: Vec<(usize, String)> = values.collect();
    let last = values.pop().unwrap_or_default().1;
    let others =
        values.into_iter().map(|(number, value)| format!("\n    {mode} == {bits}'d{number} ? {value} :"));
    format!("{}\n    {last}", others.collect::<String>())
}

/// The parameters or ports of an instance in a module's body: in brackets, one a line, aligned.
pub(super) fn connections<'a>(pairs: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let pairs: Vec<_> = pairs.into_iter().collect();
    let width = pairs.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let lines: Vec<_> = pairs.iter().map(|(name, value)| format!("    .{name:width$}({value})")).collect();
    format!("(\n{}\n  )", lines.join(",\n"))
}

/// A constant of `width` bits, with those at `positions` set.
pub(super) fn mask(width: usize, positions: &[usize]) -> String {
    let literal = |lowest: usize| {
        let bits = LITERAL_BITS.min(width - lowest);
        let within = positions.iter().filter_map(|position| position.checked_sub(lowest));
        format!("{bits}'h{}", hex_mask(bits, &within.filter(|&bit| bit < bits).collect::<Vec<_>>()))
    };
    concatenation(&(0..width).step_by(LITERAL_BITS).rev().map(literal).collect::<Vec<_>>())
}

/// One bit of a CRC's remainder, as the parity of the bits of a vector that a mask picks.
pub(super) struct Parity {
    pub mask: String,
    pub inverted: bool,
}

impl Parity {
    /// `place` tells where a bit of the message is, in a vector of `width` bits.
    pub fn new(check: &ParityCheck, width: usize, place: impl Fn(usize) -> usize) -> Self {
        let places: Vec<usize> = check.terms.iter().map(|&term| place(term)).collect();
        Self { mask: mask(width, &places), inverted: check.inverted }
    }
}

/// The bits of `vector` at `indices`, the first lowest, with neighbours joined into ranges.
pub(super) fn gather(vector: &str, indices: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{vector}[{last}:{first}]"),
        _ => format!("{vector}[{}]", run[0]),
    };
    concatenation(&indices.chunk_by(|a, b| a + 1 == *b).rev().map(range).collect::<Vec<_>>())
}
