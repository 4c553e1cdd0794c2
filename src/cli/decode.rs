//! `pcm-rtl decode`.

use std::path::PathBuf;

use super::Verdict;
use super::capture_args::CaptureArgs;
use super::decoder_args::DecoderArgs;
use super::nr_args::AnyCodeArgs;
use super::output::{note, notes, print_json};
use super::stream_args::{StreamArgs, frames, print_summary, remark};
use super::values::choice_of;
use crate::api::describe::describe;
use crate::api::{self, BitFormat, DecodeOptions, DecodeReport};
use crate::code::Code;
use crate::error::Result;
use crate::formats::atomic;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl decode llrs.f32 -o photo.jpg
  pcm-rtl decode capture.i8 -o payload.txt --status frames.csv --config core/pcm.toml --arch lli
  pcm-rtl decode workspace.mat --variable llr -o payload.mat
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
    code: AnyCodeArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let (stream, config) = (&self.stream, self.code.config()?);
        let (code, settings) = (config.code()?, self.decoder.settings(&config, &notes())?);
        self.status.iter().try_for_each(|path| stream.check_output(path))?;
        let stdout_taken = self.status.iter().chain([&stream.out]).any(|path| atomic::is_stdout(path));
        let options = DecodeOptions {
            capture: self.capture.options(self.code.common.llr_scale_flag(), self.code.common.variables()),
            out_format: self.out_format,
            msb_first: stream.msb_first,
            status: self.status,
            report_statuses: stream.json,
            threads: stream.threads.threads,
            format: Some(config.format()?),
        };
        let job = |monitor: &_| api::decode(&code, settings, &stream.input, &stream.out, &options, monitor);
        let Some(report) = stream.run(job)? else { return Ok(Verdict::Done) };
        match stream.json {
            true => print_json(&report)?,
            false => {
                print_summary(&summary(&report, &code, &stream.written(report.out_format)), stdout_taken)?
            }
        }
        remark(&report.notes, &report.warnings);
        report.hint().iter().for_each(|hint| note(&format!("hint: {hint}")));
        Ok(if report.failed == 0 { Verdict::Done } else { Verdict::Failed })
    }
}

fn summary(report: &DecodeReport, code: &Code, written: &str) -> String {
    let DecodeReport { good, failed, second_rounds, .. } = *report;
    let scaled = report.llr_scale.map(|scale| format!(" scaled by {scale}")).unwrap_or_default();
    let outcome = match code.crc().width() {
        0 => "not checked, as there is no CRC".to_owned(),
        _ if code.coupled_blocks() == 1 => format!("{good} good, {failed} failed"),
        _ => format!("{good} good, {failed} failed; {second_rounds} had a second round"),
    };
    let mut summary = format!(
        "Code     {}\nDecoded  {} from {}{scaled} to {written}\nFrames   {outcome}",
        describe(code),
        frames(report.frames),
        report.in_format,
    );
    if failed > 0 {
        let listed: Vec<String> = report.first_failed.iter().map(u64::to_string).collect();
        let more = if failed > listed.len() as u64 { " and more; --status FILE lists all" } else { "" };
        summary += &format!("\nFailed   {}{more}", listed.join(" "));
    }
    summary
}
