//! What holds for every polar code, and so tells how a file is meant: setting a bit of a
//! position's index never makes that position less reliable.

/// The pairs of positions, one bit apart, that `merit` puts the wrong way round.
/// Its length is a power of two.
pub(super) fn violations<T: Ord>(merit: &[T]) -> usize {
    let bits = (0..merit.len().ilog2()).map(|bit| 1 << bit);
    bits.map(|bit| (0..merit.len()).filter(|&position| merit[position] > merit[position | bit]).count()).sum()
}
