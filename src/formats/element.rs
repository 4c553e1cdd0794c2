//! The binary number types of raw and `.npy` files.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Signed,
    /// Truth values too.
    Unsigned,
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Element {
    pub kind: Kind,
    /// In bytes: 1, 2, 4 or 8.
    pub size: usize,
    pub big_endian: bool,
}

impl Element {
    pub const F32: Self = Self::new(Kind::Float, 4);
    pub const F64: Self = Self::new(Kind::Float, 8);
    pub const I8: Self = Self::new(Kind::Signed, 1);
    pub const I16: Self = Self::new(Kind::Signed, 2);
    pub const I32: Self = Self::new(Kind::Signed, 4);
    pub const U8: Self = Self::new(Kind::Unsigned, 1);

    /// A little-endian type.
    pub const fn new(kind: Kind, size: usize) -> Self {
        Self { kind, size, big_endian: false }
    }

    pub fn with_order(self, big_endian: bool) -> Self {
        Self { big_endian: big_endian && self.size > 1, ..self }
    }

    pub fn integer_bits(self) -> Option<u32> {
        (self.kind != Kind::Float).then_some(8 * self.size as u32)
    }

    /// The value of each whole element in `bytes`, with all the digits of a double.
    pub fn values(self, bytes: &[u8]) -> impl Iterator<Item = f64> {
        bytes.chunks_exact(self.size).map(move |element| {
            let gather = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
            let word = match self.big_endian {
                true => element.iter().fold(0, gather),
                false => element.iter().rfold(0, gather),
            };
            let spare = 64 - 8 * self.size;
            match (self.kind, self.size) {
                (Kind::Float, 2) => half(word as u16).into(),
                (Kind::Float, 4) => f32::from_bits(word as u32).into(),
                (Kind::Float, _) => f64::from_bits(word),
                (Kind::Signed, _) => ((word << spare) as i64 >> spare) as f64,
                (Kind::Unsigned, _) => word as f64,
            }
        })
    }

    /// The type that numpy calls `descr`, such as `<f4`.
    pub fn of_descr(descr: &str) -> Option<Self> {
        let &[order @ (b'<' | b'>' | b'|' | b'='), letter, digit] = descr.as_bytes() else { return None };
        let kind = match (letter, digit) {
            (b'f', b'2' | b'4' | b'8') => Kind::Float,
            (b'i', b'1' | b'2' | b'4' | b'8') => Kind::Signed,
            (b'u', b'1' | b'2' | b'4' | b'8') | (b'b', b'1') => Kind::Unsigned,
            _ => return None,
        };
        Some(Self { kind, size: usize::from(digit - b'0'), big_endian: order == b'>' })
    }

    /// Appends the value of each whole element in `bytes`, whose order it may change.
    pub fn decode(self, bytes: &mut [u8], values: &mut Vec<f32>) {
        fn each<const SIZE: usize>(bytes: &[u8], values: &mut Vec<f32>, value: impl Fn([u8; SIZE]) -> f32) {
            values.extend(bytes.as_chunks().0.iter().map(|&element| value(element)));
        }
        if self.big_endian {
            bytes.chunks_exact_mut(self.size).for_each(<[u8]>::reverse);
        }
        match (self.kind, self.size) {
            (Kind::Float, 2) => each(bytes, values, |element| half(u16::from_le_bytes(element))),
            (Kind::Float, 4) => each(bytes, values, f32::from_le_bytes),
            (Kind::Float, _) => each(bytes, values, |element| f64::from_le_bytes(element) as f32),
            (Kind::Signed, 1) => each(bytes, values, |element| i8::from_le_bytes(element).into()),
            (Kind::Signed, 2) => each(bytes, values, |element| i16::from_le_bytes(element).into()),
            (Kind::Signed, 4) => each(bytes, values, |element| i32::from_le_bytes(element) as f32),
            (Kind::Signed, _) => each(bytes, values, |element| i64::from_le_bytes(element) as f32),
            (Kind::Unsigned, 1) => each(bytes, values, |[element]| element.into()),
            (Kind::Unsigned, 2) => each(bytes, values, |element| u16::from_le_bytes(element).into()),
            (Kind::Unsigned, 4) => each(bytes, values, |element| u32::from_le_bytes(element) as f32),
            (Kind::Unsigned, _) => each(bytes, values, |element| u64::from_le_bytes(element) as f32),
        }
    }
}

/// The value of an IEEE 754 binary16.
fn half(bits: u16) -> f32 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f32::from(bits & 1023));
    let magnitude = match exponent {
        0 => libm::ldexpf(fraction, -24),
        31 if fraction == 0.0 => f32::INFINITY,
        31 => f32::NAN,
        _ => libm::ldexpf(1024.0 + fraction, exponent - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
