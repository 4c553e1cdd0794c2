//! Runs a core in a simulator, and reports how it compares with the golden model.

mod failure;
pub(crate) mod junit;
pub(crate) mod options;
mod replay;
pub(crate) mod report;
mod series;
pub(crate) mod subject;
mod waveform;

use std::time::{Duration, Instant};

use self::failure::{Explained, Inquiry};
use self::junit::Junit;
pub use self::options::CosimOptions;
pub use self::report::CosimReport;
use self::series::Series;
use self::subject::Subject;
use self::waveform::Opening;
use super::{Monitor, Rtl, limits};
use crate::cosim::{Cosim, Fault, FaultKind, Settings, Tally};
use crate::error::{Result, ensure};
use crate::formats::atomic::Output;
use crate::handoff;
use crate::hdl::Top;

/// Compares every bit that a core gives with the golden model, as `pcm-rtl cosim` does.
///
/// A core that is wrong is no error: ask [`CosimReport::passed`]. An error means that the run could not be made.
pub fn cosim(rtl: &Rtl, options: &CosimOptions, monitor: &Monitor) -> Result<CosimReport> {
    let mut junit = Junit::new(options);
    junit.write_unfinished()?;
    let report = monitor.with_tools(|| run(rtl, options, monitor));
    report
        .and_then(|report| junit.write(&report).map(|()| report))
        .inspect_err(|error| junit.write_error(error))
}

fn run(rtl: &Rtl, options: &CosimOptions, monitor: &Monitor) -> Result<CosimReport> {
    let core = rtl.core()?;
    let differences = rtl.differences(&core, monitor);
    // The scale is applied in front of the core, so it alone may differ from a folder's.
    let core = match options.capture.scale {
        Some(scale) => core.rescaled(scale)?,
        None => core,
    };
    let core = options.fit(&core)?;
    options.check()?;
    // Opened first, so that a wrong path costs no run.
    let coverage = options.coverage.as_deref().map(Output::create).transpose()?;
    options.trace.as_deref().map(Output::create).transpose()?;
    let mut capture = options.open_capture(&core)?;
    let all_series = match &mut capture {
        Some((capture, length)) => vec![options.replay(&core, capture, *length)],
        None if options.regress => options.scenarios(&core)?,
        None => options.points(&core)?,
    };
    let report = CosimReport::new(&core, options, differences);
    let report = match rtl.folder().and_then(|folder| handoff::known_fault(&core, folder)) {
        Some(fault) => outdated(rtl, report, all_series, options, fault),
        None => run_series(rtl, report, all_series, options, monitor)?,
    };

    if let Some((capture, _)) = &capture {
        super::stream::tell(capture.remarks(true), monitor);
    }
    if let Some(mut output) = coverage {
        output.write(report.coverage().to_text().as_bytes())?;
        output.commit()?;
    }
    Ok(report)
}

/// The report of a core that is known to be wrong, which fails its first series.
fn outdated(
    rtl: &Rtl,
    mut report: CosimReport,
    all_series: Vec<Series>,
    options: &CosimOptions,
    message: String,
) -> CosimReport {
    let frame = options.first_frame;
    let subject = all_series.into_iter().next().map_or(Subject::Input, |series| series.subject);
    let fault = Fault { kind: FaultKind::Outdated, module: Top::Decoder, frame, cycle: 0, message };
    report.failure = Some(Explained::new(fault, replay::command(rtl, options, frame..frame + 1, &subject)));
    report.add(subject, Tally::default(), Duration::ZERO);
    report
}

/// Runs up to the first failure.
fn run_series(
    rtl: &Rtl,
    mut report: CosimReport,
    all_series: Vec<Series>,
    options: &CosimOptions,
    monitor: &Monitor,
) -> Result<CosimReport> {
    let (core, start) = (&report.core.clone(), Instant::now());
    let length = all_series.iter().map(|series| series.length).sum();
    let settings = Settings {
        folder: rtl.folder().map(Into::into),
        simulator: options.simulator,
        coverage: options.coverage.is_some(),
        toggles: !options.no_toggles,
        checks_timing: !options.ignore_timing,
        keeps_code: options.keeps_code(),
        channel: options.channel,
        timeout: options.timeout,
        ..Settings::new(core, length, options.seed, limits::threads(options.threads)?)
    };
    let cosim = Cosim::new(core, settings.clone(), &|text| monitor.note(text))?;
    let (mut done, mut opening) = (0, Opening::new(core, options));
    for Series { subject, jobs, length: frames } in all_series {
        let step = subject.to_string();
        let progress = |frames: u64| monitor.progress(&step, done + frames, Some(length));
        progress(0);
        let (tally, failure) = cosim.run(
            jobs.map(|job| monitor.ensure_not_cancelled().and(job).inspect(|job| opening.offer(job))),
            &progress,
        )?;
        ensure!(
            tally.frames > 0 || failure.is_some(),
            "{subject} has no frame to check; lower --first-frame"
        );
        if let Some(failure) = failure {
            let inquiry =
                Inquiry { core, settings: &settings, differences: &report.differences, options, monitor };
            let replay = replay::command(rtl, options, failure.job.frames.clone(), &subject);
            report.failure = Some(inquiry.explain(&failure, replay)?);
        }
        // The first row has the time of the build.
        report.add(subject, tally, start.elapsed().saturating_sub(report.times.iter().sum()));
        done += frames;
        if report.failure.is_some() {
            return Ok(report);
        }
    }
    report.trace = opening.write(core, &settings, monitor)?;
    Ok(report)
}
