//! Other names for those that a submission's scanner does not take, or has as keywords.

use std::collections::{BTreeMap, BTreeSet};

use crate::grade::adapters::grammar::{Field, spelled};
use crate::grade::adapters::racket::sllgen::Tables;
use crate::limits::deep;
use crate::tree::Tree;

/// The program with other names, if it needs any.
pub fn accepted(program: &Tree, tables: &Tables) -> Option<Tree> {
    let class = tables.word_classes.first()?;
    let is_accepted = |name: &str| tables.scanner.accepts(class, name);
    let names = program.descendants().filter_map(|tree| match tree {
        Tree::Name(name) if name.starts_with(['"', '\'']) => None,
        Tree::Name(name) => Some(name.as_ref()),
        _ => None,
    });
    let names: BTreeSet<&str> = names.collect();
    // A grammar may have a second kind of name, such as one for classes.
    let is_refused = |name: &&&str| {
        let token = tables.scanner.token(name);
        token.is_none_or(|token| !tables.word_classes.iter().any(|class| token.is_of(class)))
    };
    let mut others: BTreeMap<&str, String> = BTreeMap::new();
    for name in names.iter().filter(is_refused) {
        let Field::Word { spelling } = tables.field(class) else { return None };
        let letters: String = name.chars().filter(char::is_ascii_alphabetic).collect();
        let endings = [String::new()].into_iter().chain(('a'..='z').map(|last| format!("q{last}")));
        let is_free = |new: &String| {
            is_accepted(new) && !names.contains(&**new) && others.values().all(|it| it != new)
        };
        let new =
            endings.map(|ending| spelled(&spelling, &(letters.clone() + &ending))).find(is_free)?;
        others.insert(name, new);
    }
    (!others.is_empty()).then(|| {
        let mut renamed = program.clone();
        rename(&mut renamed, &others);
        renamed
    })
}

fn rename(tree: &mut Tree, others: &BTreeMap<&str, String>) {
    if let Tree::Name(name) = tree
        && let Some(new) = others.get(name.as_ref())
    {
        *name = new.clone().into();
    }
    tree.children_mut().iter_mut().for_each(|child| deep(|| rename(child, others)));
}
