//! The defaults of an adaptive core, and the two cores that its options describe.

use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use crate::hdl::two_stages::{FAST_INTERLEAVE, FAST_PES, QUEUE, Stage, WhenFull};
use crate::hdl::{Arch, Core, CoreOptions, Fitted, fast, list};

const DEFAULT_QUEUE: usize = 4;
const MAX_QUEUE: usize = 64;
const DEFAULT_FAST_INTERLEAVE: usize = 4;
const DEFAULT_INTERLEAVE: usize = 1;

pub(super) fn complete(code: &Code, format: FixedPoint, options: &mut CoreOptions) -> Result<()> {
    let most = Arch::Fast.design().longest_n();
    ensure!(
        code.n() <= most,
        "--n {} is more than the {most} that the first stage of --adaptive decodes; use --n {most} or less, \
         or leave --adaptive out",
        code.n()
    );
    ensure!(
        options.modes.iter().map(|mode| mode.code()).chain([code]).all(|code| code.crc().width() > 0),
        "--adaptive needs a CRC to tell when the first stage has failed, but --crc is none; \
         choose a CRC, or leave --adaptive out"
    );
    let queue = QUEUE.or_default(options, DEFAULT_QUEUE);
    ensure!(
        (1..=MAX_QUEUE).contains(&queue),
        "--queue {queue} is not from 1 to {MAX_QUEUE}; try {DEFAULT_QUEUE}"
    );
    options.when_full.get_or_insert(WhenFull::Wait);
    list::INTERLEAVE.or_default(options, DEFAULT_INTERLEAVE);
    Arch::List.design().complete(code, format, options)?;
    fast::complete_pes(FAST_PES, code, options)?;
    let frames = FAST_INTERLEAVE.or_default(options, DEFAULT_FAST_INTERLEAVE);
    fast::checked_interleave(FAST_INTERLEAVE, frames).map(drop)
}

pub(super) fn first_stage(core: &Fitted) -> Fitted {
    let own = [(fast::PES, FAST_PES), (fast::INTERLEAVE, FAST_INTERLEAVE)];
    let own = own.map(|(its, ours)| (its.key.to_owned(), ours.of(core))).into();
    core.with_core(Core { arch: Arch::Fast, own, ..stage(core, "first") })
}

/// The first stage carries the IDs.
pub(super) fn second_stage(core: &Fitted) -> Fitted {
    core.with_core(Core { id_bits: None, ..stage(core, "second") })
}

fn stage(core: &Core, ordinal: &'static str) -> Core {
    Core { when_full: None, stage: Some(Stage { ordinal, command: core.command() }), ..core.clone() }
}
