//! The candidates that theory proposes. Its estimates are for SC, and only say what is worth simulating.

use super::density::BitErrors;
use super::space::{Candidate, Load, Space};
use crate::code::gaussian::mean_llrs;
use crate::code::shapes::Shape;
use crate::code::{CodeOptions, Construction, Crc, Role, Sharing};
use crate::error::Result;
use crate::model::Strategy;

/// Design SNRs in dB, from the one at which the link works.
const SC_OFFSETS: [f64; 5] = [-2.0, -1.0, -0.5, 0.0, 1.0];
const LIST_OFFSETS: [f64; 7] = [-4.0, -3.0, -2.0, -1.0, 0.0, 1.0, 2.5];
/// A list's candidates multiply a position's mean LLR by these powers of the weight of its row.
const DISTANCE_POWERS: [f64; 2] = [0.25, 0.75];
/// The design SNRs of the orders that leave out the lightest rows.
const RM_OFFSETS: [f64; 3] = [-1.0, 0.0, 1.0];
/// Es/N0 is sought between these, in dB.
const ESN0_RANGE: [f64; 2] = [-45.0, 45.0];

/// The positions by rising merit.
fn ranked(n: usize, merit: impl Fn(usize) -> f64) -> Vec<usize> {
    let mut order: Vec<usize> = (0..n).collect();
    order.sort_by(|&a, &b| merit(a).total_cmp(&merit(b)));
    order
}

/// A design SNR as `pcm.toml` will show it.
fn rounded(esn0: f64) -> f64 {
    (esn0 * 10.0).round() / 10.0 + 0.0
}

/// The Es/N0 at which a falling error rate meets `per`, to 0.03 dB.
fn solve(per: f64, rate_at: impl Fn(f64) -> Result<f64>) -> Result<f64> {
    let [mut low, mut high] = ESN0_RANGE;
    while high - low > 0.03 {
        let middle = (low + high) / 2.0;
        if rate_at(middle)? > per { low = middle } else { high = middle }
    }
    Ok(high)
}

pub(super) struct Theory<'a> {
    space: &'a Space,
    /// Each CRC that has room, with its shapes.
    shapes: Vec<(Crc, Vec<Shape>)>,
}

impl<'a> Theory<'a> {
    pub fn new(space: &'a Space) -> Self {
        let shapes = space.crcs.iter().map(|&crc| (crc, space.frame.shapes(crc)));
        Self { space, shapes: shapes.filter(|(_, shapes)| !shapes.is_empty()).collect() }
    }

    pub fn bit_errors(&self, esn0: f64, scale: f64) -> Result<BitErrors> {
        Ok(BitErrors::fixed_point(&self.space.frame.full, esn0, self.space.format_at(scale)?))
    }

    /// A union bound on the PER, which may exceed 1.
    pub fn estimate(&self, loads: &[Load], crc: Crc, errors: &BitErrors) -> f64 {
        let sum = |wanted: Load, chances: &[f64]| -> f64 {
            loads.iter().zip(chances).filter(|&(&load, _)| load == wanted).map(|(_, chance)| chance).sum()
        };
        let (own, full) = (sum(Load::Own, &errors.alone), &self.space.frame.full);
        if self.space.settings.strategy == Strategy::Joint || full.blocks() == 1 {
            return full.blocks() as f64 * own + sum(Load::Mutual, &errors.together);
        }
        // A wrong mutual bit stays if the other blocks cannot help, or if the CRC misses it.
        let mutual = sum(Load::Mutual, &errors.alone);
        let (first, others) = (own + mutual, (full.blocks() - 1) as f64);
        let unhelped =
            if full.sharing() == Sharing::Direct { libm::pow(first, others) } else { others * first };
        own + mutual * (unhelped + libm::ldexp(1.0, -(crc.width() as i32))).min(1.0)
    }

    /// The estimate for SC on this candidate.
    pub fn per_at(&self, candidate: &Candidate, esn0: f64) -> Result<f64> {
        Ok(self.estimate(&candidate.loads, candidate.crc, &self.bit_errors(esn0, candidate.scale)?))
    }

    /// The Es/N0 at which that is this PER.
    pub fn esn0_for(&self, candidate: &Candidate, per: f64) -> Result<f64> {
        solve(per, |esn0| self.per_at(candidate, esn0))
    }

