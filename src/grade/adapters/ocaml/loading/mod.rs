//! From a submission's files to a toplevel that has run them.

mod files;
mod phrases;
mod survey;
mod version;

use std::time::Duration;

pub use files::{Candidate, Script, candidates, texts};
pub use phrases::{Phrase, Role, last_part};
pub use survey::Survey;

use super::toplevel::{Reply, Toplevel};
use crate::grade::sandbox::{RunError, Sandbox};
use crate::source::{abridged, counted};

const MOST_ERROR_LINES: usize = 20;
/// Each error that is worded costs a second compilation of its phrase.
const MOST_EXPLAINED: usize = 12;
/// What the stand-in for a helper raises.
pub const OTHER_VERSION: &str = "Denota.Needs_other_version";

/// What came of loading a script.
#[derive(Default)]
pub struct Loaded {
    /// The phrases that ran, which bring a new toplevel to the same state.
    pub replay: Vec<String>,
    /// The names whose last definitions did not compile.
    pub refused_names: Vec<String>,
    /// Why a definition needs another version of OCaml, if one does.
    pub version_cause: Option<String>,
    /// The same for a helper, which was replaced by a function that raises.
    pub replaced_cause: Option<String>,
    refused: Vec<String>,
    raised: Vec<String>,
    lost: Option<String>,
    /// The place of a comment that is never closed.
    endless_comment: Option<String>,
}

struct Loader<'l, 'a> {
    toplevel: Toplevel<'a>,
    /// The names of the interpreter, which is never replaced.
    entries: &'l [&'l str],
    limit: Duration,
    loaded: Loaded,
    explained: usize,
}

/// Loads phrase by phrase. If one takes the process down, the script is loaded once more without it
/// and without what may be the other tests, of which all come after the interpreter.
pub fn load<'a>(
    sandbox: &'a Sandbox,
    program: &str,
    script: &[Phrase],
    entries: &[&str],
) -> Result<(Toplevel<'a>, Loaded), RunError> {
    let quota = sandbox.quota();
    let start = |limit| {
        let toplevel = Toplevel::start(sandbox, program)?;
        Ok::<_, RunError>(Loader {
            toplevel,
            entries,
            limit,
            loaded: Loaded::default(),
            explained: 0,
        })
    };
    let mut loader = start(quota.load_time())?;
    let Some((failed, lost)) = loader.run_all(script.iter().enumerate())? else {
        return Ok((loader.toplevel, loader.loaded));
    };
    let essential = essential(script, entries);
    let is_safe = |(at, phrase): &(usize, &Phrase)| match phrase.role {
        Role::Test => false,
        Role::Value => *at != failed && *at < failed.max(essential),
        _ => *at != failed,
    };
    loader = start(quota.case_time().max(quota.load_time() / 4))?;
    match loader.run_all(script.iter().enumerate().filter(is_safe))? {
        None => Ok((loader.toplevel, Loaded { lost: Some(lost), ..loader.loaded })),
        Some((_, again)) => Err(RunError::NotLoaded(format!("{lost}\n{again}"))),
    }
}

/// How many phrases there are up to the last definition of the interpreter.
pub fn essential(script: &[Phrase], entries: &[&str]) -> usize {
    let defines_entry = |phrase: &Phrase| phrase.role != Role::Value && phrase.defines(entries);
    script.iter().rposition(defines_entry).map_or(script.len(), |at| at + 1)
}

