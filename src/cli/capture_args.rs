//! The options for reading a file of LLRs, for `decode` and `cosim --input`.

use super::values::choice_of;
use crate::formats::llrs::LlrFormat;
use crate::link::CaptureOptions;

#[derive(clap::Args, Clone, Copy, Debug, Default, PartialEq)]
#[command(next_help_heading = "The LLR file")]
pub(super) struct CaptureArgs {
    /// Its format [default: by the extension; else text or npy by content; else f32]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<LlrFormat>())]
    in_format: Option<LlrFormat>,
    /// A positive LLR in the file means 1, as in Sionna's API and GNU Radio
    #[arg(long)]
    flip_sign: bool,
    /// Leave out an incomplete last frame, and do not refuse the file
    #[arg(long)]
    drop_partial: bool,
}

impl CaptureArgs {
    /// `scale` is `--llr-scale` from the command line, never from a `pcm.toml`.
    pub fn options(self, scale: Option<f64>) -> CaptureOptions {
        CaptureOptions {
            format: self.in_format,
            flip_sign: self.flip_sign,
            drop_partial: self.drop_partial,
            scale,
        }
    }
}
