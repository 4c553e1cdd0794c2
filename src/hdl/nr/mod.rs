//! The `nr` architecture: a list decoder for 5G NR's control channels, with a new code in every frame.
//!
//! Its Verilog depends on no code.

mod cycles;
mod flow;
mod front;
mod tables;
mod word;

use askama::Template;

use self::cycles::NrPace;
pub(crate) use self::cycles::plan_of_refusal;
pub(crate) use self::front::downlink_llrs;
use self::tables::Table;
pub(crate) use self::word::{Word, link_number};
use super::mode::numbered;
use super::module::fixed_module;
use super::{
    Arch, Architecture, Codes, Core, CoreOptions, Fitted, Module, OwnOption, Pace, Plan, Timing, list,
};
use crate::choice::Choice;
use crate::code::nr::{self, NrLink};
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure, invalid};
use crate::model::{Algorithm, DecoderSettings, Numbers, Strategy, default_metric_bits};

const LIST: OwnOption = OwnOption { key: "list", value_name: "L", help: "2, 4 or 8 (the default)" };
const METRIC_BITS: OwnOption = OwnOption { help: "the same", ..list::METRIC_BITS };
const DEFAULT_LIST: usize = 8;
/// The core reads four LLRs a cycle at most, so a wider beat gains nothing.
const MAX_LANES: usize = 256;
/// No code block has more leaves that sort. Three times as many fit the 512 words of a block RAM.
const MAX_NOTED_LEAVES: usize = 170;

/// The link, A and E of codes that receivers often see, and of the largest. A core's figures
/// are quoted for the first of its links.
const SAMPLES: [(NrLink, usize, usize); 10] = [
    (NrLink::Bch, 32, 864),
    (NrLink::Dci, 40, 216),
    (NrLink::Dci, 40, 108),
    (NrLink::Dci, 40, 432),
    (NrLink::Dci, 140, 1728),
    (NrLink::Uci, 64, 216),
    (NrLink::Uci, 16, 108),
    (NrLink::Uci, 512, 1024),
    (NrLink::Uci, 1706, 2048),
    (NrLink::Uci, 1706, 16384),
];

/// A low and a high rate of each link, on which word lengths are judged.
const COMMON: [(NrLink, usize, usize); 5] = [
    (NrLink::Bch, 32, 864),
    (NrLink::Dci, 40, 432),
    (NrLink::Dci, 80, 108),
    (NrLink::Uci, 20, 216),
    (NrLink::Uci, 64, 108),
];

pub(super) struct Nr;

#[derive(Template)]
#[template(path = "nr/decoder.v")]
struct Top<'a> {
    core: &'a Core,
    links: String,
    link_mask: u16,
    stages: usize,
    list: usize,
    metric_bits: usize,
    slots: usize,
    leaves: usize,
}

/// The links that the options ask for, each once and in the order of their numbers.
pub(crate) fn links(options: &CoreOptions) -> Result<Vec<NrLink>> {
    let all = NrLink::ALL.iter().map(|&(link, ..)| link);
    let links: Vec<NrLink> =
        all.filter(|link| options.links.as_ref().is_none_or(|set| set.contains(link))).collect();
    ensure!(!links.is_empty(), "--links names no link; use some of bch,dci,uci");
    Ok(links)
}

/// The codes of these links that figures are quoted for.
pub(crate) fn sample_codes(links: &[NrLink]) -> impl Iterator<Item = Code> {
    codes_of(&SAMPLES, links)
}

/// Those on which word lengths are judged.
pub(super) fn common_codes(links: &[NrLink]) -> impl Iterator<Item = Code> {
    codes_of(&COMMON, links)
}

fn codes_of(sizes: &[(NrLink, usize, usize)], links: &[NrLink]) -> impl Iterator<Item = Code> {
    let sizes = sizes.iter().filter(|(link, ..)| links.contains(link));
    sizes.filter_map(|&(link, payload, coded)| nr::build(link, Some(payload), Some(coded), 0).ok())
}

/// The code that the figures of a core with these links are quoted for.
pub(crate) fn first_sample(links: &[NrLink]) -> Code {
    sample_codes(links).next().expect("a core has a link, and every link has a sample")
}

impl CoreOptions {
    /// The code that an `nr` core, or one with modes, decodes for a word of its `s_axis_config_tdata`.
    /// A word that the core does not allow is an error.
    pub fn code_of_word(&self, word: u64) -> Result<Code> {
        if !self.modes.is_empty() {
            return Ok(numbered(&self.modes, usize::try_from(word).unwrap_or(usize::MAX))?.code().clone());
        }
        ensure!(
            self.arch == Some(Arch::Nr),
            "only a core of --arch nr or with modes takes a configuration word"
        );
        Word::from_bits(word).checked_code(&links(self)?)
    }
}

