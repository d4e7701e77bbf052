//! The part of an assignment that students are given, so that they can check their own work.
//!
//! It has the visible groups with their expected answers written out, and the starter. It has
//! neither the solution, nor a hidden group, nor the seed from which a hidden group's comes.

use std::io;
use std::path::Path;

use toml::{Table, Value};

use crate::grade::assignment::{FILE_NAME, Group};
use crate::grade::marking::grader::Grader;
use crate::grade::writing::Files;

/// The handout's files. The grader is one for the visible groups.
pub fn files(grader: &Grader) -> io::Result<Files> {
    let assignment = grader.assignment;
    let mut table: Table = assignment.text.parse().map_err(io::Error::other)?;
    table.remove("seed");
    let written = table.remove("group").and_then(|it| it.try_into::<Vec<Table>>().ok());
    let visible =
        written.into_iter().flatten().zip(&assignment.groups).filter(|(_, it)| !it.hidden);
    let groups =
        visible.enumerate().map(|(index, (keys, group))| settled(grader, index, group, keys));
    table.insert("group".into(), groups.collect::<Vec<_>>().into());
    let mut files = vec![(FILE_NAME.into(), table.to_string().into_bytes())];
    let helpers = assignment.adapter.iter().flat_map(|adapter| adapter.helper_files());
    files.extend(helpers.map(|(path, bytes)| (path.into(), bytes.clone())));
    files.extend(starter(&assignment.folder)?);
    Ok(files)
}

/// A group's table with its own seed, and with its cases and their answers inside it.
fn settled(grader: &Grader, index: usize, group: &Group, mut keys: Table) -> Table {
    keys.remove("cases");
    keys.remove("case");
    if group.random > 0 {
        keys.insert("seed".into(), Value::Integer(group.seed as i64));
    }
    let cases = group.cases.iter().enumerate().filter_map(|(at, case)| {
        let expect = grader.expected(index, at)?.as_written().join("\n");
        let notation = case.file_name.rsplit('.').next().unwrap_or_default();
        let keys = ["name", "notation", "program", "expect"].map(String::from);
        let values = [&case.name, notation, &case.text, &expect].map(Value::from);
        Some(Table::from_iter(keys.into_iter().zip(values)))
    });
    let cases: Vec<Table> = cases.collect();
    if !cases.is_empty() {
        keys.insert("case".into(), cases.into());
    }
    keys
}

fn starter(folder: &Path) -> io::Result<Files> {
    let starter = folder.join("starter");
    let mut files = Vec::new();
    for entry in
        walkdir::WalkDir::new(&starter).follow_links(true).into_iter().filter(|_| starter.is_dir())
    {
        let path = entry?.into_path();
        if path.is_file() {
            files.push((
                path.strip_prefix(folder).unwrap_or(&path).to_owned(),
                std::fs::read(&path)?,
            ));
        }
    }
    Ok(files)
}
