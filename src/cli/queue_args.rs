//! The options of an adaptive core that change its timing and not its decisions, for `sim`.

use super::values::{choice_of, whole_number};
use crate::hdl::{CoreOptions, WhenFull};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The queue of --arch list --adaptive")]
pub(super) struct QueueArgs {
    /// The failed frames that can wait for the list [default: 4]
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    queue: Option<usize>,
    /// What becomes of a failed frame when the queue is full [default: wait]
    #[arg(long, value_name = "POLICY", value_parser = choice_of::<WhenFull>())]
    when_full: Option<WhenFull>,
    /// The list's PEs, as for gen
    #[arg(long, value_name = "P", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    pes: Option<usize>,
    /// The list's frames in flight
    #[arg(long, value_name = "F", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    interleave: Option<usize>,
    /// The first stage's PEs
    #[arg(long, value_name = "P", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    fast_pes: Option<usize>,
    /// The first stage's frames in flight
    #[arg(long, value_name = "F", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    fast_interleave: Option<usize>,
}

impl QueueArgs {
    pub fn options(&self) -> CoreOptions {
        let Self { queue, when_full, pes, interleave, fast_pes, fast_interleave } = *self;
        let given = [
            ("queue", queue),
            ("pes", pes),
            ("interleave", interleave),
            ("fast_pes", fast_pes),
            ("fast_interleave", fast_interleave),
        ];
        let own = given.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect();
        CoreOptions { own, when_full, ..CoreOptions::default() }
    }
}
