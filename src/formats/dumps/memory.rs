//! Memory files as Verilog's `$writememh` and `$writememb` write them, and Xilinx's `.coe` files.

use super::HEAD_BYTES;
use super::words::{self, Unpacker};
use crate::error::{Result, ensure, invalid};
use crate::formats::framing::{Content, Framing, Values};
use crate::formats::input::Input;
use crate::formats::reading::Remarks;
use crate::formats::text::{self, Lines, excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Radix {
    Binary = 1,
    Hex = 4,
}

/// Takes comments and headers out of one line after another.
#[derive(Default)]
struct Scanner {
    in_comment: bool,
}

impl Scanner {
    /// Replaces `kept` with the words and addresses of `line`.
    fn strip(&mut self, mut line: &str, kept: &mut String) {
        kept.clear();
        if !self.in_comment && (line.trim_start().starts_with([';', '#']) || coe_radix(line).is_some()) {
            return;
        }
        loop {
            let mark = if self.in_comment { "*/" } else { "/*" };
            let (before, after) =
                line.split_once(mark).map_or((line, None), |(before, after)| (before, Some(after)));
            if !self.in_comment {
                let (data, comment) =
                    before.split_once("//").map_or((before, false), |(data, _)| (data, true));
                // A .coe file names its list.
                kept.push_str(
                    data.split_once('=')
                        .filter(|(key, _)| key.to_ascii_lowercase().contains("vector"))
                        .map_or(data, |(_, list)| list),
                );
                kept.push(' ');
                if comment {
                    return;
                }
            }
            let Some(rest) = after else { return };
            (self.in_comment, line) = (!self.in_comment, rest);
        }
    }
}

fn coe_radix(line: &str) -> Option<&str> {
    let (key, value) = line.split_once('=')?;
    key.trim_end().to_ascii_lowercase().ends_with("radix").then(|| value.trim().trim_end_matches([';', ' ']))
}

fn tokens(stripped: &str) -> impl Iterator<Item = &str> {
    stripped
        .split(|letter: char| letter.is_whitespace() || matches!(letter, ',' | ';' | '\x1a'))
        .filter(|token| !token.is_empty())
}

/// A word less its `0x` or `8'h`.
fn digits(word: &str, radix: Radix) -> &str {
    let marks = if radix == Radix::Hex { ["0x", "0X", "'h", "'H"] } else { ["0b", "0B", "'b", "'B"] };
    let sized = word.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let after = |mark: &str| if mark.starts_with('0') { word } else { sized }.strip_prefix(mark);
    // The word 0x has an unknown digit, and no mark.
    marks.into_iter().find_map(after).filter(|digits| !digits.is_empty()).unwrap_or(word)
}

/// The words of a text, without its addresses.
pub(in crate::formats) fn words_of(text: &str) -> Vec<String> {
    let (mut scanner, mut stripped, mut words) = (Scanner::default(), String::new(), Vec::new());
    for line in text.lines() {
        scanner.strip(line, &mut stripped);
        words.extend(tokens(&stripped).filter(|token| !token.starts_with('@')).map(str::to_owned));
    }
    words
}

/// The radix of a text that is a dump, and cannot be decimal numbers. With `by_name`, the file's
/// name says that it is a dump, so only a minus sign or the like speaks against that.
pub(in crate::formats) fn radix_of(head: &str, by_name: bool) -> Option<Radix> {
    if let Some(radix) = head.lines().find_map(coe_radix) {
        return [("2", Radix::Binary), ("16", Radix::Hex)]
            .into_iter()
            .find(|(name, _)| *name == radix)
            .map(|(_, radix)| radix);
    }
    let words = words_of(head);
    let are = |radix, allowed: fn(char) -> bool| {
        let is_digit = |letter: char| allowed(letter) || "_xXzZ".contains(letter);
        words.len() > 1 && words.iter().all(|word| digits(word, radix).chars().all(is_digit))
    };
    let has_one_length = words.iter().all(|word| word.len() == words[0].len());
    let has_leading_zero = words.iter().any(|word| word.starts_with('0') && word.len() > 1);
    if are(Radix::Binary, |letter| matches!(letter, '0' | '1')) && has_one_length && words[0].len() > 2 {
        return (by_name || has_leading_zero || words[0].len() >= 16).then_some(Radix::Binary);
    }
    // The first word may be a header, such as "A".
    let is_not_decimal = words.iter().skip(1).any(|word| word.parse::<f64>().is_err());
    let is_hex = are(Radix::Hex, |letter| letter.is_ascii_hexdigit());
    (is_hex && (by_name || is_not_decimal)).then_some(Radix::Hex)
}

/// What a text is, if it is a kind of dump that is not read.
pub(in crate::formats) fn foreign(head: &str) -> Option<&'static str> {
    let starts = |start: &str| {
        head.lines().any(|line| {
            line.trim_start().get(..start.len()).is_some_and(|found| found.eq_ignore_ascii_case(start))
        })
    };
    let is_record = |line: &str| {
        line.trim()
            .strip_prefix(':')
            .is_some_and(|rest| rest.len() >= 10 && rest.bytes().all(|digit| digit.is_ascii_hexdigit()))
    };
    if head.lines().next().is_some_and(is_record) {
        Some("an Intel HEX file; turn it into raw bytes with objcopy -I ihex -O binary")
    } else if starts("$timescale") || starts("$scope") {
        Some("a VCD waveform; write the values with $writememh or $fdisplay")
    } else {
        starts("address_radix").then_some("a .mif file; write the values with $writememh")
    }
}

