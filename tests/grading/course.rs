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
    assert_eq!(SOLUTION.matches(old).count(), 1, "{old}");
    SOLUTION.replace(old, new)
}
