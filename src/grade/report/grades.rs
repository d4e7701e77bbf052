//! `grades.csv`: a row a student.

use std::io;

use super::class::group_names;
use super::{points, printable};
use crate::grade::record::Record;
use crate::source::abridged;

const COLUMNS: [&str; 9] =
    ["student", "score", "max_score", "status", "diagnosis", "name", "id", "email", "reason"];

/// Whether a column holds marks and not text.
pub fn holds_marks(column: usize) -> bool {
    COLUMNS.get(column).is_none_or(|name| name.ends_with("score"))
}

pub fn table(records: &[Record]) -> io::Result<Vec<u8>> {
    let groups = group_names(records);
    let mut table = csv::Writer::from_writer(Vec::new());
    let group_columns = groups.iter().map(|name| format!("group: {}", printable(name)));
    table.write_record(COLUMNS.map(str::to_owned).into_iter().chain(group_columns))?;
    for record in records {
        let identity = &record.identity;
        let optional = |text: &Option<String>| as_text(text.as_deref().unwrap_or_default());
        let fixed = [
            as_text(&record.student),
            record.score.map(points).unwrap_or_default(),
            points(record.max_score),
            record.status.name().to_owned(),
            as_text(&record.diagnosis.join(" ")),
            optional(&identity.name),
            optional(&identity.id),
            optional(&identity.email),
            optional(&record.reason.as_deref().map(|reason| abridged(reason, 200))),
        ];
        let marks = groups.iter().map(|name| record.group(name).map(|group| points(group.score)));
        table.write_record(fixed.into_iter().chain(marks.map(Option::unwrap_or_default)))?;
    }
    table.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// A cell that no spreadsheet takes for a formula, even one that splits rows at semicolons.
pub fn as_text(text: &str) -> String {
    let text = printable(text).replace(['\n', '\t'], " ");
    let parts = text.split(';').map(|part| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    });
    parts.collect::<Vec<_>>().join(";")
}
