//! What a host language does for a course whose language is defined by the teacher's solution.

use serde::{Deserialize, Serialize};

use super::Adapter;
use super::grammar::{Grammar, Syntax};
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::tree::Tree;

/// The kind of an [`Answer::Failure`](crate::grade::answer::Answer) that no rule of the interpreter
/// raised: no case matched, as with OCaml's `Match_failure` or a `cases` without that variant.
pub const NO_CASE: &str = "no-case";

/// `settings` is always the host's table in the assignment, as `[ocaml]`. It is empty for `init`.
pub trait Host: Sync {
    /// The name of the adapter, and of its table.
    fn name(&self) -> &'static str;

    /// The extensions of its source files.
    fn extensions(&self) -> &'static [&'static str];

    /// About how many small programs a solution runs in a second.
    fn programs_a_second(&self) -> usize;

    /// Finds the language of a solution whose files are in the sandbox's folder already.
    ///
    /// Where it cannot tell, the reason in [`RunError::NotLoaded`] names the key to set.
    fn study(
        &self,
        sandbox: &Sandbox,
        solution: &[SubmittedFile],
        examples: &[SubmittedFile],
        settings: &toml::Table,
    ) -> Result<Findings, RunError>;

    /// The terms in a file of examples, or in a teacher's case or frame, each as large as
    /// possible and of any sort. Text that is no term is passed over. No process is started.
    fn terms(&self, syntax: &'static Syntax, findings: &Findings, text: &str) -> Vec<Tree>;

    /// Runs programs on the solution and on submissions alike, and writes their values as
    /// [`Value::line`](super::value::Value::line) does. It must work without the solution, as in a
    /// handout. `support` holds the files that [`Findings::support`] names.
    ///
    /// A program that loops or overflows the stack is `Answer::Stopped`, and should not cost a new
    /// process. The solution is loaded with [`Findings::file`] as its `Hints::file`.
    fn adapter(
        &self,
        syntax: &'static Syntax,
        findings: &Findings,
        settings: &toml::Table,
        support: Vec<SubmittedFile>,
    ) -> Result<Box<dyn Adapter>, String>;
}

/// What a host found in a solution. It is stored with the tests, and goes into handouts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    pub grammar: Grammar,
    /// The solution's file that holds the interpreter.
    pub file: String,
    /// The solution's files that a submission is built with if it lacks them. Students see these,
    /// so none may hold a part of the interpreter.
    pub support: Vec<String>,
    /// What `init` writes in the host's table.
    pub settings: Vec<Setting>,
    /// Sentences for the teacher, on what was found and on what they might want to decide.
    pub remarks: Vec<String>,
    /// Whatever else the host's adapter needs to know, such as the type of the values.
    pub details: serde_json::Value,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setting {
    pub key: String,
    pub value: toml::Value,
    /// One short sentence, which is written above the key.
    pub comment: String,
}
