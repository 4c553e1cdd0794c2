//! Reads the value change dumps of Verilator and Icarus, which have one change on each line.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use crate::error::{IoContext, Result};

/// The name of the core in the bench for Icarus.
const INSTANCE: &str = "u_core";
const FEMTOSECONDS_PER_CYCLE: u64 = 10_000_000;

pub(crate) struct Variable {
    /// The scopes that lead to it from the top module.
    pub scopes: Vec<String>,
    pub name: String,
    pub width: usize,
    /// Such as `[7:0]`, or empty.
    pub range: String,
    /// Variables that are one net share a slot.
    pub slot: usize,
}

#[derive(Default)]
pub(crate) struct Header {
    /// As it stands, up to `$enddefinitions`.
    pub text: String,
    /// The scopes down to the top module, with a dot after each.
    pub root: String,
    pub variables: Vec<Variable>,
    /// The slot of each identifier code.
    pub slots: HashMap<Vec<u8>, usize>,
    pub ticks_per_cycle: u64,
}

pub(crate) enum Line<'a> {
    Time(u64),
    Change { value: &'a [u8], code: &'a [u8] },
    Other,
}

impl Header {
    pub fn parse(text: String, top: &str) -> Self {
        let (mut header, mut scopes, mut root_depth) = (Self::default(), Vec::new(), None);
        for command in text.split_inclusive("$end\n") {
            match *command.split_whitespace().collect::<Vec<_>>() {
                ["$timescale", ref unit @ .., _] => header.ticks_per_cycle = ticks_per_cycle(&unit.concat()),
                ["$scope", _, name, _] => {
                    scopes.push(name.to_owned());
                    if root_depth.is_none() && [top, INSTANCE].contains(&name) {
                        (root_depth, header.root) = (Some(scopes.len()), scopes.join(".") + ".");
                    }
                }
                ["$upscope", _] => drop(scopes.pop()),
                ["$var", _, width, code, name, ref range @ .., _] => {
                    let count = header.slots.len();
                    let slot = *header.slots.entry(code.into()).or_insert(count);
                    let Some(inner) = root_depth.and_then(|depth| scopes.get(depth..)) else { continue };
                    let (name, width) = (name.to_owned(), width.parse().unwrap_or(1));
                    header.variables.push(Variable {
                        scopes: inner.to_vec(),
                        name,
                        width,
                        range: range.concat(),
                        slot,
                    });
                }
                _ => {}
            }
        }
        Self { text, ticks_per_cycle: header.ticks_per_cycle.max(1), ..header }
    }
}

fn ticks_per_cycle(timescale: &str) -> u64 {
    let (number, unit) = timescale.split_at(timescale.find(char::is_alphabetic).unwrap_or(0));
    let power = ["fs", "ps", "ns"].iter().position(|known| *known == unit).unwrap_or(2);
    FEMTOSECONDS_PER_CYCLE / 1000_u64.pow(power as u32) / number.parse().unwrap_or(1).max(1)
}

impl<'a> Line<'a> {
    pub fn parse(line: &'a [u8]) -> Self {
        let line = line.trim_ascii();
        match line.first() {
            Some(b'#') => str::from_utf8(&line[1..])
                .ok()
                .and_then(|time| time.parse().ok())
                .map_or(Self::Other, Self::Time),
            Some(b'b' | b'r') => match line.iter().rposition(|&byte| byte == b' ') {
                Some(space) => Self::Change { value: &line[1..space], code: &line[space + 1..] },
                None => Self::Other,
            },
            Some(b'0' | b'1' | b'x' | b'z') => Self::Change { value: &line[..1], code: &line[1..] },
            _ => Self::Other,
        }
    }
}

pub(super) struct Reader<'a> {
    path: &'a Path,
    file: BufReader<File>,
    pub header: Header,
}

impl<'a> Reader<'a> {
    pub fn open(path: &'a Path, top: &str) -> Result<Self> {
        let open = || -> io::Result<Self> {
            let (mut file, mut text) = (BufReader::with_capacity(1 << 16, File::open(path)?), String::new());
            for line in file.by_ref().lines() {
                match line? {
                    line if line.contains("$enddefinitions") => break,
                    line => text += &(line + "\n"),
                }
            }
            Ok(Self { path, file, header: Header::parse(text, top) })
        };
        open().cannot("read", path)
    }

    /// Gives the changes up to the next time, each with its line, and returns that time.
    pub fn advance(&mut self, mut change: impl FnMut(&Header, Line, &[u8])) -> Result<Option<u64>> {
        let mut line = Vec::new();
        while self.file.read_until(b'\n', &mut line).cannot("read", self.path)? > 0 {
            match Line::parse(&line) {
                Line::Time(time) => return Ok(Some(time)),
                Line::Other => {}
                parsed => change(&self.header, parsed, &line),
            }
            line.clear();
        }
        Ok(None)
    }
}
