//! Picks the reader for a file of frames: by its content, and only then by its name.

use super::array_frames::ArrayFrames;
use super::arrays::Container;
use super::dumps::columns::{Columns, Plan};
use super::dumps::memory::{self, Memory, Radix};
use super::frames::FrameReader;
use super::framing::{Content, Framing, Values};
use super::input::Input;
use super::names::extension;
use super::raw::{Raw, Samples};
use super::reading::{Choices, FramesIn, Remarks};
use super::signature::Signature;
use super::text;
use super::text_frames::TextFrames;
use crate::error::{Result, ensure, invalid};

const HEAD_BYTES: usize = 64 << 10;

/// How the numbers of a file are stored.
pub(super) enum Storage {
    Rows,
    Column(Plan),
    Memory(Radix),
    Npy,
    Container(Container),
    Raw(Samples),
}

/// What a flag says that a file is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Told {
    Text,
    Memory(Radix),
    Npy,
    Mat,
    Npz,
    Raw,
}

impl Storage {
    /// `None` for raw data, whose type the caller must find.
    pub fn of(
        input: &mut Input,
        told: Option<Told>,
        framing: Framing,
        choices: &Choices,
    ) -> Result<Option<Self>> {
        let (signature, name) = (Signature::of_input(input)?, extension(input.name()));
        Ok(Some(match (signature, told) {
            (Signature::Npy, None | Some(Told::Npy)) => Self::Npy,
            (Signature::Mat, None | Some(Told::Mat)) => Self::Container(Container::Mat),
            (Signature::Zip, None | Some(Told::Npz)) => Self::Container(Container::Npz),
            (Signature::Text | Signature::Raw, Some(Told::Raw)) => return Ok(None),
            (Signature::Text | Signature::Raw, Some(Told::Memory(radix))) => Self::Memory(radix),
            (Signature::Text | Signature::Raw, Some(Told::Npy)) => Self::Npy,
            (Signature::Text | Signature::Raw, None) if name == "npy" => Self::Npy,
            (Signature::Text | Signature::Raw, Some(Told::Text)) => Self::of_rows(input, framing, choices)?,
            (Signature::Text, None | Some(Told::Mat)) => Self::of_text(input, framing, choices)?,
            // Text in another alphabet may not look like text.
            (Signature::Raw, None) if ["txt", "csv", "tsv"].contains(&&*name) => {
                Self::of_text(input, framing, choices)?
            }
            (Signature::Raw, None) => return Ok(None),
            _ => return Err(signature.refusal(input)),
        }))
    }

    fn of_text(input: &mut Input, framing: Framing, choices: &Choices) -> Result<Self> {
        if let Some(container) = Container::of(input)? {
            return Ok(Self::Container(container));
        }
        let (head, name) = (text::head(input, HEAD_BYTES)?, extension(input.name()));
        if let Some(what) = memory::foreign(&head) {
            return Err(invalid!("{} is {what}", input.name().display()));
        }
        let radix = memory::radix_of(&head, ["hex", "mem", "memh", "memb"].contains(&&*name));
        match (radix, framing.content) {
            (Some(Radix::Binary), Content::Llrs) => {
                let length = memory::words_of(&head).first().map_or(0, String::len);
                ensure!(
                    !framing.fits_row(length),
                    "{} holds rows of {length} binary digits, which look like coded bits and not LLRs; \
                     pass them through `channel`, or add --in-format memb if each row is a word of LLRs",
                    input.name().display()
                );
                Ok(Self::Memory(Radix::Binary))
            }
            // Bits without separators are read from the left, as any other row is.
            (Some(Radix::Binary), _) | (None, _) => Self::of_rows(input, framing, choices),
            (Some(Radix::Hex), Content::Llrs) => Ok(Self::Memory(Radix::Hex)),
            (Some(Radix::Hex), _)
                if head.contains(|letter: char| !"01".contains(letter) && !letter.is_whitespace()) =>
            {
                Ok(Self::Memory(Radix::Hex))
            }
            (Some(Radix::Hex), _) if head.split_whitespace().all(|word| word.len() == 2) => {
                Ok(Self::Memory(Radix::Hex))
            }
            (Some(Radix::Hex), _) => Ok(Self::Rows),
        }
    }

    fn of_rows(input: &mut Input, framing: Framing, choices: &Choices) -> Result<Self> {
        if choices.frames_in == Some(FramesIn::Columns) {
            return Ok(Self::Container(Container::Console));
        }
        Ok(Plan::of(input, framing, choices)?.map_or(Self::Rows, Self::Column))
    }

    /// `remarks` holds what was said of the file so far.
    pub fn reader(
        self,
        input: Input,
        framing: Framing,
        choices: &Choices,
        mut remarks: Remarks,
    ) -> Result<FrameReader> {
        let name = input.name().to_owned();
        self.ensure_used(choices).map_err(|error| invalid!("{} {error}", name.display()))?;
        let source: Box<dyn Values> = match self {
            Self::Rows => Box::new(TextFrames::new(input, framing)?),
            Self::Column(plan) => Box::new(Columns::new(input, plan, framing, choices, &mut remarks)?),
            Self::Memory(radix) => {
                Box::new(Memory::new(input, radix, framing, choices.lane_bits, &mut remarks)?)
            }
            Self::Npy => Box::new(ArrayFrames::of_npy(input, framing, choices, &mut remarks)?),
            Self::Container(kind) => {
                Box::new(ArrayFrames::of_container(input, kind, framing, choices, &mut remarks)?)
            }
            Self::Raw(samples) => Box::new(Raw::new(input, samples, framing)?),
        };
        Ok(FrameReader::new(&name, source, framing, remarks))
    }

    /// A flag that would change nothing shows that the file is not what the user takes it for.
    fn ensure_used(&self, choices: &Choices) -> Result<()> {
        let is_raw = matches!(self, Self::Raw(_));
        let is_matrix = matches!(self, Self::Npy | Self::Container(_) | Self::Rows);
        for (flag, is_given, applies, what) in [
            ("--complex", choices.complex.is_some(), is_raw, "a raw file"),
            ("--big-endian", choices.big_endian, is_raw, "a raw file"),
            ("--frames-in", choices.frames_in.is_some(), is_matrix, "a matrix"),
            (
                "--lane-bits",
                choices.lane_bits.is_some(),
                matches!(self, Self::Memory(_) | Self::Column(_)),
                "a dump of words",
            ),
            ("--valid", !choices.valid.is_empty(), matches!(self, Self::Column(_)), "a table of signals"),
        ] {
            ensure!(applies || !is_given, "is not {what}; drop {flag}, or name the format with --in-format");
        }
        Ok(())
    }
}
