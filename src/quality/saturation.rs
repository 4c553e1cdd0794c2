//! How often the metric of the right path saturates in a list core.
//!
//! That path pays for every wrong sign, and the best metric is taken from all only when they are sorted.
//! If it saturates before then, all paths tie and the frame is lost. The chance is a Chernoff bound on
//! the sum of the costs between two sorts, scaled to fit simulations.

use super::level::Level;
use crate::model::list_core::tree::{Kind, Node};

/// What the bound overestimates by.
const SLACK: f64 = 20.0;
/// The bound is tried with so many exponents, each √2 times the one before.
const EXPONENTS: usize = 14;

struct Stretch {
    max_metric: f64,
    /// For each exponent t, the logarithm of the mean of e^(t cost / max_metric).
    logarithms: [f64; EXPONENTS],
    chance: f64,
}

/// `max_metric` is in the steps of `level`, which is the root's.
pub(super) fn chance(root: &Node, level: &Level, max_metric: f64) -> f64 {
    let mut stretch = Stretch { max_metric, logarithms: [0.0; EXPONENTS], chance: 0.0 };
    stretch.descend(root, level);
    stretch.chance
}

fn exponents() -> impl Iterator<Item = f64> {
    std::iter::successors(Some(1.0), |exponent| Some(exponent * std::f64::consts::SQRT_2))
}

/// Whether a subtree has no skipped bits and sorts in none but its last leaf, and whether that one sorts.
fn is_one_stretch(node: &Node) -> Option<bool> {
    match &node.kind {
        Kind::Skipped => None,
        Kind::Leaf(leaf) => Some(leaf.sorts() > 0),
        Kind::Branch(children) if is_one_stretch(&children[0]) == Some(false) => is_one_stretch(&children[1]),
        Kind::Branch(_) => None,
    }
}

impl Stretch {
    /// The leaves of a subtree together cost what the wrong signs at its top do.
    fn descend(&mut self, node: &Node, level: &Level) {
        if let Some(sorts) = is_one_stretch(node) {
            self.charge(level);
            if sorts {
                self.sort();
            }
        } else if let Kind::Branch(children) = &node.kind {
            self.descend(&children[0], &level.f());
            self.descend(&children[1], &level.g());
        }
    }

    fn charge(&mut self, level: &Level) {
        for (logarithm, exponent) in self.logarithms.iter_mut().zip(exponents()) {
            let step = libm::exp(exponent / self.max_metric);
            for (density, count) in level.runs() {
                let weights = std::iter::successors(Some(1.0), |weight| Some(weight * step));
                let excess =
                    density.by_magnitude().zip(weights).map(|((_, chance), weight)| chance * (weight - 1.0));
                *logarithm += count * libm::log1p(excess.sum());
            }
        }
    }

    fn sort(&mut self) {
        let logarithms = std::mem::take(&mut self.logarithms).into_iter().zip(exponents());
        let least = logarithms.map(|(logarithm, exponent)| logarithm - exponent).fold(0.0, f64::min);
        self.chance += libm::exp(least) / SLACK;
    }
}
