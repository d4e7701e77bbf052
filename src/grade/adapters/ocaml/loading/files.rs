//! Deciding which of a submission's files to load, and in what order.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};

use super::phrases::{self, Phrase, Role};
use crate::grade::submissions::SubmittedFile;
use crate::grade::submissions::sources::{self, Text, base_name, has_extension, is_named};
use crate::ocaml::{self, Kind};

/// Each attempt costs a process, and a submission with many files would use up its time on them.
const MOST_SCRIPTS: usize = 3;
const MOST_FILES: usize = 100;

/// One way to load a submission.
pub struct Script {
    /// The file that it starts from.
    pub root: String,
    pub phrases: Vec<Phrase>,
}

/// A file that may hold the interpreter.
pub struct Candidate<'t> {
    pub file: &'t Text,
    /// It defines a function with an interpreter's name.
    pub has_entry: bool,
    /// The ways to load it, the likeliest first.
    pub scripts: Vec<Script>,
}

struct Files<'a> {
    texts: &'a [Text],
    phrases: Vec<Vec<Phrase>>,
    /// For each file, the modules that it names, with the library's name if one stands before.
    mentions: Vec<IndexSet<(&'a str, Option<&'a str>)>>,
}

/// The sources of a submission, with the teacher's files that it lacks. An interface counts only if
/// its module has no other file.
pub fn texts(files: &[SubmittedFile], support: &[SubmittedFile]) -> Result<Vec<Text>, String> {
    let is_built =
        |file: &SubmittedFile| file.path.split('/').any(|it| ["_build", "_opam"].contains(&it));
    let own: Vec<SubmittedFile> =
        files.iter().filter(|file| is_source(file) && !is_built(file)).cloned().collect();
    let mut texts = sources::texts(&own, &["ml"])?;
    texts.truncate(MOST_FILES);
    let interfaces = own.iter().filter(|file| has_extension(&file.path, &["mli"])).take(MOST_FILES);
    let is_module = |file: &&SubmittedFile| has_extension(&file.path, &["ml", "mli"]);
    for file in interfaces.chain(support.iter().filter(is_module)) {
        let is_there = texts.iter().any(|it| module_name(&it.path) == module_name(&file.path));
        if let Some(text) = crate::source::decode(&file.bytes).ok().filter(|_| !is_there) {
            texts.push(Text { path: file.path.clone(), text });
        }
    }
    texts.iter_mut().for_each(|it| it.text = phrases::with_plain_names(&it.text));
    Ok(texts)
}

fn is_source(file: &SubmittedFile) -> bool {
    has_extension(&file.path, &["ml", "mli", "txt"]) || !base_name(&file.path).contains('.')
}

fn module_name(path: &str) -> String {
    let name = base_name(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_lowercase()
}

/// The files that define an interpreter, or all of them if none does; the largest first.
pub fn candidates<'t>(texts: &'t [Text], is_entry: &dyn Fn(&Phrase) -> bool) -> Vec<Candidate<'t>> {
    let split = |Text { path, text }: &Text| match has_extension(path, &["mli"]) {
        true => phrases::of_interface(path, text),
        false => phrases::split(path, text),
    };
    let mentions = texts.iter().map(|file| modules_named_in(&file.text)).collect();
    let files = Files { texts, phrases: texts.iter().map(split).collect(), mentions };
    let has_entry: Vec<bool> = files.phrases.iter().map(|all| all.iter().any(is_entry)).collect();
    let mut order: Vec<usize> = (0..texts.len()).collect();
    order.sort_by_key(|&file| Reverse(texts[file].text.len()));
    let mut scripts: IndexMap<usize, Vec<Script>> =
        order.iter().map(|&it| (it, Vec::new())).collect();
    for &root in &order {
        let phrases = files.expanded(root, &mut Vec::new());
        let last = phrases.iter().rfind(|phrase| is_entry(phrase));
        let home = last.and_then(|last| texts.iter().position(|it| it.path == last.path));
        let own = &mut scripts[&home.unwrap_or(root)];
        let script = Script { root: texts[root].path.clone(), phrases };
        own.insert(if home == Some(root) { 0 } else { own.len() }, script);
        own.truncate(MOST_SCRIPTS);
    }
    scripts.retain(|&file, all| !all.is_empty() && (has_entry[file] || !has_entry.contains(&true)));
    let candidate = |(file, mut scripts): (usize, Vec<Script>)| {
        scripts.extend((texts.len() > 1).then(|| files.together(file, &has_entry)));
        Candidate { file: &texts[file], has_entry: has_entry[file], scripts }
    };
    scripts.into_iter().map(candidate).collect()
}

