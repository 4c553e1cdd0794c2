//! A code as a document, as files for other tools, and as a drawing.

pub(crate) mod drawing;
mod export;

use serde_json::json;

pub(crate) use self::export::Export;
use crate::code::{Code, FixedPoint, RateMatching, Role};

/// Choices that a code of 5G NR does not have.
const PCM_KEYS: [&str; 6] = ["sharing", "crc_init", "construction", "design_snr", "bit_order", "systematic"];

fn frozen_positions(code: &Code) -> Vec<usize> {
    (0..code.n()).filter(|&position| code.roles()[position] == Role::Frozen).collect()
}

pub(crate) fn document(code: &Code, format: FixedPoint) -> serde_json::Value {
    let mut document = json!({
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
    });
    if let (Some(parameters), Some(fields)) = (code.nr(), document.as_object_mut()) {
        fields.retain(|key, _| !PCM_KEYS.contains(&key.as_str()));
        document["nr"] = json!(parameters.sizes.link);
        document["rnti"] = json!(parameters.rnti);
        document["parity_positions"] = json!(code.parity_positions());
    }
    if code.has_own_length() || code.nr().is_some() {
        document["coded"] = json!(code.frame_bits());
        document["rate_matching"] = json!(RateMatching::noun(code.rate_matching()));
        document["sent"] = json!(code.sent_indices());
    }
    document
}
