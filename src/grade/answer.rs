//! What came of one program, whoever ran it.

use std::fmt;

use serde::Deserialize;

use crate::lang::{Outcome, Status};
use crate::source::{SYNTAX, abridged};

/// Feedback cuts each line and message to this many characters.
const WIDEST: usize = 400;
const MOST_LINES: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The lines that it printed.
    Output(Vec<String>),
    /// It failed as a program may, after printing these lines.
    Failure { output: Vec<String>, kind: Option<String>, message: String },
    /// It was stopped, or it took its interpreter down. The text follows "it".
    Stopped(String),
    /// It was not run, for want of the construct named.
    Lacks(String),
    /// It is ill-formed in a way that the interpreter's own types cannot even express.
    Inexpressible,
}

/// How much of a failure has to be right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Errors {
    #[default]
    Whether,
    Kind,
}

impl From<Outcome> for Answer {
    fn from(outcome: Outcome) -> Self {
        let status = outcome.status();
        let first = outcome.error().map(|error| (error.kind, error.message.clone()));
        let (kind, message) = match (status, first) {
            (Status::Ok, _) => return Answer::Output(outcome.output),
            (Status::Limit, _) => {
                return Answer::Stopped("did not finish within the limits".into());
            }
            (_, Some((SYNTAX, message))) => return Answer::Lacks(message),
            (_, Some(first)) => first,
            (_, None) => ("suspended", "it waits for something that never comes".to_owned()),
        };
        Answer::Failure { output: outcome.output, kind: Some(kind.to_owned()), message }
    }
}

impl Answer {
    /// A failure of which only the wording is known.
    pub fn failure(message: impl Into<String>) -> Self {
        Answer::Failure { output: Vec::new(), kind: None, message: message.into() }
    }

    /// Reads lines as a person writes them: the output, and last perhaps `error` or `error: KIND`.
    pub fn written(mut lines: Vec<String>) -> Self {
        let kind = match lines.last().map(String::as_str) {
            Some("error") => None,
            Some(last) if last.starts_with("error:") => Some(last["error:".len()..].trim().into()),
            _ => return Answer::Output(lines),
        };
        lines.pop();
        Answer::Failure { output: lines, kind, message: String::new() }
    }

    /// The lines that [`Answer::written`] reads back.
    pub fn as_written(&self) -> Vec<String> {
        let last = match self {
            Answer::Failure { kind: Some(kind), .. } => Some(format!("error: {kind}")),
            Answer::Failure { kind: None, .. } => Some("error".to_owned()),
            _ => None,
        };
        self.output().iter().cloned().chain(last).collect()
    }

    pub fn output(&self) -> &[String] {
        match self {
            Answer::Output(output) | Answer::Failure { output, .. } => output,
            Answer::Stopped(_) | Answer::Lacks(_) | Answer::Inexpressible => &[],
        }
    }

    pub fn is_output(&self) -> bool {
        matches!(self, Answer::Output(_))
    }

    /// Whether the program came to an end of its own, so that this can be an expected answer.
    pub fn is_result(&self) -> bool {
        matches!(self, Answer::Output(_) | Answer::Failure { .. })
    }

    pub fn was_run(&self) -> bool {
        !matches!(self, Answer::Lacks(_) | Answer::Inexpressible)
    }

    /// Whether `actual` ends as this answer does, whatever either printed.
    pub fn ends_like(&self, actual: &Answer, errors: Errors) -> bool {
        match (self, actual) {
            (Answer::Output(_), Answer::Output(_)) | (Answer::Stopped(_), Answer::Stopped(_)) => {
                true
            }
            (Answer::Failure { kind, .. }, Answer::Failure { kind: given, .. }) => {
                errors == Errors::Whether || kind.is_none() || kind == given
            }
            _ => false,
        }
    }

    /// Whether `actual` prints the same and ends the same way.
    pub fn is_met_by(&self, actual: &Answer, errors: Errors) -> bool {
        self.ends_like(actual, errors) && self.output() == actual.output()
    }
}

/// For feedback, and so of bounded size.
impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let output = self.output();
        let mut lines: Vec<String> = output.iter().take(MOST_LINES).cloned().collect();
        if output.len() > MOST_LINES {
            lines.push(format!("… and {} more lines", output.len() - MOST_LINES));
        }
        lines.extend(match self {
            Answer::Output(output) => output.is_empty().then(|| "no output".to_owned()),
            Answer::Failure { kind, message, .. } => Some(failure_line(kind.as_deref(), message)),
            Answer::Stopped(how) => Some(format!("no answer: it {how}")),
            Answer::Lacks(what) => Some(format!("not run: {what}")),
            Answer::Inexpressible => Some("not run: its types rule the program out".to_owned()),
        });
        let lines: Vec<String> = lines.iter().map(|line| abridged(line, WIDEST)).collect();
        out.write_str(&lines.join("\n"))
    }
}

fn failure_line(kind: Option<&str>, message: &str) -> String {
    let kind = kind.map(|kind| format!(" ({kind})")).unwrap_or_default();
    let colon = if message.is_empty() { "" } else { ": " };
    format!("an error{kind}{colon}{message}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(text: &str) -> Answer {
        Answer::written(text.lines().map(String::from).collect())
    }

    #[test]
    fn the_kind_of_an_error_counts_only_when_asked_for() {
        let (expected, actual) = (written("error: type"), written("error: arity"));
        assert!(expected.is_met_by(&actual, Errors::Whether));
        assert!(!expected.is_met_by(&actual, Errors::Kind));
        assert!(written("error").is_met_by(&actual, Errors::Kind));
    }

    #[test]
    fn a_crash_or_a_missing_construct_is_not_the_expected_failure() {
        for actual in [Answer::Stopped("crashed".into()), Answer::Lacks("Let".into())] {
            assert!(!written("error").is_met_by(&actual, Errors::Whether));
        }
    }

    #[test]
    fn a_huge_answer_is_cut_for_feedback() {
        assert!(Answer::Output(vec!["é".repeat(5_000); 500]).to_string().len() < 40_000);
    }
}
