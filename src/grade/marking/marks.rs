//! What the three kinds of assignment have in common: turning counts of cases into marks.

use crate::grade::adapters::Hints;
use crate::grade::answer::Answer;
use crate::grade::assignment::{Assignment, AssignmentError, Group};
use crate::grade::course::WrittenCase;
use crate::grade::findings::Findings;
use crate::grade::record::{self, MistakeNote};
use crate::grade::sandbox::RunError;
use crate::grade::submissions::Contents;
use crate::lang::Mistake;

/// The most counterexamples that one group shows.
pub const MOST_EXAMPLES: usize = 3;

/// An assignment whose expected answers have been worked out.
pub trait Marker: Sync {
    /// Its groups or topics, with nothing earned.
    fn groups(&self) -> Vec<record::Group>;

    /// Fails only if the grader does, or is interrupted.
    fn mark(&self, contents: &Contents, hints: &Hints) -> Result<Marked, RunError>;

    /// The expected answer of one of the teacher's cases; `None` if the case is left out.
    fn expected(&self, case: &WrittenCase) -> Option<&Answer>;
}

pub struct Marked {
    pub findings: Findings,
    /// Pages that counterexamples link to, by file name.
    pub pages: Vec<(String, String)>,
}

impl From<Findings> for Marked {
    fn from(findings: Findings) -> Self {
        Marked { findings, pages: Vec::new() }
    }
}

impl Findings {
    /// Records a diagnosis, and explains it and every other mistake that a counterexample names.
    pub fn diagnose(&mut self, catalogue: &[Mistake], diagnosis: impl IntoIterator<Item = usize>) {
        self.diagnosis = diagnosis.into_iter().map(|it| catalogue[it].name.to_owned()).collect();
        let examples = self.groups.iter().flat_map(|group| &group.counterexamples);
        let named: Vec<&String> =
            examples.flat_map(|it| &it.diagnosis).chain(&self.diagnosis).collect();
        let explained = catalogue.iter().filter(|known| named.iter().any(|it| *it == known.name));
        self.mistakes = explained.map(MistakeNote::from).collect();
    }
}

/// What is marked: everything, or only what students may see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    All,
    Visible,
}

impl Scope {
    pub fn groups(self, assignment: &Assignment) -> Result<Vec<&Group>, AssignmentError> {
        let all = assignment.groups.iter();
        let groups: Vec<&Group> = all.filter(|group| self == Scope::All || !group.hidden).collect();
        if groups.is_empty() {
            return Err(AssignmentError("every group of this assignment is hidden".to_owned()));
        }
        Ok(groups)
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

/// To the nearest hundredth.
pub fn rounded(mark: f64) -> f64 {
    (mark * 100.0).round() / 100.0
}

/// Up to a hundredth, so that a fault which costs anything shows in the mark.
pub fn rounded_up(cost: f64) -> f64 {
    (cost * 100.0 - 1e-6).ceil().max(0.0) / 100.0
}

/// Whether a submission earns anything by failing where it should, given whether it is right on
/// each program that has a result. One that fails on nearly everything does not.
pub fn failures_count(verdicts: impl Iterator<Item = bool>) -> bool {
    let (right, all) = verdicts.fold((0, 0), |(right, all), it| (right + usize::from(it), all + 1));
    right * 5 >= all
}

/// What a student is told when [`failures_count`] says no.
pub const ERRORS_WITHHELD: &str = "Cases that expect an error earn marks only if at least a fifth of your other answers are right.";

pub fn is_page_name(name: &str) -> bool {
    name.strip_prefix("trace-")
        .and_then(|rest| rest.strip_suffix(".html"))
        .is_some_and(|number| number.parse::<usize>().is_ok())
}

/// The name of a student's page of this number, from 1.
pub fn page_name(number: usize) -> String {
    format!("trace-{number}.html")
}
