//! The bundle, unpacked and run as Gradescope does it.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

use serde_json::Value;

use crate::course::{BROKEN, Course, RIGHT};
use crate::support::{self, Run};

const BUNDLE: &str = "bundle homework --for gradescope --binary stand-in";

impl Course {
    /// Packing the real binary takes seconds, so a header stands in for it until it is unpacked.
    fn bundle(&self, flags: &str) -> Run {
        self.write("stand-in", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3e\0");
        let run = self.succeed(&format!("{BUNDLE}{flags}"));
        let zip = fs::File::open(self.at("autograder.zip")).unwrap();
        zip::ZipArchive::new(zip).unwrap().extract(self.at("autograder/source")).unwrap();
        let binary = self.at("autograder/source/denota");
        assert_eq!(fs::read(&binary).unwrap(), fs::read(self.at("stand-in")).unwrap());
        fs::remove_file(&binary).unwrap();
        std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_denota"), binary).unwrap();
        self.write("autograder/run_autograder", self.read("autograder/source/run_autograder"));
        run
    }

    fn script(&self, path: &str) -> Run {
        Command::new("bash").arg(self.at(path)).output().unwrap().into()
    }

    fn set_up(&self) -> Run {
        self.script("autograder/source/setup.sh")
    }

    fn run_autograder(&self) -> Value {
        let run = self.script("autograder/run_autograder");
        assert_eq!(run.code, 0, "{run:?}");
        serde_json::from_str(&self.read("autograder/results/results.json")).unwrap()
    }

    fn edit(&self, path: &str, change: impl Fn(String) -> String) {
        self.write(path, change(self.read(path)));
    }
}

#[test]
fn the_bundle_grades_in_gradescopes_layout() {
    let course = Course::new("pisa-program");
    course.write("homework/marks/grades.csv", "");
    course.write("homework/Grades-filled.csv", "");
    course.bundle(" --allow-weak-isolation");
    for private in ["submissions", "marks", "Grades-filled.csv"] {
        assert!(!course.at(&format!("autograder/source/assignment/{private}")).exists());
    }
    assert!(course.read("autograder/run_autograder").contains("--allow-weak-isolation"));
    let setup = course.set_up();
    assert_eq!(setup.code, 0, "{setup:?}");

    fs::create_dir(course.at("autograder/submission")).unwrap();
    let results = course.run_autograder();
    assert_eq!(results["score"], 0.0);
    for closed in ["autograder/source", "autograder/results"] {
        assert_eq!(fs::metadata(course.at(closed)).unwrap().mode() & 0o077, 0, "{closed}");
    }
    assert!(results["output"].as_str().unwrap().contains("no file to grade"), "{results:#}");

    course.write("autograder/submission/accounts.pisa", RIGHT);
    let results = course.run_autograder();
    let tests = results["tests"].as_array().unwrap();
    let most: f64 = tests.iter().map(|test| test["max_score"].as_f64().unwrap()).sum();
    assert!(most > 0.0 && results["score"] == most, "{results:#}");
    assert!(tests.iter().all(|test| test["status"] == "passed"));
}

#[test]
fn results_are_written_when_the_grader_fails() {
    let course = Course::new("pisa-program");
    course.bundle("");
    assert!(!course.read("autograder/run_autograder").contains("--allow-weak-isolation"));
    course.write("autograder/submission/accounts.pisa", RIGHT);
    course.write("autograder/results/results.json", r#"{"score": 100}"#);
    course.write("autograder/source/assignment/assignment.toml", BROKEN);
    let results = course.run_autograder();
    assert!(results.get("score").is_none(), "{results:#}");
    assert!(results["output"].as_str().unwrap().starts_with("The grader failed"));
    assert_ne!(course.set_up().code, 0);
}

#[test]
fn an_image_in_which_the_solution_loses_marks_is_not_built() {
    if !support::installed("ocaml") {
        return;
    }
    let course = Course::new("pisa-ocaml-functional");
    course.bundle("");
    assert_eq!(course.read("autograder/source/packages.txt"), "ocaml ocaml-nox\n");
    course.edit("autograder/source/assignment/solution/interpreter.ml", |text| text + BROKEN);
    let setup = course.set_up();
    assert!(setup.code == 1 && setup.stderr.contains("in this image the solution"), "{setup:?}");
}

#[test]
fn the_default_memory_is_lowered_and_the_teachers_own_limits_are_warned_of() {
    let course = Course::new("pisa-program");
    let packed = "autograder/source/assignment/assignment.toml";
    assert!(course.bundle("").stdout.contains("gets 480 MiB"));
    assert!(course.read(packed).contains("memory_mib = 480"));

    let course = Course::new("pisa-program");
    let limits = "\n[limits]\nmemory_mib = 1000\ntotal_seconds = 300\n";
    course.edit("homework/assignment.toml", |text| text + limits);
    let run = course.bundle("");
    assert!(run.stderr.contains("to 1252 MiB or more") && run.stderr.contains("`total_seconds`"));
    assert!(course.read(packed).ends_with(limits));
}

#[test]
fn a_bundle_has_the_decisions_on_faults_and_no_others() {
    let course = Course::new("pisa-program");
    let decisions = "version = 1\npublish = true\n[fault.some]\ncomment = 'kept'\n\
        [student.submission]\nmark = 7\nreason = 'private'\n";
    for name in ["decisions.toml", "decisions.toml~"] {
        course.write(&format!("homework/{name}"), decisions);
    }
    course.bundle("");
    let packed = course.read("autograder/source/assignment/decisions.toml");
    assert_eq!(packed, "version = 1\n\n[fault.some]\ncomment = \"kept\"\n");
    assert!(!course.at("autograder/source/assignment/decisions.toml~").exists());
}

#[test]
fn a_binary_for_another_system_is_refused() {
    let course = Course::new("pisa-program");
    course.write("stand-in", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\xb7\0");
    course.assert_refused(BUNDLE, "x86-64 Linux");
    assert!(!course.at("autograder.zip").exists());
}

#[test]
fn an_assignment_with_cases_outside_its_folder_is_not_bundled() {
    let course = Course::new("eopl-program");
    fs::rename(course.at("homework/cases"), course.at("cases")).unwrap();
    course.edit("homework/assignment.toml", |text| text.replace("\"cases/", "\"../cases/"));
    course.assert_refused("bundle homework --for gradescope", "a bundle would not hold");
}
