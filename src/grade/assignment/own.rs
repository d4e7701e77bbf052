//! An assignment whose language is defined by its solution, and the tests that it stores.

use std::fs;
use std::path::Path;

use toml::Spanned;

use super::file::{AdapterName, File, Kind, Names, error, error_at};
use super::{Assignment, Decisions, look_up, solution, starter, topics};
use crate::grade::adapters::host::Host;
use crate::grade::adapters::ocaml::OcamlHost;
use crate::grade::adapters::racket::RacketHost;
use crate::grade::answer::Errors;
use crate::grade::course::own::{OwnLanguage, Recipe, Suite};
use crate::grade::submissions::{self, SubmittedFile};
use crate::grade::writing::write_atomically;
use crate::lang::{self, Subset, position_of};
use crate::source::Diagnostic;

/// The value of `language` in such an assignment.
pub const LANGUAGE: &str = "own";
pub const SUITE_FILE: &str = "tests.json";
pub const HOSTS: [&dyn Host; 2] = [&OcamlHost, &RacketHost];

pub struct Own {
    pub language: OwnLanguage,
    /// What the teacher should know about the solution and the tests.
    pub warnings: Vec<String>,
}

pub fn resolve(text: &str, file: File, folder: &Path) -> Result<Assignment, Diagnostic> {
    check_keys(&file)?;
    let host = host(&file)?;
    let settings = settings(text, host)?;
    let mut topics = topics::resolve(&file, folder, host.extensions())?;
    let solution = solution(&folder.join("solution"))?;
    let plain = |names: &Names| names.iter().map(|name| name.get_ref().clone()).collect::<Vec<_>>();
    let path = folder.join(SUITE_FILE);
    let stored = fs::read(&path).ok().and_then(|bytes| Suite::read(&bytes));
    let mut warnings = Vec::new();
    let suite = match &solution {
        None => stored.ok_or_else(|| {
            error(format!("this assignment has no solution/ folder, and no {SUITE_FILE} that this Denota can read"))
                .hint("a handout needs the version of Denota that made it")
        })?,
        Some(solution) => {
            let recipe = Recipe {
                host,
                settings: &settings,
                solution,
                examples: &examples(&file.examples, folder)?,
                frames: &plain(&file.frames),
                without: &plain(&file.without),
                adopted: &plain(&file.adopt),
unspecified: &plain(&file.unspecified),
                known_mistakes: file.known_mistakes.as_ref().is_none_or(|it| *it.get_ref()),
                seed: topics.seed,
                random: topics.random,
                limits: &file.limits,
            };
            current(stored, &recipe, &path, &mut warnings)?
        }
    };
    let accepted = mistakes(&file, &suite)?;
    // A construct that is left out may still have its weight in [topics].
    topics.topics.retain(|topic| topic.has_cases || !suite.accidents.unused.contains(&topic.name));
    let language = OwnLanguage::new(host, suite).map_err(error)?;
    if solution.is_some() {
        warnings.extend(language.warnings(&accepted));
    }
    let constructs = language
        .syntax
        .grammar
        .productions
        .iter()
        .map(|it| it.construct.as_str())
        .filter(|it| !it.is_empty());
    let construct =
        |name: &str| position_of("construct", name, constructs.clone()).map(|_| name.to_owned());
    Ok(Assignment {
        folder: folder.to_owned(),
        text: text.to_owned(),
        kind: file.kind,
        optional: look_up(&file.optional, construct)?,
        adapter: Some(language.adapter(&settings).map_err(error)?),
        subset: Subset::default(),
        groups: Vec::new(),
        topics: Some(topics),
        errors: file.errors,
        decisions: Decisions::default(),
        starter: starter(folder)
            .map_err(|cause| error(format!("cannot read starter/: {cause}")))?,
        solution,
        semantics: None,
        own: Some(Own { language, warnings }),
        title: file.title,
        file: file.file,
        host_version: file.host_version.map(Spanned::into_inner),
        limits: file.limits,
        warning: None,
    })
}

/// The stored suite, or a new one if anything that it was made from has changed.
fn current(
    stored: Option<Suite>,
    recipe: &Recipe,
    path: &Path,
    warnings: &mut Vec<String>,
) -> Result<Suite, Diagnostic> {
    if let Some(suite) = stored.filter(|suite| suite.digest == recipe.digest()) {
        return Ok(suite);
    }
    let suite = recipe.suite().map_err(error)?;
    if let Err(cause) = write_atomically(path, &suite.bytes()) {
        warnings.push(format!("{cause}; the tests will be made again each time"));
    }
    Ok(suite)
}

