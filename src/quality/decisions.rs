//! How sure SC is of the information bits of a frame, if it is told the right value after each.

use super::density::Density;
use super::level::Level;
use crate::model::list_core::tree::MAX_SOFT_LEAF;

/// A subtree whose signs are wrong less often than this is not followed further.
const NEGLIGIBLE: f64 = 1e-13;
/// Other wrong paths take places in the list too. The factor is fitted to simulations.
const CROWDING: f64 = 2.0;

/// The decoder, as far as it matters here.
#[derive(Clone, Copy)]
pub(super) struct Searcher {
    pub list: usize,
    /// Whether a short repetition is decided from the unclamped sum, as in a list core.
    pub adds_repetitions: bool,
}

pub(super) struct Decisions {
    searcher: Searcher,
    /// For each magnitude of LLR, how many of a frame's decisions have it on average.
    all: Vec<f64>,
    wrong: Vec<f64>,
    /// The wrong signs in parity checks for which the list holds too few candidates.
    lost_in_checks: f64,
}

impl Decisions {
    pub fn of(level: &Level, information: &[bool], searcher: Searcher) -> Self {
        let mut decisions = Self { searcher, all: Vec::new(), wrong: Vec::new(), lost_in_checks: 0.0 };
        decisions.add(level, information, false);
        decisions
    }

    fn add(&mut self, level: &Level, information: &[bool], is_in_checks: bool) {
        let (size, count) = (information.len(), information.iter().filter(|&&bit| bit).count());
        if count == 0 {
            return;
        }
        if count == size || level.errors() < NEGLIGIBLE {
            let share = count as f64 / size as f64;
            return level.runs().for_each(|(density, times)| self.count(density, share * times));
        }
        if self.searcher.adds_repetitions && size <= MAX_SOFT_LEAF && count == 1 && information[size - 1] {
            return self.count(&level.sum(), 1.0);
        }
        // A node whose frozen bits all lie in its first part is as many parity checks as that part has bits.
        let checks = (information.iter().rposition(|&bit| !bit).unwrap_or(0) + 1).next_power_of_two();
        // Checks that only recover punctured bits test nothing.
        let is_checks = checks < size && !level.has_erasures();
        if is_checks && !is_in_checks && self.searcher.list > 1 {
            self.add_checks(level, size / checks);
        }
        let (left, right) = information.split_at(size / 2);
        if left.contains(&true) {
            self.add(&level.f(), left, is_checks);
        }
        if right.contains(&true) {
            self.add(&level.g(), right, false);
        }
    }

    fn count(&mut self, density: &Density, times: f64) {
        for (magnitude, (right, wrong)) in density.by_magnitude().enumerate() {
            if magnitude == self.all.len() {
                self.all.push(0.0);
                self.wrong.push(0.0);
            }
            self.all[magnitude] += times * (right + wrong);
            self.wrong[magnitude] += times * wrong;
        }
    }

    /// A parity check tells that one of its signs is wrong, and the list must hold each that is no surer than that.
    /// Clipping makes many of them equal.
    fn add_checks(&mut self, level: &Level, length: usize) {
        for (density, times) in level.runs() {
            let mut weaker = 0.0;
            for (right, wrong) in density.by_magnitude() {
                let rivals = (length - 1) as f64 * (weaker + (right + wrong) / 2.0);
                self.lost_in_checks += times * wrong * fills(self.searcher.list, rivals);
                weaker += right + wrong;
            }
        }
    }

    pub fn errors(&self) -> f64 {
        self.wrong.iter().sum()
    }

    /// The errors that the list cannot undo, as enough other flips are cheaper. One above `hopeless` it never can.
    pub fn beyond_the_list(&self, hopeless: f64) -> f64 {
        let (mut weaker, mut lost) = (0.0, CROWDING * self.lost_in_checks);
        for (magnitude, (all, wrong)) in self.all.iter().zip(&self.wrong).enumerate() {
            let rivals = weaker + all / 2.0;
            lost += wrong * if magnitude as f64 > hopeless { 1.0 } else { fills(self.searcher.list, rivals) };
            weaker += all;
        }
        lost
    }
}

/// The chance that a list has no room left, where so many rivals are expected.
fn fills(list: usize, rivals: f64) -> f64 {
    let terms = (1..).scan(libm::exp(-rivals), |term, next| {
        Some(std::mem::replace(term, *term * rivals / f64::from(next)))
    });
    (1.0 - terms.take(list).sum::<f64>()).max(0.0)
}
