//! A feed-forward netlist that places its own registers.
//!
//! Each step goes in the first cycle in which its inputs exist and it still fits the stage depth.
//! Inputs from earlier cycles are delayed to meet it, so only what a later step reads is kept.

use crate::hdl::verilog::connections;

/// Shorter or narrower delays do not repay a RAM's address counter.
const MIN_MEMORY_CYCLES: usize = 3;
const MIN_MEMORY_WIDTH: usize = 16;
/// A longer delay may land in block RAM, whose output is slow, so a register follows it.
/// `pcm_delay_memory` changes its form at the same length.
const MAX_LUT_MEMORY_CYCLES: usize = 33;

/// An instance of the module `pcm_<module>`, which has one output.
pub(super) struct Instance {
    pub module: &'static str,
    pub parameters: Vec<(&'static str, usize)>,
    pub inputs: Vec<(&'static str, String)>,
    pub output: &'static str,
}

impl Instance {
    pub fn parameter_list(&self) -> String {
        connections(self.parameters.iter().map(|(name, value)| (*name, value.to_string())))
    }

    /// Its inputs, and its output on `net`.
    pub fn port_list(&self, net: &str) -> String {
        connections(self.inputs.iter().cloned().chain([(self.output, net.to_owned())]))
    }
}

pub(super) enum Driver {
    Expression(String),
    Instance(Instance),
}

/// A vector and what drives it.
pub(super) struct Net {
    /// A comment that opens a new paragraph.
    pub heading: Option<String>,
    pub name: String,
    pub width: usize,
    pub driver: Driver,
}

/// A cycle, and the levels of logic that have been passed in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment {
    pub cycle: usize,
    levels: usize,
}

/// A value that later steps can read in any cycle from its own on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Signal {
    index: usize,
    pub width: usize,
    pub ready: Moment,
}

pub(super) struct Pipeline {
    stage_depth: usize,
    /// For each signal, the cycle and name of its net and of each delayed copy.
    copies: Vec<Vec<(usize, String)>>,
    heading: Option<String>,
    pub nets: Vec<Net>,
}

impl Pipeline {
    /// An empty pipeline, and the port that feeds it from a register in cycle 0.
    pub fn new(stage_depth: usize, port: &str, width: usize) -> (Self, Signal) {
        let copies = vec![vec![(0, port.to_owned())]];
        let input = Signal { index: 0, width, ready: Moment::default() };
        (Self { stage_depth, copies, heading: None, nets: Vec::new() }, input)
    }

    /// Sets the comment above the next net.
    pub fn heading(&mut self, text: String) {
        self.heading = Some(text);
    }

    /// When a step that is `levels` deep would end. One deeper than a stage gets a stage to itself.
    pub fn after(&self, inputs: &[Signal], levels: usize) -> Moment {
        let latest = inputs.iter().map(|input| input.ready).max().unwrap_or_default();
        if latest.levels == 0 || levels == 0 || latest.levels + levels <= self.stage_depth {
            Moment { cycle: latest.cycle, levels: latest.levels + levels }
        } else {
            Moment { cycle: latest.cycle + 1, levels }
        }
    }

    /// Adds a step that ends at `ready`. Its driver reads what [`Self::at`] gave for that cycle.
    pub fn add(&mut self, name: String, width: usize, ready: Moment, driver: Driver) -> Signal {
        self.copies.push(vec![(ready.cycle, name.clone())]);
        self.nets.push(Net { heading: self.heading.take(), name, width, driver });
        Signal { index: self.copies.len() - 1, width, ready }
    }

    /// The name of `signal` as it is in `cycle`, delayed from the nearest copy that exists.
    pub fn at(&mut self, signal: Signal, cycle: usize) -> String {
        let copies = &self.copies[signal.index];
        let nearest = copies.iter().filter(|(copy, _)| *copy <= cycle).max();
        let (from, source) = nearest.expect("no step comes before its inputs").clone();
        match cycle - from {
            0 => source,
            cycles if cycles > MAX_LUT_MEMORY_CYCLES && signal.width >= MIN_MEMORY_WIDTH => {
                let early = self.delay(signal, source, cycles - 1, cycle - 1);
                self.delay(signal, early, 1, cycle)
            }
            cycles => self.delay(signal, source, cycles, cycle),
        }
    }

    fn delay(&mut self, signal: Signal, source: String, cycles: usize, until: usize) -> String {
        let in_memory = cycles >= MIN_MEMORY_CYCLES && signal.width >= MIN_MEMORY_WIDTH;
        let inputs = [Some(("clk", "clk".to_owned())), in_memory.then(|| ("rst", "rst".to_owned()))];
        let driver = Driver::Instance(Instance {
            module: if in_memory { "delay_memory" } else { "delay_registers" },
            parameters: vec![("WIDTH", signal.width), ("CYCLES", cycles)],
            inputs: inputs.into_iter().flatten().chain([("d", source)]).collect(),
            output: "q",
        });
        let copies = &mut self.copies[signal.index];
        let name = format!("{}_c{until}", copies[0].1);
        copies.push((until, name.clone()));
        self.nets.push(Net { heading: self.heading.take(), name: name.clone(), width: signal.width, driver });
        name
    }
}

/// The levels of four-input LUTs that a parity or an and of this many bits takes.
pub(super) fn tree_levels(bits: usize) -> usize {
    bits.next_power_of_two().ilog2().div_ceil(2) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step(pipeline: &mut Pipeline, input: Signal, levels: usize) -> Signal {
        let ready = pipeline.after(&[input], levels);
        let driver = Driver::Expression(pipeline.at(input, ready.cycle));
        pipeline.add(format!("step{}", pipeline.nets.len()), input.width, ready, driver)
    }

    #[test]
    fn a_stage_takes_steps_until_it_is_full() {
        let (mut pipeline, mut signal) = Pipeline::new(4, "input", 1);
        let cycles = [5, 0, 3, 1, 1, 4, 1].map(|levels| {
            signal = step(&mut pipeline, signal, levels);
            signal.ready.cycle
        });
        assert_eq!(cycles, [0, 0, 1, 1, 2, 3, 4]);
    }

    #[test]
    fn a_later_copy_continues_from_the_nearest_earlier_one() {
        let (mut pipeline, input) = Pipeline::new(4, "input", 64);
        let names = [0, 2, 2, 10, 50].map(|cycle| pipeline.at(input, cycle));
        assert_eq!(names, ["input", "input_c2", "input_c2", "input_c10", "input_c50"]);
        let delays = pipeline.nets.iter().map(|net| match &net.driver {
            Driver::Instance(delay) => (delay.module, delay.parameters[1].1),
            Driver::Expression(_) => unreachable!(),
        });
        assert_eq!(
            delays.collect::<Vec<_>>(),
            [("delay_registers", 2), ("delay_memory", 8), ("delay_memory", 39), ("delay_registers", 1)]
        );
    }
}
