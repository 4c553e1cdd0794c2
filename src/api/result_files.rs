//! The result files of `sim`, `merge` and `reproduce`: their names, how often they are saved, and resuming.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::error::{Result, invalid};
use crate::formats::atomic::{self, Kept};
use crate::montecarlo::{Metric, Plan, Results, plot};

/// The pause between saves grows from the first to the second, to spare a shared file system.
const PAUSES: [Duration; 2] = [Duration::from_millis(250), Duration::from_secs(10)];
/// The pause is at least this many times as long as the save before it.
const PAUSE_PER_SAVE: u32 = 20;

#[derive(Debug)]
struct ResultFile {
    output: Kept,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Json,
    Csv,
    Svg,
}

impl ResultFile {
    fn new(path: &Path) -> Result<Self> {
        let kind = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "json" => Kind::Json,
            Some(extension) if extension == "csv" => Kind::Csv,
            Some(extension) if extension == "svg" => Kind::Svg,
            _ => {
                return Err(invalid!(
                    "{path:?} does not end in .json, .csv or .svg, which choose the format"
                ));
            }
        };
        Ok(Self { output: Kept::new(path), kind })
    }

    fn write(&mut self, results: &Results) -> Result<()> {
        let text = match self.kind {
            Kind::Json => results.to_json(),
            Kind::Csv => results.to_csv(),
            Kind::Svg => plot(&[(results.experiment.label(), results)], Metric::Per, ""),
        };
        self.output.write(text?)
    }
}

/// The files that a run's results go to.
#[derive(Debug)]
pub(crate) struct ResultFiles(Vec<ResultFile>);

impl ResultFiles {
    /// The extension of each path chooses its format. Refuses a file that another run is keeping up to date.
    pub fn new(paths: &[PathBuf]) -> Result<Self> {
        let mut files = paths.iter().map(|path| ResultFile::new(path)).collect::<Result<Vec<_>>>()?;
        files.iter().try_for_each(|file| file.output.ensure_free())?;
        // A file that is named twice would be kept from its own run.
        let mut named = HashSet::new();
        files.retain(|ResultFile { output, .. }| {
            named.insert(atomic::destination(&output.path).unwrap_or(output.path.clone()))
        });
        // The JSON goes last, so that a mistake in another name leaves an earlier one as it was.
        files.sort_by_key(|file| file.kind == Kind::Json);
        Ok(Self(files))
    }

    /// The file that a run can be resumed from.
    pub fn checkpoint(&self) -> Option<&Path> {
        self.0.iter().find(|file| file.kind == Kind::Json).map(|file| file.output.path.as_path())
    }

    pub fn write(&mut self, results: &Results) -> Result<()> {
        self.0.iter_mut().try_for_each(|file| file.write(results))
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
    pub files: ResultFiles,
    began: Instant,
    due: Instant,
}

impl Saver {
    pub fn new(files: ResultFiles) -> Self {
        let began = Instant::now();
        Self { files, began, due: began + PAUSES[0] }
    }

    pub fn save(&mut self, results: &Results) -> Result<()> {
        let start = Instant::now();
        self.files.write(results)?;
        let pause = (self.began.elapsed() / 10).clamp(PAUSES[0], PAUSES[1]);
        self.due = Instant::now() + pause.max(start.elapsed() * PAUSE_PER_SAVE);
        Ok(())
    }

    pub fn save_if_due(&mut self, results: &Results) -> Result<()> {
        if Instant::now() >= self.due { self.save(results) } else { Ok(()) }
    }
}
