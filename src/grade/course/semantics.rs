//! The language as one course defines it.

use crate::grade::answer::{Answer, Errors};
use crate::lang::{Engine, Language, MistakeSet, Outcome, Program, RunOptions};
use crate::limits::Limits;

#[derive(Clone)]
pub struct Semantics {
    pub language: &'static dyn Language,
    /// Mistakes that are this course's own rules.
    pub adopted: MistakeSet,
    /// Mistakes that the course neither requires nor forbids.
    pub unspecified: Vec<usize>,
    /// Kinds of error that an interpreter need not detect.
    pub unspecified_errors: Vec<String>,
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

    /// Whether `answer`, which the program gives under `mistakes`, stays the same whichever side
    /// is taken on the unspecified points. The points are tried singly and all together.
    pub fn is_specified(
        &self,
        program: &dyn Program,
        mistakes: &[usize],
        answer: &Answer,
        limits: &Limits,
    ) -> bool {
        if let Answer::Failure { kind: Some(kind), .. } = answer
            && self.unspecified_errors.contains(kind)
        {
            return false;
        }
        let together = (self.unspecified.len() > 1).then_some(&self.unspecified[..]);
        together.into_iter().chain(self.unspecified.chunks(1)).all(|sides| {
            let other = self.answer(program, &[mistakes, sides].concat(), limits);
            answer.is_met_by(&other, self.errors)
        })
    }

    /// The mistakes that are mistakes in this course.
    pub fn mistakes(&self) -> impl Iterator<Item = usize> {
        (0..self.language.info().mistakes.len()).filter(|mistake| {
            !self.adopted.contains(*mistake) && !self.unspecified.contains(mistake)
        })
    }

    pub fn mistake_name(&self, mistake: usize) -> &'static str {
        self.language.info().mistakes[mistake].name
    }
}
