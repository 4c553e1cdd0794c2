//! The table that `cosim` prints.

use crate::api::CosimReport;
use crate::api::describe::describe;
use crate::code::NrLink;
use crate::cosim::Spread;
use crate::hdl::Top;

pub(super) fn table(report: &CosimReport) -> String {
    let core = &report.core;
    let encoder = if core.encoder { " and its encoder" } else { "" };
    let mut lines = vec![
        match report.varies_code {
            true if core.has_modes() => {
                format!("Code     {} modes, a new one for each frame", core.modes().len())
            }
            true => format!("Code     5G NR {}, a new one for each frame", NrLink::names(core.links())),
            false => format!("Code     {}", describe(&core.code)),
        },
        format!(
            "Core     {} ({}){encoder} in {}, seed {}\n",
            Top::Decoder.name(core),
            core.kind(),
            report.simulator,
            report.seed
        ),
    ];
    let title = ["", "frames", "mismatches", "PER", "case 1", "2", "3", "4", "cycles", "latency", "interval"];
    let rows: Vec<_> = [title.map(String::from)]
        .into_iter()
        .chain((0..report.rows.len()).map(|row| cells(report, row)))
        .collect();
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    for row in &rows {
        let figures =
            row.iter().enumerate().skip(1).map(|(column, cell)| format!("  {cell:>0$}", width(column)));
        lines.push(format!("{:1$}", row[0], width(0)) + &figures.collect::<String>());
    }
    lines.push(
        "\nCycles are least/mean/most. Latency is of frames that found the core empty; interval is a mean."
            .into(),
    );
    lines.extend(findings(report));
    lines.extend(report.trace.iter().map(|path| format!("Waveform {path}")));
    lines.push(match report.failure() {
        Some(failure) => format!("FAILED   {failure}"),
        None if report.passed() => format!("PASSED   0 mismatches in {} frames", report.frames()),
        None => "FAILED   no mismatch, but not every situation was reached; try more --frames".into(),
    });
    lines.join("\n")
}

fn cells(report: &CosimReport, row: usize) -> [String; 11] {
    let (subject, tally) = &report.rows[row];
    let mismatches = u64::from(report.failure_in(row).is_some());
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
        or_dash(tally.per().map(|per| format!("{per:.2e}"))),
        case_1,
        case_2,
        case_3,
        case_4,
        spread(tally.cycles),
        spread(tally.latency),
        or_dash(tally.interval.mean().map(|mean| format!("{mean:.1}"))),
    ]
}

fn findings(report: &CosimReport) -> Vec<String> {
    let mut lines = Vec::new();
    lines.extend(
        report.core.skips().then(|| format!("Skipped  {} frames, each as the model does", report.skipped())),
    );
    let situations = report.situations();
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
    let (by_line, toggles) = (report.coverage().lines(), report.coverage().toggles());
    if by_line.points > 0 {
        let toggled = match toggles.points {
            0 => "toggles not counted".to_owned(),
            points => format!("{} of {points} toggles", toggles.covered),
        };
        let (covered, points) = (by_line.covered, by_line.points);
        lines.push(format!("Covered  {covered} of {points} lines and branches, {toggled}"));
        lines.extend(report.coverage().lines_not_covered().iter().map(|place| format!("Missed   {place}")));
    }
    lines
}
