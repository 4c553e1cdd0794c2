//! Finds the lists that a program's source or a JSON file gives names to.
//!
//! Nothing is evaluated. A list that is part of an expression, or is changed later, is found too,
//! but as a fault, so that it is never read in part.

use super::list_parser::{List, NEARBY, Parser};
use super::listing::names_frozen;
use super::tokens::{self, Token};
use crate::formats::rows::NUMBERS_IN_A_TITLE;

const MAX_STATEMENTS: usize = 256;

pub(super) struct Statement {
    pub name: String,
    pub line: u64,
    /// Or why it cannot be read.
    pub list: Result<List, String>,
}

#[derive(Default)]
pub(super) struct Script {
    pub statements: Vec<Statement>,
    /// The value of a variable called N.
    pub n: Option<f64>,
    /// Some line holds little but numbers, and is part of no statement.
    pub has_loose_numbers: bool,
}

impl<'a> Parser<'a> {
    /// The name that is declared before `end`, past its sizes and its type.
    fn name_before(&self, end: usize) -> Option<&'a str> {
        let (mut depth, mut name, mut is_past_colon) = (0_usize, None, false);
        for at in (end.saturating_sub(NEARBY)..end).rev() {
            match *self.token(at) {
                Token::Sign("]" | ")") => depth += 1,
                Token::Sign("[" | "(") if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                Token::Name(found) | Token::Text(found) if is_past_colon => return Some(found),
                Token::Name(found) | Token::Text(found) => name = name.or(Some(found)),
                Token::Sign(":") if name.is_some() => is_past_colon = true,
                Token::Newline if name.is_none() => {}
                Token::Newline | Token::Sign(";" | "," | "{" | "(" | "[") => break,
                _ => {}
            }
        }
        name
    }

    /// If a statement's value comes after `at`: its name, and where the value starts.
    fn head(&self, at: usize) -> Option<(&'a str, usize)> {
        let (name, start) = match (self.token(at), self.token(at + 1), self.token(at + 2)) {
            (Token::Sign("=" | ":=" | "=>" | "<-"), ..) => (self.name_before(at)?, at + 1),
            (Token::Sign("define"), Token::Name(name), _) => (*name, at + 2),
            (Token::Sign("."), Token::Name(name), Token::Sign("("))
                if matches!(self.token(at + 3), Token::Word(_)) =>
            {
                (*name, at + 2)
            }
            (Token::Name(name) | Token::Text(name), Token::Sign(":"), _) => (*name, at + 2),
            (Token::Name(name), Token::Sign("{"), _) => (*name, at + 1),
            (Token::Name(name), Token::Sign("("), Token::Sign("{") | Token::Text(_)) => (*name, at + 1),
            _ => return None,
        };
        // The bracket that opens a list may stand on the next line.
        let skipped = (start..start + NEARBY).position(|at| *self.token(at) != Token::Newline).unwrap_or(0);
        Some((
            name,
            if matches!(self.token(start + skipped), Token::Sign(_) | Token::Word(_)) {
                start + skipped
            } else {
                start
            },
        ))
    }

    /// Whether what starts at `start` holds a list, though it cannot be read.
    fn holds_data(&self, start: usize) -> bool {
        let near = || {
            (start..start + NEARBY)
                .map(|at| self.token(at))
                .take_while(|token| !matches!(token, Token::Sign(";" | "=" | ":=") | Token::Text(_)))
        };
        let is_open = near()
            .take_while(|token| **token != Token::Newline)
            .any(|token| matches!(token, Token::Sign("[" | "{")));
        let near = || near().take_while(move |token| is_open || **token != Token::Newline);
        near().filter(|token| matches!(token, Token::Number(_))).count() > 2
            || near().any(|token| matches!(token, Token::Word(word) if word.bits.len() >= 16))
    }

    fn is_line_of_numbers(&self, start: usize) -> bool {
        let line =
            || (start..start + NEARBY).map(|at| self.token(at)).take_while(|token| **token != Token::Newline);
        let numbers = line().filter(|token| matches!(token, Token::Number(_) | Token::Word(_))).count();
        let names = line().filter(|token| matches!(token, Token::Name(_) | Token::Text(_))).count();
        let has_statement = names > 0 && (start..start + line().count()).any(|at| self.head(at).is_some());
        numbers > NUMBERS_IN_A_TITLE * names && !has_statement
    }
}

impl Script {
    pub fn parse(text: &str) -> Self {
        let (mut script, tokens) = (Self::default(), tokens::tokens(text).unwrap_or_default());
        let mut parser = Parser::new(&tokens);
        let (mut at, mut is_first) = (0, true);
        while let Some((token, line)) = tokens.get(at) {
            let is_bare = is_first && matches!(token, Token::Word(_) | Token::Sign("{" | "'"));
            let starts_line = at == 0 || *parser.token(at - 1) == Token::Newline;
            is_first &= *token == Token::Newline;
            if let (Token::Name(name), Token::Sign("+="), _)
            | (
                Token::Name(name),
                Token::Sign("."),
                Token::Name("append" | "extend" | "insert" | "push_back" | "remove"),
            ) = (token, parser.token(at + 1), parser.token(at + 2))
            {
                script.change(name, *line);
            }
            let Some((name, start)) = parser.head(at).or(is_bare.then_some(("", at))) else {
                script.has_loose_numbers |= starts_line && parser.is_line_of_numbers(at);
                at += 1;
                continue;
            };
            let value = parser.value(start);
            let is_list =
                |list: &List| list.count > 1 || list.words.first().is_some_and(|word| word.bits.len() > 8);
            if *token == Token::Sign("=") && !value.as_ref().is_some_and(is_list)
                || *parser.token(at.saturating_sub(1)) == Token::Sign(")")
            {
                script.change(name, *line);
            }
            let is_plain = matches!((parser.token(start), parser.token(start + 1)), (Token::Number(_), next) if *next != Token::Sign(":"));
            let is_title =
                |list: &List| is_plain && list.count <= NUMBERS_IN_A_TITLE && names_frozen(name).is_none();
            let list = match value {
                Some(list) if is_list(&list) && !is_title(&list) => Ok(list),
                Some(list) => {
                    let scalar = list.rows.first().filter(|_| name.eq_ignore_ascii_case("n"));
                    script.n = script.n.or(scalar.map(|row| row[0].value));
                    at += 1;
                    continue;
                }
                None if !is_bare && parser.holds_data(start) => {
                    Err("is not a plain list of numbers, and expressions are not worked out; write out its values".to_owned())
                }
                None => {
                    at += 1;
                    continue;
                }
            };
            at = if list.is_ok() { parser.at } else { at + 1 };
            script.statements.push(Statement { name: name.to_owned(), line: *line, list });
            if script.statements.len() > MAX_STATEMENTS {
                return Self::default();
            }
        }
        script
    }

    fn change(&mut self, name: &str, line: u64) {
        for statement in self.statements.iter_mut().filter(|statement| statement.name == name) {
            statement.list = Err(format!(
                "is changed on line {line}, and expressions are not worked out; write out its values"
            ));
        }
    }
}
