//! The frames of the testbenches of a core with modes.

use super::vectors::{self, Exchange};
use crate::error::Result;
use crate::golden::Reply;
use crate::hdl::{Fitted, Top};

/// The modes take turns, each with the frames of a core for that code alone. `core` is fitted to mode 0.
pub(super) fn exchanges(core: &Fitted, top: Top) -> Result<Vec<Exchange>> {
    let mut turns = Vec::new();
    for mode in core.each_mode() {
        let own =
            if top == Top::Decoder { vectors::for_decoder(&mode)? } else { vectors::for_encoder(&mode)? };
        turns.extend(own.into_iter().enumerate().map(|(turn, exchange)| {
            let title = format!("mode {}: {}", mode.mode, exchange.title);
            (turn, Exchange { title, word: Some(format!("{:02x}", mode.mode)), ..exchange })
        }));
    }
    let length = if top == Top::Decoder { core.code.frame_bits() } else { core.payload_bytes() };
    let unknown =
        Exchange::new("an unknown mode", vec![1; length], false, Reply::to_unknown_mode(top, false));
    turns.push((0, Exchange { word: Some(format!("{:02x}", core.modes().len())), ..unknown }));
    turns.sort_by_key(|(turn, _)| *turn);
    Ok(turns.into_iter().map(|(_, exchange)| exchange).collect())
}
