//! The programs that an interpreter is given, and their right answers.

use std::collections::{BTreeMap, HashSet};

use rayon::prelude::*;

use super::{Adapter, Effort, Solution};
use crate::grade::answer::Answer;
use crate::grade::assignment::{Assignment, AssignmentError, Group, WrittenCase};
use crate::grade::course::semantics::Semantics;
use crate::lang::{ParseOptions, Program, Rng};
use crate::limits::Limits;
use crate::source::{Diagnostic, LIMIT, SYNTAX, Sources, Span, counted};
use crate::tree::Tree;

/// A program that the reference finishes in this many steps is slight for any interpreter.
const SLIGHT_STEPS: u64 = 5_000;
/// Random programs are drawn until enough are usable, but no more than this many for each.
const DRAWS_PER_PROGRAM: usize = 50;

pub struct Case {
    pub name: String,
    pub tree: Tree,
    pub expected: Answer,
    pub effort: Effort,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The teacher's, with its index in its group.
    Written(usize),
    /// The teacher's, with constructs that only the solution knows.
    Extended(usize),
    Witness,
    Random,
}

impl Case {
    pub fn is_extended(&self) -> bool {
        matches!(self.origin, Origin::Extended(_))
    }

    /// Generated programs and witnesses count only if they are slight and their answer is fixed.
    fn made(name: String, tree: Tree, origin: Origin, semantics: &Semantics) -> Option<Case> {
        let limits = limits_for(Effort::Slight, &Limits::default());
        let program = semantics.language.parse_text(&tree.flat()).ok()?;
        let expected = semantics.answer(&*program, &[], &limits);
        let usable = expected.is_result() && semantics.is_specified(&*program, &expected, &limits);
        usable.then_some(Case { name, tree, expected, effort: Effort::Slight, origin })
    }
}

/// The limits under which the reference runs a program of this effort.
pub fn limits_for(effort: Effort, most: &Limits) -> Limits {
    match effort {
        Effort::Slight => Limits::with_steps(SLIGHT_STEPS),
        Effort::Any => most.clone(),
    }
}

/// The witnesses that the group's constructs suffice for, by their mistakes.
fn witnesses(group: &Group, semantics: &Semantics) -> BTreeMap<usize, Case> {
    let cases = semantics.witnesses(&group.subset).into_iter().filter_map(|(mistake, tree)| {
        let name = format!("the test for {}", semantics.mistake_name(mistake));
        Some((mistake, Case::made(name, tree, Origin::Witness, semantics)?))
    });
    cases.collect()
}

pub struct Builder<'a, 's> {
    pub assignment: &'a Assignment,
    pub adapter: &'a dyn Adapter,
    pub solution: &'a mut Solution<'s>,
    pub warnings: &'a mut Vec<String>,
    /// Witnesses that some group could have had, by their mistakes.
    pub spare_witnesses: BTreeMap<usize, Case>,
}

impl Builder<'_, '_> {
    pub fn cases(&mut self, group: &Group) -> Result<Vec<Case>, AssignmentError> {
        let semantics = &self.assignment.semantics;
        let mut cases = Vec::new();
        for (index, case) in group.cases.iter().enumerate() {
            cases.extend(self.written(index, case)?);
        }
        let mut witnesses = witnesses(group, semantics);
        for &mistake in &group.mistakes {
            let found = witnesses.remove(&mistake);
            if found.is_none() && group.mistakes_listed {
                self.warnings.push(format!(
                    "the witness of `{}` is left out: it needs constructs that the group lacks, \
                     or its result is unspecified",
                    semantics.mistake_name(mistake)
                ));
            }
            cases.extend(found);
        }
        self.spare_witnesses.extend(witnesses);
        let random = random(group, semantics);
        if random.len() < group.random {
            let (name, found) = (&group.name, counted(random.len(), "usable random program"));
            self.warnings.push(format!("the constructs of group `{name}` gave only {found}"));
        }
        cases.extend(random);
        if cases.is_empty() {
            return Err(AssignmentError(format!("no program is left in group `{}`", group.name)));
        }
        Ok(cases)
    }

