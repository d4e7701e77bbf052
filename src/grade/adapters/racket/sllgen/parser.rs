//! Parsing tokens by a grammar table, with one token of lookahead.

use std::collections::{BTreeMap, BTreeSet};

use super::scanner::Action;
use super::{Item, Rule, Tables, Token, flattened};
use crate::grade::adapters::racket::code::{Datum, is_number};
use crate::limits::deep;

/// A grammar that is recursive on the left would otherwise go on for ever.
const MOST_DEPTH: usize = 2000;

pub struct Derivation<'t> {
    pub rule: usize,
    /// One for each item of the rule that is no literal.
    pub parts: Vec<Part<'t>>,
}

pub enum Part<'t> {
    Token(&'t Token),
    Node(Derivation<'t>),
    Repeat(Vec<Vec<Part<'t>>>),
}

/// What a phrase can begin with.
#[derive(Clone, Default, PartialEq)]
struct Start {
    literals: BTreeSet<String>,
    classes: BTreeSet<String>,
    can_be_empty: bool,
}

pub struct Starts {
    sorts: BTreeMap<String, Start>,
    rules: Vec<Start>,
}

impl Start {
    fn admits(&self, token: &Token) -> bool {
        (token.action <= Action::Literal && self.literals.contains(&token.text))
            || self.classes.iter().any(|class| token.is_of(class))
    }

    fn add(&mut self, other: &Start) {
        self.literals.extend(other.literals.iter().cloned());
        self.classes.extend(other.classes.iter().cloned());
    }
}

impl Starts {
    pub fn new(rules: &[Rule]) -> Starts {
        let mut starts = Starts { sorts: BTreeMap::new(), rules: Vec::new() };
        // Each round follows one more rule that begins with a nonterminal.
        for _ in 0..32 {
            let before = starts.sorts.clone();
            starts.rules = rules.iter().map(|rule| starts.of(&rule.items)).collect();
            for (rule, start) in rules.iter().zip(&starts.rules) {
                let known = starts.sorts.entry(rule.sort.clone()).or_default();
                known.add(start);
                known.can_be_empty |= start.can_be_empty;
            }
            if starts.sorts == before {
                break;
            }
        }
        starts
    }

    fn of(&self, items: &[Item]) -> Start {
        let mut start = Start { can_be_empty: true, ..Start::default() };
        for item in items {
            start.can_be_empty = false;
            match item {
                Item::Literal(text) => drop(start.literals.insert(text.clone())),
                Item::Token(class) => drop(start.classes.insert(class.clone())),
                Item::Sort(sort) => {
                    let Some(known) = self.sorts.get(sort) else { break };
                    start.add(known);
                    start.can_be_empty = known.can_be_empty;
                }
                Item::Repeat(inner, _) => {
                    start.add(&self.of(inner));
                    start.can_be_empty = true;
                }
            }
            if !start.can_be_empty {
                break;
            }
        }
        start
    }

    fn begins(&self, items: &[Item], token: &Token) -> bool {
        let Some((first, others)) = items.split_first() else { return false };
        match first {
            Item::Literal(text) => token.is_literal(text),
            Item::Token(class) => token.is_of(class),
            Item::Sort(sort) => self.sorts.get(sort).is_some_and(|start| {
                start.admits(token) || (start.can_be_empty && self.begins(others, token))
            }),
            Item::Repeat(inner, _) => self.begins(inner, token) || self.begins(others, token),
        }
    }
}

struct Parser<'g, 't> {
    tables: &'g Tables,
    tokens: &'t [Token],
    /// Empty rules can make a derivation far larger than its text.
    steps_left: usize,
}

impl Tables {
    pub(super) fn parse<'t>(&self, tokens: &'t [Token]) -> Option<Derivation<'t>> {
        let mut parser = Parser { tables: self, tokens, steps_left: 20 * (tokens.len() + 10) };
        parser.sort(self.start(), MOST_DEPTH).filter(|_| parser.tokens.is_empty())
    }
}

