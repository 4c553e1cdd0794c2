//! The result files of `sim`, `merge` and `reproduce`: their names, how often they are saved, and resuming.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::{Duration, Instant};

use super::output::print;
use crate::error::{Error, Result, invalid};
use crate::formats::atomic;
use crate::montecarlo::{Metric, Plan, Results, plot};

/// The pause between saves grows from the first to the second, to spare a shared file system.
const PAUSES: [Duration; 2] = [Duration::from_millis(250), Duration::from_secs(10)];
/// The pause is at least this many times as long as the save before it.
const PAUSE_PER_SAVE: u32 = 20;

#[derive(Clone, Debug)]
pub(super) struct ResultFile {
    path: PathBuf,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Json,
    Csv,
    Svg,
}

impl FromStr for ResultFile {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let path = PathBuf::from(text);
        let kind = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "json" => Kind::Json,
            Some(extension) if extension == "csv" => Kind::Csv,
            Some(extension) if extension == "svg" => Kind::Svg,
            _ => {
                return Err(invalid!(
                    "{text:?} does not end in .json, .csv or .svg, which choose the format"
                ));
            }
        };
        Ok(Self { path, kind })
    }
}

impl ResultFile {
    pub fn json(path: PathBuf) -> Self {
        Self { path, kind: Kind::Json }
    }

    fn write(&self, results: &Results) -> Result<()> {
        let text = match self.kind {
            Kind::Json => results.to_json(),
            Kind::Csv => results.to_csv(),
            Kind::Svg => plot(&[(results.experiment.label(), results)], Metric::Per, ""),
        };
        atomic::write(&self.path, text?)
    }
}

#[derive(clap::Args)]
pub(super) struct OutputArgs {
    /// Write the results to a .json, .csv or .svg file; may be repeated. Other commands read the .json
    #[arg(short, long, value_name = "FILE")]
    out: Vec<ResultFile>,
    /// Print one JSON document, the same as a .json output
    #[arg(long)]
    pub json: bool,
}

impl OutputArgs {
    pub fn checkpoint(&self) -> Option<&Path> {
        self.out.iter().find(|file| file.kind == Kind::Json).map(|file| file.path.as_path())
    }

    /// Writes the files now, and returns what keeps them fresh.
    pub fn saver(&self, results: &Results) -> Result<Saver> {
        let mut saver = Saver::new(self.out.clone());
        saver.save(results)?;
        Ok(saver)
    }

    /// Writes the files, and the JSON document even if one of them fails.
    pub fn finish(&self, results: &Results) -> Result<()> {
        let saved = self.saver(results);
        if self.json {
            print(results.to_json()?.trim_end())?;
        }
        saved.map(drop)
    }
}

/// Takes up the counts in `path`, if there is such a file.
pub(super) fn resume(results: &mut Results, path: &Path, plan: &Plan) -> Result<()> {
    if !path.exists() {
        return Ok(());
    }
    results.resume(Results::read(path)?, plan.seed, &plan.frames).map_err(|error| {
        invalid!(
            "cannot resume from {}: {error}; repeat its options, or choose another output",
            path.display()
        )
    })
}

/// Keeps files up to date while their results grow.
pub(super) struct Saver {
    files: Vec<ResultFile>,
    began: Instant,
    due: Instant,
}

impl Saver {
    /// The JSON goes last, so that a mistake in another name leaves an earlier one as it was.
    pub fn new(mut files: Vec<ResultFile>) -> Self {
        files.sort_by_key(|file| file.kind == Kind::Json);
        let began = Instant::now();
        Self { files, began, due: began + PAUSES[0] }
    }

    pub fn save(&mut self, results: &Results) -> Result<()> {
        let start = Instant::now();
        self.files.iter().try_for_each(|file| file.write(results))?;
        let pause = (self.began.elapsed() / 10).clamp(PAUSES[0], PAUSES[1]);
        self.due = Instant::now() + pause.max(start.elapsed() * PAUSE_PER_SAVE);
        Ok(())
    }

    pub fn save_if_due(&mut self, results: &Results) -> Result<()> {
        if Instant::now() >= self.due { self.save(results) } else { Ok(()) }
    }
}
