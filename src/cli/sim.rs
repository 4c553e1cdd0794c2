//! `pcm-rtl sim`.

mod display;

use self::display::Table;
use super::Verdict;
use super::channel_args::ChannelArgs;
use super::code_args::Caller;
use super::decoder_args::DecoderArgs;
use super::interrupt;
use super::nr_args::AnyCodeArgs;
use super::output::{notes, print, print_json};
use super::output_args::OutputArgs;
use super::queue_args::QueueArgs;
use super::rate_table;
use super::values::{Ebn0Points, ThreadArgs, count, whole_number};
use crate::api::simulate::Simulation;
use crate::api::{self, Monitor, Shard, SimulateOptions, SimulateReport};
use crate::code::{Code, FormatOptions};
use crate::error::{Result, ensure};
use crate::hdl::{Core, CoreOptions};
use crate::model::{DecoderSettings, Numbers};

const EXAMPLES: &str = "\
Examples:
  pcm-rtl sim --ebn0 1:4:0.5 -o pcm.json -o pcm.svg
  pcm-rtl sim --blocks 1 --k 128 --decoder scl --list 4 -o scl.csv
  pcm-rtl sim --config core/pcm.toml --arch lli --ebn0 4
  pcm-rtl sim --nr uci --payload 32 --coded 108 --esn0 -1:1:0.5
  pcm-rtl sim --ebn0 6 --max-frames 1e9 --shard 0/4 -o shard-0.json --resume";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Eb/N0 in dB, at the payload rate: 3, 1,2.5 or 1:4:0.5
    #[arg(long, value_name = "DB", default_value = "1:4:0.5", allow_hyphen_values = true)]
    ebn0: Ebn0Points,
    /// With --nr, Es/N0 in dB for each QPSK symbol, in place of --ebn0
    #[arg(long, value_name = "DB", allow_hyphen_values = true, conflicts_with = "ebn0")]
    esn0: Option<Ebn0Points>,
    /// End a point once it has this many block errors; 0 runs all of --max-frames
    #[arg(long, value_name = "COUNT", default_value = "100", allow_negative_numbers = true, value_parser = count)]
    min_errors: u64,
    /// End a point after this many frames
    #[arg(long, value_name = "COUNT", default_value = "1000000", allow_negative_numbers = true, value_parser = count)]
    max_frames: u64,
    /// The same seed gives the same frames
    #[arg(long, default_value_t = 1, allow_negative_numbers = true, value_parser = whole_number::<u64>)]
    seed: u64,
    /// Run one share of the frames, 0/4 to 3/4 say, for merge to join
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Go on from the .json output, if it is there
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    medium: ChannelArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    decoder: DecoderArgs,
    #[command(flatten)]
    queue: QueueArgs,
    #[command(flatten)]
    code: AnyCodeArgs,
}

impl Args {
    fn options(&self, core: Option<Core>) -> SimulateOptions {
        let Self { min_errors, max_frames, seed, shard, resume, .. } = *self;
        let (ebn0, out, threads) = (self.ebn0.0.clone(), self.outputs.out.clone(), self.threads.threads);
        let esn0 = self.esn0.clone().map(|points| points.0);
        SimulateOptions {
            channel: self.medium.channel,
            ebn0,
            esn0,
            min_errors,
            max_frames,
            seed,
            shard,
            resume,
            out,
            threads,
            core,
        }
    }

    fn subject(&self, monitor: &Monitor) -> Result<(Code, DecoderSettings, Option<Core>)> {
        let config = self.code.config()?;
        let settings = self.decoder.settings(&config, monitor)?;
        let has_format = config.format != FormatOptions::default();
        if has_format && config.core.arch.is_none() && matches!(settings.numbers, Numbers::Float(_)) {
            monitor.note(
                "note: this run is in floating point; word lengths count with --arch or --arithmetic fixed",
            );
        }
        let timing = self.queue.options();
        let core = self.decoder.options().core(&config, timing.clone())?.filter(Core::is_adaptive);
        ensure!(
            core.is_some() || timing == CoreOptions::default(),
            "the options of a queue are for --arch list --adaptive; add that, or leave them out"
        );
        Ok((config.code()?, settings, core))
    }

    pub fn call(mut self, caller: Caller) -> Result<SimulateReport> {
        let monitor = caller.monitor.clone();
        self.code = self.code.called_by(caller);
        let (code, settings, core) = self.subject(&monitor)?;
        api::simulate(&code, settings, &self.options(core), &monitor)
    }

    pub fn run(self) -> Result<Verdict> {
        let (options, json) = (self.options(None), self.outputs.json);
        ensure!(
            options.shard.is_none() || json || options.checkpoint()?.is_some(),
            "merge needs each shard's counts as JSON; add -o FILE.json"
        );
        let (code, settings, core) = self.subject(&notes())?;
        let options = SimulateOptions { core, ..options };

        let table = Table::new(!json);
        interrupt::catch(&table.monitor);
        let mut simulation = Simulation::start(&code, settings, &options)?;
        if !json {
            print(&rate_table::header(simulation.experiment()))?;
        }
        simulation.run(&table.monitor)?;
        let printed = table.finish();
        // The counts may have taken hours, so the document is printed even if a file cannot be written.
        let (report, saved) = simulation.finish();
        if json {
            print_json(&report)?;
        }
        saved.and(printed)?;
        if !report.is_complete() {
            interrupt::exit(&match options.checkpoint()? {
                Some(path) => format!("the same command with --resume goes on from {}", path.display()),
                None => "only a run with -o FILE.json can be resumed".to_owned(),
            });
        }
        Ok(Verdict::Done)
    }
}
