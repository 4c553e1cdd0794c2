//! The flags that would mend a reading, and the words that say so.

use serde::Serialize;

use super::variants::{Variant, Variants};
use crate::error::Result;

/// Advice on a capture that did not decode.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Hint {
    /// The changes to the command line, such as "add --flip-sign". None if none was found.
    pub changes: Vec<String>,
    pub message: String,
}

impl Hint {
    /// `changes` are those that gave the frames of `variants`.
    pub(super) fn of_reading(mut changes: Vec<String>, variants: &Variants, has_crc: bool) -> Result<Self> {
        let (best, tried) = (variants.best(), variants.frames());
        let all_with = |variant: &Variant| [changes.as_slice(), &variant.changes].concat().join(" and ");
        let outcome = match has_crc.then(|| variants.good_frames(best)).transpose()? {
            Some(good) if good > 0 => format!("then {good} of {tried} frames that were tried pass"),
            _ => "then the frames fit the code far better".to_owned(),
        };
        let mut message = match best.fault {
            Some(fault) => {
                let options = Some(all_with(best))
                    .filter(|options| !options.is_empty())
                    .map(|options| format!(" if you {options}, and"));
                format!(
                    "{fault}: the frames would pass{} but for that. Their payloads are still right",
                    options.unwrap_or_default()
                )
            }
            None => format!("{}: {outcome}", all_with(best)),
        };
        if let Some(twin) = variants.twin_of(best).filter(|_| !best.changes.is_empty()) {
            message += &format!(". The same holds if you {}", all_with(twin));
        }
        changes.extend_from_slice(&best.changes);
        Ok(Self { changes, message })
    }

    pub(super) fn without_changes(message: String) -> Self {
        Self { changes: Vec::new(), message }
    }
}
