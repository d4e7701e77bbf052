//! A course's own language, as the teacher's solution in OCaml defines it.
//!
//! [`study`] finds the entry points, [`productions`] makes a grammar of their types, and [`trees`]
//! turns that grammar's trees into terms and back.

mod entries;
mod productions;
mod remarks;
mod study;
mod trees;

use serde::{Deserialize, Serialize};

use super::signature::Signature;
use super::types::{Shape, Types};
use super::{Ocaml, Settings};
use crate::grade::adapters::Adapter;
use crate::grade::adapters::grammar::Syntax;
use crate::grade::adapters::host::{Findings, Host};
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::tree::Tree;

pub struct OcamlHost;

pub struct Language {
    syntax: &'static Syntax,
    pub details: Details,
}

/// What the adapter needs to know of the solution, beyond its grammar.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Details {
    /// The main entry point first.
    pub functions: Vec<Function>,
    /// For each production.
    roles: Vec<Role>,
    /// What programs print is part of their answers.
    pub prints: bool,
    /// Buffers in the teacher's other modules that programs print to.
    #[serde(default)]
    pub buffers: Vec<String>,
    pub reads: bool,
    /// Programs give no value, and what they leave in the store is part of their answers.
    pub shows_store: bool,
    /// Programs give no value, and the stacks that they leave stand for one.
    #[serde(default)]
    pub shows_stacks: bool,
    /// The constructors are declared in a file that the students are given.
    pub syntax_is_given: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Function {
    pub name: String,
    /// How many strings it takes beside the syntax.
    pub strings: usize,
    pub takes_list: bool,
    /// See [`value_kind`].
    pub value: String,
}

/// What a production stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Role {
    Construct,
    /// A tuple, a record, a wrapper, or the brackets of a list.
    Group,
    /// The two constructors of a list that has its own.
    End,
    Link,
    /// `None` or `Some`.
    Optional(String),
    /// The name of a type.
    Tag(String),
    /// A sequence of calls, of the function with this index unless an item names another.
    Calls(usize),
    Call(usize),
    WithInput,
}

/// The name of a function's value's type if that is built in, or else `data`; empty if it has none.
pub fn value_kind(types: &Types, function: &Signature) -> String {
    match function.value.as_ref().map(|value| types.shape(value)) {
        Some(Shape::Basic(name)) if !name.contains('.') => name,
        Some(_) => "data".to_owned(),
        None => String::new(),
    }
}

fn settings_in(table: &toml::Table) -> Result<Settings, String> {
    let settings: Settings =
        table.clone().try_into().map_err(|cause| format!("in [ocaml]: {}", cause.message()))?;
    settings.check().map(|()| settings)
}

impl Language {
    fn new(syntax: &'static Syntax, findings: &Findings) -> Result<Language, String> {
        let details = Details::deserialize(&findings.details).ok();
        let is_whole = |it: &Details| {
            let functions = it.roles.iter().map(|role| match role {
                Role::Calls(index) | Role::Call(index) => *index,
                _ => 0,
            });
            it.roles.len() == syntax.grammar.productions.len()
                && functions.max() < Some(it.functions.len())
        };
        let details =
            details.filter(is_whole).ok_or("what was stored about the solution is damaged")?;
        Ok(Language { syntax, details })
    }
}

/// The language of a syntax type, without a solution.
#[cfg(any(test, fuzzing))]
pub fn language_of(sorts: &super::sorts::Sorts, root: super::sorts::Id) -> Option<Language> {
    let productions = productions::Productions::new(sorts);
    let (grammar, roles) = productions.grammar(&["eval"], &[root], productions::Calls::None, false);
    Some(Language {
        syntax: Syntax::new(grammar).ok()?,
        details: Details { roles, ..Details::default() },
    })
}

impl Host for OcamlHost {
    fn name(&self) -> &'static str {
        "ocaml"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["ml", "mli"]
    }

    fn programs_a_second(&self) -> usize {
        4000
    }

    fn study(
        &self,
        sandbox: &Sandbox,
        solution: &[SubmittedFile],
        examples: &[SubmittedFile],
        settings: &toml::Table,
    ) -> Result<Findings, RunError> {
        let settings = settings_in(settings).map_err(RunError::NotLoaded)?;
        study::study(sandbox, solution, examples, &settings)
    }

    fn terms(&self, syntax: &'static Syntax, findings: &Findings, text: &str) -> Vec<Tree> {
        Language::new(syntax, findings).map(|language| language.trees_in(text)).unwrap_or_default()
    }

    fn adapter(
        &self,
        syntax: &'static Syntax,
        findings: &Findings,
        settings: &toml::Table,
        support: Vec<SubmittedFile>,
    ) -> Result<Box<dyn Adapter>, String> {
        let (settings, own) = (settings_in(settings)?, Some(Language::new(syntax, findings)?));
        let wanted = Some(findings.file.clone());
        Ok(Box::new(Ocaml { settings, wanted, own, support, material: Default::default() }))
    }
}
