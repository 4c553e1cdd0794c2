//! Files of LLRs.

use std::path::Path;

use super::array_writer::{ArrayWriter, Layout, Sample};
use super::arrays::{Container, gunzipped};
use super::detect::{Storage, Told};
use super::dumps::memory::Radix;
use super::element::{Element, Kind};
use super::frames::FrameReader;
use super::framing::Framing;
use super::input::Input;
use super::names::{ensure_no_promise, extension, last_extension, separator};
use super::raw::Samples;
use super::reading::{Choices, ComplexParts, Remarks};
use super::signature::Signature;
use super::{samples, sigmf};
use crate::choice::choice;
use crate::error::{Result, ensure};

choice! {
    /// The formats of a file of LLRs.
    #[non_exhaustive]
    /// The formats of a file of LLRs.
    pub enum LlrFormat {
        /// Numbers, one frame to a line (.txt, .tsv)
        Text = "text",
        /// The same with commas (.csv)
        Csv = "csv",
        /// Raw little-endian 32-bit floats, as GNU Radio writes them (.f32)
        F32 = "f32",
        /// Raw signed bytes, as a core takes them (.i8, .s8)
        I8 = "i8",
        /// A numpy array (.npy)
        Npy = "npy",
        /// Raw 64-bit floats (.f64)
        F64 = "f64",
        /// Raw signed 16-bit integers (.i16, .s16)
        I16 = "i16",
        /// Raw signed 32-bit integers; input only (.i32)
        I32 = "i32",
        /// Raw signed 64-bit integers; input only (.i64)
        I64 = "i64",
        /// Raw unsigned bytes; input only (.u8)
        U8 = "u8",
        /// A MATLAB file of level 5, or Octave's text (.mat)
        Mat = "mat",
        /// An archive of numpy arrays (.npz)
        Npz = "npz",
        /// Hexadecimal words for $readmemh (.hex, .mem)
        Hex = "hex",
        /// Binary words for $readmemb; input only
        Memb = "memb",
        /// The CSV export of Vivado's logic analyser; input only
        Ila = "ila",
        /// Raw samples of the type that a .sigmf-meta file gives; input only (.sigmf-data)
        Sigmf = "sigmf",
    }
}

const RAW: [(LlrFormat, Element); 7] = [
    (LlrFormat::F32, Element::F32),
    (LlrFormat::F64, Element::F64),
    (LlrFormat::I8, Element::I8),
    (LlrFormat::I16, Element::I16),
    (LlrFormat::I32, Element::I32),
    (LlrFormat::I64, Element::new(Kind::Signed, 8)),
    (LlrFormat::U8, Element::U8),
];

/// The type of the parts of the complex samples in a file with this extension.
fn complex_type(extension: &str) -> Option<Element> {
    match extension {
        "cf32" | "fc32" | "cfile" | "c64" | "complex64" => Some(Element::F32),
        "cf64" | "fc64" | "complex128" => Some(Element::F64),
        "ci16" | "cs16" | "sc16" => Some(Element::I16),
        "ci8" | "cs8" | "sc8" => Some(Element::I8),
        _ => None,
    }
}

