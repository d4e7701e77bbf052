//! Choosing the student's work among the files that hold an interpreter, and saying which it is.

use std::cmp::Reverse;

use super::context::Context;
use super::convention::review;
use super::loading::{self, Candidate};
use super::session::Session;
use super::vocabulary::words;
use crate::grade::record::Doubt;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::grade::submissions::sources::{Text, is_named};
use crate::ocaml::tokens;

/// Each costs a process, and a submission with many files would use up its time on them.
const MOST_CANDIDATES: usize = 5;

/// What a file is, by its name and contents. The likeliest to be the work comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Work,
    /// A draft, a backup or a test.
    Aside,
    Starter,
}

struct Tried<'a> {
    path: String,
    size: usize,
    standing: Standing,
    is_wanted: bool,
    /// With whether it got each sample right.
    outcome: Result<(Session<'a>, Vec<bool>), RunError>,
}

pub fn standing(file: &Text, starter: &[Vec<u8>]) -> Standing {
    const ASIDE: [&str; 23] = [
        "test",
        "tests",
        "testing",
        "testcases",
        "draft",
        "old",
        "backup",
        "bak",
        "tmp",
        "temp",
        "debug",
        "scratch",
        "starter",
        "skeleton",
        "template",
        "bozza",
        "vecchio",
        "prova",
        "prove",
        "borrador",
        "viejo",
        "prueba",
        "pruebas",
    ];
    let is_same = |bytes: &Vec<u8>| {
        let given = crate::source::decode(bytes).unwrap_or_default();
        tokens(&given).iter().map(|it| it.text).eq(tokens(&file.text).iter().map(|it| it.text))
    };
    let words = words(&file.path.replace(|it: char| !it.is_alphabetic(), "_"));
    match () {
        () if starter.iter().any(is_same) => Standing::Starter,
        () if words.iter().any(|word| ASIDE.contains(&word.as_str())) => Standing::Aside,
        () => Standing::Work,
    }
}

/// `wanted` is the name that the assignment gives the file, and `support` the teacher's files.
pub fn open<'a>(
    sandbox: &'a Sandbox,
    context: &Context<'a>,
    (files, support): (&[SubmittedFile], &[SubmittedFile]),
    wanted: Option<&str>,
) -> Result<Session<'a>, RunError> {
    let texts = loading::texts(files, support).map_err(RunError::NotLoaded)?;
    let entries = context.entries();
    let mut candidates = loading::candidates(&texts, &|phrase| phrase.defines(&entries));
    candidates.retain(|it| files.iter().any(|file| file.path == it.file.path));
    if let Some(told) = &context.hints.file {
        candidates = told_file(&texts, candidates, told)?;
    }
    let starter = &context.hints.starter;
    let rank = |it: &Candidate| (standing(it.file, starter), !is_named(&it.file.path, wanted));
    candidates.sort_by_cached_key(rank);
    candidates.truncate(MOST_CANDIDATES);
    let mut tried = Vec::new();
    for candidate in &candidates {
        let ((standing, is_other), Text { path, text }) = (rank(candidate), candidate.file);
        let outcome = match load(sandbox, context, candidate, texts.len() > 1) {
            Ok(mut session) if candidates.len() > 1 => session.rights().map(|it| (session, it)),
            Ok(session) => Ok((session, Vec::new())),
            Err(error @ (RunError::NotLoaded(_) | RunError::NeedsReview(_))) => Err(error),
            Err(error) => return Err(error),
        };
        let is_enough = outcome.is_ok() && !candidate.has_entry;
        tried.push(Tried {
            path: path.clone(),
            size: text.len(),
            standing,
            is_wanted: !is_other,
            outcome,
        });
        if is_enough {
            tried.drain(..tried.len() - 1);
            break;
        }
    }
    best(tried)
}

