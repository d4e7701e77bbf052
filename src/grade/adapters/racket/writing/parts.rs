//! The names, constants and phrases that one construct holds, without its punctuation.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::matching::{Match, Matcher, Role};
use super::source::layout_parts;
use crate::grade::adapters::racket::sllgen::split;
use crate::limits::deep;
use crate::tree::Tree;

#[derive(Clone, Copy)]
pub enum Slot<'t> {
    Leaf(&'t str),
    Phrase(&'t Tree),
}

#[derive(Default)]
pub struct Parts<'t> {
    pub slots: Vec<Slot<'t>>,
    /// For each list, the slot at which each of its items begins, and then its end.
    pub lists: Vec<Vec<usize>>,
    /// The forms that are written as parts, each with the slot at which it begins.
    pub inlined: Vec<(usize, Rc<Match>)>,
}

impl<'t> Parts<'t> {
    pub fn of(children: &'t [Tree], matcher: &Matcher) -> Self {
        let mut parts = Parts::default();
        children.iter().for_each(|child| parts.add(child, matcher));
        parts
    }

    fn add(&mut self, tree: &'t Tree, matcher: &Matcher) {
        match tree {
            Tree::Name(text) | Tree::Text(text) if text.is_empty() => {}
            Tree::Name(text) | Tree::Text(text) => self.slots.push(Slot::Leaf(text)),
            Tree::List(_, items) => {
                let mut bounds = vec![self.slots.len()];
                for item in items {
                    self.add(item, matcher);
                    bounds.push(self.slots.len());
                }
                self.lists.push(bounds);
            }
            Tree::Node(_, children) => {
                let found = matcher.of(tree);
                match found.role {
                    Role::Phrase => return self.slots.push(Slot::Phrase(tree)),
                    Role::Name(_) | Role::Part => {
                        self.inlined.push((self.slots.len(), found.clone()));
                    }
                }
                if let Role::Name(word) = found.role {
                    self.slots.push(Slot::Leaf(word));
                }
                children.iter().for_each(|child| deep(|| self.add(child, matcher)));
            }
        }
    }

    pub fn phrases(&self) -> impl Iterator<Item = &'t Tree> {
        self.slots.iter().filter_map(|slot| match slot {
            Slot::Phrase(tree) => Some(*tree),
            Slot::Leaf(_) => None,
        })
    }

    pub fn has_words(&self, words: &BTreeSet<String>) -> bool {
        words.iter().all(|word| self.inlined.iter().any(|(_, part)| part.words.contains(word)))
    }
}

/// The keywords and punctuation with which the course writes this use of a construct.
pub fn literals(tree: &Tree, matcher: &Matcher) -> Vec<String> {
    let tokens = |text: &String| split(text).into_iter().map(String::from).collect::<Vec<_>>();
    let inner = |child: &Tree| match child.form().map(|_| matcher.of(child).role) {
        Some(Role::Phrase) => Vec::new(),
        Some(Role::Name(word)) => {
            literals(child, matcher).into_iter().filter(|it| it != word).collect()
        }
        Some(Role::Part) | None => deep(|| literals(child, matcher)),
    };
    match tree {
        Tree::Name(_) | Tree::Text(_) => Vec::new(),
        Tree::List(separator, items) => {
            let separator: Vec<String> =
                layout_parts(separator).iter().flatten().flat_map(tokens).collect();
            items.iter().map(inner).collect::<Vec<_>>().join(&separator[..])
        }
        Tree::Node(_, children) => {
            let mut children = children.iter();
            let part = |part: &Option<String>| match part {
                Some(text) => tokens(text),
                None => children.next().map(inner).unwrap_or_default(),
            };
            matcher.of(tree).parts.iter().flat_map(part).collect()
        }
    }
}
