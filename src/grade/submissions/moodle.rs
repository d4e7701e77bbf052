//! The download of all submissions to a Moodle assignment.
//!
//! Each entry is named `Full Name_ID_assignsubmission_PLUGIN`. In folder mode it is a folder, with
//! or without a last `_`. In flat mode `_` and the name of a file follow. A team has its own
//! name and its group's number there, and the default group has no number.

use std::collections::BTreeMap;

use super::listing::{self, Folder};
use super::naming::{Unnamed, is_number};
use crate::grade::record::{Identity, Platform};

struct EntryName<'a> {
    /// All that stands before `_assignsubmission_`.
    owner: &'a str,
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
        let Some(EntryName { owner, file }) = parse(&name) else {
            rest.insert(name, node);
            continue;
        };
        let contents = participants.entry(owner.to_owned()).or_insert_with(Folder::new);
        if listing::is_file_name(file) {
            listing::add(contents, file, node);
        } else {
            let files = node.into_folder(&name);
            files.into_iter().for_each(|(name, node)| listing::add(contents, &name, node));
        }
    }
    (participants.into_iter().map(|(owner, contents)| participant(owner, contents)).collect(), rest)
}

fn participant(owner: String, contents: Folder) -> Unnamed {
    // Moodle writes spaces for a name's underscores, and some sites add the user name as a part.
    let (name, numbers) = owner.split_once('_').unwrap_or((&owner, ""));
    let id = numbers.rsplit('_').find(|part| is_number(part));
    Unnamed {
        short_name: name.to_owned(),
        long_name: id.map_or(name.to_owned(), |id| format!("{name}_{id}")),
        identity: Identity {
            name: Some(name.to_owned()),
            id: id.map(str::to_owned),
            platform: Some(Platform::Moodle),
            download_prefix: Some(owner.clone()),
            ..Identity::default()
        },
        contents,
    }
}

fn parse(name: &str) -> Option<EntryName<'_>> {
    let (owner, plugin) = name.split_once("_assignsubmission_")?;
    Some(EntryName { owner, file: plugin.split_once('_').map_or("", |(_, file)| file) })
}
