//! What every core knows of adaptive ones: their options, and that it may be a stage of one.

use super::{OwnOption, OwnValues};
use crate::choice::choice;
use crate::error::{Result, invalid};

choice! {
    /// What an adaptive core does with a failed frame when its queue is full.
    #[non_exhaustive]
    pub enum WhenFull {
        /// Hold the input until there is room
        Wait = "wait",
        /// Deliver the first stage's result, with status bit 5
        Skip = "skip",
    }
}

pub(super) const QUEUE: OwnOption = OwnOption {
    key: "queue",
    value_name: "D",
    help: "with --adaptive, the failed frames that can wait for the list, from 1 to 64; 4 by default",
};
pub(super) const FAST_PES: OwnOption =
    OwnOption { key: "fast_pes", value_name: "P", help: "with --adaptive, the --pes of the first stage" };
pub(super) const FAST_INTERLEAVE: OwnOption = OwnOption {
    key: "fast_interleave",
    value_name: "F",
    help: "with --adaptive, the --interleave of the first stage; 4 by default",
};

/// For a core that is not adaptive.
pub(super) fn ensure_not_asked_for(own: &OwnValues, when_full: Option<WhenFull>) -> Result<()> {
    let own = [QUEUE, FAST_PES, FAST_INTERLEAVE].into_iter().find(|it| own.contains_key(it.key));
    match own.map(OwnOption::flag).or(when_full.map(|_| "when-full".to_owned())) {
        Some(flag) => {
            Err(invalid!("--{flag} is for --arch list --adaptive; add --adaptive, or leave it out"))
        }
        None => Ok(()),
    }
}

/// What sets a stage apart from the same core on its own.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stage {
    /// In the names of the modules that both stages generate.
    pub ordinal: &'static str,
    /// The one that makes the whole core.
    pub command: String,
}

impl Stage {
    /// Its name for a module, where the other stage would have another module of the same name.
    pub fn module_name(&self, module: &str) -> Option<String> {
        let own = match module {
            "decoder" => "stage",
            "matched_input" => "input",
            "recovery_steps" => "steps",
            _ => return None,
        };
        Some(format!("{}_{own}", self.ordinal))
    }
}
