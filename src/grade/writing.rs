//! Writing the grader's files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The contents of files, by their paths within some folder.
pub type Files = Vec<(PathBuf, Vec<u8>)>;

/// Replaces the file at `path` in one step, so that an interruption leaves the old file or the
/// new one. Its folder is made if need be, and an error names the path.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link, a pipe or a device such as /dev/stdout is to be written through, and to stay.
    let is_special = path.symlink_metadata().is_ok_and(|about| !about.is_file());
    let written = if is_special { fs::write(path, bytes) } else { replace(path, bytes) };
    written.map_err(|cause| {
        io::Error::new(cause.kind(), format!("cannot write {}: {cause}", path.display()))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = folder_of(path);
    fs::create_dir_all(folder)?;
    // Made as any other file is, since a temporary file would be its owner's alone.
    let mut draft = tempfile::Builder::new().make_in(folder, |at| fs::File::create_new(at))?;
    draft.write_all(bytes)?;
    draft.persist(path)?;
    Ok(())
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes files into a folder, unless any of them is there already.
pub fn write_new(folder: &Path, files: &Files) -> io::Result<()> {
    let mut paths = files.iter().map(|(path, _)| folder.join(path));
    if let Some(taken) = paths.find(|path| path.symlink_metadata().is_ok()) {
        let message = format!(
            "{} exists already, so nothing was written; name a new folder, or remove that one",
            taken.display()
        );
        return Err(io::Error::new(io::ErrorKind::AlreadyExists, message));
    }
    files.iter().try_for_each(|(path, bytes)| write_atomically(&folder.join(path), bytes))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_link_is_written_through() {
        let folder = tempfile::tempdir().unwrap();
        let [link, target] = ["link", "target"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink(&target, &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert_eq!(fs::read(&target).unwrap(), b"new");
    }
}
