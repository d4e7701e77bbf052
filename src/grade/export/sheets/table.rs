//! The headings of a sheet, and the rows that are students'.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::SheetError;
use super::file::Sheet;

pub struct Table<'a> {
    pub sheet: &'a Sheet,
    /// The rows above the students, any of which may hold a column's heading.
    header: Range<usize>,
    pub identifier: usize,
    /// Each student's row and number.
    pub students: Vec<(usize, String)>,
}

impl<'a> Table<'a> {
    /// The identifiers are in the column that is `named`, or else under the `usual` heading, or
    /// else in the first column. There is no table if no row has an identifier.
    pub fn find(
        sheet: &'a Sheet,
        named: Option<&str>,
        usual: &str,
    ) -> Result<Option<Self>, SheetError> {
        // A title or Excel's `sep=` line may stand above the headings.
        let Some(top) = (0..sheet.height()).find(|&row| filled_cells(sheet, row) > 1) else {
            return Ok(None);
        };
        let mut table = Table { sheet, header: top..top + 1, identifier: 0, students: Vec::new() };
        // A number names a column by its place, and some cell further down may hold it too.
        let heading = Some(named.unwrap_or(usual)).filter(|name| number(name).is_none());
        match (heading.and_then(|name| find_cell(sheet, top..sheet.height(), name)), named) {
            (Some((row, column)), _) => (table.header.end, table.identifier) = (row + 1, column),
            (None, Some(name)) => table.identifier = table.column(name)?,
            (None, None) => {}
        }
        let student = |row| Some((row, digits(&sheet.text(row, table.identifier))?));
        table.students = (table.header.end..sheet.height()).filter_map(student).collect();
        let first = table.students.first().map(|(row, _)| *row);
        Ok(first.map(|first| Table { header: top..first, ..table }))
    }

    /// The fullest row of the header.
    pub fn headings(&self) -> Vec<String> {
        let fullest = self.header.clone().rev().max_by_key(|&row| filled_cells(self.sheet, row));
        fullest.into_iter().flat_map(|row| self.sheet.texts(row)).collect()
    }

    pub fn column(&self, name: &str) -> Result<usize, SheetError> {
        let known = self.headings();
        let numbered = name.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let found = find_cell(self.sheet, self.header.clone(), name).map(|(_, column)| column);
        found
            .or(numbered.filter(|&column| column < known.len()))
            .ok_or_else(|| SheetError::NoSuchColumn { name: name.to_owned(), known })
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = String> {
        self.students.iter().map(move |(row, _)| self.sheet.text(*row, column))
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
    // A spreadsheet may have saved a bare number with decimals.
    if let Some(whole) = number(identifier).filter(|number| number.fract() == 0.0) {
        return Some(whole.to_string());
    }
    let mut runs = identifier.split(|c: char| !c.is_ascii_digit());
    runs.rfind(|run| !run.is_empty()).map(str::to_owned)
}

/// A number with either decimal sign. East Asian keyboards may have written it in wide digits.
pub fn number(cell: &str) -> Option<f64> {
    cell.nfkc()
        .collect::<String>()
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}
