//! Finding a worksheet's columns by what they hold, since their headings may be in any language.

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
    headings: Vec<String>,
    identifier: usize,
    participants: Vec<(usize, String)>,
}

impl<'a> Table<'a> {
    fn find(sheet: &'a Sheet, identifier: Option<&str>) -> Result<Self, WorksheetError> {
        // A title or Excel's `sep=` line may stand above the headings.
        let filled = |row: &usize| sheet.texts(*row).filter(|cell| !cell.is_empty()).count() > 1;
        let top = (0..sheet.height()).find(filled).ok_or(WorksheetError::NoParticipants)?;
        let headings = sheet.texts(top).collect();
        let mut table = Table { sheet, headings, identifier: 0, participants: Vec::new() };
        table.identifier = match identifier {
            Some(name) => table.column(name)?,
            None => table.column("Identifier").unwrap_or(0),
        };
        let participant = |row| Some((row, digits(&sheet.text(row, table.identifier))?));
        table.participants = (top + 1..sheet.height()).filter_map(participant).collect();
        if table.participants.is_empty() { Err(WorksheetError::NoParticipants) } else { Ok(table) }
    }

    fn column(&self, name: &str) -> Result<usize, WorksheetError> {
        let wanted = name.trim().to_lowercase();
        let numbered = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let found = self.headings.iter().position(|heading| heading.to_lowercase() == wanted);
        found.or(numbered.filter(|&column| column < self.headings.len())).ok_or_else(|| {
            WorksheetError::NoSuchColumn { name: name.to_owned(), known: self.headings.clone() }
        })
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
        let found = self.column("Grade").ok().or_else(|| (1..self.headings.len()).rfind(is_grade));
        found.ok_or_else(|| WorksheetError::NoGradeColumn { known: self.headings.clone() })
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
        let last = self.headings.iter().rposition(|heading| !heading.is_empty())?;
        let is_comment = |cell: String| cell.is_empty() || cell.starts_with(super::SIGNATURE);
        let by_contents = last > grade + 4 && self.cells(last).any(is_comment);
        self.column("Feedback comments").ok().or(by_contents.then_some(last))
    }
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
