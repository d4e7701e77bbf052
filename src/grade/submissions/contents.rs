//! One submission's files, read into memory within fixed bounds.

use std::fs;
use std::io::{self, Cursor};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::listing::{self, Folder, Node, Stored};
use crate::grade::record::Status;
use crate::grade::submissions::sources::has_extension;
use crate::source::abridged;

const MIB: u64 = 1 << 20;
/// A larger file is left out and the rest is graded, since it is a video more often than not.
const LARGEST_FILE: u64 = 16 * MIB;
const LARGEST_SUBMISSION: u64 = 64 * MIB;
const MOST_ENTRIES: usize = 2_000;
const MOST_NESTED_ZIPS: usize = 3;
const MOST_NOTES: usize = 10;
const OTHER_ARCHIVES: [&str; 7] = ["rar", "7z", "tar", "gz", "tgz", "bz2", "xz"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contents {
    /// Never empty, and in the order of their paths.
    pub files: Vec<SubmittedFile>,
    /// What was left out, and why.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubmittedFile {
    /// Relative, with `/` between its names and no `..` among them.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// Why there is nothing to grade, for the student to read.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("The submission has no file to grade.{}", notes.iter().map(|note| format!(" {note}")).collect::<String>())]
    Empty { notes: Vec<String> },
    #[error(
        "The submission holds more than {} MiB once unpacked. Submit only the source files.",
        LARGEST_SUBMISSION / MIB
    )]
    TooLarge,
    #[error("The submission holds more than {MOST_ENTRIES} files. Submit only the source files.")]
    TooMany,
    #[error("The grader could not read `{path}`: {cause}.")]
    Disk { path: String, cause: String },
}

impl Refusal {
    pub fn status(&self) -> Status {
        match self {
            Refusal::Empty { .. } | Refusal::TooLarge | Refusal::TooMany => Status::Unreadable,
            Refusal::Disk { .. } => Status::GraderFault,
        }
    }
}

impl Contents {
    pub(super) fn gather(contents: &Folder) -> Result<Contents, Refusal> {
        let mut gatherer = Gatherer::default();
        gatherer.folder(contents, "", 0)?;
        let Gatherer { mut files, mut notes, .. } = gatherer;
        if notes.len() > MOST_NOTES {
            let more = notes.split_off(MOST_NOTES - 1).len();
            notes.push(format!("{more} more files were left out."));
        }
        if files.is_empty() {
            return Err(Refusal::Empty { notes });
        }
        drop_enclosing_folders(&mut files);
        files.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(Contents { files, notes })
    }

    pub fn write_to(&self, folder: &Path) -> io::Result<()> {
        self.files.iter().try_for_each(|file| {
            let path = folder.join(&file.path);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, &file.bytes)
        })
    }

    /// Changes whenever a file's path or contents do.
    pub fn digest(&self) -> String {
        let mut hasher = Sha256::new();
        for part in self.files.iter().flat_map(|file| [file.path.as_bytes(), &file.bytes]) {
            hasher.update((part.len() as u64).to_le_bytes());
            hasher.update(part);
        }
        format!("{:x}", hasher.finalize())
    }
}

#[derive(Default)]
struct Gatherer {
    files: Vec<SubmittedFile>,
    notes: Vec<String>,
    entries: usize,
    /// All that was read, kept or not, so that no archive costs more than a large submission.
    bytes: u64,
}

impl Gatherer {
    /// `prefix` is empty or ends in `/`, and `zips` counts the archives that were opened on the way.
    fn folder(&mut self, folder: &Folder, prefix: &str, zips: usize) -> Result<(), Refusal> {
        for (name, node) in folder {
            self.entries += 1;
            if self.entries > MOST_ENTRIES {
                return Err(Refusal::TooMany);
            }
            let path = format!("{prefix}{name}");
            match node {
                Node::Folder(inner) => self.folder(inner, &format!("{path}/"), zips)?,
                Node::File(stored) => self.file(stored, path, zips)?,
                Node::LeftOut(reason) => self.leave_out(&path, reason),
                Node::Unlisted(cause) => {
                    return Err(Refusal::Disk { path, cause: cause.to_string() });
                }
            }
        }
        Ok(())
    }

    fn file(&mut self, stored: &Stored, path: String, zips: usize) -> Result<(), Refusal> {
        if has_extension(&path, &OTHER_ARCHIVES) {
            self.leave_out(&path, "zip is the only kind of archive that is opened");
        } else if !listing::is_zip(&path) {
            let bytes = self.read(stored, &path, LARGEST_FILE)?;
            self.files.extend(bytes.map(|bytes| SubmittedFile { path, bytes }));
        } else if zips == MOST_NESTED_ZIPS {
            self.leave_out(&path, "it lies inside too many other archives");
        } else if let Some(bytes) = self.read(stored, &path, LARGEST_SUBMISSION)? {
            match listing::of_zip(Cursor::new(bytes)) {
                // The archive's own name is one that no folder beside it can have.
                Ok(inner) => self.folder(&inner, &format!("{path}/"), zips + 1)?,
                Err(cause) => self.leave_out(&path, &format!("it cannot be unpacked ({cause})")),
            }
        }
        Ok(())
    }

    /// The file's contents, unless it has to be left out.
    fn read(&mut self, stored: &Stored, path: &str, most: u64) -> Result<Option<Vec<u8>>, Refusal> {
        if stored.size > most {
            self.leave_out(path, &format!("it is larger than {} MiB", most / MIB));
            return Ok(None);
        }
        self.bytes += stored.size;
        if self.bytes > LARGEST_SUBMISSION {
            return Err(Refusal::TooLarge);
        }
        let damage = match stored.read(stored.size + 1) {
            Ok(bytes) if bytes.len() as u64 <= stored.size => return Ok(Some(bytes)),
            Ok(_) => "it is larger than its stated size".to_owned(),
            Err(cause) => cause.to_string(),
        };
        if stored.path_on_disk().is_some() {
            return Err(Refusal::Disk { path: path.to_owned(), cause: damage });
        }
        self.leave_out(path, &format!("it cannot be unpacked ({damage})"));
        Ok(None)
    }

    fn leave_out(&mut self, path: &str, reason: &str) {
        self.notes.push(format!("`{}` was left out: {reason}.", abridged(path, 120)));
    }
}

/// A student who zips a folder means the same as one who zips the files in it.
fn drop_enclosing_folders(files: &mut [SubmittedFile]) {
    while let Some(end) = files.first().and_then(|file| file.path.find('/')) {
        let folder = files[0].path[..=end].to_owned();
        if !files.iter().all(|file| file.path.starts_with(&folder)) {
            return;
        }
        files.iter_mut().for_each(|file| file.path.replace_range(..=end, ""));
    }
}
