//! Blackboard's download of submissions: a flat zip of files named
//! `Assignment_USER_attempt_TIME_the file's own name`, and a receipt `…_TIME.txt` for each attempt.

use std::collections::BTreeMap;

use super::listing::{self, Folder, Node};
use super::naming::{Unnamed, is_number};
use crate::grade::record::{Identity, Platform};
use crate::source::decode;

/// The word before the time follows the language of the course.
const ATTEMPT: [&str; 9] = [
    "attempt",
    "intento",
    "tentativo",
    "tentative",
    "tentativa",
    "poging",
    "forsøk",
    "Versuch",
    "시도",
];
const TIME: &str = "YYYY-MM-DD-HH-MM-SS";
/// The student is named in a receipt's first line.
const RECEIPT_BYTES: u64 = 1024;

struct EntryName<'a> {
    /// The assignment's name and the user's, either of which may hold `_`.
    owner: &'a str,
    time: &'a str,
    /// A receipt has none.
    file: Option<&'a str>,
}

#[derive(Default)]
struct Student {
    /// The files of each attempt that has any, in the order of time.
    attempts: BTreeMap<String, Folder>,
    /// The full name and the user name, as a receipt gives them.
    names: Option<(String, String)>,
}

pub fn is_submission(name: &str) -> bool {
    parse(name).is_some()
}

/// Each student's last attempt, and the entries that are not Blackboard's.
pub fn take_submissions(class: Folder, warnings: &mut Vec<String>) -> (Vec<Unnamed>, Folder) {
    let mut students = BTreeMap::<String, Student>::new();
    let mut rest = Folder::new();
    for (name, node) in class {
        let Some(EntryName { owner, time, file }) = parse(&name) else {
            rest.insert(name, node);
            continue;
        };
        let student = students.entry(owner.to_owned()).or_default();
        match file {
            Some(file) => {
                listing::add(student.attempts.entry(time.into()).or_default(), file, node)
            }
            None => student.names = names_in_receipt(&node, owner).or(student.names.take()),
        }
    }
    let assignment = assignment_prefix(&students);
    let found = students.into_iter().map(|(owner, Student { mut attempts, names })| {
        let (name, user) = names.unzip();
        let user = user.unwrap_or_else(|| owner.strip_prefix(&assignment).unwrap_or(&owner).into());
        let (time, mut contents) = attempts.pop_last().unwrap_or_default();
        if !attempts.is_empty() {
            warnings.push(format!("{user}: only the last attempt, of {time}, is graded"));
        }
        for earlier in attempts.into_keys() {
            let left_out = Node::LeftOut("a later attempt replaces it");
            listing::add(&mut contents, &format!("attempt {earlier}"), left_out);
        }
        let (id, platform) = (Some(user.clone()), Some(Platform::Blackboard));
        let identity = Identity { name, id, platform, ..Identity::default() };
        Unnamed { short_name: user, long_name: owner, identity, contents }
    });
    (found.collect(), rest)
}

/// A receipt begins `Name: Full Name (user)`, with the first word in the course's language.
fn names_in_receipt(receipt: &Node, owner: &str) -> Option<(String, String)> {
    let Node::File(receipt) = receipt else { return None };
    let text = decode(&receipt.read(RECEIPT_BYTES).ok()?).ok()?;
    let (_, names) = text.lines().next()?.split_once(':')?;
    let (name, user) = names.trim().strip_suffix(')')?.rsplit_once('(')?;
    owner.ends_with(&format!("_{user}")).then(|| (name.trim().to_owned(), user.to_owned()))
}

/// What stands before the user name: as a receipt shows it, or else all that the entries share.
fn assignment_prefix(students: &BTreeMap<String, Student>) -> String {
    let by_receipt = students
        .iter()
        .find_map(|(owner, student)| owner.strip_suffix(student.names.as_ref()?.1.as_str()));
    let shared = || {
        let first = students.keys().next()?;
        let mut prefixes = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
        prefixes.find(|prefix| students.keys().all(|owner| owner.starts_with(prefix)))
    };
    by_receipt.or_else(shared).unwrap_or_default().to_owned()
}

fn parse(entry: &str) -> Option<EntryName<'_>> {
    entry.match_indices('_').find_map(|(at, _)| {
        let (time, rest) = entry[at + 1..].split_at_checked(TIME.len())?;
        let lengths = |time: &'_ str| time.split('-').map(str::len).collect::<Vec<_>>();
        (time.split('-').all(is_number) && lengths(time) == lengths(TIME)).then_some(())?;
        let (owner, word) = entry[..at].rsplit_once('_')?;
        let file = match rest {
            ".txt" => None,
            _ => Some(rest.strip_prefix('_').filter(|file| listing::is_file_name(file))?),
        };
        (owner.contains('_') && ATTEMPT.contains(&word)).then_some(EntryName { owner, time, file })
    })
}
