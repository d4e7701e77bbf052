//! Putting the driver's files where a submission's process can read them.

use std::fs;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use include_dir::{Dir, include_dir};

use crate::grade::writing::Files;

static SOURCES: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/grade/adapters/racket/driver");

/// No file of a submission begins with a dot, so the name is free.
const FOLDER: &str = ".denota";
const MAIN: &str = "main.rkt";
const COMPILED: &str = "compiled";

/// Compiling the driver takes longer than loading most submissions, so a batch does it once.
#[derive(Default)]
pub struct Driver {
    compiled: OnceLock<Files>,
}

impl Driver {
    /// Gives the path of the file to run, from `folder`.
    pub fn install(&self, folder: &Path) -> io::Result<String> {
        // Racket compiles in memory whatever it finds no compiled form of.
        let compiled = self.compiled.get_or_init(|| compile().unwrap_or_default());
        let folder = folder.join(FOLDER);
        fs::create_dir_all(folder.join(COMPILED))?;
        SOURCES.extract(&folder)?;
        // Written last, since Racket ignores a compiled form that is older than its source.
        compiled.iter().try_for_each(|(path, bytes)| fs::write(folder.join(path), bytes))?;
        Ok(format!("{FOLDER}/{MAIN}"))
    }
}

fn compile() -> io::Result<Files> {
    let folder = tempfile::tempdir()?;
    SOURCES.extract(folder.path())?;
    Command::new(super::PROGRAM)
        .args(["-l-", "raco", "make", MAIN])
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .output()?;
    let forms = fs::read_dir(folder.path().join(COMPILED))?.map(|entry| {
        let entry = entry?;
        Ok((Path::new(COMPILED).join(entry.file_name()), fs::read(entry.path())?))
    });
    forms.collect()
}
