//! From one submission to its record, whatever happens on the way.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sha2::{Digest, Sha256};

use super::interpreter::InterpreterMarker;
use super::marks::{self, Marked, Marker, Scope};
use super::program::ProgramMarker;
use super::student_tests::TestsMarker;
use super::{host_version, scoring};
use crate::grade::adapters::Hints;
use crate::grade::answer::Answer;
use crate::grade::assignment::{Assignment, AssignmentError, Kind, decisions};
use crate::grade::course::WrittenCase;
use crate::grade::findings::{Assessment, Findings};
use crate::grade::record::{Record, Status};
use crate::grade::sandbox::{Policy, RunError};
use crate::grade::submissions::{Contents, Refusal, Submission};

pub struct Grader<'a> {
    pub assignment: &'a Assignment,
    /// What the teacher should know about the assignment.
    pub warnings: Vec<String>,
    scope: Scope,
    marker: Box<dyn Marker + 'a>,
    /// The program that runs submissions, and its version.
    host: Option<String>,
    digest: Sha256,
}

impl<'a> Grader<'a> {
    /// Works out the tests and their expected answers.
    pub fn prepare(
        assignment: &'a Assignment,
        scope: Scope,
        policy: &'a Policy,
    ) -> Result<Self, AssignmentError> {
        let mut warnings = Vec::new();
        let host = host_version::check(assignment, scope, policy, &mut warnings)?;
        let marker: Box<dyn Marker> = match (&assignment.adapter, assignment.kind) {
            (Some(adapter), _) => Box::new(InterpreterMarker::prepare(
                assignment,
                &**adapter,
                scope,
                policy,
                &mut warnings,
            )?),
            (None, Kind::Tests) => {
                Box::new(TestsMarker::prepare(assignment, &scope.groups(assignment)?, policy)?)
            }
            (None, _) => {
                let groups = scope.groups(assignment)?;
                Box::new(ProgramMarker::prepare(assignment, &groups, policy, &mut warnings)?)
            }
        };
        let digest = assignment.digest().chain_update(format!("{host:?}"));
        let grader = Grader { assignment, warnings, scope, marker, host, digest };
        let most = grader.max_score();
        let mut students = assignment.decisions.students.iter().filter(|_| scope == Scope::All);
        match students.find(|(_, decision)| decision.mark > Some(most)) {
            Some((name, _)) => Err(AssignmentError(format!(
                "{}: the mark of `{name}` is above the assignment's total of {most}",
                decisions::FILE_NAME
            ))),
            None => Ok(grader),
        }
    }

    /// The expected answer of one of the teacher's cases; `None` if it is left out.
    pub fn expected(&self, case: &WrittenCase) -> Option<&Answer> {
        self.marker.expected(case)
    }

    /// While this stays the same, so do the findings.
    pub fn fingerprint(&self, submission: &Submission, contents: &Contents) -> String {
        let facts =
            (&submission.identity, contents.digest(), &contents.notes, self.hints(submission));
        format!("{:x}", self.digest.clone().chain_update(format!("{facts:?}")).finalize())
    }

    fn hints(&self, submission: &Submission) -> Hints {
        let decision = self.assignment.decisions.students.get(&submission.student);
        decision.filter(|_| self.scope == Scope::All).map(|it| it.hints()).unwrap_or_default()
    }

    /// Runs a submission. `None` only if the batch is interrupted.
    pub fn examine(
        &self,
        submission: &Submission,
        read: Result<Contents, Refusal>,
    ) -> Option<Marked> {
        let contents = match read {
            Ok(contents) => contents,
            Err(why) => {
                return Some(
                    Findings::none(self.marker.groups(), why.status(), why.to_string()).into(),
                );
            }
        };
        let mut marked = self.mark(&contents, &self.hints(submission))?;
        marked.findings.notes.splice(..0, contents.notes.iter().cloned());
        marked.findings.fingerprint = self.fingerprint(submission, &contents);
        Some(marked)
    }

    /// Applies the teacher's decisions to a submission's findings.
    pub fn assess(&self, submission: &Submission, findings: &Findings) -> Assessment {
        self.assess_in_class(submission, findings, &[])
    }

    /// The same, in a class of which most lack the `rare` constructs.
    pub fn assess_in_class(
        &self,
        submission: &Submission,
        findings: &Findings,
        rare: &[String],
    ) -> Assessment {
        let decisions = &self.assignment.decisions;
        let student = decisions.students.get(&submission.student);
        let blank = Record::new(&submission.student, submission.identity.clone(), self.max_score());
        let blank = Record { host: self.host.clone(), ..blank };
        let student = student.filter(|_| self.scope == Scope::All);
        scoring::assess(blank, findings, decisions, student, rare)
    }

    pub fn max_score(&self) -> f64 {
        marks::total(self.marker.groups().iter().map(|group| group.max_score))
    }

    /// Marks the teacher's solution, and says what is wrong if it does not get full marks.
    pub fn check_solution(&self) -> Option<String> {
        let findings = self.mark(self.assignment.solution.as_ref()?, &Hints::default())?.findings;
        let blank = Record::new("solution", Default::default(), self.max_score());
        let Assessment { full, faults, .. } =
            scoring::assess(blank, &findings, &self.assignment.decisions, None, &[]);
        let short = full.groups.iter().find(|group| group.score < group.max_score);
        let what = findings.reason.or_else(|| {
            let group = short?;
            let fault = faults.iter().find(|fault| fault.group == group.name);
            let cause = fault
                .and_then(|fault| fault.example.as_ref())
                .map(|example| format!(". {}\n{}", example.name, example.program));
            let (passed, total, name) = (group.passed, group.total, &group.name);
            Some(format!("it passes {passed} of {total} in `{name}`{}", cause.unwrap_or_default()))
        })?;
        Some(format!("the solution does not get full marks: {what}"))
    }

    fn mark(&self, contents: &Contents, hints: &Hints) -> Option<Marked> {
        let marked = catch_unwind(AssertUnwindSafe(|| self.marker.mark(contents, hints)));
        match marked.unwrap_or_else(|_| Err(RunError::Fault("a bug in Denota stopped it".into()))) {
            Ok(marked) => Some(marked),
            Err(RunError::Interrupted) => None,
            Err(error) => {
                Some(Findings::none(Vec::new(), Status::GraderFault, error.to_string()).into())
            }
        }
    }
}
