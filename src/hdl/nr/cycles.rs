//! The cycle model: what a code block needs in the front, the search and the back.

use super::LIST;
use super::flow::{Flow, SIZING};
use super::front::Front;
use super::tables::interleaver_pairs;
use crate::code::Code;
use crate::code::nr::NrLink;
use crate::hdl::list::slots_of;
use crate::hdl::list::waits::{Waits, engine_latency};
use crate::hdl::plan::Around;
use crate::hdl::{Core, Fitted, Pace, Plan};
use crate::model::CoreSearch;
use crate::model::list_core::tree::{Kind, Leaf, Node};

/// The LLRs that one step makes.
const PES: usize = 8;
/// From a block's first turn until its first leaf is on offer.
const LEAF_REGISTERS: usize = 3;
const TRACE_REGISTERS: usize = 8;
const OUTPUT_REGISTERS: usize = 2;
/// A run of equal frames keeps a steady pace after this many. The frames in flight divide it.
const SETTLING_FRAMES: usize = 24;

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
    fn of(code: &Code, list: usize, slots: usize) -> Self {
        let mut search = Self { steps: 1, ..Self::default() };
        search.add(&Node::root(code, CoreSearch { list, cuts_as_it_runs: true }), Waits::with(slots));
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

    let slots = slots_of(core);
    let search = Search::of(code, LIST.of(core), slots);
    let bits = if is_uci { code.k() } else { cycles_of_the_interleaver(code.k()) };
    NrPace { slots }.completed(Around {
        blocks: code.blocks(),
        receive,
        prepare,
        search: 2 + LEAF_REGISTERS.next_multiple_of(slots) + slots * (search.steps - 1),
        settle: usize::from(slots > 1) + engine_latency(slots),
        trace: TRACE_REGISTERS + bits + search.empty_leaves,
        send: OUTPUT_REGISTERS + code.payload_bits() + core.output_beats(),
    })
}

/// A cycle for each bit, and one for each pair of entries before the last bit that has none.
fn cycles_of_the_interleaver(k: usize) -> usize {
    let present = |pair: &[usize; 2]| pair.iter().filter(|&&distance| distance < k).count();
    let counts = interleaver_pairs().iter().map(present).collect::<Vec<_>>();
    k + counts.into_iter().rev().skip_while(|&count| count == 0).filter(|&count| count == 0).count()
}

/// Of a frame of so many beats whose word is not allowed.
pub(crate) fn plan_of_refusal(core: &Core, beats: usize) -> Plan {
    let (prepare, send) = (beats + 2, OUTPUT_REGISTERS + 2);
    NrPace::of(core).completed(Around {
        blocks: 1,
        receive: beats,
        prepare,
        search: 1,
        settle: 0,
        trace: 1,
        send,
    })
}

pub(super) struct NrPace {
    slots: usize,
}

impl NrPace {
    pub fn of(core: &Core) -> Self {
        Self { slots: slots_of(core) }
    }

    /// Between such frames when they are sent back to back. Frames in flight may leave in bunches, so it is a mean.
    pub fn interval(&self, plan: Plan) -> usize {
        let ends = self.departures(&[plan; 2 * SETTLING_FRAMES + 1]);
        (ends[2 * SETTLING_FRAMES] - ends[SETTLING_FRAMES]).div_ceil(SETTLING_FRAMES)
    }

    fn completed(&self, around: Around) -> Plan {
        let mut flow = Flow::default();
        let alone = flow.add(around, self.slots);
        let (first, last) = (flow.blocks[0], flow.blocks[around.blocks - 1]);
        // With more than one slot, `busy` stays high between the two blocks of a frame.
        let (passes, busy) =
            if self.slots > 1 { (1, last.ended - first.taken) } else { (around.blocks, around.search) };
        let latency = alone - (SIZING + (around.blocks - 1) * around.prepare + around.receive);
        Plan { passes, busy, latency, alone, around, ..Plan::default() }
    }
}

impl Pace for NrPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        let mut flow = Flow::default();
        plans.iter().map(|plan| flow.add(plan.around, self.slots)).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::code::FixedPoint;
    use crate::code::nr::build;
    use crate::hdl::nr::MAX_NOTED_LEAVES;
    use crate::hdl::{Arch, CoreOptions};

    /// Only N = 1024 comes near the limit. The list's size does not change the count.
    #[test]
    fn the_history_holds_the_leaves_of_the_long_codes() {
        let sizes = (20..=1706).step_by(7).flat_map(|a| (a + 23..2400).step_by(61).map(move |e| (a, e)));
        let noted = |(a, e)| Search::of(&build(NrLink::Uci, Some(a), Some(e), 0).unwrap(), 8, 1).noted_leaves;
        let most = sizes.map(noted).max().unwrap();
        assert!((128..MAX_NOTED_LEAVES * 7 / 8).contains(&most), "{most}");
    }

    /// With one slot, every cycle is a maximum of sums. So of all orders of the same frames, the latest cycle
    /// of each event is all that counts for what follows.
    #[test]
    fn the_44_candidates_of_a_slot_take_the_documented_cycles_in_their_slowest_order() {
        let code = |coded| build(NrLink::Dci, Some(40), Some(coded), 0).unwrap();
        let options = CoreOptions { arch: Some(Arch::Nr), ..CoreOptions::default() };
        let core = options.build(code(108), FixedPoint::new(None, None, None).unwrap()).unwrap();
        let levels = [108, 216, 432, 864, 1728].map(|coded| plan(&core.fitted_to(code(coded))).around);
        // By the candidates of each level that are left.
        let (mut flows, mut slowest) = (BTreeMap::from([([16, 12, 8, 4, 4], Flow::default())]), 0);
        while let Some((left, flow)) = flows.pop_last() {
            for level in (0..levels.len()).filter(|&level| left[level] > 0) {
                let (mut fewer, mut next) = (left, flow.clone());
                fewer[level] -= 1;
                slowest = slowest.max(next.add(levels[level], 1));
                flows.entry(fewer).and_modify(|other| other.wait_for(&next)).or_insert(next);
            }
        }
        assert!(slowest <= 13_500, "{slowest}");
        let figures =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/figures.md")).unwrap();
        assert!(figures.contains(&format!("{},{:03} cycles", slowest / 1000, slowest % 1000)), "{slowest}");
    }
}
