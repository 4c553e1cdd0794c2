//! `pcm-rtl synth`.

use std::cmp::Reverse;
use std::path::PathBuf;

use super::Verdict;
use super::code_args::Caller;
use super::core_args::CoreArgs;
use super::output::{Bar, print, print_json};
use super::values::choice_of;
use crate::api::describe::describe_core;
use crate::api::{self, Part, Router, SynthOptions, SynthReport, Target, Top};
use crate::error::Result;
use crate::formats::text;
use crate::synth::{Area, Measurement, Placement, Resources, Routing};

const EXAMPLES: &str = "\
Examples:
  pcm-rtl synth --arch lli --llr-bits 4 --internal-bits 4 --target xc7
  pcm-rtl synth --arch fast --target ecp5 --part 45 --clock 150 --seed 2
  pcm-rtl synth --arch list --target ecp5 --router router2 --seeds 3
  pcm-rtl synth --rtl core --top encoder --json

Results and logs are kept in PCM_RTL_CACHE, or the user's cache folder, and a run is made only once.
PCM_RTL_YOSYS and PCM_RTL_NEXTPNR name the programs, if those on the PATH will not do.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The FPGA family
    #[arg(long, default_value = "xc7", value_parser = choice_of::<Target>())]
    target: Target,
    /// Measure the sources in a folder that gen wrote, as they are now
    #[arg(long, value_name = "DIR")]
    rtl: Option<PathBuf>,
    /// The top module to measure
    #[arg(long, default_value = "decoder", value_parser = choice_of::<Top>())]
    top: Top,
    /// Flags for synth_xilinx or synth_ecp5, in place of the usual ones
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    yosys_flags: Option<String>,
    /// Fail unless the result is in the cache
    #[arg(long)]
    cached_only: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    route: RouteArgs,
    #[command(flatten)]
    core: CoreArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Place and route, for --target ecp5")]
struct RouteArgs {
    /// The ECP5's size [default: the smallest that has room]
    #[arg(long, value_parser = choice_of::<Part>())]
    part: Option<Part>,
    /// The speed grade, 6 to 8 [default: 8, the fastest]
    #[arg(long, value_name = "GRADE", value_parser = clap::value_parser!(u8).range(6..=8))]
    speed_grade: Option<u8>,
    /// The placer's seed [default: 1]
    #[arg(long)]
    seed: Option<u32>,
    /// Run this many seeds side by side, from --seed up, and report the median [default: 1]
    #[arg(long, value_name = "N")]
    seeds: Option<u32>,
    /// nextpnr's router [default: router1]
    #[arg(long, value_parser = choice_of::<Router>())]
    router: Option<Router>,
    /// The clock rate that the placer aims at [default: 120]
    #[arg(long, value_name = "MHZ")]
    clock: Option<f64>,
    /// Stop after synthesis: area only
    #[arg(long, conflicts_with_all = ["part", "speed_grade", "seed", "seeds", "router", "clock"])]
    no_route: bool,
}

impl Args {
    fn options(&self) -> SynthOptions {
        let Self { target, top, cached_only, .. } = *self;
        let yosys_flags = self.yosys_flags.clone();
        let RouteArgs { part, speed_grade, seed, seeds, router, clock, no_route } = self.route;
        SynthOptions {
            target,
            top,
            yosys_flags,
            cached_only,
            part,
            speed_grade,
            seed,
            seeds,
            router,
            clock,
            no_route,
        }
    }

    pub fn call(self, caller: Caller) -> Result<SynthReport> {
        let (options, monitor) = (self.options(), caller.monitor.clone());
        api::synth(&self.core.called_by(caller).rtl(self.rtl)?, &options, &monitor)
    }

    pub fn run(self) -> Result<Verdict> {
        let (options, rtl) = (self.options(), self.core.rtl(self.rtl)?);
        let report = Bar::spin(|monitor| api::synth(&rtl, &options, monitor))?;
        if self.json { print_json(&report) } else { print(&summary(&report).join("\n")) }?;
        Ok(Verdict::Done)
    }
}

