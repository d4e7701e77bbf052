//! An assignment: its folder, and what `assignment.toml` says, checked.

mod cases;
mod complaints;
mod course;
pub mod decisions;
mod file;
mod groups;
pub(crate) mod own;
mod topics;
mod upgrade;

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use toml::Spanned;

use decisions::Decisions;
use file::{AdapterName, File, error, error_at};
pub use file::{Kind, Measure};
pub use groups::{Group, derived_seed};
pub(crate) use topics::USUAL_RANDOM;
pub use topics::{TopicSettings, Topics};

use crate::grade::answer::Errors;
pub use crate::grade::course::AssignmentError;

use crate::grade::adapters::{Adapter, Requirement, command};
use crate::grade::adapters::{ocaml, racket};
use crate::grade::course::Version1;
use crate::grade::course::semantics::Semantics;
use crate::grade::sandbox::Quota;
use crate::grade::submissions::sources::has_extension;
use crate::grade::submissions::{self, Contents};
use crate::grade::writing::{Files, folder_of};
use crate::lang::{self, MistakeSet, Subset, UnknownName};
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, encoding_warning};

pub const FILE_NAME: &str = "assignment.toml";

pub struct Assignment {
    pub folder: PathBuf,
    /// `assignment.toml`, decoded.
    pub text: String,
    pub title: String,
    pub kind: Kind,
    /// `None` if the language is the course's own.
    semantics: Option<Semantics>,
    pub(crate) own: Option<own::Own>,
    /// The constructs of a built-in language that the assignment keeps to.
    subset: Subset,
    pub errors: Errors,
    /// The file that is looked for first in a submission.
    pub file: Option<String>,
    /// Constructs that an interpreter may lack without loss.
    pub optional: Vec<String>,
    /// Present exactly when the kind is [`Kind::Interpreter`].
    pub adapter: Option<Box<dyn Adapter>>,
    /// The version that the program which runs submissions is expected to have, such as `4.13`.
    pub host_version: Option<String>,
    pub limits: Quota,
    /// Empty if it is marked by topic.
    pub groups: Vec<Group>,
    pub topics: Option<Topics>,
    pub decisions: Decisions,
    /// What `solution/` holds, if it is there.
    pub solution: Option<Contents>,
    /// What `starter/` holds, by the paths within the assignment.
    pub starter: Files,
    /// A doubt about how `assignment.toml` was decoded.
    pub warning: Option<String>,
}

impl Assignment {
    /// Reads the assignment in a folder, which may also be named by its `assignment.toml`.
    pub fn load(given: &Path) -> Result<Assignment, AssignmentError> {
        let path = if given.is_file() { given.to_owned() } else { given.join(FILE_NAME) };
        let name = path.display().to_string();
        let is_other_file = given.is_file() && !has_extension(&name, &["toml"]);
        Assignment::read(&path, &name).map_err(|cause| {
            if is_other_file || path.try_exists().is_ok_and(|exists| !exists) {
                return AssignmentError(format!(
                    "{} is not an assignment; name first the folder that holds {FILE_NAME}, as \
                     `denota init` and `denota handout` make it",
                    given.display()
                ));
            }
            cause
        })
    }

    fn read(path: &Path, name: &str) -> Result<Assignment, AssignmentError> {
        let mut sources = Sources::default();
        let span = sources.load(path, &Limits::default());
        let span = span.map_err(|cause| AssignmentError(cause.to_string()))?;
        let assignment = Assignment::resolve(sources.text(span), folder_of(path))
            .map_err(|diagnostic| AssignmentError::rendered(&diagnostic, &sources))?;
        let warning = std::fs::read(path).ok().and_then(|bytes| encoding_warning(name, &bytes));
        let decisions = Decisions::load(&assignment.folder)?;
        Ok(Assignment { warning, decisions, ..assignment })
    }

