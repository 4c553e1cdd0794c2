//! What `decode` prints.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::Serialize;

use crate::cli::Verdict;
use crate::cli::describe::describe;
use crate::cli::output::note;
use crate::cli::stream_args::{frames, print_summary, warn};
use crate::code::Code;
use crate::error::{IoContext, Result};
use crate::formats::atomic::unless_pipe_closed;
use crate::formats::bits::{BitFormat, Remark};
use crate::formats::llrs::LlrFormat;
use crate::link::{Capture, Hint, Received, StatusWords};
use crate::model::{DecoderSettings, Kernel, Numbers};

#[derive(Serialize)]
pub(super) struct Report {
    frames: u64,
    good: u64,
    failed: u64,
    second_rounds: u64,
    #[serde(skip)]
    first_failed: Vec<u64>,
    in_format: LlrFormat,
    out_format: BitFormat,
    /// Absent in floating point, where nothing is scaled.
    llr_scale: Option<f64>,
    design_snr: Option<f64>,
    warnings: Vec<String>,
    hint: Option<Hint>,
    status: Option<StatusWords>,
}

impl Report {
    pub fn new(
        code: &Code,
        settings: DecoderSettings,
        capture: &Capture,
        received: Received,
        out_format: BitFormat,
        hint: Option<Hint>,
        remark: Option<Remark>,
    ) -> Self {
        let quantised = matches!(settings.numbers, Numbers::Fixed(_));
        let mut warnings = capture.warnings(quantised);
        if settings.numbers == Numbers::Float(Kernel::Exact) && capture.is_integer() {
            warnings.push(
                "--kernel exact takes these integers as true LLRs; if they were scaled, use min-sum"
                    .to_owned(),
            );
        }
        warnings.extend(remark.map(|remark| explain(remark, received.last_failed)));
        Self {
            frames: received.frames,
            good: received.frames - received.failed,
            failed: received.failed,
            second_rounds: received.second_rounds,
            first_failed: received.first_failed,
            in_format: capture.file_format(),
            out_format,
            llr_scale: quantised.then(|| capture.quantiser().scale()),
            design_snr: code.origin().design_snr,
            warnings,
            hint,
            status: None,
        }
    }

    /// With `words`, prints JSON.
    pub fn print(
        mut self,
        code: &Code,
        written: &str,
        words: Option<StatusWords>,
        stdout_taken: bool,
    ) -> Result<Verdict> {
        self.status = words;
        match self.status {
            Some(_) => unless_pipe_closed(self.print_json().cannot("write", Path::new("standard output")))
                .map(drop)?,
            None => print_summary(&self.summary(code, written), stdout_taken)?,
        }
        warn(&self.warnings);
        self.hint.iter().for_each(|hint| note(&format!("hint: {}", hint.message)));
        Ok(if self.failed == 0 { Verdict::Done } else { Verdict::Failed })
    }

    /// Streamed, since the document has a number for every frame.
    fn print_json(&self) -> io::Result<()> {
        let mut stdout = BufWriter::new(io::stdout().lock());
        serde_json::to_writer_pretty(&mut stdout, self)?;
        writeln!(stdout)?;
        stdout.flush()
    }

    fn summary(&self, code: &Code, written: &str) -> String {
        let scaled = self.llr_scale.map(|scale| format!(" scaled by {scale}")).unwrap_or_default();
        let outcome = match code.crc().width() {
            0 => "not checked, as there is no CRC".to_owned(),
            _ if code.blocks() == 1 => format!("{} good, {} failed", self.good, self.failed),
            _ => format!(
                "{} good, {} failed; {} had a second round",
                self.good, self.failed, self.second_rounds
            ),
        };
        let mut summary = format!(
            "Code     {}\nDecoded  {} from {}{scaled} to {written}\nFrames   {outcome}",
            describe(code),
            frames(self.frames),
            self.in_format,
        );
        if self.failed > 0 {
            let listed: Vec<String> = self.first_failed.iter().map(u64::to_string).collect();
            let more =
                if self.failed > listed.len() as u64 { " and more; --status FILE lists all" } else { "" };
            summary += &format!("\nFailed   {}{more}", listed.join(" "));
        }
        summary
    }
}

fn explain(remark: Remark, last_failed: bool) -> String {
    let outcome = "so every payload bit was written";
    match remark {
        Remark::CarriesFile { length } => {
            format!("these frames carry a file of {length} bytes; to get it back, add --out-format bytes")
        }
        _ if last_failed => format!("the last frame failed and the file's length was lost, {outcome}"),
        Remark::NewerTrailer { version } => format!(
            "the file's length is stored in version {version} of the trailer, {outcome}; upgrade pcm-rtl"
        ),
        Remark::NoLength => format!(
            "the last frame holds no file length, {outcome}; if these frames did not come from \
             encoding a byte file, --out-format packed suits them"
        ),
    }
}
