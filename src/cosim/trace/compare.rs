//! Finds the first cycle in which two dumps differ.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::blame::{Place, Suspects};
use super::outline::Outline;
use super::vcd::{Line, Reader, Variable};
use crate::error::Result;
use crate::handoff::Inspected;

/// Of a wider value, a message shows only as many.
const SHOWN_BITS: usize = 64;

/// The first signal in which an edited core differs from the generated one.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct FirstDifference {
    /// From the top module down.
    signal: String,
    /// The one that has the signal.
    module: String,
    /// Where the signal gets its value. For a port, that may be where the module is used.
    file: String,
    line: Option<usize>,
    /// The value is the one that this cycle's rising edge samples.
    pub cycle: u64,
    value: String,
    expected: String,
    /// The name without the top module's, and its range, as the waveform has them.
    #[serde(skip)]
    pub(super) inner_path: String,
    #[serde(skip)]
    pub(super) range: String,
    #[serde(skip)]
    summary: String,
}

impl fmt::Display for FirstDifference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { signal, module, file, line, cycle, summary, .. } = self;
        let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
        writeln!(f, "Differs  first in clock cycle {cycle}, in module {module} ({file}{line}):")?;
        write!(f, "         {signal}{summary}")
    }
}

/// A dump, and its values as far as it has been read.
struct Playback<'a> {
    reader: Reader<'a>,
    values: Vec<Vec<u8>>,
    next: Option<u64>,
}

impl<'a> Playback<'a> {
    fn open(path: &'a Path, top: &str) -> Result<Self> {
        let reader = Reader::open(path, top)?;
        Ok(Self { values: vec![Vec::new(); reader.header.slots.len()], reader, next: Some(0) })
    }

    /// Reads up to the start of a cycle, and returns the slots that have changed. `None` after the last cycle.
    fn play_to(&mut self, cycle: u64) -> Result<Option<Vec<usize>>> {
        let (time, mut changed) = (cycle * self.reader.header.ticks_per_cycle, Vec::new());
        let mut is_reached = false;
        while let Some(now) = self.next.filter(|&next| next <= time) {
            is_reached = now == time;
            self.next = self.reader.advance(|header, line, _| {
                if let Line::Change { value, code } = line
                    && let Some(&slot) = header.slots.get(code)
                {
                    self.values[slot].clear();
                    self.values[slot].extend_from_slice(value);
                    changed.push(slot);
                }
            })?;
        }
        Ok(is_reached.then_some(changed))
    }

    fn variables(&self) -> &[Variable] {
        &self.reader.header.variables
    }
}

/// A dump may leave out leading zeros, and repeats a leading `x` or `z` in the same way.
fn widened(value: &[u8], width: usize) -> Vec<u8> {
    let fill = value.first().filter(|first| b"xz".contains(first)).unwrap_or(&b'0');
    [&vec![*fill; width.saturating_sub(value.len())], value].concat()
}

fn differ(one: &[u8], other: &[u8]) -> bool {
    let width = one.len().max(other.len());
    one != other && widened(one, width) != widened(other, width)
}

/// As Verilog writes it.
fn literal(bits: &[u8]) -> String {
    let digit = |bits: &[u8]| char::from_digit(u32::from_str_radix(str::from_utf8(bits).ok()?, 2).ok()?, 16);
    match bits.rchunks(4).rev().map(digit).collect::<Option<String>>().filter(|_| bits.len() > 1) {
        Some(digits) => format!("{}'h{digits}", bits.len()),
        None => format!("{}'b{}", bits.len(), String::from_utf8_lossy(bits)),
    }
}

fn summary(value: &[u8], expected: &[u8]) -> String {
    let mut parts =
        value.rchunks(SHOWN_BITS).zip(expected.rchunks(SHOWN_BITS)).zip((0..).step_by(SHOWN_BITS));
    let ((own, sound), low) = parts.find(|((own, sound), _)| own != sound).unwrap_or(((value, expected), 0));
    let part =
        if own.len() < value.len() { format!("[{}:{low}]", low + own.len() - 1) } else { String::new() };
    format!("{part} is {}, but {} in the generated core", literal(own), literal(sound))
}

/// The dumps and the outlines are of the edited core, and then of the generated one.
pub(super) fn first_difference(
    paths: &[PathBuf; 2],
    outlines: &[Outline; 2],
    edited: &Inspected,
) -> Result<Option<FirstDifference>> {
    let top = edited.design.top.as_str();
    let (mut own, mut sound) = (Playback::open(&paths[0], top)?, Playback::open(&paths[1], top)?);
    let slots: HashMap<_, _> = sound.variables().iter().map(|it| ((&it.scopes, &it.name), it.slot)).collect();
    let partners: Vec<Option<usize>> =
        own.variables().iter().map(|it| slots.get(&(&it.scopes, &it.name)).copied()).collect();
    let pairs: HashSet<(usize, usize)> = own
        .variables()
        .iter()
        .zip(&partners)
        .filter_map(|(it, partner)| Some((it.slot, (*partner)?)))
        .collect();
    let (mut of_own, mut of_sound) =
        (vec![Vec::new(); own.values.len()], vec![Vec::new(); sound.values.len()]);
    for pair in pairs {
        of_own[pair.0].push(pair);
        of_sound[pair.1].push(pair);
    }

    let mut cycle = 0;
    loop {
        let Some((in_own, in_sound)) = own.play_to(cycle)?.zip(sound.play_to(cycle)?) else {
            return Ok(None);
        };
        let mut changed = in_own
            .iter()
            .flat_map(|&slot| &of_own[slot])
            .chain(in_sound.iter().flat_map(|&slot| &of_sound[slot]));
        if changed.any(|pair| differ(&own.values[pair.0], &sound.values[pair.1])) {
            break;
        }
        cycle += 1;
    }

    let both = own
        .variables()
        .iter()
        .zip(partners)
        .filter_map(|(it, partner)| Some((it, &own.values[it.slot], &sound.values[partner?])));
    let different: Vec<_> = both.filter(|(_, value, expected)| differ(value, expected)).collect();
    let places: Vec<Place> =
        different.iter().map(|(variable, ..)| Place::of(variable, &outlines[0], top)).collect();
    let suspects = Suspects::new(outlines, &places);
    let ranked = different.iter().zip(&places).map(|(found, place)| (suspects.blame(place), found, place));
    Ok(ranked.min_by_key(|(blame, ..)| *blame).map(|(blame, (variable, value, expected), place)| {
        let width = variable.width.max(expected.len());
        let (value, expected) = (widened(value, width), widened(expected, width));
        let inner_path =
            [variable.scopes.as_slice(), std::slice::from_ref(&variable.name)].concat().join(".");
        FirstDifference {
            signal: format!("{top}.{inner_path}"),
            module: place.module.to_owned(),
            file: edited.names[blame.source].clone(),
            line: blame.line,
            cycle,
            value: literal(&value),
            expected: literal(&expected),
            summary: summary(&value, &expected),
            range: variable.range.clone(),
            inner_path,
        }
    }))
}