    /// The order of the user's construction, by default the Gaussian approximation, and its design SNR.
    fn constructed(&self, esn0: f64) -> Result<(Vec<usize>, f64)> {
        let frame = &self.space.frame;
        let design_snr = frame.given.design_snr.unwrap_or(rounded(esn0).clamp(ESN0_RANGE[0], ESN0_RANGE[1]));
        let options = CodeOptions { design_snr: Some(design_snr), ..frame.full.options() };
        Ok((options.build()?.origin().reliability.clone(), design_snr))
    }

    /// The order by these error rates, unless the user has fixed another.
    fn by_errors(&self, errors: &BitErrors, esn0: f64) -> Result<(Vec<usize>, f64)> {
        let (mut order, design_snr) = self.constructed(esn0)?;
        if !self.space.ranking_is_fixed() {
            order.sort_by(|&a, &b| errors.alone[b].total_cmp(&errors.alone[a]));
        }
        Ok((order, design_snr))
    }

    /// For each CRC, the shape with the lowest estimate on an order, and those that lie `strides` from it.
    fn on_order(
        &self,
        (order, design_snr): &(Vec<usize>, f64),
        errors: &BitErrors,
        scale: f64,
        strides: &[isize],
    ) -> Vec<Candidate> {
        let stride = (order.len() / 128).max(1) as isize;
        let mut found = Vec::new();
        for &(crc, ref shapes) in &self.shapes {
            let loads = |index: usize| self.space.fill(order, shapes[index], crc);
            let estimates: Vec<f64> =
                (0..shapes.len()).map(|i| self.estimate(&loads(i), crc, errors)).collect();
            let best = ranked(shapes.len(), |index| estimates[index])[0];
            let indices =
                strides.iter().map(|by| best.saturating_add_signed(by * stride).min(shapes.len() - 1));
            found.extend(indices.map(|i| Candidate { loads: loads(i), crc, scale, design_snr: *design_snr }));
        }
        found
    }

    /// The best positions of the code of length 2N that two blocks make together.
    fn doubled(&self, errors: &BitErrors, scale: f64, design_snr: f64) -> Vec<Candidate> {
        let n = errors.alone.len();
        let error = |i: usize| if i % 2 == 1 { errors.together[i / 2] } else { 2.0 * errors.alone[i / 2] };
        let order = ranked(2 * n, |i| -error(i));
        let with_crc = |&(crc, _): &(Crc, _)| {
            let mut loads = vec![Load::Frozen; n];
            for &i in order.iter().rev().take(self.space.frame.payload + 2 * crc.width()) {
                loads[i / 2] = if loads[i / 2] == Load::Frozen { Load::Mutual } else { Load::Own };
            }
            Candidate { loads, crc, scale, design_snr }
        };
        let applies = self.space.frame.full.blocks() == 2 && !self.space.ranking_is_fixed();
        self.shapes.iter().filter(|_| applies).map(with_crc).collect()
    }

    /// The candidate with the lowest estimate at this Es/N0 and scale, and that estimate.
    fn best_at(&self, esn0: f64, scale: f64) -> Result<(Candidate, f64)> {
        let errors = self.bit_errors(esn0, scale)?;
        let ranking = self.by_errors(&errors, esn0)?;
        let mut candidates = self.on_order(&ranking, &errors, scale, &[0]);
        candidates
            .extend(self.doubled(&errors, scale, ranking.1).into_iter().filter(|c| self.space.admits(c)));
        let estimates: Vec<f64> =
            candidates.iter().map(|c| self.estimate(&c.loads, c.crc, &errors)).collect();
        let best = ranked(candidates.len(), |index| estimates[index])[0];
        Ok((candidates.swap_remove(best), estimates[best]))
    }

    /// The same, with the scale moved from `scale` for as long as that helps.
    fn favourite_at(&self, esn0: f64, scale: f64) -> Result<Candidate> {
        let (mut best, mut lowest) = self.best_at(esn0, scale)?;
        for steps in [4, -4, 1, -1] {
            while let Some(scale) = self.space.scale_beside(best.scale, steps) {
                let (candidate, estimate) = self.best_at(esn0, scale)?;
                if estimate > 0.99 * lowest || lowest == 0.0 {
                    break;
                }
                (best, lowest) = (candidate, estimate);
            }
        }
        Ok(best)
    }