impl LlrFormat {
    fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "txt" | "tsv" => Some(Self::Text),
            "s8" | "int8" => Some(Self::I8),
            "s16" | "int16" => Some(Self::I16),
            "s32" | "int32" => Some(Self::I32),
            "float32" => Some(Self::F32),
            "float64" => Some(Self::F64),
            "mem" | "memh" => Some(Self::Hex),
            name => name.parse().ok(),
        }
    }

    fn element(self) -> Option<Element> {
        RAW.iter().find(|(format, _)| *format == self).map(|&(_, element)| element)
    }

    fn of_element(element: Element) -> Self {
        RAW.iter()
            .find(|(_, raw)| *raw == element.with_order(false))
            .map_or(Self::Sigmf, |&(format, _)| format)
    }

    /// The format that a flag names, or else that of the extension.
    pub(crate) fn of_output(path: &Path, flag: Option<Self>) -> Result<Self> {
        const WAY_OUT: &str =
            "use .f32, .f64, .i8, .i16, .txt, .csv, .npy, .npz, .mat or .hex, or add --out-format";
        let Some(format) = flag.or(Self::of_extension(&last_extension(path))) else {
            return ensure_no_promise(path, "LLRs", WAY_OUT).map(|()| Self::F32);
        };
        ensure!(
            !matches!(format, Self::I32 | Self::I64 | Self::U8 | Self::Memb | Self::Ila | Self::Sigmf),
            "{}: the format {format} can be read but not written; {WAY_OUT} with one of these",
            path.display()
        );
        Ok(format)
    }

    /// Whether LLRs are written as a core takes them.
    pub(crate) fn is_quantised(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::Hex)
    }

    /// `T` must be the type of a raw format, `i8` for [`LlrFormat::Hex`], and otherwise `f32`.
    pub(crate) fn writer<T: Sample>(self, path: &Path, frame: usize) -> Result<ArrayWriter<T>> {
        let layout = match self {
            Self::Text => Layout::Text(separator(path)),
            Self::Csv => Layout::Text(b','),
            Self::Npy => Layout::Npy,
            Self::Mat => Layout::Mat("llr".to_owned()),
            Self::Npz => Layout::Npz("llr".to_owned()),
            Self::Hex => Layout::Hex,
            _ => Layout::Raw,
        };
        ArrayWriter::create(path, layout, frame)
    }
}

/// Opens a file of LLRs. `flag` is the format that the user names, if any.
pub(crate) fn open(
    input: Input,
    flag: Option<LlrFormat>,
    framing: Framing,
    choices: &Choices,
) -> Result<(LlrFormat, FrameReader)> {
    let mut input = gunzipped(input)?;
    let name = extension(input.name());
    ensure!(
        name != "sigmf-meta",
        "{} only describes a recording; give the .sigmf-data file beside it",
        input.name().display()
    );
    let has_meta = name == "sigmf-data" && input.name().with_extension("sigmf-meta").exists();
    let told = flag.or(has_meta.then_some(LlrFormat::Sigmf));
    let by_name = LlrFormat::of_extension(&name);
    let by_flag = told.map(|format| match format {
        LlrFormat::Text | LlrFormat::Csv | LlrFormat::Ila => Told::Text,
        LlrFormat::Hex => Told::Memory(Radix::Hex),
        LlrFormat::Memb => Told::Memory(Radix::Binary),
        LlrFormat::Npy => Told::Npy,
        LlrFormat::Mat => Told::Mat,
        LlrFormat::Npz => Told::Npz,
        _ => Told::Raw,
    });
    // Raw numbers without noise can pass for text, though not for numbers in text.
    let is_raw = by_name.and_then(LlrFormat::element).is_some()
        && Signature::of_input(&mut input)? == Signature::Text
        && !is_numbers(&input.peek(256)?);
    let mut remarks = Remarks::default();
    let storage = match Storage::of(&mut input, by_flag.or(is_raw.then_some(Told::Raw)), framing, choices)? {
        Some(storage) => storage,
        None => Storage::Raw(raw_samples(&mut input, told, choices, &mut remarks)?),
    };
    let format = match &storage {
        Storage::Column(plan) if plan.is_ila() => LlrFormat::Ila,
        Storage::Rows | Storage::Column(_) if told.or(by_name) == Some(LlrFormat::Csv) => LlrFormat::Csv,
        Storage::Rows | Storage::Column(_) | Storage::Container(Container::Console) => LlrFormat::Text,
        Storage::Memory(Radix::Hex) => LlrFormat::Hex,
        Storage::Memory(Radix::Binary) => LlrFormat::Memb,
        Storage::Npy => LlrFormat::Npy,
        Storage::Container(Container::Npz) => LlrFormat::Npz,
        Storage::Container(_) => LlrFormat::Mat,
        Storage::Raw(samples) => told.unwrap_or(LlrFormat::of_element(samples.element)),
    };
    Ok((format, storage.reader(input, framing, choices, remarks)?))
}

