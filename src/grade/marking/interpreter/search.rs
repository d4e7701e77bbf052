//! Finding each distinct fault of one interpreter.
//!
//! The tests run in order. The simplest failure is shrunk and charged to a cause, the failures
//! that this cause accounts for are set aside, and so on until none is left. Then fresh programs
//! that avoid the faulty constructs run, because a shallow bug hides deep ones.

use std::collections::{BTreeSet, HashMap};

use super::blame::Features;
use super::fault::{Cause, Failure, Found};
use super::suite::{Case, Suite};
use super::symptom::Symptom;
use crate::grade::adapters::{Effort, Interpreter};
use crate::grade::answer::Answer;
use crate::grade::course::{Oracle, Origin, Test};
use crate::grade::sandbox::{RunError, Sandbox};
use crate::tree::Tree;

/// A program that gets no answer costs a time-out, so the failures are looked into after this
/// many, and the programs that would only stop in the same way are not run.
const STOPS_BEFORE_EXPLAINING: usize = 3;
/// This many failures are shrunk although they use a construct that has a fault already.
const MOST_SECOND_LOOKS: usize = 16;
const MOST_FAULTS: usize = 80;

pub struct Search<'a> {
    pub suite: &'a Suite<'a>,
    pub sandbox: &'a Sandbox,
    pub student: &'a mut dyn Interpreter,
    pub oracle: &'a mut dyn Oracle,
    /// Constructs that the interpreter may lack.
    pub optional: &'a [String],
    /// By case, those of `replacements` last.
    pub results: Vec<Tried>,
    replacements: Vec<Case>,
    pub faults: Vec<Found>,
    /// For the parts of programs that were run by themselves, whether each gave a value.
    pub parts_with_values: HashMap<String, bool>,
    second_looks: usize,
    has_seen_hidden: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tried {
    NotYet,
    Passed(Answer),
    /// It neither passed nor failed, since the interpreter need not be able to run it.
    Excused(Answer),
    /// No cause has been found for it yet.
    Failed(Answer, Symptom),
    /// The fault of this index accounts for it. It was not run if there is no answer.
    SetAside(Option<Answer>, usize),
}

impl Tried {
    pub fn answer(&self) -> Option<&Answer> {
        match self {
            Tried::NotYet => None,
            Tried::Passed(answer) | Tried::Excused(answer) | Tried::Failed(answer, _) => {
                Some(answer)
            }
            Tried::SetAside(answer, _) => answer.as_ref(),
        }
    }
}

impl<'a> Search<'a> {
    pub fn new(
        suite: &'a Suite<'a>,
        sandbox: &'a Sandbox,
        student: &'a mut dyn Interpreter,
        oracle: &'a mut dyn Oracle,
        optional: &'a [String],
    ) -> Self {
        Search {
            results: vec![Tried::NotYet; suite.cases.len()],
            suite,
            sandbox,
            student,
            oracle,
            optional,
            replacements: Vec::new(),
            faults: Vec::new(),
            parts_with_values: HashMap::new(),
            second_looks: 0,
            has_seen_hidden: false,
        }
    }

    pub fn case(&self, index: usize) -> &Case {
        let cases = &self.suite.cases;
        cases.get(index).unwrap_or_else(|| &self.replacements[index - cases.len()])
    }

    pub fn cases(&self) -> impl Iterator<Item = (usize, &Case, &Tried)> {
        self.results.iter().enumerate().map(|(index, tried)| (index, self.case(index), tried))
    }

    /// Runs one case, and gives whether it brought an answer.
    pub fn run(&mut self, index: usize) -> Result<bool, RunError> {
        let cases = &self.suite.cases;
        let test =
            &cases.get(index).unwrap_or_else(|| &self.replacements[index - cases.len()]).test;
        self.has_seen_hidden |= test.hidden;
        let actual = self.student.run(&test.program, test.effort)?;
        let answered = !matches!(actual, Answer::Stopped(_));
        self.results[index] = if self.suite.agrees(&test.expected, &actual) {
            Tried::Passed(actual)
        } else {
            match self.symptom(&test.expected, &actual) {
                Some(symptom) => Tried::Failed(actual, symptom),
                None => Tried::Excused(actual),
            }
        };
        Ok(answered)
    }

    pub fn symptom(&self, expected: &Answer, actual: &Answer) -> Option<Symptom> {
        let is_optional = matches!(actual, Answer::Lacks(name) if self.optional.contains(name));
        Symptom::of(expected, actual).filter(|_| !is_optional)
    }

