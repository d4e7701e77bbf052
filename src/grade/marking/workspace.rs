//! Reading a submission that is written in a course language, and that Denota therefore runs itself.

use crate::grade::assignment::Assignment;
use crate::grade::sandbox::RunError;
use crate::grade::submissions::Contents;
use crate::grade::submissions::sources::{self, Text, has_extension};
use crate::lang::{Language, ParseOptions, Parsed};
use crate::source::{Sources, Span};

/// The evaluators do no input or output, so this is all that such a submission needs.
pub const ISOLATION: [&str; 3] = ["fresh folder", "run inside Denota", "step and memory limits"];

/// A copy of a submission's files, which are all that its programs can include.
pub struct Workspace<'a> {
    assignment: &'a Assignment,
    pub language: &'static dyn Language,
    folder: tempfile::TempDir,
}

impl<'a> Workspace<'a> {
    pub fn new(assignment: &'a Assignment, contents: &Contents) -> Result<Self, RunError> {
        let folder = tempfile::tempdir()?;
        contents.write_to(folder.path())?;
        let semantics = assignment.semantics().map_err(|cause| RunError::Fault(cause.0))?;
        Ok(Workspace { assignment, language: semantics.language, folder })
    }

    pub fn texts(&self, contents: &Contents) -> Result<Vec<Text>, String> {
        sources::texts(&contents.files, self.language.info().extensions)
    }

    /// Sources that hold `text`, which is all or part of the file at `path`. A file whose name
    /// does not tell its notation is taken to be in that of the file that was asked for.
    pub fn source(&self, path: &str, text: &str) -> (Sources, Span) {
        let extensions = self.language.info().extensions;
        let wanted = self.assignment.file.as_deref().and_then(|name| name.rsplit_once('.'));
        let name = match wanted {
            Some((_, extension)) if !has_extension(path, extensions) => {
                format!("{path}.{extension}")
            }
            _ => path.to_owned(),
        };
        let mut sources = Sources::default();
        let span = sources.add_from(&name, Some(self.folder.path().join(path)), text);
        (sources, span)
    }

    pub fn parse(&self, sources: &mut Sources, file: Span) -> Parsed {
        self.language.parse(sources, file, &self.options())
    }

    pub fn join(&self, sources: &mut Sources, definitions: Span, test: Span) -> Parsed {
        self.language.join(sources, definitions, test, &self.options())
    }

    fn options(&self) -> ParseOptions {
        let confine_to = Some(self.folder.path().to_owned());
        ParseOptions { limits: self.assignment.run_limits(), keep_going: false, confine_to }
    }
}
