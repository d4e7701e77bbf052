//! Canvas's gradebook: a row for each student, and a column `Title (NUMBER)` for each assignment.

use super::file::Sheet;
use super::names::letters_in_any_order;
use super::roster::{Roster, Rows};
use super::table::{Table, number};
use super::{Filled, GradeColumn, Headings, SheetError};
use crate::grade::record::{Platform, Record};

/// What the gradebook holds for a student whom the teacher has excused from an assignment.
const EXCUSED: &str = "EX";

pub fn fill(bytes: &[u8], records: &[Record], named: &Headings) -> Result<Filled, SheetError> {
    let mut sheet = Sheet::read(bytes)?;
    let identifier = named.identifier.as_deref().unwrap_or("ID");
    let table = match Table::find(&sheet, Some(identifier), identifier) {
        Err(SheetError::NoSuchColumn { .. }) if named.identifier.is_none() => None,
        found => found?,
    };
    let table = table.ok_or(SheetError::NoStudents)?;
    let grade = grade_column(&table, named.grade.as_deref())?;
    let group = named.group.as_ref().map(|name| table.column(name)).transpose()?;
    let first_assignment = table.headings().iter().position(|heading| title(heading).is_some());
    let roster = Roster::new(&table, first_assignment.unwrap_or(grade.index), group);
    let mut warnings = Vec::new();
    let pairs = roster.pair(records, |record| rows_of(&roster, record), &mut warnings)?;
    warnings.extend(pairs.iter().filter_map(|&(row, record)| team_warning(&roster, row, record)));
    warnings.extend(grade.scale_warning());
    let mut graded = 0;
    for (row, record) in pairs {
        if sheet.text(row, grade.index).eq_ignore_ascii_case(EXCUSED) {
            warnings.push(format!("{}: the student is excused, and stays so", record.student));
        } else {
            graded += usize::from(grade.write(&mut sheet, row, record, &mut warnings));
        }
    }
    Ok(Filled { bytes: sheet.write()?, graded, warnings })
}

/// An assignment's title, if the heading is an assignment's.
fn title(heading: &str) -> Option<&str> {
    let (title, id) = heading.strip_suffix(')')?.rsplit_once('(')?;
    id.parse::<u64>().is_ok().then(|| title.trim())
}

fn grade_column(table: &Table, named: Option<&str>) -> Result<GradeColumn, SheetError> {
    let headings = table.headings();
    let assignments = (0..headings.len()).filter(|&column| title(&headings[column]).is_some());
    let is_wanted = |&column: &usize| {
        let title = title(&headings[column]).unwrap_or_default().to_lowercase();
        named.is_none_or(|name| title == name.trim().to_lowercase())
    };
    let candidates: Vec<usize> = assignments.filter(is_wanted).collect();
    let index = match (&candidates[..], named) {
        ([only], _) => *only,
        ([], Some(name)) => table.column(name)?,
        ([], None) => return Err(SheetError::NoGradeColumn { known: headings }),
        (several, _) => {
            let known = several.iter().map(|&column| headings[column].clone()).collect();
            return Err(SheetError::NoGradeColumn { known });
        }
    };
    // The row `Points Possible` is known by its lack of an ID, since its name may be translated.
    let sheet = table.sheet;
    let others = (0..sheet.height()).filter(|&row| sheet.text(row, table.identifier).is_empty());
    let maximum = others.map(|row| sheet.text(row, index)).find(|cell| number(cell) > Some(0.0));
    Ok(GradeColumn { index, maximum })
}

/// A user's number is the same throughout Canvas, so it finds the row by itself.
fn rows_of(roster: &Roster, record: &Record) -> Rows {
    match (&record.identity.platform, &record.identity.id) {
        (Some(Platform::Canvas), Some(id)) => {
            let row = roster.row_numbered(id)?;
            // The digits at the end of a damaged cell are some other user's number.
            let row =
                row.filter(|&row| number(&roster.sheet.text(row, roster.identifier)) == number(id));
            row.map(|row| vec![row]).ok_or_else(|| format!("the gradebook has no ID {id}"))
        }
        (Some(Platform::Canvas), None) => Err("the submission is anonymous; post the grades in \
                                               Canvas, and download the submissions again"
            .to_owned()),
        _ => roster.rows_by_name(record),
    }
}

/// A group's submission has the group's name and the number of one member.
fn team_warning(roster: &Roster, row: usize, record: &Record) -> Option<String> {
    let identity = &record.identity;
    let name = identity.name.as_ref().filter(|_| identity.platform == Some(Platform::Canvas))?;
    // Some gradebooks have the family name and the given name in two columns.
    let parts = (0..roster.identifier).map(|column| roster.sheet.text(row, column));
    let student = parts.collect::<Vec<_>>().join(" ");
    (letters_in_any_order(&student) != letters_in_any_order(name)).then(|| {
        format!(
            "{}: the ID is that of {student}; if this is a group, give its other members the same \
             grade, since the gradebook does not list them",
            record.student
        )
    })
}