fn host(file: &File) -> Result<&'static dyn Host, Diagnostic> {
    match file.adapter.as_ref().map(|name| *name.get_ref()) {
        Some(AdapterName::Ocaml) => Ok(&OcamlHost),
        Some(AdapterName::Racket) => Ok(&RacketHost),
        Some(AdapterName::Command) | None => Err(error_at(
            &file.language,
            "a course's own language needs `adapter = \"ocaml\"` or `\"racket\"`",
        )),
    }
}

/// The host's table, which the host itself checks.
fn settings(text: &str, host: &dyn Host) -> Result<toml::Table, Diagnostic> {
    let mut all: toml::Table =
        text.parse().map_err(|cause: toml::de::Error| error(cause.message()))?;
    if let Some(other) =
        HOSTS.iter().find(|it| it.name() != host.name() && all.contains_key(it.name()))
    {
        return Err(error(format!(
            "[{0}] has no effect without `adapter = \"{0}\"`",
            other.name()
        )));
    }
    match all.remove(host.name()) {
        None => Ok(toml::Table::new()),
        Some(toml::Value::Table(table)) => Ok(table),
        Some(_) => Err(error(format!("`{0}` must be a table, written as [{0}]", host.name()))),
    }
}

fn examples(entries: &Names, folder: &Path) -> Result<Vec<SubmittedFile>, Diagnostic> {
    let mut files = Vec::new();
    for entry in entries {
        let found = submissions::single(&folder.join(entry.get_ref()))
            .map_err(|cause| error_at(entry, cause))?;
        files.extend(
            found
                .read()
                .map_err(|_| error_at(entry, "no file of examples can be read there"))?
                .files,
        );
    }
    Ok(files)
}

/// The known mistakes that the teacher has adopted or left open.
fn mistakes(file: &File, suite: &Suite) -> Result<Vec<String>, Diagnostic> {
    let language = suite.likeness.as_ref().and_then(|it| lang::by_name(&it.language).ok());
    let check = |name: &Spanned<String>| {
        let language =
            language.ok_or_else(|| error_at(name, "this language has no known mistakes"))?;
        language.info().mistake(name.get_ref()).map_err(|cause| error_at(name, cause))?;
        Ok(name.get_ref().clone())
    };
    let is_shown = |name: &&Spanned<String>| {
        suite.likeness.iter().any(|it| it.shown.contains_key(name.get_ref()))
    };
    let names =
        file.adopt.iter().chain(&file.unspecified).map(check).collect::<Result<_, Diagnostic>>()?;
    match file.adopt.iter().find(|name| !is_shown(name)) {
        Some(name) => Err(error_at(
            name,
            "the solution does not have this mistake, and the solution defines the language",
        )),
        None => Ok(names),
    }
}

fn check_keys(file: &File) -> Result<(), Diagnostic> {
    if file.kind != Kind::Interpreter || !file.has_topics() {
        return Err(error_at(
            &file.language,
            "a course's own language needs `kind = \"interpreter\"` and `version = 2`",
        ));
    }
    if let Some(key) = file.tier.as_ref().or(file.constructs.first()) {
        return Err(error_at(
            key,
            "the solution says which constructs there are; leave some out with `without`",
        ));
    }
    if file.errors == Errors::Kind || !file.unspecified_errors.is_empty() {
        return Err(error(
            "a course's own language has no kinds of error; only whether a program fails is compared",
        ));
    }
    if file.file.is_some() {
        return Err(error("`file` has no effect in a course's own language")
            .hint("the keys of [ocaml] or [racket] say where the interpreter is"));
    }
    file.command
        .as_ref()
        .map_or(Ok(()), |table| Err(error_at(table, "this table has no effect here")))
}

/// Refuses the keys of a course's own language in any other assignment.
pub fn check_absent(file: &File) -> Result<(), Diagnostic> {
    let message = format!("this key needs `language = \"{LANGUAGE}\"`");
    match (file.examples.first().or(file.frames.first()), &file.known_mistakes) {
        (Some(key), _) => Err(error_at(key, message)),
        (_, Some(key)) => Err(error_at(key, message)),
        (None, None) => Ok(()),
    }
}
