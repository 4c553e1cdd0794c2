//! The paper's in-serial decoder: one tree decodes the blocks in turn.

use askama::Template;

use super::module::fixed_module;
use super::tree::{self, Tree, TreePace};
use super::{Architecture, Core, CoreOptions, Fitted, Module, Pace, SecondRound, Timing};
use crate::code::{Code, FixedPoint, Sharing};
use crate::error::Result;
use crate::model::{Algorithm, DecoderSettings, Numbers, Strategy};

/// A round's last CRC and its verdict take a cycle each.
const CYCLES_TO_VERDICT: usize = 2;

pub(super) struct InSerial;

#[derive(Template)]
#[template(path = "is/decoder.v")]
struct Top<'a> {
    core: &'a Fitted,
    tree: Tree,
    timing: Timing,
    direct: bool,
}

/// Blocks follow each other without a gap.
fn round_cycles(code: &Code, blocks: usize) -> usize {
    blocks * (code.n() - 1) + CYCLES_TO_VERDICT
}

impl Architecture for InSerial {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        DecoderSettings::new(Algorithm::Sc, Numbers::Fixed(core.format), Strategy::Retry)
    }

    fn complete(&self, _: &Code, _: FixedPoint, _: &mut CoreOptions) -> Result<()> {
        Ok(())
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let core = &core.fitted();
        let direct = core.code.sharing() == Sharing::Direct;
        let top = Top { core, tree: Tree::new(core), timing: self.timing(core), direct };
        let own = [
            fixed_module!(core, "is", "sharing"),
            fixed_module!(core, "is", "is_control"),
            Module::generated(core, "decoder", &top)?,
        ];
        Ok(tree::modules(core)?.into_iter().chain(own).collect())
    }

    fn decode_cycles(&self, core: &Fitted, second_round: SecondRound) -> usize {
        let code = &core.code;
        let first = round_cycles(code, code.blocks());
        match second_round.blocks.count_ones() {
            retried @ 1.. if !code.mutual_positions().is_empty() => {
                first + round_cycles(code, retried as usize)
            }
            _ => first,
        }
    }

    fn timing(&self, core: &Fitted) -> Timing {
        let all_but_one = (1 << (core.code.blocks() - 1)) - 1;
        let most_retried = if core.code.sharing() == Sharing::Direct { all_but_one } else { all_but_one & 1 };
        let cycles = |blocks| self.decode_cycles(core, SecondRound { blocks, first_difference: None });
        tree::timing(core, cycles(0), cycles(most_retried), core.code.blocks())
    }

    fn steady_period(&self, core: &Fitted) -> Option<usize> {
        tree::steady_period(core, 2 * core.code.blocks())
    }

    fn pace(&self, core: &Fitted) -> Box<dyn Pace> {
        let (block, first) = (core.code.n() - 1, round_cycles(&core.code, core.code.blocks()));
        let round = move |start: usize, end: usize| (start..end - CYCLES_TO_VERDICT).step_by(block);
        Box::new(TreePace::new(core, move |busy| round(0, first).chain(round(first, busy)).collect()))
    }
}
