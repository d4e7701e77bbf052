//! Making an assignment from nothing but the teacher's solution.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use crate::grade::adapters::host::{Host, Setting};
use crate::grade::assignment::{AssignmentError, FILE_NAME, own};
use crate::grade::course::own::{OwnLanguage, Recipe};
use crate::grade::sandbox::Quota;
use crate::grade::submissions::sources::has_extension;
use crate::grade::submissions::{self, Contents, SubmittedFile};
use crate::grade::writing::Files;

const SEED: u64 = 1;

pub struct Made {
    pub files: Files,
    /// What was found, in sentences for the teacher.
    pub remarks: Vec<String>,
    pub warnings: Vec<String>,
    /// Why there are no tests yet. The files are then there for the teacher to set a key in.
    pub problem: Option<String>,
}

/// The files of an assignment called `title`.
pub fn assignment(
    title: &str,
    solution: &Path,
    examples: Option<&Path>,
) -> Result<Made, AssignmentError> {
    let (path, solution) = (solution, read(solution)?);
    let examples = examples.map(read).transpose()?.unwrap_or_default().files;
    let host = host(&solution).ok_or_else(|| {
        AssignmentError(format!("{} holds no OCaml or Racket file", path.display()))
    })?;
    let (no_settings, limits) = (toml::Table::new(), Quota::default());
    let recipe = Recipe {
        host,
        settings: &no_settings,
        solution: &solution,
        examples: &examples,
        frames: &[],
        without: &[],
        adopted: &[],
        unspecified: &[],
        known_mistakes: true,
        seed: SEED,
        random: crate::grade::assignment::USUAL_RANDOM,
        limits: &limits,
    };
    let findings = recipe.findings();
    let settings = findings.as_ref().map(|it| it.settings.clone()).unwrap_or_default();
    let table = settings.iter().map(|it| (it.key.clone(), it.value.clone())).collect();
    let suite = findings.and_then(|_| Recipe { settings: &table, ..recipe }.suite());
    let language = suite.and_then(|suite| OwnLanguage::new(host, suite));
    let found = language.as_ref().ok();
    let text = text(title, host, !examples.is_empty(), &settings, found);
    let mut files: Files = vec![(FILE_NAME.into(), text.into_bytes())];
    files.extend(copied("solution", &solution.files).chain(copied("examples", &examples)));
    files.extend(found.map(|language| (own::SUITE_FILE.into(), language.suite.bytes())));
    Ok(Made {
        files,
        remarks: found.map(OwnLanguage::remarks).unwrap_or_default(),
        warnings: found.map(|language| language.warnings(&[])).unwrap_or_default(),
        problem: language.err(),
    })
}

fn read(path: &Path) -> Result<Contents, AssignmentError> {
    let found = submissions::single(path).map_err(|cause| AssignmentError(cause.to_string()))?;
    found.read().map_err(|cause| AssignmentError(format!("cannot use {}: {cause}", path.display())))
}

fn copied<'a>(
    folder: &'a str,
    files: &'a [SubmittedFile],
) -> impl Iterator<Item = (PathBuf, Vec<u8>)> + 'a {
    files.iter().map(move |file| (Path::new(folder).join(&file.path), file.bytes.clone()))
}

/// The host in whose language most of the solution is written.
fn host(solution: &Contents) -> Option<&'static dyn Host> {
    let bytes = |host: &&dyn Host| -> usize {
        let sources =
            solution.files.iter().filter(|file| has_extension(&file.path, host.extensions()));
        sources.map(|file| file.bytes.len()).sum()
    };
    own::HOSTS.into_iter().filter(|host| bytes(host) > 0).max_by_key(bytes)
}

fn text(
    title: &str,
    host: &dyn Host,
    has_examples: bool,
    settings: &[Setting],
    language: Option<&OwnLanguage>,
) -> String {
    let (title, host) = (toml::Value::from(title), host.name());
    let examples = if has_examples { "\"examples\"" } else { "" };
    let mut text = format!(
        "version = 2
title = {title}
kind = \"interpreter\"
adapter = \"{host}\"

# The files in solution/ define the language. If you change them, Denota makes the tests again.
language = \"{}\"

# Files or folders with your own test programs. Denota makes more tests from these programs.
examples = [{examples}]

# Constructs that no test uses.
without = []

# The seed determines the random test programs. Change it, and do not tell it to students.
seed = {SEED}

# Each construct is a topic. Denota scales the weights so that they add up to this number.
total = 100

[{host}]
",
        own::LANGUAGE
    );
    for Setting { key, value, comment } in settings {
        let _ =
            writeln!(text, "# {}\n{} = {value}", comment.replace('\n', " "), bare_or_quoted(key));
    }
    text.push_str("\n[topics]\n");
    for topic in language.iter().flat_map(|language| &language.suite.topics) {
        let _ = writeln!(text, "{} = {}", bare_or_quoted(&topic.name), topic.weight);
    }
    text
}

fn bare_or_quoted(key: &str) -> String {
    let is_bare = key.chars().all(|it| it.is_ascii_alphanumeric() || "-_".contains(it));
    if is_bare { key.to_owned() } else { serde_json::Value::from(key).to_string() }
}
