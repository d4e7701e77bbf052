//! An interpreter that checks types before it runs a program, where the course does not.
//!
//! Such an interpreter refuses programs in many constructs, for one reason.

use super::blame;
use super::fault::{Cause, Failure};
use super::search::Search;
use super::symptom::Symptom;
use crate::grade::adapters::Typing;
use crate::tree::Tree;

impl Search<'_> {
    /// What a type checker says of a correct program on which the interpreter fails.
    fn typing_of(&self, failure: &Failure) -> Typing {
        match failure.symptom {
            Symptom::Fails => self.student.typing(&failure.program),
            _ => Typing::Unknown,
        }
    }

    /// Whether the smaller program is ill-typed although the failing program is not. It would then
    /// show a point that the student may never have been asked about.
    pub fn adds_type_error(&self, failure: &Failure, smaller: &Tree) -> bool {
        failure.expected.is_output()
            && self.student.typing(smaller) >= Typing::IllTyped
            && self.student.typing(&failure.program) == Typing::Typable
    }

    /// Makes one cause of the faults whose smallest programs are ill-typed, if there is a sign of a
    /// type checker. An operand that is evaluated too early gives such faults too, but shrinking
    /// takes that operand out of any function.
    pub fn merge_type_checks(&mut self) {
        let typings = self.faults.iter().map(|fault| self.typing_of(&fault.example)).enumerate();
        let refusals: Vec<_> = typings.filter(|(_, typing)| *typing >= Typing::IllTyped).collect();
        let mut signs = refusals.iter().filter(|(_, typing)| {
            *typing == Typing::IllTypedFunction || self.student.declares_types()
        });
        let part = signs.find_map(|(at, _)| {
            self.faults[*at].construct().or(blame::operator(&self.faults[*at].example.program))
        });
        if let Some(part) = part.filter(|_| refusals.len() > 1) {
            refusals.iter().for_each(|(at, _)| self.faults[*at].cause = Cause::TypeCheck(part));
        }
    }
}
