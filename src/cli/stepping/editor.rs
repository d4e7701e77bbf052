//! Reading lines: with editing, completion and history on a terminal, and plainly from a pipe.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;
use std::{env, fs};

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};

use super::prompt::COMMANDS;
use crate::cli::{Failure, terminal};
use crate::source::{decode, encoding_of};

const HISTORY_LENGTH: usize = 1_000;

pub enum Typed {
    Line(String),
    Interrupt,
    End,
}

pub struct Editor {
    /// `None` if the input is no terminal.
    lines: Option<rustyline::Editor<Completions, FileHistory>>,
    history: Option<PathBuf>,
    pipe: Pipe,
}

impl Editor {
    pub fn new(language: &str) -> Result<Self, Failure> {
        if !io::stdin().is_terminal() {
            return Ok(Editor { lines: None, history: None, pipe: Pipe::default() });
        }
        let config = Config::builder().max_history_size(HISTORY_LENGTH).map_err(unreadable)?;
        let config = config.completion_type(CompletionType::List).build();
        let mut lines = rustyline::Editor::with_config(config).map_err(unreadable)?;
        lines.set_helper(Some(Completions(FilenameCompleter::new())));
        let history = history_file(language);
        if let Some(file) = &history {
            // There is none the first time. One that is unusable is reported when it is written.
            let _ = lines.load_history(file);
        }
        Ok(Editor { lines: Some(lines), history, pipe: Pipe::default() })
    }

    pub fn is_interactive(&self) -> bool {
        self.lines.is_some()
    }

    pub fn read(&mut self, prompt: &str) -> Result<Typed, Failure> {
        let Some(lines) = &mut self.lines else { return self.pipe.read() };
        match lines.readline(prompt) {
            Ok(line) => Ok(Typed::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(cause) => Err(unreadable(cause)),
        }
    }

    /// Adds a whole phrase to the history, and saves it at once in case the session ends badly.
    pub fn remember(&mut self, phrase: &str) {
        let Some(lines) = &mut self.lines else { return };
        let (Ok(true), Some(file)) = (lines.add_history_entry(phrase), &self.history) else {
            return;
        };
        let folder = file.parent().map_or(Ok(()), fs::create_dir_all);
        if let Err(cause) =
            folder.map_err(ReadlineError::from).and_then(|()| lines.append_history(file))
        {
            terminal::warn(format_args!("cannot keep history in {}: {cause}", file.display()));
            self.history = None;
        }
    }
}

/// Standard input that is no terminal.
#[derive(Default)]
struct Pipe {
    has_begun: bool,
    /// Lines that were decoded together with an earlier one.
    waiting: VecDeque<String>,
}

impl Pipe {
    fn read(&mut self) -> Result<Typed, Failure> {
        if self.waiting.is_empty() {
            let text = decode(&self.next_bytes().map_err(unreadable)?).map_err(unreadable)?;
            self.waiting = text.lines().map(String::from).collect();
        }
        Ok(self.waiting.pop_front().map_or(Typed::End, Typed::Line))
    }

    /// One line, since the writer may be waiting for its answer. UTF-16 comes only from a file,
    /// and cannot be cut at a byte, so that is taken whole.
    fn next_bytes(&mut self) -> io::Result<Vec<u8>> {
        let (mut input, mut bytes) = (io::stdin().lock(), Vec::new());
        let is_wide = !self.has_begun && encoding_of(input.fill_buf()?).0 != encoding_rs::UTF_8;
        self.has_begun = true;
        if is_wide { input.read_to_end(&mut bytes) } else { input.read_until(b'\n', &mut bytes) }?;
        Ok(bytes)
    }
}

fn unreadable(cause: impl std::fmt::Display) -> Failure {
    Failure::usage(format!("cannot read standard input: {cause}"))
}

fn history_file(language: &str) -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let state = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(state.join("denota").join(format!("{language}.history")))
}

/// Completes the names of commands, and of files after `:load`.
struct Completions(FilenameCompleter);

impl Completer for Completions {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":l") && line[..at].contains(' ') {
            return self.0.complete_path(line, at);
        }
        let names = COMMANDS.iter().map(|(_, name, ..)| (*name).to_owned());
        let fitting = names.filter(|name| at > 0 && name.starts_with(&line[..at]));
        Ok((0, fitting.map(|name| Pair { display: name.clone(), replacement: name }).collect()))
    }
}

impl rustyline::hint::Hinter for Completions {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completions {}
impl rustyline::validate::Validator for Completions {}
impl rustyline::Helper for Completions {}
