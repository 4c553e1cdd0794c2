//! The report as JUnit XML: a test case for each row, and for each situation of a regression.
//!
//! CI publishes whatever file it finds, so an earlier run's report must never outlast a later run.
//! It is replaced by an error as the run starts, which holds even if the run is killed.

use std::fmt::Display;
use std::path::Path;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::options::CosimOptions;
use super::report::CosimReport;
use crate::error::{Result, invalid};
use crate::formats::atomic;
use crate::formats::input::Input;
use crate::hdl::Top;

const TITLE: &str = "pcm-rtl cosim";

/// The report's path, unless writing there would lose the input. The run then refuses it.
fn destination(options: &CosimOptions) -> Option<&Path> {
    let path = options.junit.as_deref().filter(|path| !atomic::is_stdout(path))?;
    options.input.iter().all(|input| atomic::ensure_distinct(input, path).is_ok()).then_some(path)
}

/// Whether a file starts as a JUnit report does.
pub(crate) fn is_report(path: &Path) -> bool {
    let start = || Input::open(path).and_then(|mut input| input.peek(256));
    path.is_file() && start().is_ok_and(|start| String::from_utf8_lossy(&start).contains("<testsuite"))
}

pub(super) fn write_unfinished(options: &CosimOptions) -> Result<()> {
    // A pipe or a device keeps nothing from before, and must get one document alone.
    let is_replaced = |path: &&Path| path.is_file() || path.is_dir() || !path.exists();
    let Some(path) = destination(options).filter(is_replaced) else { return Ok(()) };
    atomic::write(path, error_document(&"the run did not finish: it was interrupted, or is still going on")?)
}

/// The error itself is what the caller reports, so a failure to write it as well is dropped.
pub(crate) fn write_error(options: &CosimOptions, error: &dyn Display) {
    if let Some(path) = destination(options) {
        let _ = error_document(error).and_then(|document| atomic::write(path, document));
    }
}

pub(super) fn write(options: &CosimOptions, report: &CosimReport) -> Result<()> {
    destination(options).map_or(Ok(()), |path| atomic::write(path, document(report)?))
}

fn error_document(error: &dyn Display) -> Result<String> {
    let (text, mut status) = (error.to_string(), TestCaseStatus::non_success(NonSuccessKind::Error));
    status.set_message(text.lines().next().unwrap_or_default()).set_description(&text);
    let (mut case, mut suite) = (TestCase::new("run", status), TestSuite::new(TITLE));
    case.set_classname(TITLE);
    suite.add_test_case(case);
    xml([suite])
}

fn xml(suites: impl IntoIterator<Item = TestSuite>) -> Result<String> {
    let mut document = quick_junit::Report::new(TITLE);
    document.add_test_suites(suites);
    document.to_string().map_err(|error| invalid!("cannot write JUnit XML: {error}"))
}

fn case(suite: &str, name: String, failure: Option<(&str, String)>) -> TestCase {
    let mut status = TestCaseStatus::success();
    if let Some((message, details)) = failure {
        status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        status.set_message(message).set_description(details);
    }
    let mut case = TestCase::new(name, status);
    case.set_classname(suite);
    case
}

fn document(report: &CosimReport) -> Result<String> {
    let top = Top::Decoder.name(&report.core);
    let mut runs = TestSuite::new(&top);
    for (index, (subject, tally)) in report.rows.iter().enumerate() {
        let failure =
            report.failure_in(index).map(|failure| (failure.fault.message.as_str(), failure.to_string()));
        let mut case = case(&top, subject.to_string(), failure);
        case.set_system_out(format!("{} frames matched", tally.frames));
        runs.add_test_case(case);
    }
    let mut suites = vec![runs];

    let situations = report.situations();
    if !situations.is_empty() {
        let name = format!("{top}.situations");
        let mut suite = TestSuite::new(&name);
        suite.add_test_cases(situations.into_iter().map(|(situation, is_reached)| {
            case(&name, situation.to_string(), (!is_reached).then(|| ("not reached", String::new())))
        }));
        suites.push(suite);
    }
    xml(suites)
}
