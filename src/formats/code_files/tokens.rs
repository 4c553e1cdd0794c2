//! The tokens of a list in C, C++, Verilog, VHDL, MATLAB, Python or JSON.

use super::listing::{MAX_VALUES, Word};
use crate::formats::dumps::words;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    Number(f64),
    Word(Word),
    /// What stands in quotes.
    Text(&'a str),
    Sign(&'a str),
    Newline,
}

/// Longer signs go first.
const SIGNS: [&str; 6] = [":=", "=>", "<-", "::", "==", "+="];

/// Digits as a word. With `width`, the word has just that many bits.
pub(super) fn word(digits: &str, digit_bits: usize, width: Option<usize>) -> Option<Word> {
    let mut bits = Vec::new();
    words::parse(digits, digit_bits, &mut bits).ok()?;
    if let Some(width) = width {
        if width == 0 || width > MAX_VALUES || bits.iter().skip(width).any(|&bit| bit) {
            return None;
        }
        bits.resize(width, false);
    }
    Some(Word { bits, is_exact: width.is_some() || digits.len() > 1 && digits.starts_with('0') })
}

/// A word such as `0x1f`, `0b101` or `0xffULL`.
pub(super) fn marked_word(text: &str) -> Option<Word> {
    let text = text.trim_end_matches(['u', 'U', 'l', 'L']);
    match text.split_at_checked(2)? {
        ("0x" | "0X", digits) => word(&digits.replace('\'', ""), 4, None),
        ("0b" | "0B", digits) => word(&digits.replace('\'', ""), 1, None),
        _ => None,
    }
}

fn leading(text: &str, is_part: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|letter| !is_part(letter)).unwrap_or(text.len())]
}

fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Verilog's `32'hffff` or `'b101`.
fn verilog_number(text: &str) -> Option<(Token<'static>, usize)> {
    let size = leading(text, |letter| letter.is_ascii_digit());
    let rest = text[size.len()..].strip_prefix('\'')?;
    let (radix, rest) = rest.strip_prefix(['s', 'S']).unwrap_or(rest).split_at_checked(1)?;
    let rest = rest.strip_prefix(' ').unwrap_or(rest);
    let digits = leading(rest, is_name_letter);
    // Python's 'bad' is a string.
    if size.is_empty() && rest[digits.len()..].starts_with('\'') {
        return None;
    }
    let token = match radix {
        "h" | "H" => Token::Word(word(digits, 4, size.parse().ok())?),
        "o" | "O" => Token::Word(word(digits, 3, size.parse().ok())?),
        "b" | "B" => Token::Word(word(digits, 1, size.parse().ok())?),
        "d" | "D" => Token::Number(digits.replace('_', "").parse::<u32>().ok()?.into()),
        _ => return None,
    };
    Some((token, text.len() - rest.len() + digits.len()))
}

/// VHDL's `x"ffff"`, `12x"fff"` or `16#ff#`.
fn vhdl_number(text: &str) -> Option<(Token<'static>, usize)> {
    let size = leading(text, |letter| letter.is_ascii_digit());
    let rest = &text[size.len()..];
    let (digit_bits, opening, closing) = match (size, rest.as_bytes()) {
        (_, [b'x' | b'X', b'"', ..]) => (4, 2, '"'),
        (_, [b'b' | b'B', b'"', ..]) => (1, 2, '"'),
        ("16", [b'#', ..]) => (4, 1, '#'),
        ("2", [b'#', ..]) => (1, 1, '#'),
        _ => return None,
    };
    let digits = leading(&rest[opening..], is_name_letter);
    rest[opening + digits.len()..].strip_prefix(closing)?;
    let width = (closing == '"').then(|| size.parse().unwrap_or(digit_bits * digits.replace('_', "").len()));
    Some((Token::Word(word(digits, digit_bits, width)?), size.len() + opening + digits.len() + 1))
}

