//! Finding the known mistakes that an interpreter's answers fit.
//!
//! One wrong answer fits many mistakes, so all the answers are weighed together. Mistakes are
//! added one at a time, each time the one that accounts for the most wrong answers while it
//! contradicts hardly any of the rest.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::Exam;
use super::suite::limits_for;
use crate::grade::answer::Answer;
use crate::lang::Program;

const MOST_MISTAKES: usize = 6;
/// A mistake is weighed in full only if it accounts for one of this many wrong answers.
const SAMPLE: usize = 24;
/// A mistake must account for more than this many answers for each one that it contradicts.
/// Some slack is needed, since a second bug can hide the first.
const GAINS_PER_CONTRADICTION: usize = 4;

/// What each case gives under each set of mistakes. A class shares its mistakes, and so this.
#[derive(Default)]
pub struct Predictions(Mutex<HashMap<(usize, Vec<usize>), Answer>>);

pub struct Diagnosis {
    /// The mistakes that together model the interpreter, unspecified ones included.
    pub model: Vec<usize>,
    /// The ones to tell the student of, with any that fit just as well.
    pub named: Vec<usize>,
}

/// How the answers fare when one more mistake is added to a model.
#[derive(Default, PartialEq, Eq)]
struct Fit {
    /// The cases that it accounts for and the model did not.
    gained: Vec<usize>,
    /// The number that the model accounted for and it does not.
    contradicted: usize,
    /// The number on which it changes the prediction, and still does not give the answer.
    missed: usize,
}

impl Fit {
    fn convinces(&self) -> bool {
        self.gained.len() > self.contradicted * GAINS_PER_CONTRADICTION
            && self.gained.len() >= self.missed
    }
}

struct Evidence<'a> {
    exam: &'a Exam<'a>,
    /// The cases that the reference knows and the interpreter ran, with its answers.
    answers: Vec<(usize, &'a Answer)>,
    programs: Vec<OnceCell<Option<Box<dyn Program>>>>,
}

impl Diagnosis {
    pub fn of(exam: &Exam, answers: &[Option<Answer>]) -> Self {
        let evidence = Evidence::new(exam, answers);
        let mut model = Vec::new();
        let mut findings = Vec::new();
        while model.len() < MOST_MISTAKES
            && let Some((equals, fit)) = evidence.best_addition(&model)
        {
            model.push(equals[0]);
            findings.push((equals, fit));
        }
        let unexplained = evidence.unexplained(&model);
        findings.retain(|(_, fit)| !evidence.is_coincidence(fit, &unexplained));
        let model = findings.iter().map(|(equals, _)| equals[0]).collect();
        let unspecified = &exam.assignment.semantics.unspecified;
        let faults = findings.into_iter().filter(|(equals, _)| !unspecified.contains(&equals[0]));
        Diagnosis { model, named: faults.flat_map(|(equals, _)| equals).collect() }
    }
}

impl<'a> Evidence<'a> {
    fn new(exam: &'a Exam<'a>, answers: &'a [Option<Answer>]) -> Self {
        let answers = answers.iter().enumerate().filter_map(|(case, answer)| {
            let answer = answer.as_ref().filter(|answer| answer.was_run())?;
            (!exam.cases[case].is_extended()).then_some((case, answer))
        });
        let programs = exam.cases.iter().map(|_| OnceCell::new()).collect();
        Evidence { exam, answers: answers.collect(), programs }
    }

    fn predicted(&self, index: usize, model: &[usize]) -> Answer {
        let (case, assignment) = (&self.exam.cases[index], self.exam.assignment);
        if model.is_empty() {
            return case.expected.clone();
        }
        let known = || self.exam.predictions.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (index, model.to_vec());
        if let Some(answer) = known().get(&key) {
            return answer.clone();
        }
        let parse = || assignment.semantics.language.parse_text(&case.tree.flat()).ok();
        let limits = limits_for(case.effort, &assignment.run_limits());
        let answer = match self.programs[index].get_or_init(parse) {
            Some(program) => assignment.semantics.answer(&**program, model, &limits),
            None => case.expected.clone(),
        };
        known().insert(key, answer.clone());
        answer
    }

    fn accounts_for(&self, model: &[usize], (case, answer): (usize, &Answer)) -> bool {
        self.exam.agrees(&self.predicted(case, model), answer)
    }

    fn unexplained(&self, model: &[usize]) -> Vec<(usize, &'a Answer)> {
        self.answers.iter().copied().filter(|&seen| !self.accounts_for(model, seen)).collect()
    }

    /// The mistake that improves the model most, followed by those that no answer tells from it.
    fn best_addition(&self, model: &[usize]) -> Option<(Vec<usize>, Fit)> {
        let semantics = &self.exam.assignment.semantics;
        let mut sample = self.unexplained(model);
        // A small program is the least likely to show two bugs at once.
        sample.sort_by_cached_key(|(case, _)| self.exam.cases[*case].tree.nodes());
        sample.truncate(SAMPLE);
        let candidates = semantics.unspecified.iter().copied().chain(semantics.mistakes());
        let mut fits: Vec<(usize, Fit)> = (candidates.filter(|mistake| !model.contains(mistake)))
            .map(|mistake| (mistake, [model, &[mistake]].concat()))
            .filter(|(_, larger)| sample.iter().any(|&seen| self.accounts_for(larger, seen)))
            .map(|(mistake, larger)| (mistake, self.fit(model, &larger)))
            .filter(|(_, fit)| fit.convinces())
            .collect();
        fits.sort_by_key(|(_, fit)| (usize::MAX - fit.gained.len() + fit.contradicted, fit.missed));
        let mut fits = fits.into_iter();
        let (best, fit) = fits.next()?;
        let equals = fits.filter(|(_, other)| *other == fit).map(|(mistake, _)| mistake);
        Some(([best].into_iter().chain(equals).collect(), fit))
    }

    fn fit(&self, model: &[usize], larger: &[usize]) -> Fit {
        let mut fit = Fit::default();
        for &(case, answer) in &self.answers {
            let (before, after) = (self.predicted(case, model), self.predicted(case, larger));
            match (self.exam.agrees(&before, answer), self.exam.agrees(&after, answer)) {
                (false, true) => fit.gained.push(case),
                (true, false) => fit.contradicted += 1,
                (false, false) if !self.exam.agrees(&before, &after) => fit.missed += 1,
                (true, true) | (false, false) => {}
            }
        }
        fit
    }

    /// An interpreter that is wrong all over fits some mistake by chance, and so does one that
    /// often fails for no known reason, since all failures look alike.
    fn is_coincidence(&self, fit: &Fit, unexplained: &[(usize, &Answer)]) -> bool {
        let mut gained = self.answers.iter().filter(|(case, _)| fit.gained.contains(case));
        let only_failures = gained.all(|(_, answer)| !answer.is_output());
        let stray_failures = unexplained.iter().filter(|(_, answer)| !answer.is_output()).count();
        let values = self.answers.iter().filter(|(_, answer)| answer.is_output()).count();
        unexplained.len() * 2 > self.answers.len()
            || only_failures && stray_failures > fit.gained.len().min(values)
    }
}
