//! The line with which every command says which code it used.

use crate::code::Code;

/// A code in one line, with the design SNR that was used.
pub(crate) fn describe(code: &Code) -> String {
    let origin = code.origin();
    let ranking = origin.ranking();
    format!(
        "{} x ({}, {}), {} mutual bits, CRC {}, {}{ranking}, rate {:.4}",
        code.blocks(),
        code.n(),
        code.k(),
        code.mutual_positions().len(),
        code.crc(),
        if origin.sets_follow_ranking { "" } else { "given sets, ranked by " },
        code.rate()
    )
}
