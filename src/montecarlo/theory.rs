//! The paper's formulas for the `retry` strategy. `first` is its P_B, the PER of the first round.

use super::engine::Counts;
use super::statistics::Estimate;
use crate::code::gaussian::{error_probability, mean_llrs};
use crate::code::{Code, Role, Sharing};

/// The union bounds on the PER of SC without and with the mutual bits known. The error rates of the
/// bit channels come from the Gaussian approximation, so these are estimates of the bounds.
pub(crate) fn union_bounds(code: &Code, ebn0: f64) -> [f64; 2] {
    let means = mean_llrs(&code.gains(), ebn0 + 10.0 * libm::log10(code.rate()));
    let bound = |left_out: Role| {
        let positions = code.info_positions().iter().filter(|&&position| code.roles()[position] != left_out);
        positions.map(|&position| error_probability(means[position])).sum::<f64>().min(1.0)
    };
    [bound(Role::Frozen), bound(Role::Mutual)]
}

/// P_a: second rounds per block. A failed block gets one if all others pass, or under `direct` any.
pub(crate) fn additional_decoding_rate(code: &Code, first: f64) -> f64 {
    let others = code.blocks() as i32 - 1;
    match code.sharing() {
        Sharing::Xor if others > 0 => first * (1.0 - first).powi(others),
        _ => first * (1.0 - first.powi(others)),
    }
}

/// P_new, when a second round fails with chance `alpha * first`. The paper's sums over the number
/// of failed blocks all come to this: the first round's errors less those that are recovered.
pub(crate) fn per(code: &Code, first: f64, alpha: f64) -> f64 {
    first - additional_decoding_rate(code, first) * (1.0 - (alpha * first).min(1.0))
}

/// The share of second rounds that fail, over P_B. The error of P_B is far smaller, and left out.
pub(crate) fn alpha(code: &Code, counts: Counts) -> Option<Estimate> {
    let first = Estimate::first_round_per(code, counts).value;
    let failed = Estimate::proportion(counts.retries - counts.retry_successes, counts.retries);
    (counts.retries > 0 && first > 0.0).then(|| failed.times(1.0 / first))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::CodeOptions;

    fn code(blocks: usize, sharing: Sharing) -> Code {
        CodeOptions { blocks: Some(blocks), sharing: Some(sharing), ..CodeOptions::default() }
            .build()
            .unwrap()
    }

    #[test]
    fn the_closed_form_is_the_papers_polynomials() {
        let (p, a) = (0.07_f64, 1.7);
        let two = (1.0 + a) * p.powi(2) - a * p.powi(3);
        let three = (2.0 + a) * p.powi(2) - (1.0 + 2.0 * a) * p.powi(3) + a * p.powi(4);
        let direct = a * p.powi(2) * (1.0 - p).powi(2) + 2.0 * a * p.powi(3) * (1.0 - p) + p.powi(3);
        for (blocks, sharing, expected) in [
            (1, Sharing::Xor, p),
            (2, Sharing::Xor, two),
            (2, Sharing::Direct, two),
            (3, Sharing::Xor, three),
            (3, Sharing::Direct, direct),
        ] {
            assert!((per(&code(blocks, sharing), p, a) - expected).abs() < 1e-15, "{blocks} {sharing}");
        }
    }
}
