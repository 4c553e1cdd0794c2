//! Where `--interleave` cuts a step into stages.

use std::fmt::{self, Display};

use askama::Template;

/// The stage of a step, counted from 0, in which each part of the datapath works. The stores are read
/// in stage 0. They are written in the last, by the lookahead, and the leaf decides there too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stages {
    /// As many as there are frames in flight.
    pub count: usize,
    pub select: usize,
    pub pe: usize,
    pub climb: usize,
    /// The leaf's two PEs.
    pub pair: usize,
    /// The leaf's last PE.
    pub bit: usize,
    pub last: usize,
}

impl Stages {
    pub fn new(count: usize) -> Self {
        let (select, pe, pair, bit) = match count {
            1 => (0, 0, 0, 0),
            2 | 3 => (0, 1, 0, 1),
            _ => (1, 2, 1, 2),
        };
        Self { count, select, pe, climb: count.saturating_sub(2), pair, bit, last: count - 1 }
    }

    pub fn is_interleaved(self) -> bool {
        self.count > 1
    }

    /// The stage that selects the LLRs of a stored node. The leaf's node of four has the longest way to go,
    /// and starts at once.
    pub fn select_of(self, size: usize) -> usize {
        if size == 4 { 0 } else { self.select }
    }

    /// The control signal that says in stage 0 that a node of this size has ended.
    pub fn early_closes(self, size: usize) -> String {
        format!("{}closes_{size}", if self.climb > 0 { "early_" } else { "" })
    }

    pub fn start_to(self, stage: usize) -> Hop {
        Hop { from: 0, to: stage.min(self.last) }
    }

    pub fn select_to_pe(self) -> Hop {
        Hop { from: self.select, to: self.pe }
    }

    pub fn pe_to_last(self) -> Hop {
        Hop { from: self.pe, to: self.last }
    }
}

/// The way of a signal from one stage of a step to the same or a later one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub from: usize,
    pub to: usize,
}

#[derive(Template)]
#[template(path = "fast/hop.v")]
struct Registers {
    early: String,
    late: String,
    width: String,
    cycles: usize,
}

/// A signal on such a way. It prints as its name where it arrives.
pub(super) struct Carried {
    /// Where it starts.
    pub name: String,
    width: String,
    hop: Hop,
}

impl Carried {
    /// The Verilog that takes it there, if any is needed.
    pub fn registers(&self) -> String {
        self.hop.carry(&self.name, &self.width)
    }
}

impl Display for Carried {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.hop.of(&self.name))
    }
}

impl Hop {
    pub fn carrying(self, name: impl Display, width: impl Display) -> Carried {
        Carried { name: name.to_string(), width: width.to_string(), hop: self }
    }

    pub fn on_to(self, stage: usize) -> Self {
        Self { from: self.to, to: stage }
    }

    /// The name of a signal where it arrives.
    pub fn of(self, signal: impl Display) -> String {
        if self.to > self.from { format!("{signal}_in_{}", self.to) } else { signal.to_string() }
    }

    /// The Verilog that takes it there, if any is needed.
    pub fn carry(self, signal: impl Display, width: impl Display) -> String {
        let (early, width, cycles) = (signal.to_string(), width.to_string(), self.to - self.from);
        let registers = Registers { late: self.of(&early), early, width, cycles };
        if cycles > 0 { format!("\n\n{registers}") } else { String::new() }
    }
}
