//! The outcome of a co-simulation.

use std::time::Duration;

use serde::{Serialize, Serializer};
use serde_json::json;

use super::failure::Explained;
use super::options::CosimOptions;
use super::subject::Subject;
use crate::cosim::{Coverage, Simulator, Situation, Tally};
use crate::handoff::Differences;
use crate::hdl::{Fitted, Top};

/// How a core compared with the golden model. Serialising gives the counts of each Eb/N0 or scenario.
#[derive(Debug)]
pub struct CosimReport {
    pub(crate) core: Fitted,
    pub(crate) simulator: Simulator,
    pub(crate) seed: u64,
    /// Each frame had a code of its own.
    pub(crate) varies_code: bool,
    is_whole_regression: bool,
    pub(crate) rows: Vec<(Subject, Tally)>,
    /// Of each row. They are for JUnit alone, so that the JSON depends only on the options.
    pub(super) times: Vec<Duration>,
    total: Tally,
    pub(super) differences: Differences,
    /// The waveform of a run that passed.
    pub(crate) trace: Option<String>,
    /// Of the last row.
    pub(crate) failure: Option<Explained>,
}

impl CosimReport {
    pub(super) fn new(core: &Fitted, options: &CosimOptions, differences: Differences) -> Self {
        Self {
            core: core.clone(),
            simulator: options.simulator,
            seed: options.seed,
            varies_code: core.takes_words() && !options.keeps_code(),
            is_whole_regression: options.regress && options.scenario.is_none(),
            rows: Vec::new(),
            times: Vec::new(),
            total: Tally::default(),
            differences,
            trace: None,
            failure: None,
        }
    }

    /// Whether every frame matched and, in a whole regression, every situation was reached.
    pub fn passed(&self) -> bool {
        self.failure.is_none() && self.situations().iter().all(|&(_, is_reached)| is_reached)
    }

    /// The frames that matched.
    pub fn frames(&self) -> u64 {
        self.total.frames
    }

    /// The first thing that the core did wrong, with a command that replays it.
    pub fn failure(&self) -> Option<String> {
        let ((subject, _), failure) = self.rows.last().zip(self.failure.as_ref())?;
        Some(format!("{subject}, {failure}"))
    }

    pub(super) fn add(&mut self, subject: Subject, mut tally: Tally, time: Duration) {
        self.times.push(time);
        let coverage = std::mem::take(&mut tally.coverage);
        self.total.merge(Tally { coverage, ..tally.clone() });
        self.rows.push((subject, tally));
    }

    pub(crate) fn skipped(&self) -> u64 {
        self.total.skipped
    }

    pub(crate) fn coverage(&self) -> &Coverage {
        &self.total.coverage
    }

    pub(crate) fn failure_in(&self, row: usize) -> Option<&Explained> {
        self.failure.as_ref().filter(|_| row + 1 == self.rows.len())
    }

    /// Each situation that the core has, and whether it was reached, once a regression has run to its end.
    pub(crate) fn situations(&self) -> Vec<(Situation, bool)> {
        if !self.is_whole_regression || self.failure.is_some() {
            return Vec::new();
        }
        let possible = Situation::possible(&self.core).into_iter();
        possible.map(|situation| (situation, self.total.situations.contains(&situation))).collect()
    }
}

impl Serialize for CosimReport {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let point = |(index, (subject, tally)): (usize, &(Subject, Tally))| {
            let mismatches = u64::from(self.failure_in(index).is_some());
            json!({
                "ebn0": if let Subject::Point(ebn0) = subject { Some(ebn0) } else { None },
                "scenario": if let Subject::Scenario(name) = subject { Some(name) } else { None },
                "frames": tally.frames + mismatches,
                "mismatches": mismatches,
                "per": tally.per(),
                "cases": tally.cases,
                "cycles": tally.cycles,
                "second_round_cycles": tally.second_round,
                "latency": tally.latency,
                "interval": tally.interval,
                "skipped": tally.skipped,
            })
        };
        let situation = |(situation, is_reached): (Situation, bool)| json!({ "name": situation.to_string(), "reached": is_reached });
        let coverage = self.coverage();
        let mut document = json!({
            "passed": self.passed(),
            "arch": self.core.arch,
            "top": Top::Decoder.name(&self.core),
            "encoder": self.core.encoder,
            "design_snr": self.core.design_snr(),
            "simulator": self.simulator,
            "seed": self.seed,
            "points": self.rows.iter().enumerate().map(point).collect::<Vec<_>>(),
            "situations": self.situations().into_iter().map(situation).collect::<Vec<_>>(),
            "coverage": (coverage.lines().points > 0).then(|| json!({
                "lines": coverage.lines(),
                "toggles": coverage.toggles(),
                "lines_not_covered": coverage.lines_not_covered(),
            })),
            "failure": self.failure,
            "edited": self.differences.edited_sources,
            "stale_options": self.differences.options,
        });
        if let Some(first) = self.failure.as_ref().and_then(|failure| failure.first_difference.as_ref()) {
            document["first_difference"] = json!(first);
        }
        document.serialize(to)
    }
}
