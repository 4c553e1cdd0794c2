//! Frames in an array: which array of a file holds them, and along which axis.

use super::{Claim, Clues, Container, LlrFormat, Request, Stored, Traits, Values};
use crate::error::{Result, ensure};
use crate::formats::array::{Array, Layout};
use crate::formats::arrays::Workspace;
use crate::formats::arrays::variable::{Numbers, choose};
use crate::formats::arrays::write::OUR_HEADER;
use crate::formats::element::Kind;
use crate::formats::framing::{Content, Framing};
use crate::formats::input::Input;
use crate::formats::npy;
use crate::formats::reading::{Choices, FramesIn, Remarks};
use crate::formats::signature::Signature;

/// So many values show what an array holds.
const SAMPLE_VALUES: usize = 4096;

pub(super) struct NpyFile;
pub(super) struct NpzFile;
/// Also Octave's text, and what either prints.
pub(super) struct MatlabFile;

impl Container for NpyFile {
    fn claim(&self, clues: &Clues) -> Option<Claim> {
        (clues.signature == Signature::Npy || clues.extension == "npy" && self.admits(clues.signature))
            .then_some(Claim::Mark)
    }

    fn admits(&self, signature: Signature) -> bool {
        matches!(signature, Signature::Npy | Signature::Text | Signature::Raw)
    }

    fn open(&self, mut input: Input, Request { framing, choices, .. }: Request) -> Result<Stored> {
        let ((layout, start), mut remarks) = (npy::open(&mut input)?, Remarks::default());
        let (name, kind) = (input.name().display().to_string(), layout.element.kind);
        let layout =
            Demand { framing, choices, is_matlab: false }.check(&name, layout, kind, &mut remarks)?;
        stored(LlrFormat::Npy, name, kind, remarks, layout, |layout| Array::open(input, layout, start))
    }
}

impl Container for NpzFile {
    fn claim(&self, clues: &Clues) -> Option<Claim> {
        self.admits(clues.signature).then_some(Claim::Mark)
    }

    fn admits(&self, signature: Signature) -> bool {
        signature == Signature::Zip
    }

    fn open(&self, input: Input, request: Request) -> Result<Stored> {
        open_workspace(input, Workspace::Npz, request)
    }
}

impl Container for MatlabFile {
    fn claim(&self, clues: &Clues) -> Option<Claim> {
        let is_text = clues.signature == Signature::Text
            && clues.head.as_deref().and_then(Workspace::of_text).is_some();
        (is_text || clues.signature == Signature::Mat).then_some(Claim::Mark)
    }

    fn admits(&self, signature: Signature) -> bool {
        matches!(signature, Signature::Mat | Signature::Text)
    }

    fn open(&self, mut input: Input, request: Request) -> Result<Stored> {
        match Workspace::of(&mut input)? {
            Some(workspace) => open_workspace(input, workspace, request),
            // As `save -ascii` writes it.
            None => request.open(input, LlrFormat::Text),
        }
    }
}

struct ArrayFrames {
    array: Array,
    name: String,
    bytes: Vec<u8>,
}

/// What is asked of an array.
#[derive(Clone, Copy)]
struct Demand<'a> {
    framing: Framing,
    choices: &'a Choices,
    /// In MATLAB, frames are as often columns as rows.
    is_matlab: bool,
}

pub(super) fn open_workspace(mut input: Input, workspace: Workspace, request: Request) -> Result<Stored> {
    let (Request { framing, choices, .. }, mut remarks) = (request, Remarks::default());
    let is_ours = input.peek(OUR_HEADER.len())? == OUR_HEADER.as_bytes();
    let demand = Demand { framing, choices, is_matlab: workspace != Workspace::Npz && !is_ours };
    let (variables, file) = (workspace.read(&mut input)?, input.name());
    let fits = |numbers: &Numbers| demand.suits(numbers);
    let (variable, numbers) = choose(file, &variables, &choices.names, fits, &framing.rule())?;
    if variables.len() > 1 && choices.names.is_empty() {
        let count = variables.len();
        remarks.notes.push(format!(
            "took {variable}, the only one of its {count} variables that fits; --variable says so"
        ));
    }
    let name = format!("{}, variable {variable}", file.display());
    let layout = demand.check(&name, numbers.layout.clone(), numbers.kind, &mut remarks)?;
    let format = match workspace {
        Workspace::Npz => LlrFormat::Npz,
        Workspace::Mat | Workspace::Octave => LlrFormat::Mat,
        Workspace::Console => LlrFormat::Text,
    };
    stored(format, name, numbers.kind, remarks, layout, |layout| numbers.open(file, layout))
}

