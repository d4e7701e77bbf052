//! What is known of the constructs of the course's language, whose programs are to be written.

use std::collections::{BTreeMap, BTreeSet};

use crate::grade::adapters::grammar::Syntax;
use crate::grade::adapters::racket::code::words::stem;
use crate::grade::adapters::racket::sllgen::{keyword, words_of};
use crate::tree::Tree;

#[derive(Default)]
pub struct Source {
    syntax: Option<&'static Syntax>,
    pub constructs: BTreeMap<String, Construct>,
}

#[derive(Default)]
pub struct Construct {
    pub keyword: String,
    /// All its words, if they are known.
    pub words: BTreeSet<String>,
    /// Of the name of its rule or constructor.
    pub stem: String,
}

impl Source {
    /// A built-in language names most constructs by their keywords.
    pub fn built_in(constructs: &[&str]) -> Source {
        let known = |name: &&str| {
            let (keyword, stem) = (name.to_lowercase(), name.to_string());
            (name.to_string(), Construct { keyword, stem, words: BTreeSet::new() })
        };
        Source { syntax: None, constructs: constructs.iter().map(known).collect() }
    }

    /// `rule_names` are by construct.
    pub fn own(syntax: &'static Syntax, rule_names: &BTreeMap<String, String>) -> Source {
        let named = syntax.grammar.productions.iter().filter(|it| !it.construct.is_empty());
        let constructs = named.map(|production| {
            let parts = layout_parts(&production.layout);
            let construct = Construct {
                keyword: keyword(parts.iter().map(Option::as_deref)),
                words: words_of(parts.iter().flatten().map(String::as_str)),
                stem: stem(rule_names.get(&production.construct).unwrap_or(&production.construct)),
            };
            (production.construct.clone(), construct)
        });
        Source { syntax: Some(syntax), constructs: constructs.collect() }
    }

    /// The construct at the root of `tree`. It is empty for punctuation.
    pub fn construct(&self, tree: &Tree) -> &'static str {
        match self.syntax.and_then(|syntax| syntax.production(tree)) {
            Some(production) => &production.construct,
            None => tree.form().map_or("", |form| form.construct),
        }
    }
}

/// The texts of a layout, with `None` for each hole.
pub fn layout_parts(layout: &str) -> Vec<Option<String>> {
    let (mut parts, mut text) = (Vec::new(), String::new());
    let mut letters = layout.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '%' => {
                while letters.next_if(char::is_ascii_digit).is_some() {}
                parts.extend([Some(std::mem::take(&mut text)), None]);
            }
            '@' => text.push(letters.next().filter(|it| ['@', '%'].contains(it)).unwrap_or(' ')),
            _ => text.push(letter),
        }
    }
    parts.push(Some(text));
    parts.retain(|part| part.as_ref().is_none_or(|text| !text.trim().is_empty()));
    parts
}
