//! The ports of a core in one clock cycle, whichever simulator runs it.

use std::path::Path;

use crate::hdl::Port;

/// The bytes in which Verilator keeps a port of this many bits.
fn storage(bits: usize) -> usize {
    if bits <= 64 { bits.div_ceil(8).next_power_of_two() } else { 4 * bits.div_ceil(32) }
}

/// Where a port's value lies among the [`Pins`]. A port that a core lacks has no bytes, and is never high.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pin {
    start: usize,
    /// The bytes that its bits fill.
    pub length: usize,
    pub bits: usize,
}

/// The ports of one AXI4-Stream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stream {
    pub data: Pin,
    pub keep: Pin,
    pub user: Pin,
    pub id: Pin,
    pub last: Pin,
    pub valid: Pin,
    pub ready: Pin,
}

/// The ports that the harness gives a meaning to. Any other input stays 0, and any other output must not be X.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Roles {
    pub resetn: Pin,
    pub words: Stream,
    pub input: Stream,
    pub output: Stream,
    pub busy: Pin,
    pub done: Pin,
}

/// What one stream does in a cycle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Handshake {
    pub valid: bool,
    pub ready: bool,
}

impl Handshake {
    pub fn moves(self) -> bool {
        self.valid && self.ready
    }
}

/// The values of all ports but the clock.
#[derive(Clone, Debug)]
pub(crate) struct Pins {
    /// In the order of the ports. Each has the bytes of its [`storage`], the lowest first.
    bytes: Box<[u8]>,
    pub ports: Vec<(Port, Pin)>,
    pub of: Roles,
    /// An output that matters in this cycle and is X or Z.
    pub unknown: Option<&'static str>,
}

impl Pins {
    pub fn new(ports: &[Port]) -> Self {
        let mut end = 0;
        let place = |&port: &Port| {
            let pin = Pin { start: end, length: port.width.div_ceil(8), bits: port.width };
            end += storage(port.width);
            (port, pin)
        };
        let ports: Vec<(Port, Pin)> = ports.iter().map(place).collect();
        let pin = |name: &str| {
            ports.iter().find(|(port, _)| port.name == name).map_or(Pin::default(), |&(_, pin)| pin)
        };
        let stream = |prefix: &str| {
            let [data, keep, user, id, last, valid, ready] =
                ["data", "keep", "user", "id", "last", "valid", "ready"]
                    .map(|signal| pin(&format!("{prefix}_t{signal}")));
            Stream { data, keep, user, id, last, valid, ready }
        };
        let of = Roles {
            resetn: pin("aresetn"),
            words: stream("s_axis_config"),
            input: stream("s_axis"),
            output: stream("m_axis"),
            busy: pin("busy"),
            done: pin("done"),
        };
        Self { bytes: vec![0; end].into_boxed_slice(), ports, of, unknown: None }
    }

    pub fn get(&self, pin: Pin) -> &[u8] {
        &self.bytes[pin.start..][..pin.length]
    }

    pub fn get_mut(&mut self, pin: Pin) -> &mut [u8] {
        &mut self.bytes[pin.start..][..pin.length]
    }

    pub fn is_high(&self, pin: Pin) -> bool {
        pin.length > 0 && self.bytes[pin.start] & 1 == 1
    }

    pub fn set(&mut self, pin: Pin, is_high: bool) {
        if pin.length > 0 {
            self.bytes[pin.start] = is_high.into();
        }
    }

    /// Of a port of up to 32 bits.
    pub fn number(&self, pin: Pin) -> u32 {
        self.get(pin).iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte))
    }

    pub fn set_number(&mut self, pin: Pin, value: u32) {
        self.get_mut(pin).copy_from_slice(&value.to_le_bytes()[..pin.length]);
    }

    pub(super) fn handshake(&self, stream: Stream) -> Handshake {
        Handshake { valid: self.is_high(stream.valid), ready: self.is_high(stream.ready) }
    }

    /// The bytes of each port's storage.
    pub(super) fn sizes(&self) -> impl Iterator<Item = usize> {
        self.ports.iter().map(|(port, _)| storage(port.width))
    }

    /// The storage of all ports, end to end.
    pub(super) fn storage_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }
}

/// A core that has been powered up. An error is the reason that the RTL ended the simulation.
pub(super) trait Instance {
    /// Runs one clock cycle, and sets the outputs to what its rising edge samples.
    fn step(&mut self, pins: &mut Pins) -> Result<(), String>;
}

/// What registers hold at power-up, in a simulator with two states.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Registers {
    #[default]
    Random,
    Zeros,
    Ones,
}

/// How to power a core up.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PowerUp<'a> {
    /// Of the registers' first values.
    pub seed: u32,
    pub registers: Registers,
    /// Files to write, if the model was built for them.
    pub waveform: Option<&'a Path>,
    pub coverage: Option<&'a Path>,
}

/// A design that is ready to be simulated, on any number of threads.
pub(super) trait Model: Send + Sync {
    fn power_up(&self, how: PowerUp) -> Result<Box<dyn Instance + '_>, String>;

    /// Writes the counts of the latest instance, even while that is within a cycle.
    fn write_coverage(&self, _path: &Path) {}

    /// Ends the simulators that are still running, if they are processes of their own.
    fn abandon(&self) {}
}
