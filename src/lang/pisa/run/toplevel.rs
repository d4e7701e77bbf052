//! Running a script's phrases one after another, as OCaml's toplevel does, on any engine.

use std::ops::ControlFlow;

use super::report::Reporter;
use crate::lang::Outcome;
use crate::lang::pisa::script::{Goal, Operand, Operation, Prints, Script, Slot, Statement};
use crate::lang::pisa::semantics::absence::Absence;
use crate::lang::pisa::semantics::error::{Error, Fault};
use crate::limits::Exceeded;
use crate::source::{Diagnostic, Symbol};

/// What the toplevel needs of an engine.
pub trait Evaluator {
    /// All that a statement leaves: a value, an environment, a store and a heap. A later call that
    /// omits its store or heap finds them here, beside the environment or the store that it names.
    type Results: Clone + Default;

    /// Runs `goal` in the environment, the store and the heap of three earlier results.
    fn evaluate(
        &mut self,
        goal: Goal,
        state: [Self::Results; 3],
        progress: Progress,
    ) -> Result<Self::Results, Error>;

    fn bind(env: Self::Results, name: Symbol, value: Given<Self::Results>) -> Self::Results;

    fn applystore(store: Self::Results, at: Given<Self::Results>) -> Result<Self::Results, Error>;

    /// What `name` denotes in `results`, or without a name their value, as it is printed.
    fn show(&self, results: &Self::Results, name: Option<Symbol>) -> String;

    /// The look-ups that have found nothing since it was last asked.
    fn take_absences(&mut self) -> Vec<Absence>;

    /// Keeps what a phrase left, for `check`. `names` are those that the phrase declared.
    fn keep(&mut self, results: &Self::Results, names: Vec<Symbol>) -> Result<(), Error>;
}

/// An operand, with the results that hold it if it was computed.
pub type Given<R> = (Operand, Option<R>);

/// Where the script stands when a goal starts.
pub struct Progress<'a> {
    /// Whether a later statement reads the goal's results.
    pub is_read: bool,
    pub output: &'a [String],
}

pub struct Toplevel<'a, E: Evaluator> {
    pub evaluator: E,
    pub slots: Vec<Option<E::Results>>,
    pub outcome: Outcome,
    /// Whether the evaluator is to keep the last results of each phrase.
    pub keeps_results: bool,
    /// Reads of each slot that are still to come. The last one takes the store and does not copy it.
    reads: Vec<usize>,
    /// The results that nothing reads, until the next statement starts.
    unread: Option<E::Results>,
    reporter: Reporter<'a>,
}

/// Why a phrase ended early.
enum Stop {
    Failed(Error),
    NeedsFailedPhrase,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Failed(error)
    }
}

impl<'a, E: Evaluator> Toplevel<'a, E> {
    pub fn new(evaluator: E, reporter: Reporter<'a>) -> Self {
        let (slots, outcome, keeps_results, reads, unread) = Default::default();
        Toplevel { evaluator, slots, outcome, keeps_results, reads, unread, reporter }
    }

    /// `outlives` says which slots are still wanted when the script has ended.
    pub fn run(&mut self, script: &Script, outlives: impl Fn(Slot) -> bool) {
        self.slots.resize(script.last_slot.0 + 1, None);
        self.reads = (0..self.slots.len()).map(|slot| usize::from(outlives(Slot(slot)))).collect();
        for statement in script.statements() {
            statement.operation.reads().for_each(|slot| self.reads[slot.0] += 1);
        }
        self.outcome.diagnostics.extend(script.notes.iter().cloned());
        for phrase in &script.phrases {
            match phrase {
                Err(error) => self.outcome.diagnostics.push(error.clone()),
                Ok(statements) if self.phrase(statements).is_break() => return,
                Ok(_) => {}
            }
        }
    }

    /// Leaves the last store and heap to the system, which frees them faster.
    pub fn abandon_state(&mut self) {
        std::mem::forget(self.unread.take());
    }

    /// Breaks if a limit is used up that the next phrase would need too.
    fn phrase(&mut self, statements: &[Statement]) -> ControlFlow<()> {
        let last_goal =
            statements.iter().rposition(|statement| statement.operation.goal().is_some());
        let stopped = statements.iter().enumerate().find_map(|(at, statement)| {
            let keeps = self.keeps_results && Some(at) == last_goal;
            self.statement(statement, keeps).err().map(|stop| (stop, statement.span))
        });
        let absences = self.evaluator.take_absences();
        let error = if let Some((Stop::Failed(error), _)) = &stopped { Some(error) } else { None };
        self.outcome.diagnostics.extend(self.reporter.warnings(&absences, error));
        self.outcome.diagnostics.extend(stopped.as_ref().map(|(stop, span)| match stop {
            Stop::Failed(error) => self.reporter.error(error, &absences, *span),
            Stop::NeedsFailedPhrase => {
                Diagnostic::note("not run: it needs the result of a phrase that failed").at(*span)
            }
        }));
        match error.map(Error::fault) {
            Some(Fault::Limit(limit)) if !matches!(limit, Exceeded::Depth(_)) => {
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        }
    }

    fn statement(&mut self, statement: &Statement, keeps: bool) -> Result<(), Stop> {
        self.unread = None;
        let is_read = self.reads[statement.into.0] > 0;
        let results = match statement.operation {
            Operation::Evaluate { goal, env, store, heap } => {
                let state = [self.read(env)?, self.read(store)?, self.read(heap)?];
                let progress = Progress { is_read, output: &self.outcome.output };
                let results = self.evaluator.evaluate(goal, state, progress)?;
                if keeps {
                    self.evaluator.keep(&results, goal.declared_names(self.reporter.syntax))?;
                }
                results
            }
            Operation::Bind { env, name, value } => {
                E::bind(self.read(env)?, name, self.given(value)?)
            }
            Operation::Applystore { store, location } => {
                E::applystore(self.read(store)?, self.given(location)?)?
            }
            Operation::Either(new, old) => match self.read(new).or(self.read(old)) {
                Ok(results) => results,
                Err(_) => return Ok(()),
            },
        };
        self.print(statement.prints, &results);
        *(if is_read { &mut self.slots[statement.into.0] } else { &mut self.unread }) =
            Some(results);
        Ok(())
    }

    fn read(&mut self, slot: Slot) -> Result<E::Results, Stop> {
        if slot == Slot::EMPTY {
            return Ok(E::Results::default());
        }
        self.reads[slot.0] -= 1;
        let held = &mut self.slots[slot.0];
        let results = if self.reads[slot.0] == 0 { held.take() } else { held.clone() };
        results.ok_or(Stop::NeedsFailedPhrase)
    }

    fn given(&mut self, operand: Operand) -> Result<Given<E::Results>, Stop> {
        let Operand::Computed(slot) = operand else { return Ok((operand, None)) };
        Ok((operand, Some(self.read(slot)?)))
    }

    fn print(&mut self, prints: Prints, results: &E::Results) {
        let (syntax, show) = (self.reporter.syntax, |name| self.evaluator.show(results, name));
        match prints {
            Prints::Nothing => {}
            Prints::Value => self.outcome.output.push(show(None)),
            Prints::Names(names) => {
                let line = |&name| format!("{} = {}", syntax.name(name), show(Some(name)));
                self.outcome.output.extend(syntax[names].iter().map(line));
            }
        }
    }
}
