//! Which of a submission's files may be its interpreter.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;

use super::code::words::{EVALUATOR, has_part};
use super::code::{Code, Datum};
use crate::grade::adapters::Hints;
use crate::grade::record::Doubt;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::grade::submissions::sources::{Text, base_name, has_extension, is_named, texts};

pub const EXTENSIONS: [&str; 4] = ["rkt", "scm", "ss", "rktl"];
/// So many files are looked into, and so many are loaded in search of the interpreter.
const MOST_FILES: usize = 200;
const MOST_CANDIDATES: usize = 3;
const NOT_THE_WORK: &str = "test prueba prova draft old. backup bak. copy copia starter skeleton \
    template plantilla borrador bozza viejo vecchio";

pub struct Files {
    pub paths: Vec<String>,
    /// How many of them are the submission's own.
    pub submitted: usize,
    /// Never empty. The likeliest is the first.
    pub candidates: Vec<Candidate>,
}

#[derive(Clone)]
pub struct Candidate {
    /// A file, and the scripts that are loaded after it.
    pub paths: Vec<String>,
    /// Whether it holds an evaluator of its own, and does not only use another file's.
    pub is_interpreter: bool,
    pub is_starter: bool,
    pub size: usize,
}

struct File {
    path: String,
    text: String,
    code: Code,
    /// How many kinds of structure its largest evaluator deals with.
    clauses: usize,
    is_starter: bool,
}

impl Files {
    /// Saves each source as clean UTF-8, which is all that Racket reads. `entries` are the names
    /// that an evaluator may have, and `wanted` is the name that the assignment asks for.
    pub fn prepare(
        sandbox: &Sandbox,
        submitted: &[SubmittedFile],
        entries: &[&str],
        wanted: Option<&str>,
        hints: &Hints,
    ) -> Result<Files, RunError> {
        let mut files: Vec<File> =
            sources(sandbox, submitted)?.map(|it| File::new(it, hints)).collect();
        let paths: Vec<String> = files.iter().map(|file| file.path.clone()).collect();
        let has_entry = |file: &File| entries.iter().any(|name| file.text_defines(name));
        files.sort_by_cached_key(|file| {
            let is_work = !has_part(base_name(&file.path), NOT_THE_WORK);
            let is_wanted = is_named(&file.path, wanted);
            let evaluates = has_entry(file) && file.clauses > 0;
            let has_code = file.clauses > 0 || has_entry(file);
            let likelihood = (has_code, !file.is_starter, is_wanted, evaluates, is_work);
            Reverse((likelihood, file.clauses, file.text.len()))
        });
        let mut chosen: Vec<&File> = Vec::new();
        if let Some(given) = &hints.file {
            let named = |file: &&File| is_named(&file.path, Some(given));
            let found =
                files.iter().find(|it| it.path == *given).or_else(|| files.iter().find(named));
            chosen.push(found.ok_or_else(|| {
                RunError::NeedsReview(Doubt {
                    reason: format!("There is no Racket file `{given}`."),
                    constructs: Vec::new(),
                    settled_by: files
                        .first()
                        .map(|likeliest| format!("file = {:?}", likeliest.path)),
                })
            })?);
        }
        let count = if chosen.is_empty() { MOST_CANDIDATES } else { 1 };
        for file in &files {
            let is_new = |known: &&File| known.text != file.text && !known.uses(file, &files);
            let may_run = has_entry(file) || file.has_evaluator();
            if chosen.is_empty() || (chosen.len() < count && may_run && chosen.iter().all(is_new)) {
                chosen.push(file);
            }
        }
        let candidate = |file: &&File| Candidate {
            paths: file.with_later_scripts(&files),
            is_interpreter: file.has_evaluator(),
            is_starter: file.is_starter,
            size: file.text.len(),
        };
        Ok(Files {
            submitted: paths.len(),
            paths,
            candidates: chosen.iter().map(candidate).collect(),
        })
    }

    /// Adds those of the teacher's files whose names the submission does not have.
    pub fn add_support(
        &mut self,
        sandbox: &Sandbox,
        support: &[SubmittedFile],
    ) -> Result<(), RunError> {
        for SubmittedFile { path, bytes } in support {
            if self.paths.iter().all(|own| stem(own) != stem(path)) {
                sandbox.write(base_name(path), bytes)?;
                self.paths.push(base_name(path).to_owned());
            }
        }
        Ok(())
    }
}

