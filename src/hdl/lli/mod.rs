//! The paper's low-latency interleaved decoder: two blocks in one tree, a cycle apart.

use askama::Template;

use super::module::fixed_module;
use super::tree::{self, Tree, TreePace};
use super::{Architecture, Core, CoreOptions, Fitted, Module, Pace, SecondRound, Timing};
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use crate::model::{Algorithm, DecoderSettings, Numbers, Strategy};

/// One for each block, and one in case there is a second round.
const READS: usize = 3;

pub(super) struct Interleaved;

#[derive(Template)]
#[template(path = "lli/decoder.v")]
struct Top<'a> {
    core: &'a Fitted,
    tree: Tree,
    timing: Timing,
}

/// The cycles of a round that starts at the pair of bits holding `position`.
fn round_cycles(n: usize, position: usize) -> usize {
    let pair = position / 2;
    // Each stage runs once for each of its nodes from the one above that pair on.
    let nodes: usize = (0..n.ilog2()).map(|level| ((n / 2) >> level) - (pair >> level)).sum();
    let restores = pair.count_ones() as usize;
    // Block Even ends a cycle later, and its last pair takes one more to pass the CRC.
    nodes + restores + 2
}

impl Architecture for Interleaved {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        DecoderSettings::new(Algorithm::Sc, Numbers::Fixed(core.format), Strategy::Retry)
    }

    fn complete(&self, code: &Code, _: FixedPoint, _: &mut CoreOptions) -> Result<()> {
        ensure!(
            code.blocks() == 2,
            "--arch lli interleaves exactly two blocks, but --blocks is {}; --arch is takes 1 to 8",
            code.blocks()
        );
        Ok(())
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let core = &core.fitted();
        let top = Top { core, tree: Tree::new(core), timing: self.timing(core) };
        let own = [
            fixed_module!(core, "lli", "breakpoint_memory"),
            fixed_module!(core, "lli", "lli_control"),
            Module::generated(core, "decoder", &top)?,
        ];
        Ok(tree::modules(core)?.into_iter().chain(own).collect())
    }

    fn decode_cycles(&self, core: &Fitted, second_round: SecondRound) -> usize {
        let n = core.code.n();
        let resumed_at = second_round.first_difference.filter(|_| second_round.blocks != 0);
        round_cycles(n, 0) + resumed_at.map_or(0, |position| round_cycles(n, position))
    }

    fn timing(&self, core: &Fitted) -> Timing {
        let n = core.code.n();
        let longest_second =
            core.code.mutual_positions().iter().map(|&position| round_cycles(n, position)).max();
        tree::timing(core, round_cycles(n, 0), round_cycles(n, 0) + longest_second.unwrap_or(0), READS)
    }

    fn steady_period(&self, core: &Fitted) -> Option<usize> {
        tree::steady_period(core, 2 * READS)
    }

    fn pace(&self, core: &Fitted) -> Box<dyn Pace> {
        // A round reads each block as it starts. The first block is read at the end of any round, in case another follows.
        let first = round_cycles(core.code.n(), 0);
        let reads =
            move |busy| if busy > first { vec![0, 1, first, first + 1, busy] } else { vec![0, 1, first] };
        Box::new(TreePace::new(core, reads))
    }
}
