//! Finds the cheapest change of word lengths and scale that ends a loss.

use super::density::mean_llr;
use super::survey::Survey;
use crate::code::FixedPoint;
use crate::model::{DecoderSettings, Numbers, default_metric_bits};

/// In dB.
pub(super) const GOOD_LOSS: f64 = 0.2;
const MOST_LLR_BITS: u32 = 8;
const MOST_INTERNAL_BITS: u32 = 12;
/// The scales that are offered are these times a power of two.
const MANTISSAS: [f64; 3] = [1.0, 1.25, 1.5];

fn scale_at(index: i32) -> f64 {
    libm::ldexp(MANTISSAS[index.rem_euclid(3) as usize], index.div_euclid(3))
}

fn index_near(scale: f64) -> i32 {
    (3.0 * libm::log2(scale)).round() as i32
}

/// The word lengths to try, cheapest first: the user's own, wider metrics, and then ever wider LLRs.
fn widths(format: FixedPoint, metric_bits: Option<u32>) -> Vec<(u32, u32, Option<u32>)> {
    let (mut llr, mut internal) = (format.llr_bits(), format.internal_bits());
    let wider_metrics = metric_bits.into_iter().flat_map(|bits| bits + 1..=internal + 2);
    let mut all = vec![(llr, internal, metric_bits)];
    all.extend(wider_metrics.map(|bits| (llr, internal, Some(bits))));
    while (llr, internal) != (MOST_LLR_BITS, MOST_INTERNAL_BITS) {
        if llr < internal && llr < MOST_LLR_BITS {
            llr += 1
        } else {
            internal += 1
        }
        all.push((llr, internal, metric_bits.map(|bits| bits.max(internal + 1))));
    }
    all
}

/// The same decoder with words that lose [`GOOD_LOSS`] at most.
pub(super) fn better(survey: &Survey, settings: DecoderSettings) -> Option<DecoderSettings> {
    let format = settings.numbers.format()?;
    // The search for a scale starts where the strongest signal just fills the range.
    let strongest = mean_llr(survey.strongest());
    let (span, own) = (strongest + (2.0 * strongest).sqrt(), index_near(format.scale()));
    let mut offset = 0;
    widths(format, settings.metric_bits).into_iter().find_map(|(llr, internal, metric_bits)| {
        let at = |index: i32| {
            let format = FixedPoint::new(Some(llr), Some(internal), Some(scale_at(index))).ok()?;
            Some(DecoderSettings { numbers: Numbers::Fixed(format), metric_bits, ..settings })
        };
        let shortfall = |index| at(index).map_or(f64::INFINITY, |other| survey.shortfall(other, GOOD_LOSS));
        let start = index_near(f64::from((1 << (llr - 1)) - 1) / span);
        let (mut index, least) = descend(start + offset, shortfall);
        offset = index - start;
        if least > 1.0 {
            return None;
        }
        // The user's link may be set up for a scale, so the nearest that will do is offered.
        while index != own && shortfall(index + (own - index).signum()) <= 1.0 {
            index += (own - index).signum();
        }
        at(index)
    })
}

/// A minimum of `value` near `index`, or a place on the way where it is 1 at most.
fn descend(mut index: i32, value: impl Fn(i32) -> f64) -> (i32, f64) {
    let (start, mut least) = (index, value(index));
    for step in [-1, 1] {
        while least > 1.0
            && let next = value(index + step)
            && next < least
        {
            (index, least) = (index + step, next);
        }
        if index != start {
            break;
        }
    }
    (index, least)
}

/// The flags that turn one decoder into the other.
pub(super) fn flags(from: DecoderSettings, to: DecoderSettings) -> String {
    let Some((old, new)) = from.numbers.format().zip(to.numbers.format()) else { return String::new() };
    let bits = |format: FixedPoint| (format.llr_bits(), format.internal_bits());
    let is_wider = bits(old) != bits(new);
    // A default metric follows the LLRs by itself.
    let had_default = from.metric_bits == Some(default_metric_bits(old));
    let is_implied = had_default && to.metric_bits == Some(default_metric_bits(new));
    let flags = [
        is_wider.then(|| format!("--llr-bits {} --internal-bits {}", new.llr_bits(), new.internal_bits())),
        (is_wider || old.scale() != new.scale()).then(|| format!("--llr-scale {}", new.scale())),
        to.metric_bits
            .filter(|_| to.metric_bits != from.metric_bits && !is_implied)
            .map(|bits| format!("--metric-bits {bits}")),
    ];
    flags.into_iter().flatten().collect::<Vec<_>>().join(" ")
}
