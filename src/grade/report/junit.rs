//! JUnit XML: a suite a student, and a case a group.

use std::io;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::{points, text};
use crate::grade::record::{Group, Record, Status};

pub fn report(title: &str, records: &[Record]) -> io::Result<String> {
    let mut report = Report::new(title);
    report.add_test_suites(records.iter().map(suite));
    Ok(xml_characters(&report.to_string().map_err(io::Error::other)?))
}

/// Replaces the characters that XML forbids. One of them makes a parser refuse the whole file.
pub fn xml_characters(text: &str) -> String {
    let is_forbidden = |c| matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, "\u{fffd}")
}

fn suite(record: &Record) -> TestSuite {
    let mut suite = TestSuite::new(&record.student);
    suite.add_properties([
        ("score", record.score.map(points).unwrap_or_default().as_str()),
        ("max_score", &points(record.max_score)),
        ("status", record.status.name()),
        ("diagnosis", &record.diagnosis.join(" ")),
    ]);
    for mut case in whole_submission(record).into_iter().chain(record.groups.iter().map(group)) {
        case.set_classname(&record.student);
        suite.add_test_case(case);
    }
    suite
}

/// A case for whatever kept the submission from being graded in full.
fn whole_submission(record: &Record) -> Option<TestCase> {
    let mut status = TestCaseStatus::non_success(match record.status {
        Status::Graded => return None,
        Status::Unreadable | Status::NotLoaded | Status::OutOfTime => NonSuccessKind::Failure,
        Status::GraderFault | Status::NeedsReview => NonSuccessKind::Error,
    });
    status.set_type(record.status.name()).set_message(record.status.name());
    status.set_description(record.reason.as_deref().unwrap_or_default());
    Some(TestCase::new("submission", status))
}

fn group(group: &Group) -> TestCase {
    let mut status = TestCaseStatus::success();
    if !group.is_passed() {
        status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        status.set_message(text::tally(group)).set_description(text::details(group).join("\n\n"));
    }
    let mut case = TestCase::new(&group.name, status);
    case.add_properties([
        ("score", &*points(group.score)),
        ("max_score", &points(group.max_score)),
    ]);
    case
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grade::record::Identity;

    #[test]
    fn no_name_puts_a_forbidden_character_into_the_file() {
        let name: String = ['\u{fffe}', '\u{ffff}', 'é'].into_iter().chain('\0'..' ').collect();
        let xml = report(&name, &[Record::new(&name, Identity::default(), 1.0)]).unwrap();
        let is_allowed = |c| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}');
        assert!(xml.contains('é') && xml.chars().all(is_allowed), "{xml:?}");
    }
}
