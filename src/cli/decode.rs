//! `pcm-rtl decode`.

mod report;

use std::path::PathBuf;

use self::report::Report;
use super::Verdict;
use super::capture_args::CaptureArgs;
use super::code_args::CodeArgs;
use super::decoder_args::DecoderArgs;
use super::stream_args::StreamArgs;
use super::values::choice_of;
use crate::error::{Result, ensure};
use crate::formats::atomic;
use crate::formats::bits::BitFormat;
use crate::formats::frames::Content;
use crate::link::{self, Capture, StatusTable, StatusWords, framing};

const EXAMPLES: &str = "\
Examples:
  pcm-rtl decode llrs.f32 -o photo.jpg
  pcm-rtl decode capture.i8 -o payload.txt --status frames.csv --config core/pcm.toml --arch lli
  pcm-rtl decode llrs.npy -o bits.npy --flip-sign --blocks 1 --frozen mask.npy --crc none

Failed frames are written too, and make the exit status 1.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    stream: StreamArgs,
    /// The payload's format [default: by the extension; else bytes]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<BitFormat>())]
    out_format: Option<BitFormat>,
    /// Write the status of each frame to this CSV file
    #[arg(long, value_name = "FILE")]
    status: Option<PathBuf>,
    #[command(flatten)]
    capture: CaptureArgs,
    #[command(flatten)]
    decoder: DecoderArgs,
    #[command(flatten)]
    code: CodeArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let (stream, config) = (&self.stream, self.code.config()?);
        let (code, settings, threads) =
            (config.code()?, self.decoder.settings(&config)?, stream.threads.count()?);
        let stdout_taken = self.check_outputs()?;
        stream.run(|input, bar| {
            let options = self.capture.options(self.code.llr_scale_flag());
            let mut capture = Capture::open(input, &code, config.format()?, options)?;
            let out_format = self.out_format.unwrap_or_else(|| BitFormat::of_name(&stream.out));
            let mut writer =
                out_format.writer(&stream.out, framing(&code, Content::Payload), stream.msb_first)?;
            let mut table =
                self.status.as_ref().map(|path| StatusTable::create(path, code.blocks())).transpose()?;
            let mut words = stream.json.then(StatusWords::new).transpose()?;
            let received = link::decode(&code, settings, &mut capture, threads, |payloads, statuses| {
                table.iter_mut().try_for_each(|table| table.add(statuses))?;
                words.iter_mut().try_for_each(|words| words.add(statuses))?;
                writer.write(payloads)
            })?;
            let remark = writer.finish()?;
            table.map_or(Ok(()), StatusTable::finish)?;
            bar.finish_and_clear();

            let hint = received.diagnose(&code, options.flip_sign)?;
            let report = Report::new(&code, settings, &capture, received, out_format, hint, remark);
            report.print(&code, &stream.written(out_format), words, stdout_taken)
        })
    }

    /// Returns whether an output goes to standard output.
    fn check_outputs(&self) -> Result<bool> {
        let out = &self.stream.out;
        let Some(status) = &self.status else { return Ok(atomic::is_stdout(out)) };
        self.stream.check_output(status)?;
        ensure!(
            !(atomic::is_stdout(out) && atomic::is_stdout(status)),
            "--out and --status would share standard output; name a file for one of them"
        );
        atomic::ensure_distinct(out, status)?;
        Ok(atomic::is_stdout(out) || atomic::is_stdout(status))
    }
}
