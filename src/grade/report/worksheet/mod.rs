//! Filling in the grading worksheet that a teacher downloads from a Moodle assignment.
//!
//! Moodle finds columns by their translated headings when it reads the sheet back, so a sheet
//! cannot be made from nothing. Only grades and comments change; all else stays as it came.

mod columns;
mod matching;
mod sheet;
#[cfg(test)]
mod tests;

pub use columns::Headings;

use super::points;
use crate::grade::record::{Record, Status};
use columns::{Columns, number};
use sheet::Sheet;

/// Marks a comment as ours to replace when the class is graded again.
const SIGNATURE: &str = "Denota: ";

pub struct Filled {
    pub bytes: Vec<u8>,
    /// How many rows were given a grade.
    pub graded: usize,
    pub warnings: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum WorksheetError {
    #[error(
        "it is a spreadsheet's own file; use the CSV file as Moodle gave it, or save this one as CSV"
    )]
    NotCsv,
    #[error(
        "it has no row that begins with an identifier such as `Participant 123`; use the file \
         from Moodle's \"Download grading worksheet\", or name the column with --identifier-column"
    )]
    NoParticipants,
    #[error("it has no column `{name}`; its columns are: {}", known.join(", "))]
    NoSuchColumn { name: String, known: Vec<String> },
    #[error(
        "cannot tell which column holds the grade; name it with --grade-column, from: {}",
        known.join(", ")
    )]
    NoGradeColumn { known: Vec<String> },
    #[error(
        "no submission belongs to any of its rows; check that the worksheet and the submissions are \
         from the same assignment"
    )]
    NobodyMatches,
    #[error(transparent)]
    Csv(#[from] csv::Error),
}

pub fn fill(bytes: &[u8], records: &[Record], named: &Headings) -> Result<Filled, WorksheetError> {
    let mut sheet = Sheet::read(bytes)?;
    let columns = Columns::find(&sheet, named)?;
    let mut warnings = Vec::new();
    let pairs = matching::pair_rows(&sheet, &columns, records, &mut warnings);
    if pairs.is_empty() {
        return Err(WorksheetError::NobodyMatches);
    }
    if columns.maximum.is_none() {
        warnings.push("the worksheet states no maximum grade, so marks are not scaled".to_owned());
    }
    if columns.feedback.is_none() {
        warnings.push(
            "no column of comments was found; if there is one, give --feedback-column".to_owned(),
        );
    }
    let mut graded = 0;
    for (row, record) in pairs {
        let student = &record.student;
        let Some(score) = record.score else {
            warnings.push(format!("{student}: the grader failed, so the row is left as it was"));
            continue;
        };
        let grade = grade(score, record.max_score, columns.maximum.as_deref());
        let earlier = sheet.text(row, columns.grade);
        if !earlier.is_empty() && number(&earlier) != number(&grade) {
            warnings.push(format!("{student}: the grade {earlier} is replaced by {grade}"));
        }
        sheet.set(row, columns.grade, &grade);
        if let Some(column) = columns.feedback {
            let earlier = sheet.text(row, column);
            if earlier.is_empty() || earlier.starts_with(SIGNATURE) {
                sheet.set(row, column, &comment(score, record));
            }
        }
        graded += 1;
    }
    Ok(Filled { bytes: sheet.write()?, graded, warnings })
}

/// The mark on the sheet's scale, with the decimal sign of the sheet's maximum.
fn grade(score: f64, max_score: f64, maximum: Option<&str>) -> String {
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

/// Moodle shows a comment as HTML, so it holds no text of the student's or the teacher's.
fn comment(score: f64, record: &Record) -> String {
    let mut comment = format!("{SIGNATURE}{} out of {}", points(score), points(record.max_score));
    if record.status != Status::Graded {
        comment += &format!(" ({})", record.status.name().replace('-', " "));
    }
    if !record.diagnosis.is_empty() {
        comment += &format!(". Known mistakes that fit: {}", record.diagnosis.join(", "));
    }
    comment + "."
}