fn stored(
    format: LlrFormat,
    name: String,
    kind: Kind,
    remarks: Remarks,
    layout: Layout,
    open: impl FnOnce(Layout) -> Result<Array>,
) -> Result<Stored> {
    let bits = (kind != Kind::Float).then_some(8 * layout.element.size as u32);
    let traits = Traits { bits, is_complex: layout.is_complex, ..Traits::default() };
    let values = Box::new(ArrayFrames { array: open(layout)?, name, bytes: Vec::new() });
    Ok(Stored { format, values, traits, heeds: &["--frames-in"], remarks })
}

/// Whether the values that an array starts with are all 0 or 1.
pub(in crate::formats) fn holds_bits(numbers: &Numbers) -> bool {
    !numbers.layout.is_complex
        && numbers.stored().take(SAMPLE_VALUES).all(|value| value == 0.0 || value == 1.0)
}

impl Demand<'_> {
    fn suits(self, numbers: &Numbers) -> bool {
        let has_right_values = match self.framing.content {
            Content::Llrs => {
                let mut sample = numbers.stored().take(SAMPLE_VALUES);
                !holds_bits(numbers) && (self.choices.unsigned || sample.any(|value| value < 0.0))
            }
            _ => holds_bits(numbers),
        };
        let count = numbers.layout.elements() << u8::from(numbers.layout.is_complex);
        has_right_values
            && self.framing.check_total("", count).is_ok()
            && self.check("", numbers.layout.clone(), numbers.kind, &mut Remarks::default()).is_ok()
    }

    /// The layout in which the frames are rows.
    fn check(self, name: &str, layout: Layout, kind: Kind, remarks: &mut Remarks) -> Result<Layout> {
        let (parts, framing) =
            if layout.is_complex { (2, self.framing.in_pairs()) } else { (1, self.framing) };
        let fits = |axis: u64| usize::try_from(axis * parts).is_ok_and(|axis| framing.fits_row(axis));
        ensure!(framing.content == Content::Llrs || !layout.is_complex, "{name} is complex, and not bits");
        ensure!(
            framing.content != Content::Llrs || kind != Kind::Unsigned || self.choices.unsigned,
            "{name} holds unsigned or true/false values, but an LLR has a sign; for hard bits save 1.0 - 2.0 * bits, \
             for two's complement add --signed-bits {}, and for offset binary add --llr-offset",
            (8 * layout.element.size).min(24)
        );
        let mut frames_in = FramesIn::Rows;
        if let [first, .., last] = layout.shape[..] {
            // A whole frame on one axis counts for more than a block on the other.
            let is_longer = self.is_matlab && first * parts >= framing.frame as u64 && first > last;
            let found =
                if fits(first) && (is_longer || !fits(last)) { FramesIn::Columns } else { FramesIn::Rows };
            frames_in = self.choices.frames_in.unwrap_or(found);
            let (length, other) =
                if frames_in == FramesIn::Rows { (last, FramesIn::Columns) } else { (first, FramesIn::Rows) };
            ensure!(
                fits(length),
                "{name} has the shape {:?}, so {frames_in} of {length}, but {}; {}",
                layout.shape,
                framing.rule_against(if framing.unmatched == Some(first as usize) { first } else { length }),
                if fits(first) || fits(last) { "drop --frames-in" } else { "check the code's options" }
            );
            let said =
                format!("read the frames from the {frames_in} of an array of the shape {:?}", layout.shape);
            match (self.choices.frames_in, frames_in) {
                (None, _) if self.is_matlab && fits(first) && fits(last) => {
                    remarks
                        .warnings
                        .push(format!("{said}; its {other} fit too, and --frames-in {other} takes those"));
                }
                (None, FramesIn::Columns) => {
                    remarks.notes.push(format!("{said}; --frames-in columns says so"))
                }
                _ => {}
            }
        }
        Ok(if frames_in == FramesIn::Columns { layout.transposed() } else { layout })
    }
}

impl Values for ArrayFrames {
    fn read_up_to(&mut self, count: usize, values: &mut Vec<f32>) -> Result<()> {
        self.array.read_up_to(count * self.array.element.size, &mut self.bytes)?;
        self.array.element.decode(&mut self.bytes, values);
        Ok(())
    }

    fn place(&self) -> String {
        self.name.clone()
    }

    fn count(&self) -> Option<u64> {
        Some(self.array.count())
    }
}
