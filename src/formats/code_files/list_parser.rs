//! Reads one list of numbers, words and ranges from the tokens of a program's source.

use super::listing::{Entry, MAX_VALUES, Place, Word};
use super::tokens::{self, Token};

const MAX_DEPTH: usize = 4;
/// How far the search for a name, or for the end of a call, goes.
pub(super) const NEARBY: usize = 64;
/// Functions that only change the type of a list.
const WRAPPERS: [&str; 22] = [
    "array",
    "asarray",
    "tensor",
    "constant",
    "list",
    "tuple",
    "set",
    "frozenset",
    "c",
    "logical",
    "double",
    "single",
    "int",
    "int8",
    "int16",
    "int32",
    "int64",
    "uint8",
    "uint16",
    "uint32",
    "float32",
    "float64",
];

#[derive(Default)]
pub(super) struct List {
    pub rows: Vec<Vec<Entry>>,
    pub words: Vec<Word>,
    /// Some items are not words.
    pub has_numbers: bool,
    /// Some words are too large to be entries.
    pub has_long_words: bool,
    pub count: usize,
}

pub(super) struct Parser<'a> {
    tokens: &'a [(Token<'a>, u64)],
    pub at: usize,
    list: List,
    /// How many more numbers the file may hold.
    room: usize,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [(Token<'a>, u64)]) -> Self {
        Self { tokens, at: 0, list: List::default(), room: 4 * MAX_VALUES }
    }

    pub fn token(&self, at: usize) -> &'a Token<'a> {
        self.tokens.get(at).map_or(&Token::Newline, |(token, _)| token)
    }

    fn take(&mut self, sign: &str) -> bool {
        let is_next = *self.token(self.at) == Token::Sign(sign);
        self.at += usize::from(is_next);
        is_next
    }

    fn new_row(&mut self) {
        self.list.rows.extend(self.list.rows.last().is_none_or(|row| !row.is_empty()).then(Vec::new));
    }

    fn push(&mut self, value: f64) -> Option<()> {
        self.room = self.room.checked_sub(1)?;
        self.list.count += 1;
        let row = self.list.rows.last_mut()?;
        row.push(Entry {
            value,
            place: Place::Text { line: self.tokens.get(self.at - 1)?.1, column: row.len() + 1 },
        });
        Some(())
    }

    fn push_word(&mut self, word: Word) -> Option<()> {
        self.list.has_long_words |= word.value().is_none();
        self.push(word.value().unwrap_or_default())?;
        self.list.words.push(word);
        Some(())
    }

    fn number(&mut self) -> Option<f64> {
        let sign = if self.take("-") { -1.0 } else { 1.0 };
        self.at += 1;
        match *self.token(self.at - 1) {
            Token::Number(value) => Some(sign * value),
            Token::Text(text) => text.parse().ok().filter(|value: &f64| !value.is_nan()),
            Token::Name(name) => ["false", "true"]
                .iter()
                .position(|truth| name.eq_ignore_ascii_case(truth))
                .map(|value| value as f64),
            _ => None,
        }
    }

    /// A number, a word, a range, or a list of these.
    fn item(&mut self, depth: usize) -> Option<()> {
        let word = match self.token(self.at) {
            Token::Word(word) => Some(word.clone()),
            Token::Text(text) if text.len() >= 8 || text.starts_with("0x") => tokens::marked_word(text)
                .or_else(|| tokens::bit_string(text))
                .or_else(|| tokens::word(text, 4, Some(4 * text.len()))),
            _ => None,
        };
        if let Some(word) = word {
            self.at += 1;
            return self.push_word(word);
        }
        // Of `np.array(`, only the last name counts.
        while matches!(
            (self.token(self.at), self.token(self.at + 1)),
            (Token::Name(_), Token::Sign("." | "::"))
        ) {
            self.at += 2;
        }
        if matches!(self.token(self.at), Token::Name(name) if WRAPPERS.contains(name)) && depth < MAX_DEPTH {
            self.at += 1;
            return self.call(depth + 1);
        }
        if *self.token(self.at + 1) == Token::Sign("{") {
            self.take("'");
        }
        match [("[", "]"), ("{", "}"), ("(", ")")].into_iter().find(|(opening, _)| self.take(opening)) {
            Some((_, closing)) if depth < MAX_DEPTH => self.items(closing, depth + 1),
            Some(_) => None,
            None => self.number_or_range(),
        }
    }

    fn call(&mut self, depth: usize) -> Option<()> {
        self.take("(").then_some(())?;
        self.items(")", depth)
    }

    /// MATLAB's `1:7` and `1:2:7` include their end.
    fn number_or_range(&mut self) -> Option<()> {
        let first = self.number()?;
        if !self.take(":") {
            // A plain 0 may stand among the words of a mask.
            self.list.has_numbers |= first != 0.0;
            self.list.words.extend((first == 0.0).then(|| Word { bits: Vec::new(), is_exact: false }));
            return self.push(first);
        }
        self.list.has_numbers = true;
        let second = self.number()?;
        let (step, last) = if self.take(":") { (second, self.number()?) } else { (1.0, second) };
        let steps = Some((last - first) / step).filter(|steps| (0.0..MAX_VALUES as f64).contains(steps))?;
        (0..=steps as u32).try_for_each(|index| self.push(first + f64::from(index) * step))
    }

    fn items(&mut self, closing: &str, depth: usize) -> Option<()> {
        while !self.take(closing) {
            self.tokens.get(self.at)?;
            match (self.token(self.at), self.token(self.at + 1)) {
                (Token::Newline | Token::Sign(";"), _) => {
                    self.new_row();
                    self.at += 1;
                }
                (Token::Sign(","), _) => self.at += 1,
                // A call's further arguments, such as `dtype=int`, name a type.
                (Token::Name("dtype"), Token::Sign("=")) => {
                    self.at +=
                        (0..NEARBY).position(|step| *self.token(self.at + step) == Token::Sign(closing))?;
                }
                _ => {
                    let is_nested = *self.token(self.at) == Token::Sign("[") && closing == "]";
                    self.item(depth)?;
                    if is_nested {
                        self.new_row();
                    }
                    // In `[8-1 9]` the minus would be taken for a sign.
                    (*self.token(self.at) != Token::Sign("-")
                        || self
                            .list
                            .rows
                            .iter()
                            .rev()
                            .flatten()
                            .take(1)
                            .all(|entry| entry.value.fract() != 0.0 || entry.value < 0.0))
                    .then_some(())?;
                }
            }
        }
        Some(())
    }

    /// The value that starts at `at`, if nothing but the end of its statement follows.
    pub fn value(&mut self, at: usize) -> Option<List> {
        (self.at, self.list) = (at, List { rows: vec![Vec::new()], ..List::default() });
        self.item(0)?;
        // VHDL joins words with `&`, and a plain text may list numbers without brackets.
        while self.take("&")
            || matches!(self.token(self.at), Token::Number(_))
            || *self.token(self.at) == Token::Sign(",")
                && matches!(self.token(self.at + 1), Token::Number(_))
                && self.take(",")
        {
            while self.at < self.tokens.len() && *self.token(self.at) == Token::Newline {
                self.at += 1;
            }
            self.item(0)?;
        }
        if self.list.words.iter().all(|word| word.bits.is_empty()) {
            self.list.words.clear();
        }
        if *self.token(self.at + 1) == Token::Sign("'") {
            self.take(".");
        }
        self.take("'");
        if let (Token::Sign(sign @ ("+" | "-")), Token::Number(1.0), []) =
            (self.token(self.at), self.token(self.at + 1), &self.list.words[..])
        {
            self.list
                .rows
                .iter_mut()
                .flatten()
                .for_each(|entry| entry.value += if *sign == "+" { 1.0 } else { -1.0 });
            self.at += 2;
        }
        self.list.rows.retain(|row| !row.is_empty());
        matches!(self.token(self.at), Token::Newline | Token::Sign(";" | "," | "}" | ")" | "]"))
            .then(|| std::mem::take(&mut self.list))
    }
}
