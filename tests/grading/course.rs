//! A scratch course: an assignment in `hw`, submissions in `class`, and results in `out`.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use crate::support::{self, Run};

pub const SOLUTION: &str =
    include_str!("../../templates/pisa-ocaml-functional/solution/interpreter.ml");

/// The start of an assignment for interpreters in OCaml.
pub const OCAML: &str = r#"version = 1
title = "Test"
language = "pisa"
kind = "interpreter"
adapter = "ocaml"
"#;

/// An assignment that marks Pisa's functional language by topic. Keys and tables may follow.
pub const BY_TOPIC: &str = r#"version = 2
title = "Test"
language = "pisa"
kind = "interpreter"
adapter = "ocaml"
tier = "functional"
unspecified = ["short-circuit", "unbound-name-fails", "first-parameter-wins"]
"#;

pub struct Course(tempfile::TempDir);

impl Course {
    pub fn empty() -> Self {
        Course(tempfile::tempdir().unwrap())
    }

    pub fn new(assignment: &str) -> Self {
        let course = Course::empty();
        course.write("hw/assignment.toml", assignment);
        course
    }

    pub fn from_template(name: &str) -> Self {
        let course = Course::empty();
        course.succeed(&["init", "hw", "--template", name]);
        course
    }

    pub fn path(&self, within: &str) -> PathBuf {
        self.0.path().join(within)
    }

    pub fn write(&self, within: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(within).parent().unwrap()).unwrap();
        fs::write(self.path(within), contents).unwrap();
    }

    pub fn read(&self, within: &str) -> String {
        fs::read_to_string(self.path(within)).unwrap_or_else(|cause| panic!("{within}: {cause}"))
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = support::command();
        command.current_dir(self.0.path()).args(args);
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.command(args).output().unwrap().into()
    }

    pub fn succeed(&self, args: &[&str]) -> Run {
        let run = self.run(args);
        assert_eq!(run.code, 0, "{run:?}");
        run
    }

    pub fn grade(&self) -> Run {
        self.succeed(&GRADE)
    }

    pub fn result(&self, student: &str) -> Value {
        serde_json::from_str(&self.read(&format!("out/{student}/result.json"))).unwrap()
    }

    /// The id and the cost of each fault that the student is shown.
    pub fn faults(&self, student: &str) -> Vec<(String, f64)> {
        let result = self.result(student);
        let groups = result["groups"].as_array().unwrap().iter();
        let examples = groups.flat_map(|group| group["counterexamples"].as_array().unwrap());
        let fault =
            |it: &Value| (it["fault"].as_str().unwrap().into(), it["cost"].as_f64().unwrap());
        examples.map(fault).collect()
    }

    /// The text of every file in a folder.
    pub fn all_text(&self, folder: &str) -> String {
        let files = walkdir::WalkDir::new(self.path(folder)).into_iter().map(Result::unwrap);
        let files = files.filter(|entry| entry.file_type().is_file());
        files.map(|file| fs::read_to_string(file.path()).unwrap()).collect()
    }

    pub fn feedback(&self, student: &str) -> String {
        self.read(&format!("out/{student}/feedback.txt"))
    }

    pub fn assert_full_marks(&self, student: &str) {
        let result = self.result(student);
        assert_eq!(result["score"], result["max_score"], "{}", self.feedback(student));
    }

    pub fn assert_feedback_has(&self, student: &str, text: &str) {
        let feedback = self.feedback(student);
        assert!(feedback.contains(text), "no `{text}` in:\n{feedback}");
    }
}

pub const GRADE: [&str; 5] = ["grade", "hw", "class", "--out", "out"];

/// A group of weight 1 that holds these programs.
pub fn group(name: &str, programs: &[&str]) -> String {
    let cases = programs.iter().enumerate().map(|(index, program)| {
        format!("[[group.case]]\nname = \"{name}-{index}\"\nprogram = '''{program}'''\n")
    });
    format!("[[group]]\nname = \"{name}\"\nweight = 1\n{}", cases.collect::<String>())
}

/// The solution with one piece of it replaced.
pub fn solution_with(old: &str, new: &str) -> String {
    solution_with_all(&[(old, new)])
}

pub fn solution_with_all(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(SOLUTION.to_owned(), |text, (old, new)| {
        assert_eq!(text.matches(old).count(), 1, "{old}");
        text.replace(old, new)
    })
}

/// Changes to the solution that each plant one bug.
pub mod bugs {
    type Change = (&'static str, &'static str);

    pub const DYNAMIC_SCOPE: Change =
        ("eval body (bindlist home xs vs)", "ignore home; eval body (bindlist r xs vs)");
    pub const BACKWARDS: Change = ("( - ) a b r", "( - ) b a r");
    pub const UNCHECKED_NOT: Change = (
        "Bool (not (as_bool (eval a r)))",
        "(match eval a r with Bool b -> Bool (not b) | v -> v)",
    );
    pub const NEGATIVE_PRODUCT: Change = ("( * ) a b r", "(fun x y -> abs (x * y)) a b r");
}
