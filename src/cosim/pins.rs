//! The ports of a core in one clock cycle, whichever simulator runs it.

use std::path::Path;

use crate::hdl::{Core, Top};

/// The ports that have one width in every core. `sim/shim.cpp` has the same layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Wires {
    /// `s_axis_config_tdata`, with `word_valid` and `word_ready`.
    pub word: u64,
    pub m_user: u16,
    pub resetn: bool,
    pub s_valid: bool,
    pub s_last: bool,
    pub m_ready: bool,
    pub s_ready: bool,
    pub m_valid: bool,
    pub m_last: bool,
    pub busy: bool,
    pub done: bool,
    pub word_valid: bool,
    pub word_ready: bool,
}

/// The bytes in a beat of each stream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Widths {
    pub input: usize,
    pub output: usize,
}

impl Widths {
    pub fn new(core: &Core, top: Top) -> Self {
        match top {
            Top::Decoder => Self { input: core.lanes, output: core.out_bytes },
            Top::Encoder => Self { input: core.out_bytes, output: core.encoder_width() / 8 },
        }
    }
}

/// The bytes in which Verilator keeps a port of this many bits.
pub(super) fn storage(bits: usize) -> usize {
    if bits <= 64 { bits.div_ceil(8).next_power_of_two() } else { 4 * bits.div_ceil(32) }
}

/// Each bus has the length of its [`storage`], lowest byte first.
#[derive(Clone, Debug)]
pub(crate) struct Pins {
    pub wires: Wires,
    pub s_data: Box<[u8]>,
    pub s_keep: Box<[u8]>,
    pub m_data: Box<[u8]>,
    pub m_keep: Box<[u8]>,
    /// An output that matters in this cycle and is X or Z.
    pub unknown: Option<&'static str>,
}

impl Pins {
    pub fn new(widths: Widths) -> Self {
        let bus = |bits| vec![0; storage(bits)].into_boxed_slice();
        Self {
            wires: Wires::default(),
            s_data: bus(8 * widths.input),
            s_keep: bus(widths.input),
            m_data: bus(8 * widths.output),
            m_keep: bus(widths.output),
            unknown: None,
        }
    }
}

/// A core that has been powered up. An error is the reason that the RTL ended the simulation.
pub(super) trait Instance {
    /// Runs one clock cycle, and sets the outputs to what its rising edge samples.
    fn step(&mut self, pins: &mut Pins) -> Result<(), String>;
}

/// How to power a core up.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PowerUp<'a> {
    /// Of the registers' first values.
    pub seed: u32,
    /// Files to write, if the model was built for them.
    pub waveform: Option<&'a Path>,
    pub coverage: Option<&'a Path>,
}

/// A design that is ready to be simulated, on any number of threads.
pub(super) trait Model: Send + Sync {
    fn power_up(&self, how: PowerUp) -> Result<Box<dyn Instance + '_>, String>;

    /// Ends the simulators that are still running, if they are processes of their own.
    fn abandon(&self) {}
}
