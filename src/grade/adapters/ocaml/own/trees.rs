//! From the trees of a course's grammar to terms, and from the terms in a text to trees.

use super::{Language, Role};
use crate::grade::adapters::grammar::Field;
use crate::grade::adapters::ocaml::dialect::{Class, Construct};
use crate::grade::adapters::ocaml::reader;
use crate::grade::adapters::ocaml::term::Term;

use crate::limits::deep;
use crate::tree::Tree;

/// The functions to call, by their indices, each with its term.
type Calls = Vec<(usize, Term)>;

impl Language {
    pub fn constructs(&self) -> Vec<Construct> {
        let all = self.syntax.grammar.productions.iter().zip(&self.details.roles);
        let constructs =
            all.filter(|(_, role)| **role == Role::Construct).map(|(production, _)| {
                let classes = production.fields.iter().map(|field| self.class(field));
                Construct::new(&production.construct, classes.collect())
            });
        constructs.collect()
    }

    fn class(&self, field: &Field) -> Class {
        match field {
            Field::Sort(sort) => {
                match self.syntax.of_sort(sort).next().map(|(at, _)| &self.details.roles[at]) {
                    Some(Role::End | Role::Link) => Class::List,
                    Some(Role::Optional(_)) => Class::Optional,
                    Some(Role::Tag(_)) => Class::Type,
                    Some(Role::Group) => Class::Tuple,
                    _ => Class::Con,
                }
            }
            Field::List { .. } | Field::Input { .. } => Class::List,
            Field::Integer { .. } => Class::Int,
            Field::Float { .. } => Class::Float,
            Field::Boolean { .. } => Class::Bool,
            Field::Character { .. } => Class::Char,
            Field::Word { .. } => Class::Str,
            Field::Token { .. } => Class::Con,
        }
    }

    fn role(&self, tree: &Tree) -> Option<&Role> {
        self.syntax.index(tree).map(|index| &self.details.roles[index])
    }

    /// The calls of a program, and its input.
    pub fn program(&self, tree: &Tree) -> Option<(Calls, Vec<i64>)> {
        match (self.role(tree)?, tree.children()) {
            (Role::WithInput, [program, input]) => {
                let number = |it: &Tree| it.flat().trim_matches(['(', ')']).parse().ok();
                Some((
                    self.program(program)?.0,
                    input.children().iter().filter_map(number).collect(),
                ))
            }
            (Role::Calls(function), [calls]) => {
                let call = |call: &Tree| match (self.role(call)?, call.children()) {
                    (Role::Call(other), [subject]) => Some((*other, self.term(subject)?)),
                    _ => Some((*function, self.term(call)?)),
                };
                Some((calls.children().iter().map(call).collect::<Option<_>>()?, Vec::new()))
            }
            _ => Some((vec![(0, self.term(tree)?)], Vec::new())),
        }
    }

    /// The term in the course's constructs, whatever carries or wraps them in the solution.
    fn term(&self, tree: &Tree) -> Option<Term> {
        let children = tree.children().iter().map(|child| self.term(child));
        let mut parts: Vec<Term> = deep(|| children.collect::<Option<_>>())?;
        let grouped = |mut parts: Vec<Term>| {
            if parts.len() == 1 { parts.remove(0) } else { Term::Tuple(parts) }
        };
        Some(match tree {
            Tree::Name(literal) => Term::Str(literal.to_string()),
            Tree::Text(text) => text.parse().map(Term::Int).ok().or_else(|| Term::parse(text))?,
            Tree::List(..) => Term::List(parts),
            Tree::Node(..) => match self.role(tree)? {
                Role::Construct => Term::construct(&self.syntax.production(tree)?.construct, parts),
                Role::Tag(name) => Term::type_name(name, parts),
                Role::Optional(name) if parts.is_empty() => Term::con(name, []),
                Role::Optional(name) => Term::con(name, [grouped(parts)]),
                Role::End => Term::List(Vec::new()),
                Role::Link => {
                    let Term::List(mut rest) = parts.pop()? else { return None };
                    rest.insert(0, grouped(parts));
                    Term::List(rest)
                }
                Role::Group | Role::Calls(_) | Role::Call(_) | Role::WithInput => grouped(parts),
            },
        })
    }

    /// The terms of the language in a text of any OCaml code.
    pub fn trees_in(&self, text: &str) -> Vec<Tree> {
        let productions = self.syntax.grammar.productions.iter().enumerate();
        let patterns = productions.map(|(index, production)| {
            let holes = Vec::from_iter(production.fields.iter().map(|_| Tree::text("_")));
            Term::parse(&self.syntax.form(index).of(holes).flat())
        });
        let reading = Reading { language: self, patterns: patterns.collect() };
        let mut found = Vec::new();
        reader::pick(text, |term| {
            let is_whole = |index: &usize| {
                let sort = &self.syntax.grammar.productions[*index].sort;
                match self.details.roles[*index] {
                    Role::Construct | Role::Calls(_) => true,
                    Role::Group => self.is_subject(sort),
                    _ => false,
                }
            };
            let trees = (0..reading.patterns.len())
                .filter(is_whole)
                .filter_map(|it| reading.node(it, term))
                .chain(reading.steps(term));
            let before = found.len();
            found.extend(trees.filter(|tree| tree.nodes() > 0).take(1));
            found.len() > before
        });
        found
    }

