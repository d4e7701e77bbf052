//! From one submission to its record, whatever happens on the way.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sha2::{Digest, Sha256};

use super::interpreter::Exam;
use crate::grade::answer::Answer;
use crate::grade::assignment::{Assignment, AssignmentError, Group, Kind};
use crate::grade::marking::marks::{self, Marker, Marks};
use crate::grade::marking::program::ProgramMarker;
use crate::grade::marking::student_tests::TestsMarker;
use crate::grade::record::{MistakeNote, Record, Status};
use crate::grade::sandbox::{Policy, RunError};
use crate::grade::submissions::{Contents, Refusal, Submission};

/// Which groups are marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    All,
    Visible,
}

pub struct Grader<'a> {
    pub assignment: &'a Assignment,
    pub groups: Vec<&'a Group>,
    /// What the teacher should know about the assignment.
    pub warnings: Vec<String>,
    marker: Box<dyn Marker + 'a>,
    digest: Sha256,
}

pub struct Graded {
    pub record: Record,
    /// The pages that the record's counterexamples link to, by file name.
    pub pages: Vec<(String, String)>,
}

impl<'a> Grader<'a> {
    /// Works out the cases and their expected answers.
    pub fn prepare(
        assignment: &'a Assignment,
        scope: Scope,
        policy: &'a Policy,
    ) -> Result<Self, AssignmentError> {
        let in_scope = |group: &&Group| scope == Scope::All || !group.hidden;
        let groups: Vec<&Group> = assignment.groups.iter().filter(in_scope).collect();
        if groups.is_empty() {
            return Err(AssignmentError("every group of this assignment is hidden".to_owned()));
        }
        let mut warnings = Vec::new();
        let marker: Box<dyn Marker> = match (&assignment.adapter, assignment.kind) {
            (Some(adapter), _) => {
                Box::new(Exam::prepare(assignment, &**adapter, &groups, policy, &mut warnings)?)
            }
            (None, Kind::Tests) => Box::new(TestsMarker::prepare(assignment, &groups, policy)?),
            (None, _) => {
                Box::new(ProgramMarker::prepare(assignment, &groups, policy, &mut warnings)?)
            }
        };
        Ok(Grader { assignment, groups, warnings, marker, digest: assignment.digest() })
    }

    /// The expected answer of one of the teacher's cases, by its indices; `None` if it is left out.
    pub fn expected(&self, group: usize, case: usize) -> Option<&Answer> {
        self.marker.expected(group, case)
    }

    /// While this stays the same, so does the record.
    pub fn fingerprint(&self, submission: &Submission, contents: &Contents) -> String {
        let facts = format!("{:?}", (&submission.identity, contents.digest(), &contents.notes));
        format!("{:x}", self.digest.clone().chain_update(facts).finalize())
    }

    /// `None` only if the batch is interrupted.
    pub fn grade(
        &self,
        submission: &Submission,
        read: Result<Contents, Refusal>,
    ) -> Option<Graded> {
        let (marks, fingerprint) = match read {
            Ok(contents) => {
                let mut marks = self.mark(&contents)?;
                marks.notes.splice(..0, contents.notes.iter().cloned());
                (marks, self.fingerprint(submission, &contents))
            }
            Err(why) => {
                let groups = self.groups.iter().copied();
                (Marks::none(groups, why.status(), why.to_string()), String::new())
            }
        };
        Some(self.graded(submission, marks, fingerprint))
    }

    /// The record of a student whom the grader failed.
    pub fn fault(&self, submission: &Submission, reason: String) -> Record {
        let marks = Marks::none([], Status::GraderFault, reason);
        self.graded(submission, marks, String::new()).record
    }

    /// Marks the teacher's solution, and says what is amiss if it does not get everything.
    pub fn check_solution(&self) -> Option<String> {
        let marks = self.mark(self.assignment.solution.as_ref()?)?;
        let short = marks.groups.iter().find(|group| group.score < group.max_score);
        let what = marks.reason.or_else(|| {
            short
                .map(|it| format!("it passes {} of {} in group `{}`", it.passed, it.total, it.name))
        })?;
        Some(format!("the solution does not get full marks: {what}"))
    }

    fn mark(&self, contents: &Contents) -> Option<Marks> {
        let marked = catch_unwind(AssertUnwindSafe(|| self.marker.mark(contents)));
        match marked.unwrap_or_else(|_| Err(RunError::Fault("a bug in Denota stopped it".into()))) {
            Ok(marks) => Some(marks),
            Err(RunError::Interrupted) => None,
            Err(error) => Some(Marks::none([], Status::GraderFault, error.to_string())),
        }
    }

    fn graded(&self, submission: &Submission, marks: Marks, fingerprint: String) -> Graded {
        let max_score = marks::total(self.groups.iter().map(|group| group.weight));
        let known = self.assignment.semantics.language.info().mistakes;
        let diagnosis: Vec<String> =
            marks.diagnosis.iter().map(|&it| known[it].name.into()).collect();
        let examples = marks.groups.iter().flat_map(|group| &group.counterexamples);
        let named: Vec<&String> = examples.flat_map(|it| &it.diagnosis).chain(&diagnosis).collect();
        let explained =
            known.iter().filter(|mistake| named.iter().any(|name| *name == mistake.name));
        let mistakes = explained.map(|mistake| MistakeNote {
            name: mistake.name.to_owned(),
            summary: mistake.summary.to_owned(),
            explanation: mistake.explanation.to_owned(),
        });
        let is_known = marks.status != Status::GraderFault;
        let record = Record {
            score: is_known.then(|| marks::total(marks.groups.iter().map(|group| group.score))),
            mistakes: mistakes.collect(),
            status: marks.status,
            reason: marks.reason,
            groups: if is_known { marks.groups } else { Vec::new() },
            notes: marks.notes,
            isolation: marks.isolation,
            diagnosis,
            fingerprint,
            ..Record::new(&submission.student, submission.identity.clone(), max_score)
        };
        Graded { record, pages: marks.pages }
    }
}
