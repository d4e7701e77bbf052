//! The rows of a submission from Moodle's own download.
//!
//! The number in the download is a participant's or a group's, and nothing says which. So a number
//! alone never gives a row: a team is found by its group's name, and a student by number and name.

use std::collections::HashMap;

use super::columns::Columns;
use crate::grade::export::sheets::names::{
    group_in_moodle_download, in_moodle_download, letters_in_any_order,
};
use crate::grade::export::sheets::roster::{Roster, Rows};
use crate::grade::record::Record;

pub struct Matcher<'a> {
    roster: &'a Roster<'a>,
    columns: &'a Columns,
    /// The rows of each group, by the name that the download gives it.
    teams: HashMap<String, Vec<usize>>,
    /// Under blind marking, every submission has the same word for a name.
    is_blind: bool,
}

impl<'a> Matcher<'a> {
    pub fn new(roster: &'a Roster, columns: &'a Columns, records: &[Record]) -> Self {
        let mut teams = HashMap::<String, Vec<usize>>::new();
        for &(row, _) in roster.students {
            let names = columns.group.iter().flat_map(|&column| roster.sheet.readings(row, column));
            for name in names.filter(|name| !name.is_empty()) {
                for form in group_in_moodle_download(&name) {
                    teams.entry(form).or_default().push(row);
                }
            }
        }
        teams.values_mut().for_each(Vec::dedup);
        let identities = records.iter().map(|record| &record.identity);
        let names: Vec<_> =
            identities.filter(|it| it.is_from_moodle()).map(|it| &it.name).collect();
        let is_blind = columns.group.is_none()
            && names.len() > 1
            && names.iter().all(|name| *name == names[0]);
        Matcher { roster, columns, teams, is_blind }
    }

    pub fn rows_of(&self, record: &Record) -> Rows {
        let identity = &record.identity;
        let Some(name) = identity.name.as_ref().filter(|_| identity.is_from_moodle()) else {
            return self.roster.rows_by_name(record);
        };
        let number = identity.id.as_deref();
        let numbered = number.map_or(Ok(None), |number| self.roster.row_numbered(number))?;
        let own_row = numbered.filter(|&row| self.has_name(row, name));
        match (self.teams.get(&in_moodle_download(name)), own_row) {
            (Some(members), Some(row)) if !members.contains(&row) => {
                Err("both a group and a student have this name, so no row is filled in".to_owned())
            }
            (Some(members), _) => self.team(members),
            (None, Some(row)) => Ok(vec![row]),
            (None, None) => Err(self.why_no_row(number, numbered)),
        }
    }

    /// A group has the same name and number in every assignment of its course, so only the status
    /// can show that the worksheet is another assignment's.
    fn team(&self, members: &[usize]) -> Rows {
        let members = self.roster.one_group(members.to_vec())?;
        let status = |&row: &usize| Some(self.roster.sheet.text(row, self.columns.status?));
        if members.iter().all(|row| status(row).is_some_and(|it| it.starts_with("No submission"))) {
            return Err("the worksheet says that this group has submitted nothing, so no row is \
                        filled in; download the worksheet of this assignment again"
                .to_owned());
        }
        Ok(members)
    }

    fn has_name(&self, row: usize, name: &str) -> bool {
        let readings = |column: Option<usize>| match column {
            Some(column) => self.roster.sheet.readings(row, column),
            None => vec![String::new()],
        };
        let identifiers = readings(Some(self.roster.identifier)).into_iter();
        let blind_names = identifiers.map(|text| text.replace(|c: char| c.is_ascii_digit(), ""));
        let (wanted, groups) = (letters_in_any_order(name), readings(self.columns.group));
        // Before Moodle 4.1, each member of a team had an entry `Group-Full Name_ID`.
        let fits = |person: String| {
            let with_groups = groups.iter().map(|group| format!("{group}-{person}"));
            with_groups.chain([person.clone()]).any(|form| letters_in_any_order(&form) == wanted)
        };
        self.is_blind
            || !wanted.is_empty()
                && readings(self.columns.name).into_iter().chain(blind_names).any(fits)
    }

    fn why_no_row(&self, number: Option<&str>, numbered: Option<usize>) -> String {
        if self.columns.group.is_some() {
            return "no group of the worksheet has this name".to_owned();
        }
        let advice = "if this is a team, name the column of groups with --group-column";
        match (number, numbered) {
            (Some(number), Some(_)) => format!(
                "participant {number} has another name in the worksheet, so the row is left as it \
                 was; {advice}"
            ),
            (Some(number), None) => format!("the worksheet has no participant {number}"),
            (None, _) => format!("the submission has no participant's number; {advice}"),
        }
    }
}
