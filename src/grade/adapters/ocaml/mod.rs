//! The adapter for Pisa interpreters that are written in OCaml.
//!
//! A submission is loaded into a toplevel phrase by phrase ([`files`], [`phrases`], [`toplevel`]).
//! The types that the toplevel then reports ([`types`], [`inspector`]) tell which functions to
//! call and how ([`convention`], [`signature`], [`empty`]). Each program is rewritten for those
//! types ([`dialect`], [`plan`]), and each result is read back ([`printer`], [`values`]).

mod convention;
mod dialect;
mod empty;
mod files;
mod inspector;
mod phrases;
mod plan;
mod printer;
mod reader;
mod session;
mod signature;
mod spellings;
mod term;
mod toplevel;
mod types;
mod values;

use std::collections::BTreeMap;

use serde::Deserialize;

use convention::Job;
use session::Session;
use term::Term;

use crate::grade::adapters::{Adapter, Hints, Interpreter, Requirement};
use crate::grade::answer::Errors;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::grade::submissions::sources;
use crate::lang::{Language, position_of};
use crate::tree::Tree;

/// The name that is given to the function which `call` describes.
const CALL_NAME: &str = "denota_call";
const HOLE: &str = "{program}";
const CASE_RULE: &str = "each phrase of a case must be an expression or a whole program, made of \
                         constructors and run from the empty state";

/// The `[ocaml]` table, which overrides what would be worked out from each submission.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    program: String,
    entry: Option<String>,
    call: Option<String>,
    state: Vec<String>,
    functions: BTreeMap<String, String>,
    spellings: spellings::Overrides,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            program: "ocaml".to_owned(),
            entry: None,
            call: None,
            state: Vec::new(),
            functions: BTreeMap::new(),
            spellings: BTreeMap::new(),
        }
    }
}

impl Settings {
    /// The names that mark a file or phrase as holding the interpreter.
    fn entries(&self) -> Vec<&str> {
        let own = self.entry.iter().chain(self.functions.values()).map(String::as_str);
        own.chain(convention::ENTRIES).chain(["semprog", "semcl"]).collect()
    }

    fn call_definition(&self) -> Option<String> {
        let body = self.call.as_ref()?.replace(HOLE, "denota_program");
        Some(format!("let {CALL_NAME} denota_program = {body};;"))
    }
}

pub struct Ocaml {
    settings: Settings,
    wanted: Option<String>,
}

impl Ocaml {
    pub fn new(
        settings: Settings,
        wanted: Option<String>,
        language: &dyn Language,
        errors: Errors,
    ) -> Result<Self, String> {
        if language.info().name != "pisa" {
            return Err(
                "this adapter runs interpreters of `pisa`; for another language, use `command`"
                    .into(),
            );
        }
        if errors == Errors::Kind {
            return Err(
                "this adapter cannot tell kinds of error apart; use `errors = \"whether\"`".into(),
            );
        }
        if settings.call.as_ref().is_some_and(|call| !call.contains(HOLE)) {
            return Err(format!("`call` in [ocaml] needs {HOLE} where the expression goes"));
        }
        let jobs = Job::ALL.map(Job::name);
        for name in settings.functions.keys() {
            let known = jobs.iter().map(String::as_str);
            position_of("semantic function", name, known).map_err(|cause| cause.to_string())?;
        }
        Ok(Ocaml { settings, wanted })
    }
}

impl Adapter for Ocaml {
    fn requirement(&self) -> Requirement {
        Requirement { program: self.settings.program.clone(), package: Some("ocaml-nox") }
    }

    /// Of several ways to load the submission that all fail, the likeliest has its reason given.
    fn load<'a>(
        &'a self,
        sandbox: &'a Sandbox,
        files: &[SubmittedFile],
        _hints: &Hints,
    ) -> Result<Box<dyn Interpreter + 'a>, RunError> {
        let texts = sources::texts(files, &["ml"]).map_err(RunError::NotLoaded)?;
        let mut first_reason = None;
        for script in files::scripts(&texts, self.wanted.as_deref(), &self.settings.entries()) {
            match Session::open(sandbox, &self.settings, &script) {
                Err(RunError::NotLoaded(reason)) => drop(first_reason.get_or_insert(reason)),
                other => {
                    let mut session = other?;
                    if texts.len() > 1 {
                        session.note_files(&script);
                    }
                    return Ok(Box::new(session));
                }
            }
        }
        Err(RunError::NotLoaded(first_reason.unwrap_or_default()))
    }

    fn same_output(&self, expected: &[String], actual: &[String]) -> bool {
        values::same_output(expected, actual)
    }

    fn check_case(&self, case: &Tree) -> Result<(), String> {
        reader::programs(&case.flat()).map(drop).ok_or_else(|| CASE_RULE.to_owned())
    }

    fn extended_case(&self, text: &str) -> Result<Tree, String> {
        let programs = reader::programs(text).ok_or(CASE_RULE)?;
        Ok(Tree::list(";;@;", programs.iter().map(Term::tree)))
    }
}
