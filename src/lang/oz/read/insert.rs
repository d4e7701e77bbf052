//! Directives, of which `\insert` stands for the tokens of another file.

use std::path::{Path, PathBuf};

use super::lexer::{Token, tokens};
use crate::lang::ParseOptions;
use crate::lang::oz::error::unsupported;
use crate::limits::Exceeded;
use crate::source::{Diagnostic, LoadError, Sources, Span};

/// Inserting costs at least this many bytes of the limit, so that small files cannot multiply.
const LEAST_COST: usize = 1024;

/// The tokens of a program. A directive that failed stays as a token, with its error beside it.
#[derive(Default)]
pub struct Expansion {
    pub tokens: Vec<(Token, Span)>,
    pub failures: Vec<(Span, Diagnostic)>,
}

struct Reading {
    path: Option<PathBuf>,
    rest: std::vec::IntoIter<(Token, Span)>,
}

impl Reading {
    fn of(sources: &Sources, file: Span) -> Self {
        let path = sources.file(file).and_then(|file| file.path.as_ref()?.canonicalize().ok());
        Reading { path, rest: tokens(sources.text(file), file.start as usize).into_iter() }
    }
}

pub fn expand(
    sources: &mut Sources,
    file: Span,
    options: &ParseOptions,
) -> Result<Expansion, Diagnostic> {
    let mut expansion = Expansion::default();
    let mut open = vec![Reading::of(sources, file)];
    let mut bytes = file.range().len();
    while let Some(reading) = open.last_mut() {
        match reading.rest.next() {
            None => drop(open.pop()),
            Some((Token::Directive, span)) => {
                match apply_directive(sources, span, &open, options) {
                    Ok(None) => {}
                    Ok(Some(inserted)) => {
                        bytes += inserted.range().len().max(LEAST_COST);
                        if bytes > options.limits.source_bytes {
                            let limit = Exceeded::SourceBytes(options.limits.source_bytes);
                            return Err(Diagnostic::from(limit).at(span));
                        }
                        open.push(Reading::of(sources, inserted));
                    }
                    Err(error) => {
                        expansion.tokens.push((Token::Directive, span));
                        expansion.failures.push((span, error.at(span)));
                    }
                }
            }
            Some(token) => expansion.tokens.push(token),
        }
    }
    Ok(expansion)
}

/// Carries out a directive, and gives the text that it stands for.
fn apply_directive(
    sources: &mut Sources,
    span: Span,
    open: &[Reading],
    options: &ParseOptions,
) -> Result<Option<Span>, Diagnostic> {
    let text = &sources.text(span)[1..];
    let argument = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    match &text[..text.len() - argument.len()] {
        "insert" => {}
        // These only tune Mozart's compiler.
        "switch" | "pushSwitches" | "popSwitches" | "localSwitches" => return Ok(None),
        word @ ("define" | "undef" | "ifdef" | "ifndef" | "else" | "endif" | "line") => {
            return Err(unsupported(span, &format!("macro directives such as `\\{word}`")));
        }
        word => return Err(Diagnostic::syntax(span, format!("there is no directive `\\{word}`"))),
    }
    let name = argument.trim().trim_matches(['\'', '"']);
    let (path, real) = find_beside(sources, span, name, options).map_err(|place| {
        Diagnostic::syntax(span, format!("there is no file `{name}`{place} to insert"))
            .hint("the name is relative to the folder of the file that inserts it")
    })?;
    if open.iter().any(|reading| reading.path.as_ref() == Some(&real)) {
        return Err(Diagnostic::syntax(span, format!("`{name}` inserts itself")));
    }
    load(sources, span, &path, options).map(Some)
}

/// Reads a file that the text at `span` names.
pub fn load(
    sources: &mut Sources,
    span: Span,
    path: &Path,
    options: &ParseOptions,
) -> Result<Span, Diagnostic> {
    sources.load(path, &options.limits).map_err(|error| match error {
        LoadError::Refused(error) => error,
        LoadError::Unreadable { .. } => Diagnostic::syntax(span, error.to_string()),
    })
}

/// Finds a file that the text at `span` names: its path as written, and with links resolved.
/// The error is the words that say where the search was made, if it was confined.
pub fn find_beside(
    sources: &Sources,
    span: Span,
    name: &str,
    options: &ParseOptions,
) -> Result<(PathBuf, PathBuf), &'static str> {
    let root = options.confine_to.as_deref();
    let including = sources.file(span).and_then(|file| file.path.as_deref()?.parent());
    locate(including.or(root).unwrap_or(Path::new("")), name, root).ok_or(if root.is_some() {
        " in the submission"
    } else {
        ""
    })
}

/// A file outside the root counts as absent, so that a submission learns nothing about it.
fn locate(folder: &Path, name: &str, root: Option<&Path>) -> Option<(PathBuf, PathBuf)> {
    let root = root.map(Path::canonicalize).transpose().ok()?;
    let names = [name.to_owned(), format!("{name}.oz")];
    let exact = names.iter().map(|name| folder.join(name));
    exact.chain(names.iter().filter_map(|name| in_any_case(folder, name))).find_map(|path| {
        let real = path.canonicalize().ok()?;
        let is_inside = root.as_ref().is_none_or(|root| real.starts_with(root));
        (is_inside && real.is_file()).then_some((path, real))
    })
}

/// Programs that were written on Windows or macOS often spell a file's name in another case.
fn in_any_case(folder: &Path, name: &str) -> Option<PathBuf> {
    Path::new(name).components().try_fold(folder.to_owned(), |parent, part| {
        if parent.join(part).exists() {
            return Some(parent.join(part));
        }
        let wanted = part.as_os_str().to_string_lossy().to_lowercase();
        let names = parent.join(".").read_dir().ok()?.flatten().map(|entry| entry.file_name());
        Some(parent.join(names.filter(|it| it.to_string_lossy().to_lowercase() == wanted).min()?))
    })
}
