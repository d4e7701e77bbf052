//! The texts that a run has read, laid end to end so that one offset names a place in any of them.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Diagnostic, SYNTAX, Span, decode};
use crate::limits::{Exceeded, Limits};

#[derive(Clone, Debug, Default)]
pub struct Sources {
    text: String,
    files: Vec<SourceFile>,
    line_starts: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    /// Where it was read from, unless it came from standard input, a prompt or a generator.
    pub path: Option<PathBuf>,
    pub span: Span,
}

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("cannot read {name}: {cause}")]
    Unreadable { name: String, cause: io::Error },
    /// The bytes were read, and are too many or are no text.
    #[error(transparent)]
    Refused(Diagnostic),
}

impl Sources {
    /// Sources that hold one text, and the span of that text.
    pub fn single(name: &str, text: &str) -> (Sources, Span) {
        let mut sources = Sources::default();
        let span = sources.add(name, text);
        (sources, span)
    }

    /// Appends a decoded text and gives its span.
    pub fn add(&mut self, name: &str, text: &str) -> Span {
        self.add_from(name, None, text)
    }

    /// Appends a decoded text, which includes other files as if it lay at `path`.
    pub fn add_from(&mut self, name: &str, path: Option<PathBuf>, text: &str) -> Span {
        let start = self.text.len();
        let span = Span::new(start, start + text.len());
        self.line_starts.push(span.start);
        let breaks = text.match_indices('\n').map(|(at, _)| (start + at + 1) as u32);
        self.line_starts.extend(breaks);
        // The gap keeps the end of one file apart from the start of the next.
        self.text.extend([text, "\n"]);
        self.files.push(SourceFile { name: name.to_owned(), path, span });
        span
    }

    pub fn load(&mut self, path: &Path, limits: &Limits) -> Result<Span, LoadError> {
        let name = path.display().to_string();
        let text = match File::open(path) {
            Ok(file) => self.decoded(&name, file, limits)?,
            Err(cause) => return Err(LoadError::Unreadable { name, cause }),
        };
        Ok(self.add_from(&name, Some(path.to_owned()), &text))
    }

    pub fn read(
        &mut self,
        name: &str,
        from: impl Read,
        limits: &Limits,
    ) -> Result<Span, LoadError> {
        let text = self.decoded(name, from, limits)?;
        Ok(self.add(name, &text))
    }

    /// The text of a stream, if there is room for it.
    fn decoded(&self, name: &str, from: impl Read, limits: &Limits) -> Result<String, LoadError> {
        // Decoding can triple the size, and spans hold 32 bits.
        let room = (u32::MAX as usize).saturating_sub(self.text.len()) / 4;
        let most = limits.source_bytes.min(room);
        let mut bytes = Vec::new();
        if let Err(cause) = from.take(most as u64 + 1).read_to_end(&mut bytes) {
            return Err(LoadError::Unreadable { name: name.to_owned(), cause });
        }
        if bytes.len() > most {
            return Err(LoadError::Refused(Exceeded::SourceBytes(most).into()));
        }
        decode(&bytes).map_err(|cause| {
            LoadError::Refused(Diagnostic::error(SYNTAX, format!("{name}: {cause}")))
        })
    }

    pub fn text(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The file in which `span` starts.
    pub fn file(&self, span: Span) -> Option<&SourceFile> {
        let after = self.files.partition_point(|file| file.span.start <= span.start);
        self.files[..after].last()
    }

    /// Where `span` starts, within its own file.
    pub fn position(&self, span: Span) -> Position {
        let lines_up_to = |offset| self.line_starts.partition_point(|&start| start <= offset);
        let file_start = self.file(span).map_or(0, |file| file.span.start);
        let before = Span { start: self.line_start(span.start), end: span.start };
        Position {
            line: lines_up_to(span.start) - lines_up_to(file_start) + 1,
            column: self.text(before).chars().count() + 1,
        }
    }

    pub(super) fn line_start(&self, offset: u32) -> u32 {
        let after = self.line_starts.partition_point(|&start| start <= offset);
        self.line_starts[..after].last().copied().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_within_their_own_file() {
        let mut sources = Sources::default();
        sources.add("first", "a\nb\n");
        let second = sources.add("second", "x\néé y");
        let y = Span { start: second.end - 1, end: second.end };
        assert_eq!(sources.text(y), "y");
        assert_eq!(sources.file(y).unwrap().name, "second");
        assert_eq!(sources.position(y), Position { line: 2, column: 4 });
    }
}