fn number(text: &str) -> (Token<'_>, usize) {
    let mut length = leading(text, |letter| is_name_letter(letter) || letter == '.').len();
    // MATLAB's dots, which continue a line, may follow a number at once.
    length = text[..length].find("...").unwrap_or(length);
    let is_marked = text.starts_with("0x") || text.starts_with("0X") || text.starts_with("0b");
    if is_marked {
        length =
            leading(text, |letter| is_name_letter(letter) || letter == '\'').trim_end_matches('\'').len();
    } else if text[..length].ends_with(['e', 'E']) && text[length..].starts_with(['+', '-']) {
        length += 1 + leading(&text[length + 1..], is_name_letter).len();
    }
    let digits = &text[..length];
    let decimal = || digits.trim_end_matches(['u', 'U', 'l', 'L', 'f', 'F']).parse().ok().map(Token::Number);
    (
        marked_word(digits)
            .map(Token::Word)
            .or_else(|| bit_string(digits).map(Token::Word))
            .or_else(decimal)
            .unwrap_or(Token::Name(digits)),
        length,
    )
}

/// Bits without separators. A shorter run of 0 and 1 is a position, such as 1001.
pub(super) fn bit_string(text: &str) -> Option<Word> {
    const MIN_BITS: usize = 8;
    word(text, 1, None).filter(|word| word.bits.len() >= MIN_BITS).map(|word| Word { is_exact: true, ..word })
}

/// The token that `text` starts with, unless that is space or a comment, and its length.
fn next<'a>(text: &'a str, before: Option<&Token>) -> (Option<Token<'a>>, usize) {
    let first = text.chars().next().unwrap_or_default();
    let line = || text.find('\n').unwrap_or(text.len());
    let some = |(token, length)| (Some(token), length);
    if let Some(found) = verilog_number(text).or_else(|| vhdl_number(text)) {
        return some(found);
    }
    let is_transpose = matches!(before, Some(Token::Sign("]" | ")" | ".")));
    match first {
        '\n' => some((Token::Newline, 1)),
        _ if first.is_whitespace() => (None, first.len_utf8()),
        _ if text.starts_with("...") || text.starts_with("\\\n") => (None, text.len().min(line() + 1)),
        _ if text.starts_with("/*") => (None, text.find("*/").map_or(text.len(), |end| end + 2).max(2)),
        '#' | '`' if text[1..].starts_with("define") => some((Token::Sign("define"), 7)),
        '#' if text.starts_with("#(") => (None, 1),
        '#' | '%' => (None, line()),
        _ if text.starts_with("//") || text.starts_with("--") => (None, line()),
        '"' | '\'' if first == '"' || !is_transpose && !text.starts_with("'{") && !text.starts_with("'(") => {
            let inside = leading(&text[1..], |letter| letter != first && letter != '\n');
            match text[1 + inside.len()..].starts_with(first) {
                true => some((Token::Text(inside), inside.len() + 2)),
                false => some((Token::Sign(&text[..1]), 1)),
            }
        }
        _ if text.strip_prefix('.').unwrap_or(text).starts_with(|digit: char| digit.is_ascii_digit()) => {
            some(number(text))
        }
        _ if is_name_letter(first) => {
            let name = leading(text, is_name_letter);
            some((Token::Name(name), name.len()))
        }
        _ => {
            let length =
                SIGNS.iter().find(|&sign| text.starts_with(sign)).map_or(first.len_utf8(), |sign| sign.len());
            some((Token::Sign(&text[..length]), length))
        }
    }
}

/// Each token with its line. `None` if there are more than any code file needs.
pub(super) fn tokens(mut text: &str) -> Option<Vec<(Token<'_>, u64)>> {
    let (mut tokens, mut line, mut bits): (Vec<(Token, u64)>, _, _) = (Vec::new(), 1, 0);
    while !text.is_empty() {
        let (token, length) = next(text, tokens.last().map(|(token, _)| token));
        if let Some(Token::Word(word)) = &token {
            bits += word.bits.len();
        }
        tokens.extend(token.map(|token| (token, line)));
        line += text[..length].matches('\n').count() as u64;
        text = &text[length..];
        if tokens.len() > 4 * MAX_VALUES || bits > 64 * MAX_VALUES {
            return None;
        }
    }
    Some(tokens)
}
