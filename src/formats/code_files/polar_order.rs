//! What holds for every polar code, and so tells how a file is meant.
//!
//! A position does not get less reliable if a bit of its index is set, or if a set bit moves to a
//! higher place (Schürch, "A partial order for the synthesized channels of a polar code", 2016).
//! Each slice here has a value for each position, and a length that is a power of two.

/// The pairs of positions, one bit apart, that `merit` puts the wrong way round.
pub(super) fn violations<T: PartialOrd>(merit: &[T]) -> usize {
    let bits = (0..merit.len().ilog2()).map(|bit| 1 << bit);
    bits.map(|bit| (0..merit.len()).filter(|&position| merit[position] > merit[position | bit]).count()).sum()
}

/// The same for pairs in which a set bit has moved up one place.
fn misplaced<T: PartialOrd>(merit: &[T]) -> usize {
    let is_wrong = |place: u32, position: usize| {
        position >> place & 3 == 1 && merit[position] > merit[position ^ 3 << place]
    };
    (1..merit.len().ilog2())
        .map(|place| (0..merit.len()).filter(|&position| is_wrong(place - 1, position)).count())
        .sum()
}

pub(super) fn reverse_bits(position: usize, length: usize) -> usize {
    position.reverse_bits().checked_shr(usize::BITS - length.ilog2()).unwrap_or(0)
}

pub(super) fn bit_reversed<T: Copy>(merit: &[T]) -> Vec<T> {
    (0..merit.len()).map(|position| merit[reverse_bits(position, merit.len())]).collect()
}

/// Reversing the bits of each index keeps the first rule, and turns the second on its head.
pub(super) fn looks_bit_reversed<T: Copy + PartialOrd>(merit: &[T]) -> bool {
    misplaced(merit) > 4 * misplaced(&bit_reversed(merit))
}

/// Why a set may be misread, if many pairs are the wrong way round. One from a simulation has a few.
pub(super) fn unlike(is_info: &[bool]) -> Option<String> {
    let count = violations(is_info);
    (32 * count > is_info.len()).then(|| {
        format!("this is unlike a polar code, as in {count} pairs of positions the worse one carries information and the better one is frozen")
    })
}

/// What is odd about the information positions of a block of `n`, if anything is.
pub(crate) fn doubt(info: &[usize], n: usize) -> Option<String> {
    let mut is_info = vec![false; n];
    info.iter().for_each(|&position| is_info[position] = true);
    let reversed = "the indices look bit-reversed, and if they are, the code will lose most frames";
    unlike(&is_info).or_else(|| looks_bit_reversed(&is_info).then(|| reversed.to_owned()))
}