impl Files<'_> {
    /// A file's phrases, with those of the files that it uses or names as modules.
    fn expanded(&self, file: usize, seen: &mut Vec<usize>) -> Vec<Phrase> {
        if seen.contains(&file) {
            return Vec::new();
        }
        seen.push(file);
        let mut script = self.modules_for(file, seen);
        for phrase in &self.phrases[file] {
            match &phrase.role {
                Role::Use(path) if let Some(used) = self.find(file, path) => {
                    script.extend(self.expanded(used, seen));
                }
                _ => script.push(phrase.clone()),
            }
        }
        script
    }

    /// The modules that a file needs: its siblings, the libraries that hold them, and `Str`.
    fn modules_for(&self, file: usize, seen: &mut Vec<usize>) -> Vec<Phrase> {
        let (mut script, path) = (Vec::new(), &self.texts[file].path);
        let is_own =
            |name: &str| self.phrases[file].iter().any(|it| it.role == Role::Module(name.into()));
        let sibling = |name: &str| {
            let wanted = name.to_lowercase();
            self.nearest(file, &|path| module_name(path) == wanted).filter(|_| !is_own(name))
        };
        let mut libraries: IndexMap<&str, String> = IndexMap::new();
        for &(name, outer) in &self.mentions[file] {
            let Some(other) = sibling(name) else {
                let load = "#directory \"+str\";; #load \"str.cma\"";
                script.extend(phrases::split(path, if name == "Str" { load } else { "" }));
                continue;
            };
            let all = self.expanded(other, seen).into_iter();
            let is_directive = |it: &Phrase| it.text.trim_start().starts_with('#');
            let (mut own, needs): (Vec<Phrase>, Vec<Phrase>) =
                all.partition(|it| it.path == self.texts[other].path && !is_directive(it));
            own.retain(|it| it.role != Role::Test);
            script.extend(needs.into_iter().chain(Phrase::module(name, own)));
            if let Some(library) = outer.filter(|it| sibling(it).is_none() && !is_own(it)) {
                *libraries.entry(library).or_default() += &format!("module {name} = {name} ");
            }
        }
        let libraries =
            libraries.iter().map(|(name, body)| format!("module {name} = struct {body}end"));
        script.extend(libraries.flat_map(|text| phrases::split(path, &text)));
        script
    }

    /// The files that hold no interpreter, those that define types first, and then `main`. That is
    /// for a submission whose author pasted them into the toplevel one after another.
    fn together(&self, main: usize, has_entry: &[bool]) -> Script {
        let defines_types = |file: usize| {
            self.phrases[file].iter().any(|phrase| phrase.text.trim_start().starts_with("type"))
        };
        let mut order: Vec<usize> =
            (0..self.texts.len()).filter(|&it| it == main || !has_entry[it]).collect();
        order.sort_by_key(|&file| (file == main, !defines_types(file)));
        let phrases = order.into_iter().flat_map(|file| self.phrases[file].iter().cloned());
        let phrases = phrases.filter(|phrase| !matches!(phrase.role, Role::Use(_))).collect();
        Script { root: self.texts[main].path.clone(), phrases }
    }

    /// The file that `#use` means: the one beside the file that says it, or else the nearest of that
    /// name, since the path is often one on the student's own machine.
    fn find(&self, from: usize, path: &str) -> Option<usize> {
        let mut parts: Vec<&str> = self.texts[from].path.split('/').collect();
        parts.pop();
        for part in path.split(['/', '\\']).filter(|part| *part != ".") {
            if part == ".." {
                parts.pop();
            } else {
                parts.push(part);
            }
        }
        let (beside, ending) = (parts.join("/"), format!("/{path}"));
        (self.texts.iter().position(|file| file.path == beside))
            .or_else(|| self.nearest(from, &|other| other == path || other.ends_with(&ending)))
            .or_else(|| self.nearest(from, &|other| is_named(other, Some(path))))
    }

    /// Of the other files that pass a test, the one that shares the most folders with `from`.
    fn nearest(&self, from: usize, test: &dyn Fn(&str) -> bool) -> Option<usize> {
        let closeness = |file: &usize| {
            let (ours, theirs) =
                (self.texts[from].path.split('/'), self.texts[*file].path.split('/'));
            (ours.zip(theirs.clone()).take_while(|(a, b)| a == b).count(), Reverse(theirs.count()))
        };
        let others =
            (0..self.texts.len()).rev().filter(|&it| it != from && test(&self.texts[it].path));
        others.max_by_key(closeness)
    }
}

fn modules_named_in(text: &str) -> IndexSet<(&str, Option<&str>)> {
    const MOST_MODULES: usize = 200;
    let tokens = ocaml::tokens(text);
    let text_at = |at: Option<usize>| at.and_then(|at| tokens.get(at)).map_or("", |it| it.text);
    let mention = |at: usize| {
        let before = |distance| text_at(at.checked_sub(distance));
        let is_alias = before(1) == "=" && before(3) == "module";
        let is_opened = ["open", "include"].iter().any(|it| [before(1), before(3)].contains(it));
        let is_module = is_alias || is_opened || text_at(Some(at + 1)) == ".";
        let outer = (before(1) == ".").then(|| before(2));
        (tokens[at].kind == Kind::Upper && is_module).then_some((tokens[at].text, outer))
    };
    let mut found: IndexSet<_> = (0..tokens.len()).filter_map(mention).collect();
    found.truncate(MOST_MODULES);
    found
}
