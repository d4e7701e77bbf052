//! The download of all submissions to a Moodle assignment.
//!
//! Each entry is named `Full Name_ID_assignsubmission_PLUGIN`. In folder mode it is a folder, with
//! or without a last `_`. In flat mode `_` and the name of a file follow.

use std::collections::BTreeMap;

use super::listing::{self, Folder};
use super::naming::Unnamed;
use crate::grade::record::Identity;

struct EntryName<'a> {
    person: &'a str,
    id: &'a str,
    file: &'a str,
}

pub fn is_submission(name: &str) -> bool {
    parse(name).is_some()
}

/// A submission for each participant, and the entries that are not Moodle's.
pub fn take_submissions(class: Folder) -> (Vec<Unnamed>, Folder) {
    let mut participants = BTreeMap::new();
    let mut rest = Folder::new();
    for (name, node) in class {
        let Some(EntryName { person, id, file }) = parse(&name) else {
            rest.insert(name, node);
            continue;
        };
        let key = (person.to_owned(), id.to_owned());
        let contents = &mut participants.entry(key).or_insert_with(Folder::new);
        if matches!(file, "" | "." | "..") {
            let files = node.into_folder(&name);
            files.into_iter().for_each(|(name, node)| listing::add(contents, &name, node));
        } else {
            listing::add(contents, file, node);
        }
    }
    let submissions = participants.into_iter().map(|((person, id), contents)| Unnamed {
        short_name: person.clone(),
        long_name: format!("{person}_{id}"),
        identity: Identity { name: Some(person), id: Some(id), email: None },
        contents,
    });
    (submissions.collect(), rest)
}

fn parse(name: &str) -> Option<EntryName<'_>> {
    let (owner, plugin) = name.split_once("_assignsubmission_")?;
    let is_number = |part: &&str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
    // Moodle writes spaces for a name's underscores, and some sites add the user name as a part.
    let (person, numbers) = owner.split_once('_')?;
    let id = numbers.rsplit('_').find(is_number)?;
    Some(EntryName { person, id, file: plugin.split_once('_').map_or("", |(_, file)| file) })
}