impl<'t> Parser<'_, 't> {
    fn take(&mut self, test: impl Fn(&Token) -> bool) -> Option<&'t Token> {
        let (first, others) = self.tokens.split_first().filter(|(first, _)| test(first))?;
        self.tokens = others;
        Some(first)
    }

    fn sort(&mut self, sort: &str, room: usize) -> Option<Derivation<'t>> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let Tables { rules, starts, .. } = self.tables;
        let own = || (0..rules.len()).filter(|&rule| rules[rule].sort == sort);
        let next = self.tokens.first();
        let rule = (own().find(|&rule| next.is_some_and(|token| starts.rules[rule].admits(token))))
            .or_else(|| own().find(|&rule| starts.rules[rule].can_be_empty))?;
        let parts = deep(|| self.items(&rules[rule].items, room.checked_sub(1)?))?;
        Some(Derivation { rule, parts })
    }

    fn items(&mut self, items: &[Item], room: usize) -> Option<Vec<Part<'t>>> {
        let mut parts = Vec::new();
        for item in items {
            match item {
                Item::Literal(text) => drop(self.take(|token| token.is_literal(text))?),
                Item::Token(class) => parts.push(Part::Token(self.take(|it| it.is_of(class))?)),
                Item::Sort(sort) => parts.push(Part::Node(self.sort(sort, room)?)),
                Item::Repeat(inner, separator) => {
                    parts.push(Part::Repeat(self.repeat(inner, separator.as_deref(), room)?));
                }
            }
        }
        Some(parts)
    }

    fn repeat(
        &mut self,
        items: &[Item],
        separator: Option<&str>,
        room: usize,
    ) -> Option<Vec<Vec<Part<'t>>>> {
        let mut rounds = Vec::new();
        loop {
            self.steps_left = self.steps_left.checked_sub(1)?;
            let goes_on = match separator.filter(|_| !rounds.is_empty()) {
                Some(separator) => self.take(|token| token.is_literal(separator)).is_some(),
                None => self.tokens.first().is_some_and(|it| self.tables.starts.begins(items, it)),
            };
            if !goes_on {
                return Some(rounds);
            }
            rounds.push(self.items(items, room)?);
        }
    }
}

impl Derivation<'_> {
    /// The calls of constructors that SLLGEN's parser would make.
    pub fn term(&self, tables: &Tables) -> Datum {
        let rule = &tables.rules[self.rule];
        Datum::call(&rule.name, deep(|| fields(&rule.items, &self.parts, tables)))
    }
}

/// A repetition gives one list for each field inside it.
fn fields(items: &[Item], parts: &[Part], tables: &Tables) -> Vec<Datum> {
    let mut all = Vec::new();
    for (item, part) in items.iter().filter(|it| !matches!(it, Item::Literal(_))).zip(parts) {
        match (item, part) {
            (_, Part::Token(token)) => all.push(constant(token)),
            (_, Part::Node(node)) => all.push(node.term(tables)),
            (Item::Repeat(inner, _), Part::Repeat(rounds)) => {
                let is_field = |item: &&Item| matches!(item, Item::Token(_) | Item::Sort(_));
                let mut lists =
                    vec![Vec::new(); flattened(inner).into_iter().filter(is_field).count()];
                for round in rounds {
                    let values = fields(inner, round, tables);
                    lists.iter_mut().zip(values).for_each(|(list, value)| list.push(value));
                }
                all.extend(lists.into_iter().map(|list| Datum::call("#%list", list)));
            }
            (_, Part::Repeat(_)) => {}
        }
    }
    all
}

fn constant(token: &Token) -> Datum {
    let text = token.text.clone();
    match token.action {
        Action::Symbol => Datum::Symbol(text).quote(),
        Action::Number if is_number(&text) => Datum::Number(text),
        // This is what `string->number` gives.
        Action::Number => Datum::Boolean(false),
        Action::String | Action::Literal | Action::Skip => Datum::String(text),
    }
}
