//! A map from names that is small when it is small and shares its structure when it is large.

use std::rc::Rc;

use rpds::RedBlackTreeMap;
use smallvec::SmallVec;

use crate::source::Symbol;

/// Up to here, copying and searching a slice is quicker than a tree.
const FEW: usize = 24;

#[derive(Clone, Debug)]
pub enum Table<T> {
    Few(Rc<[(Symbol, T)]>),
    Many(Rc<RedBlackTreeMap<Symbol, T>>),
}

/// A table that is being changed.
pub enum Draft<T> {
    Few(SmallVec<[(Symbol, T); 8]>),
    Many(RedBlackTreeMap<Symbol, T>),
}

impl<T: Clone> Table<T> {
    #[inline(always)]
    pub fn get(&self, name: Symbol) -> Option<&T> {
        match self {
            Table::Few(entries) => among(entries, name),
            Table::Many(map) => search(map, name),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &T)> {
        let (few, many) = match self {
            Table::Few(entries) => (&entries[..], None),
            Table::Many(map) => (&[][..], Some(map.iter())),
        };
        let many = many.into_iter().flatten().map(|(name, value)| (*name, value));
        few.iter().map(|(name, value)| (*name, value)).chain(many)
    }

    /// Calls `visit` on the last `most` entries, in order.
    #[inline(always)]
    pub fn last(&self, most: usize, mut visit: impl FnMut(Symbol, &T)) {
        match self {
            Table::Few(entries) => {
                for (name, value) in &entries[entries.len().saturating_sub(most)..] {
                    visit(*name, value);
                }
            }
            Table::Many(map) => {
                let backwards: Vec<_> = map.iter().rev().take(most).collect();
                backwards.into_iter().rev().for_each(|(name, value)| visit(*name, value));
            }
        }
    }

    pub fn draft(&self) -> Draft<T> {
        match self {
            Table::Few(entries) => Draft::Few(entries[..].into()),
            Table::Many(map) => Draft::Many(RedBlackTreeMap::clone(map)),
        }
    }
}

/// Of two entries for one name, the later wins.
impl<T: Clone> FromIterator<(Symbol, T)> for Table<T> {
    fn from_iter<I: IntoIterator<Item = (Symbol, T)>>(entries: I) -> Self {
        let mut draft = Draft::new();
        entries.into_iter().for_each(|(name, value)| draft.insert(name, value));
        draft.finish()
    }
}

impl<T: Clone> Draft<T> {
    pub fn new() -> Self {
        Draft::Few(SmallVec::new())
    }

    #[inline(always)]
    pub fn insert(&mut self, name: Symbol, value: T) {
        match self {
            Draft::Many(map) => map.insert_mut(name, value),
            Draft::Few(entries) => match entries.iter().position(|entry| entry.0 == name) {
                Some(at) => entries[at].1 = value,
                None if entries.len() < FEW => entries.push((name, value)),
                None => *self = Draft::Many(entries.drain(..).chain([(name, value)]).collect()),
            },
        }
    }

    #[inline]
    pub fn remove(&mut self, name: Symbol) {
        match self {
            Draft::Few(entries) => {
                if let Some(at) = entries.iter().position(|entry| entry.0 == name) {
                    entries.remove(at);
                }
            }
            Draft::Many(map) => drop(map.remove_mut(&name)),
        }
    }

    pub fn finish(self) -> Table<T> {
        match self {
            Draft::Few(mut entries) => {
                // Only a count that the compiler trusts spares `Rc` a detour through a `Vec`.
                let (count, mut moved) = (entries.len(), entries.drain(..));
                Table::Few((0..count).map(|_| moved.next().expect("they were counted")).collect())
            }
            Draft::Many(map) => Table::Many(Rc::new(map)),
        }
    }
}

#[inline(always)]
pub fn among<T>(entries: &[(Symbol, T)], name: Symbol) -> Option<&T> {
    entries.iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
}

#[inline(never)]
fn search<T>(map: &RedBlackTreeMap<Symbol, T>, name: Symbol) -> Option<&T> {
    map.get(&name)
}
