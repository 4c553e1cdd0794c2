//! A user's file of LLRs, as the decoders and the cores take it.

use super::capture_options::CaptureOptions;
use super::evidence::Fit;
use super::hint::Hint;
use super::levels::{Levels, SIGN_FLAGS};
use super::opening::Opening;
use super::readings::{Search, Start};
use super::unsigned;
use crate::code::{Code, FixedPoint};
use crate::error::{Error, Result, ensure, invalid};
use crate::formats::frames::FrameReader;
use crate::formats::gunzipped;
use crate::formats::input::Input;
use crate::formats::interpretation::{Interpretation, Sign};
use crate::formats::llrs::LlrFormat;
use crate::formats::reading::Remarks;

pub(crate) struct Capture {
    reader: FrameReader,
    options: CaptureOptions,
    quantiser: FixedPoint,
    frame_bits: usize,
    levels: Levels,
    /// Whether its first frames are a signal of the code, and whether they at least lie near codewords.
    pub(super) starts_well: bool,
    starts_near_codewords: bool,
    /// On another reading that fits better.
    pub(super) hint: Option<Hint>,
}

/// A file that is opened as some options say, with what they leave open guessed.
struct Reading {
    reader: FrameReader,
    opening: Opening,
    interpretation: Interpretation,
    /// The LLRs of the first frames.
    first: Vec<f32>,
}

impl Reading {
    fn new(input: Input, code: &Code, options: &CaptureOptions) -> Result<Self> {
        let (mut reader, opening) = options.open(input, code)?;
        let mut interpretation = options.interpretation(&opening, code)?;
        if let (Sign::Offset(zero), false) = (interpretation.sign, options.tells_sign()) {
            reader.note(&format!(
                "the samples are unsigned, so {zero} was taken for 0; --llr-offset gives another value"
            ));
        } else if interpretation.sign == Sign::Plain
            && let Some(sign) = unsigned::find(
                code,
                &opening.frames(Interpretation { flips_sign: false, ..interpretation }, code),
            )?
        {
            interpretation.sign = sign;
            reader.warn(&unsigned::warning(sign));
        }
        if opening.traits.is_complex && options.complex.is_none() {
            reader.note(match interpretation.real_parts {
                true => "took the real part of each complex sample, as the imaginary parts are weak; --complex real says so, and --complex both takes those too",
                false => "took both parts of each complex sample, as they are equally strong; --complex both says so, and --complex real takes only the real parts",
            });
        }
        Ok(Self { first: opening.frames(interpretation, code), reader, opening, interpretation })
    }
}

/// Whether a reading only settles what the user left open, and loses no part of the file.
fn is_taken(better: &CaptureOptions, given: &CaptureOptions, opened: Option<&Reading>) -> bool {
    let adds_flags = better.changes_from(given).iter().all(|change| change.starts_with("add"));
    let loses_nothing = (better.skip_bytes, better.drop_partial) == (given.skip_bytes, given.drop_partial);
    let contradicts_a_flag = given.format.is_some() && better.big_endian != given.big_endian
        || given.tells_sign()
            && (better.signed_bits, better.sign_magnitude) != (given.signed_bits, given.sign_magnitude);
    let is_open = match opened {
        Some(reading) => reading.opening.format != LlrFormat::Sigmf,
        // A container that refuses the file has asked for these by name.
        None => {
            (better.complex, better.frames_in, better.tells_sign())
                == (given.complex, given.frames_in, given.tells_sign())
        }
    };
    adds_flags && loses_nothing && !contradicts_a_flag && is_open
}

