//! `.exports.json`: the files that were exported from a folder of marks, so that grading again
//! brings them up to date.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Export, Format};
use crate::grade::record::Record;
use crate::grade::report::read_class;
use crate::grade::writing::write_atomically;

const FILE_NAME: &str = ".exports.json";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct History {
    version: u32,
    /// The name of the folder of marks. A copy of the folder leaves the original's exports alone.
    folder: String,
    exports: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    /// Its paths are relative to the folder of marks, so that a course's folder can be moved.
    #[serde(flatten)]
    export: Export,
    /// Of the file as Denota wrote it.
    sha256: String,
}

/// What bringing the exports up to date has to tell the teacher.
#[derive(Default)]
pub struct Updates {
    pub done: Vec<String>,
    pub warnings: Vec<String>,
}

/// Notes that `export` has been written with these contents.
pub fn remember(marks: &Path, export: &Export, bytes: &[u8]) -> io::Result<()> {
    // A device such as /dev/stdout, or a link to one, is not a file to come back to.
    if !export.out.symlink_metadata()?.is_file() {
        return Ok(());
    }
    let marks = marks.canonicalize()?;
    let mut history = History::read(&marks)?;
    let export = with_paths(export, |path| Ok(relative(&path.canonicalize()?, &marks)))?;
    history.exports.retain(|entry| entry.export.out != export.out);
    history.exports.push(Entry { export, sha256: sha256(bytes) });
    history.write(&marks)
}

/// Writes each remembered export again, unless the teacher has changed or removed it.
pub fn update(marks: &Path) -> Updates {
    let mut updates = Updates::default();
    if let Err(cause) = update_all(marks, &mut updates) {
        updates.warnings.push(format!("earlier exports may be out of date: {cause}"));
    }
    updates
}

fn update_all(marks: &Path, updates: &mut Updates) -> io::Result<()> {
    let marks = marks.canonicalize()?;
    let mut history = History::read(&marks)?;
    if history.exports.is_empty() {
        return Ok(());
    }
    history.exports.retain(|entry| marks.join(&entry.export.out).exists());
    let class = read_class(&marks).map_err(io::Error::other)?;
    let here = std::env::current_dir()?.canonicalize()?;
    // As the teacher would name the file from the current folder.
    let nearby = |path: &Path| {
        let path = marks.join(path);
        let path = path.canonicalize().unwrap_or(path);
        Ok(path.strip_prefix(&here).unwrap_or(&path).to_owned())
    };
    for entry in &mut history.exports {
        let export = with_paths(&entry.export, nearby)?;
        match rewrite(&export, &entry.sha256, &marks, &class, updates) {
            Ok(sha256) => entry.sha256 = sha256,
            Err(cause) => {
                updates.warnings.push(format!("{} is not updated: {cause}", export.out.display()));
            }
        }
    }
    history.write(&marks)
}

/// Gives the digest of the file's new contents.
fn rewrite(
    export: &Export,
    written: &str,
    marks: &Path,
    class: &[Record],
    updates: &mut Updates,
) -> Result<String, Box<dyn std::error::Error>> {
    let (old, name) = (fs::read(&export.out)?, export.out.display());
    if sha256(&old) != written {
        return Err(
            "it has changed since Denota wrote it; to replace it, run `denota export`".into()
        );
    }
    let new = export.contents(marks, class)?;
    if new.bytes == old {
        updates.done.push(format!("{name} is up to date"));
    } else {
        write_atomically(&export.out, &new.bytes)?;
        updates.done.push(format!("updated {name}: {}", new.summary));
    }
    updates.warnings.extend(new.warnings.iter().map(|warning| format!("{name}: {warning}")));
    Ok(sha256(&new.bytes))
}

impl History {
    fn read(marks: &Path) -> io::Result<History> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }

        let folder = marks.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let empty = History { version: VERSION, folder, exports: Vec::new() };
        let path = marks.join(FILE_NAME);
        let unusable = |cause: &dyn std::fmt::Display| {
            io::Error::other(format!("cannot use {} ({cause}); remove it", path.display()))
        };
        let bytes = match fs::read(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(empty),
            read => read.map_err(|cause| unusable(&cause))?,
        };
        if serde_json::from_slice(&bytes).is_ok_and(|Versioned { version }| version > VERSION) {
            return Err(unusable(&"a newer Denota wrote it"));
        }
        let found: History = serde_json::from_slice(&bytes).map_err(|cause| unusable(&cause))?;
        Ok(if found.folder == empty.folder { found } else { empty })
    }

    fn write(&self, marks: &Path) -> io::Result<()> {
        let json = serde_json::to_string_pretty(self)? + "\n";
        write_atomically(&marks.join(FILE_NAME), json.as_bytes())
    }
}

fn with_paths(
    export: &Export,
    change: impl Fn(&Path) -> io::Result<PathBuf>,
) -> io::Result<Export> {
    let mut export = export.clone();
    export.out = change(&export.out)?;
    if let Format::Moodle(download) | Format::Canvas(download) = &mut export.format {
        download.path = change(&download.path)?;
    }
    Ok(export)
}

/// The way from `folder` to `path`, both of which are canonical.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let from_above = folder.ancestors().enumerate().find_map(|(steps, above)| {
        let up: PathBuf = std::iter::repeat_n("..", steps).collect();
        Some(up.join(path.strip_prefix(above).ok()?))
    });
    from_above.unwrap_or_else(|| path.to_owned())
}

fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}
