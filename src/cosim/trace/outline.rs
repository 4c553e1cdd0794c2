//! Enough of a design's Verilog to tell which module a signal is in, and what it is worked out from.
//!
//! It only ranks signals that are known to differ, so Verilog that it misreads costs a less helpful choice at worst.

use std::collections::{HashMap, HashSet};

use crate::handoff::scan::{Token, scan, tokens};
use crate::hdl::Design;

/// After `(` or `,`, these start the next port, parameter or connection.
const LIST_ITEMS: [&str; 6] = [".", "input", "output", "inout", "parameter", "localparam"];

/// The modules by their names.
pub(crate) struct Outline<'a>(pub HashMap<&'a str, Module<'a>>);

#[derive(Default)]
pub(crate) struct Module<'a> {
    /// Among the design's.
    pub source: usize,
    pub inputs: HashSet<&'a str>,
    pub instances: Vec<Instance<'a>>,
    pub clauses: Vec<Clause<'a>>,
}

pub(crate) struct Instance<'a> {
    pub module: &'a str,
    pub name: &'a str,
    /// Of the last block that began before it. Two branches of a `generate` may use one name.
    label: &'a str,
}

/// A statement, or one item of a list of declarations or connections.
#[derive(Default)]
pub(crate) struct Clause<'a> {
    pub words: Vec<&'a str>,
    /// That of its assignment, or else its first.
    pub line: usize,
    /// What it assigns to.
    pub targets: Vec<&'a str>,
    /// Its targets take values of the cycle before.
    pub is_clocked: bool,
    /// The instance whose statement it is part of.
    pub instance: Option<usize>,
}

impl<'a> Outline<'a> {
    pub fn of(design: &'a Design) -> Self {
        let defined = design.sources.iter().flat_map(|source| scan(&source.text).modules);
        let known: HashSet<&str> = defined.map(|(_, module)| module).collect();
        let mut modules = HashMap::new();
        for (source, file) in design.sources.iter().enumerate() {
            let code: Vec<Token> = tokens(&file.text).filter(Token::is_code).collect();
            for text in code.split(|token| token.text == "module").skip(1) {
                let body = text.split(|token| token.text == "endmodule").next().unwrap_or_default();
                if let Some((name, body)) = body.split_first() {
                    modules.insert(name.text, Module { source, ..Module::of(body, &known) });
                }
            }
        }
        Self(modules)
    }
}

impl<'a> Module<'a> {
    fn of(body: &[Token<'a>], known: &HashSet<&str>) -> Self {
        let (mut module, mut clause) = (Self::default(), Clause::default());
        let (mut depth, mut clause_depth, mut label) = (0, 0, "");
        for (index, token) in body.iter().enumerate() {
            let ahead = |count: usize| body.get(index + count).map_or("", |token| token.text);
            if clause.words.is_empty() {
                (clause.line, clause_depth) = (token.line, depth);
            }
            match token.text {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                "begin" if ahead(1) == ":" => label = ahead(2),
                "=" if depth == clause_depth && clause.targets.is_empty() => clause.assign(token.line),
                name if depth == 0 && known.contains(name) => {
                    clause.instance = Some(module.instances.len());
                    module.instances.push(Instance { module: name, name: "", label });
                }
                name if depth == 0 && token.is_name() => {
                    let unnamed = module.instances.last_mut().filter(|instance| instance.name.is_empty());
                    unnamed.into_iter().for_each(|instance| instance.name = name);
                }
                _ => {}
            }
            let ends = match token.text {
                ";" | "," if depth == 0 => true,
                "(" | "," => depth == 1 && LIST_ITEMS.contains(&ahead(1)),
                _ => false,
            };
            clause.words.push(token.text);
            if ends {
                let next =
                    Clause { instance: clause.instance.filter(|_| token.text != ";"), ..Clause::default() };
                module.clauses.push(std::mem::replace(&mut clause, next));
            }
        }
        module.note_inputs();
        module
    }

    /// Those of its header. A name after a comma is of the kind before it.
    fn note_inputs(&mut self) {
        let length = self
            .clauses
            .iter()
            .position(|clause| clause.words.last() == Some(&";"))
            .map_or(0, |last| last + 1);
        for clause in self.clauses[..length].iter().filter(|clause| clause.words[0] == "input") {
            let declared = clause.words.windows(2).filter(|pair| [",", ")"].contains(&pair[1]));
            self.inputs.extend(declared.map(|pair| pair[0]));
        }
    }

    /// The instance that a scope stands for, if it is no block. `outer` is the scope before it.
    pub fn instance(&self, scope: &str, outer: &str) -> Option<usize> {
        let named = self.instances.iter().enumerate().filter(|(_, instance)| instance.name == scope);
        named.min_by_key(|(_, instance)| instance.label != outer).map(|(index, _)| index)
    }
}

impl Clause<'_> {
    /// The words so far end with what is assigned to: a name with its ranges, or several in braces.
    fn assign(&mut self, line: usize) {
        self.line = line;
        self.is_clocked = self.words.last() == Some(&"<");
        let (mut ranges, mut braces) = (0, 0);
        for &word in self.words.iter().rev().skip(self.is_clocked.into()) {
            match word {
                "]" => ranges += 1,
                "[" => ranges -= 1,
                _ if ranges > 0 => {}
                "}" => braces += 1,
                "{" => braces -= 1,
                "," => {}
                name => self.targets.push(name),
            }
            if ranges == 0 && braces == 0 && word != "[" {
                break;
            }
        }
    }

    /// Whether it gives a value to this port or parameter of an instance.
    pub fn connects(&self, instance: usize, port: &str) -> bool {
        self.instance == Some(instance) && self.words.starts_with(&[".", port])
    }
}
