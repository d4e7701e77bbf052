//! Searching a chain by name: the ribs of an environment, or a class and its ancestors.
//!
//! A chain is nearly always short, and is then searched link by link. A long one, with a search for
//! each of its links, would take quadratic time that way. So a search that goes far leaves a
//! directory at every so many links, which lists the names from there outwards.

use std::cell::OnceCell;
use std::rc::Rc;

use rpds::RedBlackTreeMap;

use super::names::{Names, Winner};
use crate::source::Symbol;

/// The links that are searched one by one, and also the links between two directories.
pub const NEAR: usize = 32;

/// The place for a directory that each link has. Links are known by their ids `L`.
#[derive(Clone)]
pub struct Directory<L>(OnceCell<Rc<Listing<L>>>);

/// Each listing shares most of its memory with the one further out.
#[derive(Clone)]
struct Listing<L> {
    holders: RedBlackTreeMap<Symbol, L>,
    outermost: L,
}

/// Neither its names nor the links beyond it may ever change.
pub struct Link<'a, L> {
    pub id: L,
    pub names: &'a Names,
    pub directory: &'a Directory<L>,
}

/// The link at which a search for `name` ends: one that has it, or else the outermost.
///
/// `links` come innermost first. Every search of one chain must have the same `winner`.
#[inline]
pub fn search<'a, L: Clone + 'a>(
    name: Symbol,
    mut links: impl Iterator<Item = Link<'a, L>>,
    winner: Winner,
) -> Option<L> {
    let mut last = None;
    for link in links.by_ref().take(if winner == Winner::First { NEAR } else { 0 }) {
        if link.has(name) {
            return Some(link.id);
        }
        last = Some(link.id);
    }
    search_far(name, links, winner).or(last)
}

#[cold]
fn search_far<'a, L: Clone + 'a>(
    name: Symbol,
    links: impl Iterator<Item = Link<'a, L>>,
    winner: Winner,
) -> Option<L> {
    let (unlisted, listing) = list(links, winner);
    let near = unlisted.iter().filter(|link| link.has(name)).map(|link| &link.id);
    let mut holders = near.chain(listing.as_ref().and_then(|listing| listing.holders.get(&name)));
    let holder = match winner {
        Winner::First => holders.next(),
        Winner::Last => holders.next_back(),
    };
    let outermost = listing.as_ref().map(|listing| &listing.outermost);
    holder.or(outermost).or(unlisted.last().map(|link| &link.id)).cloned()
}

/// Fills in the directories that are missing. Gives the links before the first, and its listing.
fn list<'a, L: Clone + 'a>(
    links: impl Iterator<Item = Link<'a, L>>,
    winner: Winner,
) -> (Vec<Link<'a, L>>, Option<Listing<L>>) {
    let (mut unlisted, mut listing) = (Vec::new(), None);
    for link in links {
        if let Some(known) = link.directory.0.get() {
            listing = Some(Listing::clone(known));
            break;
        }
        unlisted.push(link);
    }
    while let Some(stretch) = unlisted.last_chunk::<NEAR>() {
        let listing = listing.get_or_insert_with(|| Listing {
            holders: RedBlackTreeMap::new(),
            outermost: stretch[NEAR - 1].id.clone(),
        });
        stretch.iter().rev().for_each(|link| listing.add(link, winner));
        stretch[0].directory.0.get_or_init(|| Rc::new(listing.clone()));
        unlisted.truncate(unlisted.len() - NEAR);
    }
    (unlisted, listing)
}

impl<L: Clone> Listing<L> {
    /// Adds a link that lies inside all those listed so far.
    fn add(&mut self, link: &Link<L>, winner: Winner) {
        for &name in link.names.iter() {
            if winner == Winner::First || !self.holders.contains_key(&name) {
                self.holders.insert_mut(name, link.id.clone());
            }
        }
    }
}

impl<L> Link<'_, L> {
    #[inline]
    fn has(&self, name: Symbol) -> bool {
        self.names.position(name).is_some()
    }
}

impl<L> Default for Directory<L> {
    #[inline(always)]
    fn default() -> Self {
        Directory(OnceCell::new())
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::lang::Rng;
    use crate::source::Symbols;

    /// Links that each have two random names, and extend one of the few links before them.
    struct Forest {
        pool: Vec<Symbol>,
        links: Vec<(Option<usize>, Names, Directory<usize>)>,
        visits: Cell<usize>,
    }

    impl Forest {
        fn of(size: usize, rng: &mut Rng) -> Self {
            let mut symbols = Symbols::starting_with(&[]);
            let pool: Vec<_> = (0..size / 2).map(|n| symbols.intern(&n.to_string())).collect();
            let link = |id: usize| {
                let outer = id.checked_sub(1).map(|last| last.saturating_sub(rng.below(3)));
                let names = [0, 1].map(|_| pool[rng.below(pool.len())]);
                (outer, Names::of(names), Directory::default())
            };
            Forest { links: (0..size).map(link).collect(), pool, visits: Cell::new(0) }
        }

        fn chain(&self, start: usize) -> impl Iterator<Item = Link<'_, usize>> {
            std::iter::successors(Some(start), |&id| self.links[id].0).map(|id| {
                self.visits.set(self.visits.get() + 1);
                Link { id, names: &self.links[id].1, directory: &self.links[id].2 }
            })
        }
    }

    #[test]
    fn a_search_ends_where_a_plain_walk_does() {
        for winner in [Winner::First, Winner::Last] {
            let rng = &mut Rng::new(1, 0);
            let forest = Forest::of(600, rng);
            for _ in 0..3000 {
                let (start, name) = (rng.below(600), forest.pool[rng.below(300)]);
                let mut holders = forest.chain(start).filter(|link| link.has(name));
                let holder = if winner == Winner::First { holders.next() } else { holders.last() };
                let end = holder.map_or(0, |link| link.id);
                assert_eq!(search(name, forest.chain(start), winner), Some(end));
            }
        }
    }

    #[test]
    fn searches_from_every_link_visit_few_links_each() {
        let forest = Forest::of(8000, &mut Rng::new(2, 0));
        for start in (0..8000).rev() {
            search(forest.pool[start / 2], forest.chain(start), Winner::First);
        }
        assert!(forest.visits.get() < 8000 * 3 * NEAR, "{} visits", forest.visits.get());
    }
}
