//! `denota upgrade`.

use std::path::PathBuf;

use crate::cli::{Done, Exit, Failure, terminal};
use crate::grade::assignment::FILE_NAME;
use crate::grade::writing;

const OLD_FILE_NAME: &str = "assignment.version-1.toml";

/// Rewrite a version 1 assignment as version 2, which marks an interpreter by topic
///
/// Denota keeps the old file beside the new file. The marks may change. An assignment that you do
/// not upgrade still works, and is marked as before.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  denota upgrade homework")]
pub struct Args {
    /// The assignment's folder
    dir: PathBuf,
}

impl Args {
    pub fn run(self) -> Done {
        if !self.dir.is_dir() {
            return Err(Failure::usage(format!("{} is not a folder", self.dir.display())));
        }
        let assignment = super::load(&self.dir)?;
        let (path, old) = (self.dir.join(FILE_NAME), self.dir.join(OLD_FILE_NAME));
        let Some(text) = assignment.upgraded().map_err(Failure::usage)? else {
            terminal::print_lines([format!("{} has the newest version already", path.display())])?;
            return Ok(Exit::Success);
        };
        let bytes = std::fs::read(&path).map_err(Failure::usage)?;
        writing::write_new(&self.dir, &vec![(OLD_FILE_NAME.into(), bytes)])
            .map_err(Failure::usage)?;
        writing::write_atomically(&path, text.as_bytes()).map_err(Failure::usage)?;
        let kept = format!(
            "upgraded {}; the old file, with its comments, is {}",
            path.display(),
            old.display()
        );
        let changed = assignment.adapter.is_some().then(|| {
            "marks now go by topic and will differ; grade again, and read the class report"
                .to_owned()
        });
        terminal::print_lines([kept].into_iter().chain(changed))?;
        Ok(Exit::Success)
    }
}
