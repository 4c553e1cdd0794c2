//! Tries other readings of a file on its start, and judges each by how its frames fit the code.

use std::io::Cursor;
use std::path::PathBuf;

use super::capture_options::{CaptureOptions, longest_stride};
use super::evidence::{BEYOND_CHANCE, Fit};
use super::opening::Opening;
use super::unsigned;
use super::variants::{COST_OF_A_CHANGE, Variants};
use crate::code::Code;
use crate::error::Result;
use crate::formats::containers::LlrFormat;
use crate::formats::input::{Input, Shared};
use crate::formats::interpretation::MAX_BITS;
use crate::formats::reading::{ComplexParts, FramesIn};

const MIN_START_BYTES: usize = 512 << 10;
/// Holds two frames of complex doubles, also as text.
const START_BYTES_PER_LLR: usize = 100;
/// The LLRs that one search may decode, which bounds its time.
const BUDGET: usize = 1 << 21;
/// So many of the readings that fit best are tried with every variant of the code.
const FINALISTS: usize = 3;
/// Sizes that are only a little off cost a share of the evidence, and are no reason for another reading.
const MARGIN: f64 = 0.02;
const USUAL_LANES: [usize; 3] = [8, 16, 32];

/// The first bytes of a file, which can be read again and again.
pub(super) struct Start {
    name: PathBuf,
    bytes: Shared,
    /// Of the whole file, if that is known.
    size: Option<u64>,
}

impl Start {
    pub fn of(input: &mut Input, code: &Code) -> Result<Self> {
        let wanted = MIN_START_BYTES.max(START_BYTES_PER_LLR * code.frame_bits());
        let bytes = input.peek(wanted)?;
        let size = input.size().or((bytes.len() < wanted).then_some(bytes.len() as u64));
        Ok(Self { name: input.name().to_owned(), bytes: bytes.into(), size })
    }

    fn is_whole(&self) -> bool {
        self.size == Some(self.bytes.len() as u64)
    }

    /// The file, if this is all of it.
    pub fn whole(&self) -> Option<Input> {
        self.is_whole().then(|| Input::of_bytes(&self.name, self.bytes.clone()))
    }

    /// `None` if it cannot be read so.
    fn opened(&self, options: &CaptureOptions, code: &Code) -> Option<Opening> {
        let input =
            self.whole().unwrap_or_else(|| Input::of_stream(&self.name, Cursor::new(self.bytes.clone())));
        let (_, opening) = CaptureOptions { drop_partial: true, ..options.clone() }.open(input, code).ok()?;
        let of_raw =
            || Some(self.size?.saturating_sub(options.skip_bytes) / value_bytes(opening.format)? as u64);
        Some(Opening { count: if self.is_whole() { opening.count } else { of_raw() }, ..opening })
    }

    fn is_binary(&self) -> bool {
        std::str::from_utf8(&self.bytes).is_err_and(|error| error.error_len().is_some())
            || self.bytes.contains(&0)
    }
}

fn value_bytes(format: LlrFormat) -> Option<usize> {
    LlrFormat::raw().find(|&(raw, _)| raw == format).map(|(_, bytes)| bytes)
}

/// A reading that fits better than the user's.
pub(super) struct Better {
    pub options: CaptureOptions,
    pub variants: Variants,
}

struct Candidate {
    options: CaptureOptions,
    llrs: Vec<f32>,
    /// The bytes of a frame, in a raw file.
    frame_bytes: Option<usize>,
    evidence: f64,
}

pub(super) struct Search<'a> {
    pub start: &'a Start,
    pub code: &'a Code,
    pub given: &'a CaptureOptions,
    /// What the user's options give, unless they fail: the container's values, and the first frames.
    pub opened: Option<(&'a Opening, &'a [f32])>,
    /// Of those frames.
    pub fit: &'a Fit,
}

