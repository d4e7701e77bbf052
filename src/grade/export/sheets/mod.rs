//! Filling in the CSV file that a teacher downloads from a platform: Moodle's grading worksheet,
//! or Canvas's gradebook.
//!
//! A platform finds columns by their translated headings when it reads the file back, so the file
//! cannot be made from nothing. Only grades and comments change; all else stays as it came.

pub mod canvas;
mod file;
pub mod moodle;
mod names;
mod roster;
mod table;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::grade::record::{Record, Status};
use file::Sheet;
use table::number;

/// The columns that the teacher has named, each by its heading or its number from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Headings {
    pub identifier: Option<String>,
    pub grade: Option<String>,
    pub feedback: Option<String>,
    pub group: Option<String>,
}

pub struct Filled {
    pub bytes: Vec<u8>,
    /// How many rows were given a grade.
    pub graded: usize,
    pub warnings: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum SheetError {
    #[error(
        "it is a spreadsheet's own file; use the CSV file as you downloaded it, or save this file \
         as CSV"
    )]
    NotCsv,
    #[error(
        "it has no row that begins with an identifier such as `Participant 123`; use the file \
         from Moodle's \"Download grading worksheet\", or name the column with --identifier-column"
    )]
    NoParticipants,
    #[error(
        "it has no column `ID` with students' numbers; use the file from Canvas's \"Export Entire \
         Gradebook\", or name the column with --identifier-column"
    )]
    NoStudents,
    #[error("it has no column `{name}`; its columns are: {}", known.join(", "))]
    NoSuchColumn { name: String, known: Vec<String> },
    #[error(
        "cannot tell which column holds the grade; name it with --grade-column, from: {}",
        known.join(", ")
    )]
    NoGradeColumn { known: Vec<String> },
    #[error(
        "no submission belongs to any of its rows; check that this file and the submissions are \
         from the same assignment{}",
        example.as_ref().map(|doubt| format!(" ({doubt})")).unwrap_or_default()
    )]
    NobodyMatches { example: Option<String> },
    #[error(transparent)]
    Csv(#[from] csv::Error),
}

/// The column that gets the marks.
struct GradeColumn {
    index: usize,
    /// The maximum grade, as the sheet writes it.
    maximum: Option<String>,
}

impl GradeColumn {
    fn scale_warning(&self) -> Option<String> {
        let warning = "the file states no maximum grade, so marks are not scaled";
        self.maximum.is_none().then(|| warning.to_owned())
    }

    /// Writes the record's mark into a row, and says whether the record has a mark.
    fn write(
        &self,
        sheet: &mut Sheet,
        row: usize,
        record: &Record,
        warnings: &mut Vec<String>,
    ) -> bool {
        let (student, earlier) = (&record.student, sheet.text(row, self.index));
        let Some(score) = record.score else {
            let cause = match record.status {
                Status::NeedsReview => "the submission needs your review",
                _ => "the grader failed",
            };
            let effect =
                if earlier.is_empty() { "is left blank" } else { &format!("stays {earlier}") };
            warnings.push(format!("{student}: {cause}, so the grade {effect}"));
            return false;
        };
        let grade = self.scaled(score, record.max_score);
        if !earlier.is_empty() && number(&earlier) != number(&grade) {
            warnings.push(format!("{student}: the grade {earlier} is replaced by {grade}"));
        }
        sheet.set(row, self.index, &grade);
        true
    }

    /// The mark on the sheet's scale, with the decimal sign of the sheet's maximum.
    fn scaled(&self, score: f64, max_score: f64) -> String {
        let maximum = self.maximum.as_deref();
        let scaled = match maximum.and_then(number) {
            // Moodle skips a grade above the maximum, which rounding up could give.
            Some(top) if max_score > 0.0 => {
                (score / max_score * top).min((top * 100.0 + 1e-6).floor() / 100.0)
            }
            _ => score,
        };
        let grade = format!("{scaled:.2}");
        if maximum.is_some_and(|text| text.contains(',')) { grade.replace('.', ",") } else { grade }
    }
}
