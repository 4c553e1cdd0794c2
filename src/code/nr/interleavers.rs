//! The three interleavers. Each gives, for each of its outputs in turn, the input that goes there.

/// Table 5.3.1.1-1. It moves some CRC bits forward, each to just behind the last data bit that it depends on.
const INPUT: [u8; 164] = [
    0, 2, 4, 7, 9, 14, 19, 20, 24, 25, 26, 28, 31, 34, 42, 45, 49, 50, 51, 53, 54, 56, 58, 59, 61, 62, 65,
    66, 67, 69, 70, 71, 72, 76, 77, 81, 82, 83, 87, 88, 89, 91, 93, 95, 98, 101, 104, 106, 108, 110, 111,
    113, 115, 118, 119, 120, 122, 123, 126, 127, 129, 132, 134, 138, 139, 140, 1, 3, 5, 8, 10, 15, 21, 27,
    29, 32, 35, 43, 46, 52, 55, 57, 60, 63, 68, 73, 78, 84, 90, 92, 94, 96, 99, 102, 105, 107, 109, 112, 114,
    116, 121, 124, 128, 130, 133, 135, 141, 6, 11, 16, 22, 30, 33, 36, 44, 47, 64, 74, 79, 85, 97, 100, 103,
    117, 125, 131, 136, 142, 12, 17, 23, 37, 48, 75, 80, 86, 137, 143, 13, 18, 38, 144, 39, 145, 40, 146, 41,
    147, 148, 149, 150, 151, 152, 153, 154, 155, 156, 157, 158, 159, 160, 161, 162, 163,
];

/// Table 5.4.1.1-1.
const SUB_BLOCKS: [u8; 32] = [
    0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22, 15, 23, 24, 25, 26, 28, 27,
    29, 30, 31,
];

/// The downlink's interleaver of `k` data and CRC bits (5.3.1.1).
pub(super) fn input(k: usize) -> impl Iterator<Item = usize> {
    INPUT.iter().filter_map(move |&bit| usize::from(bit).checked_sub(INPUT.len() - k))
}

/// The whole table from its end, as distances from the last bit. Those below `k` make the interleaver of `k` bits.
pub(crate) fn input_backwards() -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator {
    INPUT.iter().rev().map(|&bit| INPUT.len() - 1 - usize::from(bit))
}

/// The interleaver of a codeword's 32 sub-blocks (5.4.1.1).
pub(super) fn sub_block(n: usize) -> Vec<usize> {
    let size = n / SUB_BLOCKS.len();
    SUB_BLOCKS.iter().map(|&block| usize::from(block) * size).flat_map(|first| first..first + size).collect()
}

/// The uplink's interleaver of `e` sent bits (5.4.1.3): they fill the rows of a triangle, and leave by columns.
pub(super) fn channel(e: usize) -> impl Iterator<Item = usize> {
    let side = triangle_side(e);
    let column = move |column| (0..side - column).map(move |row| area(side) - area(side - row) + column);
    (0..side).flat_map(column).filter(move |&bit| bit < e)
}

/// The side of the smallest triangle that holds `e` bits.
pub(crate) fn triangle_side(e: usize) -> usize {
    (0..e).find(|&side| area(side) >= e).unwrap_or(e)
}

fn area(side: usize) -> usize {
    side * (side + 1) / 2
}
