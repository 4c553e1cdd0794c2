//! `pcm-rtl encode`.

use super::Verdict;
use super::capture_args::TableArgs;
use super::nr_args::AnyCodeArgs;
use super::stream_args::{StreamArgs, frames, remark};
use super::values::choice_of;
use crate::api::BitFormat;
use crate::api::describe::describe;
use crate::api::encode::{EncodeOptions, encode};
use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl encode photo.jpg -o coded.bin
  pcm-rtl encode payload.npy -o coded.txt --config core/pcm.toml
  pcm-rtl encode notes.txt --in-format bytes -o coded.u8";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    stream: StreamArgs,
    /// The payload's format [default: by the extension; else rows of bits by the content; else bytes]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<BitFormat>())]
    in_format: Option<BitFormat>,
    /// The format of the coded bits [default: by the extension; else bytes]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<BitFormat>())]
    out_format: Option<BitFormat>,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    code: AnyCodeArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let (stream, code) = (&self.stream, self.code.config()?.code()?);
        let options = EncodeOptions {
            in_format: self.in_format,
            out_format: self.out_format,
            choices: self.table.choices(self.code.common.variables(), stream.msb_first),
            threads: stream.threads.threads,
        };
        let job = |monitor: &_| encode(&code, &stream.input, &stream.out, &options, monitor);
        let Some(report) = stream.run(job)? else { return Ok(Verdict::Done) };
        remark(&report.notes, &report.warnings);
        let summary = format!(
            "Code     {}\nEncoded  {} from {} to {}",
            describe(&code),
            frames(report.frames),
            report.in_format,
            stream.written(report.out_format)
        );
        stream.report(&summary, &report).map(|()| Verdict::Done)
    }
}
