//! The arguments that many commands share, and reading the program that they name.

use std::path::{Path, PathBuf};

use super::{Exit, Failure, terminal};
use crate::lang::{self, Engine, Language, Outcome, ParseOptions, Parsed, Program};
use crate::limits::Limits;
use crate::source::{Diagnostic, LoadError, Sources, Span};

#[derive(clap::Args)]
pub struct ProgramArgs {
    /// The program's file, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(clap::Args)]
pub struct ReadingArgs {
    /// The language: pisa, eopl, eopl3, classc, obliq or oz [default: from the file's extension]
    #[arg(long, value_name = "L")]
    pub lang: Option<String>,
    /// In Oz, if one `declare` section has an error, report the error and run the next section
    #[arg(long)]
    pub keep_going: bool,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(clap::Args)]
pub struct LimitArgs {
    /// Stop after this many steps
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_steps: Option<u64>,
    /// The most calls in progress [default: 400000; on the iterative engine 2000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_depth: Option<usize>,
    /// The most memory for the program's data, in MiB
    #[arg(long, value_name = "MIB", help_heading = "Limits", default_value_t = Limits::default().memory_bytes >> 20)]
    max_memory: usize,
    /// The most levels of nested syntax
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().nesting)]
    max_nesting: usize,
    /// The most digits in one integer
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().digits)]
    max_digits: usize,
    /// The most bytes in one source file
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().source_bytes)]
    max_source_bytes: usize,
}

impl LimitArgs {
    /// The limits asked for, with `usual_steps` unless a flag says otherwise.
    pub fn limits(&self, usual_steps: Option<u64>) -> Limits {
        Limits {
            source_bytes: self.max_source_bytes,
            nesting: self.max_nesting,
            depth: self.max_depth,
            memory_bytes: self.max_memory.saturating_mul(1 << 20),
            digits: self.max_digits,
            steps: self.max_steps.or(usual_steps),
            interrupt: None,
        }
    }
}

impl clap::ValueEnum for Engine {
    fn value_variants<'a>() -> &'a [Self] {
        &[Engine::Recursive, Engine::Iterative, Engine::Compiled]
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(clap::builder::PossibleValue::new(self.name()))
    }
}

/// A file that was read, whether or not it turned out to be a program.
pub struct Input {
    pub language: &'static dyn Language,
    pub sources: Sources,
    /// Where its text is among the sources; empty if it was refused.
    pub file: Span,
    pub parsed: Parsed,
}

impl Input {
    /// The program; or, after reporting why there is none, the failure to end with.
    pub fn program(&self) -> Result<&dyn Program, Failure> {
        self.parsed.as_deref().map_err(|error| self.fail(error.clone()))
    }

    /// Reports an error in the program, and gives the failure to end with.
    pub fn fail(&self, error: Diagnostic) -> Failure {
        let outcome = Outcome::failure(error);
        terminal::report(&outcome.diagnostics, &self.sources);
        Failure::Quiet(Exit::from(outcome.status()))
    }
}

impl ProgramArgs {
    pub fn read(&self) -> Result<Input, Failure> {
        self.reading.read(&self.file)
    }

    pub fn limits(&self, usual_steps: Option<u64>) -> Limits {
        self.reading.limits.limits(usual_steps)
    }
}

impl ReadingArgs {
    pub fn read(&self, file: &Path) -> Result<Input, Failure> {
        let limits = self.limits.limits(None);
        let mut sources = Sources::default();
        let (language, loaded);
        if file == Path::new("-") {
            language = self.language(file)?;
            loaded = sources.read("<stdin>", std::io::stdin().lock(), &limits);
        } else {
            loaded = sources.load(file, &limits);
            if let Err(error @ LoadError::Unreadable { .. }) = loaded {
                return Err(Failure::usage(error));
            }
            language = self.language(file)?;
        }
        let options = ParseOptions { limits, keep_going: self.keep_going, confine_to: None };
        let file = loaded.as_ref().copied().unwrap_or_default();
        let parsed = match loaded {
            Ok(span) => language.parse(&mut sources, span, &options),
            Err(LoadError::Refused(error)) => Err(error),
            Err(error @ LoadError::Unreadable { .. }) => return Err(Failure::usage(error)),
        };
        Ok(Input { language, sources, file, parsed })
    }

    fn language(&self, file: &Path) -> Result<&'static dyn Language, Failure> {
        if let Some(name) = &self.lang {
            return Ok(lang::by_name(name)?);
        }
        lang::for_path(file).ok_or_else(|| {
            let extensions: Vec<_> =
                lang::all().flat_map(|language| language.info().extensions).copied().collect();
            Failure::usage(format!(
                "cannot tell the language of {}; give --lang, or end the name in .{}",
                if file == Path::new("-") { Path::new("standard input") } else { file }.display(),
                extensions.join(", .")
            ))
        })
    }
}
