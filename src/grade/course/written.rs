//! The programs that a teacher wrote for an assignment.

use super::{AssignmentError, Origin, Test};
use crate::grade::adapters::Effort;
use crate::grade::answer::{Answer, Errors};
use crate::tree::Tree;

#[derive(Clone)]
pub struct WrittenCase {
    pub name: String,
    /// A name whose extension tells the notation.
    pub file_name: String,
    pub text: String,
    pub expect: Option<Answer>,
    /// The topic that it is listed under.
    pub topic: Option<String>,
    pub hidden: bool,
}

impl WrittenCase {
    /// Two cases with the same key have the same answer.
    pub fn key(&self) -> String {
        format!("{}\n{}", self.file_name, self.text)
    }

    pub fn test(&self, program: Tree, expected: Answer) -> Test {
        let origin = Origin::Written { key: self.key(), topic: self.topic.clone() };
        let name = format!("case {}", self.name);
        Test { name, program, expected, effort: Effort::Any, origin, hidden: self.hidden }
    }

    /// Refuses an `expect` that differs from what `authority` gives.
    pub fn check_expectation(
        &self,
        given: &Answer,
        authority: &str,
    ) -> Result<(), AssignmentError> {
        match &self.expect {
            Some(expected) if !expected.is_met_by(given, Errors::Kind) => {
                Err(AssignmentError(format!(
                    "case `{}` expects `{expected}`, but {authority} gives `{given}`",
                    self.name
                )))
            }
            _ => Ok(()),
        }
    }
}
