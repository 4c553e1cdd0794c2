//! `--arch list --adaptive`: a `fast` core, and behind it a `list` core for the frames that fail there.

mod options;
mod queue;
#[cfg(test)]
mod tests;

use askama::Template;

use self::options::{first_stage, second_stage};
pub(crate) use self::queue::Queue;
use super::fast::Fast;
use super::list::List;
use super::module::fixed_module;
use super::verilog::{bits_for, table};
use super::{Architecture, Core, CoreOptions, Fitted, Module, OwnOption, Pace, Timing};
use crate::code::{Code, FixedPoint};
use crate::error::Result;
use crate::model::DecoderSettings;

pub(super) struct Adaptive;

#[derive(Template)]
#[template(path = "adaptive/decoder.v")]
struct Top<'a> {
    core: &'a Fitted,
    queue: Queue,
    list: usize,
    /// Starts the name of a wire that only a core with modes reads.
    unused: &'static str,
}

impl Top<'_> {
    fn most(&self, beats: fn(&Fitted) -> usize) -> usize {
        self.core.each_mode().iter().map(beats).fold(0, usize::max)
    }

    fn index_bits(&self) -> usize {
        bits_for(self.most(Fitted::input_beats))
    }

    fn most_output_beats(&self) -> usize {
        self.most(Fitted::output_beats)
    }

    fn input_beats(&self) -> String {
        table(self.core.each_mode().iter().map(Fitted::input_beats))
    }
}

impl Architecture for Adaptive {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        List.decoder(core)?.adaptive()
    }

    fn own_options(&self) -> &'static [OwnOption] {
        List.own_options()
    }

    fn complete(&self, code: &Code, format: FixedPoint, options: &mut CoreOptions) -> Result<()> {
        options::complete(code, format, options)
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let core = &core.fitted();
        let mut modules = Fast.modules(&first_stage(core))?;
        modules.extend(List.modules(&second_stage(core))?);
        let top = Top {
            core,
            queue: Queue::new(core),
            list: self.decoder(core)?.algorithm.list().unwrap_or_default(),
            unused: if core.has_modes() { "" } else { "unused_" },
        };
        modules.extend([
            fixed_module!(core, "stream", "frame_queue"),
            fixed_module!(core, "stream", "stream_register"),
            fixed_module!(core, "adaptive", "adaptive_frames"),
            fixed_module!(core, "adaptive", "adaptive_store"),
            fixed_module!(core, "adaptive", "adaptive_order"),
            Module::generated(core, "decoder", &top)?,
        ]);
        Ok(modules)
    }

    fn is_pipeline(&self, _: &Core) -> bool {
        true
    }

    fn timing(&self, core: &Fitted) -> Timing {
        Queue::new(core).timing(core.mode)
    }

    fn pace(&self, core: &Fitted) -> Box<dyn Pace> {
        Box::new(Queue::new(core))
    }

    fn steady_period(&self, core: &Fitted) -> Option<usize> {
        Fast.steady_period(&first_stage(core)).filter(|_| core.skips())
    }
}
