//! Frames whose winner has been far down the list.
//!
//! A fault in one place of a list shows at the ports only if it touches the path that is delivered, and in a
//! random frame that path stays near the top. Here a search changes the LLRs until some path makes a chosen
//! move and lasts to the end. Adding a codeword then makes that path pass its CRCs.

use rand::RngExt;

use super::list::model;
use crate::hdl::Fitted;
use crate::model::list_core::{Finalist, Move};
use crate::model::llrs_of_bytes;
use crate::random::FrameRng;

/// The search decodes this many LLRs in all. A long code needs few tries, as its paths make many moves.
const BUDGET: usize = 4096;

/// A move in one sort.
struct Aim {
    sort: usize,
    wanted: Move,
}

impl Aim {
    fn random(list: &[Finalist], rng: &mut FrameRng) -> Option<Self> {
        let sort = rng.random_range(0..list[0].moves.len().max(1));
        let [from, to] = [(); 2].map(|()| rng.random_range(0..list.len()));
        // Only in a repetition leaf can a flip move a path up the list.
        let [from, to] = if rng.random_bool(0.75) { [from.min(to), from.max(to)] } else { [from, to] };
        let flips = rng.random_bool(0.75);
        (sort < list[0].moves.len()).then_some(Self { sort, wanted: Move { from, to, flips } })
    }

    /// The path that comes nearest, and by how much it misses. Of equal ones, the worst.
    fn nearest(&self, list: Vec<Finalist>) -> (usize, Finalist) {
        let (Move { from, to, flips }, size) = (self.wanted, list.len());
        let miss = |path: Finalist| {
            let made = path.moves[self.sort];
            let places = made.from.abs_diff(from) * size + made.to.abs_diff(to);
            (usize::from(made.flips != flips) * size * size + places, path)
        };
        list.into_iter().rev().map(miss).min_by_key(|&(miss, _)| miss).expect("the list is full")
    }
}

/// Any core but a list gets the random LLRs that the search would start from.
pub(super) fn llrs(core: &Fitted, rng: &mut FrameRng) -> Vec<i8> {
    let (code, largest) = (&core.code, core.format.max_input());
    let most = rng.random_range(1..=largest).max(rng.random_range(1..=largest));
    let mut llrs: Vec<i8> = (0..code.frame_bits()).map(|_| rng.random_range(-most..=most)).collect();
    let Some(model) = model(core) else { return llrs };
    let list_of = |llrs: &[i8]| model.finalists(code, &llrs_of_bytes(code, core.format, llrs));
    let list = list_of(&llrs);
    let Some(aim) = Aim::random(&list, rng) else { return llrs };

    let (mut miss, mut path) = aim.nearest(list);
    for _ in 0..BUDGET / llrs.len().max(code.message_bits()) {
        if miss == 0 {
            break;
        }
        let mut changed = llrs.clone();
        for _ in 0..rng.random_range(1..=llrs.len().div_ceil(8)) {
            changed[rng.random_range(0..llrs.len())] = rng.random_range(-most..=most);
        }
        let found = aim.nearest(list_of(&changed));
        if found.0 <= miss {
            (llrs, (miss, path)) = (changed, found);
        }
    }

    // The two differ in their CRC bits alone, which come late, so the path's earlier moves stay as they were.
    let [taken, passing] =
        [&path.message, &code.message(&code.payload(&path.message))].map(|u| code.codeword(u));
    let signs = taken.iter().zip(passing).map(|(&taken, passing)| if taken == passing { 1 } else { -1 });
    llrs.iter().zip(signs).map(|(llr, sign)| llr * sign).collect()
}
