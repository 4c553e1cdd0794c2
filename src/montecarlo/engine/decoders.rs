//! Which lane decoder a setting calls for.

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, i16x32};

use super::arithmetic::{FloatArithmetic, Saturating};
use super::bp::Bp;
use super::lane_decoder::LaneDecoder;
use super::llrs::Element;
use super::sc::{Mode, Sc};
use super::scl::Scl;
use crate::code::Code;
use crate::model::arithmetic::{Exact, MinSum};
use crate::model::{Algorithm, DecoderSettings, Kernel, Numbers, Strategy};

pub(super) fn build<S: Simd>(simd: S, code: &Code, settings: DecoderSettings) -> Box<dyn LaneDecoder> {
    let mode = match (settings.algorithm, settings.strategy) {
        (Algorithm::Pruned, _) => Mode::Pruned,
        (_, Strategy::Joint) => Mode::Joint,
        _ => Mode::Separate,
    };
    match settings.numbers {
        Numbers::Float(Kernel::MinSum) => build_float(simd, MinSum, code, settings.algorithm, mode),
        Numbers::Float(Kernel::Exact) => build_float(simd, Exact, code, settings.algorithm, mode),
        Numbers::Fixed(format) if Element::of(settings.numbers) == Element::I8 => {
            Sc::boxed(simd, Saturating(i8x64::splat(simd, format.max_internal() as i8)), code, mode)
        }
        Numbers::Fixed(format) => {
            Sc::boxed(simd, Saturating(i16x32::splat(simd, format.max_internal())), code, mode)
        }
    }
}

fn build_float<S: Simd>(
    simd: S,
    arithmetic: impl FloatArithmetic<S>,
    code: &Code,
    algorithm: Algorithm,
    mode: Mode,
) -> Box<dyn LaneDecoder> {
    match algorithm {
        Algorithm::Sc | Algorithm::Pruned => Sc::boxed(simd, arithmetic, code, mode),
        Algorithm::Scl { list } => Box::new(Scl::new(simd, arithmetic, code, list)),
        Algorithm::Bp { iterations } => Box::new(Bp::new(simd, arithmetic, code, iterations)),
    }
}
