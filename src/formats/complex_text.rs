//! Complex numbers as programs print them: `1+2i`, `(1 - 2j)`, `1 + j*(2)` and `(1,2)`.

/// So many lines of a text show how it is written.
const TELLING_LINES: usize = 200;
const MAX_NUMBER_BYTES: usize = 64;

/// A number with any sign and `i` or `j`, which `text` starts with.
struct Term<'a> {
    is_negative: bool,
    digits: &'a str,
    is_imaginary: bool,
    rest: &'a str,
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).map_or(text, str::trim_start))
}

fn digits(text: &str) -> Option<(&str, &str)> {
    let mut previous = b' ';
    let is_part = |&byte: &u8| match (std::mem::replace(&mut previous, byte), byte) {
        (b'e' | b'E', b'+' | b'-') => true,
        _ => byte.is_ascii_digit() || b".eE".contains(&byte),
    };
    let (digits, rest) = text.split_at(text.bytes().take(MAX_NUMBER_BYTES).take_while(is_part).count());
    digits.parse::<f64>().is_ok().then_some((digits, rest))
}

fn term(text: &str) -> Option<Term<'_>> {
    let (is_negative, text) = sign(text);
    if let Some(factor) = ["j*", "i*", "1j*", "1i*"].iter().find_map(|unit| text.strip_prefix(unit)) {
        let inner = factor.strip_prefix('(');
        let (negates, unsigned) = sign(inner.unwrap_or(factor));
        let (digits, rest) = digits(unsigned)?;
        let rest = if inner.is_some() { rest.strip_prefix(')')? } else { rest };
        return Some(Term { is_negative: is_negative != negates, digits, is_imaginary: true, rest });
    }
    let (digits, rest) = digits(text)?;
    let after_unit = ["i", "j", "*i", "*j", "*1i", "*1j"].iter().find_map(|unit| rest.strip_prefix(unit));
    let term =
        Term { is_negative, digits, is_imaginary: after_unit.is_some(), rest: after_unit.unwrap_or(rest) };
    (!term.rest.starts_with(is_in_word)).then_some(term)
}

/// The terms of a line, and each letter that is in none.
fn pieces(mut line: &str) -> impl Iterator<Item = Result<Term<'_>, char>> {
    let mut is_after_word = false;
    std::iter::from_fn(move || {
        let letter = line.chars().next()?;
        let term = term(line).filter(|_| !is_after_word);
        is_after_word = term.is_none() && is_in_word(letter);
        line = term.as_ref().map_or(&line[letter.len_utf8()..], |term| term.rest);
        Some(term.ok_or(letter))
    })
}

pub(super) fn has_imaginary(line: &str) -> bool {
    line.contains(['i', 'j']) && pieces(line).flatten().any(|term| term.is_imaginary)
}

/// The line with two numbers for each complex one. A part that is not written is 0.
pub(super) fn in_parts(line: &str) -> String {
    let (mut parts, mut lacks_imaginary) = (String::new(), false);
    for piece in pieces(line) {
        let Term { is_negative, digits, is_imaginary, .. } = match piece {
            Ok(term) => term,
            Err(letter) => {
                if !letter.is_whitespace() && std::mem::take(&mut lacks_imaginary) {
                    parts += " 0";
                }
                parts.push(letter);
                continue;
            }
        };
        if std::mem::take(&mut lacks_imaginary) != is_imaginary {
            parts += " 0";
        }
        parts.extend([" ", if is_negative { "-" } else { "" }, digits]);
        lacks_imaginary = !is_imaginary;
    }
    parts + if lacks_imaginary { " 0" } else { "" }
}

fn first_lines(head: &str) -> impl Iterator<Item = &str> {
    head.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%', '/']))
        .take(TELLING_LINES)
}

/// A title may hold one such term, as `1080i` is.
pub(super) fn is_written_with_imaginary(head: &str) -> bool {
    let terms = first_lines(head).filter(|line| line.contains(['i', 'j'])).flat_map(pieces).flatten();
    terms.filter(|term| term.is_imaginary).nth(3).is_some()
}

/// As C++ prints them.
pub(super) fn is_written_in_pairs(head: &str) -> bool {
    let is_pair = |after: &str| {
        let parts = after.split_once(')').and_then(|(inner, _)| inner.split_once(','));
        parts.is_some_and(|parts| {
            <[&str; 2]>::from(parts).iter().all(|part| part.trim().parse::<f64>().is_ok())
        })
    };
    first_lines(head).flat_map(|line| line.split('(').skip(1)).filter(|after| is_pair(after)).nth(7).is_some()
}
