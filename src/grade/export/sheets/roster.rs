//! Which submission belongs to which row of a sheet. Where that is in doubt, no grade is given.

use std::collections::{BTreeMap, HashMap};

use super::SheetError;
use super::file::Sheet;
use super::names::{words, words_in_any_order};
use super::table::Table;
use crate::grade::record::Record;

/// The rows of a submission, or why it gets none.
pub type Rows = Result<Vec<usize>, String>;

/// The students' rows, indexed by what their cells say.
pub struct Roster<'a> {
    pub sheet: &'a Sheet,
    pub identifier: usize,
    pub group_column: Option<usize>,
    /// Each student's row and number.
    pub students: &'a [(usize, String)],
    /// By a cell before the grade that is not the group: a name, an email address or the like.
    by_person: HashMap<Vec<String>, Vec<usize>>,
    by_group: HashMap<Vec<String>, Vec<usize>>,
}

impl<'a> Roster<'a> {
    /// Only the first `width` columns say who a student is.
    pub fn new(table: &'a Table, width: usize, group_column: Option<usize>) -> Self {
        let (mut by_person, mut by_group) = (HashMap::new(), HashMap::new());
        let enter = |index: &mut HashMap<Vec<String>, Vec<usize>>, key: Vec<String>, row| {
            let rows = index.entry(key).or_default();
            if rows.last() != Some(&row) {
                rows.push(row);
            }
        };
        for &(row, _) in &table.students {
            for column in (0..width).filter(|&column| Some(column) != group_column) {
                for text in table.sheet.readings(row, column) {
                    enter(&mut by_person, words_in_any_order(&text), row);
                }
            }
            for text in group_column.iter().flat_map(|&it| table.sheet.readings(row, it)) {
                enter(&mut by_group, words(&text), row);
            }
        }
        by_person.remove(&Vec::new());
        by_group.remove(&Vec::new());
        let Table { sheet, identifier, students, .. } = table;
        Roster { sheet, identifier: *identifier, group_column, students, by_person, by_group }
    }

    /// The row with this number, if there is one.
    pub fn row_numbered(&self, number: &str) -> Result<Option<usize>, String> {
        let mut rows = self.students.iter().filter(|(_, id)| id == number).map(|(row, _)| *row);
        match (rows.next(), rows.next()) {
            (row, None) => Ok(row),
            _ => Err(format!("several rows have the number {number}, so none is filled in")),
        }
    }

    /// For a submission that has no number of this platform's: one row for a student, and a row
    /// for each member for a team.
    pub fn rows_by_name(&self, record: &Record) -> Rows {
        let identity = &record.identity;
        let name = identity.name.as_ref().unwrap_or(&record.student);
        let mut keys = identity.email.iter().chain([name, &record.student]);
        let people = keys.find_map(|key| self.by_person.get(&words_in_any_order(key)));
        match (people, self.by_group.get(&words(name))) {
            (None, None) => Err("no row is theirs".to_owned()),
            (Some(rows), None) if rows.len() == 1 => Ok(rows.clone()),
            (people, Some(members)) if people.is_none_or(|rows| rows == members) => {
                self.one_group(members.clone())
            }
            _ => Err("several rows have their name, so none is filled in".to_owned()),
        }
    }

    /// The rows, unless they are those of different groups whose names only look alike.
    pub fn one_group(&self, rows: Vec<usize>) -> Rows {
        let group = |&row: &usize| self.group_column.map(|column| self.sheet.text(row, column));
        let mut groups: Vec<String> = rows.iter().filter_map(group).collect();
        groups.sort();
        groups.dedup();
        if groups.len() > 1 {
            let groups = groups.join("`, `");
            return Err(format!("the name fits the groups `{groups}`, so none is filled in"));
        }
        Ok(rows)
    }

    /// Each row that exactly one submission claims, with that submission.
    pub fn pair<'r>(
        &self,
        records: &'r [Record],
        rows_of: impl Fn(&Record) -> Rows,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<(usize, &'r Record)>, SheetError> {
        let mut claims = BTreeMap::<usize, Vec<&Record>>::new();
        for record in records {
            match rows_of(record) {
                Ok(rows) => {
                    rows.into_iter().for_each(|row| claims.entry(row).or_default().push(record))
                }
                Err(doubt) => warnings.push(format!("{}: {doubt}", record.student)),
            }
        }
        let mut pairs = Vec::new();
        for (row, claimants) in claims {
            if let [record] = claimants[..] {
                pairs.push((row, record));
            } else {
                let students: Vec<_> = claimants.iter().map(|it| it.student.as_str()).collect();
                let (students, row) = (students.join(", "), self.sheet.text(row, self.identifier));
                warnings.push(format!("{students} all fit `{row}`, which is left as it was"));
            }
        }
        if pairs.is_empty() {
            return Err(SheetError::NobodyMatches { example: warnings.first().cloned() });
        }
        Ok(pairs)
    }
}