fn is_numbers(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_whitespace)
        && 3 * text.iter().filter(|letter| letter.is_ascii_digit()).count() > text.len()
}

/// The type of a raw file: the one that is `told`, or else the one that its values and its name show.
fn raw_samples(
    input: &mut Input,
    told: Option<LlrFormat>,
    choices: &Choices,
    remarks: &mut Remarks,
) -> Result<Samples> {
    let (bytes, name) = (input.peek(samples::SAMPLE_BYTES)?, extension(input.name()));
    let (element, is_complex) = match told {
        Some(LlrFormat::Sigmf) => sigmf::read(input.name())?,
        _ => {
            let by_name = complex_type(&name).or(LlrFormat::of_extension(&name).and_then(LlrFormat::element));
            let expected = told
                .and_then(LlrFormat::element)
                .or(by_name)
                .unwrap_or(Element::F32)
                .with_order(choices.big_endian);
            let is_fixed = told.is_some() || choices.big_endian;
            (
                checked_type(&bytes, expected, is_fixed, remarks),
                told.is_none() && complex_type(&name).is_some(),
            )
        }
    };
    let centred = told == Some(LlrFormat::Sigmf) && element.kind == Kind::Unsigned && !choices.unsigned;
    let middle = if centred { libm::ldexp(0.5, 8 * element.size as i32) } else { 0.0 };
    remarks.notes.extend(centred.then(|| format!("the samples are unsigned, so {middle} was taken for 0")));
    let parts = match choices.complex {
        None if is_complex
            && samples::has_weak_odd_values(element.values(&bytes).map(|value| value - middle), 0.6) =>
        {
            let note = "took the real part of each complex sample, as the imaginary parts are weak; --complex both takes those too";
            remarks.notes.push(note.to_owned());
            ComplexParts::Real
        }
        None if is_complex => {
            let note = "took both parts of each complex sample, as they are equally strong; --complex real takes only the real parts";
            remarks.notes.push(note.to_owned());
            ComplexParts::Both
        }
        parts => parts.unwrap_or(ComplexParts::Both),
    };
    Ok(Samples { element, real_parts: parts == ComplexParts::Real, centred })
}

/// `expected`, unless the values clearly have another type and no flag has fixed it.
fn checked_type(bytes: &[u8], expected: Element, is_fixed: bool, remarks: &mut Remarks) -> Element {
    let flags = |element: Element| {
        format!(
            "--in-format {}{}",
            LlrFormat::of_element(element),
            if element.big_endian { " --big-endian" } else { "" }
        )
    };
    let described = |element: Element| {
        let kind = ["int", "uint", "float"][element.kind as usize];
        format!("{}{kind}{}", if element.big_endian { "big-endian " } else { "" }, 8 * element.size)
    };
    let is_float = expected.kind == Kind::Float;
    let is_plausible = !is_float || samples::is_plausible(bytes, expected);
    let found = samples::guess(bytes).filter(|&found| match (found.kind, found.size) {
        _ if found == expected => false,
        // The upper half of a double is a plausible float, and two floats are a plausible double.
        (Kind::Float, size) => !is_float || !is_plausible || size != expected.size,
        _ if is_float => !is_plausible,
        // Large integers may look like bytes, and unsigned bytes are dealt with by their values.
        _ => {
            found.size > expected.size
                || found.size == expected.size && found.big_endian != expected.big_endian
        }
    });
    let (is, was) = (found.map(described).unwrap_or_default(), described(expected));
    match found {
        // A pattern of punctured bits can make integers look wider than they are.
        Some(found) if is_fixed || !is_float && found.kind != Kind::Float => {
            remarks.warnings.push(format!(
                "read as {was}, but the values look like {is}; if they are, use {}",
                flags(found)
            ));
        }
        Some(found) => {
            remarks.warnings.push(format!(
                "read as {is}, since the values do not look like {was}; {} says so",
                flags(found)
            ));
            return found;
        }
        None if !is_plausible => {
            remarks.warnings.push(format!(
                "as {was}, the values do not look like LLRs; name their type with --in-format"
            ));
        }
        None => {}
    }
    expected
}
