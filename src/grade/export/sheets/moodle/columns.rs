//! Finding a worksheet's columns by what they hold, since their headings may be in any language.

use std::collections::HashSet;

use super::is_replaceable;
use crate::grade::export::sheets::names::{group_in_moodle_download, words};
use crate::grade::export::sheets::table::{Table, number};
use crate::grade::export::sheets::{GradeColumn, Headings, SheetError};
use crate::grade::record::Record;

/// Needed only where every team has one member, so that no name is repeated in the column.
const GROUP: [&str; 7] = ["Group", "Gruppo", "Grupo", "Groupe", "Gruppe", "Groep", "그룹"];

pub struct Columns {
    pub name: Option<usize>,
    /// Moodle writes this column only for an assignment that teams submit.
    pub group: Option<usize>,
    /// Known only in an English worksheet.
    pub status: Option<usize>,
    pub grade: GradeColumn,
    pub feedback: Option<usize>,
}

impl Columns {
    pub fn find(table: &Table, named: &Headings, records: &[Record]) -> Result<Self, SheetError> {
        let given = |name: &Option<String>| name.as_ref().map(|it| table.column(it)).transpose();
        let grade = given(&named.grade)?.map_or_else(|| grade(table), Ok)?;
        let maximum = maximum(table, table.column("Maximum Grade").unwrap_or(grade + 1));
        let beside = Some(table.identifier + 1).filter(|&next| next != grade);
        let name = table.column("Full name").ok().or(beside).or(table.identifier.checked_sub(1));
        Ok(Columns {
            name,
            group: given(&named.group)?.or_else(|| group(table, name, grade, records)),
            status: table.column("Status").ok(),
            grade: GradeColumn { index: grade, maximum },
            feedback: given(&named.feedback)?.or_else(|| feedback(table, grade)),
        })
    }
}

/// The grade stands just before the maximum. The search is from the right, because grades that
/// are all the same look like a maximum themselves.
fn grade(table: &Table) -> Result<usize, SheetError> {
    let is_grade = |&column: &usize| {
        table.cells(column).all(|cell| cell.is_empty() || number(&cell).is_some())
            && maximum(table, column + 1).is_some()
    };
    let known = table.headings();
    let found = table.column("Grade").ok().or_else(|| (1..known.len()).rfind(is_grade));
    found.ok_or(SheetError::NoGradeColumn { known })
}

/// The one positive number that most of a column's cells hold, if none holds another.
fn maximum(table: &Table, column: usize) -> Option<String> {
    let numbers: Vec<_> = table.cells(column).filter(|cell| number(cell).is_some()).collect();
    let first = number(numbers.first()?);
    let is_maximum = first > Some(0.0)
        && 2 * numbers.len() > table.students.len()
        && numbers.iter().all(|cell| number(cell) == first);
    numbers.into_iter().next().filter(|_| is_maximum)
}

/// Comments come last, after the maximum, the lock and two dates. Where they are switched off a
/// date comes last, and a date is never empty: Moodle writes a dash for none.
fn feedback(table: &Table, grade: usize) -> Option<usize> {
    let last = table.headings().iter().rposition(|heading| !heading.is_empty())?;
    let by_contents = last > grade + 4 && table.cells(last).any(|cell| is_replaceable(&cell));
    table.column("Feedback comments").ok().or(by_contents.then_some(last))
}

/// The column in which several rows share a name, and which has a submission's name that is no
/// student's. A column of markers may have a student's name too.
fn group(table: &Table, name: Option<usize>, grade: usize, records: &[Record]) -> Option<usize> {
    let names_in = |column: usize| -> HashSet<Vec<String>> {
        let texts = table.students.iter().flat_map(|(row, _)| table.sheet.readings(*row, column));
        let forms =
            texts.flat_map(|text| group_in_moodle_download(&text).into_iter().chain([text]));
        forms.map(|form| words(&form)).filter(|words| !words.is_empty()).collect()
    };
    let people = name.map(names_in).unwrap_or_default();
    let submitters =
        records.iter().map(|it| words(it.identity.name.as_ref().unwrap_or(&it.student)));
    let teams: HashSet<_> = submitters.filter(|name| !people.contains(name)).collect();
    let is_group = |&column: &usize| {
        let mut seen = HashSet::new();
        table.cells(column).any(|cell| !cell.is_empty() && !seen.insert(cell))
            && !names_in(column).is_disjoint(&teams)
    };
    let by_heading = GROUP.iter().find_map(|heading| table.column(heading).ok());
    by_heading.or_else(|| (0..grade).find(is_group))
}
