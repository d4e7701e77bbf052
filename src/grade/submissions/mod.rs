//! Finding a class's submissions, in a folder or a zip, as a teacher or a course platform laid them out.

mod blackboard;
mod canvas;
mod contents;
mod gradescope;
mod listing;
mod moodle;
mod naming;
pub mod sources;
#[cfg(test)]
mod tests;

use std::io;
use std::path::{Path, PathBuf};

pub use contents::{Contents, Refusal, SubmittedFile};

use crate::grade::record::Identity;
use listing::{Folder, Node};
use naming::Unnamed;

/// One student's submission, found but not yet read.
#[derive(Clone)]
pub struct Submission {
    /// Unique in the class, and safe as the name of a folder.
    pub student: String,
    pub identity: Identity,
    contents: Folder,
}

#[derive(Debug, thiserror::Error)]
pub enum FindError {
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("cannot open the zip archive {}: {cause}; download it again", path.display())]
    Archive { path: PathBuf, cause: zip::result::ZipError },
    #[error("cannot read {} in {}: {cause}", gradescope::METADATA, path.display())]
    Metadata { path: PathBuf, cause: String },
}

impl Submission {
    pub fn read(&self) -> Result<Contents, Refusal> {
        Contents::gather(&self.contents)
    }
}

/// The submissions in a folder or a zip archive, in the order of their students' names.
pub fn find(path: &Path, warnings: &mut Vec<String>) -> Result<Vec<Submission>, FindError> {
    let class = match listing::of_path(path)? {
        Node::Folder(folder) => export_within(&folder).unwrap_or(folder),
        Node::File(_) if listing::is_zip(&path.to_string_lossy()) => {
            unwrapped(listing::of_zip_file(path)?)
        }
        _ => return Ok(vec![single(path)?]),
    };
    let (mut found, rest) = gradescope::take_submissions(class, warnings)
        .map_err(|cause| FindError::Metadata { path: path.to_owned(), cause })?;
    let (from_moodle, rest) = moodle::take_submissions(rest);
    let (from_blackboard, rest) = blackboard::take_submissions(rest, warnings);
    let (from_canvas, rest) = canvas::take_submissions(rest, warnings);
    found.extend([from_moodle, from_blackboard, from_canvas].into_iter().flatten());
    found.extend(rest.into_iter().map(|(name, node)| plain(name, node)));
    Ok(naming::name_all(found))
}

/// The one submission that a file, a folder or a zip archive is.
pub fn single(path: &Path) -> Result<Submission, FindError> {
    let node = listing::of_path(path)?;
    // A path such as `.` has a name only once it is resolved.
    let resolved = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let name = path.file_name().or(resolved.file_name()).unwrap_or_default();
    Ok(naming::name_all(vec![plain(name.to_string_lossy().into_owned(), node)]).remove(0))
}

fn plain(name: String, node: Node) -> Unnamed {
    let short = if matches!(node, Node::Folder(_)) { &name } else { listing::stem(&name) };
    Unnamed {
        short_name: short.to_owned(),
        long_name: name.clone(),
        identity: Identity::default(),
        contents: node.into_folder(&name),
    }
}

/// People zip the folder of submissions as often as its contents.
fn unwrapped(folder: Folder) -> Folder {
    match only_entry(&folder) {
        Some((_, Node::Folder(inner))) if !is_export(&folder) => inner.clone(),
        _ => folder,
    }
}

/// The platform's export that is all that a folder holds, unpacked or not.
fn export_within(folder: &Folder) -> Option<Folder> {
    let inner = match only_entry(folder)? {
        _ if is_export(folder) => return None,
        (_, Node::Folder(inner)) => inner.clone(),
        (name, Node::File(file)) if listing::is_zip(name) => {
            unwrapped(listing::of_zip_file(file.path_on_disk()?).ok()?)
        }
        _ => return None,
    };
    is_export(&inner).then_some(inner)
}

fn is_export(folder: &Folder) -> bool {
    let is_marked = |name: &String| {
        name == gradescope::METADATA
            || moodle::is_submission(name)
            || blackboard::is_submission(name)
    };
    folder.keys().any(is_marked) || canvas::is_download(folder)
}

fn only_entry(folder: &Folder) -> Option<(&String, &Node)> {
    folder.first_key_value().filter(|_| folder.len() == 1)
}
