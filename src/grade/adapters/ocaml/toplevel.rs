//! An OCaml toplevel with the driver running in it, and loading a submission there.

use std::time::Duration;

use super::phrases::{Phrase, Role};
use crate::grade::sandbox::{NoReply, Process, RunError, Sandbox};
use crate::ocaml::unquote;
use crate::source::{abridged, counted};

const DRIVER: &str = include_str!("driver.ml");
const DRIVER_NAME: &str = "denota-driver.ml";
const MOST_ERROR_LINES: usize = 20;

pub struct Toplevel<'a> {
    sandbox: &'a Sandbox,
    process: Process<'a>,
}

#[derive(Debug)]
pub enum Reply {
    Done(String),
    Raised(String),
    /// The compiler did not accept the phrase.
    Refused(String),
    Stopped(String),
    /// The process is gone, or can no longer be trusted.
    Lost(String),
}

/// What came of loading a script.
#[derive(Default)]
pub struct Loaded {
    /// The phrases that ran, which bring a new toplevel to the same state.
    pub replay: Vec<String>,
    refused: Vec<String>,
    raised: Vec<String>,
    lost: Option<String>,
    /// The place of a comment that is never closed.
    endless_comment: Option<String>,
}

impl<'a> Toplevel<'a> {
    /// No code of the submission's has run yet, so any failure here is the grader's.
    pub fn start(sandbox: &'a Sandbox, program: &str) -> Result<Self, RunError> {
        sandbox.write(DRIVER_NAME, DRIVER)?;
        let argv = [program, "-noinit", "-w", "-a", "-I", "+compiler-libs", DRIVER_NAME];
        let process = Process::start(sandbox, &argv.map(String::from))?;
        let mut toplevel = Toplevel { sandbox, process };
        match toplevel.ask("try", "", sandbox.quota().load_time())? {
            Reply::Lost(how) => {
                let printed = toplevel.printed();
                Err(RunError::Fault(format!(
                    "`{program}` {how} before the submission was loaded. {printed}"
                )))
            }
            _ => Ok(toplevel),
        }
    }

    pub fn ask(&mut self, command: &str, text: &str, limit: Duration) -> Result<Reply, RunError> {
        let request = format!("{command} {}\n{text}", text.len());
        let line = self.process.ask(request.as_bytes(), limit)?;
        let read = |line: String| {
            let (word, literal) = line.split_once(' ').unwrap_or_default();
            let said = String::from_utf8_lossy(&unquote(literal)).into_owned();
            match word {
                "done" => Reply::Done(said),
                "raised" => Reply::Raised(said),
                "refused" => Reply::Refused(said),
                "stopped" => Reply::Stopped(said),
                _ => Reply::Lost("wrote to the grader's channel".to_owned()),
            }
        };
        Ok(line.map_or_else(|loss: NoReply| Reply::Lost(loss.to_string()), read))
    }

    /// Runs a phrase of the grader's, and gives what it printed if it succeeded.
    pub fn attempt(&mut self, phrase: &str) -> Result<Option<String>, RunError> {
        match self.ask("try", phrase, self.sandbox.quota().load_time())? {
            Reply::Done(printed) => Ok(Some(printed)),
            Reply::Lost(how) => Err(self.process.not_loaded(format!("While loading, it {how}"))),
            Reply::Raised(_) | Reply::Refused(_) | Reply::Stopped(_) => Ok(None),
        }
    }

    /// Runs a phrase of the grader's that has to succeed.
    pub fn install(&mut self, phrase: &str) -> Result<(), RunError> {
        match self.ask("load", phrase, self.sandbox.quota().load_time())? {
            Reply::Done(_) => Ok(()),
            Reply::Refused(why) | Reply::Raised(why) | Reply::Stopped(why) | Reply::Lost(why) => {
                let why = abridged(&why, 400);
                Err(RunError::Fault(format!(
                    "Denota cannot call the submission's functions: {why}"
                )))
            }
        }
    }

    pub fn printed(&self) -> String {
        self.process.printed()
    }

    /// Loads phrase by phrase. If one takes the process down, the script is loaded once more
    /// without it and without what may be the other tests, of which all come after `essential`.
    pub fn load(
        sandbox: &'a Sandbox,
        program: &str,
        script: &[Phrase],
        essential: usize,
    ) -> Result<(Self, Loaded), RunError> {
        let quota = sandbox.quota();
        let mut toplevel = Toplevel::start(sandbox, program)?;
        let (culprit, lost) =
            match toplevel.run_all(script.iter().enumerate(), quota.load_time())? {
                Ok(loaded) => return Ok((toplevel, loaded)),
                Err(loss) => loss,
            };
        let is_safe = |(at, phrase): &(usize, &Phrase)| match phrase.role {
            Role::Test => false,
            Role::Value => *at != culprit && *at < culprit.max(essential),
            _ => *at != culprit,
        };
        toplevel = Toplevel::start(sandbox, program)?;
        let limit = quota.case_time().max(quota.load_time() / 4);
        match toplevel.run_all(script.iter().enumerate().filter(is_safe), limit)? {
            Ok(loaded) => Ok((toplevel, Loaded { lost: Some(lost), ..loaded })),
            Err((_, again)) => Err(RunError::NotLoaded(format!("{lost}\n{again}"))),
        }
    }

    /// The inner error is the index of the phrase that took the process down, and how it did.
    fn run_all<'p>(
        &mut self,
        phrases: impl Iterator<Item = (usize, &'p Phrase)>,
        limit: Duration,
    ) -> Result<Result<Loaded, (usize, String)>, RunError> {
        let mut loaded = Loaded::default();
        for (index, phrase) in phrases {
            let (text, place) =
                (phrase.located(), format!("line {} of {}", phrase.line, phrase.path));
            if let Role::Use(missing) = &phrase.role {
                loaded.refused.push(format!("At {place}: the submission has no file {missing}."));
                continue;
            }
            if phrase.role == Role::EndlessComment {
                loaded.endless_comment = Some(place);
                continue;
            }
            let command = if loaded.refused.is_empty() { "load" } else { "try" };
            match self.ask(command, &text, limit)? {
                Reply::Done(_) => loaded.replay.push(text),
                Reply::Refused(error) => loaded.refused.push(error),
                Reply::Raised(what) | Reply::Stopped(what) => {
                    let what = abridged(&what.replace("Denota.Exit_called", "exit"), 200);
                    loaded.raised.push(format!("{place}: {what}"));
                }
                Reply::Lost(how) => {
                    return Ok(Err((index, format!("The phrase at {place} {how}."))));
                }
            }
        }
        Ok(Ok(loaded))
    }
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
        [comment, lost, refused, raised].into_iter().flatten().collect()
    }
}
