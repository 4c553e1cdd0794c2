//! What a core costs: area from Yosys, and a routed clock rate from nextpnr.

mod area;
mod flow;
mod rates;
mod route;
mod store;

use std::path::PathBuf;

pub(crate) use area::{Area, Resources};
pub(crate) use flow::Flow;
pub use flow::Target;
pub(crate) use rates::{Range, Rates};
pub(crate) use route::{DEFAULT_CLOCK_MHZ, RouteOptions};
pub use route::{Part, Router};

use crate::error::{Error, Result};
use crate::hdl::Design;
use crate::text_file::{TextFile, write_all};
use crate::toolchain::nextpnr::{Nextpnr, Routed};
use crate::toolchain::process;
use crate::toolchain::yosys::{Netlist, Yosys};
use store::Entry;

const NETLIST: &str = "netlist.json";
const SCRIPT: &str = "synth.ys";
const YOSYS_LOG: &str = "yosys.log";
const NEXTPNR_LOG: &str = "nextpnr.log";

/// One measurement to make.
pub(crate) struct Job {
    pub design: Design,
    pub flow: Flow,
    /// Present if the design is to be placed and routed.
    pub route: Option<RouteOptions>,
    /// Refuse to start a tool's run; only an earlier result will do.
    pub cached_only: bool,
}

pub(crate) struct Measurement {
    pub yosys: String,
    pub area: Area,
    pub routing: Option<Routing>,
    /// The folder that holds the sources, the script and the logs.
    pub logs: PathBuf,
}

pub(crate) struct Routing {
    pub nextpnr: String,
    /// Such as `LFE5U-45F-8`.
    pub part: String,
    /// In the order of their seeds. There is at least one.
    pub placements: Vec<Placement>,
}

/// One run of nextpnr.
pub(crate) struct Placement {
    pub seed: u32,
    pub timing: Routed,
    pub log: PathBuf,
}

impl Routing {
    /// By clock rate. Of two in the middle it is the slower, so that it is always a run that was made.
    pub fn median(&self) -> &Placement {
        let mut sorted: Vec<&Placement> = self.placements.iter().collect();
        sorted.sort_by(|a, b| a.timing.fmax_mhz.total_cmp(&b.timing.fmax_mhz));
        sorted[(sorted.len() - 1) / 2]
    }
}

impl Job {
    /// Runs the tools, unless their results are stored. `progress` hears of each run as it starts.
    pub fn measure(&self, progress: &dyn Fn(&str)) -> Result<Measurement> {
        let yosys = Yosys::find()?;
        // Looked for first, so that its absence is not reported after minutes of synthesis.
        let nextpnr = self.route.map(|_| Nextpnr::find()).transpose()?;
        let files = self.files()?;
        let entry = Entry::for_files(&yosys.version, &files)?;
        let area: Area = entry.result(self.cached_only, || {
            progress(&format!(
                "Synthesising with {}; log: {}",
                yosys.version,
                entry.path(YOSYS_LOG).display()
            ));
            write_all(entry.folder(), &files)?;
            yosys.run(entry.folder(), SCRIPT, YOSYS_LOG).map_err(|error| {
                explained(
                    error,
                    &entry,
                    YOSYS_LOG,
                    "Correct the sources or --yosys-flags, if you changed them",
                )
            })?;
            Area::of(&Netlist::read(&entry.path(NETLIST))?, &self.design)
        })?;
        let routing = self.route.zip(nextpnr);
        let routing =
            routing.map(|(options, nextpnr)| self.routing(options, nextpnr, &entry, &area, progress));
        Ok(Measurement {
            yosys: yosys.version,
            routing: routing.transpose()?,
            area,
            logs: entry.into_folder(),
        })
    }

    /// All that Yosys reads.
    fn files(&self) -> Result<Vec<TextFile>> {
        let mut files = self.design.sources.clone();
        let mut top = self.design.top.as_str();
        if self.flow.target == Target::Ecp5 {
            files.push(route::wrapper(&self.design)?);
            top = route::WRAPPER;
        }
        let paths: Vec<&str> = files.iter().map(|file| file.path.as_str()).collect();
        let script = self.flow.script(top, &paths)? + &format!("write_json {NETLIST}\n");
        files.extend(self.design.headers.iter().cloned());
        files.push(TextFile { path: SCRIPT.to_owned(), text: script });
        Ok(files)
    }

    fn routing(
        &self,
        options: RouteOptions,
        nextpnr: Nextpnr,
        netlist: &Entry,
        area: &Area,
        progress: &dyn Fn(&str),
    ) -> Result<Routing> {
        let part = options.part_for(&self.design, &area.total)?;
        let name = options.part_name(part);
        let place = |seed: u32, progress: &dyn Fn(&str)| {
            let arguments = options.arguments(part, seed, &format!("../{NETLIST}"));
            let entry = netlist.child(&nextpnr.version, &arguments);
            let log = entry.path(NEXTPNR_LOG);
            let timing = entry.result(self.cached_only, || {
                progress(&format!(
                    "Routing on an {name} with {}, seed {seed}; log: {}",
                    nextpnr.version,
                    log.display()
                ));
                write_all(entry.folder(), &options.files())?;
                nextpnr.run(entry.folder(), &arguments, NEXTPNR_LOG).map_err(|error| {
                    explained(
                        error,
                        &entry,
                        NEXTPNR_LOG,
                        "Try a larger --part, another --seed or --router, or a smaller core",
                    )
                })
            })?;
            Ok(Placement { seed, timing, log })
        };
        let seeds: Vec<u32> = (options.first_seed..=options.last_seed).collect();
        let placements = process::side_by_side(&seeds, place, progress)?;
        Ok(Routing { nextpnr: nextpnr.version, part: name, placements })
    }
}

fn explained(error: Error, entry: &Entry, log: &str, advice: &str) -> Error {
    match error {
        Error::Cancelled => error,
        _ => Error::Tool(format!("{error}\n{advice}. The whole log is {}", entry.path(log).display())),
    }
}
