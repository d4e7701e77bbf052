//! Files that the first release wrote, in `version-1/`, still open and mean the same.

use crate::course::Course;
use crate::support::installed;

const STUDENTS: [&str; 2] = ["dynamic-scope", "subtracts-backwards"];

/// The released assignment in `hw`, its handout in `given`, and its marks in `out`.
fn released() -> Course {
    let course = Course::from_template("pisa-ocaml-functional");
    let stored = |path: &str| {
        std::fs::read(format!("{}/tests/grading/version-1/{path}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    };
    course.write("hw/assignment.toml", stored("assignment.toml"));
    course.write("given/assignment.toml", stored("handout/assignment.toml"));
    for name in ["class.json", "grades.csv"] {
        course.write(&format!("out/{name}"), stored(&format!("marks/{name}")));
    }
    for student in STUDENTS {
        course.write(
            &format!("class/{student}.ml"),
            course.read(&format!("hw/submissions/{student}.ml")),
        );
        course.write(
            &format!("out/{student}/result.json"),
            stored(&format!("marks/{student}/result.json")),
        );
    }
    course
}

#[test]
fn an_assignment_and_its_handout_give_the_marks_that_they_gave() {
    if !installed("ocaml") {
        return;
    }
    let course = released();
    let grades = course.read("out/grades.csv");
    course.grade();
    assert_eq!(course.read("out/grades.csv"), grades);
    let tried =
        STUDENTS.map(|it| course.run(&["try", "given", &format!("class/{it}.ml"), "--json"]));
    assert_eq!(tried.map(|run| run.json()["score"].as_f64()), [Some(18.57), Some(16.66)]);
}

#[test]
fn a_folder_of_marks_can_still_be_exported() {
    let course = released();
    course.succeed(&["export", "out", "--for", "gradescope", "--student", "dynamic-scope"]);
    let results: serde_json::Value = serde_json::from_str(&course.read("results.json")).unwrap();
    assert_eq!(results["score"], 28.23);
}

#[test]
fn an_upgrade_keeps_the_old_file_the_cases_and_the_total() {
    let course = released();
    let old = course.read("hw/assignment.toml");
    course.succeed(&["upgrade", "hw"]);
    assert_eq!(course.read("hw/assignment.version-1.toml"), old);
    assert!(course.read("hw/assignment.toml").contains("Diff(Eint 5, Eint 2)"));
    assert!(course.succeed(&["upgrade", "hw"]).stdout.contains("newest version already"));
    if installed("ocaml") {
        assert_eq!(course.grade().stderr, "");
        assert_eq!(course.faults("dynamic-scope"), [("dynamic-scope".to_owned(), 6.6)]);
        assert_eq!(course.result("dynamic-scope")["max_score"], 30.0);
    }
}
