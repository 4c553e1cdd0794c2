//! Files of raw numbers.

use super::{Claim, Clues, Container, LlrFormat, Request, Stored, Traits, Values, samples, sigmf};
use crate::error::Result;
use crate::formats::element::{Element, Kind};
use crate::formats::framing::{Content, Framing};
use crate::formats::input::Input;
use crate::formats::names::extension;
use crate::formats::reading::Remarks;
use crate::formats::signature::Signature;

/// AFF3CT starts a file with the number of its frames and their size, in 32 bits each.
const COUNTS_BYTES: u64 = 8;

pub(super) struct RawFile;

impl Container for RawFile {
    fn claim(&self, clues: &Clues) -> Option<Claim> {
        // Raw numbers without noise can pass for text, though not for numbers in text.
        let is_named = LlrFormat::of_extension(&clues.extension)
            .and_then(LlrFormat::element)
            .or(complex_type(&clues.extension))
            .is_some()
            && clues.signature == Signature::Text
            && !is_numbers(&clues.start[..clues.start.len().min(256)]);
        let is_marked =
            clues.framing.content == Content::Llrs && (is_named || sigmf::beside(clues.path).is_some());
        match is_marked && self.admits(clues.signature) {
            true => Some(Claim::Mark),
            false => (clues.signature == Signature::Raw).then_some(Claim::Default),
        }
    }

    fn open(&self, mut input: Input, request: Request) -> Result<Stored> {
        let (name, mut remarks) = (extension(input.name()), Remarks::default());
        let meta = match request.format {
            Some(LlrFormat::Sigmf) => {
                sigmf::beside(input.name()).or(Some(input.name().with_extension("sigmf-meta")))
            }
            Some(_) => None,
            None => sigmf::beside(input.name()),
        };
        let (element, is_complex) = if let Some(meta) = &meta {
            let recording = sigmf::read(meta)?;
            // `--skip-bytes` takes the place of the headers that it names.
            if request.choices.skip_bytes == 0 {
                let gaps = recording.gaps(input.size());
                input = input.without(gaps);
            }
            (recording.element, recording.is_complex)
        } else {
            let counted = counted_size(&mut input, request.framing)?;
            if counted.is_some() {
                remarks.notes.push(format!(
                    "skipped AFF3CT's count and size of the frames; --skip-bytes {COUNTS_BYTES} says so"
                ));
                input = input.after(COUNTS_BYTES);
            }
            let by_name = complex_type(&name).or(LlrFormat::of_extension(&name).and_then(LlrFormat::element));
            let by_size = [Element::F32, Element::F64, Element::I16, Element::I8]
                .into_iter()
                .find(|element| Some(element.size) == counted);
            let expected =
                request.format.and_then(LlrFormat::element).or(by_name).or(by_size).unwrap_or(Element::F32);
            let (expected, bytes) =
                (expected.with_order(request.choices.big_endian), input.peek(samples::SAMPLE_BYTES)?);
            let is_fixed = request.format.is_some() || request.choices.big_endian;
            let element = match request.framing.content {
                Content::Llrs => checked_type(&bytes, expected, is_fixed, &mut remarks),
                _ => expected,
            };
            (element, request.format.is_none() && complex_type(&name).is_some())
        };
        let is_centred = element.kind == Kind::Unsigned && (meta.is_some() || is_complex);
        let zero = is_centred.then(|| libm::ldexpf(0.5, 8 * element.size as i32));
        Ok(Stored {
            format: if meta.is_some() { LlrFormat::Sigmf } else { LlrFormat::of_element(element) },
            values: Box::new(Raw { input, element, bytes: Vec::new(), length: 0 }),
            traits: Traits { bits: element.integer_bits(), is_complex, zero, lanes: None },
            heeds: if element.size > 1 && meta.is_none() { &["--big-endian"] } else { &[] },
            remarks,
        })
    }
}

/// The type of the parts of the complex samples in a file with this extension.
fn complex_type(extension: &str) -> Option<Element> {
    match extension {
        "cf32" | "fc32" | "cfile" | "c64" | "complex64" => Some(Element::F32),
        "cf64" | "fc64" | "complex128" => Some(Element::F64),
        "ci16" | "cs16" | "sc16" => Some(Element::I16),
        "ci8" | "cs8" | "sc8" => Some(Element::I8),
        "cu8" => Some(Element::U8),
        _ => None,
    }
}

fn is_numbers(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_whitespace)
        && 3 * text.iter().filter(|letter| letter.is_ascii_digit()).count() > text.len()
}

/// The bytes of a value, if the file starts with counts that account for its whole size.
fn counted_size(input: &mut Input, framing: Framing) -> Result<Option<usize>> {
    let start = input.peek(COUNTS_BYTES as usize)?;
    let (&[frames, frame], Some(size)) = (start.as_chunks().0, input.size()) else { return Ok(None) };
    let [frames, frame] = [frames, frame].map(|bytes| u64::from(u32::from_le_bytes(bytes)));
    let is_whole = |&bytes: &usize| frames * frame * bytes as u64 + COUNTS_BYTES == size;
    Ok((frame == framing.frame as u64 && frames > 0)
        .then(|| [1, 2, 4, 8].into_iter().find(is_whole))
        .flatten())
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

struct Raw {
    input: Input,
    element: Element,
    bytes: Vec<u8>,
    /// Bytes read so far.
    length: u64,
}

impl Raw {
    fn end(&self) -> u64 {
        self.input.size().unwrap_or(self.length)
    }
}

impl Values for Raw {
    fn read_up_to(&mut self, count: usize, values: &mut Vec<f32>) -> Result<()> {
        self.input.read_up_to(count * self.element.size, &mut self.bytes)?;
        self.length += self.bytes.len() as u64;
        self.element.decode(&mut self.bytes, values);
        Ok(())
    }

    fn place(&self) -> String {
        format!("{}, byte {}", self.input.name().display(), self.end())
    }

    fn count(&self) -> Option<u64> {
        self.input.size().map(|size| size / self.element.size as u64)
    }

    fn has_stray_bytes(&self) -> bool {
        !self.end().is_multiple_of(self.element.size as u64)
    }

    fn doubt(&self) -> String {
        let doubt = ". If the file holds another type, name it with --in-format";
        if self.element.kind == Kind::Float { doubt.to_owned() } else { String::new() }
    }
}