    /// The candidate that should reach this PER under SC at the lowest Es/N0.
    pub fn favourite(&self, per: f64) -> Result<Candidate> {
        let esn0_at = |scale: f64| solve(per, |esn0| Ok(self.best_at(esn0, scale)?.1));
        let scale = self.space.format.scale();
        let scale = self.favourite_at(esn0_at(scale)?, scale)?.scale;
        self.favourite_at(esn0_at(scale)?, scale)
    }

    /// The admitted candidates for a link that works at this Es/N0, each once, with `known` first.
    pub fn field(&self, known: Option<&Candidate>, esn0: f64, scale: f64) -> Result<Vec<Candidate>> {
        let favourite = self.favourite_at(esn0, scale)?;
        let (proposals, mut field) = (self.proposals(esn0, favourite.scale)?, Vec::from_iter(known.cloned()));
        for candidate in [favourite].into_iter().chain(proposals) {
            if !field.contains(&candidate) && self.space.admits(&candidate) {
                field.push(candidate);
            }
        }
        Ok(field)
    }

    fn proposals(&self, esn0: f64, scale: f64) -> Result<Vec<Candidate>> {
        let (n, is_for_list) = (self.space.frame.full.n(), self.space.is_for_list());
        let (offsets, strides): (&[f64], &[isize]) =
            if is_for_list { (&LIST_OFFSETS, &[0, -1, 1, -3, 3]) } else { (&SC_OFFSETS, &[0, -1, 1]) };
        let mut field = Vec::new();
        for &offset in offsets {
            let esn0 = esn0 + offset;
            let (gaussian, ranking) =
                (BitErrors::gaussian(&self.space.frame.full, esn0), self.constructed(esn0)?);
            field.extend(self.on_order(&ranking, &gaussian, scale, strides));
            field.extend(self.doubled(&gaussian, scale, ranking.1));
            let exact = self.bit_errors(esn0, scale)?;
            field.extend(self.on_order(&self.by_errors(&exact, esn0)?, &exact, scale, &[0]));
            if is_for_list && !self.space.ranking_is_fixed() && offset <= 0.0 {
                let means = mean_llrs(&self.space.frame.full.gains(), esn0);
                for power in DISTANCE_POWERS {
                    let order = ranked(n, |i| means[i] * libm::exp2(power * f64::from(i.count_ones())));
                    field.extend(self.on_order(&(order, ranking.1), &gaussian, scale, &[0]));
                }
            }
        }
        if is_for_list && self.space.slot.is_some() && !self.space.ranking_is_fixed() {
            let gaussian = BitErrors::gaussian(&self.space.frame.full, esn0);
            for order in self.for_distance(esn0)? {
                field.extend(self.on_order(&(order, rounded(esn0)), &gaussian, scale, &[0]));
            }
        }
        Ok(field)
    }

    /// Orders that avoid light rows, each of which is a codeword that a list may prefer to the one that was sent.
    fn for_distance(&self, esn0: f64) -> Result<Vec<Vec<usize>>> {
        let (full, mut orders) = (&self.space.frame.full, Vec::new());
        // These two were made for lists. The first ends at N = 1024.
        for construction in [Construction::Nr, Construction::Pw] {
            let (k, info_set, mutual_set) =
                (Some(self.space.frame.payload.min(full.k()).max(full.crc().width() + 1)), None, None);
            let options =
                CodeOptions { construction: Some(construction), k, info_set, mutual_set, ..full.options() };
            orders.extend(options.build().ok().map(|code| code.origin().reliability.clone()));
        }
        // As in a Reed-Muller code, no row is lighter than 2^least.
        let used = self.shapes.first().map_or(0, |(_, shapes)| shapes[0].k);
        for offset in RM_OFFSETS {
            let (mut order, _) = self.constructed(esn0 + offset)?;
            let least =
                1 + order.iter().rev().take(used).map(|position| position.count_ones()).min().unwrap_or(0);
            order.sort_by_key(|&position| {
                (full.roles()[position] != Role::Frozen, position.count_ones() >= least)
            });
            orders.push(order);
        }
        Ok(orders)
    }
}
