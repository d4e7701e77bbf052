//! The compiled engine at the toplevel.

use super::toplevel::{Evaluator, Given, Progress};
use crate::lang::pisa::compiled::{Compiled, Results, Word};
use crate::lang::pisa::script::{Goal, Operand};
use crate::lang::pisa::semantics::absence::Absence;
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::snapshot::Snapshot;
use crate::source::Symbol;

pub struct Compiling<'a> {
    pub engine: Compiled<'a>,
    /// What each phrase left, if that was asked for.
    pub kept: Vec<Snapshot>,
}

impl Evaluator for Compiling<'_> {
    type Results = Results;

    fn evaluate(&mut self, goal: Goal, state: [Results; 3], _: Progress) -> Result<Results> {
        self.engine.evaluate(goal, state)
    }

    fn bind(results: Results, name: Symbol, value: Given<Results>) -> Results {
        let word = word(&value, &results);
        results.bind(name, word, value.1)
    }

    fn applystore(mut results: Results, at: Given<Results>) -> Result<Results> {
        results.value = results.content(word(&at, &results))?;
        Ok(results)
    }

    fn show(&self, results: &Results, name: Option<Symbol>) -> String {
        let word = name.map_or(results.value, |name| self.engine.lookup(results, name));
        self.engine.show(results, word)
    }

    fn take_absences(&mut self) -> Vec<Absence> {
        std::mem::take(&mut self.engine.absences.0)
    }

    fn keep(&mut self, results: &Results, names: Vec<Symbol>) -> Result<()> {
        let snapshot = self.engine.snapshot(results, &names);
        let bytes = size_of_val(&snapshot.locations[..]) + size_of_val(&snapshot.objects[..]);
        self.kept.push(snapshot);
        Ok(self.engine.budget.reserve(bytes)?)
    }
}

fn word((operand, computed): &Given<Results>, results: &Results) -> Word {
    match *operand {
        Operand::Int(n) => Word::of_int(n),
        Operand::Bool(b) => Word::of_bool(b),
        Operand::Unbound => Word::NOTHING,
        Operand::Location(number) => results.location(number),
        Operand::Computed(_) => computed.as_ref().map_or(Word::NOTHING, |it| it.value),
    }
}
