//! Which signals carry the partial sums to the PEs.

use super::layout::{LEAF, Layout, MAX_FORWARDED};

/// Partial sums that the top PEs read `lanes` at a time.
pub(super) struct Pick {
    pub size: usize,
    pub lanes: usize,
    pub sums: String,
}

/// The signal that gives a g its partial sums.
pub(super) fn sums_name(size: usize) -> String {
    if (LEAF..=MAX_FORWARDED).contains(&size) { format!("sums_{size}") } else { format!("left_{size}") }
}

/// The top passes that need partial sums for the node `scale` times their size: 1 for its own LLRs, 2 for its operands.
fn summed_passes(layout: &Layout, scale: usize) -> impl Iterator<Item = usize> {
    layout.top_passes().into_iter().filter(move |pass| scale * pass < layout.n)
}

pub(super) fn picks(layout: &Layout) -> Vec<Pick> {
    let of_scale = |scale: usize| {
        let pick =
            move |pass| Pick { size: scale * pass, lanes: scale * layout.pes, sums: sums_name(scale * pass) };
        summed_passes(layout, scale).filter(|&pass| pass > layout.pes).map(pick)
    };
    of_scale(2).chain(of_scale(1)).collect()
}

/// The word of partial sums for whichever pass the top PEs are making.
pub(super) fn top_sums(layout: &Layout, scale: usize) -> String {
    let word = |pass: usize| {
        if pass > layout.pes { format!("word_of_{}", scale * pass) } else { sums_name(scale * pass) }
    };
    let mut passes = summed_passes(layout, scale);
    let smallest = passes.next().map_or_else(|| format!("{}'d0", scale * layout.pes), word);
    passes.fold(smallest, |others, pass| format!("makes_{pass} ? {} : {others}", word(pass)))
}