    fn written(
        &mut self,
        index: usize,
        case: &WrittenCase,
    ) -> Result<Option<Case>, AssignmentError> {
        let (mut sources, file) = Sources::single(&case.file_name, &case.text);
        match read_whole(&self.assignment.semantics, &mut sources, file) {
            Ok((tree, program)) => self.known(index, case, tree, &*program),
            Err(error) if error.kind != LIMIT => {
                let unknown = AssignmentError::rendered(&error, &sources);
                self.extended(index, case).map(Some).map_err(|cause| {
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
        index: usize,
        case: &WrittenCase,
        tree: Tree,
        program: &dyn Program,
    ) -> Result<Option<Case>, AssignmentError> {
        let (semantics, most) = (&self.assignment.semantics, self.assignment.run_limits());
        let finished = [Effort::Slight, Effort::Any].into_iter().find_map(|effort| {
            let answer = semantics.answer(program, &[], &limits_for(effort, &most));
            answer.is_result().then_some((effort, answer))
        });
        let file = &case.file_name;
        self.adapter
            .check_case(&tree)
            .map_err(|cause| AssignmentError(format!("{file}: {cause}")))?;
        let (effort, expected) = finished.ok_or_else(|| {
            AssignmentError(format!(
                "{file} does not finish; if it should, raise `steps` in [limits]"
            ))
        })?;
        case.check_expectation(&expected, "the reference")?;
        if !semantics.is_specified(program, &expected, &most) {
            self.warnings.push(format!("{file} is left out: its result is unspecified"));
            return Ok(None);
        }
        let (name, origin) = (format!("case {}", case.name), Origin::Written(index));
        Ok(Some(Case { name, tree, expected, effort, origin }))
    }

    fn extended(&mut self, index: usize, case: &WrittenCase) -> Result<Case, String> {
        let tree = self.adapter.extended_case(&case.text)?;
        let expected = match &case.expect {
            Some(expected) => expected.clone(),
            None => match self.solution.run(&tree) {
                Ok(answer) if answer.is_result() => answer,
                Ok(answer) => return Err(format!("the solution gives: {answer}")),
                Err(error) => return Err(format!("the solution cannot be run: {error}")),
            },
        };
        let name = format!("case {}", case.name);
        Ok(Case { name, tree, expected, effort: Effort::Any, origin: Origin::Extended(index) })
    }
}

/// Reads a program of which the reference must understand every part. A phrase that it cannot read
/// is reported only when its turn comes, and one that is nothing like a program only in a note.
fn read_whole(
    semantics: &Semantics,
    sources: &mut Sources,
    file: Span,
) -> Result<(Tree, Box<dyn Program>), Diagnostic> {
    let program = semantics.language.parse(sources, file, &ParseOptions::default())?;
    let trial = semantics.outcome(&*program, &[], &Limits::with_steps(SLIGHT_STEPS));
    match trial.diagnostics.into_iter().find(|it| it.kind == SYNTAX || it.skips_text) {
        Some(unread) => Err(unread),
        None => Ok((program.tree(semantics.language.info().notations[0])?, program)),
    }
}

/// The first usable programs of the group's seed, each once.
fn random(group: &Group, semantics: &Semantics) -> Vec<Case> {
    let draw = |index: usize| {
        let mut rng = Rng::new(group.seed, index as u64);
        let tree = semantics.language.generate(&mut rng, &group.subset);
        Case::made(String::new(), tree, Origin::Random, semantics)
    };
    let (mut cases, mut seen, mut drawn) = (Vec::new(), HashSet::new(), 0);
    while cases.len() < group.random && drawn < group.random * DRAWS_PER_PROGRAM {
        let next = drawn..drawn + group.random - cases.len();
        drawn = next.end;
        for case in next.into_par_iter().filter_map(draw).collect::<Vec<_>>() {
            if seen.insert(case.tree.flat()) {
                cases.push(Case { name: format!("random program {}", cases.len() + 1), ..case });
            }
        }
    }
    cases
}
