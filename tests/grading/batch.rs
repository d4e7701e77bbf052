//! A whole class: a row for everyone, the same marks twice, and resuming.

use std::fs;
use std::process::Stdio;

use serde_json::json;

use crate::course::{Course, GRADE, OCAML, SOLUTION, group, solution_with};
use crate::protocol::{SPEAKER, for_shell};
use crate::support::installed;

#[test]
fn unruly_submissions_harm_no_other_and_marks_repeat() {
    if !installed("ocaml") {
        return;
    }
    let hidden = "[[group]]\nname = 'random'\nweight = 1\nhidden = true\nrandom = 2";
    let groups = group("one", &["Minus(Eint 0)"]) + hidden;
    let course = Course::new(&format!(
        "{OCAML}constructs = ['Eint', 'Minus']\n[limits]\ncase_seconds = 0.4\n{groups}"
    ));
    let unruly = [
        ("loops", "while true do () done"),
        ("floods", "while true do print_string \"flood flood flood\" done"),
        ("exits", "Stdlib.exit 0"),
        ("does-not-compile", "1 +"),
    ];
    for (name, deed) in unruly {
        course.write(
            &format!("class/{name}.ml"),
            solution_with("  match e with", &format!("({deed}); match e with")),
        );
    }
    course.write(
        "class/leaves-a-child.ml",
        format!("let _ = Sys.command \"sleep 20 &\"\n{SOLUTION}"),
    );
    course.write("class/wrong.ml", solution_with("| Eint n -> Int n", "| Eint n -> Int (n + 1)"));
    course.write("class/right.ml", SOLUTION);
    course.grade();
    for (name, _) in unruly {
        assert_eq!(course.result(name)["score"], 0.0, "{}", course.feedback(name));
    }
    course.assert_full_marks("right");
    course.assert_full_marks("leaves-a-child");
    let first = (course.read("out/grades.csv"), course.result("wrong"));
    assert_eq!(first.0.lines().count(), 1 + 7);
    course.succeed(&[&GRADE[..], &["--fresh", "--jobs", "1"]].concat());
    assert_eq!((course.read("out/grades.csv"), course.result("wrong")), first);
}

fn two_students() -> Course {
    let course = for_shell("", &group("all", &["Eint 1"]));
    course.write("class/a.sh", SPEAKER);
    course.write("class/b.sh", SPEAKER);
    course
}

#[test]
fn only_what_has_changed_is_graded_again() {
    let course = two_students();
    course.grade();
    assert!(course.grade().stdout.contains("(2 kept from an earlier run)"));
    course.write("class/b.sh", "exit 1");
    assert!(course.grade().stdout.contains("1 not-loaded (1 kept"));
    course.write("out/a/result.json", "{\"version\": 1, \"stud");
    assert!(course.grade().stdout.contains("(1 kept"));
    course.assert_full_marks("a");
    course.write(
        "hw/assignment.toml",
        course.read("hw/assignment.toml").replace("weight = 1", "weight = 2"),
    );
    assert!(!course.grade().stdout.contains("kept"));
    assert_eq!(course.result("a")["score"], 2.0);
}

#[test]
fn an_interrupted_batch_goes_on_where_it_stopped() {
    let course = two_students();
    course.write("class/b.sh", "sleep 30");
    let mut command = course.command(&[&GRADE[..], &["--jobs", "1"]].concat());
    let mut grader = command.stderr(Stdio::piped()).spawn().unwrap();
    while !course.path("out/a/result.json").exists() && grader.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let id = rustix::process::Pid::from_child(&grader);
    rustix::process::kill_process(id, rustix::process::Signal::INT).unwrap();
    let output = grader.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("interrupted after 1"), "{output:?}");
    assert!(!course.path("out/b/result.json").exists());
    course.write("class/b.sh", SPEAKER);
    assert!(course.grade().stdout.contains("2 with full marks (1 kept"));
}

#[test]
fn a_fault_of_the_grader_is_no_zero_and_is_not_kept() {
    let course = two_students();
    let broken = course.command(&GRADE).env("TMPDIR", course.path("missing")).output().unwrap();
    assert!(broken.status.success(), "{broken:?}");
    let result = course.result("a");
    assert_eq!((&result["status"], &result["score"]), (&json!("grader-fault"), &json!(null)));
    assert!(course.read("out/grades.csv").contains("a,,1,grader-fault"));
    course.grade();
    course.assert_full_marks("a");
}

#[test]
fn a_result_that_a_student_hands_in_is_not_believed() {
    let course = two_students();
    course.grade();
    course.write("class/forger/result.json", course.read("out/a/result.json"));
    course.grade();
    assert_eq!(course.result("forger")["score"], 0.0);
}

#[test]
fn results_of_a_newer_version_are_left_alone() {
    let course = two_students();
    course.write("out/a/result.json", "{\"version\": 99}");
    assert_eq!(course.run(&GRADE).code, 2);
    assert_eq!(course.read("out/a/result.json"), "{\"version\": 99}");
}

#[test]
fn wrong_usage_is_refused_before_anything_is_written() {
    let course = two_students();
    fs::create_dir(course.path("nobody")).unwrap();
    for (args, complaint) in [
        (["grade", "hw", "class", "--out", "class/out"], "lies inside"),
        (["grade", "hw", "nobody", "--out", "out"], "no submissions"),
        (["grade", "class", "hw", "--out", "out"], "denota init"),
    ] {
        let run = course.run(&args);
        assert!(run.code == 2 && run.stderr.contains(complaint), "{run:?}");
    }
    assert!(!course.path("out").exists() && !course.path("class/out").exists());
}
