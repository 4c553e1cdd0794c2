//! Bits in bytes, the first lowest.

/// The value of at most 64 bits.
pub(super) fn number(bits: &[bool]) -> u64 {
    bits.iter().rev().fold(0, |value, &bit| value << 1 | u64::from(bit))
}

/// A last byte that is not full is filled with zeros.
pub(crate) fn pack(bits: &[bool]) -> impl Iterator<Item = u8> {
    let (whole, rest) = bits.as_chunks::<8>();
    // The product gathers the lowest bit of each byte in its top byte.
    let gather =
        |bits: &[bool; 8]| u64::from_le_bytes(bits.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080);
    whole
        .iter()
        .map(move |bits| (gather(bits) >> 56) as u8)
        .chain((!rest.is_empty()).then(|| number(rest) as u8))
}

pub(super) fn bits_of(byte: u8) -> [bool; 8] {
    std::array::from_fn(|place| byte >> place & 1 == 1)
}

pub(crate) fn unpack(bytes: &[u8]) -> impl Iterator<Item = bool> {
    bytes.iter().flat_map(|&byte| bits_of(byte))
}

/// Swaps a byte between the two orders of its bits, if the highest comes first.
pub(super) fn ordered(byte: u8, msb_first: bool) -> u8 {
    if msb_first { byte.reverse_bits() } else { byte }
}

/// Two digits for each byte.
pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
