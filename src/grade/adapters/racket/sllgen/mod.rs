//! SLLGEN's lexical and grammar tables, with a scanner and a parser that follow them.

mod language;
mod parser;
mod scanner;
pub mod spacing;
mod variants;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

pub use language::Language;
pub use scanner::{Scanner, Token};
pub use variants::{Variant, keyword, split, words_of};

use super::code::{Code, Datum};
use crate::grade::adapters::grammar::Field;

/// Repetitions are nested at most so deep.
const MOST_NESTING: usize = 8;
const MOST_RULES: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Literal(String),
    /// A token of this class.
    Token(String),
    Sort(String),
    /// An `arbno`, or a `separated-list` with its separator.
    Repeat(Vec<Item>, Option<String>),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub sort: String,
    pub items: Vec<Item>,
    /// The constructor of its trees.
    pub name: String,
}

pub struct Tables {
    /// The two tables as they are written.
    pub written: [Datum; 2],
    /// Never empty. A program is of the first rule's sort.
    pub rules: Vec<Rule>,
    pub variants: Vec<Rc<Variant>>,
    pub scanner: Scanner,
    /// The classes of tokens that are words, the most used first. That is the identifiers'.
    pub word_classes: Vec<String>,
    starts: parser::Starts,
}

impl Tables {
    /// The tables that the code's parser is made from, or else any that have the right shape.
    pub fn find(code: &Code) -> Option<Tables> {
        let table = |written: &Datum| -> Option<Datum> {
            let named = written.symbol().and_then(|name| code.value(name));
            named.unwrap_or(written).quoted().cloned()
        };
        let given_to = |maker: &str| {
            let uses = code.descendants().filter(|form| form.head() == Some(maker));
            uses.take(8).find_map(|form| match form.after(1) {
                [lexicon, grammar] => Tables::new(table(lexicon)?, table(grammar)?),
                _ => None,
            })
        };
        let by_shape = || {
            let all = || code.forms.iter().filter_map(|form| form.after(2).first()?.quoted());
            let lexicon = all().find(|table| Scanner::new(table, &[]).is_some())?;
            let is_grammar = |table: &&Datum| Scanner::new(table, &[]).is_none();
            let tables = all().filter(is_grammar).take(50);
            (tables.filter_map(|grammar| Tables::new(lexicon.clone(), grammar.clone())))
                .find(|tables| code.structure(&tables.rules[0].name).is_some())
        };
        ["sllgen:make-string-parser", "sllgen:make-stream-parser", "sllgen:make-define-datatypes"]
            .into_iter()
            .find_map(given_to)
            .or_else(by_shape)
    }

    pub fn new(lexicon: Datum, grammar: Datum) -> Option<Tables> {
        let rows = Some(grammar.items()).filter(|rows| (1..=MOST_RULES).contains(&rows.len()))?;
        let sorts: Vec<&str> = rows.iter().filter_map(Datum::head).collect();
        let rule = |row: &Datum| match row.items() {
            [Datum::Symbol(sort), Datum::List(parts), Datum::Symbol(name)] => {
                let items = items(parts, &sorts, MOST_NESTING)?;
                Some(Rule { sort: sort.clone(), items, name: name.clone() })
            }
            _ => None,
        };
        let rules: Vec<Rule> = rows.iter().map(rule).collect::<Option<_>>()?;
        let all: Vec<&str> = rules.iter().flat_map(|rule| literals(&rule.items)).collect();
        let scanner = Scanner::new(&lexicon, &all)?;
        let (variants, starts) = (variants::of(&rules, &scanner), parser::Starts::new(&rules));
        let (written, word_classes) = ([lexicon, grammar], Vec::new());
        let tables = Tables { written, rules, variants, scanner, word_classes, starts };
        Some(Tables { word_classes: tables.find_word_classes(), ..tables })
    }

    fn find_word_classes(&self) -> Vec<String> {
        let mut uses: BTreeMap<&String, usize> = BTreeMap::new();
        for item in self.rules.iter().flat_map(|rule| flattened(&rule.items)) {
            if let Item::Token(class) = item {
                *uses.entry(class).or_default() += 1;
            }
        }
        let is_word = |class: &&String| matches!(self.field(class), Field::Word { .. });
        let mut classes: Vec<String> = uses.keys().copied().filter(is_word).cloned().collect();
        classes.sort_by_key(|class| Reverse(uses[class]));
        classes
    }

    pub fn start(&self) -> &str {
        &self.rules[0].sort
    }

    /// The term that builds the syntax tree of a program, unless the grammar refuses the program.
    pub fn term(&self, tokens: &[Token]) -> Option<Datum> {
        Some(self.parse(tokens)?.term(self))
    }
}

fn items(parts: &[Datum], sorts: &[&str], room: usize) -> Option<Vec<Item>> {
    let item = |part: &Datum| match part {
        Datum::String(text) => Some(Item::Literal(text.clone())),
        Datum::Symbol(name) if sorts.contains(&name.as_str()) => Some(Item::Sort(name.clone())),
        Datum::Symbol(name) => Some(Item::Token(name.clone())),
        _ => {
            let (inner, separator) = match (part.head()?, part.after(1)) {
                ("arbno", inner) => (inner, None),
                ("separated-list", [inner @ .., Datum::String(last)]) => {
                    (inner, Some(last.clone()))
                }
                _ => return None,
            };
            Some(Item::Repeat(items(inner, sorts, room.checked_sub(1)?)?, separator))
        }
    };
    parts.iter().map(item).collect()
}

/// The items and all that they repeat.
pub fn flattened(items: &[Item]) -> Vec<&Item> {
    let mut all = Vec::new();
    for item in items {
        all.push(item);
        if let Item::Repeat(inner, _) = item {
            all.extend(flattened(inner));
        }
    }
    all
}

pub fn literals(items: &[Item]) -> Vec<&str> {
    let all = flattened(items).into_iter().filter_map(|item| match item {
        Item::Literal(text) | Item::Repeat(_, Some(text)) => Some(text.as_str()),
        Item::Token(_) | Item::Sort(_) | Item::Repeat(_, None) => None,
    });
    all.collect()
}
