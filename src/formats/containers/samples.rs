//! Tells the type of raw LLRs from their values.
//!
//! LLRs are of a moderate size, and alike from one to the next. Read as another type, they span
//! hundreds of powers of two, or their bytes differ in a pattern that repeats.

use std::collections::HashSet;

use crate::formats::element::{Element, Kind};

/// So much of a file is looked at.
pub(in crate::formats) const SAMPLE_BYTES: usize = 32 << 10;
/// Fewer bytes than this prove nothing.
const MIN_BYTES: usize = 16;
/// The mean size of a signed byte is 64 if its bits are random.
const RANDOM_BYTE: std::ops::Range<f64> = 48.0..80.0;

fn is_ordinary(value: f64) -> bool {
    (1e-15..1e15).contains(&value.abs())
}

/// The share of ordinary values, among those that stand neither for an unknown bit nor for a certain one.
fn ordinary_share(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> =
        values.map(f64::abs).filter(|&value| value != 0.0 && !value.is_infinite()).collect();
    let largest = values.iter().copied().fold(0.0, f64::max);
    values.retain(|&value| value != largest || value < 1e15);
    share(&values, |&value| is_ordinary(value))
}

/// 1 if there are no items.
fn share<T>(items: &[T], test: impl Fn(&T) -> bool) -> f64 {
    match items.len() {
        0 => 1.0,
        count => items.iter().filter(|item| test(item)).count() as f64 / count as f64,
    }
}

/// Whether `bytes` could be LLRs of this floating-point type.
pub(in crate::formats) fn is_plausible(bytes: &[u8], float: Element) -> bool {
    ordinary_share(float.values(bytes)) >= 0.85
}

/// The type that `bytes` clearly have, if they are LLRs.
pub(in crate::formats) fn guess(bytes: &[u8]) -> Option<Element> {
    let is_constant = bytes.windows(2).all(|pair| pair[0] == pair[1]);
    if bytes.len() < MIN_BYTES || is_constant {
        return None;
    }
    let either_order = |element: Element| [element, element.with_order(true)];
    let floats = [false, true]
        .into_iter()
        .flat_map(|big| [Element::F64, Element::F32].map(|float| float.with_order(big)));
    let integers = [8, 4, 2].into_iter().flat_map(|size| either_order(Element::new(Kind::Signed, size)));
    floats.chain(integers).chain([Element::I8, Element::U8]).find(|&element| {
        match (element.kind, element.size) {
            (Kind::Float, 8) => is_double(bytes, element),
            (Kind::Float, _) => is_single(bytes, element),
            (Kind::Unsigned, _) => are_bytes(bytes, 0x80),
            (Kind::Signed, 1) => are_bytes(bytes, 0),
            (Kind::Signed, _) => is_wide_integer(bytes, element),
        }
    })
}

/// The upper half of a double passes for a float, but its lower half does not.
fn is_double(bytes: &[u8], double: Element) -> bool {
    let halves = |skipped| Element::F32.with_order(double.big_endian).values(bytes).skip(skipped).step_by(2);
    let lower: Vec<f64> = halves(usize::from(double.big_endian)).collect();
    let upper: Vec<f64> = halves(usize::from(!double.big_endian)).collect();
    let sizes: Vec<f64> = double.values(bytes).map(f64::abs).filter(|&size| size != 0.0).collect();
    let is_odd = |half: &f64| *half != 0.0 && !half.is_infinite() && !(1e-6..1e6).contains(&half.abs());
    let odd_ones: HashSet<u64> =
        lower.iter().filter(|half| is_odd(half)).map(|half| half.to_bits()).collect();
    let is_noisy = odd_ones.len() > 2 && share(&lower, is_odd) > 0.2;
    // Round numbers, and those of a channel without noise, all have the same lower half.
    let is_round = lower.iter().all(|half| half.to_bits() == lower[0].to_bits())
        && upper.iter().all(|half| half.abs() != lower[0].abs() || *half == 0.0)
        && sizes.iter().all(|&size| {
            (0.0625..=1024.0).contains(&size) && ((16.0 * size).fract() == 0.0 || size == sizes[0])
        });
    !sizes.is_empty() && ordinary_share(sizes.iter().copied()) >= 0.98 && (is_noisy || is_round)
}

/// Bytes of a middling size pass for floats too, but then from any offset.
fn is_single(bytes: &[u8], single: Element) -> bool {
    let from = |offset: usize| ordinary_share(single.values(&bytes[offset..]));
    single.values(bytes).any(is_ordinary) && from(0) >= 0.98 && from(1) < 0.85 && from(2) < 0.85
}

fn mean_size(bytes: &[u8], first: usize, step: usize, flipped: u8) -> f64 {
    let sizes = || {
        bytes.iter().skip(first).step_by(step).map(|&byte| f64::from(((byte ^ flipped) as i8).unsigned_abs()))
    };
    sizes().sum::<f64>() / sizes().count().max(1) as f64
}

/// The upper half only repeats the sign, or else the lowest byte is random and the highest is not.
fn is_wide_integer(bytes: &[u8], integer: Element) -> bool {
    let values: Vec<f64> = integer.values(bytes).collect();
    let half_range = f64::from(1_u32 << (4 * integer.size - 1));
    let has_both_signs = values.iter().any(|&value| value < -1.0) && values.iter().any(|&value| value > 0.0);
    let is_hard =
        values.iter().all(|&value| value.abs() == 1.0) && values.iter().any(|&value| value != values[0]);
    let (lowest, highest) = if integer.big_endian { (integer.size - 1, 0) } else { (0, integer.size - 1) };
    let (low, high) = (mean_size(bytes, lowest, integer.size, 0), mean_size(bytes, highest, integer.size, 0));
    let is_large = integer.size == 2 && RANDOM_BYTE.contains(&low) && high < low / 2.0;
    is_hard
        || has_both_signs
            && (is_large || values.iter().all(|value| (-half_range..half_range).contains(value)))
}

/// Whether each byte, with these bits flipped, is an LLR: all are alike, and small or clipped.
fn are_bytes(bytes: &[u8], flipped: u8) -> bool {
    let step = if bytes.len() < 64 { 2 } else { 4 };
    let means: Vec<f64> = (0..step).map(|first| mean_size(bytes, first, step, flipped)).collect();
    let (least, most) =
        means.iter().fold((f64::MAX, 0.0), |(least, most), &mean| (mean.min(least), mean.max(most)));
    let size = |byte: &u8| ((byte ^ flipped) as i8).unsigned_abs().min(127);
    let largest = bytes.iter().map(size).max().unwrap_or_default();
    let is_clipped = flipped == 0 && share(bytes, |byte| size(byte) == largest) > 0.1;
    most < 1.8 * least && (most < RANDOM_BYTE.start || is_clipped)
}

/// Whether every second value has less than `share` of the others' power, as the imaginary part of a
/// BPSK symbol has.
pub(crate) fn has_weak_odd_values(values: impl IntoIterator<Item = f64>, share: f64) -> bool {
    let mut power = [0.0; 2];
    for (index, value) in values.into_iter().enumerate().filter(|(_, value)| value.is_finite()) {
        power[index % 2] += value * value;
    }
    power[1] < share * power[0]
}
