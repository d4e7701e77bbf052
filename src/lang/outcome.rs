//! What came of running a program, and of comparing two runs.

use super::Engine;
use crate::source::{Diagnostic, LIMIT, abridged};

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// The lines that the program prints.
    pub output: Vec<String>,
    /// Errors, warnings and notes, in order of occurrence.
    pub diagnostics: Vec<Diagnostic>,
    /// The program waits for something that will never come.
    pub suspended: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Ok,
    Error,
    Suspended,
    Limit,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Ok => "ok",
            Status::Error => "error",
            Status::Suspended => "suspended",
            Status::Limit => "limit",
        }
    }
}

impl Outcome {
    pub fn failure(error: Diagnostic) -> Self {
        Outcome { diagnostics: vec![error], ..Outcome::default() }
    }

    /// The outcome of a program that prints one line or fails.
    pub fn of(result: Result<String, Diagnostic>) -> Self {
        match result {
            Ok(line) => Outcome { output: vec![line], ..Outcome::default() },
            Err(error) => Outcome::failure(error),
        }
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }

    /// The first error.
    pub fn error(&self) -> Option<&Diagnostic> {
        self.errors().next()
    }

    pub fn status(&self) -> Status {
        if self.errors().any(|error| error.kind == LIMIT) {
            Status::Limit
        } else if self.error().is_some() {
            Status::Error
        } else if self.suspended {
            Status::Suspended
        } else {
            Status::Ok
        }
    }

    /// Whether both print the same and end the same way, whatever the wording of their errors.
    pub fn same_result(&self, other: &Outcome) -> bool {
        self.output == other.output
            && self.suspended == other.suspended
            && self.errors().map(|error| error.kind).eq(other.errors().map(|error| error.kind))
    }

    /// The printed lines, and then a line for each error kind or a suspension.
    pub fn result_lines(&self) -> Vec<String> {
        let errors = self.errors().map(|error| format!("error: {}", error.kind));
        let suspension = self.suspended.then(|| "suspended".to_owned());
        self.output.iter().cloned().chain(errors).chain(suspension).collect()
    }

    /// The number of the first line at which two results differ, and what each has there.
    pub fn first_difference(&self, other: &Outcome) -> Option<(usize, String, String)> {
        if self.same_result(other) {
            return None;
        }
        let (left, right) = (self.result_lines(), other.result_lines());
        let line = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
        let shown = |lines: &[String]| {
            let quoted = lines.get(line).map(|text| format!("`{}`", abridged(text, 200)));
            quoted.unwrap_or("nothing".to_owned())
        };
        Some((line + 1, shown(&left), shown(&right)))
    }

    /// How the result on another engine differs from this one, the recursive engine's.
    pub fn difference_on(&self, engine: Engine, other: &Outcome) -> Option<String> {
        let ((line, left, right), engine) = (self.first_difference(other)?, engine.name());
        Some(format!(
            "line {line} of the result is {left} on the recursive engine and {right} on the {engine} one"
        ))
    }

    /// The result on one line.
    pub fn summary(&self) -> String {
        match self.result_lines().join("; ") {
            nothing if nothing.is_empty() => "no output".to_owned(),
            lines => lines,
        }
    }
}

/// What `check` found.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// The outcome on the language's usual engine, or the one that reached a limit.
    pub outcome: Outcome,
    pub verdict: Verdict,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Agree,
    /// They agree on what ran, but a part of the program was skipped.
    Partial,
    /// Nothing differs, but not every engine could run. The text is the whole finding.
    Incomplete(String),
    /// The first difference, in a sentence.
    Differ(String),
    /// A run reached a limit, so nothing follows.
    Inconclusive,
}

impl Comparison {
    /// Compares the results of the two engines and then, if those agree, their final states.
    pub fn of_engines(
        recursive: Outcome,
        iterative: Outcome,
        state_difference: impl FnOnce() -> Option<String>,
    ) -> Self {
        if recursive.status() == Status::Limit {
            return Comparison { outcome: recursive, verdict: Verdict::Inconclusive };
        }
        if iterative.status() == Status::Limit {
            return Comparison { outcome: iterative, verdict: Verdict::Inconclusive };
        }
        let difference =
            recursive.difference_on(Engine::Iterative, &iterative).or_else(state_difference);
        Comparison {
            outcome: recursive,
            verdict: difference.map_or(Verdict::Agree, Verdict::Differ),
        }
    }
}
