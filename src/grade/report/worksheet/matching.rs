//! Which submission belongs to which row of a worksheet. Where that is in doubt, no grade is given.

use std::collections::{BTreeMap, HashMap};

use unicode_normalization::UnicodeNormalization;

use super::columns::Columns;
use super::sheet::Sheet;
use crate::grade::record::Record;

/// A participant's row, and a column in it.
type Cell = (usize, usize);

pub fn pair_rows<'a>(
    sheet: &Sheet,
    columns: &Columns,
    records: &'a [Record],
    warnings: &mut Vec<String>,
) -> Vec<(usize, &'a Record)> {
    let index = Index::of(sheet, columns);
    let mut claims = BTreeMap::<usize, Vec<&Record>>::new();
    for record in records {
        match index.rows_of(record) {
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
            let students: Vec<_> = claimants.iter().map(|record| record.student.as_str()).collect();
            let row = sheet.text(row, columns.identifier);
            warnings
                .push(format!("{} all fit `{row}`, which is left as it was", students.join(", ")));
        }
    }
    pairs
}

struct Index<'a> {
    by_number: HashMap<&'a str, usize>,
    /// The cells between the identifier and the grade: name, email address, group and the like.
    by_words: HashMap<String, Vec<Cell>>,
    name_column: usize,
}

impl<'a> Index<'a> {
    fn of(sheet: &Sheet, columns: &'a Columns) -> Self {
        let mut by_words = HashMap::<String, Vec<Cell>>::new();
        for &(row, _) in &columns.participants {
            for (column, text) in sheet.texts(row).enumerate().take(columns.grade) {
                by_words.entry(words(&text)).or_default().push((row, column));
            }
        }
        by_words.remove("");
        let by_number = columns.participants.iter().map(|(row, id)| (id.as_str(), *row)).collect();
        Index { by_number, by_words, name_column: columns.identifier + 1 }
    }

    /// One row for a student, and a row for each member for a team.
    fn rows_of(&self, record: &Record) -> Result<Vec<usize>, &'static str> {
        let identity = &record.identity;
        let name = identity.name.as_ref().unwrap_or(&record.student);
        let cells =
            identity.email.iter().chain([name]).find_map(|key| self.by_words.get(&words(key)));
        let mut rows: Vec<usize> = cells.into_iter().flatten().map(|&(row, _)| row).collect();
        rows.dedup();
        let is_team = rows.len() > 1
            && cells.into_iter().flatten().all(|&(_, column)| column != self.name_column);
        // A team's number, or one from another platform, may be some participant's by chance.
        let id = identity.id.as_deref().filter(|_| !is_team && identity.email.is_none());
        match id.and_then(|id| self.by_number.get(id)) {
            Some(row) if rows.is_empty() || rows.contains(row) => Ok(vec![*row]),
            _ if rows.is_empty() => Err("no row of the worksheet is theirs"),
            _ if rows.len() == 1 || is_team => Ok(rows),
            _ => Err("several rows have their name, so none is filled in"),
        }
    }
}

/// A name without its case, punctuation or order, as `family_given` and `Given Family` share it.
fn words(text: &str) -> String {
    // In a file's name, macOS keeps an accent apart from its letter.
    let text = text.nfc().collect::<String>().to_lowercase();
    if text.contains('@') {
        return text;
    }
    let mut words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).collect();
    words.retain(|word| !word.is_empty());
    words.sort_unstable();
    words.join(" ")
}
