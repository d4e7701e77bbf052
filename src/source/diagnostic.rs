//! What Denota has to say about a program, as data.

use super::Span;
use crate::limits::Exceeded;

/// The kind of an error in the text of a program.
pub const SYNTAX: &str = "syntax";
/// The kind of an error that says a limit was reached.
pub const LIMIT: &str = "limit";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// An error, warning or note. It is boxed so that a `Result` that holds one stays small.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    pub severity: Severity,
    /// Stable, unlike the wording: tests, scripts and the grader compare it.
    pub kind: &'static str,
    pub message: String,
    pub span: Option<Span>,
    /// The name, in the language's spec, of the rule whose premise failed.
    pub rule: Option<&'static str>,
    /// Other places that help to explain the message.
    pub labels: Vec<(Span, String)>,
    pub hints: Vec<String>,
    /// The text ended too soon, so a prompt should read another line.
    pub unfinished: bool,
    /// Part of the text was passed over, so the run is not that of the whole.
    pub skips_text: bool,
}

impl Diagnostic {
    fn new(severity: Severity, kind: &'static str, message: String) -> Self {
        Diagnostic(Box::new(Details {
            severity,
            kind,
            message,
            span: None,
            rule: None,
            labels: Vec::new(),
            hints: Vec::new(),
            unfinished: false,
            skips_text: false,
        }))
    }

    pub fn error(kind: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, kind, message.into())
    }

    pub fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::error(SYNTAX, message).at(span)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, "", message.into())
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, "", message.into())
    }

    pub fn at(mut self, span: Span) -> Self {
        self.0.span = Some(span);
        self
    }

    pub fn in_rule(mut self, rule: &'static str) -> Self {
        self.0.rule = Some(rule);
        self
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.0.labels.push((span, text.into()));
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hints.push(hint.into());
        self
    }

    /// Adds the hint if there is one.
    pub fn maybe_hint(mut self, hint: Option<impl Into<String>>) -> Self {
        self.0.hints.extend(hint.map(Into::into));
        self
    }

    pub fn mark_unfinished(mut self) -> Self {
        self.0.unfinished = true;
        self
    }

    pub fn mark_skipping(mut self) -> Self {
        self.0.skips_text = true;
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<Exceeded> for Diagnostic {
    fn from(exceeded: Exceeded) -> Self {
        let endless = matches!(exceeded, Exceeded::Depth(_));
        let hint = endless.then_some("does every recursion reach its base case?");
        Diagnostic::error(LIMIT, exceeded.to_string()).maybe_hint(hint)
    }
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}
