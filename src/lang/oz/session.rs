//! The state behind a prompt. Threads that are suspended stay, and a later phrase may wake them.

use super::error::Fault;
use super::kernel::Unit;
use super::machine::{self, Settings, State};
use super::translate::{Compiler, Purpose};
use crate::lang::{Outcome, ParseOptions, Picture, RunOptions, Session, Watcher};
use crate::limits::{Budget, Limits};
use crate::source::{Diagnostic, Sources, Span};

#[derive(Clone)]
pub struct Prompt {
    compiler: Compiler,
    state: State,
}

impl Default for Prompt {
    fn default() -> Self {
        Prompt { compiler: Compiler::default(), state: State::new(&Limits::default()) }
    }
}

impl Session for Prompt {
    fn enter(
        &mut self,
        sources: &mut Sources,
        phrase: Span,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> Outcome {
        // A file may end in an empty `declare`, but at a prompt its definitions are still to come.
        if sources.text(phrase).trim() == "declare" {
            let error = Diagnostic::syntax(phrase, "expected something to declare");
            return Outcome::failure(error.mark_unfinished());
        }
        let is_watched = watcher.is_some();
        let outcome = self.attempt(sources, phrase, Purpose::Phrase, options, watcher);
        // Only running it shows that a call such as `{Length Xs}` lacks the argument for a result.
        let is_whole = |span| sources.text(span) == sources.text(phrase).trim();
        if !is_watched
            && outcome.error().is_some_and(|error| {
                error.kind == Fault::Arity.kind() && error.span.is_some_and(is_whole)
            })
        {
            let shown = self.attempt(sources, phrase, Purpose::Expression, options, None);
            if shown.error().is_none_or(|error| error.kind != Fault::Arity.kind()) {
                return shown;
            }
        }
        outcome
    }

    fn picture(&self) -> Picture {
        self.state.picture(&self.compiler.kernel, &self.compiler.declared())
    }
}

impl Prompt {
    /// Runs the phrase on a copy of the state, and keeps the copy unless the phrase fails.
    fn attempt(
        &mut self,
        sources: &mut Sources,
        phrase: Span,
        purpose: Purpose,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> Outcome {
        let mut compiler = self.compiler.clone();
        let reading = ParseOptions { limits: options.limits.clone(), ..ParseOptions::default() };
        if let Err(error) = compiler.add(sources, phrase, purpose, &reading) {
            return Outcome::failure(error);
        }
        if let Some(error) = compiler.kernel.units.iter().find_map(Unit::error) {
            return Outcome::failure(error.clone());
        }
        let mut state = self.state.clone();
        state.world.store.budget = Budget::iterative(&options.limits);
        let settings =
            Settings { mistakes: options.mistakes, keeps_scopes: true, ..Settings::default() };
        let (outcome, state) = machine::run(&compiler.kernel, state, settings, watcher);
        if outcome.error().is_none() {
            // The next phrase must agree with the store on the atoms and shapes that this one made.
            compiler.kernel.tables = state.world.store.tables.clone();
            *self = Prompt { compiler, state };
        }
        outcome
    }
}
