//! Marking an interpreter: run every case, diagnose the failures, and shrink the ones to show.

mod adapter;
pub mod command;
mod diagnosis;
mod examples;
pub mod protocol;
mod solution;
mod suite;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;

pub use adapter::{Adapter, Effort, Interpreter, Requirement};
use diagnosis::{Diagnosis, Predictions};
use examples::Examples;
use solution::Solution;
use suite::{Case, Origin};

use super::answer::Answer;
use super::assignment::{Assignment, AssignmentError, Group};
use super::marks::{Marker, Marks, NEVER_RIGHT};
use super::record::{self, Status};
use super::sandbox::{self, Sandbox, Surroundings, Trouble};
use super::submissions::HandIn;
use crate::source::counted;

/// A group's random programs are given up after this many in a row bring no answer, since each
/// costs a time-out and a restart.
const MOST_STOPS_IN_A_ROW: usize = 8;

pub struct Exam<'a> {
    assignment: &'a Assignment,
    adapter: &'a dyn Adapter,
    surroundings: Surroundings,
    /// The groups' cases in order, and then witnesses that serve only the diagnosis.
    cases: Vec<Case>,
    groups: Vec<(&'a Group, Range<usize>)>,
    predictions: Predictions,
}

impl<'a> Exam<'a> {
    pub fn prepare(
        assignment: &'a Assignment,
        adapter: &'a dyn Adapter,
        groups: &[&'a Group],
        surroundings: &Surroundings,
        warnings: &mut Vec<String>,
    ) -> Result<Self, AssignmentError> {
        check_installed(&adapter.requirement())?;
        let surroundings =
            Surroundings { readable: adapter.readable().into(), ..surroundings.clone() };
        let (mut cases, mut ranges) = (Vec::new(), Vec::new());
        let sandbox = OnceCell::new();
        let mut solution = Solution::new(assignment, adapter, &surroundings, &sandbox);
        let mut builder = suite::Builder {
            assignment,
            adapter,
            solution: &mut solution,
            warnings,
            spare_witnesses: BTreeMap::new(),
        };
        for group in groups {
            let first = cases.len();
            cases.extend(builder.cases(group)?);
            ranges.push((*group, first..cases.len()));
        }
        let mut probes: Vec<Case> = builder.spare_witnesses.into_values().collect();
        probes.retain(|probe| cases.iter().all(|case| case.name != probe.name));
        cases.extend(probes);
        drop(solution);
        let predictions = Predictions::default();
        Ok(Exam { assignment, adapter, surroundings, cases, groups: ranges, predictions })
    }

    /// Whether an interpreter's answer is the one expected. What it printed before an error is
    /// not compared, since an exception usually takes that with it.
    fn agrees(&self, expected: &Answer, actual: &Answer) -> bool {
        expected.ends_like(actual, self.assignment.semantics.errors)
            && (!expected.is_output()
                || self.adapter.same_output(expected.output(), actual.output()))
    }

    fn examine(&self, sandbox: &Sandbox, hand_in: &HandIn) -> Result<Marks, Trouble> {
        let mut student = self.adapter.load(sandbox, &hand_in.files)?;
        let mut answers = vec![None; self.cases.len()];
        let finished = self
            .groups
            .iter()
            .try_for_each(|(_, range)| self.run_cases(&mut *student, range.clone(), &mut answers));
        let mut marks = Marks::graded(self.tallies(&answers));
        marks.notes = student.notes();
        match finished {
            Err(Trouble::OutOfTime) => marks.out_of_time(self.assignment),
            Err(Trouble::NotLoaded(reason)) => {
                marks.status = Status::NotLoaded;
                marks.reason = Some(format!("It could not be started a second time: {reason}"));
            }
            other => other?,
        }
        if marks.groups.iter().any(|group| group.passed < group.total) {
            self.explain(&mut *student, &mut answers, &mut marks)?;
        }
        Ok(marks)
    }

    fn run_cases(
        &self,
        student: &mut dyn Interpreter,
        range: Range<usize>,
        answers: &mut [Option<Answer>],
    ) -> Result<(), Trouble> {
        let mut stops = 0;
        for (index, case) in range.clone().zip(&self.cases[range]) {
            if case.origin == Origin::Random && stops >= MOST_STOPS_IN_A_ROW {
                break;
            }
            let answer = student.run(&case.tree, case.effort)?;
            stops = if matches!(answer, Answer::Stopped(_)) { stops + 1 } else { 0 };
            answers[index] = Some(answer);
        }
        Ok(())
    }

    fn passes(&self, index: usize, answers: &[Option<Answer>]) -> bool {
        answers[index]
            .as_ref()
            .is_some_and(|actual| self.agrees(&self.cases[index].expected, actual))
    }

    /// Whether a case is left out of this hand-in's total.
    fn is_excused(&self, answer: Option<&Answer>) -> bool {
        match answer {
            Some(Answer::Lacks(construct)) => {
                self.assignment.optional.contains(&construct.as_str())
            }
            Some(Answer::Inexpressible) => true,
            _ => false,
        }
    }

    fn tallies(&self, answers: &[Option<Answer>]) -> Vec<record::Group> {
        let marked = self.groups.iter().flat_map(|(_, range)| range.clone());
        let valued: Vec<_> =
            marked.filter(|&index| self.cases[index].expected.is_output()).collect();
        let ever_right =
            valued.is_empty() || valued.iter().any(|&index| self.passes(index, answers));
        let tally = |(group, range): &(&Group, Range<usize>)| {
            let counted = range.clone().filter(|&index| !self.is_excused(answers[index].as_ref()));
            let passed = counted.clone().filter(|&index| self.passes(index, answers)).count();
            let mut tally = group.tally(if ever_right { passed } else { 0 }, counted.count());
            if tally.total == 0 && ever_right {
                tally.score = tally.max_score;
            }
            if !group.hidden {
                tally.notes = self.group_notes(&answers[range.clone()]);
                tally.notes.extend((!ever_right && passed > 0).then(|| NEVER_RIGHT.to_owned()));
            }
            tally
        };
        self.groups.iter().map(tally).collect()
    }

    fn group_notes(&self, answers: &[Option<Answer>]) -> Vec<String> {
        let mut lacking: BTreeMap<&str, usize> = BTreeMap::new();
        for answer in answers.iter().filter(|answer| !self.is_excused(answer.as_ref())) {
            if let Some(Answer::Lacks(construct)) = answer {
                *lacking.entry(construct).or_default() += 1;
            }
        }
        let unreached = answers.iter().filter(|answer| answer.is_none()).count();
        let lacks = lacking.iter().take(10).map(|(construct, &count)| {
            format!("{} could not be run. Missing: {construct}.", counted(count, "program"))
        });
        let gave_up = (unreached > 0).then(|| {
            format!("Too many programs brought no answer, so {unreached} more were not tried.")
        });
        lacks.chain(gave_up).collect()
    }

    /// Adds the diagnosis and the counterexamples. The mark is settled, so a hand-in that runs
    /// out of time here only gets larger examples.
    fn explain(
        &self,
        student: &mut dyn Interpreter,
        answers: &mut [Option<Answer>],
        marks: &mut Marks,
    ) -> Result<(), Trouble> {
        let probes = self.groups.last().map_or(0, |(_, range)| range.end)..self.cases.len();
        if answers.iter().flatten().any(Answer::is_result) {
            let _ = self.run_cases(student, probes, answers);
        }
        let diagnosis = Diagnosis::of(self, answers);
        let sandbox = OnceCell::new();
        let solution = Solution::new(self.assignment, self.adapter, &self.surroundings, &sandbox);
        let mut examples = Examples::new(self, student, solution, &diagnosis);
        for ((group, range), tally) in self.groups.iter().zip(&mut marks.groups) {
            if !group.hidden {
                examples.add_to(tally, range.clone(), answers);
            }
        }
        marks.pages = examples.pages;
        marks.diagnosis = diagnosis.named;
        self.surroundings.check_interrupt()
    }
}

impl Marker for Exam<'_> {
    fn mark(&self, hand_in: &HandIn) -> Result<Marks, Trouble> {
        let sandbox = Sandbox::new(hand_in, &self.assignment.limits, &self.surroundings)?;
        let none = |reason| {
            let groups = self.groups.iter().map(|(group, range)| group.tally(0, range.len()));
            Marks { status: Status::NotLoaded, reason, ..Marks::graded(groups.collect()) }
        };
        let marks = match self.examine(&sandbox, hand_in) {
            Err(Trouble::NotLoaded(reason)) => none(Some(reason)),
            Err(Trouble::OutOfTime) => none(Some("It used up its time while loading.".to_owned())),
            other => other?,
        };
        Ok(Marks { isolation: sandbox.layers(), ..marks })
    }

    fn expected(&self, group: usize, case: usize) -> Option<&Answer> {
        let origins = [Origin::Written(case), Origin::Extended(case)];
        let cases = &self.cases[self.groups.get(group)?.1.clone()];
        cases.iter().find(|case| origins.contains(&case.origin)).map(|case| &case.expected)
    }
}

fn check_installed(Requirement { program, package }: &Requirement) -> Result<(), AssignmentError> {
    if program.contains('/') || sandbox::locate(program).is_some() {
        return Ok(());
    }
    let advice = package.map(|package| format!("; on Debian or Ubuntu: apt install {package}"));
    Err(AssignmentError(format!(
        "this assignment runs hand-ins with `{program}`, which is not installed{}",
        advice.unwrap_or_default()
    )))
}
