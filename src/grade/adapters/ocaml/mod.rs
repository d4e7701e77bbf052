//! The adapter for interpreters that are written in OCaml, of Pisa or of a course's own language.
//!
//! A submission's files are chosen ([`choice`]) and run in a toplevel phrase by phrase
//! ([`loading`], [`toplevel`]). The types that the toplevel then reports ([`types`], [`sorts`]) tell
//! which functions to call and how ([`finder`], [`signature`], [`empty`], [`convention`]). Each
//! program is rewritten for those types ([`dialect`], [`plan`]), and each result is read back
//! ([`printer`], [`values`]). [`own`] finds a course's language in the teacher's solution.

mod choice;
mod context;
mod convention;
mod dialect;
mod empty;
mod finder;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod inspector;
mod jobs;
mod loading;
mod own;
mod plan;
mod printer;
mod reader;
mod session;
mod signature;
mod sorts;
mod store;
mod subject;
mod term;
mod toplevel;
mod types;
mod value_names;
mod values;
mod vocabulary;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use serde::Deserialize;

use context::{Context, Material};
use jobs::Job;
pub use own::OcamlHost;
use term::Term;

use crate::grade::adapters::one_or_more::OneOrMore;
use crate::grade::adapters::{Adapter, Hints, Interpreter, Requirement, value};
use crate::grade::answer::Errors;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::lang::{Language, position_of};
use crate::tree::Tree;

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
    /// Other names for constructors, by the name that the course uses.
    spellings: BTreeMap<String, OneOrMore>,
    /// A function that makes something comparable of a result.
    observe: Option<String>,
    /// The solution's file that holds the interpreter.
    file: Option<String>,
    /// The solution's functions that are tested by sequences of calls.
    sequence: Option<Vec<String>>,
    /// The solution's files that submissions are built with.
    support: Option<Vec<String>>,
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
            observe: None,
            file: None,
            sequence: None,
            support: None,
        }
    }
}

impl Settings {
    /// The function that `call` describes.
    fn call_function(&self) -> Option<String> {
        Some(format!(
            "fun denota_program -> {}",
            self.call.as_ref()?.replace(HOLE, "denota_program")
        ))
    }

    fn check(&self) -> Result<(), String> {
        if self.call.as_ref().is_some_and(|call| !call.contains(HOLE)) {
            return Err(format!("`call` in [ocaml] needs {HOLE} where the expression goes"));
        }
        let jobs = Job::PISA.map(Job::name);
        for name in self.functions.keys() {
            let known = jobs.iter().map(String::as_str);
            position_of("semantic function", name, known).map_err(|cause| cause.to_string())?;
        }
        Ok(())
    }
}

pub struct Ocaml {
    settings: Settings,
    wanted: Option<String>,
    /// The course's own language. Without one, the language is Pisa.
    own: Option<own::Language>,
    /// The teacher's files that a submission is built with if it lacks them.
    support: Vec<SubmittedFile>,
    /// Without samples, as for the solution, and with them.
    material: [OnceLock<Material>; 2],
}

impl Ocaml {
    pub fn new(
        settings: Settings,
        wanted: Option<String>,
        language: &dyn Language,
        errors: Errors,
    ) -> Result<Self, String> {
        if !language.info().notations.contains(&"ml") {
            return Err(format!(
                "programs of {} are not OCaml terms; use the adapter `command`",
                language.info().name
            ));
        }
        if errors == Errors::Kind {
            return Err(
                "this adapter cannot tell kinds of error apart; use `errors = \"whether\"`".into(),
            );
        }
        settings.check()?;
        Ok(Ocaml { settings, wanted, own: None, support: Vec::new(), material: Default::default() })
    }
}

impl Adapter for Ocaml {
    fn requirement(&self) -> Requirement {
        Requirement { program: self.settings.program.clone(), package: Some("ocaml-nox") }
    }

    fn load<'a>(
        &'a self,
        sandbox: &'a Sandbox,
        files: &[SubmittedFile],
        hints: &Hints,
    ) -> Result<Box<dyn Interpreter + 'a>, RunError> {
        let own = self.own.as_ref();
        let material = &self.material[usize::from(!hints.samples.is_empty())];
        let material = material.get_or_init(|| Material::new(own, &hints.samples));
        let context = Context { settings: &self.settings, own, material, hints: hints.clone() };
        let session =
            choice::open(sandbox, &context, (files, &self.support), self.wanted.as_deref())?;
        Ok(Box::new(session))
    }

    fn same_output(&self, expected: &[String], actual: &[String]) -> bool {
        let compare = if self.own.is_some() { value::same_output } else { values::same_output };
        compare(expected, actual)
    }

    fn check_case(&self, case: &Tree) -> Result<(), String> {
        context::Program::read(self.own.as_ref(), case)
            .map(drop)
            .ok_or_else(|| CASE_RULE.to_owned())
    }

    fn extended_case(&self, text: &str) -> Result<Tree, String> {
        let programs = reader::programs(text).ok_or(CASE_RULE)?;
        Ok(Tree::list(";;@;", programs.iter().map(Term::tree)))
    }
}
