//! Running the parts of a failing program, to see whether a known fault has any part in it.
//!
//! A construct may refuse some operands, as an insertion may refuse an element that is there
//! already. Most programs with that construct are not affected, and may show other faults.

use super::blame::{self, Features};
use super::fault::{Cause, Found};
use super::search::Search;
use super::symptom::Symptom;
use crate::grade::adapters::Effort;
use crate::grade::sandbox::RunError;
use crate::tree::Tree;

impl Search<'_> {
    /// The features of a program, less the constructs that refuse nothing in this program and
    /// have no other fault.
    pub fn suspicious(
        &mut self,
        program: &Tree,
        features: &Features,
    ) -> Result<Features, RunError> {
        let mut suspicious = features.clone();
        for &name in &features.constructs {
            let mut faults =
                self.faults.iter().filter(|it| it.construct() == Some(name)).peekable();
            if faults.peek().is_some()
                && faults.all(is_refusal)
                && self.each_use_gives_a_value(program, name)?
            {
                suspicious.remove(name);
            }
        }
        Ok(suspicious)
    }

    fn each_use_gives_a_value(
        &mut self,
        program: &Tree,
        construct: &str,
    ) -> Result<bool, RunError> {
        let is_use =
            |node: &&Tree| blame::applied(node) == Some(construct) && !node.children().is_empty();
        let uses: Vec<&Tree> = program.descendants().filter(is_use).collect();
        for part in uses.iter().rev() {
            if !self.gives_a_value(part)? {
                return Ok(false);
            }
        }
        Ok(!uses.is_empty())
    }

    /// False too for a part that is no correct program by itself.
    fn gives_a_value(&mut self, part: &Tree) -> Result<bool, RunError> {
        let text = part.flat();
        if let Some(known) = self.parts_with_values.get(&text) {
            return Ok(*known);
        }
        let expected = self.sandbox.charged(|| self.oracle.expected(part, Effort::Short))?;
        let gives = expected.is_some_and(|it| it.is_output())
            && self.student.run(part, Effort::Short)?.is_output();
        self.parts_with_values.insert(text, gives);
        Ok(gives)
    }
}

/// Whether the fault is that a construct fails on operands which are themselves right.
fn is_refusal(fault: &Found) -> bool {
    matches!(fault.cause, Cause::Construct { name, .. } if blame::operator(&fault.example.program) == Some(name))
        && fault.example.symptom == Symptom::Fails
}
