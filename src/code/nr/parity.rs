//! Where short UCI has its parity-check bits (5.3.1.2).

use super::sizes::Sizes;

/// Picks them, ascending, from the positions that are not frozen. Those come least reliable first.
pub(super) fn positions(chosen: &[usize], sizes: Sizes) -> Vec<usize> {
    let (least_reliable, others) = chosen.split_at(sizes.parity_bits());
    let mut positions = least_reliable.to_vec();
    if let Some(last) = positions.last_mut().filter(|_| sizes.has_light_check()) {
        // The lightest row of the generator matrix, and of equals the most reliable.
        *last = others.iter().rev().copied().min_by_key(|row| row.count_ones()).unwrap_or(*last);
    }
    positions.sort_unstable();
    positions
}
