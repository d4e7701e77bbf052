//! Making a program small while it still shows what it showed.

mod moves;

use std::collections::HashSet;

pub use moves::smaller;

use crate::lang::Language;
use crate::tree::Tree;

/// A locally smallest tree, with tidy names, for which `shows` still holds.
///
/// `shows` is asked once about each text, and must refuse a program that does not parse.
pub fn shrink(language: &dyn Language, tree: Tree, mut shows: impl FnMut(&Tree) -> bool) -> Tree {
    let mut tried = HashSet::new();
    let mut shows = |candidate: &Tree| tried.insert(candidate.flat()) && shows(candidate);
    let mut best = tree;
    // Every move gives a strictly smaller tree, so this ends.
    loop {
        let Some(next) = smaller(language, &best).find(&mut shows) else { break };
        best = next;
    }
    let tidy = with_tidy_names(language, &best);
    if shows(&tidy) { tidy } else { best }
}

/// Renames within each pool, so that a program with one variable calls it by the first name.
fn with_tidy_names(language: &dyn Language, tree: &Tree) -> Tree {
    let used = moves::names(tree);
    let pools = language.info().name_pools.iter();
    let renaming: Vec<(&str, &str)> = pools
        .flat_map(|pool| {
            used.iter().copied().filter(|name| pool.contains(name)).zip(pool.iter().copied())
        })
        .collect();
    moves::renamed(tree, &renaming)
}
