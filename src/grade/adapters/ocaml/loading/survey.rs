//! What the text of a script shows, before any of it is run.

use std::cmp::Reverse;
use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};

use super::phrases::{Phrase, Role, last_part};
use crate::grade::adapters::ocaml::vocabulary::{Name, type_named};
use crate::ocaml::{Kind, Token, tokens, unquoted};

const MOST_OPERATORS: usize = 40;
const MOST_GLOBALS: usize = 40;
const MOST_MODULES: usize = 20;
/// What makes a global variable, and the driver's function that keeps its first contents.
const MAKERS: [(&str, &str); 6] = [
    ("ref", "keep_ref"),
    ("Hashtbl", "keep_table"),
    ("Array", "keep_array"),
    ("Buffer", "keep_buffer"),
    ("Stack", "keep_stack"),
    ("Queue", "keep_queue"),
];

#[derive(Default)]
pub struct Survey {
    /// The names that it defines, with their modules. Those of the longest phrase come first, since
    /// that is likely the interpreter.
    pub names: Vec<String>,
    pub modules: Vec<String>,
    /// It has the commands of Pisa's imperative language.
    pub has_commands: bool,
    /// The strings in its patterns that may stand for operators.
    pub operators: Vec<String>,
    /// Its strings that name types, the commonest first.
    pub type_strings: Vec<String>,
    /// Phrases that make the driver put each global variable back before every program.
    pub resets: Vec<String>,
    /// The global variables that are buffers.
    pub buffers: Vec<String>,
    /// For each definition in order, its names and the names that its text uses.
    pub definitions: Vec<(Vec<String>, HashSet<String>)>,
}

impl Survey {
    pub fn of(script: &[Phrase]) -> Survey {
        let mut longest: Vec<&Phrase> = script.iter().collect();
        longest.sort_by_key(|phrase| Reverse(phrase.text.len()));
        let names: IndexSet<String> = longest.into_iter().flat_map(Phrase::full_names).collect();
        let mut survey = Survey { names: names.into_iter().collect(), ..Survey::default() };
        let (mut operators, mut types) = (IndexSet::new(), IndexMap::<String, usize>::new());
        for phrase in script.iter().flat_map(Phrase::pieces).filter(|it| it.role != Role::Test) {
            let tokens = tokens(&phrase.text);
            survey.has_commands |= tokens.iter().any(|it| ["Assign", "While"].contains(&it.text));
            survey.add_globals(&tokens);
            operators.extend(tokens.windows(3).filter_map(operator));
            let strings =
                tokens.iter().filter(|it| it.kind == Kind::Str).map(|it| unquoted(it.text));
            strings
                .filter(|it| type_named(it).is_some())
                .for_each(|it| *types.entry(it).or_default() += 1);
            if let Role::Module(name) = &phrase.role {
                survey.modules.extend((survey.modules.len() < MOST_MODULES).then(|| name.clone()));
            }
            let used =
                tokens.iter().filter(|it| it.kind == Kind::Lower).map(|it| it.text.to_owned());
            let defined = phrase.names.iter().map(|name| last_part(name).to_owned());
            survey.definitions.push((defined.collect(), used.collect()));
        }
        types.sort_by_cached_key(|_, count| Reverse(*count));
        survey.type_strings = types.into_keys().collect();
        survey.operators = operators.into_iter().take(MOST_OPERATORS).collect();
        survey
    }

    fn add_globals(&mut self, tokens: &[Token]) {
        for (at, pair) in tokens.windows(2).enumerate() {
            let Some((_, keep)) =
                MAKERS.iter().find(|it| pair[0].text == "=" && pair[1].text == it.0)
            else {
                continue;
            };
            let start =
                tokens[..at].iter().rev().take(20).position(|it| ["let", "and"].contains(&it.text));
            let Some(name) = start.map(|back| tokens[at - back].text) else { continue };
            let globals = self.names.iter().filter(|it| last_part(it) == name);
            let room = MOST_GLOBALS.saturating_sub(self.resets.len());
            self.buffers
                .extend(globals.clone().take(room).filter(|_| *keep == "keep_buffer").cloned());
            self.resets.extend(globals.take(room).map(|name| format!("Denota.{keep} {name};;")));
        }
    }

    /// The names that the definitions of these functions use, directly or through others.
    pub fn used_by<'s>(&'s self, functions: &[&'s str]) -> HashSet<&'s str> {
        let mut used: HashSet<&str> = functions.iter().map(|name| last_part(name)).collect();
        for (defined, names) in self.definitions.iter().rev() {
            if defined.iter().any(|name| used.contains(name.as_str())) {
                used.extend(names.iter().map(String::as_str));
            }
        }
        used
    }
}

/// A string in a pattern that is a sign, or the name of an operation.
fn operator(window: &[Token]) -> Option<String> {
    let [before, literal @ Token { kind: Kind::Str, .. }, after] = window else { return None };
    let is_pattern = ["|", "with", "function", "(", ","].contains(&before.text)
        && ["->", "|", ","].contains(&after.text);
    let text =
        is_pattern.then(|| unquoted(literal.text)).filter(|it| (1..=12).contains(&it.len()))?;
    let is_sign = text.chars().all(|it| "+-*/%=<>!&|^~@:".contains(it));
    (is_sign
        || type_named(&text).is_none() && !Name::new(&text).meanings.is_empty() && text.len() > 1)
        .then_some(text)
}
