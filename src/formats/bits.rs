//! Files of payload bits or coded bits, and how to read them.

use std::io::Cursor;
use std::ops::RangeInclusive;
use std::path::Path;

use super::arrays::{self, Workspace, gunzipped};
use super::containers::arrays::holds_bits;
use super::containers::{LlrFormat, Request};
use super::frames::FrameReader;
use super::framing::{Content, Framing};
use super::input::Input;
use super::interpretation::Interpretation;
use super::names::{ensure_no_promise, extension, last_extension};
use super::packed::{PackedReader, Packing};
use super::reading::{Choices, Remarks};
use super::signature::Signature;
use super::text;
use crate::choice::choice;
use crate::error::Result;

/// So much of a payload is tried as frames. It holds the longest frame as text.
const TRIAL_BYTES: usize = 1 << 20;
/// A shorter file may hold only the bytes 0 and 1 by chance.
const MIN_UNPACKED_BYTES: usize = 16;
/// A longer file may be whole frames by chance.
const MAX_DOUBTED_FRAMES: usize = 4;

choice! {
    /// The formats of a file of payload bits or coded bits.
    #[non_exhaustive]
    /// The formats of a file of payload bits or coded bits.
    pub enum BitFormat {
        /// 0 and 1, one frame to a line (.txt, .tsv)
        Text = "text",
        /// The same with commas (.csv)
        Csv = "csv",
        /// Any file, eight bits to a byte; a payload's last frame holds its length (any other name)
        Bytes = "bytes",
        /// Whole frames, each padded to a byte, as at a core's ports (.packed)
        Packed = "packed",
        /// One bit to a byte, as in GNU Radio (.u8)
        Unpacked = "unpacked",
        /// A numpy array (.npy)
        Npy = "npy",
        /// A MATLAB file of level 5, or Octave's text (.mat)
        Mat = "mat",
        /// An archive of numpy arrays (.npz)
        Npz = "npz",
        /// Hexadecimal words for $readmemh, the first bit lowest (.hex, .mem)
        Hex = "hex",
    }
}

impl BitFormat {
    fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "txt" | "tsv" => Some(Self::Text),
            "u8" => Some(Self::Unpacked),
            "mem" | "memh" => Some(Self::Hex),
            name => name.parse().ok(),
        }
    }

    /// The format that a flag names, or else that of the extension. A payload may be any file.
    pub(super) fn of_output(path: &Path, flag: Option<Self>, content: Content) -> Result<Self> {
        let format = flag.or(Self::of_extension(&last_extension(path)));
        if format.is_none() && content != Content::Payload {
            ensure_no_promise(path, "coded bits", WRITTEN)?;
        }
        Ok(format.unwrap_or(Self::Bytes))
    }

    /// A warning if `--msb-first` is given, and none of these formats has bytes or words.
    pub(crate) fn unused_bit_order(formats: &[Self], msb_first: bool) -> Option<String> {
        let has_order = formats.iter().any(|format| matches!(format, Self::Bytes | Self::Packed | Self::Hex));
        (msb_first && !has_order)
            .then(|| "--msb-first has no effect, as no file here has several bits to a byte".to_owned())
    }

    pub(super) fn packing(self, framing: Framing, msb_first: bool) -> Packing {
        Packing {
            framing,
            msb_first,
            with_length: self == Self::Bytes && framing.content == Content::Payload,
        }
    }
}

/// The way out for an output whose name promises another format.
pub(super) const WRITTEN: &str =
    "use .txt, .csv, .npy, .npz, .mat, .hex, .u8 or .packed, or add --out-format";

pub(crate) enum BitReader {
    Numbers(FrameReader, Vec<f32>),
    Packed(PackedReader, Remarks),
}

/// How to read a file of bits.
#[derive(Clone, Copy)]
pub(crate) struct BitSource<'a> {
    pub framing: Framing,
    pub choices: &'a Choices,
}

