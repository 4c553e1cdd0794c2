//! The outcome of a co-simulation, as a table or as JSON.

use std::fmt;

use serde_json::{Value, json};

use super::failure::Explained;
use crate::cli::describe::describe;
use crate::cosim::{Coverage, Simulator, Situation, Spread, Tally};
use crate::hdl::{Core, Top};

/// What a row is about.
pub(super) enum Subject {
    Point(f64),
    Scenario(String),
    Input,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point(ebn0) => write!(f, "{ebn0} dB"),
            Self::Scenario(name) => f.write_str(name),
            Self::Input => f.write_str("input"),
        }
    }
}

pub(super) struct Report<'a> {
    pub core: &'a Core,
    simulator: Simulator,
    seed: u64,
    is_whole_regression: bool,
    pub rows: Vec<(Subject, Tally)>,
    total: Tally,
    /// Of the last row.
    pub failure: Option<Explained>,
}

impl<'a> Report<'a> {
    pub fn new(core: &'a Core, simulator: Simulator, seed: u64, is_whole_regression: bool) -> Self {
        Self {
            core,
            simulator,
            seed,
            is_whole_regression,
            rows: Vec::new(),
            total: Tally::default(),
            failure: None,
        }
    }

    pub fn add(&mut self, subject: Subject, mut tally: Tally) {
        let coverage = std::mem::take(&mut tally.coverage);
        self.total.merge(Tally { coverage, ..tally.clone() });
        self.rows.push((subject, tally));
    }

    pub fn coverage(&self) -> &Coverage {
        &self.total.coverage
    }

    pub fn failure_in(&self, row: usize) -> Option<&Explained> {
        self.failure.as_ref().filter(|_| row + 1 == self.rows.len())
    }

    /// Each situation that the core has, and whether it was reached, once a regression has run to its end.
    pub fn situations(&self) -> Vec<(Situation, bool)> {
        if !self.is_whole_regression || self.failure.is_some() {
            return Vec::new();
        }
        let possible = Situation::possible(self.core).into_iter();
        possible.map(|situation| (situation, self.total.situations.contains(&situation))).collect()
    }

    pub fn has_passed(&self) -> bool {
        self.failure.is_none() && self.situations().iter().all(|&(_, is_reached)| is_reached)
    }

    pub fn document(&self) -> Value {
        let point = |(index, (subject, tally)): (usize, &(Subject, Tally))| {
            let mismatches = u64::from(self.failure_in(index).is_some());
            json!({
                "ebn0": if let Subject::Point(ebn0) = subject { Some(ebn0) } else { None },
                "scenario": if let Subject::Scenario(name) = subject { Some(name) } else { None },
                "frames": tally.frames + mismatches,
                "mismatches": mismatches,
                "per": tally.per(self.core.code.blocks()),
                "cases": tally.cases,
                "cycles": tally.cycles,
                "second_round_cycles": tally.second_round,
                "latency": tally.latency,
                "interval": tally.interval,
            })
        };
        let situation = |(situation, is_reached): (Situation, bool)| json!({ "name": situation.to_string(), "reached": is_reached });
        let coverage = self.coverage();
        json!({
            "passed": self.has_passed(),
            "arch": self.core.arch,
            "top": Top::Decoder.name(self.core),
            "encoder": self.core.encoder,
            "design_snr": self.core.code.origin().design_snr,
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
        })
    }

    pub fn table(&self) -> String {
        let core = self.core;
        let encoder = if core.encoder { " and its encoder" } else { "" };
        let mut lines = vec![
            format!("Code     {}", describe(&core.code)),
            format!(
                "Core     {} ({}){encoder} in {}, seed {}\n",
                Top::Decoder.name(core),
                core.arch,
                self.simulator,
                self.seed
            ),
        ];
        let title =
            ["", "frames", "mismatches", "PER", "case 1", "2", "3", "4", "cycles", "latency", "interval"];
        let rows: Vec<_> = [title.map(String::from)]
            .into_iter()
            .chain((0..self.rows.len()).map(|row| self.cells(row)))
            .collect();
        let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        for row in &rows {
            let figures =
                row.iter().enumerate().skip(1).map(|(column, cell)| format!("  {cell:>0$}", width(column)));
            lines.push(format!("{:1$}", row[0], width(0)) + &figures.collect::<String>());
        }
        lines.push("\nCycles are least/mean/most. Latency is of frames that found the core empty; interval is a mean.".into());
        lines.extend(self.findings());
        lines.push(match &self.failure {
            Some(failure) => format!(
                "FAILED   {}, {failure}",
                self.rows.last().map_or(String::new(), |row| row.0.to_string())
            ),
            None if self.has_passed() => format!("PASSED   0 mismatches in {} frames", self.total.frames),
            None => "FAILED   no mismatch, but not every situation was reached; try more --frames".into(),
        });
        lines.join("\n")
    }

    fn cells(&self, row: usize) -> [String; 11] {
        let (subject, tally) = &self.rows[row];
        let mismatches = u64::from(self.failure_in(row).is_some());
        let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".into());
        let spread = |spread: Spread| match spread.mean() {
            Some(mean) if spread.min < spread.max => format!("{}/{mean:.1}/{}", spread.min, spread.max),
            mean => or_dash(mean.map(|_| spread.min.to_string())),
        };
        let [case_1, case_2, case_3, case_4] = tally.cases.map(|count| count.to_string());
        [
            subject.to_string(),
            (tally.frames + mismatches).to_string(),
            mismatches.to_string(),
            or_dash(tally.per(self.core.code.blocks()).map(|per| format!("{per:.2e}"))),
            case_1,
            case_2,
            case_3,
            case_4,
            spread(tally.cycles),
            spread(tally.latency),
            or_dash(tally.interval.mean().map(|mean| format!("{mean:.1}"))),
        ]
    }

    fn findings(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let situations = self.situations();
        if !situations.is_empty() {
            let missed = situations.iter().filter(|&&(_, is_reached)| !is_reached);
            let missed: Vec<String> = missed.map(|(situation, _)| format!("Missed   {situation}")).collect();
            lines.push(format!(
                "Reached  {} of {} situations",
                situations.len() - missed.len(),
                situations.len()
            ));
            lines.extend(missed);
        }
        let (by_line, toggles) = (self.coverage().lines(), self.coverage().toggles());
        if by_line.points > 0 {
            let toggled = match toggles.points {
                0 => "toggles not counted".to_owned(),
                points => format!("{} of {points} toggles", toggles.covered),
            };
            let (covered, points) = (by_line.covered, by_line.points);
            lines.push(format!("Covered  {covered} of {points} lines and branches, {toggled}"));
            lines.extend(self.coverage().lines_not_covered().iter().map(|place| format!("Missed   {place}")));
        }
        lines
    }
}