pub(in crate::formats) struct Memory {
    lines: Lines,
    radix: Radix,
    unpacker: Unpacker,
    scanner: Scanner,
    stripped: String,
    bits: Vec<bool>,
    /// The address of the next word, once there was a word or an address.
    address: Option<u64>,
    line: u64,
    /// Values that did not fit the last read.
    surplus: Vec<f32>,
}

impl Memory {
    pub fn new(
        mut input: Input,
        radix: Radix,
        framing: Framing,
        lane_bits: Option<u32>,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let parsed = |word: &String| {
            let mut bits = Vec::new();
            words::parse(digits(word, radix), radix as usize, &mut bits).ok().map(|()| bits)
        };
        let sample: Vec<Vec<bool>> =
            words_of(&text::head(&mut input, 8 * HEAD_BYTES)?).iter().filter_map(parsed).collect();
        let mut width = sample.iter().map(Vec::len).max().unwrap_or(8);
        let are_single_bits = width == radix as usize && sample.iter().all(|word| !word[1..].contains(&true));
        if are_single_bits && framing.content != Content::Llrs {
            width = 1;
        }
        let unpacker = Unpacker::new(framing, width, &sample, lane_bits, remarks)?;
        let (stripped, bits, surplus) = Default::default();
        Ok(Self {
            lines: Lines::new(input)?,
            radix,
            unpacker,
            scanner: Scanner::default(),
            stripped,
            bits,
            address: None,
            line: 1,
            surplus,
        })
    }
}

impl Values for Memory {
    fn read_up_to(&mut self, count: usize, values: &mut Vec<f32>) -> Result<()> {
        values.append(&mut self.surplus);
        while values.len() < count {
            let Some((line, text)) = self.lines.next()? else { break };
            self.scanner.strip(text, &mut self.stripped);
            let before = values.len();
            for token in tokens(&self.stripped) {
                let place = || format!("{}, line {line}: {}", self.lines.name().display(), excerpt(token));
                if let Some(address) = token.strip_prefix('@') {
                    let address = u64::from_str_radix(address, 16)
                        .map_err(|_| invalid!("{} is not an address; remove it", place()))?;
                    let due = *self.address.get_or_insert(address);
                    ensure!(
                        address == due,
                        "{} is not the next address, @{due:x}; dump the words in order and without a gap",
                        place()
                    );
                    continue;
                }
                words::parse(digits(token, self.radix), self.radix as usize, &mut self.bits)
                    .and_then(|()| self.unpacker.push(&mut self.bits, values))
                    .map_err(|fault| invalid!("{} {fault}", place()))?;
                ensure!(
                    values.len() - before <= text::MAX_LINE_BYTES / 2,
                    "{} ends a line of too many values; put one word on each line",
                    place()
                );
                (self.address, self.line) = (Some(self.address.unwrap_or(0).wrapping_add(1)), line);
            }
        }
        self.surplus = values.split_off(count.min(values.len()));
        Ok(())
    }

    fn place(&self) -> String {
        format!("{}, line {}", self.lines.name().display(), self.line)
    }

    fn is_integer(&self) -> bool {
        self.unpacker.is_integer()
    }
}
