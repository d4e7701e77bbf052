//! Deciding which of a submission's files to load, and in what order.

use std::cmp::Reverse;

use super::phrases::{self, Phrase, Role};
use crate::grade::submissions::sources::{Text, base_name, is_named};
use crate::ocaml::{self, Kind};

/// Each attempt costs a process, and a submission with many files would use up its time on them.
const MOST_ATTEMPTS: usize = 4;

/// The phrases of one way to load a submission.
pub type Script = Vec<Phrase>;

struct Files<'a> {
    texts: &'a [Text],
    phrases: Vec<Vec<Phrase>>,
}

/// The scripts to try, the likeliest first. `entries` are the likely names of the interpreter.
pub fn scripts(texts: &[Text], wanted: Option<&str>, entries: &[&str]) -> Vec<Script> {
    let phrases = texts.iter().map(|file| phrases::split(&file.path, &file.text)).collect();
    let files = Files { texts, phrases };
    let defines_entry = |script: &[Phrase]| {
        script.iter().flat_map(|phrase| &phrase.names).any(|name| entries.contains(&name.as_str()))
    };
    let mut ranked: Vec<(usize, Script)> =
        (0..texts.len()).map(|file| (file, files.expanded(file, &mut Vec::new()))).collect();
    ranked.sort_by_key(|(file, script)| {
        let (own, Text { path, text }) = (&files.phrases[*file], &texts[*file]);
        Reverse((defines_entry(script), is_named(path, wanted), defines_entry(own), text.len()))
    });
    ranked.truncate(MOST_ATTEMPTS - 1);
    let together =
        ranked.first().filter(|_| texts.len() > 1).map(|(main, _)| files.together(*main));
    ranked.into_iter().map(|(_, script)| script).chain(together).collect()
}

impl Files<'_> {
    /// A file's phrases, with those of the files that it uses or names as modules.
    fn expanded(&self, file: usize, seen: &mut Vec<usize>) -> Script {
        if seen.contains(&file) {
            return Vec::new();
        }
        seen.push(file);
        let mut script = Vec::new();
        for (other, name) in self.modules_named_in(file) {
            let (needs, own): (Script, Script) = self
                .expanded(other, seen)
                .into_iter()
                .partition(|it| it.path != self.texts[other].path);
            script.extend(needs.into_iter().chain(as_module(&name, &own)));
        }
        for phrase in &self.phrases[file] {
            match &phrase.role {
                Role::Use(path) if let Some(used) = self.find(path) => {
                    script.extend(self.expanded(used, seen));
                }
                _ => script.push(phrase.clone()),
            }
        }
        script
    }

    /// All the files with `main` last and those that define types first, for a submission whose
    /// author pasted them into the toplevel one after another.
    fn together(&self, main: usize) -> Script {
        let defines_types = |file: usize| {
            self.phrases[file].iter().any(|phrase| phrase.text.trim_start().starts_with("type"))
        };
        let mut order: Vec<usize> = (0..self.texts.len()).collect();
        order.sort_by_key(|&file| (file == main, !defines_types(file)));
        let phrases = order.into_iter().flat_map(|file| self.phrases[file].iter().cloned());
        phrases.filter(|phrase| !matches!(phrase.role, Role::Use(_))).collect()
    }

    /// By its name alone, since `#use` often has a path on the student's own machine.
    fn find(&self, path: &str) -> Option<usize> {
        let exact = self.texts.iter().position(|file| file.path == path);
        exact.or_else(|| self.texts.iter().position(|file| is_named(&file.path, Some(path))))
    }

    fn modules_named_in(&self, file: usize) -> Vec<(usize, String)> {
        let tokens = ocaml::tokens(&self.texts[file].text);
        let is_own =
            |name: &str| self.phrases[file].iter().any(|it| it.role == Role::Module(name.into()));
        let mentions = tokens.windows(2).filter_map(|pair| match (pair[0].text, pair[1].text) {
            ("open" | "include", name) => Some(name),
            (name, ".") if pair[0].kind == Kind::Upper => Some(name),
            _ => None,
        });
        let mentions: indexmap::IndexSet<&str> = mentions.collect();
        let siblings = mentions.into_iter().filter(|name| !is_own(name)).filter_map(|name| {
            let wanted = format!("{name}.ml");
            let found =
                self.texts.iter().position(|it| base_name(&it.path).eq_ignore_ascii_case(&wanted));
            Some((found?, name.to_owned()))
        });
        siblings.collect()
    }
}

/// A file as the module that a compiler would make of it, less its tests.
fn as_module(name: &str, phrases: &[Phrase]) -> Option<Phrase> {
    let kept = || {
        phrases.iter().filter(|it| it.role != Role::Test && !it.text.trim_start().starts_with('#'))
    };
    let body: Vec<String> = kept().map(Phrase::located).collect();
    Some(Phrase {
        text: format!("module {name} = struct\n{}end", body.join(";;\n")),
        role: Role::Module(name.to_owned()),
        names: kept().flat_map(|phrase| phrase.names.clone()).collect(),
        ..phrases.first()?.clone()
    })
}
