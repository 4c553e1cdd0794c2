//! A decoder's frame error rate from theory, in fixed and in floating point.
//!
//! For SC it is the sum over the bits. A list fails through several errors, taken as a power of SC's rate,
//! through one that is very sure, or through a saturated metric. That is too rough to quote, and only the
//! distance between two such curves is used.

use super::decisions::{Decisions, Searcher};
use super::density::mean_llr;
use super::level::Level;
use super::saturation;
use crate::code::{Code, FixedPoint, Role};
use crate::model::list_core::tree::Node;
use crate::model::{Algorithm, DecoderSettings};

/// With fewer check bits, a list gains less.
const FULL_CHECK: f64 = 6.0;
/// What a list core's shortcuts cost in dB, whatever its word lengths: the first, or the second over K if that is more.
const SHORTCUTS: (f64, f64) = (0.04, 1.2);
/// Es/N0 is sought between these, in dB.
const ESN0_RANGE: [f64; 2] = [-45.0, 25.0];
const PRECISION: f64 = 0.01;

pub(super) struct Estimator<'a> {
    pub code: &'a Code,
    /// Which bits are information. Two blocks of PCM are one code of twice the length, and stand for more.
    information: Vec<bool>,
    list: usize,
    power: f64,
    /// The tree of a list core.
    root: Option<Node>,
}

impl<'a> Estimator<'a> {
    pub fn new(code: &'a Code, algorithm: Algorithm) -> Self {
        let width = code.coupled_blocks().min(2);
        let is_information = |bit: usize| match code.roles()[bit / width] {
            Role::Frozen | Role::Parity => false,
            Role::Mutual => bit % width == width - 1,
            Role::Own | Role::Crc => true,
        };
        let (list, root) =
            (algorithm.list().unwrap_or(1), algorithm.core_search().map(|search| Node::root(code, search)));
        let strength = ((code.crc().width() + code.parity_positions().len()) as f64 / FULL_CHECK).min(1.0);
        Self {
            code,
            information: (0..width * code.n()).map(is_information).collect(),
            list,
            power: 1.0 + strength * libm::log2(list as f64) * 0.5,
            root,
        }
    }

    /// At this Es/N0 in dB, for the number format of `settings`, or else in floating point.
    pub fn rate(&self, esn0: f64, settings: Option<DecoderSettings>) -> f64 {
        let format = settings.and_then(|settings| settings.numbers.format());
        let shortcuts = SHORTCUTS.0.max(SHORTCUTS.1 / self.code.k().max(8) as f64);
        let esn0 = if format.is_some() && self.root.is_some() { esn0 - shortcuts } else { esn0 };
        let (level, scale) =
            Level::of_channel(self.code, self.information.len() / self.code.n(), mean_llr(esn0), format);
        let decisions = Decisions::of(
            &level,
            &self.information,
            Searcher { list: self.list, adds_repetitions: format.is_some() && self.root.is_some() },
        );
        let rate = libm::pow(-libm::expm1(-decisions.errors()), self.power);
        if self.list == 1 {
            return rate;
        }
        let steps = |metric: u16| f64::from(metric) * scale / format.map_or(1.0, FixedPoint::scale);
        let metrics = self.root.as_ref().zip(settings.and_then(DecoderSettings::metric_limits));
        rate + decisions.beyond_the_list(metrics.map_or(f64::INFINITY, |(_, limits)| steps(limits.kept)))
            + metrics.map_or(0.0, |(root, limits)| saturation::chance(root, &level, steps(limits.sum)))
    }

    /// Whether the estimate is a list's, and so only good to about 0.1 dB.
    pub fn is_rough(&self) -> bool {
        self.list > 1
    }

    /// The Es/N0 at which floating point has this rate. It may be known to lie `above` another.
    pub fn working_point(&self, target: f64, above: Option<f64>) -> f64 {
        let of_ebn0 = |ebn0: f64| ebn0 + 10.0 * libm::log10(self.code.rate());
        crossing(above.map_or([-4.0, 40.0].map(of_ebn0), |esn0| [esn0, esn0 + 6.0]), target, |esn0| {
            self.rate(esn0, None)
        })
    }
}

/// Where a falling rate meets `target`, or the end of the range that is nearest to that.
pub(super) fn crossing(range: [f64; 2], target: f64, rate_at: impl Fn(f64) -> f64) -> f64 {
    let [mut low, mut high] = range.map(|esn0| esn0.clamp(ESN0_RANGE[0], ESN0_RANGE[1]));
    // Halving finds a stretch on which the rate's logarithm is nearly straight.
    let (mut above, mut below) = (None, None);
    while high - low > PRECISION {
        let middle = (low + high) / 2.0;
        let excess = libm::log(rate_at(middle).max(f64::MIN_POSITIVE) / target);
        if excess > 0.0 {
            (low, above) = (middle, Some(excess))
        } else {
            (high, below) = (middle, Some(excess))
        }
        if let Some((above, below)) = above.zip(below).filter(|_| high - low < 0.4) {
            return low + (high - low) * above / (above - below);
        }
    }
    high
}
