//! Finding a worksheet's columns by what they hold, since their headings may be in any language.

use std::ops::Range;

use super::WorksheetError;
use super::sheet::Sheet;

/// The columns that the teacher has named, each by its heading or its number from 1.
#[derive(Default)]
pub struct Headings {
    pub identifier: Option<String>,
    pub grade: Option<String>,
    pub feedback: Option<String>,
}

pub struct Columns {
    /// Each participant's row and number.
    pub participants: Vec<(usize, String)>,
    pub identifier: usize,
    pub grade: usize,
    /// The maximum grade, as the sheet writes it.
    pub maximum: Option<String>,
    pub feedback: Option<usize>,
}

impl Columns {
    pub fn find(sheet: &Sheet, named: &Headings) -> Result<Columns, WorksheetError> {
        let table = Table::find(sheet, named.identifier.as_deref())?;
        let grade = match &named.grade {
            Some(name) => table.column(name)?,
            None => table.grade()?,
        };
        let maximum = table.maximum(table.column("Maximum Grade").unwrap_or(grade + 1));
        let feedback = match &named.feedback {
            Some(name) => Some(table.column(name)?),
            None => table.feedback(grade),
        };
        let Table { participants, identifier, .. } = table;
        Ok(Columns { participants, identifier, grade, maximum, feedback })
    }
}

struct Table<'a> {
    sheet: &'a Sheet,
    /// The rows above the participants, any of which may hold a column's heading.
    header: Range<usize>,
    identifier: usize,
    participants: Vec<(usize, String)>,
}

impl<'a> Table<'a> {
    fn find(sheet: &'a Sheet, named: Option<&str>) -> Result<Self, WorksheetError> {
        // A title or Excel's `sep=` line may stand above the headings.
        let top = (0..sheet.height()).find(|&row| filled_cells(sheet, row) > 1);
        let top = top.ok_or(WorksheetError::NoParticipants)?;
        let mut table =
            Table { sheet, header: top..top + 1, identifier: 0, participants: Vec::new() };
        // A number names a column by its place, and some cell further down may hold it too.
        let heading = Some(named.unwrap_or("Identifier")).filter(|name| number(name).is_none());
        match (heading.and_then(|name| find_cell(sheet, top..sheet.height(), name)), named) {
            (Some((row, column)), _) => (table.header.end, table.identifier) = (row + 1, column),
            (None, Some(name)) => table.identifier = table.column(name)?,
            (None, None) => {}
        }
        let participant = |row| Some((row, digits(&sheet.text(row, table.identifier))?));
        table.participants = (table.header.end..sheet.height()).filter_map(participant).collect();
        table.header.end = table.participants.first().ok_or(WorksheetError::NoParticipants)?.0;
        Ok(table)
    }

    /// The fullest row of the header.
    fn headings(&self) -> Vec<String> {
        let fullest = self.header.clone().rev().max_by_key(|&row| filled_cells(self.sheet, row));
        fullest.into_iter().flat_map(|row| self.sheet.texts(row)).collect()
    }

    fn column(&self, name: &str) -> Result<usize, WorksheetError> {
        let known = self.headings();
        let numbered = name.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let found = find_cell(self.sheet, self.header.clone(), name).map(|(_, column)| column);
        found
            .or(numbered.filter(|&column| column < known.len()))
            .ok_or_else(|| WorksheetError::NoSuchColumn { name: name.to_owned(), known })
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = String> {
        self.participants.iter().map(move |(row, _)| self.sheet.text(*row, column))
    }

    /// The grade stands just before the maximum. The search is from the right, because grades
    /// that are all the same look like a maximum themselves.
    fn grade(&self) -> Result<usize, WorksheetError> {
        let is_grade = |&column: &usize| {
            self.cells(column).all(|cell| cell.is_empty() || number(&cell).is_some())
                && self.maximum(column + 1).is_some()
        };
        let known = self.headings();
        let found = self.column("Grade").ok().or_else(|| (1..known.len()).rfind(is_grade));
        found.ok_or(WorksheetError::NoGradeColumn { known })
    }

    /// The one positive number that most of a column's cells hold, if none holds another.
    fn maximum(&self, column: usize) -> Option<String> {
        let numbers: Vec<_> = self.cells(column).filter(|cell| number(cell).is_some()).collect();
        let first = number(numbers.first()?);
        let is_maximum = first > Some(0.0)
            && 2 * numbers.len() > self.participants.len()
            && numbers.iter().all(|cell| number(cell) == first);
        numbers.into_iter().next().filter(|_| is_maximum)
    }

    /// Comments come last, after the maximum, the lock and two dates. Where they are switched
    /// off a date comes last, and a date is never empty: Moodle writes a dash for none.
    fn feedback(&self, grade: usize) -> Option<usize> {
        let last = self.headings().iter().rposition(|heading| !heading.is_empty())?;
        let is_comment = |cell: String| cell.is_empty() || cell.starts_with(super::SIGNATURE);
        let by_contents = last > grade + 4 && self.cells(last).any(is_comment);
        self.column("Feedback comments").ok().or(by_contents.then_some(last))
    }
}

fn filled_cells(sheet: &Sheet, row: usize) -> usize {
    sheet.texts(row).filter(|cell| !cell.is_empty()).count()
}

/// The row and column of a cell with this text, in the fullest of the rows that have one. A row
/// that only groups the columns may use a heading's word too.
fn find_cell(sheet: &Sheet, rows: Range<usize>, text: &str) -> Option<(usize, usize)> {
    let wanted = text.trim().to_lowercase();
    let place = |row| Some((row, sheet.texts(row).position(|cell| cell.to_lowercase() == wanted)?));
    rows.rev().filter_map(place).max_by_key(|&(row, _)| filled_cells(sheet, row))
}

/// The number in an identifier, which some languages put before their word and most after it.
fn digits(identifier: &str) -> Option<String> {
    let mut runs = identifier.split(|c: char| !c.is_ascii_digit());
    runs.rfind(|run| !run.is_empty()).map(str::to_owned)
}

/// A number with either decimal sign.
pub fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}
