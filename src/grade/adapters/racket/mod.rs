//! The adapter for interpreters written in Racket, of EOPL's languages, Obliq and classc.
//!
//! The work is done by the Racket program in `driver/`, which speaks the line protocol.

mod driver;
mod feeder;
mod output;
mod refusals;
mod settings;
mod spelling;

use std::cmp::Reverse;
use std::fs;

pub use settings::Settings;

use crate::grade::adapters::{Adapter, Hints, Interpreter, Requirement};
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::grade::submissions::sources::{Text, has_extension, is_named, texts};
use crate::lang::Language;
use driver::Driver;
use feeder::Feeder;
use refusals::Explained;

const PROGRAM: &str = "racket";
const LANGUAGES: [&str; 4] = ["eopl", "eopl3", "obliq", "classc"];
const EXTENSIONS: [&str; 4] = ["rkt", "scm", "ss", "rktl"];

pub struct Racket {
    settings: Settings,
    wanted: Option<String>,
    language: &'static dyn Language,
    driver: Driver,
}

impl Racket {
    pub fn new(
        settings: Settings,
        wanted: Option<String>,
        language: &'static dyn Language,
    ) -> Result<Self, String> {
        let name = language.info().name;
        if !LANGUAGES.contains(&name) {
            let known = LANGUAGES.join(", ");
            return Err(format!("the Racket adapter runs interpreters of {known}, not of {name}"));
        }
        settings.check(name)?;
        Ok(Racket { settings, wanted, language, driver: Driver::default() })
    }

    /// Saves each source as clean UTF-8, which is all that Racket reads, and gives their paths,
    /// the likeliest to be the interpreter first.
    fn prepare(&self, sandbox: &Sandbox, files: &[SubmittedFile]) -> Result<Vec<String>, RunError> {
        let (in_editor_format, others): (Vec<_>, Vec<_>) =
            files.iter().cloned().partition(is_in_editor_format);
        let mut sources = match texts(&others, &EXTENSIONS) {
            Err(reason) if in_editor_format.is_empty() => return Err(RunError::NotLoaded(reason)),
            found => found.unwrap_or_default(),
        };
        for Text { path, text } in &sources {
            fs::write(sandbox.folder().join(path), text)?;
        }
        // The format keeps its text legible enough to rank the file by.
        sources.extend(in_editor_format.into_iter().map(|SubmittedFile { path, bytes }| Text {
            path,
            text: String::from_utf8_lossy(&bytes).into_owned(),
        }));
        sources.sort_by_cached_key(|source| Reverse(self.likelihood(source)));
        Ok(sources.into_iter().map(|source| source.path).collect())
    }

    fn likelihood(&self, Text { path, text }: &Text) -> impl Ord + use<> {
        let defines = |name: &String| {
            text.contains(&format!("(define {name}")) || text.contains(&format!("(define ({name} "))
        };
        let has_evaluator = self.settings.evaluators().iter().any(defines);
        (
            is_named(path, self.wanted.as_deref()),
            has_evaluator,
            text.contains("(cases "),
            text.len(),
        )
    }
}

fn is_in_editor_format(file: &SubmittedFile) -> bool {
    has_extension(&file.path, &EXTENSIONS)
        && file.bytes.windows(6).take(64).any(|window| window == b"WXME01")
}

impl Adapter for Racket {
    fn requirement(&self) -> Requirement {
        Requirement { program: PROGRAM.to_owned(), package: Some("racket") }
    }

    fn load<'a>(
        &'a self,
        sandbox: &'a Sandbox,
        files: &[SubmittedFile],
        _hints: &Hints,
    ) -> Result<Box<dyn Interpreter + 'a>, RunError> {
        let name = self.language.info().name;
        let settings = self.settings.for_driver(name, &self.prepare(sandbox, files)?);
        let main = self.driver.install(sandbox.folder())?;
        let argv = vec![PROGRAM.to_owned(), main, settings.to_string()];
        let feeder = Feeder::start(sandbox, argv, self)?;
        // A classc interpreter has no parser, and the driver names the constructor that it lacks.
        if name == "classc" {
            return Ok(Box::new(feeder));
        }
        Ok(Box::new(Explained::new(feeder, self.language)))
    }

    fn same_output(&self, expected: &[String], actual: &[String]) -> bool {
        expected.len() == actual.len()
            && expected.iter().zip(actual).all(|(expected, actual)| output::same(expected, actual))
    }
}
