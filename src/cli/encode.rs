//! `pcm-rtl encode`.

use serde_json::json;

use super::Verdict;
use super::code_args::CodeArgs;
use super::describe::describe;
use super::stream_args::{StreamArgs, frames, warn};
use super::values::choice_of;
use crate::error::Result;
use crate::formats::bits::BitFormat;
use crate::formats::frames::Content;
use crate::link::{self, framing};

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
    /// The payload's format [default: by the extension; else bytes]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<BitFormat>())]
    in_format: Option<BitFormat>,
    /// The format of the coded bits [default: by the extension; else bytes]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<BitFormat>())]
    out_format: Option<BitFormat>,
    #[command(flatten)]
    code: CodeArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let (stream, code) = (&self.stream, self.code.config()?.code()?);
        let threads = stream.threads.count()?;
        stream.run(|input, bar| {
            let in_format = self.in_format.unwrap_or_else(|| BitFormat::of_name(input.name()));
            let out_format = self.out_format.unwrap_or_else(|| BitFormat::of_name(&stream.out));
            let mut reader = in_format.reader(input, framing(&code, Content::Payload), stream.msb_first)?;
            let mut writer =
                out_format.writer(&stream.out, framing(&code, Content::CodedBits), stream.msb_first)?;
            let count = link::encode(&code, &mut reader, &mut writer, threads)?;
            writer.finish()?;
            bar.finish_and_clear();

            let warnings = reader.notes();
            warn(&warnings);
            let summary = format!(
                "Code     {}\nEncoded  {} from {in_format} to {}",
                describe(&code),
                frames(count),
                stream.written(out_format)
            );
            let document = json!({
                "frames": count,
                "in_format": in_format,
                "out_format": out_format,
                "design_snr": code.origin().design_snr,
                "warnings": warnings,
            });
            stream.report(&summary, &document).map(|()| Verdict::Done)
        })
    }
}
