//! The report as JUnit XML: a test case for each row, and for each situation of a regression.
//!
//! CI publishes whatever file it finds, so an earlier run's report must never outlast a later run.
//! It is replaced by an error as the run starts, which holds even if the run is killed.

use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::options::CosimOptions;
use super::report::CosimReport;
use crate::error::{Result, invalid};
use crate::formats::atomic::{self, Kept};
use crate::formats::input::Input;
use crate::hdl::Top;

const TITLE: &str = "pcm-rtl cosim";

/// Whether a file starts as a JUnit report does.
pub(crate) fn is_report(path: &Path) -> bool {
    let start = || Input::open(path).and_then(|mut input| input.peek(256));
    path.is_file() && start().is_ok_and(|start| String::from_utf8_lossy(&start).contains("<testsuite"))
}

/// A run's report, if it has one.
pub(crate) struct Junit(Option<Kept>);

impl Junit {
    /// There is none where writing it would lose the input. The run then refuses that.
    pub fn new(options: &CosimOptions) -> Self {
        let loses_no_input =
            |path: &&Path| options.input.iter().all(|input| atomic::ensure_distinct(input, path).is_ok());
        Self(
            options
                .junit
                .as_deref()
                .filter(|path| !atomic::is_stdout(path))
                .filter(loses_no_input)
                .map(Kept::new),
        )
    }

    pub(super) fn write_unfinished(&mut self) -> Result<()> {
        // A pipe or a device keeps nothing from before, and must get one document alone.
        let is_replaced = |Kept { path, .. }: &&mut Kept| path.is_file() || path.is_dir() || !path.exists();
        let Some(file) = self.0.as_mut().filter(is_replaced) else { return Ok(()) };
        file.write(error_document(&"the run did not finish: it was interrupted, or is still going on")?)
    }

    /// The error itself is what the caller reports, so a failure to write it as well is dropped.
    pub fn write_error(&mut self, error: &dyn Display) {
        if let Some(file) = &mut self.0 {
            let _ = error_document(error).and_then(|document| file.write(document));
        }
    }

    pub(super) fn write(&mut self, report: &CosimReport) -> Result<()> {
        self.0.as_mut().map_or(Ok(()), |file| file.write(document(report)?))
    }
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
    let mut whole = Duration::ZERO;
    for mut suite in suites {
        let time = suite.test_cases.iter_mut().map(|case| *case.time.get_or_insert_default()).sum();
        suite.set_time(time);
        document.add_test_suite(suite);
        whole += time;
    }
    let xml =
        document.set_time(whole).to_string().map_err(|error| invalid!("cannot write JUnit XML: {error}"))?;
    // Jenkins's schema does not allow it on the outermost element.
    Ok(xml.replacen(" skipped=\"0\"", "", 1))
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
        case.set_system_out(format!("{} frames matched", tally.frames)).set_time(report.times[index]);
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
