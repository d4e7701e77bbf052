//! Putting the driver's files where a submission's process can read them.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use sha2::{Digest, Sha256};

use crate::grade::writing::Files;

static SOURCES: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/grade/adapters/racket/driver");

pub const PROGRAM: &str = "racket";
/// No file of a submission begins with a dot, so the name is free.
const FOLDER: &str = ".denota";
const MAIN: &str = "main.rkt";
const COMPILED: &str = "compiled";

/// Prints the version, the folder of the user's packages, and the folders that are linked there.
const QUERY: &str = "(displayln (list (version) (system-type 'vm) (system-library-subpath)))
    (define addons (find-system-path 'addon-dir))
    (displayln addons)
    (for ([links (current-library-collection-links)]
          #:when (and (path? links) (file-exists? links))
          #:when (regexp-match? (regexp-quote (path->string addons)) (path->string links))
          [link (call-with-input-file links read)]
          #:when (string? (cadr link)))
      (displayln (path->complete-path (cadr link) (simplify-path (build-path links 'up) #f))))";

/// What the teacher's `racket` says about itself.
struct Installation {
    version: String,
    /// The folder of the user's own collections and packages, if it exists, and those that it links.
    folders: Vec<PathBuf>,
}

static INSTALLATION: LazyLock<Installation> = LazyLock::new(|| {
    let arguments = ["-I", "racket/base", "-e", QUERY];
    let output = Command::new(PROGRAM).args(arguments).stdin(Stdio::null()).output();
    let printed = output.map(|it| String::from_utf8_lossy(&it.stdout).into_owned());
    let mut lines = printed.iter().flat_map(|printed| printed.lines());
    let version = lines.next().unwrap_or_default().to_owned();
    let folders: Vec<PathBuf> = lines.map(PathBuf::from).collect();
    let is_used = folders.first().is_some_and(|addons| has_libraries(addons));
    Installation { version, folders: if is_used { folders } else { Vec::new() } }
});

/// Racket compiles in memory whatever it finds no compiled form of.
static COMPILED_FORMS: LazyLock<Files> = LazyLock::new(|| compiled().unwrap_or_default());

fn has_libraries(addons: &Path) -> bool {
    let mut versions = fs::read_dir(addons).into_iter().flatten().flatten();
    versions.any(|it| ["collects", "links.rktd"].iter().any(|name| it.path().join(name).exists()))
}

/// The folders of the packages that the teacher has installed for their own user.
pub fn user_folders() -> &'static [PathBuf] {
    &INSTALLATION.folders
}

/// Gives the command that runs the driver in `folder`, less the driver's own argument.
pub fn install(folder: &Path) -> io::Result<Vec<String>> {
    let folder = folder.join(FOLDER);
    fs::create_dir_all(folder.join(COMPILED))?;
    SOURCES.extract(&folder)?;
    // Written last, since Racket ignores a compiled form that is older than its source.
    (COMPILED_FORMS.iter())
        .try_for_each(|(name, bytes)| fs::write(folder.join(COMPILED).join(name), bytes))?;
    let mut command = vec![PROGRAM.to_owned()];
    if let Some(addons) = user_folders().first() {
        command.extend(["-A".to_owned(), addons.display().to_string()]);
    }
    command.extend(["-t".to_owned(), format!("{FOLDER}/{MAIN}"), "--".to_owned()]);
    Ok(command)
}

/// Compiling the driver takes longer than grading a submission, so the result is kept for later runs.
fn compiled() -> io::Result<Files> {
    let kept = cache_folder();
    let known = kept.as_deref().and_then(|folder| files_in(folder).ok());
    if let Some(files) = known.filter(|files| !files.is_empty()) {
        return Ok(files);
    }
    let beside = kept.as_deref().and_then(Path::parent);
    let beside = beside.filter(|folder| fs::create_dir_all(folder).is_ok());
    let folder = match beside.and_then(|beside| tempfile::tempdir_in(beside).ok()) {
        Some(folder) => folder,
        None => tempfile::tempdir()?,
    };
    SOURCES.extract(folder.path())?;
    let mut make = Command::new(PROGRAM);
    make.args(["-l-", "raco", "make", MAIN]).current_dir(folder.path()).stdin(Stdio::null());
    let succeeded = make.output()?.status.success();
    let files = files_in(&folder.path().join(COMPILED))?;
    if let Some(kept) = kept.filter(|_| succeeded) {
        // Another run may have got there first.
        let _ = fs::rename(folder.path().join(COMPILED), kept);
    }
    Ok(files)
}

fn cache_folder() -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let cache = folder("XDG_CACHE_HOME").or_else(|| Some(folder("HOME")?.join(".cache")))?;
    let mut hash = Sha256::new_with_prefix(&INSTALLATION.version);
    SOURCES.files().for_each(|file| hash.update(file.contents()));
    let name = format!("racket-driver-{:.16x}", hash.finalize());
    Some(cache.join("denota").join(name)).filter(|_| !INSTALLATION.version.is_empty())
}

fn files_in(folder: &Path) -> io::Result<Files> {
    let file = |entry: io::Result<fs::DirEntry>| {
        let entry = entry?;
        Ok((PathBuf::from(entry.file_name()), fs::read(entry.path())?))
    };
    fs::read_dir(folder)?.map(file).collect()
}
