//! Rewriting a version 1 assignment as version 2.

use toml::{Table, Value};

use super::file::VERSION;
use super::{Assignment, AssignmentError, Kind};
use crate::grade::course::Version1;

/// The default topics' weights add up to about this.
const DEFAULT_WEIGHTS: f64 = 100.0;

impl Assignment {
    /// The text of the same assignment in the newest version; `None` if it has that version.
    pub fn upgraded(&self) -> Result<Option<String>, AssignmentError> {
        let mut table: Table = self.text.parse().map_err(|it| AssignmentError(format!("{it}")))?;
        if table.remove("version") == Some(Value::Integer(VERSION)) {
            return Ok(None);
        }
        if self.kind == Kind::Interpreter {
            let groups = table.remove("group").and_then(|it| it.try_into::<Vec<Table>>().ok());
            let groups = groups.unwrap_or_default();
            self.move_constructs(&groups, &mut table)?;
            if !table.contains_key("tier") && !table.contains_key("constructs") {
                let tier = Version1::of(self.semantics()?.language.info()).tier;
                table.extend(tier.map(|tier| ("tier".into(), tier.into())));
            }
            self.move_cases(groups, &mut table);
        }
        Ok(Some(format!("version = {VERSION}\n{table}")))
    }

    /// The assignment gets every construct that some group had.
    fn move_constructs(&self, groups: &[Table], table: &mut Table) -> Result<(), AssignmentError> {
        let own_keys = ["tier", "constructs", "without"];
        if groups.iter().any(|group| own_keys.iter().all(|key| !group.contains_key(*key)))
            && self
                .groups
                .iter()
                .all(|group| group.subset.clone().union(&self.subset) == self.subset)
        {
            return Ok(());
        }
        let all = self.semantics()?.language.info().constructs.iter();
        let absent = all.filter(|it| !self.groups.iter().any(|group| group.subset.allows(it)));
        table.retain(|key, _| !own_keys.contains(&key));
        extend(table, "without", absent.map(|construct| Value::from(*construct)));
        Ok(())
    }

    /// A group that had only the teacher's cases becomes a topic. The default topics replace the
    /// other groups, whose cases become further tests.
    fn move_cases(&self, groups: Vec<Table>, table: &mut Table) {
        let is_own = |group: &super::Group| group.random == 0 && group.mistakes.is_empty();
        let total: f64 = self.groups.iter().map(|group| group.weight).sum();
        let replaced: f64 = self.groups.iter().filter(|it| !is_own(it)).map(|it| it.weight).sum();
        let scale = if replaced > 0.0 { DEFAULT_WEIGHTS / replaced } else { 1.0 };
        table.insert("total".into(), total.into());
        let mut topics = Table::new();
        for (mut keys, group) in groups.into_iter().zip(&self.groups) {
            let mut take = |key| keys.remove(key).and_then(|it| it.try_into::<Vec<Value>>().ok());
            let (files, inline) =
                (take("cases").unwrap_or_default(), take("case").unwrap_or_default());
            let inline = inline.into_iter().filter_map(|case| case.try_into::<Table>().ok());
            let inline = inline.map(|mut case| {
                case.extend(is_own(group).then(|| ("topic".into(), group.name.as_str().into())));
                case.extend(group.hidden.then(|| ("hidden".into(), true.into())));
                Value::from(case)
            });
            extend(table, "case", inline);
            if is_own(group) {
                let mut topic =
                    Table::from_iter([("weight".into(), (group.weight * scale).into())]);
                topic.extend(group.hidden.then(|| ("hidden".into(), true.into())));
                extend(&mut topic, "cases", files);
                topics.insert(group.name.clone(), topic.into());
            } else {
                extend(table, if group.hidden { "hidden_cases" } else { "cases" }, files);
            }
        }
        table.extend((!topics.is_empty()).then(|| ("topics".into(), topics.into())));
    }
}

/// Adds to the list under a key, and makes no empty list.
fn extend(table: &mut Table, key: &str, values: impl IntoIterator<Item = Value>) {
    for value in values {
        let list = table.entry(key).or_insert_with(|| Value::Array(Vec::new()));
        list.as_array_mut().into_iter().for_each(|list| list.push(value.clone()));
    }
}
