//! The programs that pack the rows of the polar transform into beats.

use std::iter::successors;
use std::ops::Range;

use crate::code::Code;
use crate::hdl::Fitted;
use crate::hdl::steps::{Field, Steps, Turn, Turns};

/// The signals of `pcm_rate_matching` in one cycle.
#[derive(Clone, Default)]
struct Step {
    /// The block that the row belongs to, if the step needs one.
    block: Option<usize>,
    takes: bool,
    turn: Option<Turn>,
    now: Range<usize>,
    later: Range<usize>,
    emits: bool,
}

/// For the frames of one code. The default, which has no step, fills the numbers that no mode has.
#[derive(Clone, Default)]
pub(super) struct Packing {
    rows: usize,
    first_row: usize,
    last_row: usize,
    steps: Vec<Step>,
}

/// The rows from a block's first bit that is sent to its last, counted on through its passes.
fn rows_of(places: &[usize], row: usize) -> Range<usize> {
    places[0] / row..places[places.len() - 1] / row + 1
}

impl Fitted {
    /// The bits that the encoder's transform gives at once. Where many of them are left out, it takes a wider row to fill a beat.
    pub(super) fn row_bits(&self) -> usize {
        let (width, most) = (self.encoder_width(), self.shortest_n());
        let all: Vec<Vec<usize>> = self.listed_codes().map(Code::places_in_passes).collect();
        let keeps_up = |&row: &usize| {
            all.iter().all(|places| rows_of(places, row).len() <= places.len().div_ceil(width) + 1)
        };
        successors(Some(width), |row| Some(2 * row))
            .take_while(|&row| row < most)
            .find(keeps_up)
            .unwrap_or(most)
    }
}

impl Packing {
    /// A beat has `width` bits, and a row `row`, which is N at most.
    pub fn new(code: &Code, width: usize, row: usize) -> Self {
        let (places, mut steps) = (code.places_in_passes(), Vec::new());
        // The lanes of the current beat that are filled.
        let (rows, mut filled) = (rows_of(&places, row), 0);
        for (block, number) in
            (0..code.blocks()).flat_map(|block| rows.clone().map(move |number| (block, number)))
        {
            let before = |end: usize| places.partition_point(|&place| place < end * row);
            let lanes: Vec<usize> =
                places[before(number)..before(number + 1)].iter().map(|place| place % row).collect();
            // The lanes on either side may move too, so all rows without a gap have one layout.
            let (first, end) = (lanes.first().copied().unwrap_or(0), lanes.last().map_or(0, |last| last + 1));
            let layout: Vec<usize> = (0..first).chain(lanes.iter().copied()).chain(end..row).collect();
            let mut done = 0;
            loop {
                let total = filled + lanes.len() - done;
                let (takes, shift) = (total < 2 * width, (first + done + row - filled) % row);
                steps.push(Step {
                    block: Some(block),
                    takes,
                    turn: (!lanes.is_empty()).then(|| Turn { shift, layout: layout.clone() }),
                    now: filled..total.min(width),
                    later: 0..if takes { total.saturating_sub(width) } else { 0 },
                    emits: total >= width,
                });
                if takes {
                    filled = total % width;
                    break;
                }
                (done, filled) = (done + width - filled, 0);
            }
        }
        match steps.last_mut() {
            Some(last) if last.later.is_empty() => last.emits = true,
            _ => steps.push(Step { emits: true, ..Step::default() }),
        }
        Self { rows: rows.len(), first_row: rows.start, last_row: code.n() / row - 1, steps }
    }

    /// Drops one row of each block, and gives a beat of zeros.
    pub fn of_unknown_mode(blocks: usize) -> Self {
        let step = |block: usize| Step {
            block: Some(block),
            takes: true,
            emits: block + 1 == blocks,
            ..Step::default()
        };
        Self { rows: 1, steps: (0..blocks).map(step).collect(), ..Self::default() }
    }

    /// That each block gives.
    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn first_row(&self) -> usize {
        self.first_row
    }

    /// Row 0 follows it.
    pub fn last_row(&self) -> usize {
        self.last_row
    }

    pub fn cycles(&self) -> usize {
        self.steps.len()
    }

    /// The steps that take a row, from the last back.
    pub fn takings(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len()).rev().filter(|&index| self.steps[index].takes)
    }
}

pub(super) fn tables(packings: &[Packing], width: usize, row: usize) -> (Turns, Steps) {
    let all = || packings.iter().flat_map(|packing| &packing.steps);
    let (turns, [turn, layout]) = Turns::new(row, &all().map(|step| step.turn.as_ref()).collect::<Vec<_>>());
    let is_last = packings.iter().flat_map(|packing| (0..packing.cycles()).rev().map(|left| left == 0));
    let fields = vec![
        Field::flag("waits", "the step needs a row", all().map(|step| step.block.is_some())),
        Field::flag("takes", "it is the last that needs this one", all().map(|step| step.takes)),
        Field::flag("emits", "the current beat is complete", all().map(|step| step.emits)),
        Field::flag("last", "and ends the frame", is_last),
        layout,
        turn,
        Field::lanes(
            "now",
            "the lanes that go into the current beat",
            width,
            all().map(|step| step.now.clone()),
        ),
        Field::lanes("later", "and those that begin the next", width, all().map(|step| step.later.clone())),
    ];
    let comment = |step: &Step| step.block.map(|block| format!("block {block}")).unwrap_or_default();
    let comments = packings.iter().map(|packing| packing.steps.iter().map(comment).collect()).collect();
    let purpose = "The program of rate matching, with one or more steps for each row of coded bits.";
    (turns, Steps::new("matching_steps", purpose, fields, comments))
}
