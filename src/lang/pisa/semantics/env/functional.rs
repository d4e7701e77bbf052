//! Names that are defined together, as recursive declarations and classes are.

use super::Env;
use crate::lang::pisa::semantics::domains::Dval;
use crate::source::Symbol;

/// What a name denotes, given the environment that holds all the names defined with it.
pub type Definition = Box<dyn Fn(&Env) -> Dval>;

/// A list of definitions, sorted by name. Every object with methods has one, and a `BTreeMap` would
/// take a fifth of the object's memory.
pub struct Functional(Vec<(Symbol, Definition)>);

impl Functional {
    pub fn get(&self, name: Symbol) -> Option<&Definition> {
        self.0.binary_search_by_key(&name, |&(i, _)| i).ok().map(|found| &self.0[found].1)
    }

    pub fn definitions(&self) -> &[(Symbol, Definition)] {
        &self.0
    }
}

/// Of two definitions of one name, the later wins.
impl FromIterator<(Symbol, Definition)> for Functional {
    fn from_iter<I: IntoIterator<Item = (Symbol, Definition)>>(definitions: I) -> Self {
        let mut definitions = Vec::from_iter(definitions);
        definitions.reverse();
        definitions.sort_by_key(|&(i, _)| i);
        definitions.dedup_by_key(|&mut (i, _)| i);
        Functional(definitions)
    }
}
