//! The report as JUnit XML: a test case for each row, and for each situation of a regression.

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::report::Report;
use crate::error::{Result, invalid};
use crate::hdl::Top;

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

pub(super) fn document(report: &Report) -> Result<String> {
    let top = Top::Decoder.name(report.core);
    let mut document = quick_junit::Report::new("pcm-rtl cosim");
    let mut runs = TestSuite::new(&top);
    for (index, (subject, tally)) in report.rows.iter().enumerate() {
        let failure =
            report.failure_in(index).map(|failure| (failure.fault.message.as_str(), failure.to_string()));
        let mut case = case(&top, subject.to_string(), failure);
        case.set_system_out(format!("{} frames matched", tally.frames));
        runs.add_test_case(case);
    }
    document.add_test_suite(runs);

    let situations = report.situations();
    if !situations.is_empty() {
        let name = format!("{top}.situations");
        let mut suite = TestSuite::new(&name);
        suite.add_test_cases(situations.into_iter().map(|(situation, is_reached)| {
            case(&name, situation.to_string(), (!is_reached).then(|| ("not reached", String::new())))
        }));
        document.add_test_suite(suite);
    }
    document.to_string().map_err(|error| invalid!("cannot write JUnit XML: {error}"))
}
