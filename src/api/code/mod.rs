//! A code as a document, as files for other tools, and as a drawing.

pub(crate) mod drawing;
mod export;

use serde_json::json;

pub(crate) use self::export::Export;
use crate::code::{Code, FixedPoint, Role};

fn frozen_positions(code: &Code) -> Vec<usize> {
    (0..code.n()).filter(|&position| code.roles()[position] == Role::Frozen).collect()
}

pub(crate) fn document(code: &Code, format: FixedPoint) -> serde_json::Value {
    json!({
        "n": code.n(),
        "k": code.k(),
        "blocks": code.blocks(),
        "payload_bits": code.payload_bits(),
        "rate": code.rate(),
        "sharing": code.sharing(),
        "crc": code.crc(),
        "crc_init": code.crc_init(),
        "construction": code.origin().construction,
        "design_snr": code.origin().design_snr,
        "bit_order": code.bit_order(),
        "systematic": code.is_systematic(),
        "llr_bits": format.llr_bits(),
        "internal_bits": format.internal_bits(),
        "llr_scale": format.scale(),
        "info": code.info_positions(),
        "mutual": code.mutual_positions(),
        "crc_positions": code.crc_positions(),
    })
}