impl BitSource<'_> {
    /// `flag` is the format that the user names, if any.
    pub fn open(self, input: Input, flag: Option<BitFormat>) -> Result<(BitFormat, BitReader)> {
        let by_name = BitFormat::of_extension(&last_extension(input.name()));
        match flag.or(by_name) {
            Some(format @ (BitFormat::Bytes | BitFormat::Packed)) => Ok(self.packed(input, format, None)),
            None | Some(BitFormat::Mat | BitFormat::Npz | BitFormat::Hex)
                if flag.is_none() && self.framing.content == Content::Payload =>
            {
                self.any_file(input)
            }
            _ => self.frames(input, flag),
        }
    }

    fn packed(self, input: Input, format: BitFormat, warning: Option<String>) -> (BitFormat, BitReader) {
        let remarks =
            Remarks { notes: Vec::new(), warnings: warning.into_iter().collect() }.about(input.name());
        (
            format,
            BitReader::Packed(
                PackedReader::new(input, format.packing(self.framing, self.choices.msb_first)),
                remarks,
            ),
        )
    }

    /// Opens a file that holds whole frames.
    fn frames(self, input: Input, flag: Option<BitFormat>) -> Result<(BitFormat, BitReader)> {
        let mut input = gunzipped(input)?;
        let named = flag.or(BitFormat::of_extension(&extension(input.name())));
        let told = flag.and_then(|format| format.to_string().parse().ok());
        let mut request = Request { format: told, framing: self.framing, choices: self.choices };
        if flag == Some(BitFormat::Unpacked) {
            request.format = Some(LlrFormat::U8);
        }
        let found = request.find(&mut input)?;
        if found.is_raw() {
            if named != Some(BitFormat::Unpacked) {
                let warning = unpacked_warning(&mut input)?;
                return Ok(self.packed(input, BitFormat::Bytes, warning));
            }
            request.format = Some(LlrFormat::U8);
        }
        let mut reader = FrameReader::open(input, found, request)?;
        reader.interpret(Interpretation::default())?;
        let format = match reader.format() {
            LlrFormat::U8 => BitFormat::Unpacked,
            LlrFormat::Memb => BitFormat::Hex,
            LlrFormat::Ila if named == Some(BitFormat::Csv) => BitFormat::Csv,
            format => format.to_string().parse().unwrap_or(BitFormat::Text),
        };
        Ok((format, BitReader::Numbers(reader, Vec::new())))
    }

    /// A warning for a short file that is sent as it is, but has just the size of some frames.
    fn whole_frames_warning(self, input: &mut Input) -> Result<Option<String>> {
        let frame = self.framing.frame.div_ceil(8);
        let size = input.peek(MAX_DOUBTED_FRAMES * frame + 1)?.len();
        Ok((size > 0 && size <= MAX_DOUBTED_FRAMES * frame && size.is_multiple_of(frame)).then(|| {
            format!(
                "its {size} bytes are exactly {} of this code's frames, which --in-format packed would read; it was \
                 sent as any file is, with its length added, and --in-format bytes says that this is meant",
                size / frame
            )
        }))
    }

    /// Any file may be sent as it is, so a payload is read as bits only if it clearly holds them.
    fn any_file(self, mut input: Input) -> Result<(BitFormat, BitReader)> {
        let (signature, name) = (Signature::of_input(&mut input)?, last_extension(input.name()));
        let container = Workspace::of(&mut input)?.filter(|&kind| kind != Workspace::Npz || name == "npz");
        let (holds_frames, doubt) = match (container, signature) {
            (Some(container), _) if input.size().is_some_and(|size| size <= arrays::MAX_BYTES as u64) => {
                let bytes = input.peek(arrays::MAX_BYTES)?;
                let variables = container.read(&mut Input::of_bytes(input.name(), bytes.into()));
                let is_bits = |numbers: &arrays::variable::Numbers| {
                    numbers.layout.elements() > 1 && holds_bits(numbers)
                };
                let has_bits = variables
                    .is_ok_and(|all| all.iter().any(|variable| variable.numbers.as_ref().is_ok_and(is_bits)));
                (has_bits || !self.choices.names.is_empty(), Some("has no array of 0 and 1"))
            }
            (Some(_), _) => (false, Some("holds arrays, which --in-format mat or npz would read")),
            (_, Signature::Foreign { .. }) if name == "mat" => {
                (false, Some("has no array that can be read until it is saved with -v7"))
            }
            (_, Signature::Npy) => (
                self.starts_with_frames(&mut input)?,
                Some("is a numpy array, but not of whole frames of bits"),
            ),
            (_, Signature::Text) => {
                let head = text::head(&mut input, TRIAL_BYTES)?;
                let is_dump = BitFormat::of_extension(&name) == Some(BitFormat::Hex);
                let count =
                    |digits: RangeInclusive<u8>| head.bytes().filter(|byte| digits.contains(byte)).count();
                let bits = count(b'0'..=b'1');
                let may_be_bits = is_dump || 10 * bits > head.len() && bits > 10 * count(b'2'..=b'9');
                let doubt = may_be_bits
                    .then_some("looks like rows of bits, but they are not whole frames of this code");
                (may_be_bits && self.starts_with_frames(&mut input)?, doubt)
            }
            _ => {
                let warning = unpacked_warning(&mut input)?.or(self.whole_frames_warning(&mut input)?);
                return Ok(self.packed(input, BitFormat::Bytes, warning));
            }
        };
        if !holds_frames {
            let warning = doubt.map(|doubt| {
                format!("{doubt}, so the file was sent as it is; --in-format bytes says that this is meant")
            });
            let warning = warning.or(self.whole_frames_warning(&mut input)?);
            return Ok(self.packed(input, BitFormat::Bytes, warning));
        }
        let (format, mut reader) = self.frames(input, None)?;
        if let (BitReader::Numbers(reader, _), None) = (&mut reader, BitFormat::of_extension(&name)) {
            reader.warn("holds rows of 0 and 1, which were read as payload bits; to send the file as it is, add --in-format bytes");
        }
        Ok((format, reader))
    }

    /// Whether all of a short file, or the start of a long one, reads as frames.
    fn starts_with_frames(self, input: &mut Input) -> Result<bool> {
        let start = input.peek(TRIAL_BYTES)?;
        let is_whole = start.len() < TRIAL_BYTES;
        let Ok((_, mut reader)) = self.frames(Input::of_stream(input.name(), Cursor::new(start)), None)
        else {
            return Ok(false);
        };
        let mut bits = Vec::new();
        while reader.read(1, &mut bits).is_ok() {
            if bits.is_empty() || !is_whole {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A warning for a file that is read eight bits to a byte, but seems to hold one.
fn unpacked_warning(input: &mut Input) -> Result<Option<String>> {
    let start = input.peek(4096)?;
    let ones = start.iter().filter(|&&byte| byte == 1).count();
    let is_unpacked =
        start.len() >= MIN_UNPACKED_BYTES && start.iter().all(|&byte| byte <= 1) && 5 * ones > start.len();
    Ok(is_unpacked.then(|| {
        "every byte is 0 or 1, but was read as eight bits; if each is one bit, add --in-format unpacked"
            .to_owned()
    }))
}

impl BitReader {
    /// Replaces `bits` with the next `frames` frames or fewer, and with none at the end.
    pub fn read(&mut self, frames: usize, bits: &mut Vec<bool>) -> Result<()> {
        bits.clear();
        match self {
            Self::Numbers(reader, values) => {
                reader.read(frames, values)?;
                bits.extend(values.iter().map(|&value| value == 1.0));
                Ok(())
            }
            Self::Packed(reader, _) => reader.read(frames, bits),
        }
    }

    pub fn remarks(&self) -> Remarks {
        match self {
            Self::Numbers(reader, _) => reader.remarks(),
            Self::Packed(_, remarks) => remarks.clone(),
        }
    }
}
