//! Tells what kind of file this is from its first bytes.

use super::input::Input;
use super::{npy, text};
use crate::error::{Error, Result, invalid};

/// Reaches the mark of an HDF5 file behind MATLAB's header.
pub(super) const SIGNATURE_BYTES: usize = 520;
const TEXT_BYTES: usize = 256;

const SAVE_AS_LEVEL_5: &str = "save it again with save('name.mat', 'variable', '-v7')";
const UNPACK: &str = "unpack it first";

/// Files that are not read: where their mark stands, the mark, what they are, and the way out.
const FOREIGN: [(usize, &[u8], &str, &str); 13] = [
    (0, b"MATLAB 7.3", "a MATLAB file of version 7.3, which is HDF5", SAVE_AS_LEVEL_5),
    (512, b"\x89HDF\r\n\x1a\n", "a MATLAB file of version 7.3, which is HDF5", SAVE_AS_LEVEL_5),
    (0, b"\x89HDF\r\n\x1a\n", "an HDF5 file", "save the array with numpy.save, or in MATLAB with -v7"),
    (0, b"Octave-1-", "in Octave's binary format", SAVE_AS_LEVEL_5),
    (0, b"\xfd7zXZ\0", "compressed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", UNPACK),
    (257, b"ustar", "a tar archive", "unpack it first; of a SigMF recording, give the .sigmf-data file"),
    (0, b"\xd0\xcf\x11\xe0\xa1\xb1", "an Excel workbook", "save the sheet as CSV"),
    (8, b"WAVEfmt ", "a WAV file", "save its samples as a raw file or with numpy.save"),
    (0, b"\x80\x04\x95", "a Python pickle", "save the array with numpy.save"),
    (0, b"\x80\x05\x95", "a Python pickle", "save the array with numpy.save"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Signature {
    Npy,
    /// Level 5, which `-v6` and `-v7` write.
    Mat,
    Zip,
    Gzip,
    Text,
    Foreign {
        what: &'static str,
        way_out: &'static str,
    },
    /// No mark, as in a file of raw numbers.
    Raw,
}

impl Signature {
    pub fn of_input(input: &mut Input) -> Result<Self> {
        input.peek(SIGNATURE_BYTES).map(|start| Self::of(&start))
    }

    pub fn of(start: &[u8]) -> Self {
        let has = |at: usize, mark: &[u8]| start.get(at..).is_some_and(|rest| rest.starts_with(mark));
        let is_text = text::looks_like_text(&start[..start.len().min(TEXT_BYTES)]);
        // The text before a MATLAB file's version and byte order is free. Its first array follows them.
        let level_5 =
            [b"\0\x01IM\x0e\0\0\0", b"\0\x01IM\x0f\0\0\0", b"\x01\0MI\0\0\0\x0e", b"\x01\0MI\0\0\0\x0f"];
        let is_level_5 =
            level_5.iter().any(|mark| has(124, *mark)) || has(124, b"\0\x01IM") && has(0, b"MAT");
        // A pickle's mark is short, but its length follows in eight bytes.
        let is_marked = |at, mark: &[u8]| has(at, mark) && (mark.len() > 3 || has(6, &[0; 5]));
        match FOREIGN.iter().find(|&&(at, mark, ..)| is_marked(at, mark)) {
            _ if has(0, npy::MAGIC) => Self::Npy,
            _ if has(0, b"MATLAB 5.0") && !is_text || is_level_5 => Self::Mat,
            _ if is_text => Self::Text,
            _ if has(0, b"PK\x03\x04") || has(0, b"PK\x05\x06\0\0") => Self::Zip,
            _ if matches!(start, [0x1f, 0x8b, 8, ..32, ..]) => Self::Gzip,
            Some(&(.., what, way_out)) => Self::Foreign { what, way_out },
            None if is_level_4(start) => {
                Self::Foreign { what: "a MATLAB file of version 4", way_out: SAVE_AS_LEVEL_5 }
            }
            None => Self::Raw,
        }
    }

    /// The refusal of a file that is not in the format that a flag names.
    pub fn refusal(self, input: &Input) -> Error {
        let name = input.name().display();
        let what = match self {
            Self::Foreign { what, way_out } => return invalid!("{name} is {what}; {way_out}"),
            Self::Gzip => return invalid!("{name} is compressed with gzip twice; {UNPACK}"),
            Self::Npy => "a .npy file",
            Self::Mat => "a MATLAB file",
            Self::Zip => "a zip archive, as a .npz file is",
            Self::Text => "text",
            Self::Raw => "raw data with no header",
        };
        invalid!("{name} is {what}; drop --in-format")
    }
}

/// Such a file has no mark. It starts with a type, two sizes, a flag, and a name after its length.
fn is_level_4(start: &[u8]) -> bool {
    let word = |index: usize| start.as_chunks().0.get(index).map(|&bytes| u32::from_le_bytes(bytes));
    let name = word(4).and_then(|length| start.get(20..)?.get(..length as usize));
    let is_name = |name: &[u8]| name.iter().all(|&letter| letter.is_ascii_alphanumeric() || letter == b'_');
    word(0).is_some_and(|kind| kind <= 52 && kind % 10 <= 2)
        && word(3).is_some_and(|is_complex| is_complex <= 1)
        && matches!(name, Some([first, rest @ .., 0]) if first.is_ascii_alphabetic() && is_name(rest))
        && word(4).is_some_and(|length| length <= 64)
}