/// Refuses a code that a core with these links cannot decode.
pub(crate) fn ensure_decodes(links: &[NrLink], code: &Code) -> Result<()> {
    let link = code.nr_link().ok_or_else(|| {
        invalid!("--arch nr decodes only the codes of 5G NR; give one with --nr, or choose another --arch")
    })?;
    ensure!(
        links.contains(&link),
        "--nr {link} is not among this core's --links {}; add it there, or choose one of those",
        NrLink::names(links)
    );
    Ok(())
}

fn settings(list: usize, format: FixedPoint, metric_bits: usize) -> Result<DecoderSettings> {
    ensure!(
        matches!(list, 2 | 4 | 8),
        "--list {list} is not 2, 4 or 8, the sizes that --arch nr has; use --list 8"
    );
    let settings = DecoderSettings::new(Algorithm::NrCore { list }, Numbers::Fixed(format), Strategy::Retry)?;
    settings.with_metric_bits(u32::try_from(metric_bits).unwrap_or(u32::MAX))
}

impl Architecture for Nr {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        settings(LIST.of(core), core.format, METRIC_BITS.of(core))
    }

    fn own_options(&self) -> &'static [OwnOption] {
        &[LIST, METRIC_BITS, list::INTERLEAVE]
    }

    fn codes(&self, _: Arch, code: &Code, options: &CoreOptions) -> Result<Codes> {
        let links = links(options)?;
        ensure_decodes(&links, code)?;
        Ok(Codes::OfLinks(links))
    }

    fn complete(&self, _: &Code, format: FixedPoint, options: &mut CoreOptions) -> Result<()> {
        ensure!(!options.encoder, "--arch nr has no --encoder; encode in software, with pcm-rtl encode --nr");
        if let Some(lanes) = options.lanes {
            ensure!(
                lanes.is_power_of_two() && lanes <= MAX_LANES,
                "--lanes {lanes} is not a power of two from 1 to {MAX_LANES}; the default is 16"
            );
        }
        list::checked_slots(options)?;
        let metric_bits = METRIC_BITS.or_default(options, default_metric_bits(format) as usize);
        settings(LIST.or_default(options, DEFAULT_LIST), format, metric_bits).map(drop)
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let has_uci = core.links().contains(&NrLink::Uci);
        let top = Top {
            core,
            links: core
                .links()
                .iter()
                .map(|&link| format!("{} {link}", link_number(link)))
                .collect::<Vec<_>>()
                .join(", "),
            link_mask: core.links().iter().map(|&link| 1 << link_number(link)).sum(),
            stages: if has_uci { 10 } else { 9 },
            list: LIST.of(core),
            metric_bits: METRIC_BITS.of(core),
            slots: list::slots_of(core),
            leaves: MAX_NOTED_LEAVES,
        };
        let mut modules = vec![
            fixed_module!(core, "nr", "nr_sizes"),
            fixed_module!(core, "nr", "nr_input"),
            fixed_module!(core, "nr", "nr_sub_blocks"),
            fixed_module!(core, "nr", "nr_places"),
            fixed_module!(core, "memory", "ram"),
            fixed_module!(core, "nr", "nr_marks"),
            fixed_module!(core, "nr", "nr_sums"),
            fixed_module!(core, "nr", "nr_channel"),
            fixed_module!(core, "nr", "nr_ranking"),
            fixed_module!(core, "nr", "nr_front"),
            fixed_module!(core, "nr", "nr_leaves"),
            fixed_module!(core, "nr", "nr_steps"),
            fixed_module!(core, "nr", "nr_slot"),
            fixed_module!(core, "nr", "nr_turns"),
            fixed_module!(core, "nr", "nr_pages"),
            fixed_module!(core, "nr", "nr_row"),
        ];
        modules.extend(list::engine_modules(core, top.list));
        modules.extend(has_uci.then(|| fixed_module!(core, "nr", "nr_checks")));
        modules.extend([
            fixed_module!(core, "nr", "nr_search"),
            fixed_module!(core, "nr", "nr_history"),
            fixed_module!(core, "nr", "nr_crc"),
            fixed_module!(core, "stream", "bit_beats"),
            fixed_module!(core, "nr", "nr_output"),
            fixed_module!(core, "nr", "nr_back"),
        ]);
        for table in [Table::sequence(top.stages)?, Table::interleaver(), Table::remainders()] {
            modules.push(Module::generated(core, table.name, &table)?);
        }
        modules.push(Module::generated(core, "decoder", &top)?);
        Ok(modules)
    }

    fn timing(&self, core: &Fitted) -> Timing {
        let plan = cycles::plan(core);
        let (decode, interval) = (plan.cycles(), NrPace::of(core).interval(plan));
        // A frame in the back, and frames of two blocks in the other pages and the front.
        let capacity = 2 + list::slots_of(core) / 2;
        Timing { decode, worst_decode: decode, latency: plan.latency, interval, capacity }
    }

    fn is_pipeline(&self, core: &Core) -> bool {
        list::slots_of(core) > 1
    }

    fn plan(&self, core: &Fitted) -> Plan {
        cycles::plan(core)
    }

    fn pace(&self, core: &Fitted) -> Box<dyn Pace> {
        Box::new(NrPace::of(core))
    }
}
