//! MATLAB files of level 5, put together as MathWorks' description of the format has it.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

/// Writes in one byte order.
#[derive(Clone, Copy, Default)]
pub struct Matlab {
    pub big_endian: bool,
    /// As `-v7` does, and `-v6` does not.
    pub compressed: bool,
}

impl Matlab {
    fn ordered<const SIZE: usize>(self, mut little_endian: [u8; SIZE]) -> [u8; SIZE] {
        if self.big_endian {
            little_endian.reverse();
        }
        little_endian
    }

    pub fn words(self, words: &[u32]) -> Vec<u8> {
        words.iter().flat_map(|word| self.ordered(word.to_le_bytes())).collect()
    }

    fn element(self, kind: u32, data: &[u8]) -> Vec<u8> {
        let length = data.len() as u32;
        let tag = if (1..=4).contains(&length) {
            self.words(&[length << 16 | kind])
        } else {
            self.words(&[kind, length])
        };
        let mut bytes = [&tag, data].concat();
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        bytes
    }

    /// `flags` holds the class, and `parts` what follows the name.
    pub fn matrix(self, name: &str, flags: u32, shape: &[u32], parts: &[u8]) -> Vec<u8> {
        let head = [
            self.element(6, &self.words(&[flags, 0])),
            self.element(5, &self.words(shape)),
            self.element(1, name.as_bytes()),
        ];
        self.element(14, &[&head.concat(), parts].concat())
    }

    pub fn complex(self, name: &str, shape: &[u32], real: &[f64], imaginary: &[f64]) -> Vec<u8> {
        let part = |values: &[f64]| {
            self.element(
                9,
                &values.iter().flat_map(|value| self.ordered(value.to_le_bytes())).collect::<Vec<_>>(),
            )
        };
        self.matrix(name, 0x806, shape, &[part(real), part(imaginary)].concat())
    }

    /// An array of doubles, column by column. Like MATLAB, this stores small whole numbers as bytes.
    pub fn doubles(self, name: &str, shape: &[u32], values: &[f64]) -> Vec<u8> {
        let data = match values.iter().all(|&value| f64::from(value as i8) == value) {
            true => self.element(1, &values.iter().map(|&value| value as i8 as u8).collect::<Vec<_>>()),
            false => self.element(
                9,
                &values.iter().flat_map(|value| self.ordered(value.to_le_bytes())).collect::<Vec<_>>(),
            ),
        };
        self.matrix(name, 6, shape, &data)
    }

    /// A struct of one field, whose `value` has no name.
    pub fn structure(self, name: &str, field: &str, value: &[u8]) -> Vec<u8> {
        let names =
            [self.element(5, &self.words(&[32])), self.element(1, format!("{field:\0<32}").as_bytes())];
        self.matrix(name, 2, &[1, 1], &[&names.concat(), value].concat())
    }

    pub fn file(self, matrices: &[Vec<u8>]) -> Vec<u8> {
        let version = if self.big_endian { "\x01\0MI" } else { "\0\x01IM" };
        let mut file = format!("{:124}{version}", "MATLAB 5.0 MAT-file, Platform: GLNXA64").into_bytes();
        for matrix in matrices {
            if self.compressed {
                let mut packed = ZlibEncoder::new(Vec::new(), Compression::fast());
                packed.write_all(matrix).unwrap();
                let packed = packed.finish().unwrap();
                file.extend([self.words(&[15, packed.len() as u32]), packed].concat());
            } else {
                file.extend(matrix);
            }
        }
        file
    }
}
