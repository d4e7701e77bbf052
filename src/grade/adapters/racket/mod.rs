//! The adapter for interpreters written in Racket, of a built-in language or of a course's own.
//!
//! The Racket program in `driver/` loads a submission, and sends back its forms. Everything else is
//! decided here: which function to call ([`loading`]), how to write a program for it
//! ([`notation`]), and what its result means ([`values`]).

mod code;
mod course;
mod driver;
mod entry;
mod files;
mod host;
mod interpreter;
mod loading;
mod notation;
mod output;
mod runner;
mod session;
mod settings;
mod sllgen;
mod spelling;
mod structures;
mod terms;
#[cfg(test)]
mod tests;
mod values;
mod writing;

use std::path::PathBuf;

pub use host::RacketHost;
#[cfg(any(test, fuzzing))]
pub use host::fuzzing;
pub use settings::Settings;

use crate::grade::adapters::{Adapter, Hints, Interpreter, Requirement, value};
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::lang::{self, Language};
use course::Course;

pub struct Racket {
    settings: Settings,
    wanted: Option<String>,
    course: Course,
    /// The teacher's files that a submission is loaded with if it lacks them.
    support: Vec<SubmittedFile>,
}

impl Racket {
    pub fn new(
        settings: Settings,
        wanted: Option<String>,
        language: &'static dyn Language,
    ) -> Result<Self, String> {
        let info = language.info();
        let course = Course::built_in(language).ok_or_else(|| {
            let known = lang::all().filter(|language| language.constant_words().is_some());
            let known = known.map(|language| language.info().name).collect::<Vec<_>>().join(", ");
            format!("the Racket adapter runs interpreters of {known}, not of {}", info.name)
        })?;
        settings.check(info.name, info.constructs)?;
        Ok(Racket { settings, wanted, course, support: Vec::new() })
    }
}

impl Adapter for Racket {
    fn requirement(&self) -> Requirement {
        Requirement { program: driver::PROGRAM.to_owned(), package: Some("racket") }
    }

    fn load<'a>(
        &'a self,
        sandbox: &'a Sandbox,
        files: &[SubmittedFile],
        hints: &Hints,
    ) -> Result<Box<dyn Interpreter + 'a>, RunError> {
        Ok(Box::new(self.choose_file(sandbox, files, hints)?))
    }

    fn same_output(&self, expected: &[String], actual: &[String]) -> bool {
        if expected == actual {
            return true;
        } else if self.course.details().is_some() {
            return value::same_output(expected, actual) || output::same_lines(expected, actual);
        }
        expected.len() == actual.len()
            && expected.iter().zip(actual).all(|(expected, actual)| output::same(expected, actual))
    }

    fn readable(&self) -> &[PathBuf] {
        driver::user_folders()
    }
}
