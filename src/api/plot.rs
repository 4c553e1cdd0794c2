//! Draws result files in one plot.

use std::path::PathBuf;

use crate::error::{Result, ensure};
use crate::formats::atomic;
use crate::montecarlo::{Metric, Results, plot};

/// Each colour with each marker.
const MAX_CURVES: usize = 28;

/// Each field is named after its flag.
pub(crate) struct PlotOptions {
    pub files: Vec<PathBuf>,
    pub out: PathBuf,
    pub metric: Metric,
    pub label: Vec<String>,
    pub title: Option<String>,
}

impl PlotOptions {
    pub fn draw(&self) -> Result<()> {
        let (files, labels) = (self.files.len(), self.label.len());
        ensure!(
            files <= MAX_CURVES,
            "{files} files are more than the {MAX_CURVES} curves of a plot; merge shards first"
        );
        ensure!(
            labels == 0 || labels == files,
            "there are {labels} of --label for {files} files; give one for each"
        );
        ensure!(
            self.out.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg")),
            "plot writes SVG, so {} should end in .svg",
            self.out.display()
        );
        self.files.iter().try_for_each(|file| atomic::ensure_distinct(file, &self.out))?;
        let all = self.files.iter().map(|path| Results::read(path)).collect::<Result<Vec<_>>>()?;
        let curves: Vec<_> = (0..files).map(|index| (self.label_of(index, &all), &all[index])).collect();
        atomic::write(&self.out, plot(&curves, self.metric, self.title.as_deref().unwrap_or_default())?)
    }

    /// Curves that would have the same name are told apart by their files.
    fn label_of(&self, index: usize, all: &[Results]) -> String {
        let label = all[index].experiment.label();
        let is_shared = all.iter().filter(|results| results.experiment.label() == label).count() > 1;
        match self.label.get(index) {
            Some(given) => given.clone(),
            None if is_shared => format!("{label}: {}", self.files[index].display()),
            None => label,
        }
    }
}