    /// Runs the chosen cases that have not run, and finds the cause of every failure.
    pub fn examine(&mut self, chosen: impl Fn(&Case) -> bool) -> Result<(), RunError> {
        let mut stops = 0;
        for index in 0..self.results.len() {
            let case = self.case(index);
            if self.results[index] != Tried::NotYet || !chosen(case) {
                continue;
            }
            if let Some(fault) = self.would_stop(case) {
                self.results[index] = Tried::SetAside(None, fault);
            } else if !self.run(index)? {
                stops += 1;
            }
            if stops == STOPS_BEFORE_EXPLAINING {
                stops = 0;
                self.run_probes()?;
                self.explain(|symptom| symptom == Symptom::NoAnswer)?;
            }
        }
        self.explain(|_| true)
    }

    /// A known mistake can be confirmed only by its probes.
    fn run_probes(&mut self) -> Result<(), RunError> {
        for (index, case) in self.suite.cases.iter().enumerate() {
            let is_due = matches!(case.test.origin, Origin::Probe(_)) && !case.test.hidden;
            let has_faulty = self.faults.iter().any(|fault| fault.shows_in(&case.features));
            if is_due && !has_faulty && self.results[index] == Tried::NotYet {
                self.run(index)?;
            }
        }
        Ok(())
    }

    /// Tests again with programs that avoid the faulty constructs.
    pub fn examine_replacements(&mut self) -> Result<(), RunError> {
        let spoiling = self.faults.iter().filter(|it| !it.example.symptom.concerns_errors());
        let faulty: BTreeSet<&str> = spoiling.filter_map(Found::construct).collect();
        if faulty.is_empty() {
            return Ok(());
        }
        let course = &*self.suite.course;
        let tests = self.sandbox.charged(|| course.tests_without(&faulty))?;
        self.replacements.extend(tests.into_iter().map(|test| Case::new(test, course, true)));
        self.results.resize(self.suite.cases.len() + self.replacements.len(), Tried::NotYet);
        self.examine(|case| !case.test.hidden)
    }

    /// The fault that is known to leave a case without an answer.
    fn would_stop(&self, case: &Case) -> Option<usize> {
        self.faults.iter().position(|fault| match (fault.mistake(), self.suite.course.mistakes()) {
            (Some(mistake), Some(known)) => matches!(
                known.answer(&case.test.program, &[mistake], case.test.effort),
                Some(Answer::Stopped(_))
            ),
            _ => {
                let stopped =
                    |it: &usize| matches!(self.results[*it].answer(), Some(Answer::Stopped(_)));
                case.basic_part().is_none()
                    && fault.shows_in(&case.features)
                    && fault.cases.iter().any(stopped)
            }
        })
    }

    /// Finds causes, the simplest failure first, for as long as a failure with such a symptom
    /// has none.
    pub fn explain(&mut self, is_urgent: impl Fn(Symptom) -> bool) -> Result<(), RunError> {
        loop {
            self.set_aside()?;
            let failures = || self.failures().filter(|(index, _)| self.case(*index).is_marked);
            if self.faults.len() >= MOST_FAULTS || !failures().any(|(_, it)| is_urgent(it)) {
                return Ok(());
            }
            let next = failures().min_by_key(|&(index, symptom)| self.turn(index, symptom));
            let Some((index, symptom)) = next else { return Ok(()) };
            let suspicious = self.suspicious_in_case(index)?;
            match self.related_fault(&suspicious, symptom) {
                Some(fault) if self.second_looks >= MOST_SECOND_LOOKS => self.charge(index, fault),
                related => {
                    self.second_looks += usize::from(related.is_some());
                    self.explain_one(index)?;
                }
            }
        }
    }

    pub fn failures(&self) -> impl Iterator<Item = (usize, Symptom)> {
        self.results.iter().enumerate().filter_map(|(index, tried)| match tried {
            Tried::Failed(_, symptom) => Some((index, *symptom)),
            _ => None,
        })
    }

    /// Random programs come last, so that they change no fault which the other tests find.
    fn turn(&self, index: usize, symptom: Symptom) -> impl Ord + use<> {
        let case = self.case(index);
        let mut faulty = self.faults.iter().filter_map(Found::construct);
        let is_related = faulty.any(|name| case.features.constructs.contains(name));
        // A test of one construct says more about its cause than a larger program does.
        let (rank, size) = match case.test.origin {
            Origin::Basic(_) => (0, 0),
            Origin::Varied { .. } if !is_related => (1, case.size),
            _ => (2 + usize::from(is_related), case.size),
        };
        (case.test.origin == Origin::Random, symptom.concerns_errors(), rank, size, index)
    }