fn sources(
    sandbox: &Sandbox,
    submitted: &[SubmittedFile],
) -> Result<impl Iterator<Item = Text>, RunError> {
    let (in_editor_format, others): (Vec<_>, Vec<_>) =
        submitted.iter().cloned().partition(is_in_editor_format);
    let mut sources = match texts(&others, &EXTENSIONS) {
        Err(reason) if in_editor_format.is_empty() => return Err(RunError::NotLoaded(reason)),
        found => found.unwrap_or_default(),
    };
    for Text { path, text } in &sources {
        fs::write(sandbox.folder().join(path), text)?;
    }
    // The format keeps its text legible enough to rank the file by.
    sources.extend(in_editor_format.into_iter().map(|SubmittedFile { path, bytes }| Text {
        path,
        text: String::from_utf8_lossy(&bytes).into_owned(),
    }));
    sources.sort_by(|one, other| one.path.cmp(&other.path));
    Ok(sources.into_iter().take(MOST_FILES))
}

fn is_in_editor_format(file: &SubmittedFile) -> bool {
    has_extension(&file.path, &EXTENSIONS)
        && file.bytes.windows(6).take(64).any(|window| window == b"WXME01")
}

fn stem(path: &str) -> String {
    let name = base_name(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_lowercase()
}

impl File {
    fn new(Text { path, text }: Text, hints: &Hints) -> File {
        let code = Code::of_text(&text);
        let clauses = code.functions.iter().map(|it| code.clauses(it).len()).max().unwrap_or(0);
        let is_copy = |bytes: &Vec<u8>| {
            String::from_utf8_lossy(bytes).split_whitespace().eq(text.split_whitespace())
        };
        let is_starter = hints.starter.iter().any(is_copy);
        File { path, text, code, clauses, is_starter }
    }

    fn text_defines(&self, name: &str) -> bool {
        self.code.function(name).is_some() || self.text.contains(&format!("(define ({name} "))
    }

    fn has_evaluator(&self) -> bool {
        let named = self.code.functions.iter().filter(|it| has_part(&it.name, EVALUATOR));
        named.into_iter().any(|function| self.code.clauses(function).len() >= 3)
    }

    fn is_script(&self) -> bool {
        !["#lang", "#reader", "(module "].iter().any(|header| self.text.contains(header))
    }

    /// Whether loading this file loads the other one too.
    fn uses(&self, other: &File, all: &[File]) -> bool {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![self]);
        while let Some(file) = waiting.pop() {
            let is_import = |form: &&Datum| {
                matches!(form.head(), Some("require" | "lazy-require" | "load" | "include"))
            };
            let imports = file.code.forms.iter().filter(is_import).flat_map(Datum::descendants);
            for name in imports.filter_map(Datum::string).map(stem) {
                if reached.insert(name.clone()) {
                    waiting.extend(all.iter().filter(|file| stem(&file.path) == name));
                }
            }
        }
        reached.contains(&stem(&other.path)) || self.with_later_scripts(all).contains(&other.path)
    }

    /// A script without an interpreter of its own completes this one if it defines what this one
    /// defines or uses, as the files of EOPL's second edition do.
    fn with_later_scripts(&self, all: &[File]) -> Vec<String> {
        let used: BTreeSet<&str> = self.code.forms.iter().flat_map(Datum::symbols).collect();
        let completes = |other: &&File| {
            let is_whole = other.has_evaluator() && other.text.len() * 2 > self.text.len();
            let name = base_name(&other.path);
            let is_loaded = other.path == self.path || self.text.contains(&format!("{name}\")"));
            let is_unrelated = other.is_starter
                || has_part(name, NOT_THE_WORK)
                || other.code.defined().is_disjoint(&used);
            let is_left_out = is_whole || is_loaded || is_unrelated;
            other.is_script() && !is_left_out
        };
        let later = all.iter().filter(|_| self.is_script()).filter(completes);
        let later: BTreeSet<&String> = later.map(|file| &file.path).collect();
        [&self.path].into_iter().chain(later).cloned().collect()
    }
}
