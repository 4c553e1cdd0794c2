//! The cycle model. A code block goes through the front, the search and the back, and moves on as soon
//! as it is finished and the next part is free.

use super::LIST;
use super::front::Front;
use crate::code::Code;
use crate::code::nr::{NrLink, interleavers};
use crate::hdl::list::waits::Waits;
use crate::hdl::plan::Around;
use crate::hdl::{Fitted, Pace, Plan};
use crate::model::CoreSearch;
use crate::model::list_core::tree::{Kind, Leaf, Node};

/// From a word to its sizes.
const SIZING: usize = 8;
/// The LLRs that one step makes.
const PES: usize = 8;
/// The registers in front of the first step, and those behind the last.
const SEARCH_REGISTERS: usize = 4;
const TRACE_REGISTERS: usize = 8;
const OUTPUT_REGISTERS: usize = 2;
/// A run of equal frames keeps a steady pace after this many.
const SETTLING_FRAMES: usize = 8;

/// The steps and the noted leaves of a search.
#[derive(Default)]
struct Search {
    steps: usize,
    /// Those without a data or CRC bit. Each costs the trace a cycle.
    empty_leaves: usize,
    #[cfg(test)]
    noted_leaves: usize,
}

impl Search {
    fn of(code: &Code, list: usize) -> Self {
        let mut search = Self { steps: 1, ..Self::default() };
        search.add(&Node::root(code, CoreSearch { list, cuts_as_it_runs: true }), Waits::with(1));
        search
    }

    fn add(&mut self, node: &Node, waits: Waits) {
        match &node.kind {
            Kind::Skipped => {}
            Kind::Branch(children) => {
                for child in children.iter().filter(|child| child.kind != Kind::Skipped) {
                    self.steps += child.size.div_ceil(PES);
                    self.add(child, waits);
                }
            }
            Kind::Leaf(leaf) if leaf.sorts() == 0 => {
                let is_made_by_g = node.first & node.size != 0;
                self.steps += usize::from(is_made_by_g) * waits.after_frozen;
            }
            Kind::Leaf(leaf) => {
                self.steps += waits.before_split + (leaf.sorts() - 1) * (1 + waits.between_splits);
                self.empty_leaves += usize::from(matches!(leaf, Leaf::Frozen { .. } | Leaf::Check { .. }));
                #[cfg(test)]
                {
                    self.noted_leaves += 1;
                }
            }
        }
    }
}

pub(super) fn plan(core: &Fitted) -> Plan {
    let (code, is_uci) = (&core.code, core.code.nr_link() == Some(NrLink::Uci));
    let Front { receive, prepare } = Front::of(code, core.lanes);

    let search = Search::of(code, LIST.of(core));
    let last_entry = interleavers::input_backwards().rposition(|distance| distance < code.k());
    let bits = last_entry.filter(|_| !is_uci).map_or(code.k(), |entry| entry + 1);
    let around = Around {
        receive,
        prepare,
        settle: SEARCH_REGISTERS,
        trace: TRACE_REGISTERS + bits + search.empty_leaves,
        send: OUTPUT_REGISTERS + code.payload_bits() + core.output_beats(),
    };
    completed(code.blocks(), SEARCH_REGISTERS + search.steps, around)
}

/// Of a frame of so many beats whose word is not allowed.
pub(crate) fn plan_of_refusal(beats: usize) -> Plan {
    completed(
        1,
        1,
        Around { receive: beats, prepare: beats + 2, settle: 1, trace: 1, send: OUTPUT_REGISTERS + 2 },
    )
}

fn completed(passes: usize, busy: usize, around: Around) -> Plan {
    let plan = Plan { passes, busy, around, ..Plan::default() };
    let alone = NrPace.departures(&[plan])[0];
    Plan { alone, latency: alone - (SIZING + (passes - 1) * around.prepare + around.receive), ..plan }
}

/// Between such frames when they are sent back to back.
pub(super) fn interval(plan: Plan) -> usize {
    let ends = NrPace.departures(&[plan; SETTLING_FRAMES + 1]);
    ends[SETTLING_FRAMES] - ends[SETTLING_FRAMES - 1]
}

pub(super) struct NrPace;

impl Pace for NrPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        // The first cycle in which each part is free.
        let (mut front, mut search, mut back) = (0, 0, 0);
        let depart = |&Plan { passes, busy, around, .. }: &Plan| {
            let mut begun = front + SIZING;
            for _ in 0..passes {
                let taken = usize::max(search, begun + around.prepare);
                let handed = usize::max(back, taken + busy + around.settle);
                (begun, front, search, back) = (taken, taken + 1, handed + 1, handed + around.trace);
            }
            back += around.send + 1;
            back - 1
        };
        plans.iter().map(depart).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::FixedPoint;
    use crate::code::nr::build;
    use crate::hdl::{Arch, CoreOptions};

    /// `pcm_nr_history.v` has room for this many.
    const MAX_NOTED_LEAVES: usize = 256;

    /// Only N = 1024 comes near the limit. The list's size does not change the count.
    #[test]
    fn the_history_holds_the_leaves_of_the_long_codes() {
        let sizes = (20..=1706).step_by(7).flat_map(|a| (a + 23..2400).step_by(61).map(move |e| (a, e)));
        let noted = |(a, e)| Search::of(&build(NrLink::Uci, Some(a), Some(e), 0).unwrap(), 8).noted_leaves;
        let most = sizes.map(noted).max().unwrap();
        assert!((128..MAX_NOTED_LEAVES * 7 / 8).contains(&most), "{most}");
    }

    /// The cycles of the slowest order that swapping two frames at a time leads to.
    fn slowest_from(mut plans: Vec<Plan>) -> usize {
        let cycles = |plans: &[Plan]| NrPace.departures(plans)[plans.len() - 1];
        let (count, mut slowest, mut before) = (plans.len(), cycles(&plans), 0);
        while slowest > before {
            before = slowest;
            for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
                plans.swap(a, b);
                match cycles(&plans) {
                    swapped if swapped >= slowest => slowest = swapped,
                    _ => plans.swap(a, b),
                }
            }
        }
        slowest
    }

    #[test]
    fn the_44_candidates_of_a_slot_take_the_documented_cycles_in_their_slowest_order() {
        let code = |coded| build(NrLink::Dci, Some(40), Some(coded), 0).unwrap();
        let options = CoreOptions { arch: Some(Arch::Nr), ..CoreOptions::default() };
        let core = options.build(code(108), FixedPoint::new(None, None, None).unwrap()).unwrap();
        let levels = [(108, 16), (216, 12), (432, 8), (864, 4), (1728, 4)];
        let candidates =
            levels.into_iter().flat_map(|(coded, count)| vec![plan(&core.fitted_to(code(coded))); count]);
        let plans: Vec<Plan> = candidates.collect();
        // Each of these strides has no factor in common with 44, and so gives an order.
        let orders =
            [1, 3, 7, 13, 43].map(|stride| (0..44).map(|index| plans[index * stride % 44]).collect());
        let slowest = orders.into_iter().map(slowest_from).max().unwrap();
        let figures =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/figures.md")).unwrap();
        assert!(figures.contains(&format!("{},{:03} cycles", slowest / 1000, slowest % 1000)), "{slowest}");
    }
}