/// The teacher may name the interpreter's own file, or one that loads it.
fn told_file<'t>(
    texts: &'t [Text],
    mut candidates: Vec<Candidate<'t>>,
    told: &str,
) -> Result<Vec<Candidate<'t>>, RunError> {
    let mut paths = texts.iter().map(|file| file.path.as_str());
    let path =
        paths.clone().find(|it| *it == told).or_else(|| paths.find(|it| is_named(it, Some(told))));
    let path = path.ok_or_else(|| {
        review(
            format!("It has no OCaml file `{told}`."),
            texts.first().map(|it| file_line(&it.path)),
        )
    })?;
    if candidates.iter().any(|it| it.file.path == path) {
        candidates.retain(|it| it.file.path == path);
        return Ok(candidates);
    }
    let mut all = loading::candidates(texts, &|_| false);
    all.retain(|it| it.file.path == path);
    Ok(all)
}

/// Of several ways to load a file that all fail, the likeliest has its reason given.
fn load<'a>(
    sandbox: &'a Sandbox,
    context: &Context<'a>,
    candidate: &Candidate,
    has_several: bool,
) -> Result<Session<'a>, RunError> {
    let mut first = None;
    for script in &candidate.scripts {
        match Session::open(sandbox, context, &script.phrases) {
            Ok(mut session) => {
                let paths: indexmap::IndexSet<&str> =
                    script.phrases.iter().map(|it| &*it.path).collect();
                let loaded = format!("Loaded: {}.", Vec::from_iter(paths).join(", "));
                session.notes.extend(has_several.then_some(loaded));
                return Ok(session);
            }
            Err(error @ RunError::NotLoaded(_)) => drop(first.get_or_insert(error)),
            Err(error @ RunError::NeedsReview(_)) => first = Some(error),
            Err(error) => return Err(error),
        }
    }
    Err(first.unwrap_or(RunError::NotLoaded(String::new())))
}

fn file_line(path: &str) -> String {
    format!("file = {}", toml::Value::from(path))
}

impl Tried<'_> {
    fn score(&self) -> usize {
        self.outcome.as_ref().map_or(0, |(_, rights)| rights.iter().filter(|&&it| it).count())
    }
}

/// The candidates are in order of their standing.
fn best(mut tried: Vec<Tried<'_>>) -> Result<Session<'_>, RunError> {
    let most = tried.iter().map(Tried::score).max().unwrap_or(0);
    let rank = |(_, it): &(usize, &Tried)| {
        (it.score() * 2 < most, it.standing, Reverse(it.score()), !it.is_wanted, Reverse(it.size))
    };
    let loaded = tried.iter().enumerate().filter(|(_, it)| it.outcome.is_ok());
    let at = loaded.min_by_key(rank).map(|(at, _)| at);
    let has_work = tried.iter().any(|it| it.standing < Standing::Starter);
    let at = at.filter(|&at| tried[at].standing < Standing::Starter || !has_work);
    let at =
        at.or_else(|| tried.iter().position(|it| it.standing < Standing::Starter)).unwrap_or(0);
    if tried.is_empty() {
        return Err(RunError::NotLoaded("the submission has no .ml file".to_owned()));
    }
    let Tried { path, size, standing, is_wanted, outcome } = tried.remove(at);
    let (mut session, rights) = outcome?;
    let is_likelier = |it: &&Tried| {
        it.standing < standing || it.standing == standing && it.is_wanted && !is_wanted
    };
    if let Some(Tried { path: other, outcome: Err(error), .. }) =
        tried.iter().filter(is_likelier).find(|it| it.outcome.is_err() && it.size * 2 > size)
    {
        let reason = format!(
            "`{other}` seems to be the work, but only `{path}` loads. In `{other}`: {error}"
        );
        return Err(review(reason, Some(file_line(other))));
    }
    let is_rival = |it: &&Tried| match &it.outcome {
        Ok((_, theirs)) => {
            it.standing <= standing
                && it.score() * 2 >= most
                && theirs.iter().zip(&rights).any(|(theirs, ours)| *theirs && !ours)
        }
        Err(_) => it.standing <= standing && it.size > size,
    };
    session.doubts.extend(tried.iter().find(is_rival).map(|rival| Doubt {
        reason: format!("`{path}` was graded, but `{}` has an interpreter too.", rival.path),
        constructs: Vec::new(),
        settled_by: Some(file_line(&path)),
    }));
    let others: Vec<&str> = tried.iter().map(|it| it.path.as_str()).collect();
    if !others.is_empty() {
        session.notes.push(format!(
            "The interpreter in {path} was graded. Passed over: {}.",
            others.join(", ")
        ));
    }
    Ok(session)
}
