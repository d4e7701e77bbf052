//! What the prompt does with a phrase or a command.

use std::path::Path;
use std::sync::atomic::Ordering;

use super::screen;
use crate::cli::{Failure, terminal};
use crate::lang::{Language, MistakeSet, Outcome, Role, RunOptions, Session, Watcher, position_of};
use crate::limits::Limits;
use crate::source::{LoadError, Sources, Span};
use crate::trace::text::{State, Steps};
use crate::trace::{Recorder, Selection, Trace, USUAL_STEPS};

#[derive(Clone, Copy)]
pub enum Command {
    Show(Option<Role>),
    Load,
    Trace,
    Reset,
    Help,
    Quit,
}

/// Each command with its name, its argument and its line of help.
pub const COMMANDS: &[(Command, &str, &str, &str)] = &[
    (Command::Show(Some(Role::Environment)), ":env", "", "show the names that are bound"),
    (Command::Show(Some(Role::Store)), ":store", "", "show the store"),
    (Command::Show(Some(Role::Heap)), ":heap", "", "show the objects"),
    (Command::Show(None), ":state", "", "show the names, the store and the objects"),
    (Command::Load, ":load", "FILE", "run a file, and keep its definitions"),
    (
        Command::Trace,
        ":trace",
        "[PHRASE]",
        "show the steps of PHRASE; without PHRASE, turn steps on or off",
    ),
    (Command::Reset, ":reset", "", "forget every definition"),
    (Command::Help, ":help", "", "show this help"),
    (Command::Quit, ":quit", "", "leave, as Ctrl-D does"),
];

const ADVICE: &str = "
Any other input is a phrase of the language. An unfinished phrase continues on the next line, and
an empty line ends it. After an error or Ctrl-C, the state is as it was before the phrase.";

/// What to read next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Phrase,
    /// One more line of the same phrase.
    Line,
    Quit,
}

pub struct Prompt {
    language: &'static dyn Language,
    session: Box<dyn Session>,
    sources: Sources,
    limits: Limits,
    tracing: bool,
    phrases: usize,
}

impl Prompt {
    pub fn new(language: &'static dyn Language, limits: Limits) -> Self {
        let (session, sources) = (language.session(), Sources::default());
        Prompt { language, session, sources, limits, tracing: false, phrases: 0 }
    }

    /// Acts on the lines typed so far. Unless they are all, an unfinished phrase waits for more.
    pub fn answer(&mut self, text: &str, is_all: bool) -> Result<Next, Failure> {
        let trimmed = text.trim_start();
        if trimmed.is_empty() {
            return Ok(Next::Phrase);
        }
        if !trimmed.starts_with(':') {
            return self.phrase(text, is_all, self.tracing);
        }
        let (name, argument) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
        match (command(name)?, argument.trim()) {
            (Command::Load, "") => return Err(Failure::usage(":load needs the name of a file")),
            (Command::Load, file) => self.load(Path::new(file.trim_matches(['"', '\''])))?,
            (Command::Trace, "") => self.set_tracing(!self.tracing)?,
            (Command::Trace, word @ ("on" | "off")) => self.set_tracing(word == "on")?,
            (Command::Trace, phrase) => return self.phrase(phrase, is_all, true),
            (Command::Show(role), "") => {
                terminal::print(State(&self.session.picture(), role, screen(None)))?;
            }
            (Command::Reset, "") => *self = Prompt::new(self.language, self.limits.clone()),
            (Command::Help, _) => terminal::print_lines(help())?,
            (Command::Quit, "") => return Ok(Next::Quit),
            (Command::Show(_) | Command::Reset | Command::Quit, _) => {
                return Err(Failure::usage(format!("{name} takes nothing after it")));
            }
        }
        Ok(Next::Phrase)
    }

    pub fn load(&mut self, file: &Path) -> Result<(), Failure> {
        match self.sources.load(file, &self.limits) {
            Ok(span) => self.enter(span, true, self.tracing).map(drop),
            Err(LoadError::Refused(error)) => self.show(&Outcome::failure(error)),
            Err(error @ LoadError::Unreadable { .. }) => Err(Failure::usage(error)),
        }
    }

    fn set_tracing(&mut self, on: bool) -> Result<(), Failure> {
        self.tracing = on;
        terminal::print_lines([if on { "tracing is on" } else { "tracing is off" }])
    }

    fn phrase(&mut self, text: &str, is_all: bool, traced: bool) -> Result<Next, Failure> {
        let name = format!("<phrase {}>", self.phrases + 1);
        // Read as a file is, so that text pasted from a slide is cleaned in the same way.
        let next = match self.sources.read(&name, text.as_bytes(), &self.limits) {
            Ok(span) => self.enter(span, is_all, traced)?,
            Err(error) => return Err(Failure::usage(error)),
        };
        self.phrases += usize::from(next == Next::Phrase);
        Ok(next)
    }

    fn enter(&mut self, phrase: Span, is_all: bool, traced: bool) -> Result<Next, Failure> {
        let mut limits = self.limits.clone();
        limits.steps = limits.steps.or(traced.then_some(USUAL_STEPS));
        if let Some(interrupt) = &limits.interrupt {
            interrupt.store(false, Ordering::Relaxed);
        }
        let info = self.language.info();
        let mut recorder = Recorder::new(info, Selection::default());
        let watcher = traced.then_some(&mut recorder as &mut dyn Watcher);
        let options = RunOptions { limits, ..RunOptions::default() };
        let outcome = self.session.enter(&mut self.sources, phrase, &options, watcher);
        if !is_all && outcome.error().is_some_and(|error| error.unfinished) {
            return Ok(Next::Line);
        }
        let run = recorder.finish(MistakeSet::NONE, outcome, &self.sources);
        if run.steps.is_empty() {
            self.show(&run.outcome)?;
        } else {
            let trace = Trace::new(info, &self.sources, Selection::default(), vec![run]);
            terminal::print(Steps(&trace, screen(None)))?;
            terminal::report(&trace.runs[0].outcome.diagnostics, &self.sources);
        }
        Ok(Next::Phrase)
    }

    fn show(&self, outcome: &Outcome) -> Result<(), Failure> {
        terminal::print_lines(&outcome.output)?;
        terminal::report(&outcome.diagnostics, &self.sources);
        Ok(())
    }
}

/// The command of this name, or the only one whose name starts so.
fn command(name: &str) -> Result<Command, Failure> {
    let started: Vec<_> =
        COMMANDS.iter().filter(|(_, whole, ..)| whole.starts_with(name)).collect();
    if let [(only, ..)] = started[..] {
        return Ok(*only);
    }
    let names = COMMANDS.iter().map(|(_, name, ..)| *name);
    Ok(COMMANDS[position_of("command", name, names)?].0)
}

fn help() -> impl Iterator<Item = String> {
    let lines = COMMANDS
        .iter()
        .map(|(_, name, argument, help)| format!("{:17}{help}", format!("{name} {argument}")));
    lines.chain([ADVICE.to_owned()])
}