fn summary(report: &SynthReport) -> Vec<String> {
    let (SynthReport { core, job, found }, rates) = (report, report.rates());
    let Resources { luts, memory_luts, ffs, brams, dsps, carries, wide_muxes } = found.area.total;
    let (llr_bits, internal_bits) = (core.format.llr_bits(), core.format.internal_bits());
    let mut lines = vec![
        format!("Code        {}", describe_core(core)),
        format!("Core        {} ({}), {llr_bits}/{internal_bits}-bit LLRs", job.design.top, core.kind()),
        format!("Synthesis   {} for {}, {}", found.yosys, job.flow.target, job.flow.flags),
        format!(
            "Area        {luts} LUTs ({memory_luts} as memory), {ffs} FFs, {brams} block RAMs, {dsps} DSPs"
        ),
        format!("            {carries} carry cells, {wide_muxes} wide multiplexers"),
    ];
    lines.extend((brams > 0).then(|| block_rams(&found.area, job.flow.target)));
    if let Some(rates) = rates {
        lines.push(format!(
            "Cycles      latency {}, a frame every {}",
            rates.latency_cycles, rates.interval_cycles
        ));
    }
    if let Some((routing, options)) = report.routing() {
        let (Routing { part, nextpnr, placements }, Placement { seed, timing, .. }) =
            (routing, routing.median());
        let (mhz, router) = (timing.fmax_mhz, options.router);
        lines.push(format!("Clock       {mhz:.1} MHz on an {part}, {nextpnr}, {router}, seed {seed}"));
        if placements.len() > 1 {
            let each =
                placements.iter().map(|run| format!("{:.1} MHz (seed {})", run.timing.fmax_mhz, run.seed));
            lines.push(format!("            the median of {}", text::listed(each)));
        }
        if let Some(speed) = rates.map(|rates| rates.at(mhz)) {
            lines.push(format!("Latency     {:.3} us", speed.latency_us));
            lines.push(format!(
                "Throughput  {:.0} Mb/s coded, {:.0} Mb/s payload",
                speed.coded_mbps, speed.payload_mbps
            ));
        }
    }
    lines.push(format!("Logs        {}", found.logs.display()));
    lines.extend(module_table(found));
    lines.extend(found.routing.iter().flat_map(path_table));
    lines
}

fn block_rams(area: &Area, target: Target) -> String {
    let sizes: Vec<String> =
        area.bram_sizes().iter().map(|(size, count)| format!("{count} of {size} kb")).collect();
    let tiles = format!(", which Vivado reports as {}", area.bram_kbits() as f64 / 36.0);
    format!("Block RAM   {}{}", sizes.join(" and "), if target == Target::Xc7 { &tiles } else { "" })
}

fn module_table(found: &Measurement) -> Vec<String> {
    let mut modules: Vec<_> = found.area.modules.iter().collect();
    modules.sort_by_key(|(_, resources)| Reverse(resources.luts));
    let heading = "\n    LUTs     FFs  Module (logic counts with what it feeds)".to_owned();
    let rows =
        modules.iter().map(|(name, resources)| format!("{:8}{:8}  {name}", resources.luts, resources.ffs));
    [heading].into_iter().chain(rows).collect()
}

fn path_table(routing: &Routing) -> Vec<String> {
    let mut lines = vec!["\n    Wire    Cell   Total  Critical path, in ns".to_owned()];
    let mut total = 0.0;
    for hop in &routing.median().timing.critical_path {
        total += hop.routing_ns + hop.logic_ns;
        // Yosys makes up the names that hold `$abc`, and they mean nothing to a reader.
        let name = if hop.cell.contains("$abc") {
            "(LUT)"
        } else {
            hop.cell.trim_end_matches("TRELLIS_FF").trim_end_matches(['$', '\\'])
        };
        lines.push(format!("{:8.2}{:8.2}{total:8.2}  {name}", hop.routing_ns, hop.logic_ns));
    }
    lines
}
