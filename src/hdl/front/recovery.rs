//! The programs of rate recovery: where in the input each word of each block lies.
//!
//! A memory that is built for longer blocks gets a code as the last positions of a longer one, whose other codeword bits
//! are punctured. Those come first in natural order, and lie between the code's own in reversed order.

use crate::code::{BitOrder, Code};
use crate::hdl::steps::{Field, Steps, Turn, Turns};

/// A queue passes a word in each cycle only with this many places.
const FEWEST_PLACES: usize = 3;

/// The signals of `pcm_rate_recovery` and `pcm_repeat_sums` for one word.
#[derive(Clone, Debug, Default)]
pub(super) struct Step {
    pub waits: bool,
    pub releases: bool,
    /// The block that the step gives a word of, if it gives one.
    pub gives: Option<usize>,
    turn: Option<Turn>,
    /// The lanes whose bits were sent, and those whose bits are shortened.
    sent: Vec<usize>,
    known: Vec<usize>,
    /// Whether its bits have come before, whether they come again, and where their sums wait.
    adds: bool,
    pub keeps: bool,
    row: usize,
    pub is_last: bool,
}

/// For the frames of one code.
#[derive(Clone, Debug)]
pub(super) struct Program {
    /// The LLRs of a frame that the input moves, in steps of a beat or a word.
    pub moves: usize,
    pub steps: Vec<Step>,
    /// How many more words a block has than its input.
    filled: usize,
    /// Those that hold a repeated bit.
    rows: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Recovery {
    pub word: usize,
    pub lanes: usize,
    /// One for each mode, or just one.
    pub programs: Vec<Program>,
    /// Of the queue.
    pub places: usize,
    /// Of the RAM for sums.
    pub rows: usize,
}

/// The words of a block of `stored` LLRs in the order that they are made, as steps that know nothing of the input yet.
fn words_of_block(code: &Code, stored: usize, word: usize) -> Vec<Step> {
    let (n, words) = (code.n(), stored / word);
    let in_memory = |place: usize| match code.bit_order() {
        BitOrder::Reversed => (place + 1) * (stored / n) - 1,
        BitOrder::Natural => place + stored - n,
    };
    let places = code.places_in_passes();
    let last_pass = places[places.len() - 1] / n;
    let (mut steps, mut repeated) = (vec![Step::default(); (last_pass + 1) * words], Vec::new());
    for place in &places {
        let at = in_memory(place % n);
        steps[place / n * words + at / word].sent.push(at % word);
    }
    for at in (0..n).map(in_memory).filter(|_| code.is_shortened()) {
        let step = &mut steps[at / word];
        step.known.extend(Some(at % word).filter(|lane| !step.sent.contains(lane)));
    }
    for (number, step) in steps.iter_mut().enumerate() {
        let row = repeated.iter().position(|&index| index == number % words);
        (step.adds, step.keeps) = (row.is_some(), number / words < last_pass);
        step.row = row.unwrap_or(if step.keeps { repeated.len() } else { 0 });
        repeated.extend((step.keeps && !step.adds && !step.sent.is_empty()).then_some(number % words));
    }
    steps.retain(|step| !step.keeps || !step.sent.is_empty());
    steps
}

impl Program {
    /// The memory takes blocks of `stored` LLRs.
    fn new(code: &Code, stored: usize, lanes: usize, word: usize) -> Self {
        let (of_block, moved) = (words_of_block(code, stored, word), lanes.min(word));
        let moves = code.frame_bits().div_ceil(moved);
        let in_block =
            |block: usize| of_block.iter().map(move |step| Step { gives: Some(block), ..step.clone() });
        let mut steps: Vec<Step> = (0..code.blocks()).flat_map(in_block).collect();

        // Lanes are counted through the input words. The first of those is not full if the last would not be.
        let mut end = (moves * moved).next_multiple_of(word) - moves * moved + code.frame_bits();
        let mut needed_next = None;
        for step in steps.iter_mut().rev().filter(|step| !step.sent.is_empty()) {
            let newest = (end - 1) / word;
            // The lanes below may take any LLR, so all words without a gap have one layout.
            let layout = (0..step.sent[0]).chain(step.sent.iter().copied()).collect();
            (step.waits, step.releases) = (true, needed_next != Some(newest));
            step.turn = Some(Turn { shift: end - newest * word, layout });
            (end, needed_next) = (end - step.sent.len(), Some(newest));
        }
        if needed_next > Some(0) {
            steps.insert(0, Step { releases: true, ..Step::default() });
        }
        // Nothing of a frame is stored before it has begun.
        steps[0].waits = true;
        steps.iter_mut().rev().take(1).for_each(|step| step.is_last = true);
        let rows = of_block.iter().filter(|step| step.keeps && !step.adds).count();
        Self { moves, steps, filled: (stored - code.sent_bits().min(code.n())) / word, rows }
    }
}

impl Recovery {
    /// Each code comes with the length of its blocks in the memory.
    pub fn new<'a>(codes: impl Iterator<Item = (&'a Code, usize)>, lanes: usize, word: usize) -> Self {
        let programs: Vec<Program> =
            codes.map(|(code, stored)| Program::new(code, stored, lanes, word)).collect();
        let most = |of: fn(&Program) -> usize| programs.iter().map(of).max().unwrap_or(0);
        // The input arrives while the words that are filled in leave. A decoder cannot keep up with a word in every cycle.
        let waiting = most(|program| program.filled).div_ceil((word / lanes).max(2));
        let places = (waiting + FEWEST_PLACES + 1).next_power_of_two() - 1;
        Self { word, lanes, places, rows: most(|program| program.rows), programs }
    }

    pub fn has_modes(&self) -> bool {
        self.programs.len() > 1
    }

    pub fn tables(&self) -> (Turns, Steps) {
        let steps = || self.programs.iter().flat_map(|program| &program.steps);
        let (turns, [turn, layout]) =
            Turns::new(self.word, &steps().map(|step| step.turn.as_ref()).collect::<Vec<_>>());
        let mut fields = vec![
            Field::flag("waits", "the step needs the next input word", steps().map(|step| step.waits)),
            Field::flag("releases", "it is the last that does", steps().map(|step| step.releases)),
            Field::flag("emits", "it gives a word", steps().map(|step| step.gives.is_some())),
            Field::flag("last", "that word ends the frame", steps().map(|step| step.is_last)),
            turn,
            layout,
            Field::lanes(
                "sent",
                "the lanes whose bits were sent",
                self.word,
                steps().map(|step| step.sent.iter().copied()),
            ),
        ];
        if self.has_modes() {
            let known = steps().map(|step| step.known.iter().copied());
            fields.push(Field::lanes("known", "those whose bits are surely 0", self.word, known));
        }
        if self.rows > 0 {
            fields.extend([
                Field::flag(
                    "adds",
                    "the bits that were sent have come before",
                    steps().map(|step| step.adds),
                ),
                Field::flag("keeps", "they will come again", steps().map(|step| step.keeps)),
                Field::number("row", "where their sums wait", self.rows, steps().map(|step| step.row)),
            ]);
        }
        let comment = |step: &Step| step.gives.map(|block| format!("block {block}")).unwrap_or_default();
        let comments =
            self.programs.iter().map(|program| program.steps.iter().map(comment).collect()).collect();
        let purpose = "The program of rate recovery, with a step for each word.";
        (turns, Steps::new("recovery_steps", purpose, fields, comments))
    }

    /// Whether the queue never fills if a beat comes every `period` cycles, and the memory takes all but `barred` words
    /// of a frame at once.
    pub fn keeps_up(&self, period: usize, barred: usize) -> bool {
        // In cycles of the input. A frame's first word may be short, and so come sooner.
        let per_word = period * self.word.div_ceil(self.lanes);
        let (early, room) = (per_word - period, (self.places - 1) * per_word);
        let after = |program: &Program, before: usize| {
            program.steps.iter().try_fold(before + early + barred, |waiting, step| {
                let waiting = (waiting + 1).saturating_sub(usize::from(step.releases) * per_word);
                (waiting <= room).then_some(waiting)
            })
        };
        let mut worst = 0;
        loop {
            let next =
                self.programs.iter().try_fold(0, |most, program| Some(after(program, worst)?.max(most)));
            match next {
                Some(next) if next > worst => worst = next,
                _ => return next.is_some(),
            }
        }
    }
}