impl Loader<'_, '_> {
    /// Gives the index of the phrase that took the process down, and how it did.
    fn run_all<'p>(
        &mut self,
        phrases: impl Iterator<Item = (usize, &'p Phrase)>,
    ) -> Result<Option<(usize, String)>, RunError> {
        for (index, phrase) in phrases {
            let place = format!("line {} of {}", phrase.line, phrase.path);
            match &phrase.role {
                Role::Use(missing) => {
                    self.loaded
                        .refused
                        .push(format!("At {place}: the submission has no file {missing}."));
                }
                Role::EndlessComment => self.loaded.endless_comment = Some(place),
                _ => {
                    if let Some(how) = self.run(phrase.clone(), &place)? {
                        return Ok(Some((index, format!("The phrase at {place} {how}."))));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Runs a phrase, or as much of it as compiles. Says how the process was lost, if it was.
    fn run(&mut self, mut phrase: Phrase, place: &str) -> Result<Option<String>, RunError> {
        loop {
            let text = phrase.located();
            let explains = self.loaded.refused.is_empty()
                || phrase.role != Role::Test && self.explained < MOST_EXPLAINED;
            match self.toplevel.ask(if explains { "load" } else { "try" }, &text, self.limit)? {
                Reply::Done(_) => {
                    self.loaded.replay.push(text);
                    if phrase.parts.is_empty() {
                        self.loaded.refused_names.retain(|it| !phrase.names.contains(it));
                    }
                }
                Reply::Refused(error) => {
                    self.explained += usize::from(explains);
                    if let Some(rest) = self.without_fault(&phrase, error)? {
                        phrase = rest;
                        continue;
                    }
                }
                Reply::Raised(what) | Reply::Stopped(what) => {
                    let what = abridged(&what.replace("Denota.Exit_called", "exit"), 200);
                    self.loaded.raised.push(format!("{place}: {what}"));
                }
                Reply::Lost(how) => return Ok(Some(how)),
            }
            return Ok(None);
        }
    }

    /// Records an error, and gives what may be loaded in place of the phrase. That is smaller each
    /// time, or has a stand-in in place of a helper, and no stand-in is replaced.
    fn without_fault(
        &mut self,
        phrase: &Phrase,
        error: String,
    ) -> Result<Option<Phrase>, RunError> {
        let line = error_line(&error);
        let at = phrase.parts.iter().rposition(|part| line.is_some_and(|line| part.line <= line));
        let faulty = at.map_or(phrase, |at| &phrase.parts[at]);
        let stand_in = self.stand_in(faulty, &error)?;
        if stand_in.is_none() {
            self.loaded
                .refused_names
                .extend(faulty.names.iter().map(|it| last_part(it).to_owned()));
        }
        self.loaded.refused.push(error);
        let (Some(at), Role::Module(name)) = (at, &phrase.role) else { return Ok(stand_in) };
        let mut parts = phrase.parts.clone();
        parts.splice(at..=at, stand_in);
        Ok(Phrase::module(name, parts))
    }

    /// Functions that raise, in place of helpers that only need another version of OCaml.
    fn stand_in(&mut self, phrase: &Phrase, error: &str) -> Result<Option<Phrase>, RunError> {
        let Some(what) = version::cause(&phrase.text, error).filter(|_| phrase.role != Role::Test)
        else {
            return Ok(None);
        };
        let printed = self.toplevel.attempt("Format.print_string Sys.ocaml_version;;")?;
        let cause = format!(
            "The phrase at line {} of {} {what}. The grader runs OCaml {}.",
            phrase.line,
            phrase.path,
            printed.unwrap_or_default()
        );
        let is_helper = matches!(phrase.role, Role::Definition | Role::Value)
            && !phrase.names.is_empty()
            && !phrase.defines(self.entries)
            && !phrase.text.contains(OTHER_VERSION);
        if !is_helper {
            self.loaded.version_cause.get_or_insert(cause);
            return Ok(None);
        }
        self.loaded.replaced_cause.get_or_insert(cause);
        let functions =
            phrase.names.iter().map(|name| format!("let {name} _ = Stdlib.raise {OTHER_VERSION} "));
        Ok(Some(Phrase { text: functions.collect(), ..phrase.clone() }))
    }
}

/// The line in `File "a.ml", line 3, …` or `File "a.ml", lines 3-5, …`.
fn error_line(error: &str) -> Option<usize> {
    let (_, rest) = error.split_once("\", line")?;
    rest.trim_start_matches(['s', ' ']).split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()
}

impl Loaded {
    /// What went wrong, for the student.
    pub fn notes(&self) -> Vec<String> {
        let refused = self.refused.first().map(|first| {
            let lines = first.trim().lines().take(MOST_ERROR_LINES);
            let lines: Vec<&str> =
                lines.map(|line| &line[..line.floor_char_boundary(200)]).collect();
            let count = counted(self.refused.len(), "phrase");
            format!("OCaml did not accept {count}. The first error:\n{}", lines.join("\n"))
        });
        let raised = self.raised.first().map(|first| {
            format!(
                "{} raised an exception while loading, the first at {first}",
                counted(self.raised.len(), "phrase")
            )
        });
        let lost = self
            .lost
            .as_ref()
            .map(|lost| format!("{lost} The file was loaded again without its tests."));
        let comment = self.endless_comment.as_ref().map(|place| {
            format!("The comment at {place} is never closed. In a comment, `(*` and `\"` must be closed too.")
        });
        let version = self.version_cause.clone().or_else(|| self.replaced_cause.clone());
        [comment, lost, version, refused, raised].into_iter().flatten().collect()
    }
}
