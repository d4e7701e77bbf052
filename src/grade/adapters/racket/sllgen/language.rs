//! The language that a solution's tables define, as a [`Grammar`], and its programs as trees.

use std::collections::{BTreeMap, BTreeSet};

use super::parser::{Derivation, Part};
use super::spacing::{Shape, gap};
use super::{Item, Tables, Variant};
use crate::grade::adapters::grammar::{Field, Production, Syntax, escaped, spelled};
use crate::grade::adapters::racket::code::words::stem;
use crate::limits::deep;
use crate::tree::Tree;

pub struct Language<'t> {
    tables: &'t Tables,
    /// First one for each variant, and then those of the groups that are repeated.
    pub productions: Vec<Production>,
}

impl<'t> Language<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        let mut language = Language { tables, productions: Vec::new() };
        let mut groups = Vec::new();
        for variant in &tables.variants {
            let (construct, sort) = (language.construct(variant), variant.sort.clone());
            let (layout, fields) = language.layout(&variant.items, true, &mut groups);
            language.productions.push(Production {
                construct,
                sort,
                layout,
                level: u8::MAX,
                fields,
            });
        }
        language.productions.extend(groups);
        language
    }

    /// The name of each construct's rule.
    pub fn rule_names(&self) -> BTreeMap<String, String> {
        let pairs = self.productions.iter().zip(&self.tables.variants);
        let named = pairs.filter(|(production, _)| !production.construct.is_empty());
        named.map(|(production, it)| (production.construct.clone(), it.name.clone())).collect()
    }

    /// The operators that take any number of operands, only because they share their rule.
    pub fn lax_operators(&self) -> BTreeSet<String> {
        let pairs = self.productions.iter().zip(&self.tables.variants);
        let operators =
            pairs.filter(|(_, it)| it.operator.is_some()).map(|(production, _)| production);
        operators
            .filter(|it| matches!(it.fields[..], [Field::List { .. }]))
            .map(|it| it.construct.clone())
            .collect()
    }

    fn construct(&self, variant: &Variant) -> String {
        let is_alone =
            self.tables.variants.iter().filter(|it| it.sort == variant.sort).count() == 1;
        let is_program = variant.sort == self.tables.start();
        let is_punctuation = is_alone && (variant.words.is_empty() || is_program);
        if is_punctuation || variant.alias().is_some() || variant.items.is_empty() {
            return String::new();
        }
        let usual = match &variant.items[..] {
            [Item::Token(class)] => match self.tables.field(class) {
                Field::Integer { .. } => "number".to_owned(),
                Field::Word { spelling } if spelling.ends_with('"') => "string".to_owned(),
                Field::Word { .. } => "variable".to_owned(),
                _ => class.clone(),
            },
            _ if variant.keyword.is_empty() => stem(&variant.name),
            _ => variant.keyword.clone(),
        };
        let is_free = |name: &String| self.productions.iter().all(|it| it.construct != *name);
        let numbered = format!("{usual}-{}", self.productions.len());
        [usual, variant.name.clone()].into_iter().find(is_free).unwrap_or(numbered)
    }

    fn layout(
        &self,
        items: &[Item],
        is_whole: bool,
        groups: &mut Vec<Production>,
    ) -> (String, Vec<Field>) {
        let (mut layout, mut fields) = (String::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                layout += gap(shape(&items[index - 1]), shape(item), is_whole && index == 1);
            }
            match item {
                Item::Literal(text) => layout += &escaped(text),
                _ => {
                    layout += "@[%@]";
                    fields.push(self.field(item, groups));
                }
            }
        }
        (layout, fields)
    }

    fn field(&self, item: &Item, groups: &mut Vec<Production>) -> Field {
        let (inner, separator) = match item {
            Item::Token(class) | Item::Literal(class) => return self.tables.field(class),
            Item::Sort(sort) => return Field::Sort(sort.clone()),
            Item::Repeat(inner, separator) => (inner, separator),
        };
        let item = match &inner[..] {
            [only @ (Item::Token(_) | Item::Sort(_))] => self.field(only, groups),
            _ => {
                let (layout, fields) = self.layout(inner, false, groups);
                let sort = format!("group {}", groups.len() + 1);
                let construct = String::new();
                let level = u8::MAX;
                groups.push(Production { construct, sort: sort.clone(), layout, level, fields });
                Field::Sort(sort)
            }
        };
        let separator = match (separator, inner.first()) {
            (Some(text), _) => {
                format!("{}{}@ ", gap(Shape::Token, Shape::Literal(text), false), escaped(text))
            }
            (None, Some(Item::Literal(first))) if first == ";" || first == "," => String::new(),
            (None, _) => "@ ".to_owned(),
        };
        Field::List { item: Box::new(item), separator, least: 0 }
    }
}

