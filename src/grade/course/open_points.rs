//! What few courses specify, and so what shrinking must not bring into a program.

use std::collections::HashSet;

use crate::tree::Tree;

/// How many names stand only as variables, with nothing that could bind them. A course may refuse
/// such a program even where the variable is never evaluated.
pub fn unbound_names(program: &Tree) -> usize {
    let (mut used, mut bound) = (HashSet::new(), HashSet::new());
    for node in program.descendants() {
        let is_variable =
            node.form().is_some_and(|it| !it.construct.is_empty()) && node.children().len() == 1;
        for child in node.children() {
            if let Tree::Name(name) = child {
                if is_variable { &mut used } else { &mut bound }.insert(name);
            }
        }
    }
    used.difference(&bound).count()
}

/// A grammar may refuse an empty list for a reason of its own.
pub fn empty_lists(program: &Tree) -> usize {
    program
        .descendants()
        .filter(|it| matches!(it, Tree::List(_, items) if items.is_empty()))
        .count()
}

/// How many lists of parameters, bindings or members have a name twice.
pub fn repeated_names(program: &Tree) -> usize {
    fn declared(item: &Tree) -> Option<&str> {
        match (item, item.children()) {
            (Tree::Name(name), _) | (_, [Tree::Name(name), _, ..]) => Some(name),
            _ => None,
        }
    }
    let repeats = |list: &&Tree| {
        let mut seen = HashSet::new();
        list.children().iter().filter_map(declared).any(|name| !seen.insert(name))
    };
    program.descendants().filter(|tree| matches!(tree, Tree::List(..))).filter(repeats).count()
}
