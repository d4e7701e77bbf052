//! What the grader needs of interpreters that are written in one host language.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::grade::answer::Answer;
use crate::grade::record::Doubt;
use crate::grade::sandbox::{Quota, RunError, Sandbox, locate};
use crate::grade::submissions::SubmittedFile;
use crate::tree::Tree;

pub trait Adapter: Sync {
    fn requirement(&self) -> Requirement;

    /// Loads a submission whose files are in the sandbox's folder already.
    fn load<'a>(
        &'a self,
        sandbox: &'a Sandbox,
        files: &[SubmittedFile],
        hints: &Hints,
    ) -> Result<Box<dyn Interpreter + 'a>, RunError>;

    /// Whether two outputs say the same.
    fn same_output(&self, expected: &[String], actual: &[String]) -> bool {
        expected == actual
    }

    /// Says why a teacher's case cannot be put to such interpreters, if it cannot.
    fn check_case(&self, _case: &Tree) -> Result<(), String> {
        Ok(())
    }

    /// Reads a case that uses constructs which Denota does not know.
    fn extended_case(&self, text: &str) -> Result<Tree, String> {
        Ok(Tree::text(text.trim().to_owned()))
    }

    /// The teacher's files that run with every submission, by their paths in the assignment.
    fn helper_files(&self) -> &[(String, Vec<u8>)] {
        &[]
    }

    /// Folders that submissions may read, besides the system's.
    fn readable(&self) -> &[PathBuf] {
        &[]
    }
}

/// What helps to read one student's submission: the teacher's word on it, and evidence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hints {
    /// The file that holds the interpreter.
    pub file: Option<String>,
    /// The function that evaluates a program.
    pub entry: Option<String>,
    /// The student's name for each of these constructs. An empty name says that there is none.
    pub spellings: BTreeMap<String, String>,
    /// The tests that are not hidden, the same for every student. An adapter may run some of them
    /// while it loads, to choose among files and among readings of a construct.
    pub samples: Arc<[Sample]>,
    /// The contents of the files in the assignment's `starter/` folder.
    pub starter: Arc<[Vec<u8>]>,
}

/// A program with its right answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    pub program: Tree,
    pub expected: Answer,
}

/// A loaded submission. One process serves many programs, and another takes over if it is lost.
pub trait Interpreter {
    fn run(&mut self, program: &Tree, effort: Effort) -> Result<Answer, RunError>;

    /// The program in the submission's own notation, ready to paste.
    fn show(&self, program: &Tree) -> String;

    /// What was noticed while loading.
    fn notes(&self) -> Vec<String>;

    /// Where Denota is not sure that it has read the submission properly, so far.
    fn doubts(&self) -> Vec<Doubt> {
        Vec::new()
    }

    /// The start of what it printed during the last run.
    fn printed(&self) -> String;

    fn typing(&self, _program: &Tree) -> Typing {
        Typing::Unknown
    }

    /// Whether its functions must be written with types, where the course has none.
    fn declares_types(&self) -> bool {
        false
    }
}

/// What a simple type checker would say of a program, without running the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Typing {
    Typable,
    Unknown,
    IllTyped,
    /// The error is in the body of a function.
    IllTypedFunction,
}

/// A program that has to be installed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Requirement {
    pub program: String,
    /// The Debian package that has it.
    pub package: Option<&'static str>,
}

impl Requirement {
    /// Says what to install, if the program is missing.
    pub fn check(&self) -> Result<(), String> {
        let Requirement { program, package } = self;
        let is_there = match Path::new(program) {
            path if path.is_absolute() => path.is_file(),
            // A relative path is one in the submission's folder.
            _ => program.contains('/') || locate(program).is_some(),
        };
        if is_there {
            return Ok(());
        }
        let advice = package.map(|package| format!("; on Debian or Ubuntu: apt install {package}"));
        Err(format!(
            "this assignment runs submissions with `{program}`, which is not installed{}",
            advice.unwrap_or_default()
        ))
    }
}

/// How long a right interpreter may need for a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// The reference needs only a few thousand steps.
    Short,
    Any,
}

impl Effort {
    pub fn time(self, quota: &Quota) -> Duration {
        match self {
            Effort::Short => quota.case_time() / 4,
            Effort::Any => quota.case_time(),
        }
    }
}