    /// A fault that could give this symptom, and of which the program has what it takes: the faulty
    /// construct, or else all that the fault's failures have in common.
    pub fn related_fault(&self, program: &Features, symptom: Symptom) -> Option<usize> {
        self.faults.iter().position(|fault| {
            let needs = |name: &&str| {
                fault.cases.iter().all(|&it| self.case(it).features.constructs.contains(name))
            };
            let has_all = || {
                let mut needed = self.case(fault.origin).features.compound().filter(needs);
                fault.cause != Cause::Unknown
                    && needed.all(|name| program.constructs.contains(name))
            };
            fault.can_cause(symptom)
                && fault.construct().map_or_else(has_all, |name| program.constructs.contains(name))
        })
    }

    fn set_aside(&mut self) -> Result<(), RunError> {
        for (index, symptom) in self.failures().collect::<Vec<_>>() {
            let features = self.suspicious_in_case(index)?;
            let Test { program, expected, effort, .. } = &self.case(index).test;
            let fault = self.fault_behind(program, &features, expected, *effort, symptom)?;
            if let Some(fault) = fault {
                self.charge(index, fault);
            }
        }
        Ok(())
    }

    fn suspicious_in_case(&mut self, index: usize) -> Result<Features, RunError> {
        let suite = self.suite;
        match suite.cases.get(index) {
            Some(case) => self.suspicious(&case.test.program, &case.features),
            // A replacement uses no faulty construct.
            None => Ok(self.case(index).features.clone()),
        }
    }

    /// The fault that accounts for a failure on this program, if one has been found.
    pub fn fault_behind(
        &self,
        program: &Tree,
        features: &Features,
        expected: &Answer,
        effort: Effort,
        symptom: Symptom,
    ) -> Result<Option<usize>, RunError> {
        let shows = |fault: &Found| fault.can_cause(symptom) && fault.shows_in(features);
        if let Some(fault) = self.faults.iter().position(shows) {
            return Ok(Some(fault));
        }
        let faults = self.faults.iter().enumerate();
        let (places, mistakes): (Vec<usize>, Vec<usize>) =
            faults.filter_map(|(at, fault)| Some((at, fault.mistake()?))).unzip();
        if mistakes.is_empty() || !symptom.was_run() {
            return Ok(None);
        }
        self.sandbox.charged(|| {
            let changes =
                |mistakes: &[usize]| self.changes_answer(mistakes, program, expected, effort);
            let together = || (mistakes.len() > 1 && changes(&mistakes)).then_some(0);
            mistakes.chunks(1).position(changes).or_else(together).map(|at| places[at])
        })
    }

    /// Whether an interpreter with these mistakes may get the program wrong.
    pub fn changes_answer(
        &self,
        mistakes: &[usize],
        program: &Tree,
        expected: &Answer,
        effort: Effort,
    ) -> bool {
        let Some(known) = self.suite.course.mistakes() else { return false };
        known.answer(program, mistakes, effort).is_some_and(|answer| {
            !self.suite.agrees(expected, &answer) || !known.is_specified(program, mistakes, effort)
        })
    }

    pub fn charge(&mut self, index: usize, fault: usize) {
        self.results[index] = Tried::SetAside(self.results[index].answer().cloned(), fault);
        self.faults[fault].cases.push(index);
    }

    pub fn failure_of(&self, index: usize) -> Option<Failure> {
        let (test, actual) = (&self.case(index).test, self.results[index].answer()?);
        Some(Failure {
            program: test.program.clone(),
            expected: test.expected.clone(),
            actual: actual.clone(),
            symptom: self.symptom(&test.expected, actual)?,
            effort: test.effort,
        })
    }

    fn explain_one(&mut self, index: usize) -> Result<(), RunError> {
        let Some(failure) = self.failure_of(index) else { return Ok(()) };
        let failure = self.shrunk(failure, |_, _| true)?;
        let fault = match self.confirmed_mistake(&failure)? {
            Some((mistake, example)) => self.add(Cause::Mistake(mistake), example, index),
            None => {
                let features = Features::of(&failure.program, &*self.suite.course);
                let suspicious = self.suspicious(&failure.program, &features)?;
                self.blame(index, failure, &suspicious)
            }
        };
        self.charge(index, fault);
        Ok(())
    }

    /// Adds a fault, and gives its index.
    pub fn add(&mut self, cause: Cause, example: Failure, origin: usize) -> usize {
        let hidden = self.has_seen_hidden;
        self.faults.push(Found { cause, example, origin, cases: Vec::new(), hidden });
        self.faults.len() - 1
    }
}
