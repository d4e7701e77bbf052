//! The part of an assignment that students are given, so that they can check their own work.
//!
//! It has the visible cases with their expected answers written out, and the starter. It has no
//! solution, no hidden case, no decision on a student, and not the assignment's seed.

use std::io;

use toml::{Table, Value};

use crate::grade::assignment::{FILE_NAME, Topics, decisions, derived_seed, own};
use crate::grade::course::WrittenCase;
use crate::grade::marking::grader::Grader;
use crate::grade::writing::Files;

/// The handout's files. The grader is one for what is visible.
pub fn files(grader: &Grader) -> io::Result<Files> {
    let assignment = grader.assignment;
    let mut table: Table = assignment.text.parse().map_err(io::Error::other)?;
    table.remove("seed");
    table.remove("examples");
    match &assignment.topics {
        Some(topics) => write_out_topics(grader, topics, &mut table),
        None => write_out_groups(grader, &mut table),
    }
    let mut files = vec![(FILE_NAME.into(), table.to_string().into_bytes())];
    let allowed = assignment.decisions.shared(|decision| decision.allow);
    files.extend(allowed.map(|text| (decisions::FILE_NAME.into(), text.into_bytes())));
    let helpers = assignment.adapter.iter().flat_map(|adapter| adapter.helper_files());
    files.extend(helpers.map(|(path, bytes)| (path.into(), bytes.clone())));
    let suite = assignment.own.as_ref().map(|own| own.language.suite.for_handout());
    files.extend(suite.map(|suite| (own::SUITE_FILE.into(), suite.bytes())));
    files.extend(assignment.starter.iter().cloned());
    Ok(files)
}

fn write_out_topics(grader: &Grader, topics: &Topics, table: &mut Table) {
    table.remove("hidden_cases");
    table.insert("seed".into(), Value::Integer(derived_seed(topics.seed, "handout") as i64));
    write_out_cases(grader, &topics.cases, table);
    let entries = table.get_mut("topics").and_then(Value::as_table_mut).into_iter().flatten();
    for (name, entry) in entries {
        let Some(keys) = entry.as_table_mut() else { continue };
        keys.remove("cases");
        let mut cases =
            topics.cases.iter().filter(|case| case.topic.as_ref() == Some(name)).peekable();
        if cases.peek().is_some() && cases.all(|case| case.hidden) {
            keys.insert("hidden".into(), true.into());
        }
    }
}

/// Keeps the visible groups, each with its own seed.
fn write_out_groups(grader: &Grader, table: &mut Table) {
    let written = table.remove("group").and_then(|it| it.try_into::<Vec<Table>>().ok());
    let groups = written.into_iter().flatten().zip(&grader.assignment.groups);
    let visible = groups.filter(|(_, group)| !group.hidden).map(|(mut keys, group)| {
        if group.random > 0 {
            keys.insert("seed".into(), Value::Integer(group.seed as i64));
        }
        write_out_cases(grader, &group.cases, &mut keys);
        keys
    });
    table.insert("group".into(), visible.collect::<Vec<_>>().into());
}

/// Puts the visible cases and their answers into a table, in place of the names of their files.
fn write_out_cases(grader: &Grader, cases: &[WrittenCase], table: &mut Table) {
    table.remove("cases");
    table.remove("case");
    let cases = cases.iter().filter(|case| !case.hidden).filter_map(|case| {
        let expect = grader.expected(case)?.as_written().join("\n");
        let notation = case.file_name.rsplit('.').next().unwrap_or_default();
        let keys = ["name", "notation", "program", "expect", "topic"].map(String::from);
        let values =
            [&case.name, notation, &case.text, &expect].into_iter().chain(case.topic.as_deref());
        Some(Table::from_iter(keys.into_iter().zip(values.map(Value::from))))
    });
    let cases: Vec<Table> = cases.collect();
    if !cases.is_empty() {
        table.insert("case".into(), cases.into());
    }
}
