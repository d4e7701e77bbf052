//! The class report, and the teacher's decisions that follow from it.

use serde_json::json;

use crate::browser::Browser;
use crate::course::bugs::{BACKWARDS, DYNAMIC_SCOPE, UNCHECKED_NOT};
use crate::course::{BY_TOPIC, Course, GRADE, SOLUTION, solution_with_all};
use crate::support::installed;

/// Four students, of whom two share a fault.
fn graded_class() -> Option<Course> {
    let course = Course::new(&format!("{BY_TOPIC}random = 0"));
    course.write("class/right.ml", SOLUTION);
    course.write("class/dynamic.ml", solution_with_all(&[DYNAMIC_SCOPE]));
    course.write("class/dynamic-and-backwards.ml", solution_with_all(&[DYNAMIC_SCOPE, BACKWARDS]));
    course.write("class/<b>unchecked.ml", solution_with_all(&[UNCHECKED_NOT]));
    let run = installed("ocaml").then(|| course.grade())?;
    assert!(run.stdout.contains("the class report has 1 question for you"), "{run:?}");
    Some(course)
}

#[test]
fn one_decision_changes_every_mark_without_running_anyone_again() {
    let Some(course) = graded_class() else { return };
    let decide = |decisions: &str| {
        course.write("hw/decisions.toml", decisions);
        let run = course.grade();
        assert!(run.stdout.contains("(4 kept") && !run.stdout.contains("question"), "{run:?}");
        assert_eq!(run.stderr, "");
        ["dynamic", "dynamic-and-backwards", "<b>unchecked"]
            .map(|it| course.result(it)["score"].as_f64().unwrap())
    };
    assert_eq!(decide("[fault.dynamic-scope]\nallow = true"), [100.0, 97.0, 99.8]);
    assert!(!course.feedback("dynamic").contains("dynamic-scope"));
    let costs = "[fault.dynamic-scope]\ncost = 5\nname = 'Closures'\ncomment = 'See week 4.'\n[fault.'any construct: accepts']\ncost = 50";
    // A topic loses no more than it has.
    assert_eq!(decide(costs), [95.0, 92.0, 94.0]);
    course.assert_feedback_has("dynamic", "Fix this first: Closures");
    course.assert_feedback_has("dynamic", "See week 4.");
    assert!(course.read("out/grades.csv").contains("dynamic,95,100"));
}

#[test]
fn a_mark_set_by_hand_survives_regrading_and_reaches_no_handout() {
    let Some(course) = graded_class() else { return };
    course.write("hw/decisions.toml", "[student.dynamic]\nmark = 90\nreason = 'Fixed at the oral exam.'\n[fault.'Not: accepts']\nallow = true");
    course.succeed(&[&GRADE[..], &["--fresh"]].concat());
    assert_eq!(course.result("dynamic")["score"], 90.0);
    course.assert_feedback_has("dynamic", "Your teacher set this mark: Fixed at the oral exam.");
    assert_eq!(course.run(&["try", "hw", "class/dynamic.ml", "--json"]).json()["score"], 78.0);
    course.succeed(&["handout", "hw", "--out", "given"]);
    assert!(!course.all_text("given").contains("oral"));
    course.succeed(&["try", "given", "class/<b>unchecked.ml"]);
}

#[test]
fn a_decision_that_cannot_be_meant_is_refused_or_warned_of() {
    let Some(course) = graded_class() else { return };
    for (decisions, code, complaint) in [
        ("[student.dynamic]\nmark = 90", 2, "`mark` and `reason` go together"),
        ("[student.dynamic]\nmark = 101\nreason = ''", 2, "above the assignment's total"),
        ("[fault.dynamic-scope]\ncost = -1", 2, "decisions.toml:1:8"),
        ("[fault.dynamic-scope]\nalow = true", 2, "did you mean `allow`?"),
        ("version = 2", 2, "reads up to version 1"),
        ("[fault.dynamic-scop]\nallow = true", 0, "did you mean `dynamic-scope`?"),
        ("[student.dinamic]\nreviewed = true", 0, "did you mean `dynamic`?"),
    ] {
        course.write("hw/decisions.toml", decisions);
        let run = course.run(&GRADE);
        assert!(run.code == code && run.stderr.contains(complaint), "{decisions}: {run:?}");
    }
}

#[test]
fn the_class_report_shows_each_fault_once_with_a_decision_that_can_be_pasted() {
    let Some((course, mut browser)) = graded_class().zip(Browser::start()) else { return };
    browser.open_until(&course.path("out/index.html"), "", "#filter:not([hidden])");
    let faults = browser.texts(".fault > summary");
    assert_eq!(faults.len(), 3, "{faults:?}");
    assert!(
        ["caller's environment", "2 students", "22"].iter().all(|it| faults[0].contains(it)),
        "{faults:?}"
    );
    assert_eq!(browser.texts(".fault[open] .program").len(), 1);
    assert_eq!(browser.eval("document.querySelectorAll('#students th b').length"), json!(0));
    let decision = browser.text(".fault[open] .decision").replace("cost = 22", "cost = 2");
    course.write("hw/decisions.toml", decision);
    course.grade();
    browser.open_until(&course.path("out/index.html"), "", "#filter:not([hidden])");
    assert_eq!(browser.texts("#questions"), Vec::<String>::new());
    browser.eval("document.getElementById('students').scrollIntoView()");
    browser.click("#students thead th:nth-child(2) button");
    assert_eq!(browser.texts("#students tbody td:nth-child(2)"), ["95", "98", "99.8", "100"]);
}
