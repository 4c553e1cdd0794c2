//! Ranks the bit channels by reliability.

use super::gaussian::{ln_degraded, mean_llrs, polarise};
use super::nr_sequence::NR_SEQUENCE;
use crate::choice::choice;
use crate::error::{Result, ensure};

choice! {
    /// A way to rank the bit channels.
    #[non_exhaustive]
    pub enum Construction {
        /// Gaussian approximation at the design SNR
        Ga = "ga",
        /// Bhattacharyya bounds at the design SNR
        Bhattacharyya = "bhattacharyya",
        /// Polarisation weight, with beta = 2^(1/4)
        Pw = "pw",
        /// The 5G NR sequence, up to N = 1024
        Nr = "5g",
    }
}

impl Construction {
    pub(crate) fn uses_design_snr(self) -> bool {
        matches!(self, Self::Ga | Self::Bhattacharyya)
    }

    /// All positions of a block with these `Matching::gains`, least reliable first. `design_snr` is Es/N0 in dB.
    pub(crate) fn rank(self, gains: &[f64], design_snr: f64) -> Result<Vec<usize>> {
        let n = gains.len();
        let weights: Vec<f64> = (0..n).map(polarisation_weight).collect();
        let scores = match self {
            Self::Ga => mean_llrs(gains, design_snr),
            // A channel's strength is minus the logarithm of its bound.
            Self::Bhattacharyya => {
                polarise(gains, libm::exp10(design_snr / 10.0), |a, b| ln_degraded(-a, -b).abs())
            }
            Self::Pw => weights.clone(),
            Self::Nr => {
                ensure!(
                    n <= NR_SEQUENCE.len(),
                    "--construction 5g ends at N = 1024, but --n is {n}; try --construction pw or ga"
                );
                return Ok(NR_SEQUENCE.iter().map(|&i| usize::from(i)).filter(|&i| i < n).collect());
            }
        };
        // The scores of hopeless bits underflow to 0; their weights still tell them apart.
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by(|&a, &b| scores[a].total_cmp(&scores[b]).then(weights[a].total_cmp(&weights[b])));
        Ok(order)
    }
}

/// The beta-expansion of He et al. (2017).
fn polarisation_weight(position: usize) -> f64 {
    let set_bits = (0..usize::BITS).filter(|bit| position >> bit & 1 == 1);
    set_bits.fold(0.0, |weight, bit| weight + libm::exp2(f64::from(bit) / 4.0))
}
