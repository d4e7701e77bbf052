//! The language as one course defines it.

use std::collections::{BTreeMap, BTreeSet};

use crate::grade::answer::{Answer, Errors};
use crate::lang::{Engine, Language, MistakeSet, Outcome, Program, Rng, RunOptions, Subset};
use crate::limits::Limits;
use crate::tree::Tree;

/// Random programs enough to show which sorts of syntax a stage of a course has.
const SAMPLES: u64 = 12;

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
        program.run(
            &RunOptions { engine, mistakes, limits: limits.clone(), ..RunOptions::default() },
            None,
        )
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

    /// The witnesses that a stage of the course suffices for, by their mistakes. They keep to its
    /// constructs, and also to its sorts: a course of expressions alone knows no declarations.
    pub fn witnesses(&self, subset: &Subset) -> BTreeMap<usize, Tree> {
        let info = self.language.info();
        let tree = |text: &str| self.language.parse_text(text).ok()?.tree(info.notations[0]).ok();
        let sample = |index| tree(&self.language.generate(&mut Rng::new(0, index), subset).flat());
        let known: Option<BTreeSet<&str>> = (*subset != Subset::default())
            .then(|| (0..SAMPLES).filter_map(sample).flat_map(|tree| sorts(&tree)).collect());
        let is_within = |witness: &Tree| {
            witness.constructs().iter().all(|construct| subset.allows(construct))
                && known.as_ref().is_none_or(|known| sorts(witness).is_subset(known))
        };
        let all = info.mistakes.iter().map(|mistake| tree(mistake.witness).filter(is_within));
        all.enumerate().filter_map(|(mistake, tree)| Some((mistake, tree?))).collect()
    }

    pub fn mistake_name(&self, mistake: usize) -> &'static str {
        self.language.info().mistakes[mistake].name
    }
}

/// The sorts of its punctuation, which its list of constructs says nothing about.
fn sorts(tree: &Tree) -> BTreeSet<&'static str> {
    let forms = tree.descendants().filter_map(Tree::form);
    forms.filter(|form| form.construct.is_empty()).map(|form| form.sort).collect()
}
