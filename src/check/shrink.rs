//! Making a program small while it still shows what it showed.

mod moves;

use std::collections::HashSet;

pub use moves::smaller;

use crate::lang::Language;
use crate::tree::Tree;

/// What the shrinker has to know about a language.
pub trait Vocabulary {
    /// The smallest trees of a sort, which are tried in place of larger ones.
    fn simplest(&self, sort: &str) -> Vec<Tree>;

    /// Names, as trees spell them. Those of one pool are interchangeable.
    fn name_pools(&self) -> &[&[&str]];
}

impl<L: Language + ?Sized> Vocabulary for L {
    fn simplest(&self, sort: &str) -> Vec<Tree> {
        Language::simplest(self, sort)
    }

    fn name_pools(&self) -> &[&[&str]] {
        self.info().name_pools
    }
}

/// A locally smallest tree, with tidy names, for which `shows` still holds.
///
/// `shows` is asked once about each text, and must refuse a program that does not parse.
pub fn shrink(
    language: &(impl Vocabulary + ?Sized),
    tree: Tree,
    mut shows: impl FnMut(&Tree) -> bool,
) -> Tree {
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
fn with_tidy_names(language: &(impl Vocabulary + ?Sized), tree: &Tree) -> Tree {
    let used = moves::names(tree);
    let pools = language.name_pools().iter();
    let renaming: Vec<(&str, &str)> = pools
        .flat_map(|pool| {
            used.iter().copied().filter(|name| pool.contains(name)).zip(pool.iter().copied())
        })
        .collect();
    moves::renamed(tree, &renaming)
}
