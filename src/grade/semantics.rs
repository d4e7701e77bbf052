//! The language as one course defines it.

use super::answer::{Answer, Errors};
use crate::lang::{Engine, Language, MistakeSet, Outcome, Program, RunOptions, Subset};
use crate::limits::Limits;
use crate::tree::Tree;

#[derive(Clone)]
pub struct Semantics {
    pub language: &'static dyn Language,
    /// Mistakes that are this course's own rules.
    pub adopted: MistakeSet,
    /// Mistakes on which the course takes no side.
    pub unspecified: Vec<usize>,
    pub errors: Errors,
}

impl Semantics {
    /// Runs on the machine whatever the mistakes, so that a step means the same in every run.
    pub fn outcome(&self, program: &dyn Program, mistakes: &[usize], limits: &Limits) -> Outcome {
        let mistakes = mistakes.iter().fold(self.adopted, |set, &mistake| set.with(mistake));
        let engine = Some(Engine::Iterative);
        program.run(&RunOptions { engine, mistakes, limits: limits.clone() }, None)
    }

    pub fn answer(&self, program: &dyn Program, mistakes: &[usize], limits: &Limits) -> Answer {
        self.outcome(program, mistakes, limits).into()
    }

    /// Whether `right` is the answer whichever side is taken on the unspecified points. They
    /// are tried singly and all together.
    pub fn is_specified(&self, program: &dyn Program, right: &Answer, limits: &Limits) -> bool {
        let together = (self.unspecified.len() > 1).then_some(&self.unspecified[..]);
        (self.unspecified.chunks(1).chain(together))
            .all(|sides| right.is_met_by(&self.answer(program, sides, limits), self.errors))
    }

    /// The mistakes that are mistakes in this course.
    pub fn mistakes(&self) -> impl Iterator<Item = usize> {
        (0..self.language.info().mistakes.len()).filter(|mistake| {
            !self.adopted.contains(*mistake) && !self.unspecified.contains(mistake)
        })
    }

    /// The witness of a mistake, if these constructs suffice for it.
    pub fn witness(&self, mistake: usize, subset: &Subset) -> Option<Tree> {
        let info = self.language.info();
        let program = self.language.parse_text(info.mistakes[mistake].witness).ok()?;
        let tree = program.tree(info.notations[0]).ok()?;
        tree.constructs().iter().all(|construct| subset.allows(construct)).then_some(tree)
    }

    pub fn mistake_name(&self, mistake: usize) -> &'static str {
        self.language.info().mistakes[mistake].name
    }
}
