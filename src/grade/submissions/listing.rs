//! The files below a folder or inside a zip archive, as one kind of tree. Listing reads no contents.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use zip::ZipArchive;
use zip::result::{ZipError, ZipResult};

use super::FindError;
use crate::grade::submissions::sources::has_extension;

/// Bounds every recursion over a listing.
const DEEPEST_PATH: usize = 32;
/// The longest name, in bytes, that common file systems take.
const LONGEST_NAME: usize = 255;
const TOO_DEEP: &str = "its path is too long";

pub type Folder = BTreeMap<String, Node>;

#[derive(Clone)]
pub enum Node {
    File(Stored),
    Folder(Folder),
    /// Something that is not taken from a submission, and the reason.
    LeftOut(&'static str),
    /// Something that the disk would not show, which is no fault of the student.
    Unlisted(Arc<io::Error>),
}

#[derive(Clone)]
pub struct Stored {
    /// As its folder or archive states it. An archive may lie.
    pub size: u64,
    place: Place,
}

#[derive(Clone)]
enum Place {
    Disk(PathBuf),
    Zipped { archive: Arc<Mutex<ZipArchive<Box<dyn Seekable>>>>, index: usize },
}

trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

impl Node {
    /// Itself if it is a folder, or else a folder that holds only it.
    pub fn into_folder(self, name: &str) -> Folder {
        match self {
            Node::Folder(folder) => folder,
            other => Folder::from([(name.to_owned(), other)]),
        }
    }
}

impl Stored {
    /// Its first bytes, up to `most` of them.
    pub fn read(&self, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match &self.place {
            Place::Disk(path) => File::open(path)?.take(most).read_to_end(&mut bytes)?,
            Place::Zipped { archive, index } => {
                let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
                archive.by_index(*index)?.take(most).read_to_end(&mut bytes)?
            }
        };
        Ok(bytes)
    }

    pub fn path_on_disk(&self) -> Option<&Path> {
        match &self.place {
            Place::Disk(path) => Some(path),
            Place::Zipped { .. } => None,
        }
    }
}

pub fn of_path(path: &Path) -> Result<Node, FindError> {
    on_disk(path, 0).map_err(|cause| FindError::Unreadable { path: path.to_owned(), cause })
}

fn on_disk(path: &Path, depth: usize) -> io::Result<Node> {
    // A link to a whole submission is the teacher's. One inside it could lead to the solution.
    let about = if depth <= 1 { fs::metadata(path)? } else { fs::symlink_metadata(path)? };
    if about.is_file() {
        return Ok(Node::File(Stored { size: about.len(), place: Place::Disk(path.to_owned()) }));
    } else if !about.is_dir() {
        return Ok(Node::LeftOut("it is a link or a device"));
    } else if depth > DEEPEST_PATH {
        return Ok(Node::LeftOut(TOO_DEEP));
    }
    let mut entries = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut folder = Folder::new();
    for entry in entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        if !is_clutter(&name) {
            let node = on_disk(&entry.path(), depth + 1);
            add(&mut folder, &name, node.unwrap_or_else(|cause| Node::Unlisted(Arc::new(cause))));
        }
    }
    Ok(Node::Folder(folder))
}

pub fn of_zip_file(path: &Path) -> Result<Folder, FindError> {
    let file = File::open(path).map_err(ZipError::Io);
    file.and_then(|file| of_zip(BufReader::new(file)))
        .map_err(|cause| FindError::Archive { path: path.to_owned(), cause })
}

pub fn of_zip(bytes: impl Read + Seek + Send + 'static) -> ZipResult<Folder> {
    let archive = Arc::new(Mutex::new(ZipArchive::new(Box::new(bytes) as Box<dyn Seekable>)?));
    let directory = archive.lock().unwrap_or_else(PoisonError::into_inner).metadata();
    let mut root = Folder::new();
    for index in 0..directory.len() {
        let entry = directory.entry(index)?;
        // Many tools write UTF-8 without saying so, and some on Windows write backslashes.
        let name = str::from_utf8(entry.name_raw()).map(Into::into).or_else(|_| entry.name())?;
        let name = name.replace('\\', "/");
        let node = if name.ends_with('/') {
            Node::Folder(Folder::new())
        } else if entry.is_symlink() {
            Node::LeftOut("it is a link")
        } else if entry.encrypted() {
            Node::LeftOut("it is locked with a password")
        } else {
            let place = Place::Zipped { archive: Arc::clone(&archive), index };
            Node::File(Stored { size: entry.size(), place })
        };
        match steps(&name) {
            Ok(steps) if steps.iter().any(|step| is_clutter(step)) => {}
            Ok(steps) => add_below(&mut root, &steps, node),
            Err(reason) => add(&mut root, &name, Node::LeftOut(reason)),
        }
    }
    Ok(root)
}

/// The names along a path in an archive, if it stays inside the archive.
fn steps(path: &str) -> Result<Vec<&str>, &'static str> {
    let steps: Vec<_> = path.split('/').filter(|step| !matches!(*step, "" | ".")).collect();
    let on_a_drive = matches!(path.as_bytes(), [_, b':', b'/', ..]);
    if path.starts_with('/') || on_a_drive || steps.contains(&"..") || path.contains('\0') {
        Err("its path leads out of the archive")
    } else if steps.len() > DEEPEST_PATH || steps.iter().any(|step| step.len() > LONGEST_NAME) {
        Err(TOO_DEEP)
    } else {
        Ok(steps)
    }
}

fn add_below(folder: &mut Folder, steps: &[&str], node: Node) {
    let [step, rest @ ..] = steps else { return };
    if rest.is_empty() && !matches!(node, Node::Folder(_)) {
        return add(folder, step, node);
    }
    match folder.entry((*step).to_owned()).or_insert_with(|| Node::Folder(Folder::new())) {
        Node::Folder(inner) => add_below(inner, rest, node),
        _ => add(folder, &steps.join("/"), Node::LeftOut("a file has the name of its folder")),
    }
}

/// Adds a node, under a numbered name if its own is taken.
pub fn add(folder: &mut Folder, name: &str, node: Node) {
    let mut free = name.to_owned();
    if folder.contains_key(&free) {
        let numbered = (folder.len() + 1..).map(|number| format!("{number}-{name}"));
        free = numbered.into_iter().find(|name| !folder.contains_key(name)).unwrap_or(free);
    }
    folder.insert(free, node);
}

/// What editors, compilers and file managers leave beside people's work.
fn is_clutter(name: &str) -> bool {
    const NAMES: [&str; 6] =
        ["__MACOSX", "Thumbs.db", "desktop.ini", "_build", "compiled", "__pycache__"];
    name.starts_with('.')
        || name.ends_with('~')
        || (name.starts_with('#') && name.ends_with('#'))
        || has_extension(name, &["bak"])
        || NAMES.contains(&name)
}

pub fn is_zip(name: &str) -> bool {
    has_extension(name, &["zip"])
}

/// Whether the part of a platform's name that follows its prefix can name a file by itself.
pub fn is_file_name(name: &str) -> bool {
    !matches!(name, "" | "." | "..")
}

pub fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
