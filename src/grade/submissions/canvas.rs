//! Canvas's download of submissions: a flat zip of files named
//! `name_[LATE_]USER_FILE_the file's own name`, where USER and FILE are numbers.

use std::collections::{BTreeMap, BTreeSet};

use super::listing::{self, Folder, Node};
use super::naming::{Unnamed, is_number};
use crate::grade::record::{Identity, Platform};

/// What stands for the name under anonymous grading, where a code stands for the user's number.
const ANONYMOUS: &str = "anon";
/// How much of a file is searched for the names of the other files.
const SEARCHED_BYTES: u64 = 1 << 20;

struct EntryName<'a> {
    owner: Owner<'a>,
    is_late: bool,
    /// Grows with each upload. A text entry or a link has none.
    upload: Option<u64>,
    file: &'a str,
}

/// A name and a user's number.
type Owner<'a> = (&'a str, &'a str);
type Upload<'a> = (EntryName<'a>, &'a Node);

/// Whether at least half of the entries are Canvas's. Its names have no mark of their own, so a
/// few such names among others are more likely chance.
pub fn is_download(class: &Folder) -> bool {
    let students = students(class);
    let entries: usize = students.values().map(Vec::len).sum();
    let has_distinct_uploads = |files: &Vec<Upload>| {
        let mut seen = BTreeSet::new();
        files.iter().filter_map(|(name, _)| name.upload).all(|number| seen.insert(number))
    };
    entries > 0 && 2 * entries >= class.len() && students.values().all(has_distinct_uploads)
}

/// A submission for each student, and the entries that are not Canvas's.
pub fn take_submissions(mut class: Folder, warnings: &mut Vec<String>) -> (Vec<Unnamed>, Folder) {
    let students = students(&class);
    if !is_download(&class) {
        let split = students.iter().find(|(_, files)| files.len() > 1);
        warnings.extend(split.map(|((name, user), _)| {
            format!(
                "several files begin with `{name}_{user}_`, as in a download from Canvas, but each \
                 is graded as a student; if they are one student's, move them into one folder"
            )
        }));
        return (Vec::new(), class);
    }
    let found: Vec<_> =
        students.iter().map(|(owner, files)| student(*owner, files, warnings)).collect();
    if let ([only], true) = (&found[..], class.len() > 1) {
        warnings.push(format!(
            "the files that begin with `{}_` are read as one student's submission from Canvas",
            only.long_name
        ));
    }
    let late = found.iter().filter(|student| student.identity.late);
    let late: Vec<&str> = late.map(|student| student.long_name.as_str()).collect();
    if !late.is_empty() {
        warnings.push(format!(
            "Canvas marks these submissions as late, and Denota takes nothing off: {}",
            late.join(", ")
        ));
    }
    class.retain(|name, node| !matches!(node, Node::File(_)) || parse(name).is_none());
    (found, class)
}

fn students(class: &Folder) -> BTreeMap<Owner<'_>, Vec<Upload<'_>>> {
    let mut students = BTreeMap::<Owner, Vec<Upload>>::new();
    for (name, node) in class {
        if let (Some(name), Node::File(_)) = (parse(name), node) {
            students.entry(name.owner).or_default().push((name, node));
        }
    }
    students
}

fn student((name, user): Owner, files: &[Upload], warnings: &mut Vec<String>) -> Unnamed {
    let is_known = name != ANONYMOUS;
    let long_name = format!("{name}_{user}");
    let mut contents = Folder::new();
    for (entry, node) in files {
        let own_name = original_name(entry, files);
        let is_replaced = files.iter().any(|(other, _)| {
            other.upload > entry.upload && original_name(other, files) == own_name
        });
        if is_replaced {
            let label = format!("{} (earlier upload)", entry.file);
            listing::add(&mut contents, &label, Node::LeftOut("a later upload replaces it"));
            warnings.push(format!("{long_name}: only the last upload of {own_name} is graded"));
        } else {
            listing::add(&mut contents, &own_name, (*node).clone());
        }
    }
    let identity = Identity {
        name: is_known.then(|| name.to_owned()),
        id: is_known.then(|| user.to_owned()),
        platform: Some(Platform::Canvas),
        late: files.iter().any(|(entry, _)| entry.is_late),
        ..Identity::default()
    };
    let short_name = if is_known { name.to_owned() } else { long_name.clone() };
    Unnamed { short_name, long_name, identity, contents }
}

/// Canvas renames `eval.ml` to `eval-1.ml` when it is submitted again. The number is the student's
/// own if another file refers to it, or in a series such as `test-1`, `test-2` with no `test`.
fn original_name(entry: &EntryName, files: &[Upload]) -> String {
    let Some(plain) = without_number(entry.file) else { return entry.file.to_owned() };
    let others = || files.iter().filter(|(other, _)| other.upload != entry.upload);
    let is_series = others().all(|(other, _)| other.file != plain)
        && others().any(|(other, _)| without_number(other.file).as_ref() == Some(&plain));
    if is_series || others().any(|(_, node)| mentions(node, entry.file)) {
        return entry.file.to_owned();
    }
    plain
}

fn without_number(file: &str) -> Option<String> {
    let stem = listing::stem(file);
    let (plain, number) = stem.rsplit_once('-')?;
    // A longer number is a year or a student's number.
    (!plain.is_empty() && is_number(number) && number.len() <= 2)
        .then(|| format!("{plain}{}", &file[stem.len()..]))
}

fn mentions(node: &Node, name: &str) -> bool {
    let Node::File(file) = node else { return false };
    file.read(SEARCHED_BYTES).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(name))
}

fn parse(entry: &str) -> Option<EntryName<'_>> {
    if let Some(rest) = entry.strip_prefix("LATE_anon_").or(entry.strip_prefix("anon_")) {
        let (code, rest) = rest.split_once('_')?;
        return with_file((ANONYMOUS, code), entry.starts_with("LATE_"), rest);
    }
    let (before, user, rest) = entry.match_indices('_').find_map(|(at, _)| {
        let (user, rest) = entry[at + 1..].split_once('_')?;
        is_number(user).then_some((&entry[..at], user, rest))
    })?;
    let late = before.strip_suffix("_LATE").or(before.strip_suffix("_late"));
    let name = late.unwrap_or(before);
    let is_foreign = |c: char| c.is_uppercase() || c.is_whitespace() || c == '.';
    if name.is_empty() || name.contains(is_foreign) {
        return None;
    }
    with_file((name, user), late.is_some(), rest)
}

fn with_file<'a>(owner: Owner<'a>, is_late: bool, rest: &'a str) -> Option<EntryName<'a>> {
    if matches!(rest, "text.html" | "link.html") {
        return Some(EntryName { owner, is_late, upload: None, file: rest });
    }
    let (upload, file) = rest.split_once('_').filter(|(upload, _)| is_number(upload))?;
    let upload = Some(upload.parse().ok()?);
    listing::is_file_name(file).then_some(EntryName { owner, is_late, upload, file })
}
