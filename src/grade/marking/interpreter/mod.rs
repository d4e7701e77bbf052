//! Marking an interpreter: run every case, diagnose the failures, and shrink the ones to show.

mod diagnosis;
mod examples;
mod sitting;
mod solution;
mod suite;
mod tally;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::grade::adapters::{Adapter, Effort, Hints, Interpreter};
use diagnosis::{Diagnosis, Predictions};
use sitting::Sitting;
use solution::Solution;
use suite::{Case, Origin};

use crate::grade::answer::Answer;
use crate::grade::assignment::{Assignment, AssignmentError, Group};
use crate::grade::marking::marks::{Marker, Marks};
use crate::grade::record::Status;
use crate::grade::sandbox::{Policy, RunError, Sandbox};
use crate::grade::submissions::Contents;

pub struct Exam<'a> {
    assignment: &'a Assignment,
    adapter: &'a dyn Adapter,
    policy: Policy,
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
        policy: &Policy,
        warnings: &mut Vec<String>,
    ) -> Result<Self, AssignmentError> {
        let policy = Policy { readable: adapter.readable().into(), ..policy.clone() };
        let (mut cases, mut ranges) = (Vec::new(), Vec::new());
        let sandbox = OnceCell::new();
        let mut solution = Solution::new(assignment, adapter, &policy, &sandbox);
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
        let visible = ranges.iter().filter(|(group, _)| !group.hidden);
        let visible = visible.flat_map(|(_, range)| &cases[range.clone()]);
        probes.retain(|probe| visible.clone().all(|case| case.name != probe.name));
        cases.extend(probes);
        drop(solution);
        let predictions = Predictions::default();
        Ok(Exam { assignment, adapter, policy, cases, groups: ranges, predictions })
    }

    /// Whether an interpreter's answer is the one expected. What it printed before an error is
    /// not compared, since an exception usually takes that with it.
    fn agrees(&self, expected: &Answer, actual: &Answer) -> bool {
        expected.ends_like(actual, self.assignment.semantics.errors)
            && (!expected.is_output()
                || self.adapter.same_output(expected.output(), actual.output()))
    }

    /// The cases that serve only the diagnosis.
    fn probes(&self) -> Range<usize> {
        self.groups.last().map_or(0, |(_, range)| range.end)..self.cases.len()
    }

    fn passes(&self, index: usize, answers: &[Option<Answer>]) -> bool {
        answers[index]
            .as_ref()
            .is_some_and(|actual| self.agrees(&self.cases[index].expected, actual))
    }
}

impl Marker for Exam<'_> {
    fn mark(&self, contents: &Contents) -> Result<Marks, RunError> {
        let sandbox = Sandbox::new(contents, &self.assignment.limits, &self.policy)?;
        let none = |reason| {
            let groups = self.groups.iter().map(|(group, range)| group.tally(0, range.len()));
            Marks { status: Status::NotLoaded, reason, ..Marks::graded(groups.collect()) }
        };
        let student = self.adapter.load(&sandbox, &contents.files, &Hints::default());
        let marks = match student.and_then(|student| Sitting::new(self, student).marks(&sandbox)) {
            Err(RunError::NotLoaded(reason)) => none(Some(reason)),
            Err(RunError::OutOfTime) => none(Some("It used up its time while loading.".to_owned())),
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
