//! Each Pisa template, with no edit: its samples are named for what they show.

use std::fs;

use serde_json::json;

use crate::course::Course;
use crate::support::{Run, denota, installed};

/// Grades the samples and the solution, and gives how many samples were diagnosed by their names.
fn grade_samples(template: &str) -> (Course, usize) {
    let course = Course::from_template(template);
    let run = course.succeed(&["grade", "hw", "hw/submissions", "--out", "out"]);
    assert_eq!(run.stderr, "", "the solution gets full marks, and no case is left out");
    let mistakes = denota(&["mistakes", "--lang", "pisa", "--json"]).json();
    let mut diagnosed = 0;
    for entry in fs::read_dir(course.path("hw/submissions")).unwrap() {
        let name = entry.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        let result = course.result(&name);
        let (score, most) =
            (result["score"].as_f64().unwrap(), result["max_score"].as_f64().unwrap());
        assert_eq!(score == most, name.starts_with("right"), "{}", course.feedback(&name));
        assert_eq!(score == 0.0, name.starts_with("does-not"), "{}", course.feedback(&name));
        if mistakes.as_array().unwrap().iter().any(|mistake| mistake["name"] == name) {
            assert_eq!(result["diagnosis"], json!([name]));
            course.assert_feedback_has(&name, &format!("fits:     {name}"));
            diagnosed += 1;
        }
    }
    let starter = course.run(&["try", "hw", "hw/starter", "--json"]);
    assert_eq!((starter.code, &starter.json()["status"]), (1, &json!("graded")));
    assert_eq!(starter.json()["diagnosis"], json!([]));
    (course, diagnosed)
}

#[test]
fn functional_interpreters_are_diagnosed_by_name() {
    if installed("ocaml") {
        let (course, diagnosed) = grade_samples("pisa-ocaml-functional");
        assert_eq!(diagnosed, 6);
        assert_eq!(course.result("subtracts-backwards")["diagnosis"], json!([]));
        course.assert_feedback_has("subtracts-backwards", "`Diff` gives a wrong result");
        course.assert_feedback_has("does-not-compile", "does-not-compile.ml\", line");
        // OCaml 4 and 5 word the error differently.
        assert!(course.read("out/grades.csv").contains("has type"));
    }
}

#[test]
fn interpreters_with_classes_are_diagnosed_by_name() {
    if installed("ocaml") {
        assert_eq!(grade_samples("pisa-ocaml-objects").1, 8);
    }
}

#[test]
fn programs_are_marked_by_their_drivers() {
    let (course, _) = grade_samples("pisa-program");
    assert_eq!(course.result("calls-fee-by-name")["diagnosis"], json!(["names-bound-late"]));
    course.assert_feedback_has("uses-a-loop", "`While` is forbidden");
    assert_eq!(course.result("uses-a-loop")["score"], 90.0);
}

#[test]
fn tests_are_marked_by_what_they_expose() {
    let (course, _) = grade_samples("pisa-tests");
    assert_eq!(course.result("believes-in-dynamic-scope")["diagnosis"], json!(["dynamic-scope"]));
    // Three right answers of the eight asked for, and no mistake exposed.
    assert_eq!(course.result("too-few")["score"], 11.25);
}

#[test]
fn init_overwrites_nothing_and_suggests_a_template() {
    let course = Course::new("mine");
    assert_eq!(course.run(&["init", "hw", "--template", "pisa-tests"]).code, 2);
    assert_eq!(course.read("hw/assignment.toml"), "mine");
    assert!(!course.path("hw/solution").exists());
    let run = course.run(&["init", "new", "--template", "pisa-test"]);
    assert!(run.stderr.contains("did you mean `pisa-tests`?"), "{run:?}");
}

#[test]
fn every_template_can_be_made() {
    let listed = denota(&["init", "--list"]).stdout;
    assert!(listed.lines().count() >= 4);
    for line in listed.lines() {
        let course = Course::from_template(line.split(' ').next().unwrap());
        for part in ["assignment.toml", "solution", "starter", "submissions"] {
            assert!(course.path("hw").join(part).exists(), "no {part} in {line}");
        }
        for file in fs::read_dir(course.path("hw/starter")).unwrap().map(Result::unwrap) {
            let advice = format!("denota try . starter/{}", file.file_name().display());
            assert!(fs::read_to_string(file.path()).unwrap().contains(&advice), "{line}");
        }
    }
}

#[test]
fn only_marking_needs_the_host_language() {
    for (template, package) in [("pisa-ocaml-functional", "ocaml-nox"), ("classc-racket", "racket")]
    {
        let course = Course::from_template(template);
        let run = |line: &str| -> Run {
            let args: Vec<&str> = line.split(' ').collect();
            course.command(&args).env("PATH", "/nowhere").output().unwrap().into()
        };
        assert_eq!(run("handout hw --out given").code, 0);
        for marking in ["try given given/starter", "grade hw hw/submissions --out out"].map(run) {
            let advice = format!("apt install {package}");
            assert!(marking.code == 2 && marking.stderr.contains(&advice), "{marking:?}");
        }
        assert!(!course.path("out").exists());
    }
}
