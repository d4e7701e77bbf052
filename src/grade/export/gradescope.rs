//! Gradescope's `results.json`, which is about one student.

use serde_json::{Value, json};

use crate::grade::record::{Counterexample, Group, Record, Status};
use crate::grade::report::{printable, text};

/// Platforms refuse large results whole, with a message that blames the grader.
const LONGEST_OUTPUT: usize = 16_000;
const IN_REVIEW: &str = "Your teacher has to look at this submission, and will give the mark. \
    If Gradescope shows 0 points until then, that is not your mark.";

/// A fault of the grader gives no score at all, which Gradescope shows as its autograder's failure.
pub fn results(record: &Record) -> Value {
    let mut results = json!({
        "output": output(text::overview(record)),
        // The default would let a student's text in as HTML.
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "extra_data": {
            "status": record.status,
            "diagnosis": record.diagnosis,
            "isolation": record.isolation,
            "host": record.host,
        },
    });
    if let Some(score) = record.score {
        results["score"] = score.into();
        results["tests"] = record.groups.iter().map(test).collect();
    } else if record.status == Status::NeedsReview {
        // Gradescope shows results only if they have a score or a test.
        results["tests"] =
            json!([{ "name": "No mark yet", "status": "failed", "output": IN_REVIEW }]);
    }
    results
}

fn test(group: &Group) -> Value {
    // The pages of steps do not reach a student through Gradescope.
    let without_page = |example: &Counterexample| Counterexample { trace: None, ..example.clone() };
    let counterexamples = group.shown().iter().map(without_page).collect();
    let mut parts = vec![text::tally(group)];
    parts.extend(text::details(&Group { counterexamples, ..group.clone() }));
    json!({
        "name": group.name,
        "score": group.score,
        "max_score": group.max_score,
        "status": if group.is_passed() { "passed" } else { "failed" },
        "output": output(parts),
        "visibility": if group.hidden { "after_published" } else { "visible" },
    })
}

fn output(paragraphs: Vec<String>) -> String {
    let mut text = printable(&paragraphs.join("\n\n"));
    if text.len() > LONGEST_OUTPUT {
        text.truncate(text.floor_char_boundary(LONGEST_OUTPUT));
        text.push_str("\n[cut here]");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grade::record::Identity;

    /// The results of a student who lost marks on `program`.
    fn losing(program: &str, hidden: bool) -> Value {
        let (program, trace) = (program.to_owned(), Some("trace-1.html".to_owned()));
        let counterexamples = vec![Counterexample { program, trace, ..Counterexample::default() }];
        let group =
            Group { score: 4.0, max_score: 10.0, hidden, counterexamples, ..Group::default() };
        let blank = Record::new("any", Identity::default(), 10.0);
        results(&Record { score: Some(4.0), status: Status::Graded, groups: vec![group], ..blank })
    }

    #[test]
    fn a_group_is_a_test_whose_output_is_short_plain_text() {
        let results = losing(&format!("<b>\u{1b}{}", "é".repeat(100_000)), false);
        let test = &results["tests"][0];
        let seen = json!([results["score"], test["score"], test["status"], test["visibility"]]);
        assert_eq!(seen, json!([4.0, 4.0, "failed", "visible"]));
        let output = test["output"].as_str().unwrap();
        assert!(output.contains("<b>\u{fffd}é") && output.len() < 17_000);
        assert!(results["output_format"] == "text" && results["test_output_format"] == "text");
        assert!(!losing("Eint 1", false).to_string().contains("trace-1"));
    }

    #[test]
    fn a_hidden_groups_programs_are_never_shown() {
        let results = losing("Secret", true);
        assert!(!results.to_string().contains("Secret"));
        assert_eq!(results["tests"][0]["visibility"], "after_published");
    }

    #[test]
    fn a_fault_of_the_grader_has_no_score() {
        let results = results(&Record::new("any", Identity::default(), 10.0));
        assert!(results.get("score").is_none() && results.get("tests").is_none());
    }

    #[test]
    fn a_submission_in_review_has_words_and_no_score() {
        let blank = Record::new("any", Identity::default(), 10.0);
        let results = results(&Record { status: Status::NeedsReview, ..blank });
        assert!(!results.to_string().contains("score"), "{results}");
        assert!(results["output"].as_str().unwrap().contains("no mark yet"));
        assert_eq!(results["tests"][0]["output"], IN_REVIEW);
    }
}
