//! What nextpnr is given: a wrapper, a part, a router, seeds and a clock.

use askama::Template;

use super::Resources;
use crate::choice::{Choice, choice};
use crate::error::{Result, ensure};
use crate::hdl::{Design, Port};
use crate::text_file::TextFile;
use crate::typeset::render;

pub(crate) const DEFAULT_CLOCK_MHZ: f64 = 120.0;
pub(super) const WRAPPER: &str = "registered_ports";
const PINS: &str = "clock.lpf";
/// A part that is fuller than this routes slowly, if at all.
const COMFORTABLE_PERCENT: u64 = 70;

choice! {
    /// The size of an ECP5.
    #[non_exhaustive]
    pub enum Part {
        /// LFE5U-25F
        Small = "25",
        /// LFE5U-45F
        Medium = "45",
        /// LFE5U-85F
        Large = "85",
    }
}

choice! {
    /// Which of nextpnr's routers to use.
    #[non_exhaustive]
    pub enum Router {
        /// nextpnr's default
        Router1 = "router1",
        /// For a crowded design, with timing-driven rip-up
        Router2 = "router2",
    }
}

impl Part {
    /// Its LUTs, which are as many as its flip-flops, and its block RAMs.
    fn capacity(self) -> (u64, u64) {
        match self {
            Self::Small => (24_288, 56),
            Self::Medium => (43_848, 108),
            Self::Large => (83_640, 208),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RouteOptions {
    /// `None` takes the smallest that has room.
    pub part: Option<Part>,
    pub speed_grade: u8,
    pub router: Router,
    pub first_seed: u32,
    pub last_seed: u32,
    pub clock_mhz: f64,
}

impl RouteOptions {
    pub(super) fn part_for(self, design: &Design, core: &Resources) -> Result<Part> {
        let (inputs, outputs) = (design.port_bits(true) as u64, design.port_bits(false) as u64);
        let (luts, ffs) = (core.luts + outputs, core.ffs + inputs + 2 * outputs);
        let fits = |part: Part, percent: u64| {
            let (cells, brams) = part.capacity();
            100 * luts.max(ffs) <= percent * cells && core.brams <= brams
        };
        let roomy = Part::ALL.iter().map(|&(part, ..)| part).find(|&part| fits(part, COMFORTABLE_PERCENT));
        let part = self.part.or(roomy).unwrap_or(Part::Large);
        ensure!(
            fits(part, 100),
            "with its wrapper the core needs {luts} LUTs, {ffs} flip-flops and {} block RAMs, more than an {} \
             has; use a larger --part if there is one, a smaller core, or --no-route for the area alone",
            core.brams,
            self.part_name(part)
        );
        Ok(part)
    }

    pub(super) fn part_name(self, part: Part) -> String {
        format!("LFE5U-{part}F-{}", self.speed_grade)
    }

    /// What nextpnr reads beside the netlist. Left to itself, the placer may take a pin from which router2 finds
    /// no way to the clock tree. G2 is a clock input of every part in this package.
    pub(super) fn files(self) -> Vec<TextFile> {
        let pins = TextFile { path: PINS.to_owned(), text: "LOCATE COMP \"clk\" SITE \"G2\";\n".to_owned() };
        Vec::from_iter((self.router == Router::Router2).then_some(pins))
    }

    pub(super) fn arguments(self, part: Part, seed: u32, netlist: &str) -> Vec<String> {
        let Self { speed_grade, clock_mhz, .. } = self;
        let router = match self.router {
            Router::Router1 => String::new(),
            Router::Router2 => {
                format!(" --router router2 --tmg-ripup --lpf {PINS} --lpf-allow-unconstrained")
            }
        };
        let line = format!(
            "--{part}k --package CABGA381 --speed {speed_grade} --seed {seed} --freq {clock_mhz} \
             --top {WRAPPER} --json {netlist}{router}"
        );
        line.split(' ').map(str::to_owned).collect()
    }
}

#[derive(Template)]
#[template(path = "synth/wrapper.v")]
struct Wrapper<'a> {
    design: &'a Design,
    /// Each port, and its lowest bit among the inputs or the outputs.
    slices: Vec<(Port, usize)>,
}

pub(super) fn wrapper(design: &Design) -> Result<TextFile> {
    let mut used = [0, 0];
    let place = |&port: &Port| {
        let used = &mut used[usize::from(port.is_input)];
        *used += port.width;
        (port, *used - port.width)
    };
    let slices = design.ports.iter().map(place).collect();
    Ok(TextFile { path: format!("{WRAPPER}.v"), text: render(&Wrapper { design, slices })? })
}
