//! Tells when word lengths cost a decoder signal, and which would do better.
//!
//! A core can match its model bit for bit and still decode badly. The loss is worked out and not
//! simulated, so it takes little time, and sees floors that a short run could not.

mod advice;
mod decisions;
pub(crate) mod density;
mod estimate;
pub(crate) mod level;
mod saturation;
mod survey;

use self::advice::{GOOD_LOSS, better, flags};
use self::survey::{MOST_LOSS, Survey};
use crate::code::Code;
use crate::hdl::Core;
use crate::model::DecoderSettings;

/// In dB.
const TOLERATED_LOSS: f64 = 0.25;

/// A warning, if this decoder's word lengths cost it too much on this code.
pub(crate) fn of_decoder(code: &Code, settings: DecoderSettings) -> Option<String> {
    warning(std::slice::from_ref(code), settings)
}

/// The same for a core. One that takes a code with each frame is judged on common codes of its links.
pub(crate) fn of_core(core: &Core) -> Option<String> {
    if !core.links().is_empty() {
        return warning(&core.common_codes(), core.decoder_settings().ok()?);
    }
    core.fitted().each_mode().iter().find_map(|mode| {
        let warning = of_decoder(&mode.code, mode.decoder_settings().ok()?)?;
        Some(if core.has_modes() { format!("in mode {}, {warning}", mode.mode) } else { warning })
    })
}

fn warning(codes: &[Code], settings: DecoderSettings) -> Option<String> {
    let format = settings.numbers.format()?;
    let survey = Survey::new(codes, settings.algorithm);
    let worst = survey.worst_beyond(settings, TOLERATED_LOSS)?;

    let metrics = settings.metric_bits.map(|bits| format!(", with {bits}-bit metrics,")).unwrap_or_default();
    let loss = match worst.loss < MOST_LOSS {
        true => format!("about {:.1} dB", worst.loss),
        false => format!("more than {MOST_LOSS} dB"),
    };
    let code = worst.code.mention();
    let advice = match better(&survey, settings) {
        Some(other) => format!("{} would lose about {GOOD_LOSS} dB at most", flags(settings, other)),
        None => "no word lengths avoid that, so compare with sim in floating point".to_owned(),
    };
    Some(format!(
        "{}/{}-bit LLRs scaled by {}{metrics} lose {loss} to floating point on {code}, at a frame error rate \
         near {:e}; {advice}",
        format.llr_bits(),
        format.internal_bits(),
        format.scale(),
        worst.target
    ))
}
