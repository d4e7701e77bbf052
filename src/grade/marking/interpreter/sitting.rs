//! One submission's way through an exam.
//!
//! The visible groups are run and explained before the submission sees any hidden case. Nothing that
//! it says after that reaches the feedback, so it has no way to pass a hidden case on.

use std::cell::OnceCell;
use std::ops::Range;

use super::examples::{Examples, Shown};
use super::suite::Origin;
use super::{Diagnosis, Exam, Interpreter, Solution, tally};
use crate::grade::answer::Answer;
use crate::grade::marking::marks::Marks;
use crate::grade::record::Status;
use crate::grade::sandbox::{RunError, Sandbox};

/// After this many programs in a row bring no answer, the rest of a group's random programs are
/// given up, since each may cost a time-out and a restart. So is everything, if none ever did.
const MOST_STOPS_IN_A_ROW: usize = 8;

pub struct Sitting<'a> {
    exam: &'a Exam<'a>,
    student: Box<dyn Interpreter + 'a>,
    /// By case; `None` for one that was not tried.
    answers: Vec<Option<Answer>>,
}

/// What the student is shown of the visible groups.
#[derive(Default)]
struct Explanation {
    named: Vec<usize>,
    /// By group.
    shown: Vec<Shown>,
    pages: Vec<(String, String)>,
}

impl<'a> Sitting<'a> {
    pub fn new(exam: &'a Exam<'a>, student: Box<dyn Interpreter + 'a>) -> Self {
        Sitting { exam, student, answers: vec![None; exam.cases.len()] }
    }

    pub fn marks(mut self, sandbox: &Sandbox) -> Result<Marks, RunError> {
        let visible = self.run_groups(false);
        let notes = self.student.notes();
        let mut explanation = sandbox.free_of_charge(|| self.explain());
        let ending = visible.and_then(|()| self.run_groups(true));
        self.exam.policy.check_interrupt()?;
        let mut marks = Marks { notes, ..Marks::graded(tally::groups(self.exam, &self.answers)) };
        match ending {
            Err(RunError::OutOfTime) => marks.out_of_time(self.exam.assignment),
            Err(RunError::NotLoaded(_)) => {
                marks.status = Status::NotLoaded;
                marks.reason = Some("It was stopped once, and then did not load again.".to_owned());
            }
            other => other?,
        }
        for (group, shown) in marks.groups.iter_mut().zip(explanation.shown) {
            group.counterexamples = shown.counterexamples;
            group.notes.extend(shown.notes);
        }
        if self.has_failures(true) {
            let more = Diagnosis::of(self.exam, &self.answers).named.into_iter();
            let more: Vec<usize> = more.filter(|it| !explanation.named.contains(it)).collect();
            explanation.named.extend(more);
        }
        Ok(Marks { diagnosis: explanation.named, pages: explanation.pages, ..marks })
    }

    fn ranges(&self, hidden: bool) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let groups = self.exam.groups.iter().filter(move |(group, _)| group.hidden == hidden);
        groups.map(|(_, range)| range.clone())
    }

    fn run_groups(&mut self, hidden: bool) -> Result<(), RunError> {
        self.ranges(hidden).try_for_each(|range| self.run_cases(range))
    }

    fn run_cases(&mut self, range: Range<usize>) -> Result<(), RunError> {
        let mut stops = 0;
        for index in range {
            let case = &self.exam.cases[index];
            if self.is_mute() || case.origin == Origin::Random && stops >= MOST_STOPS_IN_A_ROW {
                break;
            }
            let answer = self.student.run(&case.tree, case.effort)?;
            stops = if matches!(answer, Answer::Stopped(_)) { stops + 1 } else { 0 };
            self.answers[index] = Some(answer);
        }
        Ok(())
    }

    fn is_mute(&self) -> bool {
        let mut given = self.answers.iter().flatten().filter(|answer| answer.was_run());
        !given.clone().any(Answer::is_result) && given.nth(MOST_STOPS_IN_A_ROW - 1).is_some()
    }

    fn has_failures(&self, hidden: bool) -> bool {
        let was_run = |index: &usize| self.answers[*index].as_ref().is_some_and(Answer::was_run);
        self.ranges(hidden).flatten().filter(was_run).any(|it| !self.exam.passes(it, &self.answers))
    }

    /// No mark depends on this, so a submission that runs out of time here only gets larger examples.
    fn explain(&mut self) -> Explanation {
        let exam = self.exam;
        let has_hidden = self.ranges(true).next().is_some();
        if has_hidden || self.has_failures(false) {
            let _ = self.run_cases(exam.probes());
        }
        if !self.has_failures(false) {
            return Explanation::default();
        }
        let diagnosis = Diagnosis::of(exam, &self.answers);
        let sandbox = OnceCell::new();
        let solution = Solution::new(exam.assignment, exam.adapter, &exam.policy, &sandbox);
        let mut examples = Examples::new(exam, &mut *self.student, solution, &diagnosis);
        let groups = exam.groups.iter();
        let shown =
            groups.map(|(group, range)| examples.of(&group.name, range.clone(), &self.answers));
        Explanation { shown: shown.collect(), pages: examples.pages, named: diagnosis.named }
    }
}