    fn resolve(text: &str, folder: &Path) -> Result<Assignment, Diagnostic> {
        let file = File::parse(text)?;
        check_keys(&file)?;
        if file.language.get_ref() == own::LANGUAGE {
            return own::resolve(text, file, folder);
        }
        own::check_absent(&file)?;
        let semantics = semantics(&file)?;
        let info = semantics.language.info();
        let step = if file.version == 1 { Version1::of(info).step } else { 1 };
        let (groups, topics) = if file.has_topics() {
            (Vec::new(), Some(topics::resolve(&file, folder, info.extensions)?))
        } else {
            topics::check_absent(&file)?;
            (groups::resolve(&file, folder, &semantics)?, None)
        };
        Ok(Assignment {
            folder: folder.to_owned(),
            text: text.to_owned(),
            kind: file.kind,
            optional: look_up(&file.optional, |name| info.construct(name).map(String::from))?,
            adapter: adapter(&file, folder, &semantics)?,
            subset: groups::subset(&file, None, info)?,
            groups,
            topics,
            errors: file.errors,
            decisions: Decisions::default(),
            solution: solution(&folder.join("solution"))?,
            starter: starter(folder)
                .map_err(|cause| error(format!("cannot read starter/: {cause}")))?,
            semantics: Some(semantics),
            own: None,
            title: file.title,
            file: file.file,
            host_version: file.host_version.map(Spanned::into_inner),
            limits: Quota { steps: file.limits.steps.saturating_mul(step), ..file.limits },
            warning: None,
        })
    }

    pub fn semantics(&self) -> Result<&Semantics, AssignmentError> {
        let missing = || AssignmentError("this needs one of Denota's own languages".to_owned());
        self.semantics.as_ref().ok_or_else(missing)
    }

    /// The program that has to be installed for submissions to run.
    pub fn requirement(&self) -> Option<Requirement> {
        self.adapter.as_ref().map(|adapter| adapter.requirement())
    }

    /// The limits on a program that Denota runs itself.
    pub fn run_limits(&self) -> Limits {
        let memory_bytes = (self.limits.memory_mib as usize).saturating_mul(1 << 20);
        Limits { memory_bytes, ..Limits::with_steps(self.limits.steps) }
    }

    /// A digest of everything that marks depend on, but for the submission and the decisions.
    pub fn digest(&self) -> Sha256 {
        let cases = self.groups.iter().flat_map(|group| &group.cases);
        let cases = cases.chain(self.topics.iter().flat_map(|topics| &topics.cases));
        let cases: Vec<_> = cases.map(|case| (&case.name, &case.text)).collect();
        let solution = self.solution.as_ref().map(Contents::digest);
        let helpers = self.adapter.as_ref().map(|adapter| adapter.helper_files());
        let tests = self.own.as_ref().map(|own| &own.language.suite.digest);
        let version = env!("CARGO_PKG_VERSION");
        Sha256::new_with_prefix(format!(
            "{:?}",
            (version, &self.text, cases, solution, helpers, &self.starter, tests)
        ))
    }
}

/// Finds each name, or says which is unknown and where.
fn look_up<T>(
    names: &[Spanned<String>],
    find: impl Fn(&str) -> Result<T, UnknownName>,
) -> Result<Vec<T>, Diagnostic> {
    names.iter().map(|name| find(name.get_ref()).map_err(|cause| error_at(name, cause))).collect()
}

/// An error if `value`, which belongs to another kind of assignment, is there.
fn misplaced<T>(value: Option<&Spanned<T>>, key: &str, kind: &str) -> Result<(), Diagnostic> {
    let message = format!("`{key}` belongs in an assignment with `kind = \"{kind}\"`");
    value.map_or(Ok(()), |value| Err(error_at(value, message)))
}

fn check_keys(file: &File) -> Result<(), Diagnostic> {
    if file.kind != Kind::Interpreter {
        misplaced(file.adapter.as_ref(), "adapter", "interpreter")?;
        misplaced(file.optional.first(), "optional", "interpreter")?;
        misplaced(file.host_version.as_ref(), "host_version", "interpreter")?;
    }
    if let Some(version) = &file.host_version
        && version.get_ref().split('.').any(|number| number.parse::<u32>().is_err())
    {
        return Err(error_at(
            version,
            "a version is numbers with dots between them, as in \"4.13\"",
        ));
    }
    if file.kind != Kind::Program {
        misplaced(file.require.first(), "require", "program")?;
        misplaced(file.forbid.first(), "forbid", "program")?;
        misplaced(file.every_schedule.as_ref(), "every_schedule", "program")?;
    }
    if let Some(both) = file.require.iter().find(|name| file.forbid.contains(name)) {
        return Err(error_at(both, "a construct cannot be both required and forbidden"));
    }
    match file.adopt.iter().find(|name| file.unspecified.contains(name)) {
        Some(both) => Err(error_at(both, "a mistake cannot be both adopted and unspecified")),
        None => Ok(()),
    }
}

