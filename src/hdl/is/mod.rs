//! The paper's in-serial decoder: one tree decodes the blocks in turn.

use askama::Template;

use super::module::fixed_module;
use super::tree::{self, Tree};
use super::{Architecture, Core, CoreOptions, Module, SecondRound, Timing};
use crate::code::{Code, FixedPoint, Sharing};
use crate::error::Result;
use crate::model::{Algorithm, DecoderSettings, Numbers, Strategy};

pub(super) struct InSerial;

#[derive(Template)]
#[template(path = "is/decoder.v")]
struct Top<'a> {
    core: &'a Core,
    tree: Tree,
    timing: Timing,
    direct: bool,
}

/// Blocks follow each other without a gap; the last CRC and the verdict take a cycle each.
fn round_cycles(code: &Code, blocks: usize) -> usize {
    blocks * (code.n() - 1) + 2
}

impl Architecture for InSerial {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        DecoderSettings::new(Algorithm::Sc, Numbers::Fixed(core.format), Strategy::Retry)
    }

    fn complete(&self, _: &Code, _: FixedPoint, _: &mut CoreOptions) -> Result<()> {
        Ok(())
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let direct = core.code.sharing() == Sharing::Direct;
        let top = Top { core, tree: Tree::new(core), timing: self.timing(core), direct };
        let own = [
            fixed_module!(core, "is", "sharing"),
            fixed_module!(core, "is", "is_control"),
            Module::generated(core, "decoder", &top)?,
        ];
        Ok(tree::modules(core).into_iter().chain(own).collect())
    }

    fn decode_cycles(&self, core: &Core, second_round: SecondRound) -> usize {
        let code = &core.code;
        let first = round_cycles(code, code.blocks());
        match second_round.blocks.count_ones() {
            retried @ 1.. if !code.mutual_positions().is_empty() => {
                first + round_cycles(code, retried as usize)
            }
            _ => first,
        }
    }

    fn timing(&self, core: &Core) -> Timing {
        let all_but_one = (1 << (core.code.blocks() - 1)) - 1;
        let most_retried = if core.code.sharing() == Sharing::Direct { all_but_one } else { all_but_one & 1 };
        let cycles = |blocks| self.decode_cycles(core, SecondRound { blocks, first_difference: None });
        tree::timing(core, cycles(0), cycles(most_retried), core.code.blocks())
    }
}
