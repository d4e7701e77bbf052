//! Shrinking a failure against the student's own interpreter.

use super::blame::Features;
use super::fault::Failure;
use super::search::Search;
use crate::check::shrink;
use crate::grade::answer::Answer;
use crate::grade::sandbox::RunError;
use crate::tree::Tree;

/// Shrinking is bounded by counts, so that feedback is the same every time.
const MOST_TRIES: usize = 3_000;
/// A run of the student's interpreter costs as much as this many tries that the oracle refuses.
const COST_OF_A_RUN: usize = 4;
const COST_OF_A_TIME_OUT: usize = 600;

impl Search<'_> {
    /// A smallest program with the same symptom, which no fault found so far accounts for and for
    /// which `keeps` holds.
    pub fn shrunk(
        &mut self,
        mut failure: Failure,
        keeps: impl Fn(&Self, &Failure) -> bool,
    ) -> Result<Failure, RunError> {
        let (mut tries_left, mut error) = (MOST_TRIES, None);
        let course = &*self.suite.course;
        let original = failure.clone();
        shrink(course, failure.program.clone(), |candidate| {
            if tries_left == 0 {
                return false;
            }
            let mut cost = 1;
            let found = self.failure_like(&failure, candidate, &mut cost).unwrap_or_else(|cause| {
                (error, cost) = (Some(cause), MOST_TRIES);
                None
            });
            tries_left = tries_left.saturating_sub(cost);
            found.filter(|found| keeps(self, found)).map(|found| failure = found).is_some()
        });
        // A test that is as small as can be has more telling numbers than 0 and 1.
        let size = |failure: &Failure| failure.program.descendants().count();
        let is_kept = size(&failure) == size(&original)
            && failure.program.constructs() == original.program.constructs();
        error.map_or(Ok(if is_kept { original } else { failure }), Err)
    }

    /// Shrinking can end at a program that is larger than one of the construct's own tests, which
    /// then shows the fault better.
    pub fn simplify_examples(&mut self) {
        for index in 0..self.faults.len() {
            let fault = &self.faults[index];
            let own = fault.cases.iter().copied().filter(|&case| {
                self.case(case).subject().is_some_and(|it| Some(it) == fault.construct())
                    && self.case(case).test.program.nodes() < fault.example.program.nodes()
            });
            let failures = own.filter_map(|case| Some((case, self.failure_of(case)?)));
            let alike = failures.filter(|(_, it)| {
                it.symptom == fault.example.symptom
                    && !self.adds_type_error(&fault.example, &it.program)
            });
            if let Some((case, failure)) = alike.min_by_key(|(case, _)| self.case(*case).size) {
                (self.faults[index].origin, self.faults[index].example) = (case, failure);
            }
        }
    }

    fn failure_like(
        &mut self,
        like: &Failure,
        program: &Tree,
        cost: &mut usize,
    ) -> Result<Option<Failure>, RunError> {
        let Failure { symptom, effort, .. } = *like;
        let course = &*self.suite.course;
        let (before, features) = (course.constructs(&like.program), Features::of(program, course));
        // A smaller program may bring in a literal of the course, and nothing else.
        let is_literal =
            |name: &&str| program.constructs().contains(name) && self.suite.is_construct(name);
        if !features.constructs.difference(&before).all(is_literal)
            || !self.oracle.may_shrink(&like.program, program, (&like.expected, &like.actual))
            || self.adds_type_error(like, program)
        {
            return Ok(None);
        }
        let expected = self.sandbox.charged(|| self.oracle.expected(program, effort))?;
        let Some(expected) = expected.filter(|it| it.is_output() == like.expected.is_output())
        else {
            return Ok(None);
        };
        let suspicious = self.suspicious(program, &features)?;
        if self.fault_behind(program, &suspicious, &expected, effort, symptom)?.is_some() {
            return Ok(None);
        }
        let actual = self.student.run(program, effort)?;
        *cost =
            if matches!(actual, Answer::Stopped(_)) { COST_OF_A_TIME_OUT } else { COST_OF_A_RUN };
        let stops_otherwise = matches!(actual, Answer::Stopped(_)) && actual != like.actual;
        let is_like = !stops_otherwise
            && !self.suite.agrees(&expected, &actual)
            && self.symptom(&expected, &actual) == Some(symptom);
        Ok(is_like.then(|| Failure { program: program.clone(), expected, actual, symptom, effort }))
    }
}
