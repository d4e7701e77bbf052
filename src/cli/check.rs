//! `denota check`.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::input::ReadingArgs;
use super::{Done, Exit, Failure, terminal};
use crate::lang::{self, Verdict};
use crate::source::SYNTAX;

/// Run programs on every engine, and compare the values, stores and heaps
///
/// If a program fails in the same way on every engine, the engines agree. A program that does not
/// parse, or that reaches a limit, does not count as agreement.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  denota check shapes.pisa\n  denota check examples/pisa")]
pub struct Args {
    /// Programs, folders of programs, or - for standard input
    #[arg(required = true, value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingArgs,
}

impl Args {
    pub fn run(self) -> Done {
        let mut worst = Exit::Success;
        for path in &self.paths {
            for file in programs_in(path)? {
                worst = worst.max(self.check(&file).unwrap_or_else(Failure::report));
            }
        }
        Ok(worst)
    }

    fn check(&self, file: &Path) -> Done {
        let input = self.reading.read(file)?;
        let comparison = input.program()?.check(&self.reading.limits.limits(None), None);
        let outcome = &comparison.outcome;
        let (exit, finding) = match (&comparison.verdict, outcome.error()) {
            (Verdict::Differ(difference), _) => {
                (Exit::Disagreement, format!("DIFFER: {difference}"))
            }
            (Verdict::Inconclusive, _) => {
                (Exit::Limit, "inconclusive: a limit was reached".to_owned())
            }
            (Verdict::Agree | Verdict::Partial | Verdict::Incomplete(_), _)
                if outcome.errors().any(|error| error.kind == SYNTAX) =>
            {
                (Exit::ProgramFailed, "not all checked: it has a syntax error".to_owned())
            }
            (Verdict::Incomplete(finding), _) => (Exit::Success, finding.clone()),
            (Verdict::Partial, _) => (Exit::Success, "agree, but a unit was skipped".to_owned()),
            (Verdict::Agree, Some(error)) => {
                let compared = input.language.compared_after_an_error();
                (Exit::Success, format!("agree (error: {}); compared: {compared}", error.kind))
            }
            (Verdict::Agree, None) if outcome.suspended => {
                (Exit::Success, "agree (suspended)".to_owned())
            }
            (Verdict::Agree, None) => (Exit::Success, "agree".to_owned()),
        };
        terminal::print_lines([format!("{}: {finding}", file.display())])?;
        if exit != Exit::Success {
            terminal::report(&outcome.diagnostics, &input.sources);
        }
        Ok(exit)
    }
}

/// The path itself or, for a folder, every program below it.
fn programs_in(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name() {
        let file = entry.map_err(Failure::usage)?.into_path();
        if file.is_file() && lang::for_path(&file).is_some() {
            files.push(file);
        }
    }
    if files.is_empty() {
        return Err(Failure::usage(format!("there is no program in {}", path.display())));
    }
    Ok(files)
}
