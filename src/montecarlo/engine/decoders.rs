//! Which lane decoder a setting calls for.

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, i16x32};

use super::arithmetic::{FloatArithmetic, Saturating};
use super::bp::Bp;
use super::lane_decoder::LaneDecoder;
use super::list_core::ListCore;
use super::llrs::Element;
use super::sc::{Mode, Sc};
use super::scl::Scl;
use crate::code::Code;
use crate::model::arithmetic::{Exact, MinSum};
use crate::model::{Algorithm, DecoderSettings, Kernel, Numbers, Strategy};

pub(super) fn build<S: Simd>(simd: S, code: &Code, mut settings: DecoderSettings) -> Box<dyn LaneDecoder> {
    // A list of one decides as SC does, and can follow parity-check bits.
    if settings.algorithm == Algorithm::Sc && !code.parity_positions().is_empty() {
        settings.algorithm = Algorithm::Scl { list: 1 };
    }
    let mode = match (settings.algorithm, settings.strategy) {
        (Algorithm::Pruned, _) => Mode::Pruned,
        (_, Strategy::Joint) => Mode::Joint,
        _ => Mode::Separate,
    };
    if let Some(search) = settings.algorithm.core_search() {
        return ListCore::boxed(simd, code, settings, search);
    }
    match (settings.numbers, settings.algorithm) {
        (Numbers::Float(Kernel::Exact), _) => build_float(simd, Exact, code, settings, mode),
        // A list in fixed point computes on whole numbers in float lanes.
        (Numbers::Float(Kernel::MinSum), _) | (_, Algorithm::Scl { .. }) => {
            build_float(simd, MinSum, code, settings, mode)
        }
        (Numbers::Fixed(format), _) if Element::of(settings.numbers) == Element::I8 => {
            Sc::boxed(simd, Saturating(i8x64::splat(simd, format.max_internal() as i8)), code, mode)
        }
        (Numbers::Fixed(format), _) => {
            Sc::boxed(simd, Saturating(i16x32::splat(simd, format.max_internal())), code, mode)
        }
    }
}

fn build_float<S: Simd>(
    simd: S,
    arithmetic: impl FloatArithmetic<S>,
    code: &Code,
    settings: DecoderSettings,
    mode: Mode,
) -> Box<dyn LaneDecoder> {
    match settings.algorithm {
        Algorithm::Scl { list } => Scl::boxed(simd, arithmetic, code, settings, list),
        Algorithm::Bp { iterations } => Box::new(Bp::new(simd, arithmetic, code, iterations)),
        _ => Sc::boxed(simd, arithmetic, code, mode),
    }
}
