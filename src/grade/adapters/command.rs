//! The adapter for any host language: a command that speaks the line protocol.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::protocol::Client;
use super::{Adapter, Hints, Interpreter, Requirement};
use crate::grade::sandbox::{NoReply, Process, RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::grade::submissions::sources::{base_name, has_extension, is_named};
use crate::tree::Tree;

/// Stands in a command for the submission's main file.
const FILE: &str = "{file}";

/// The `[command]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    run: Vec<String>,
    #[serde(default)]
    build: Vec<String>,
    #[serde(default)]
    files: Vec<String>,
    #[serde(default)]
    readable: Vec<PathBuf>,
}

pub struct Command {
    settings: Settings,
    wanted: Option<String>,
    helpers: Vec<(String, Vec<u8>)>,
}

impl Command {
    pub fn new(
        mut settings: Settings,
        wanted: Option<String>,
        folder: &Path,
    ) -> Result<Self, String> {
        if settings.run.is_empty() {
            return Err("`run` is empty; it lists a program and its arguments".to_owned());
        }
        let leads_out =
            |name: &&String| Path::new(name).is_absolute() || name.split('/').any(|it| it == "..");
        if let Some(outside) = settings.files.iter().find(leads_out) {
            return Err(format!(
                "`files` names {outside}, which is outside the assignment's folder"
            ));
        }
        settings.readable.iter_mut().for_each(|path| *path = folder.join(&*path));
        let read = |name: &String| match std::fs::read(folder.join(name)) {
            Ok(bytes) => Ok((name.clone(), bytes)),
            Err(cause) => Err(format!("cannot read {}: {cause}", folder.join(name).display())),
        };
        let helpers = settings.files.iter().map(read).collect::<Result<_, _>>()?;
        Ok(Command { settings, wanted, helpers })
    }

    /// The file that was asked for, or else the only one of its type, or else the only one.
    fn main_file<'f>(&self, files: &'f [SubmittedFile]) -> Result<&'f str, RunError> {
        let wanted = self.wanted.as_deref();
        let extension = wanted.and_then(|name| name.rsplit_once('.')).map(|(_, end)| end);
        let paths = || files.iter().map(|file| file.path.as_str());
        let alike: Vec<&str> = paths()
            .filter(|path| extension.is_none_or(|end| has_extension(path, &[end])))
            .collect();
        let only = (alike.len() == 1).then(|| alike[0]);
        paths().find(|path| is_named(path, wanted)).or(only).ok_or_else(|| {
            RunError::NotLoaded(match wanted {
                Some(name) => format!("the submission has no file named {name}"),
                None => "the submission has several files, and only one was expected".to_owned(),
            })
        })
    }

    fn argv(&self, words: &[String], files: &[SubmittedFile]) -> Result<Vec<String>, RunError> {
        if !words.iter().any(|word| word.contains(FILE)) {
            return Ok(words.to_vec());
        }
        // The dot keeps a file whose name begins with a dash from being read as an option.
        let path = format!("./{}", self.main_file(files)?);
        Ok(words.iter().map(|word| word.replace(FILE, &path)).collect())
    }

    fn build(&self, sandbox: &Sandbox, files: &[SubmittedFile]) -> Result<(), RunError> {
        let mut process = Process::start(sandbox, &self.argv(&self.settings.build, files)?)?;
        match process.ask(b"", sandbox.quota().load_time())? {
            Err(NoReply::Exited(0)) => Ok(()),
            Err(loss) => Err(process.not_loaded(format!("the build {loss}"))),
            Ok(_) => Err(process.not_loaded("the build wrote to the channel for answers".into())),
        }
    }
}

impl Adapter for Command {
    fn requirement(&self) -> Requirement {
        let first = self.settings.build.iter().chain(&self.settings.run).next();
        Requirement { program: first.cloned().unwrap_or_default(), package: None }
    }

    fn load<'a>(
        &'a self,
        sandbox: &'a Sandbox,
        files: &[SubmittedFile],
        _hints: &Hints,
    ) -> Result<Box<dyn Interpreter + 'a>, RunError> {
        self.helpers.iter().try_for_each(|(name, bytes)| sandbox.write(base_name(name), bytes))?;
        if !self.settings.build.is_empty() {
            self.build(sandbox, files)?;
        }
        let argv = self.argv(&self.settings.run, files)?;
        Ok(Box::new(Client::start(sandbox, argv, Box::new(Tree::pretty))?))
    }

    fn helper_files(&self) -> &[(String, Vec<u8>)] {
        &self.helpers
    }

    fn readable(&self) -> &[PathBuf] {
        &self.settings.readable
    }
}
