//! The part of a language that a course uses, and the right answers within it.

use std::collections::{BTreeSet, HashSet};

use rayon::prelude::*;

use super::syllabus::Syllabus;
use crate::grade::adapters::Effort;
use crate::grade::answer::Answer;
use crate::grade::course::semantics::Semantics;
use crate::grade::course::{Origin, Test};
use crate::lang::{Rng, Subset};
use crate::limits::Limits;
use crate::tree::Tree;

/// A program that the reference finishes in this many steps is short for any interpreter.
const SHORT_STEPS: u64 = 5_000;
/// This many random programs show which sorts of syntax a stage has.
const SAMPLES: u64 = 12;
/// Random programs are drawn until enough are usable, but no more than this many for each.
const DRAWS_PER_PROGRAM: usize = 50;

pub struct Stage<'a> {
    pub semantics: &'a Semantics,
    pub subset: Subset,
    /// `None` if the stage has every sort.
    sorts: Option<BTreeSet<&'static str>>,
    allows_failures: bool,
    allows_warnings: bool,
}

/// The limits under which the reference runs a program of this effort.
pub fn limits_for(effort: Effort, most: &Limits) -> Limits {
    match effort {
        Effort::Short => Limits::with_steps(SHORT_STEPS),
        Effort::Any => most.clone(),
    }
}

impl<'a> Stage<'a> {
    pub fn new(semantics: &'a Semantics, subset: Subset, syllabus: &Syllabus) -> Self {
        let allows = |switch: &Option<String>| switch.as_ref().is_none_or(|it| subset.allows(it));
        let mut stage = Stage {
            allows_failures: allows(&syllabus.failing_switch),
            allows_warnings: allows(&syllabus.warning_switch),
            semantics,
            subset,
            sorts: None,
        };
        if stage.subset != Subset::default() {
            let sample =
                |index| semantics.language.generate(&mut Rng::new(0, index), &stage.subset);
            let samples = (0..SAMPLES).filter_map(|index| stage.tree(&sample(index).flat()));
            stage.sorts = Some(samples.flat_map(|tree| sorts(&tree)).collect());
        }
        stage
    }

    pub fn tree(&self, text: &str) -> Option<Tree> {
        let language = self.semantics.language;
        language.parse_text(text).ok()?.tree(language.info().notations[0]).ok()
    }

    /// Sorts count as well as constructs: a course of expressions alone has no declarations.
    pub fn has(&self, program: &Tree) -> bool {
        let constructs = self.semantics.language.constructs(program);
        constructs.iter().all(|construct| self.subset.allows(construct))
            && self.sorts.as_ref().is_none_or(|known| sorts(program).is_subset(known))
    }

    /// The example of a known mistake, if the stage has its constructs.
    pub fn example_of(&self, mistake: usize) -> Option<Tree> {
        let text = self.semantics.language.info().mistakes[mistake].example;
        self.tree(text).filter(|tree| self.has(tree))
    }

    /// `None` if the program does not finish, or the course leaves its result open.
    pub fn expected(&self, program: &Tree, limits: &Limits) -> Option<Answer> {
        let program = self.semantics.language.parse_text(&program.flat()).ok()?;
        let outcome = self.semantics.outcome(&*program, &[], limits);
        let warns = outcome.diagnostics.iter().any(|diagnostic| !diagnostic.is_error());
        let answer = Answer::from(outcome);
        let is_usable = answer.is_result()
            && (self.allows_failures || answer.is_output())
            && (self.allows_warnings || !warns)
            && self.semantics.is_specified(&*program, &[], &answer, limits);
        is_usable.then_some(answer)
    }

    pub fn test(&self, name: String, program: Tree, origin: Origin) -> Option<Test> {
        let expected = self.expected(&program, &Limits::with_steps(SHORT_STEPS))?;
        Some(Test { name, program, expected, effort: Effort::Short, origin, hidden: false })
    }

    /// The first usable programs of a seed, each once.
    pub fn random(&self, seed: u64, count: usize) -> Vec<Test> {
        let draw = |index: usize| {
            let mut rng = Rng::new(seed, index as u64);
            let program = self.semantics.language.generate(&mut rng, &self.subset);
            self.test(String::new(), program, Origin::Random)
        };
        let (mut tests, mut seen, mut drawn) = (Vec::new(), HashSet::new(), 0);
        while tests.len() < count && drawn < count * DRAWS_PER_PROGRAM {
            let next = drawn..drawn + count - tests.len();
            drawn = next.end;
            for test in next.into_par_iter().filter_map(draw).collect::<Vec<_>>() {
                if seen.insert(test.program.flat()) {
                    tests
                        .push(Test { name: format!("random program {}", tests.len() + 1), ..test });
                }
            }
        }
        tests
    }
}

/// The sorts of its punctuation, which its list of constructs says nothing about.
fn sorts(tree: &Tree) -> BTreeSet<&'static str> {
    let forms = tree.descendants().filter_map(Tree::form);
    forms.filter(|form| form.construct.is_empty()).map(|form| form.sort).collect()
}
