//! The teacher's own programs as tests, with their right answers.

use super::stage::limits_for;
use crate::grade::adapters::{Adapter, Effort};
use crate::grade::course::semantics::Semantics;
use crate::grade::course::{AssignmentError, RunningSolution, Test, WrittenCase};
use crate::lang::{ParseOptions, Program};
use crate::limits::Limits;
use crate::source::{Diagnostic, LIMIT, SYNTAX, Sources, Span};
use crate::tree::Tree;

pub struct CaseReader<'a, 's> {
    pub semantics: &'a Semantics,
    pub adapter: &'a dyn Adapter,
    pub limits: &'a Limits,
    pub solution: &'a mut RunningSolution<'s>,
    pub warnings: &'a mut Vec<String>,
}

impl CaseReader<'_, '_> {
    /// `None`, with a warning, if the course leaves the case's result open.
    pub fn test(&mut self, case: &WrittenCase) -> Result<Option<Test>, AssignmentError> {
        let (mut sources, file) = Sources::single(&case.file_name, &case.text);
        match self.read_whole(&mut sources, file) {
            Ok((tree, program)) => self.known(case, tree, &*program),
            Err(error) if error.kind != LIMIT => {
                let unknown = AssignmentError::rendered(&error, &sources);
                self.extended(case).map(Some).map_err(|cause| {
                    AssignmentError(format!(
                        "{}: {unknown}\nA case may use constructs that Denota does not know if the \
                         solution runs it, but {cause}",
                        case.file_name
                    ))
                })
            }
            Err(error) => Err(AssignmentError::rendered(&error, &sources)),
        }
    }

    fn known(
        &mut self,
        case: &WrittenCase,
        tree: Tree,
        program: &dyn Program,
    ) -> Result<Option<Test>, AssignmentError> {
        let finished = [Effort::Short, Effort::Any].into_iter().find_map(|effort| {
            let answer = self.semantics.answer(program, &[], &limits_for(effort, self.limits));
            answer.is_result().then_some((effort, answer))
        });
        let file = &case.file_name;
        let checked = self.adapter.check_case(&tree);
        checked.map_err(|cause| AssignmentError(format!("{file}: {cause}")))?;
        let (effort, expected) = finished.ok_or_else(|| {
            AssignmentError(format!(
                "{file} does not finish; if it should, raise `steps` in [limits]"
            ))
        })?;
        case.check_expectation(&expected, "the reference")?;
        if !self.semantics.is_specified(program, &[], &expected, self.limits) {
            self.warnings.push(format!("{file} is left out: its result is unspecified"));
            return Ok(None);
        }
        Ok(Some(Test { effort, ..case.test(tree, expected) }))
    }

    fn extended(&mut self, case: &WrittenCase) -> Result<Test, String> {
        let tree = self.adapter.extended_case(&case.text)?;
        let expected = match &case.expect {
            Some(expected) => expected.clone(),
            None => match self.solution.run(&tree, Effort::Any) {
                Ok(answer) if answer.is_result() => answer,
                Ok(answer) => return Err(format!("the solution gives: {answer}")),
                Err(error) => return Err(format!("the solution cannot be run: {error}")),
            },
        };
        Ok(case.test(tree, expected))
    }

    /// Reads a program of which the reference must understand every part. A phrase that it cannot
    /// read is reported only when the phrase runs, so the program is run too.
    fn read_whole(
        &self,
        sources: &mut Sources,
        file: Span,
    ) -> Result<(Tree, Box<dyn Program>), Diagnostic> {
        let language = self.semantics.language;
        let program = language.parse(sources, file, &ParseOptions::default())?;
        let limits = limits_for(Effort::Short, self.limits);
        let trial = self.semantics.outcome(&*program, &[], &limits);
        match trial.diagnostics.into_iter().find(|it| it.kind == SYNTAX || it.skips_text) {
            Some(unread) => Err(unread),
            None => Ok((program.tree(language.info().notations[0])?, program)),
        }
    }
}