    /// Whether the programs of the main entry point are of this sort, with or without input.
    fn is_subject(&self, sort: &str) -> bool {
        self.syntax
            .grammar
            .entries
            .iter()
            .any(|entry| entry.sort.trim_end_matches(" with input") == sort)
    }
}

struct Reading<'l> {
    language: &'l Language,
    /// For each production, its text as a term with holes. A list's hole is in brackets.
    patterns: Vec<Option<Term>>,
}

impl Reading<'_> {
    fn node(&self, index: usize, term: &Term) -> Option<Tree> {
        let (syntax, mut parts) = (self.language.syntax, Vec::new());
        matches(self.patterns[index].as_ref()?, term, &mut parts).then_some(())?;
        let fields = &syntax.grammar.productions[index].fields;
        let children = fields.iter().zip(&parts).map(|(field, part)| self.child(field, part));
        let children: Vec<Tree> = deep(|| children.collect::<Option<_>>())?;
        (parts.len() == fields.len()).then(|| syntax.form(index).of(children))
    }

    /// A whole program that is a tuple, such as `(declarations, commands)`, as a sequence of calls.
    fn steps(&self, term: &Term) -> Option<Tree> {
        let (syntax, roles) = (self.language.syntax, &self.language.details.roles);
        let calls = || (0..roles.len()).filter(|&it| matches!(roles[it], Role::Call(_)));
        let call = |term: &Term| {
            calls().find_map(|index| {
                let field = syntax.grammar.productions[index].fields.first()?;
                Some(syntax.form(index).of([self.child(field, term)?]))
            })
        };
        let (Term::Tuple(_), Some(_)) = (term, calls().next()) else { return None };
        let (parts, mut steps) = (flattened(term), Vec::new());
        let mut rest = &parts[..];
        while let [first, later @ ..] = rest {
            // One function may take several parts, as one takes both kinds of declaration.
            let together = |count| Some((count, call(&Term::Tuple(rest[..count].to_vec()))?));
            if let Some((count, step)) = (2..=rest.len()).rev().find_map(together) {
                steps.push(step);
                rest = &rest[count..];
                continue;
            }
            match (call(first), first) {
                (_, Term::List(items)) if items.is_empty() => {}
                (Some(step), _) => steps.push(step),
                (None, Term::List(items)) => {
                    steps.extend(items.iter().map(call).collect::<Option<Vec<_>>>()?)
                }
                (None, _) => return None,
            }
            rest = later;
        }
        let index = roles.iter().position(|role| matches!(role, Role::Calls(_)))?;
        let Field::List { separator, .. } = syntax.grammar.productions[index].fields.first()?
        else {
            return None;
        };
        (!steps.is_empty()).then(|| syntax.form(index).of([Tree::List(separator, steps)]))
    }

    fn child(&self, field: &'static Field, term: &Term) -> Option<Tree> {
        match (field, term) {
            (Field::Sort(sort), _) => {
                self.language.syntax.of_sort(sort).find_map(|(index, _)| self.node(index, term))
            }
            (Field::List { item, separator, least }, Term::List(items))
                if items.len() >= *least =>
            {
                let items = items.iter().map(|it| self.child(item, it));
                Some(Tree::List(separator, items.collect::<Option<_>>()?))
            }
            (Field::Word { .. }, Term::Str(literal)) if literal.starts_with('"') => {
                Some(Tree::name(literal.clone()))
            }
            (Field::Integer { .. }, Term::Int(_))
            | (Field::Float { .. }, Term::Float(_))
            | (Field::Character { .. }, Term::Char(_)) => Some(Tree::text(term.tree().flat())),
            (Field::Boolean { .. }, _) => {
                term.as_boolean().map(|truth| Tree::text(truth.to_string()))
            }
            _ => None,
        }
    }
}

/// The parts of a tuple, and those of the tuple that is its last part.
fn flattened(term: &Term) -> Vec<Term> {
    match term {
        Term::Tuple(parts) => match &parts[..] {
            [first @ .., Term::Tuple(last)] => [first, last].concat(),
            _ => parts.clone(),
        },
        _ => Vec::new(),
    }
}

/// Adds the terms that stand in the pattern's holes to `parts`.
fn matches<'t>(pattern: &Term, term: &'t Term, parts: &mut Vec<&'t Term>) -> bool {
    let mut all = |ours: &[Term], theirs: &'t [Term]| {
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| matches(a, b, parts))
    };
    match (pattern, term) {
        (Term::Opaque(_) | Term::List(_), _) => {
            parts.push(term);
            true
        }
        (Term::Con(ours), Term::Con(theirs)) => {
            ours.name == theirs.name && all(&ours.args, &theirs.args)
        }
        (Term::Tuple(ours), Term::Tuple(theirs)) => all(ours, theirs),
        (Term::Record(ours), Term::Record(theirs)) => ours.iter().all(|(label, part)| {
            theirs.iter().any(|(other, value)| other == label && matches(part, value, parts))
        }),
        _ => pattern == term,
    }
}
