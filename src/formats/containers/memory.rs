//! Memory files as Verilog's `$writememh` and `$writememb` write them, and Xilinx's `.coe` files.

use super::{Claim, Clues, Container, HEAD_BYTES, LlrFormat, Request, Stored, Traits, Values};
use crate::error::{Result, ensure, invalid};
use crate::formats::dumps::words::{self, Unpacker};
use crate::formats::framing::{Content, Framing};
use crate::formats::input::Input;
use crate::formats::names::extension;
use crate::formats::reading::Remarks;
use crate::formats::text::{self, Lines, excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Radix {
    Binary = 1,
    Hex = 4,
    /// Only a `.coe` file declares it.
    Decimal,
}

/// Takes comments and headers out of one line after another.
#[derive(Default)]
struct Scanner {
    in_comment: bool,
    /// In a `.coe` file, a comment follows each `;`.
    is_coe: bool,
}

impl Scanner {
    /// Replaces `kept` with the words and addresses of `line`.
    fn strip(&mut self, mut line: &str, kept: &mut String) {
        kept.clear();
        if !self.in_comment && (line.trim_start().starts_with([';', '#']) || coe_radix(line).is_some()) {
            self.is_coe |= coe_radix(line).is_some();
            return;
        }
        if self.is_coe {
            line = line.split(';').next().unwrap_or_default();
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
                        .filter(|(key, _)| {
                            ["vector", "coefdata"].iter().any(|name| key.to_ascii_lowercase().contains(name))
                        })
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
    let (key, value) = line.split(';').next()?.split_once('=')?;
    let key = key.trim().to_ascii_lowercase();
    (key == "radix" || key == "memory_initialization_radix" || key == "coefficient_radix")
        .then(|| value.trim())
}

/// The radix that a `.coe` file names.
fn declared_radix(head: &str) -> Option<Radix> {
    let declared = head.lines().find_map(coe_radix)?;
    let radices = [("2", Radix::Binary), ("10", Radix::Decimal), ("16", Radix::Hex)];
    radices.into_iter().find(|(name, _)| *name == declared).map(|(_, radix)| radix)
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

/// The radix of a text that is a dump, and cannot be decimal numbers. Where the file's
/// name says that it is a dump, only a minus sign or the like speaks against that.
fn radix_of(head: &str, extension: &str) -> Option<Radix> {
    if let Some(radix) = declared_radix(head) {
        return Some(radix);
    }
    let by_name = ["hex", "mem", "memh", "memb"].contains(&extension);
    let words = words_of(head);
    let are = |radix, allowed: fn(char) -> bool| {
        let is_digit = |letter: char| allowed(letter) || "_xXzZ".contains(letter);
        !words.is_empty() && words.iter().all(|word| digits(word, radix).chars().all(is_digit))
    };
    let has_one_length = words.iter().all(|word| word.len() == words[0].len());
    let has_leading_zero = words.iter().any(|word| word.starts_with('0') && word.len() > 1);
    if are(Radix::Binary, |letter| matches!(letter, '0' | '1')) && has_one_length && words[0].len() > 2 {
        return (by_name || has_leading_zero || words[0].len() >= 16).then_some(Radix::Binary);
    }
    // The first word may be a header, such as "A".
    let is_not_decimal = words
        .iter()
        .skip(usize::from(words.len() > 1 || head.trim().len() < 4))
        .any(|word| word.parse::<f64>().is_err());
    let is_hex = are(Radix::Hex, |letter| letter.is_ascii_hexdigit());
    (is_hex && (by_name || is_not_decimal)).then_some(Radix::Hex)
}

/// What a text is, if it is a kind of dump that is not read.
fn foreign(head: &str) -> Option<&'static str> {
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

pub(super) struct MemoryFile;

impl Container for MemoryFile {
    fn claim(&self, clues: &Clues) -> Option<Claim> {
        let (head, framing) = (clues.head.as_deref()?, clues.framing);
        let is_dump = match (radix_of(head, &clues.extension), framing.content) {
            // A block of bits without separators is a row of text, and is read from the left.
            (Some(Radix::Binary), Content::Llrs) => {
                let length = words_of(head).first().map_or(0, String::len);
                declared_radix(head).is_some() || length < 16 || !length.is_multiple_of(framing.block)
            }
            (Some(Radix::Binary), _) | (None, _) => false,
            (Some(_), Content::Llrs) => true,
            (Some(_), _) => {
                head.contains(|letter: char| !"01".contains(letter) && !letter.is_whitespace())
                    || head.split_whitespace().all(|word| word.len() == 2)
            }
        };
        (is_dump || foreign(head).is_some()).then_some(Claim::Look)
    }

    fn open(&self, mut input: Input, request: Request) -> Result<Stored> {
        let (head, mut remarks) = (text::head(&mut input, HEAD_BYTES)?, Remarks::default());
        if let Some(what) = foreign(&head) {
            return Err(invalid!("{} is {what}", input.name().display()));
        }
        let told =
            request.format.map(|format| if format == LlrFormat::Memb { Radix::Binary } else { Radix::Hex });
        let radix = declared_radix(&head)
            .or(told)
            .or(radix_of(&head, &extension(input.name())))
            .unwrap_or(Radix::Hex);
        let memory = Memory::new(input, radix, request, &mut remarks)?;
        Ok(Stored {
            format: if radix == Radix::Binary { LlrFormat::Memb } else { LlrFormat::Hex },
            traits: memory.unpacker.as_ref().map_or(Traits::default(), Unpacker::traits),
            heeds: if memory.unpacker.is_some() { &["--lane-bits", "--big-endian"] } else { &[] },
            values: Box::new(memory),
            remarks,
        })
    }
}

struct Memory {
    lines: Lines,
    radix: Radix,
    /// `None` for decimal numbers.
    unpacker: Option<Unpacker>,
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
    fn new(mut input: Input, radix: Radix, request: Request, remarks: &mut Remarks) -> Result<Self> {
        let Request { framing, choices, .. } = request;
        let parsed = |word: &String| {
            let mut bits = Vec::new();
            let is_word = radix != Radix::Decimal
                && words::parse(digits(word, radix), radix as usize, &mut bits).is_ok();
            is_word.then_some(bits)
        };
        let sample: Vec<Vec<bool>> =
            words_of(&text::head(&mut input, 8 * HEAD_BYTES)?).iter().filter_map(parsed).collect();
        let mut width = sample.iter().map(Vec::len).max().unwrap_or(8);
        let are_single_bits = width == radix as usize && sample.iter().all(|word| !word[1..].contains(&true));
        if are_single_bits && framing.content != Content::Llrs {
            width = 1;
        }
        remarks.warnings.extend(padded_bits_warning(&sample, width, framing));
        let unpacker = (radix != Radix::Decimal)
            .then(|| Unpacker::new(framing, width, &sample, choices, remarks))
            .transpose()?;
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

/// For words of bits that seem to hold one each.
fn padded_bits_warning(sample: &[Vec<bool>], width: usize, framing: Framing) -> Option<String> {
    let ones = sample.iter().filter(|word| word[0]).count();
    let is_padded =
        sample.len() >= 16 && 5 * ones > sample.len() && sample.iter().all(|word| !word[1..].contains(&true));
    (is_padded && width > 1 && framing.content != Content::Llrs).then(|| {
        format!(
            "every word is 0 or 1, but was read as {width} bits; if each is one bit, add --in-format text"
        )
    })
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
                    let address = u64::from_str_radix(&address.replace('_', ""), 16)
                        .map_err(|_| invalid!("{} is not an address; remove it", place()))?;
                    let due = *self.address.get_or_insert(address);
                    ensure!(
                        address == due,
                        "{} is not the next address, @{due:x}; dump the words in order and without a gap",
                        place()
                    );
                    continue;
                }
                let pushed = match &mut self.unpacker {
                    Some(unpacker) => {
                        words::parse(digits(token, self.radix), self.radix as usize, &mut self.bits)
                            .and_then(|()| unpacker.push(&mut self.bits, values))
                    }
                    None => {
                        token.parse().map(|value| values.push(value)).map_err(|_| "is not a decimal number")
                    }
                };
                pushed.map_err(|fault| invalid!("{} {fault}", place()))?;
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
}
