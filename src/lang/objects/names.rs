//! Lists of names: parameters, the left sides of a `let`, fields, methods.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::{Symbol, Symbols};

pub const SELF: Symbol = Symbol::reserved(0);
pub const SUPER: Symbol = Symbol::reserved(1);
pub const OBJECT: Symbol = Symbol::reserved(2);
pub const INITIALIZE: Symbol = Symbol::reserved(3);
/// Stands where something has no name of its own. No program can spell it.
pub const NAMELESS: Symbol = Symbol::reserved(4);

pub fn reserved_symbols() -> Symbols {
    Symbols::starting_with(&["self", "super", "object", "initialize", "(no name)"])
}

/// A longer list is searched through an index.
const SHORT: usize = 8;

/// Which occurrence counts when a list, or a chain of lists, repeats a name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Winner {
    #[default]
    First,
    Last,
}

/// Cheap to clone, and searched in constant time.
#[derive(Clone, Debug, Default)]
pub struct Names(Rc<Indexed>);

#[derive(Debug, Default)]
struct Indexed {
    list: Vec<Symbol>,
    winner: Winner,
    index: FxHashMap<Symbol, usize>,
}

impl Names {
    pub fn new(names: impl IntoIterator<Item = Symbol>, winner: Winner) -> Self {
        let list: Vec<Symbol> = names.into_iter().collect();
        let entries = list.iter().copied().zip(0..list.len());
        let index = match winner {
            _ if list.len() <= SHORT => FxHashMap::default(),
            Winner::First => entries.rev().collect(),
            Winner::Last => entries.collect(),
        };
        Names(Rc::new(Indexed { list, winner, index }))
    }

    /// A list in which the first occurrence of a name wins.
    pub fn of(names: impl IntoIterator<Item = Symbol>) -> Self {
        Names::new(names, Winner::First)
    }

    /// The same names, searched from the other end if `winner` says so.
    pub fn won_by(&self, winner: Winner) -> Self {
        Names::new(self.iter().copied(), winner)
    }

    #[inline]
    pub fn position(&self, name: Symbol) -> Option<usize> {
        match self.0.winner {
            _ if self.len() > SHORT => self.0.index.get(&name).copied(),
            Winner::First => self.iter().position(|&known| known == name),
            Winner::Last => self.iter().rposition(|&known| known == name),
        }
    }
}

impl std::ops::Deref for Names {
    type Target = [Symbol];

    #[inline]
    fn deref(&self) -> &[Symbol] {
        &self.0.list
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_and_long_lists_choose_the_same_occurrence() {
        for length in [2, SHORT, SHORT + 1] {
            let repeated = |winner| Names::new(std::iter::repeat_n(SELF, length), winner);
            assert_eq!(repeated(Winner::First).position(SELF), Some(0));
            assert_eq!(repeated(Winner::Last).position(SELF), Some(length - 1));
            assert_eq!(repeated(Winner::Last).position(SUPER), None);
        }
    }
}
