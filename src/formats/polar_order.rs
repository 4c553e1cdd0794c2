//! What holds for every polar code, and so tells how a file is meant: setting a bit of a
//! position's index never makes that position less reliable.

/// The pairs of positions, one bit apart, that `merit` puts the wrong way round.
/// Its length is a power of two.
pub(super) fn violations<T: Ord>(merit: &[T]) -> usize {
    let bits = (0..merit.len().ilog2()).map(|bit| 1 << bit);
    bits.map(|bit| (0..merit.len()).filter(|&position| merit[position] > merit[position | bit]).count()).sum()
}

/// An addition to a note, if so many pairs are the wrong way round that the file may be misread.
/// A ranking from a simulation has a few.
pub(super) fn doubt<T: Ord>(merit: &[T]) -> String {
    match violations(merit) {
        count if 32 * count > merit.len() => format!(
            "; this is unlike a polar code, as in {count} pairs of positions the worse one is preferred"
        ),
        _ => String::new(),
    }
}
