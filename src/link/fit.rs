//! How near LLRs lie to a code's words. This needs no CRC, so it shows a misread file under any code.

use rand::RngExt;

use crate::code::Code;
use crate::error::Result;
use crate::model::{Algorithm, Decoder, DecoderSettings, Kernel, Numbers, Outcome, Strategy};
use crate::random::rng_at;

/// With fewer frozen bits than this in all, noise may fit a code by chance.
const TELLING_BITS: usize = 64;

/// What floating-point SC makes of each frame.
pub(super) fn outcomes(code: &Code, frames: &[Vec<f32>]) -> Result<Vec<Outcome>> {
    let settings = DecoderSettings::new(Algorithm::Sc, Numbers::Float(Kernel::MinSum), Strategy::Retry)?;
    let decoder = Decoder::new(code, settings)?;
    Ok(frames.iter().map(|frame| decoder.outcome(frame)).collect())
}

/// The summed size of the LLRs that speak against the decided codewords.
pub(super) fn distance(code: &Code, frames: &[Vec<f32>]) -> Result<f64> {
    let codewords = outcomes(code, frames)?.into_iter().flat_map(|made| code.codeword(&made.first.message));
    let against = codewords.zip(frames.iter().flatten()).filter(|&(bit, &llr)| bit != (llr < 0.0));
    Ok(against.map(|(_, &llr)| f64::from(llr.abs().min(1e30))).sum())
}

/// The distance, as a share of what it is with random signs: near 0 for a clean signal, and near 1
/// for noise. `None` if random signs fit too, as they do a code without frozen bits.
pub(super) fn misfit(code: &Code, frames: &[Vec<f32>]) -> Result<Option<f64>> {
    let mut rng = rng_at(0, &[]);
    let mut scrambled = frames.to_vec();
    scrambled.iter_mut().flatten().filter(|_| rng.random()).for_each(|llr| *llr = -*llr);
    let of_noise = distance(code, &scrambled)?;
    (of_noise > 0.0).then(|| Ok(distance(code, frames)? / of_noise)).transpose()
}

/// Whether so many frames are enough for [`misfit`] to be trusted.
pub(super) fn is_telling(code: &Code, frames: usize) -> bool {
    frames * (code.frame_bits() - code.blocks() * code.k()) >= TELLING_BITS
}
