//! `pcm-rtl sim`.

mod progress;

use self::progress::Progress;
use super::Verdict;
use super::code_args::CodeArgs;
use super::decoder_args::DecoderArgs;
use super::interrupt;
use super::output::{note, print};
use super::rate_table;
use super::result_files::{OutputArgs, resume};
use super::values::{Ebn0Points, ThreadArgs, count, whole_number};
use crate::error::{Result, ensure};
use crate::model::Numbers;
use crate::montecarlo::{Experiment, Plan, Results, Runner, Shard};

const EXAMPLES: &str = "\
Examples:
  pcm-rtl sim --ebn0 1:4:0.5 -o pcm.json -o pcm.svg
  pcm-rtl sim --blocks 1 --k 128 --decoder scl --list 4 -o scl.csv
  pcm-rtl sim --config core/pcm.toml --arch lli --ebn0 4
  pcm-rtl sim --ebn0 6 --max-frames 1e9 --shard 0/4 -o shard-0.json --resume";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Eb/N0 in dB, at the payload rate: 3, 1,2.5 or 1:4:0.5
    #[arg(long, value_name = "DB", default_value = "1:4:0.5", allow_hyphen_values = true)]
    ebn0: Ebn0Points,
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
    threads: ThreadArgs,
    #[command(flatten)]
    decoder: DecoderArgs,
    #[command(flatten)]
    code: CodeArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let (plan, mut runner) = (self.plan()?, Runner::new(self.threads.count()?));
        let mut results = self.start(&plan)?;
        interrupt::catch();
        // An output that cannot be written should fail now, and not after hours.
        let mut saver = self.outputs.saver(&results)?;
        let say = |text: &str| if self.outputs.json { Ok(()) } else { print(text) };
        say(&rate_table::header(&results.experiment))?;

        let mut progress = Progress::new(&self.ebn0.0, &plan, &results);
        for (index, &ebn0) in self.ebn0.0.iter().enumerate() {
            let finished = runner.run(&mut results, ebn0, &plan, |results| {
                progress.show(results, index);
                saver.save_if_due(results)?;
                Ok(!interrupt::requested())
            })?;
            let counts = results.counts_at(ebn0);
            if counts.frames > 0 {
                progress.suspend(|| say(&rate_table::row(&results.experiment, ebn0, counts)))?;
            }
            if !finished {
                drop(progress);
                self.outputs.finish(&results)?;
                interrupt::exit(&match self.outputs.checkpoint() {
                    Some(path) => format!("the same command with --resume goes on from {}", path.display()),
                    None => "only a run with -o FILE.json can be resumed".to_owned(),
                });
            }
        }
        drop(progress);
        results.complete = true;
        self.outputs.finish(&results)?;
        self.note_short_points(&results, &plan);
        Ok(Verdict::Done)
    }

    fn plan(&self) -> Result<Plan> {
        ensure!(self.max_frames > 0, "--max-frames 0 leaves nothing to simulate; try 1e6");
        ensure!(
            self.shard.is_none() || self.outputs.json || self.outputs.checkpoint().is_some(),
            "merge needs each shard's counts as JSON; add -o FILE.json"
        );
        Ok(Plan::new(self.seed, self.max_frames, self.min_errors, self.shard.unwrap_or(Shard::WHOLE)))
    }

    /// The results to add to: none yet, or those of the run that is resumed.
    fn start(&self, plan: &Plan) -> Result<Results> {
        let config = self.code.config()?;
        let settings = self.decoder.settings(&config)?;
        let has_format = config.llr_bits.or(config.internal_bits).is_some() || config.llr_scale.is_some();
        if has_format && matches!(settings.numbers, Numbers::Float(_)) {
            note("note: this run is in floating point; word lengths count with --arch or --arithmetic fixed");
        }
        let mut results = Results::new(Experiment::new(config.code()?, settings)?);
        match self.outputs.checkpoint() {
            Some(path) if self.resume => resume(&mut results, path, plan)?,
            Some(path) => {
                let is_unfinished = |earlier: Results| !earlier.complete && !earlier.points.is_empty();
                ensure!(
                    !(path.is_file() && Results::read(path).is_ok_and(is_unfinished)),
                    "{} holds an unfinished run; add --resume to go on with it, or delete it",
                    path.display()
                );
            }
            None => {
                ensure!(!self.resume, "--resume goes on from the run's .json output; add -o FILE.json");
            }
        }
        Ok(results)
    }

    fn note_short_points(&self, results: &Results, plan: &Plan) {
        let is_short = |ebn0: &&f64| results.counts_at(**ebn0).block_errors < plan.min_errors;
        let short: Vec<String> = self.ebn0.0.iter().filter(is_short).map(f64::to_string).collect();
        if !short.is_empty() {
            note(&format!("note: --max-frames came before --min-errors at {} dB", short.join(", ")));
        }
    }
}
