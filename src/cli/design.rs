//! `pcm-rtl design`.

use std::path::PathBuf;

use super::Verdict;
use super::channel_args::ChannelArgs;
use super::code_args::Caller;
use super::core_args::CoreArgs;
use super::interrupt;
use super::output::{Bar, note, print, print_json};
use super::values::{ThreadArgs, count, whole_number};
use crate::api::design::Undetected;
use crate::api::{self, DesignOptions, DesignReport, DesignedCode, Monitor};
use crate::config::Config;
use crate::error::{Result, ensure, invalid};
use crate::formats::atomic;
use crate::hdl::Arch;

const EXAMPLES: &str = "\
Options of the code that you give are constraints. The search chooses the others of --k, --mutual,
--design-snr and --llr-scale, and the sets themselves, whatever defaults are shown above.
With --coded it also chooses --blocks, --n and --matching.

Examples:
  pcm-rtl design --arch list --payload 256 --coded 600 --max-cycles 800 -o pcm.toml
  pcm-rtl design --arch fast --n 256 --payload 232 -o pcm.toml --plot curves.svg
  pcm-rtl design --arch list --list 8 --payload 96 --target-per 1e-3 --max-seconds 60 -o pcm.toml
  pcm-rtl gen --config pcm.toml";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The share of blocks that the link may lose, 0.1 at most. With --coded the default counts frames [default: 1e-4]
    #[arg(long, value_name = "PER", allow_hyphen_values = true)]
    target_per: Option<f64>,
    /// The share of frames that it may lose, in place of --target-per
    #[arg(long, value_name = "FER", allow_hyphen_values = true, conflicts_with = "target_per")]
    target_fer: Option<f64>,
    /// The most cycles that the core may take between frames; with --adaptive, their mean at the target
    #[arg(long, value_name = "CYCLES", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    max_cycles: Option<usize>,
    /// Choose among crc6, crc11, crc12 and crc16 too. A shorter CRC lets more wrong frames pass
    #[arg(long)]
    search_crc: bool,
    /// Decode this many frames in all [default: 6000 / PER, and fewer for a slow decoder]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, value_parser = count)]
    max_frames: Option<u64>,
    /// Take about this long; the code then depends on the machine
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    max_seconds: Option<f64>,
    /// The same seed and frames give the same code
    #[arg(long, default_value_t = 1, allow_negative_numbers = true, value_parser = whole_number::<u64>)]
    seed: u64,
    /// The pcm.toml to write
    // A program gets the code back, and so needs no file.
    #[arg(long, short, value_name = "FILE", required = true)]
    out: Option<PathBuf>,
    /// Draw the curves in an SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    medium: ChannelArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    core: CoreArgs,
}

impl Args {
    fn design(self, monitor: &Monitor, config: &Config) -> Result<DesignReport> {
        let payload = config
            .code
            .payload
            .ok_or_else(|| invalid!("no payload is given; add --payload with the bits of a frame"))?;
        let usual = DesignOptions::default().target_per;
        let Self {
            target_per,
            target_fer,
            max_cycles,
            search_crc,
            max_frames,
            max_seconds,
            seed,
            out,
            plot,
            ..
        } = self;
        let options = DesignOptions {
            channel: self.medium.channel,
            payload,
            target_per: target_per.unwrap_or(usual),
            target_fer: target_fer.or((target_per.is_none() && config.code.coded.is_some()).then_some(usual)),
            max_cycles,
            llr_bits: config.format.llr_bits,
            internal_bits: config.format.internal_bits,
            llr_scale: config.format.llr_scale,
            search_crc,
            max_frames,
            max_seconds,
            seed,
            out,
            plot,
            threads: self.threads.threads,
        };
        api::design(&config.code, &config.core, &options, monitor)
    }

    pub fn call(self, caller: Caller) -> Result<DesignReport> {
        let monitor = caller.monitor.clone();
        let config = self.core.clone().called_by(caller).constraints()?;
        self.design(&monitor, &config)
    }

