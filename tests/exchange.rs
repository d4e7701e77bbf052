//! From a course platform's download to what is uploaded to it.

#![allow(clippy::unwrap_used, reason = "the helpers of tests may panic as tests do")]

mod support;

use std::fs;
use std::process::Command;

use serde_json::Value;
use support::{Run, denota};

/// A scratch folder that holds a fresh assignment in `homework/`.
struct Course(tempfile::TempDir);

impl Course {
    fn new(template: &str) -> Self {
        let course = Course(tempfile::tempdir().unwrap());
        assert_eq!(denota(&["init", &course.at("homework"), "--template", template]).code, 0);
        course
    }

    fn at(&self, path: &str) -> String {
        self.0.path().join(path).display().to_string()
    }

    fn copy_files(&self, from: &str, to: &str) {
        fs::create_dir_all(self.at(to)).unwrap();
        for entry in fs::read_dir(self.at(from)).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), self.0.path().join(to).join(entry.file_name())).unwrap();
        }
    }

    fn denota(&self, line: &str) -> Run {
        let mut command = support::command();
        command.current_dir(self.0.path()).args(line.split(' ')).output().unwrap().into()
    }

    /// Unpacks the bundle as Gradescope does, and runs its setup.
    fn build_autograder(&self) {
        let run = self.denota("bundle homework --for gradescope");
        assert_eq!(run.code, 0, "{run:?}");
        let mut zip =
            zip::ZipArchive::new(fs::File::open(self.at("autograder.zip")).unwrap()).unwrap();
        zip.extract(self.at("autograder/source")).unwrap();
        fs::copy(self.at("autograder/source/run_autograder"), self.at("autograder/run_autograder"))
            .unwrap();
        let setup = Command::new("bash").arg(self.at("autograder/source/setup.sh")).output();
        assert!(setup.unwrap().status.success());
    }

    fn run_autograder(&self) -> Value {
        // Through a shell, since a file that another test's child has inherited cannot be run.
        let run: Run =
            Command::new("bash").arg(self.at("autograder/run_autograder")).output().unwrap().into();
        assert_eq!(run.code, 0, "{run:?}");
        serde_json::from_slice(&fs::read(self.at("autograder/results/results.json")).unwrap())
            .unwrap()
    }
}

#[test]
fn a_moodle_download_ends_as_a_filled_worksheet() {
    let course = Course::new("pisa-program");
    course.copy_files("homework/solution", "download/All Right_11_assignsubmission_file");
    fs::create_dir(course.at("download/No Files_12_assignsubmission_file_")).unwrap();
    let sheet = |right, none| {
        format!(
            "Id;Nome;Voto;Massimo\r\nP 11;All Right;{right};30,00\r\nP 12;No Files;{none};30,00\r\n"
        )
    };
    fs::write(course.at("Voti.csv"), sheet("", "")).unwrap();

    assert_eq!(course.denota("grade homework download --out marks").code, 0);
    let run = course.denota("export marks --for moodle --worksheet Voti.csv");
    assert_eq!((run.code, &*run.stdout), (0, "Wrote 2 grades into Voti-filled.csv\n"), "{run:?}");
    assert_eq!(fs::read_to_string(course.at("Voti-filled.csv")).unwrap(), sheet("30,00", "0,00"));

    let run = course.denota("export marks --for gradescope");
    assert!(run.code == 2 && run.stderr.contains("choose with --student"), "{run:?}");
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn the_bundle_grades_in_gradescopes_layout() {
    let has_ocaml = support::installed("ocaml");
    let course = Course::new(if has_ocaml { "pisa-ocaml-functional" } else { "pisa-program" });
    fs::create_dir(course.at("homework/marks")).unwrap();
    fs::write(course.at("homework/marks/grades.csv"), "").unwrap();
    course.build_autograder();
    for private in ["submissions", "marks"] {
        assert!(
            !fs::exists(course.at(&format!("autograder/source/assignment/{private}"))).unwrap()
        );
    }

    fs::create_dir(course.at("autograder/submission")).unwrap();
    let results = course.run_autograder();
    assert_eq!(results["score"], 0.0);
    assert!(results["output"].as_str().unwrap().contains("no file to grade"), "{results:#}");

    course.copy_files("homework/solution", "autograder/submission");
    let results = course.run_autograder();
    let tests = results["tests"].as_array().unwrap();
    let most: f64 = tests.iter().map(|test| test["max_score"].as_f64().unwrap()).sum();
    assert!(most > 0.0 && results["score"] == most, "{results:#}");
    assert!(tests.iter().all(|test| test["status"] == "passed"));
}

#[test]
fn a_binary_for_another_system_is_refused() {
    let course = Course::new("pisa-program");
    let run = course.denota("bundle homework --for gradescope --binary homework/assignment.toml");
    assert!(run.code == 2 && run.stderr.contains("x86-64 Linux"), "{run:?}");
    assert!(!fs::exists(course.at("autograder.zip")).unwrap());
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn an_assignment_with_cases_outside_its_folder_is_not_bundled() {
    let course = Course::new("eopl-program");
    fs::rename(course.at("homework/cases"), course.at("cases")).unwrap();
    let path = course.at("homework/assignment.toml");
    fs::write(&path, fs::read_to_string(&path).unwrap().replace("\"cases/", "\"../cases/"))
        .unwrap();
    let run = course.denota("bundle homework --for gradescope");
    assert!(run.code == 2 && run.stderr.contains("a bundle would not hold"), "{run:?}");
}
