//! Joins a simulator's dumps into one waveform, and adds what the model expects.

use std::io::Write;
use std::path::Path;

use super::vcd::{Header, Reader};
use crate::cosim::watch::{Awaited, Note};
use crate::error::Result;
use crate::formats::atomic::Output;
use crate::formats::octets::unpack;
use crate::hdl::{Design, Port};

/// The scope of the signals that are added.
pub(super) const SCOPE: &str = "cosim";
const FRAME_BITS: usize = 48;
const MISMATCH: usize = 0;
/// GTKWave does not open at a time from which its window would reach past the end.
const CYCLES_AFTER_FAILURE: u64 = 12;

/// The outputs that the model has a value for.
pub(super) fn modelled(design: &Design) -> impl Iterator<Item = &Port> {
    design
        .ports
        .iter()
        .filter(|port| !port.is_input && port.name.starts_with("m_axis") && port.name != "m_axis_tvalid")
}

/// The name and the width of each signal that is added.
pub(super) fn added(design: &Design) -> Vec<(String, usize)> {
    let own = [("mismatch", 1), ("frame_in", FRAME_BITS), ("frame_out", FRAME_BITS)];
    let expected = modelled(design).map(|port| (format!("expected_{}", port.name), port.width));
    own.map(|(name, width)| (name.to_owned(), width)).into_iter().chain(expected).collect()
}

pub(super) fn range(width: usize) -> String {
    if width > 1 { format!("[{}:0]", width - 1) } else { String::new() }
}

fn binary(number: impl Into<u64>) -> String {
    format!("{:b}", number.into())
}

fn expected(beat: &Awaited, port: &Port) -> String {
    match port.name {
        "m_axis_tdata" => {
            let bits: Vec<bool> = unpack(&beat.data).take(port.width).collect();
            bits.iter().rev().map(|&bit| if bit { '1' } else { '0' }).collect()
        }
        "m_axis_tkeep" => "1".repeat(beat.data.len()),
        "m_axis_tuser" => binary(beat.user),
        "m_axis_tid" => binary(beat.id),
        _ => binary(beat.is_last),
    }
}

pub(super) struct Waveform<'a> {
    output: Output,
    design: &'a Design,
    /// Of the added signals. They are longer than any of the simulator's.
    codes: Vec<String>,
    header: Header,
    /// When the next dump starts.
    start: u64,
    pub bytes: u64,
}

impl<'a> Waveform<'a> {
    pub fn create(path: &Path, design: &'a Design) -> Result<Self> {
        Ok(Self {
            output: Output::create(path)?,
            design,
            codes: Vec::new(),
            header: Header::default(),
            start: 0,
            bytes: 0,
        })
    }

    fn begin(&mut self, dump: &Reader) -> String {
        let length = dump.header.slots.keys().map(Vec::len).max().unwrap_or(1);
        let mut text = format!("{}$scope module {SCOPE} $end\n", dump.header.text);
        for ((name, width), letter) in added(self.design).into_iter().zip('a'..) {
            let code = format!("{letter}{}", "!".repeat(length));
            text += &format!("$var wire {width} {code} {name} {} $end\n", range(width));
            self.codes.push(code);
        }
        text + "$upscope $end\n$enddefinitions $end\n"
    }

    /// The values of the added signals after `mismatch`.
    fn values(&self, note: &Note) -> Vec<String> {
        let beat = note.awaited.as_ref();
        let frames = [note.frame_in.map(binary), beat.map(|beat| binary(beat.frame))];
        let ports = modelled(self.design).map(|port| beat.map(|beat| expected(beat, port)));
        frames.into_iter().chain(ports).map(|value| value.unwrap_or_else(|| "x".into())).collect()
    }

    /// `raw` starts from power-up, and has a time for each cycle.
    pub fn append(&mut self, raw: &Path, notes: &[(u64, Note)], failing_cycle: Option<u64>) -> Result<()> {
        let mut dump = Reader::open(raw, &self.design.top)?;
        let mut text = if self.codes.is_empty() { self.begin(&dump).into_bytes() } else { Vec::new() };
        let (ticks, mut notes) = (dump.header.ticks_per_cycle, notes.iter().peekable());
        let (mut next, mut cycles) = (dump.advance(|_, _, _| ())?, 0);
        while let Some(time) = next {
            let mut changes = Vec::new();
            if time == 0 {
                changes.extend(self.values(&Note { frame_in: None, awaited: None }).into_iter().zip(1..));
                changes.push(("0".into(), MISMATCH));
            }
            while let Some((_, note)) = notes.next_if(|(cycle, _)| cycle * ticks <= time) {
                changes.extend(self.values(note).into_iter().zip(1..));
            }
            changes
                .extend(failing_cycle.filter(|cycle| cycle * ticks == time).map(|_| ("1".into(), MISMATCH)));
            let _ = writeln!(text, "#{}", self.start + time);
            for (value, signal) in changes {
                let _ = writeln!(text, "b{value} {}", self.codes[signal]);
            }
            next = dump.advance(|_, _, line| text.extend_from_slice(line))?;
            cycles = time.div_ceil(ticks);
            self.bytes += text.len() as u64;
            self.output.write(&text)?;
            text.clear();
        }
        self.header = dump.header;
        self.start += (cycles + failing_cycle.map_or(0, |_| CYCLES_AFTER_FAILURE)) * ticks;
        self.output.write(&text)
    }

    /// Returns the simulator's part of the header.
    pub fn commit(mut self) -> Result<Header> {
        self.output.write(format!("#{}\n", self.start).as_bytes())?;
        self.output.commit().map(|()| self.header)
    }
}