fn semantics(file: &File) -> Result<Semantics, Diagnostic> {
    let language =
        lang::by_name(file.language.get_ref()).map_err(|cause| error_at(&file.language, cause))?;
    let mistakes = |names| look_up(names, |name| language.info().mistake(name));
    Ok(Semantics {
        language,
        adopted: mistakes(&file.adopt)?.into_iter().fold(MistakeSet::NONE, MistakeSet::with),
        unspecified: mistakes(&file.unspecified)?,
        unspecified_errors: file.unspecified_errors.clone(),
        errors: file.errors,
    })
}

fn adapter(
    file: &File,
    folder: &Path,
    semantics: &Semantics,
) -> Result<Option<Box<dyn Adapter>>, Diagnostic> {
    let chosen = file.adapter.as_ref().map(|name| *name.get_ref());
    unused(file.ocaml.as_ref(), chosen == Some(AdapterName::Ocaml), "ocaml")?;
    unused(file.racket.as_ref(), chosen == Some(AdapterName::Racket), "racket")?;
    unused(file.command.as_ref(), chosen == Some(AdapterName::Command), "command")?;
    let Some(name) = &file.adapter else {
        let missing = error("an interpreter assignment needs an `adapter`")
            .hint("choose `\"ocaml\"` or `\"racket\"`, or `\"command\"` for any other language");
        return if file.kind == Kind::Interpreter { Err(missing) } else { Ok(None) };
    };
    let wanted = file.file.clone();
    Ok(Some(match name.get_ref() {
        AdapterName::Ocaml => {
            let settings = file.ocaml.clone().map(Spanned::into_inner).unwrap_or_default();
            let adapter = ocaml::Ocaml::new(settings, wanted, semantics.language, semantics.errors);
            Box::new(adapter.map_err(|cause| error_at(name, cause))?)
        }
        AdapterName::Racket => {
            let settings = file.racket.clone().map(Spanned::into_inner).unwrap_or_default();
            let adapter = racket::Racket::new(settings, wanted, semantics.language);
            Box::new(adapter.map_err(|cause| error_at(name, cause))?)
        }
        AdapterName::Command => {
            let needed = || error_at(name, "this adapter needs a `[command]` table with `run`");
            let table = file.command.as_ref().ok_or_else(needed)?;
            let adapter = command::Command::new(table.get_ref().clone(), wanted, folder);
            Box::new(adapter.map_err(|cause| error_at(table, cause))?)
        }
    }))
}

/// An error if there is a table for an adapter that was not chosen.
fn unused<T>(table: Option<&Spanned<T>>, chosen: bool, name: &str) -> Result<(), Diagnostic> {
    let message = format!("this table has no effect without `adapter = \"{name}\"`");
    table.filter(|_| !chosen).map_or(Ok(()), |table| Err(error_at(table, message)))
}

fn solution(folder: &Path) -> Result<Option<Contents>, Diagnostic> {
    if !std::fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Ok(None);
    }
    let unreadable = |cause: String| error(format!("cannot read {}: {cause}", folder.display()));
    let solution = submissions::single(folder).map_err(|cause| unreadable(cause.to_string()))?;
    solution.read().map(Some).map_err(|cause| unreadable(cause.to_string()))
}

fn starter(folder: &Path) -> std::io::Result<Files> {
    let starter = folder.join("starter");
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(&starter)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter(|_| starter.is_dir())
    {
        let path = entry?.into_path();
        if path.is_file() {
            files.push((
                path.strip_prefix(folder).unwrap_or(&path).to_owned(),
                std::fs::read(&path)?,
            ));
        }
    }
    Ok(files)
}