impl Capture {
    /// `format` is the decoder's, whose scale is meant for true LLRs. Those of an integer file are
    /// quantised already, so nothing but `options.scale` scales them again.
    pub fn open(input: Input, code: &Code, format: FixedPoint, mut options: CaptureOptions) -> Result<Self> {
        options.check(code.frame_bits())?;
        let mut input = gunzipped(input)?;
        ensure!(
            input.name().extension().is_none_or(|extension| extension != "sigmf-meta"),
            "{} only describes a recording; give the file of samples beside it",
            input.name().display()
        );
        let start = Start::of(&mut input, code)?;
        let again = start.whole().or_else(|| input.reopened());
        let mut reading = Reading::new(input, code, &options);
        let opened = reading.as_ref().ok().map(|reading| (&reading.opening, reading.first.as_slice()));
        let mut fit = Fit::new(code, opened.map_or(&[], |(_, first)| first))?;
        let (better, mut hint) =
            (Search { start: &start, code, given: &options, opened, fit: &fit }.run()?, None);
        if let Some(better) = better {
            let changes = better.options.changes_from(&options);
            if let Some(input) = again.filter(|_| is_taken(&better.options, &options, reading.as_ref().ok()))
            {
                let mut taken = Reading::new(input, code, &better.options)?;
                let flags: Vec<&str> =
                    changes.iter().map(|change| change.trim_start_matches("add ")).collect();
                taken.reader.warn(&format!(
                    "read as with {}, since only then do the frames fit the code; give that to be sure",
                    flags.join(" ")
                ));
                (fit, options) = (Fit::new(code, &taken.first)?, better.options);
                reading = Ok(taken);
            } else {
                hint = Some(Hint::of_reading(changes, &better.variants, code.crc().width() > 0)?);
            }
        }
        let Reading { reader, opening, interpretation, .. } =
            reading.map_err(|error| with_hint(error, hint.as_ref()))?;

        let is_quantised = opening.traits.bits.is_some()
            || matches!(interpretation.sign, Sign::TwosComplement(_) | Sign::Magnitude(_));
        let scale = options.scale.unwrap_or(if is_quantised { 1.0 } else { format.scale() });
        let quantiser = FixedPoint::new(Some(format.llr_bits()), Some(format.internal_bits()), Some(scale))?;
        let mut capture = Self {
            reader,
            options,
            quantiser,
            frame_bits: code.frame_bits(),
            levels: Levels::new(quantiser),
            starts_well: fit.is_certain(code),
            starts_near_codewords: fit.total > 0.0 || fit.of_crc(code) > 0.0 || fit.redundancy <= 0.0,
            hint,
        };
        capture.reader.interpret(interpretation).map_err(|error| capture.with_advice(error))?;
        Ok(capture)
    }

    fn with_advice(&self, error: Error) -> Error {
        match self.hint.is_none() && self.reader.is_cut_off && self.starts_near_codewords {
            true => invalid!(
                "{error}. The frames before it fit the code; add --drop-partial to leave that one out"
            ),
            false => with_hint(error, self.hint.as_ref()),
        }
    }

    pub fn file_format(&self) -> LlrFormat {
        self.reader.format()
    }

    /// Whether the file's type holds whole numbers only.
    pub fn is_integer(&self) -> bool {
        self.reader.traits().bits.is_some()
    }

    pub(super) fn flips_sign(&self) -> bool {
        self.options.flip_sign
    }

    /// The decoder's word lengths, with the scale that suits this file.
    pub fn quantiser(&self) -> FixedPoint {
        self.quantiser
    }

    /// Replaces `llrs` with the next `frames` frames or fewer, and with none at the end.
    /// They are not scaled, none is NaN, and positive means 0.
    pub fn read(&mut self, frames: usize, llrs: &mut Vec<f32>) -> Result<()> {
        self.reader.read(frames, llrs).map_err(|error| self.with_advice(error))?;
        llrs.chunks_exact(self.frame_bits).for_each(|frame| self.levels.add(frame.iter().copied()));
        Ok(())
    }

    /// What the user should know about the frames read so far. `quantised` says whether they go
    /// through [`Capture::quantiser`].
    pub fn remarks(&self, quantised: bool) -> Remarks {
        let Remarks { notes, mut warnings } = self.reader.remarks();
        warnings.extend(self.levels.warnings(quantised, SIGN_FLAGS));
        warnings.extend(self.levels.silence(quantised));
        warnings.extend(self.levels.scaled_twice().filter(|_| quantised && self.options.scale.is_none()));
        Remarks { notes, warnings }
    }
}

fn with_hint(error: Error, hint: Option<&Hint>) -> Error {
    match (error, hint) {
        (Error::Invalid(fault), Some(hint)) => invalid!("{fault}\nhint: {}", hint.message),
        (error, _) => error,
    }
}
