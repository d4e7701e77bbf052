//! Moodle's grading worksheet.

mod columns;
mod matching;

use super::file::Sheet;
use super::roster::Roster;
use super::table::Table;
use super::{Filled, Headings, SheetError};
use crate::grade::record::{Record, Status};
use crate::grade::report::points;
use columns::Columns;
use matching::Matcher;

/// Marks a comment as Denota's, to be replaced when the class is graded again.
const SIGNATURE: &str = "Denota: ";

pub fn fill(bytes: &[u8], records: &[Record], named: &Headings) -> Result<Filled, SheetError> {
    let mut sheet = Sheet::read(bytes)?;
    let table = Table::find(&sheet, named.identifier.as_deref(), "Identifier")?;
    let table = table.ok_or(SheetError::NoParticipants)?;
    let columns = Columns::find(&table, named, records)?;
    let roster = Roster::new(&table, columns.grade.index, columns.group);
    let matcher = Matcher::new(&roster, &columns, records);
    let mut warnings = Vec::new();
    let pairs = roster.pair(records, |record| matcher.rows_of(record), &mut warnings)?;
    warnings.extend(columns.grade.scale_warning());
    if columns.feedback.is_none() {
        warnings.push(
            "no column of comments was found; if there is one, give --feedback-column".to_owned(),
        );
    }
    let mut graded = 0;
    for (row, record) in pairs {
        graded += usize::from(columns.grade.write(&mut sheet, row, record, &mut warnings));
        if let (Some(column), Some(score)) = (columns.feedback, record.score)
            && is_replaceable(&sheet.text(row, column))
        {
            sheet.set(row, column, &comment(score, record));
        }
    }
    // The members of a team give the same warning.
    warnings.dedup();
    Ok(Filled { bytes: sheet.write()?, graded, warnings })
}

fn is_replaceable(comment: &str) -> bool {
    comment.is_empty() || comment.starts_with(SIGNATURE)
}

fn comment(score: f64, record: &Record) -> String {
    let mut comment = format!("{SIGNATURE}{} out of {}", points(score), points(record.max_score));
    if record.status != Status::Graded {
        comment += &format!(" ({})", record.status.name().replace('-', " "));
    }
    if !record.diagnosis.is_empty() {
        comment += &format!(". Known mistakes that fit: {}", as_html(&record.diagnosis.join(", ")));
    }
    comment + "."
}

/// Moodle shows a comment as HTML. Only ASCII is written, which fits any encoding of the sheet.
fn as_html(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || " -_,.()".contains(c);
    let escaped = |c| if is_plain(c) { String::from(c) } else { format!("&#{};", u32::from(c)) };
    text.chars().map(escaped).collect()
}