fn shape(item: &Item) -> Shape<'_> {
    match item {
        Item::Literal(text) => Shape::Literal(text),
        Item::Token(_) => Shape::Token,
        Item::Repeat(inner, None) => match inner.first() {
            Some(Item::Literal(first)) if first == ";" || first == "," => Shape::Literal(";"),
            _ => Shape::Phrase,
        },
        Item::Sort(_) | Item::Repeat(..) => Shape::Phrase,
    }
}

impl Tables {
    /// What the tokens of a class are.
    pub fn field(&self, class: &str) -> Field {
        let accepts = |text: &str| self.scanner.accepts(class, text);
        let negative = |text| accepts(text).then(|| "-{}".to_owned());
        let samples = self.scanner.samples(class);
        let spelling = |plain: &str| {
            let spellings = samples.iter().map(|sample| sample.replacen('x', "{}", 1));
            spellings.filter(|it| it.contains("{}")).find(|it| accepts(&spelled(it, plain)))
        };
        if let Some(samples) = self.scanner.keywords(class) {
            Field::Token { samples }
        } else if accepts("17") && !accepts("abq") {
            Field::Integer { negative: negative("-17") }
        } else if accepts("1.5") && !accepts("abq") {
            Field::Float { negative: negative("-1.5") }
        } else if let Some(spelling) = spelling("abq") {
            Field::Word { spelling }
        } else if let Some(spelling) = spelling("q") {
            Field::Character { spelling }
        } else {
            Field::Token { samples }
        }
    }

    /// The tree of a program, where `syntax` was made from these tables.
    pub fn tree(&self, syntax: &Syntax, text: &str) -> Option<Tree> {
        self.node(syntax, &self.parse(&self.scanner.scan(text)?)?)
    }

    fn node(&self, syntax: &Syntax, derivation: &Derivation) -> Option<Tree> {
        let is_operator = |part: Option<&Part>, text: &str| match part {
            Some(Part::Token(token)) => token.text == text,
            Some(Part::Node(node)) => self.rules[node.rule].items == [Item::Literal(text.into())],
            Some(Part::Repeat(_)) | None => false,
        };
        let index = self.variants.iter().position(|variant| {
            let operator = variant.operator.as_ref();
            variant.rule == derivation.rule
                && operator.is_none_or(|(at, text)| is_operator(derivation.parts.get(*at), text))
        })?;
        let skipped = self.variants[index].operator.as_ref().map(|(at, _)| *at);
        let parts = derivation.parts.iter().enumerate().filter(|(at, _)| Some(*at) != skipped);
        deep(|| self.filled(syntax, index, parts.map(|(_, part)| part).collect()))
    }

    fn filled(&self, syntax: &Syntax, production: usize, parts: Vec<&Part>) -> Option<Tree> {
        let fields = &syntax.grammar.productions.get(production)?.fields;
        let children =
            fields.iter().zip(parts).map(|(field, part)| self.child(syntax, field, part));
        Some(syntax.form(production).of(children.collect::<Option<Vec<_>>>()?))
    }

    fn child(&self, syntax: &Syntax, field: &'static Field, part: &Part) -> Option<Tree> {
        match (field, part) {
            (Field::Word { .. }, Part::Token(token)) => Some(Tree::name(token.text.clone())),
            (_, Part::Token(token)) => Some(Tree::text(token.text.clone())),
            (_, Part::Node(node)) => self.node(syntax, node),
            (Field::List { item, separator, .. }, Part::Repeat(rounds)) => {
                let first = item.sort().and_then(|sort| syntax.of_sort(sort).next());
                let group = first.map(|it| it.0).filter(|index| *index >= self.variants.len());
                let round = |parts: &Vec<Part>| match group {
                    Some(group) => self.filled(syntax, group, parts.iter().collect()),
                    None => self.child(syntax, item, parts.first()?),
                };
                Some(Tree::List(separator, rounds.iter().map(round).collect::<Option<_>>()?))
            }
            (_, Part::Repeat(_)) => None,
        }
    }
}
