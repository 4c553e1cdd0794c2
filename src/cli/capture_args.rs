//! The options for reading a file of LLRs, for `decode` and `cosim --input`, and a table of bits.

use super::values::{choice_of, whole_number};
use crate::formats::llrs::LlrFormat;
use crate::formats::reading::{Choices, ComplexParts, FramesIn};
use crate::link::CaptureOptions;

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
pub(super) struct TableArgs {
    /// Whether the frames of a matrix are its rows or its columns [default: whichever fit]
    #[arg(long, value_name = "AXIS", value_parser = choice_of::<FramesIn>())]
    frames_in: Option<FramesIn>,
    /// Take only the rows with 1 in this column, or all rows with "none"; may be repeated [default: any valid and ready signals]
    #[arg(long, value_name = "COLUMN")]
    valid: Vec<String>,
}

impl TableArgs {
    pub fn choices(&self, names: Vec<String>, msb_first: bool) -> Choices {
        Choices {
            names,
            msb_first,
            frames_in: self.frames_in,
            valid: self.valid.clone(),
            ..Choices::default()
        }
    }
}

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "The LLR file")]
pub(super) struct CaptureArgs {
    /// Its format [default: by its content; else by its extension; else f32]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<LlrFormat>())]
    in_format: Option<LlrFormat>,
    /// A positive LLR in the file means 1, as in Sionna's API and GNU Radio
    #[arg(long)]
    flip_sign: bool,
    /// Leave out an incomplete last frame, and do not refuse the file
    #[arg(long)]
    drop_partial: bool,
    #[command(flatten)]
    table: TableArgs,
    /// Pass over a header of this many bytes
    #[arg(long, value_name = "BYTES", default_value_t = 0, hide_default_value = true, allow_negative_numbers = true, value_parser = whole_number::<u64>)]
    skip_bytes: u64,
    /// The file holds complex samples, of which these parts are LLRs
    #[arg(long, value_name = "PARTS", value_parser = choice_of::<ComplexParts>())]
    complex: Option<ComplexParts>,
    /// A raw file has the highest byte of each number first; a dump, the first LLR of each word highest
    #[arg(long)]
    big_endian: bool,
    /// The bits of each LLR within a word of a dump, the first lowest [default: by the values]
    #[arg(long, value_name = "BITS", allow_negative_numbers = true, value_parser = whole_number::<u32>)]
    lane_bits: Option<u32>,
    /// The values are two's complement numbers of this many bits, shown without a sign
    #[arg(long, value_name = "BITS", allow_negative_numbers = true, value_parser = whole_number::<u32>)]
    signed_bits: Option<u32>,
    /// Integers have a sign in their highest bit, and a magnitude below it; --signed-bits gives their width
    #[arg(long)]
    sign_magnitude: bool,
    /// The value that stands for an LLR of 0, such as 128 in offset binary
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    llr_offset: Option<f64>,
    /// Each frame takes up this many LLRs, of which the last are padding, as in whole beats of a core's input
    #[arg(long, value_name = "LLRS", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    frame_stride: Option<usize>,
}

impl CaptureArgs {
    /// `scale` is `--llr-scale` from the command line, never from a `pcm.toml`.
    pub fn options(&self, scale: Option<f64>, variables: Vec<String>) -> CaptureOptions {
        CaptureOptions {
            format: self.in_format,
            flip_sign: self.flip_sign,
            drop_partial: self.drop_partial,
            scale,
            variables,
            frames_in: self.table.frames_in,
            valid: self.table.valid.clone(),
            complex: self.complex,
            big_endian: self.big_endian,
            lane_bits: self.lane_bits,
            signed_bits: self.signed_bits,
            llr_offset: self.llr_offset,
            skip_bytes: self.skip_bytes,
            sign_magnitude: self.sign_magnitude,
            frame_stride: self.frame_stride,
        }
    }
}
