//! What the three kinds of assignment have in common: turning counts of cases into marks.

use crate::grade::answer::Answer;
use crate::grade::assignment::{Assignment, Group};
use crate::grade::record::{self, Status};
use crate::grade::sandbox::RunError;
use crate::grade::submissions::Contents;

/// The most counterexamples that one group shows.
pub const MOST_EXAMPLES: usize = 3;

/// An assignment whose expected answers have been worked out.
pub trait Marker: Sync {
    /// Fails only if the grader does, or is interrupted.
    fn mark(&self, contents: &Contents) -> Result<Marks, RunError>;

    /// The expected answer of the teacher's case of this index in the group of this index.
    /// `None` if the case is left out.
    fn expected(&self, group: usize, case: usize) -> Option<&Answer>;
}

/// What a marker found out about one submission.
pub struct Marks {
    pub status: Status,
    pub reason: Option<String>,
    pub groups: Vec<record::Group>,
    /// Indices of mistakes.
    pub diagnosis: Vec<usize>,
    pub notes: Vec<String>,
    pub isolation: Vec<String>,
    /// Pages that counterexamples link to, by file name.
    pub pages: Vec<(String, String)>,
}

impl Marks {
    pub fn graded(groups: Vec<record::Group>) -> Self {
        Marks {
            status: Status::Graded,
            reason: None,
            groups,
            diagnosis: Vec::new(),
            notes: Vec::new(),
            isolation: Vec::new(),
            pages: Vec::new(),
        }
    }

    /// Nothing in any group, since no case could be tried.
    pub fn none<'a>(
        groups: impl IntoIterator<Item = &'a Group>,
        status: Status,
        reason: String,
    ) -> Self {
        let groups = groups.into_iter().map(|group| group.tally(0, 0)).collect();
        Marks { status, reason: Some(reason), ..Marks::graded(groups) }
    }

    pub fn out_of_time(&mut self, assignment: &Assignment) {
        let seconds = assignment.limits.total_seconds;
        self.status = Status::OutOfTime;
        self.reason = Some(format!("A submission has {seconds} seconds for all its cases."));
    }
}

impl Group {
    /// The group's mark for so many cases passed. It is rounded down to hundredths, so that only
    /// a submission that passes every case has the whole weight.
    pub fn tally(&self, passed: usize, total: usize) -> record::Group {
        let score = match (passed, total) {
            (0, _) => 0.0,
            _ if passed == total => self.weight,
            _ if self.all_or_nothing => 0.0,
            _ => (self.weight * 100.0 * passed as f64 / total as f64 + 1e-9).floor() / 100.0,
        };
        record::Group {
            name: self.name.clone(),
            score,
            max_score: self.weight,
            passed,
            total,
            hidden: self.hidden,
            ..Default::default()
        }
    }
}

/// A sum without the stray digits that adding decimal fractions leaves.
pub fn total(marks: impl Iterator<Item = f64>) -> f64 {
    (marks.fold(0.0, |sum, mark| sum + mark) * 1e6).round() / 1e6
}

/// Whether a submission earns anything by failing where it should, given whether it is right on
/// each program that has a result. One that fails on nearly everything does not.
pub fn failures_count(verdicts: impl Iterator<Item = bool>) -> bool {
    let (right, all) = verdicts.fold((0, 0), |(right, all), it| (right + usize::from(it), all + 1));
    right * 5 >= all
}

/// What a student is told when [`failures_count`] says no.
pub const ERRORS_WITHHELD: &str =
    "Cases that expect an error earn marks only once a fifth of your other answers are right.";

/// The name of a student's page of this number, from 1.
pub fn page_name(number: usize) -> String {
    format!("trace-{number}.html")
}