    pub fn run(self) -> Result<Verdict> {
        let (out, json) = (self.out.clone().unwrap_or_default(), self.json);
        let on_stdout = self.plot.iter().chain([&out]).filter(|path| atomic::is_stdout(path)).count();
        ensure!(
            on_stdout + usize::from(json) <= 1,
            "only one of --out, --plot and --json can have standard output; give the others a file"
        );
        let config = self.core.constraints()?;
        let report = Bar::run(|monitor| {
            interrupt::catch(monitor);
            self.design(monitor, &config)
        })?;
        let text = format!("{}\nWrote       {}", summary(&report), out.display());
        match on_stdout {
            _ if json => print_json(&report)?,
            0 => print(&text)?,
            _ => note(&text),
        }
        if !report.is_complete() {
            interrupt::exit(&format!("{} has the best code so far", out.display()));
        }
        Ok(Verdict::Done)
    }
}

const HEADINGS: [&str; 9] =
    ["Code", "Eb/N0", "95% interval", "Blocks", "Mutual", "CRC", "LLR scale", "Cycles a frame", "Latency"];

fn row(name: &str, entry: &DesignedCode) -> [String; 9] {
    let (code, or_dash) = (entry.code(), |cell: Option<String>| cell.unwrap_or_else(|| "-".to_owned()));
    let matching = code.rate_matching().map(|method| format!(", {method}")).unwrap_or_default();
    let mean_cycles = entry.cycles_per_frame.map(|cycles| format!("{cycles:.1} on average"));
    [
        name.to_owned(),
        or_dash(entry.ebn0().map(|ebn0| format!("{ebn0:.2} dB"))),
        or_dash(entry.ebn0_interval().map(|(low, high)| format!("{low:.2} to {high:.2}"))),
        format!("{} x ({}, {}){matching}", code.blocks(), code.n(), code.k()),
        code.mutual_positions().len().to_string(),
        code.crc().to_string(),
        entry.format().scale().to_string(),
        or_dash(mean_cycles.or(entry.interval.map(|cycles| cycles.to_string()))),
        or_dash(entry.latency.map(|cycles| cycles.to_string())),
    ]
}

fn table(report: &DesignReport) -> String {
    let mut rows = vec![HEADINGS.map(str::to_owned)];
    rows.extend(report.rows().map(|(name, entry)| row(name, entry)));
    let width = |column: usize| rows.iter().map(|row| row[column].len() + 2).max().unwrap_or_default();
    let line = |row: &[String; 9]| {
        let cells = row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}", width(column)));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn undetected(entry: &DesignedCode) -> String {
    entry.undetected.map_or(
        "not measured".to_owned(),
        |Undetected { count, frames, ebn0, rate_high, .. }| {
            format!(
                "{count} of {frames} frames at {ebn0} dB were wrong but marked good; \
             the rate is below {rate_high:.1e} (95% interval)"
            )
        },
    )
}

fn summary(report: &DesignReport) -> String {
    let (designed, core) = (report.designed(), report.core());
    let mut lines = vec![format!(
        "Target      a {} of {:e} for {} payload bits in {}, on the {} core at {}/{} bits\n\n{}\n",
        report.target.0.to_string().to_uppercase(),
        report.target.1,
        designed.code().payload_bits(),
        designed.code().frame_bits(),
        core.kind(),
        core.format.llr_bits(),
        core.format.internal_bits(),
        table(report)
    )];
    lines.push(match report.gain {
        None => "Gain        not measured; check the code with sim".to_owned(),
        Some(_) if report.is_baseline => {
            "Gain        none: no code was clearly better than the baseline".to_owned()
        }
        Some(gain) => format!("Gain        {gain:.2} dB over the baseline, which the default rules give"),
    });
    lines.push(format!("Undetected  {}", undetected(designed)));
    if designed.code().crc() != report.baseline().code().crc() {
        lines.push(format!("            with the baseline's CRC, {}", undetected(report.baseline())));
    }
    if let Some(plain) = report.plain().filter(|_| report.plain_is_better) {
        let lead = report.plain_gain.unwrap_or_default();
        let arch = if core.arch == Arch::Lli { "--arch is " } else { "" };
        let advice = match plain.interval {
            Some(_) if plain.code().has_own_length() => format!("design it with {arch}--blocks 1"),
            Some(_) => format!("design it with {arch}--blocks 1 --n {}", plain.code().n()),
            None => "this core cannot be that long".to_owned(),
        };
        lines.push(format!(
            "Plain       one block of the frame's length would be {lead:.2} dB better by frames; {advice}"
        ));
    }
    lines.push(format!("Searched    {} frames", report.frames));
    lines.join("\n")
}
