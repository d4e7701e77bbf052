//! Racket as the host of a course whose language is defined by the teacher's solution.

mod effects;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod samples;
mod study;

use super::Racket;
use super::code::{Code, Datum};
use super::course::{Course, Details};
use super::files::EXTENSIONS;
use super::settings::Settings;
use super::sllgen::Tables;
use super::structures;
use crate::grade::adapters::grammar::Syntax;
use crate::grade::adapters::host::{Findings, Host};
use crate::grade::adapters::{Adapter, Sample};
use crate::grade::answer::Answer;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::grade::submissions::sources::base_name;
use crate::tree::Tree;

pub struct RacketHost;

impl Host for RacketHost {
    fn name(&self) -> &'static str {
        "racket"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &EXTENSIONS
    }

    fn programs_a_second(&self) -> usize {
        1300
    }

    fn study(
        &self,
        sandbox: &Sandbox,
        solution: &[SubmittedFile],
        examples: &[SubmittedFile],
        settings: &toml::Table,
    ) -> Result<Findings, RunError> {
        let settings = Settings::from_table(settings).map_err(RunError::NotLoaded)?;
        study::study(sandbox, solution, examples, &settings)
    }

    fn terms(&self, syntax: &'static Syntax, findings: &Findings, text: &str) -> Vec<Tree> {
        details(findings).map_or(Vec::new(), |details| terms(syntax, &details, text))
    }

    fn adapter(
        &self,
        syntax: &'static Syntax,
        findings: &Findings,
        settings: &toml::Table,
        support: Vec<SubmittedFile>,
    ) -> Result<Box<dyn Adapter>, String> {
        let (settings, mut details) = (Settings::from_table(settings)?, details(findings)?);
        let constructs: Vec<&str> = details.names.keys().map(String::as_str).collect();
        settings.check("the solution's language", &constructs)?;
        if let Some(printing) = &settings.printing {
            details.printing = printing.iter().cloned().collect();
        }
        let sample = |(text, lines): &(String, Vec<String>)| {
            let program = terms(syntax, &details, text).pop()?;
            Some(Sample { program, expected: Answer::Output(lines.clone()) })
        };
        let simplest = details.simplest.iter().filter_map(sample).collect();
        let course = Course::own(syntax, details, simplest);
        let wanted = Some(base_name(&findings.file).to_owned());
        Ok(Box::new(Racket { settings, wanted, course, support }))
    }
}

fn details(findings: &Findings) -> Result<Details, String> {
    serde_json::from_value(findings.details.clone())
        .map_err(|cause| format!("what was kept of the Racket solution cannot be read: {cause}"))
}

/// A language with a text of its own has its programs in strings, unless `text` is one itself.
fn terms(syntax: &'static Syntax, details: &Details, text: &str) -> Vec<Tree> {
    let code = Code::of_text(text);
    let Some(written) = &details.tables else { return structures::terms(syntax, &code) };
    let [lexicon, grammar] = written.each_ref().map(|table| super::code::read(table).pop());
    let Some(tables) = lexicon.zip(grammar).and_then(|(one, other)| Tables::new(one, other)) else {
        return Vec::new();
    };
    if let Some(whole) = tables.tree(syntax, text) {
        return vec![whole];
    }
    let is_import = |form: &&Datum| form.head().is_some_and(|head| head.ends_with("require"));
    let forms = code.forms.iter().filter(|form| !is_import(form)).flat_map(Datum::descendants);
    forms.filter_map(Datum::string).filter_map(|string| tables.tree(syntax, string)).collect()
}
