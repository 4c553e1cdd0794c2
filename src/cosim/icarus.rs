//! Clocks a core in Icarus Verilog, whose four states show an X that Verilator would hide.

use std::ffi::OsString;
use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

use askama::Template;

use super::pins::{Instance, Model, Pins, PowerUp};
use crate::error::Result;
use crate::hdl::Design;
use crate::toolchain::icarus::Compiled;
use crate::toolchain::tether::Tether;
use crate::typeset::render;

/// Starts the bench's lines, to tell them from what the RTL prints.
const MARKER: &str = "@outputs";
const BENCH: &str = "cosim$bench";

#[derive(Template)]
#[template(path = "cosim/icarus_bench.v")]
struct Bench<'a> {
    name: &'a str,
    marker: &'a str,
    design: &'a Design,
}

pub(super) struct Icarus {
    tether: Tether,
    compiled: Compiled,
}

impl Icarus {
    pub fn new(design: &Design) -> Result<Self> {
        let bench = render(&Bench { name: BENCH, marker: MARKER, design })?;
        let compiled = Compiled::new(design, BENCH, &bench)?;
        Ok(Self { tether: Tether::new(), compiled })
    }
}

struct Running {
    child: Child,
    input: Option<ChildStdin>,
    output: BufReader<ChildStdout>,
}

impl Model for Icarus {
    fn power_up(&self, how: PowerUp) -> std::result::Result<Box<dyn Instance + '_>, String> {
        let waveform =
            how.waveform.map(|path| OsString::from_iter(["+waveform=".as_ref(), path.as_os_str()]));
        let child = self
            .tether
            .spawn(self.compiled.command().args(waveform).stdin(Stdio::piped()).stdout(Stdio::piped()));
        let mut child = child.map_err(|error| format!("cannot start vvp: {error}"))?;
        let (input, output) = (child.stdin.take(), child.stdout.take().ok_or("vvp has no output")?);
        Ok(Box::new(Running { child, input, output: BufReader::new(output) }))
    }

    fn abandon(&self) {
        self.tether.cut();
    }
}

/// The line that gives the bench a cycle's inputs.
fn inputs(pins: &Pins) -> String {
    let mut line = String::new();
    for &(_, pin) in pins.ports.iter().filter(|(port, _)| port.is_input) {
        line.push(' ');
        for byte in pins.get(pin).iter().rev() {
            let _ = write!(line, "{byte:02x}");
        }
    }
    line + "\n"
}

impl Running {
    /// The bench's next answer, or else the last words of a simulation that has ended.
    fn answer(&mut self) -> std::result::Result<String, String> {
        let mut printed = "vvp ended".to_owned();
        loop {
            let mut bytes = Vec::new();
            if !self.output.read_until(b'\n', &mut bytes).is_ok_and(|length| length > 0) {
                return Err(printed);
            }
            let line = String::from_utf8_lossy(&bytes);
            match line.split_once(MARKER) {
                Some((_, answer)) => return Ok(answer.to_owned()),
                None if line.starts_with("ERROR:") => return Err(line.trim().to_owned()),
                None => printed = format!("vvp ended after {:?}", line.trim()),
            }
        }
    }
}

/// The bytes of a hex number, lowest first, unless a digit is X or Z.
fn parse_hex(digits: &str) -> Option<Vec<u8>> {
    let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    digits.as_bytes().rchunks(2).map(byte).collect()
}

/// Sets the outputs from one answer of the bench.
pub(crate) fn read_outputs(answer: &str, pins: &mut Pins) {
    let (mut unknown_control, mut unknown_in_beat) = (None, None);
    let outputs = pins.ports.clone().into_iter().filter(|(port, _)| !port.is_input);
    for ((port, pin), digits) in outputs.zip(answer.split_whitespace()) {
        match parse_hex(digits).filter(|bytes| bytes.len() == pin.length) {
            Some(bytes) => pins.get_mut(pin).copy_from_slice(&bytes),
            None if port.name.starts_with("m_axis") && port.name != "m_axis_tvalid" => {
                unknown_in_beat = Some(port.name)
            }
            None => unknown_control = Some(port.name),
        }
    }
    pins.unknown = unknown_control.or(unknown_in_beat.filter(|_| pins.is_high(pins.of.output.valid)));
}

impl Instance for Running {
    fn step(&mut self, pins: &mut Pins) -> std::result::Result<(), String> {
        let inputs = inputs(pins);
        // A pipe that has closed shows in the answer, with the reason.
        let _ = self.input.as_mut().map(|input| input.write_all(inputs.as_bytes()));
        read_outputs(&self.answer()?, pins);
        Ok(())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // At the end of its input the bench finishes, and closes its waveform.
        self.input = None;
        let _ = std::io::copy(&mut self.output, &mut std::io::sink());
        let _ = self.child.wait();
    }
}
