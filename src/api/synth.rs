//! Measures a core's area and clock rate.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Monitor, Rtl};
use crate::error::{Result, ensure, invalid};
use crate::handoff::{self, Inspected};
use crate::hdl::{Core, Top};
use crate::synth::{
    DEFAULT_CLOCK_MHZ, Flow, Job, Measurement, Part, Rates, RouteOptions, Router, Routing, Target,
};

const MAX_SEEDS: u32 = 100;

/// The options of [`synth`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SynthOptions {
    /// The FPGA family; [`Target::Xc7`] by default.
    pub target: Target,
    /// The top module to measure; the decoder by default.
    pub top: Top,
    /// Flags for Yosys's `synth_xilinx` or `synth_ecp5`, in place of the usual ones.
    pub yosys_flags: Option<String>,
    /// Fail unless the result is in the cache.
    pub cached_only: bool,
    /// The ECP5's size; by default the smallest that has room.
    pub part: Option<Part>,
    /// The ECP5's speed grade, 6 to 8; by default 8.
    pub speed_grade: Option<u8>,
    /// The placer's seed; by default 1.
    pub seed: Option<u32>,
    /// How many seeds to run side by side, from `seed` up; by default 1. The clock rate is their median.
    pub seeds: Option<u32>,
    /// By default [`Router::Router1`].
    pub router: Option<Router>,
    /// The clock rate in MHz that the placer aims at; by default 120.
    pub clock: Option<f64>,
    /// Stop after synthesis, with the area alone.
    pub no_route: bool,
}

impl Default for SynthOptions {
    fn default() -> Self {
        Self {
            target: Target::Xc7,
            top: Top::Decoder,
            yosys_flags: None,
            cached_only: false,
            part: None,
            speed_grade: None,
            seed: None,
            seeds: None,
            router: None,
            clock: None,
            no_route: false,
        }
    }
}

impl SynthOptions {
    fn flow(&self) -> Result<Flow> {
        match &self.yosys_flags {
            Some(flags) => Flow::with_flags(self.target, flags),
            None => Ok(Flow::standard(self.target)),
        }
    }

    fn route(&self) -> Result<Option<RouteOptions>> {
        let Self { part, speed_grade, seed, seeds, router, clock, .. } = *self;
        if self.target == Target::Xc7 {
            ensure!(
                (part, speed_grade, seed, seeds, router, clock) == Default::default(),
                "--part, --speed-grade, --seed, --seeds, --router and --clock steer nextpnr, and xc7 is not routed; \
                 add --target ecp5"
            );
            return Ok(None);
        }
        let (clock_mhz, speed_grade) = (clock.unwrap_or(DEFAULT_CLOCK_MHZ), speed_grade.unwrap_or(8));
        ensure!(
            (1.0..=1000.0).contains(&clock_mhz),
            "--clock {clock_mhz} is not from 1 to 1000 MHz; try 120"
        );
        ensure!((6..=8).contains(&speed_grade), "--speed-grade {speed_grade} is not from 6 to 8; try 8");
        let (first_seed, seeds, router) =
            (seed.unwrap_or(1), seeds.unwrap_or(1), router.unwrap_or(Router::Router1));
        ensure!((1..=MAX_SEEDS).contains(&seeds), "--seeds {seeds} is not from 1 to {MAX_SEEDS}; try 3");
        let last_seed = first_seed.checked_add(seeds - 1).ok_or_else(|| {
            invalid!("{seeds} seeds from --seed {first_seed} go beyond {}; try --seed 1", u32::MAX)
        })?;
        let options = RouteOptions { part, speed_grade, router, first_seed, last_seed, clock_mhz };
        Ok((!self.no_route).then_some(options))
    }
}

/// What [`synth`] measured. Serialising gives the rest: the tools, the area by module and the critical path.
pub struct SynthReport {
    pub(crate) core: Core,
    pub(crate) job: Job,
    pub(crate) found: Measurement,
}

/// Runs Yosys, and for the ECP5 nextpnr, as `pcm-rtl synth` does. Results are cached.
pub fn synth(rtl: &Rtl, options: &SynthOptions, monitor: &Monitor) -> Result<SynthReport> {
    let (core, flow, route) = (rtl.core()?, options.flow()?, options.route()?);
    rtl.differences(&core, monitor);
    let Inspected { design, warnings, .. } = handoff::inspect(&core, options.top, rtl.folder())?;
    let fault = rtl.folder().and_then(|folder| handoff::known_fault(&core, folder));
    monitor.warn(warnings.iter().chain(&fault));
    let job = Job { design, flow, route, cached_only: options.cached_only };
    let found = monitor.with_tools(|| job.measure(&|step| monitor.note(step)))?;
    Ok(SynthReport { core, job, found })
}

impl SynthReport {
    /// All LUTs, those used as memory among them.
    pub fn luts(&self) -> u64 {
        self.found.area.total.luts
    }

    /// Flip-flops.
    pub fn ffs(&self) -> u64 {
        self.found.area.total.ffs
    }

    /// Block RAMs.
    pub fn brams(&self) -> u64 {
        self.found.area.total.brams
    }

    /// The highest clock rate in MHz, if the design was routed. Of several seeds it is the median.
    pub fn fmax_mhz(&self) -> Option<f64> {
        self.found.routing.as_ref().map(|routing| routing.median().timing.fmax_mhz)
    }

    /// The cycle counts, which only a decoder has.
    pub(crate) fn rates(&self) -> Option<Rates> {
        (self.job.design.kind == Top::Decoder).then(|| Rates::of(&self.core))
    }

    pub(crate) fn routing(&self) -> Option<(&Routing, RouteOptions)> {
        self.found.routing.as_ref().zip(self.job.route)
    }
}

impl std::fmt::Debug for SynthReport {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("SynthReport");
        fields
            .field("area", &self.found.area.total)
            .field("fmax_mhz", &self.fmax_mhz())
            .finish_non_exhaustive()
    }
}

impl Serialize for SynthReport {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        let Self { core, job, found } = self;
        let parts = [
            json!({
                "arch": core.arch,
                "top": job.design.top,
                "n": core.fitted().code.n(),
                "design_snr": core.design_snr(),
                "target": job.flow.target,
                "yosys": found.yosys,
                "yosys_flags": job.flow.flags,
            }),
            json!(found.area.total),
            json!({ "bram_kbits": found.area.bram_kbits(), "bram_sizes": found.area.bram_sizes() }),
            json!(self.rates()),
            json!(self.routing().map(|(routing, options)| json!({
                "nextpnr": routing.nextpnr,
                "part": routing.part,
                "router": options.router,
                "seed": routing.median().seed,
                "clock_mhz": options.clock_mhz,
                "fmax_mhz": routing.median().timing.fmax_mhz,
                "critical_path": routing.median().timing.critical_path,
                "nextpnr_log": routing.median().log.to_string_lossy(),
                "placements": Vec::from_iter(routing.placements.iter().map(|placement| json!({
                    "seed": placement.seed,
                    "fmax_mhz": placement.timing.fmax_mhz,
                    "nextpnr_log": placement.log.to_string_lossy(),
                }))),
            }))),
            json!(self.rates().zip(self.fmax_mhz()).map(|(rates, mhz)| rates.at(mhz))),
            json!({ "modules": found.area.modules, "cells": found.area.cells, "logs": found.logs.to_string_lossy() }),
        ];
        to.collect_map(parts.iter().filter_map(Value::as_object).flatten())
    }
}
