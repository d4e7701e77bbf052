//! Naming the known mistake behind a failure.
//!
//! One wrong answer fits many mistakes. So a mistake is named only if the interpreter also gives
//! its answers on the programs that tell it from the right rule and from similar mistakes.

use std::collections::BTreeSet;

use super::fault::{Cause, Failure, Found};
use super::search::{Search, Tried};
use super::symptom::Symptom;
use crate::grade::course::Origin;
use crate::grade::sandbox::RunError;

/// A mistake must fit this many answers for each one that it does not. A few misfits are allowed,
/// since a second bug can hide the first.
const FITS_PER_MISFIT: usize = 3;

/// How the interpreter answered the tests whose answers a mistake changes.
#[derive(Default)]
struct Evidence {
    /// The cases to which it gave the mistake's answer.
    fits: Vec<usize>,
    /// How many it answered in another way, the right one included.
    misfits: usize,
    probes_that_fit: usize,
    probes_that_do_not: usize,
}

impl Evidence {
    fn confirms(&self) -> bool {
        match (self.probes_that_fit, self.probes_that_do_not) {
            (0, 0) => self.fits.len() > 2 && self.misfits == 0,
            (_, 0) => self.fits.len() >= self.misfits * FITS_PER_MISFIT,
            _ => false,
        }
    }
}

impl Search<'_> {
    /// The known mistake behind a smallest failure, with a program that shows the mistake.
    pub fn confirmed_mistake(
        &mut self,
        failure: &Failure,
    ) -> Result<Option<(usize, Failure)>, RunError> {
        let Some((mistake, simplest)) = self.best_mistake(failure, None)? else { return Ok(None) };
        let fits = |search: &Self, failure: &Failure| search.gives(mistake, failure);
        let is_smaller = failure.program.descendants().count() <= self.case(simplest).size;
        if is_smaller && fits(self, failure) {
            return Ok(Some((mistake, failure.clone())));
        }
        let example = self.failure_of(simplest).map(|it| self.shrunk(it, fits)).transpose()?;
        Ok(example.map(|example| (mistake, example)))
    }

    /// Tries again to name each fault, now that the probes that fail through other faults are known.
    pub fn name_remaining(&mut self) -> Result<(), RunError> {
        for index in 0..self.faults.len() {
            let fault = &self.faults[index];
            if fault.mistake().is_none()
                && let Some((mistake, _)) = self.best_mistake(&fault.example, Some(index))?
                && self.gives(mistake, &fault.example)
            {
                self.faults[index].cause = Cause::Mistake(mistake);
            }
        }
        Ok(())
    }

    fn gives(&self, mistake: usize, failure: &Failure) -> bool {
        let known = self.suite.course.mistakes();
        let answer = known.and_then(|it| it.answer(&failure.program, &[mistake], failure.effort));
        answer.is_some_and(|answer| self.suite.agrees(&answer, &failure.actual))
    }

    /// The confirmed mistake that fits best, with the smallest case that fits it. `own` is the
    /// fault that the failure is the example of, if it is one already.
    fn best_mistake(
        &self,
        failure: &Failure,
        own: Option<usize>,
    ) -> Result<Option<(usize, usize)>, RunError> {
        let known = self.suite.course.mistakes().filter(|_| failure.symptom.was_run());
        let mut candidates = known.map(|known| known.candidates()).unwrap_or_default();
        candidates.retain(|&it| self.faults.iter().all(|fault| fault.mistake() != Some(it)));
        let mut best: Option<(usize, Evidence)> = None;
        let merit = |it: &Evidence| it.fits.len() as isize - it.misfits as isize;
        for mistake in candidates {
            let Failure { program, expected, effort, .. } = failure;
            let evidence = self.sandbox.charged(|| {
                let may_be_cause = self.changes_answer(&[mistake], program, expected, *effort);
                may_be_cause.then(|| self.evidence(mistake, own))
            })?;
            if let Some(evidence) = evidence.filter(Evidence::confirms)
                && best.as_ref().is_none_or(|(_, best)| merit(&evidence) > merit(best))
            {
                best = Some((mistake, evidence));
            }
        }
        Ok(best.and_then(|(mistake, evidence)| {
            let simplest = evidence.fits.into_iter().min_by_key(|&it| {
                let case = self.case(it);
                (!case.test.expected.is_output(), case.size, it)
            })?;
            Some((mistake, simplest))
        }))
    }

    fn evidence(&self, mistake: usize, own: Option<usize>) -> Evidence {
        let mut evidence = Evidence::default();
        let probes = self.suite.cases.iter().filter(|it| it.test.origin == Origin::Probe(mistake));
        let probed: BTreeSet<_> =
            probes.flat_map(|it| it.features.constructs.iter().copied()).collect();
        for (&index, predicted) in self.suite.predictions(mistake) {
            let (case, tried) = (self.case(index), &self.results[index]);
            let Some(actual) = tried.answer().filter(|answer| answer.was_run()) else { continue };
            let fits = self.suite.agrees(predicted, actual);
            // Under the mistake such a program is correct, and a missing check cannot make it fail.
            let is_harmless =
                |fault: &Found| predicted.is_output() && fault.example.symptom.concerns_errors();
            let faults = self.faults.iter().enumerate();
            let mut others = faults.filter(|(at, fault)| Some(*at) != own && !is_harmless(fault));
            let is_spoiled = others.any(|(at, fault)| {
                let may_show =
                    fault.construct().is_some_and(|it| case.features.constructs.contains(it))
                        && fault.can_cause(Symptom::Fails);
                // Another fault can make any program fail, so only a value speaks for this mistake.
                let gives_its_value = fits && actual.is_output();
                matches!(tried, Tried::SetAside(_, cause) if *cause == at) && !gives_its_value
                    || may_show && !fits && !matches!(tried, Tried::Passed(_))
            });
            if is_spoiled {
                continue;
            }
            let is_probe = usize::from(case.test.origin == Origin::Probe(mistake));
            if fits {
                evidence.fits.push(index);
                evidence.probes_that_fit += is_probe;
            } else if probed.is_empty() || case.features.constructs.is_subset(&probed) {
                // An interpreter may make the mistake in one construct and not in a similar one.
                evidence.misfits += 1;
                evidence.probes_that_do_not += is_probe;
            }
        }
        evidence
    }
}
