//! Frames in an array: which array of a file holds them, and along which axis.

use super::array::{Array, Layout};
use super::arrays::Container;
use super::arrays::variable::{Numbers, choose};
use super::arrays::write::OUR_HEADER;
use super::element::Kind;
use super::framing::{Content, Framing, Values};
use super::input::Input;
use super::npy;
use super::reading::{Choices, FramesIn, Remarks};
use crate::error::{Result, ensure};

/// So many values show what an array holds.
const SAMPLE_VALUES: usize = 4096;

pub(super) struct ArrayFrames {
    array: Array,
    name: String,
    kind: Kind,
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

impl ArrayFrames {
    pub fn of_npy(
        mut input: Input,
        framing: Framing,
        choices: &Choices,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let (layout, start) = npy::open(&mut input)?;
        let (name, kind) = (input.name().display().to_string(), layout.element.kind);
        let layout = Demand { framing, choices, is_matlab: false }.check(&name, layout, kind, remarks)?;
        Ok(Self { array: Array::open(input, layout, start)?, name, kind, bytes: Vec::new() })
    }

    pub fn of_container(
        mut input: Input,
        container: Container,
        framing: Framing,
        choices: &Choices,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let is_ours = input.peek(OUR_HEADER.len())? == OUR_HEADER.as_bytes();
        let demand = Demand { framing, choices, is_matlab: container != Container::Npz && !is_ours };
        let (variables, file) = (container.read(&mut input)?, input.name());
        let fits = |numbers: &Numbers| demand.suits(numbers);
        let (variable, numbers) = choose(file, &variables, &choices.names, fits, &framing.rule())?;
        if variables.len() > 1 && choices.names.is_empty() {
            remarks.notes.push(format!(
                "took {variable}, the only one of its {} variables that fits",
                variables.len()
            ));
        }
        let name = format!("{}, variable {variable}", file.display());
        let layout = demand.check(&name, numbers.layout.clone(), numbers.kind, remarks)?;
        Ok(Self { array: numbers.open(file, layout)?, name, kind: numbers.kind, bytes: Vec::new() })
    }
}

/// Whether the values that an array starts with are all 0 or 1.
pub(super) fn holds_bits(numbers: &Numbers) -> bool {
    numbers.stored().take(SAMPLE_VALUES).all(|value| value == 0.0 || value == 1.0)
}

impl Demand<'_> {
    fn fits(self, axis: u64) -> bool {
        usize::try_from(axis).is_ok_and(|axis| self.framing.fits_row(axis))
    }

    fn suits(self, numbers: &Numbers) -> bool {
        let has_right_values = match self.framing.content {
            Content::Llrs => {
                let mut sample = numbers.stored().take(SAMPLE_VALUES);
                !holds_bits(numbers) && (self.choices.unsigned || sample.any(|value| value < 0.0))
            }
            _ => holds_bits(numbers),
        };
        has_right_values
            && self.check("", numbers.layout.clone(), numbers.kind, &mut Remarks::default()).is_ok()
    }

    /// The layout in which the frames are rows.
    fn check(self, name: &str, layout: Layout, kind: Kind, remarks: &mut Remarks) -> Result<Layout> {
        let framing = self.framing;
        ensure!(
            framing.content != Content::Llrs || kind != Kind::Unsigned || self.choices.unsigned,
            "{name} holds unsigned or true/false values, but an LLR has a sign; for hard bits save 1.0 - 2.0 * bits, \
             for two's complement add --signed-bits {}, and for offset binary add --llr-offset",
            (8 * layout.element.size).min(24)
        );
        let mut frames_in = FramesIn::Rows;
        if let [first, .., last] = layout.shape[..] {
            // A whole frame on one axis counts for more than a block on the other.
            let is_longer = self.is_matlab && first == framing.frame as u64 && first > last;
            let found = if self.fits(first) && (is_longer || !self.fits(last)) {
                FramesIn::Columns
            } else {
                FramesIn::Rows
            };
            frames_in = self.choices.frames_in.unwrap_or(found);
            let (length, other) =
                if frames_in == FramesIn::Rows { (last, FramesIn::Columns) } else { (first, FramesIn::Rows) };
            ensure!(
                self.fits(length),
                "{name} has the shape {:?}, so {frames_in} of {length}, but {}; {}",
                layout.shape,
                framing.rule(),
                if self.fits(first) || self.fits(last) {
                    "drop --frames-in"
                } else {
                    "check the code's options"
                }
            );
            let said =
                format!("read the frames from the {frames_in} of an array of the shape {:?}", layout.shape);
            match (self.choices.frames_in, frames_in) {
                (None, _) if self.is_matlab && self.fits(first) && self.fits(last) => {
                    remarks
                        .warnings
                        .push(format!("{said}; its {other} fit too, and --frames-in {other} takes those"));
                }
                (None, FramesIn::Columns) => remarks.notes.push(said),
                _ => {}
            }
        }
        framing.check_total(name, layout.elements())?;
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

    fn is_integer(&self) -> bool {
        self.kind != Kind::Float
    }
}