impl Search<'_> {
    pub fn run(&self) -> Result<Option<Better>> {
        // If the frames fit as they are, only the sizes of their LLRs can be wrong.
        let fits = self.fit.is_certain(self.code);
        if let Some(padded) = self.lone_padded_frame()? {
            return Ok(Some(padded));
        }
        let own = self.opened.map(|(opening, _)| (self.given.clone(), opening.clone()));
        let others = if fits { Vec::new() } else { self.other_containers() };
        let reopened = others
            .into_iter()
            .filter_map(|options| self.start.opened(&options, self.code).map(|opening| (options, opening)));
        let (mut candidates, mut spent) = (Vec::new(), 0);
        for (options, opening) in own.into_iter().chain(reopened) {
            for options in self.interpretations(&options, &opening, fits) {
                if spent < BUDGET {
                    candidates.extend(self.candidate(options, &opening, &mut spent)?);
                }
            }
        }
        candidates.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));

        let mut best: Option<(f64, Better)> = None;
        for candidate in candidates.into_iter().take(FINALISTS) {
            let better = self.past_header(candidate)?;
            let evidence = better.variants.best().evidence - self.cost(&better.options);
            if best.as_ref().is_none_or(|(most, _)| evidence > *most) {
                best = Some((evidence, better));
            }
        }
        let Some((evidence, better)) = best else { return self.own_past_header() };
        let own = self
            .opened
            .map(|(_, llrs)| Variants::new(self.code, llrs.to_vec(), self.given.flip_sign))
            .transpose()?;
        let least = own.map_or(0.0, |own| own.best().evidence) * (1.0 + MARGIN) + BEYOND_CHANCE;
        if evidence >= least { Ok(Some(better)) } else { self.own_past_header() }
    }

    /// A dump of just one frame's beats fits alike with its padding or without.
    fn lone_padded_frame(&self) -> Result<Option<Better>> {
        let Some((opening, llrs)) =
            self.opened.filter(|_| !self.given.drop_partial && self.given.frame_stride.is_none())
        else {
            return Ok(None);
        };
        let stride = self.strides(opening.traits.lanes).find(|&stride| opening.count == Some(stride as u64));
        let padded = |stride| {
            let options = CaptureOptions { frame_stride: Some(stride), ..self.given.clone() };
            Ok(Better { variants: Variants::new(self.code, llrs.to_vec(), options.flip_sign)?, options })
        };
        stride.filter(|_| opening.traits.lanes > Some(1) && !llrs.is_empty()).map(padded).transpose()
    }

    fn cost(&self, options: &CaptureOptions) -> f64 {
        2.0 * COST_OF_A_CHANGE * options.changes_from(self.given).len() as f64
    }

    /// Options that make the container give other values.
    fn other_containers(&self) -> Vec<CaptureOptions> {
        let (given, format) = (self.given, self.opened.map(|(opening, _)| opening.format));
        let with = |change: &dyn Fn(&mut CaptureOptions)| {
            let mut options = given.clone();
            change(&mut options);
            options
        };
        let mut all = Vec::new();
        if format.map_or_else(|| self.start.is_binary(), |format| value_bytes(format).is_some()) {
            let as_given = format.and_then(value_bytes).map(|bytes| (given.format, bytes));
            for (format, bytes) in
                as_given.into_iter().chain(LlrFormat::raw().map(|(format, bytes)| (Some(format), bytes)))
            {
                // A header is what keeps the rest from being whole frames.
                let frame = (bytes * given.frame_stride.unwrap_or(self.code.frame_bits())) as u64;
                let mut headers = vec![given.skip_bytes];
                headers
                    .extend(self.start.size.into_iter().flat_map(|size| [size % frame, size % (2 * frame)]));
                headers.dedup();
                for (skip_bytes, big_endian) in
                    headers.into_iter().flat_map(|header| [(header, false), (header, true)])
                {
                    let options = CaptureOptions { format, skip_bytes, big_endian, ..given.clone() };
                    all.extend((bytes > 1 || !big_endian).then_some(options));
                }
            }
        }
        if format.is_none() {
            // These let a container open that the user's options do not suit.
            all.extend([
                with(&|options| options.signed_bits = Some(MAX_BITS)),
                with(&|options| options.complex = Some(ComplexParts::Both)),
            ]);
            all.extend(self.strides(None).map(|stride| with(&|options| options.frame_stride = Some(stride))));
        }
        if format.is_none_or(|format| !format.is_raw()) {
            all.extend(
                [FramesIn::Rows, FramesIn::Columns]
                    .map(|axis| with(&|options| options.frames_in = Some(axis))),
            );
        }
        if format.is_none_or(|format| matches!(format, LlrFormat::Text | LlrFormat::Csv)) {
            all.extend(
                [LlrFormat::Hex, LlrFormat::Memb]
                    .map(|format| with(&|options| options.format = Some(format))),
            );
        }
        if self.opened.is_some_and(|(opening, _)| opening.traits.lanes.is_some()) {
            for lane_bits in [None, Some(4), Some(5), Some(6), Some(8), Some(16)] {
                all.extend([false, true].map(|big_endian| CaptureOptions {
                    lane_bits,
                    big_endian,
                    ..given.clone()
                }));
            }
        }
        all
    }

    /// The LLRs of a frame that is padded to whole beats.
    fn strides(&self, lanes: Option<usize>) -> impl Iterator<Item = usize> + use<> {
        let frame = self.code.frame_bits();
        let widths = lanes.filter(|&lanes| lanes > 1).map_or(USUAL_LANES.to_vec(), |lanes| vec![lanes]);
        let mut strides: Vec<usize> = widths.into_iter().map(|lanes| frame.next_multiple_of(lanes)).collect();
        strides.dedup();
        strides.into_iter().filter(move |&stride| stride > frame && stride <= longest_stride(frame))
    }

    /// The ways to make LLRs of a container's values.
    fn interpretations(
        &self,
        base: &CaptureOptions,
        opening: &Opening,
        only_signs: bool,
    ) -> Vec<CaptureOptions> {
        let plain =
            CaptureOptions { signed_bits: None, sign_magnitude: false, llr_offset: None, ..base.clone() };
        let narrow = unsigned::width(&opening.values);
        let mut signs = vec![plain.clone()];
        signs.extend(self.given.tells_sign().then(|| base.clone()));
        if let Some(bits) = narrow.or(opening.traits.bits).filter(|bits| (3..=MAX_BITS).contains(bits)) {
            let signed_bits =
                narrow.filter(|_| narrow != opening.traits.bits || opening.format != LlrFormat::Hex);
            signs.extend(narrow.map(|_| CaptureOptions { signed_bits: narrow, ..plain.clone() }));
            signs.push(CaptureOptions { signed_bits, sign_magnitude: true, ..plain.clone() });
            signs.push(CaptureOptions { llr_offset: Some((1 << (bits - 1)).into()), ..plain });
        }
        if only_signs {
            return signs;
        }
        let mut all = signs.clone();
        for parts in [ComplexParts::Real, ComplexParts::Both] {
            let is_other = base.complex != Some(parts)
                && (parts == ComplexParts::Real || opening.traits.is_complex || base.complex.is_some());
            all.extend(
                signs
                    .iter()
                    .filter(|_| is_other)
                    .map(|options| CaptureOptions { complex: Some(parts), ..options.clone() }),
            );
        }
        // Only a core's input is padded, and that holds bytes.
        let is_padded = base.frame_stride.is_none()
            && opening.traits.bits.is_none_or(|bits| bits <= 8)
            && opening.format != LlrFormat::F64;
        for stride in self.strides(opening.traits.lanes).filter(|_| is_padded) {
            all.extend(
                signs.iter().map(|options| CaptureOptions { frame_stride: Some(stride), ..options.clone() }),
            );
        }
        all
    }

    /// `None` unless the reading is another than the user's, and chance cannot explain its fit.
    fn candidate(
        &self,
        mut options: CaptureOptions,
        opening: &Opening,
        spent: &mut usize,
    ) -> Result<Option<Candidate>> {
        let Ok(interpretation) = options.interpretation(opening, self.code) else { return Ok(None) };
        let (llrs, stride) =
            (opening.frames(interpretation, self.code), interpretation.stride(self.code.frame_bits()));
        // Floats that are read as integers keep their signs, and lose the rest.
        let has_own_signs =
            |own: &[f32]| own.iter().map(|&llr| llr < 0.0).eq(llrs.iter().map(|&llr| llr < 0.0));
        let is_own = self.opened.is_some_and(|(own, first)| {
            first == llrs || own.format != opening.format && has_own_signs(first)
        });
        // Values of one sign can give no evidence.
        if is_own || llrs.iter().all(|&llr| llr >= 0.0) || llrs.iter().all(|&llr| llr <= 0.0) {
            return Ok(None);
        }
        *spent += llrs.len();
        options.drop_partial |= opening.count.is_some_and(|count| !count.is_multiple_of(stride as u64));
        let fit = Fit::in_any_layout(self.code, &llrs)?;
        let (evidence, frame_bytes) =
            (fit - self.cost(&options), value_bytes(opening.format).map(|bytes| bytes * stride));
        Ok((fit >= BEYOND_CHANCE).then_some(Candidate { options, llrs, frame_bytes, evidence }))
    }

    /// A header may be longer than a frame.
    fn past_header(&self, Candidate { mut options, mut llrs, frame_bytes, .. }: Candidate) -> Result<Better> {
        if let Some(bytes) = frame_bytes {
            let frames = Fit::new(self.code, &llrs)?.leading_misfits();
            options.skip_bytes += (frames * bytes) as u64;
            llrs.drain(..frames * self.code.frame_bits());
        }
        Ok(Better { variants: Variants::new(self.code, llrs, options.flip_sign)?, options })
    }

    fn own_past_header(&self) -> Result<Option<Better>> {
        let Some((opening, llrs)) = self.opened else { return Ok(None) };
        let Some(bytes) = value_bytes(opening.format) else { return Ok(None) };
        if self.fit.leading_misfits() == 0 {
            return Ok(None);
        }
        let stride = self.given.interpretation(opening, self.code)?.stride(self.code.frame_bits());
        let own = Candidate {
            options: self.given.clone(),
            llrs: llrs.to_vec(),
            frame_bytes: Some(bytes * stride),
            evidence: 0.0,
        };
        self.past_header(own).map(Some)
    }
}
