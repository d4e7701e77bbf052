//! Getting syntax to hand to the semantic functions, and printing what they give.

use super::notation::readable::{self, Unit};
use super::notation::{Notation, ml};
use super::script::{Goal, Script};
use super::semantics::domains::{Dval, Eval, evaltodval};
use super::semantics::snapshot::show;
use super::semantics::state::{Heap, Store};
use super::syntax::{Exp, Id, Prog, Syntax};
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources};

/// Why a text is not the expression or program that was asked for.
#[derive(Clone, Debug, thiserror::Error)]
#[error("line {line}, column {column}: {message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// What is wrong there.
    pub message: String,
}

impl Syntax {
    /// Reads one expression, in either notation.
    pub fn expression(&mut self, text: &str) -> Result<Id<Exp>, SyntaxError> {
        self.only_goal(
            text,
            "expression",
            |goal| if let Goal::Sem(e) = goal { Some(e) } else { None },
        )
    }

    /// Reads one program, in either notation.
    pub fn program(&mut self, text: &str) -> Result<Prog, SyntaxError> {
        self.only_goal(text, "program", |goal| {
            if let Goal::Semprog(prog) = goal { Some(prog) } else { None }
        })
    }

    fn only_goal<T>(
        &mut self,
        text: &str,
        wanted: &str,
        pick: impl Fn(Goal) -> Option<T>,
    ) -> Result<T, SyntaxError> {
        let (sources, file) = Sources::single("text", text);
        let mut script = Script::default();
        let read = if Notation::of(&sources, file) == Notation::Ml {
            ml::Reader::new(
                self,
                &mut script,
                &mut ml::Names::default(),
                &sources,
                &Limits::default(),
            )
            .read(file);
            script.first_error().cloned().map_or(Ok(()), Err)
        } else {
            readable::parse(self, &sources, file, &Limits::default()).map(|units| {
                units.iter().for_each(|unit| {
                    _ = script.add_steps(unit.steps(&Unit::default(), self), file)
                });
            })
        };
        let only = match script.statements().collect::<Vec<_>>()[..] {
            [only] => only.operation.goal().and_then(pick),
            _ => None,
        };
        read.and_then(|()| {
            only.ok_or_else(|| Diagnostic::syntax(file, format!("expected one {wanted}")))
        })
        .map_err(|error| {
            let position = sources.position(error.span.unwrap_or(file));
            SyntaxError {
                line: position.line,
                column: position.column,
                message: error.message.clone(),
            }
        })
    }
}

impl Eval {
    /// As `denota run` prints it.
    pub fn show(&self, s: &Store, h: &Heap) -> String {
        show(&evaltodval(self.clone()), s, h)
    }
}

impl Dval {
    /// As `denota run` prints it: a location as its content.
    pub fn show(&self, s: &Store, h: &Heap) -> String {
        show(self, s, h)
    }
}
