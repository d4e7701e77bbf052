//! Gradescope's `results.json`, which is about one student.

use serde_json::{Value, json};

use super::{printable, text};
use crate::grade::record::{Counterexample, Group, Record};

/// Platforms refuse large results whole, with a message that blames the grader.
const LONGEST_OUTPUT: usize = 16_000;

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
        },
    });
    if let Some(score) = record.score {
        results["score"] = score.into();
        results["tests"] = record.groups.iter().map(test).collect();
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
