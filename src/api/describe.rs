//! The line with which every command says which code it used.

use crate::code::{Code, NrLink, RateMatching};
use crate::hdl::Core;

/// What a core decodes, in one line.
pub(crate) fn describe_core(core: &Core) -> String {
    if core.has_modes() {
        return format!("{} modes, chosen frame by frame; cycles are for mode 0", core.modes().len());
    }
    let code = &core.fitted().code;
    let Some(link) = code.nr_link() else { return describe(code) };
    format!(
        "5G NR {}, chosen frame by frame; cycles are for {link} with A = {}, E = {}",
        NrLink::names(core.links()),
        code.payload_bits(),
        code.frame_bits()
    )
}

/// A code in one line, with the design SNR that was used.
pub(crate) fn describe(code: &Code) -> String {
    if let Some(parameters) = code.nr() {
        let link = parameters.sizes.link;
        return format!(
            "5G NR {link}, A = {}, E = {}{}: {} x ({}, {}), CRC {}, rate matching: {}, rate {:.4}",
            code.payload_bits(),
            code.frame_bits(),
            if link == NrLink::Dci { format!(", RNTI {:#06x}", parameters.rnti) } else { String::new() },
            code.blocks(),
            code.n(),
            code.k(),
            code.crc(),
            RateMatching::noun(code.rate_matching()),
            code.rate()
        );
    }
    let origin = code.origin();
    let ranking = origin.ranking();
    let matched = format!(
        "A = {}, E = {}, rate matching: {}, ",
        code.payload_bits(),
        code.frame_bits(),
        RateMatching::noun(code.rate_matching())
    );
    format!(
        "{}{} x ({}, {}), {} mutual bits, CRC {}, {}{ranking}, rate {:.4}",
        if code.has_own_length() { matched.as_str() } else { "" },
        code.blocks(),
        code.n(),
        code.k(),
        code.mutual_positions().len(),
        code.crc(),
        if origin.sets_follow_ranking { "" } else { "given sets, ranked by " },
        code.rate()
    )
}
