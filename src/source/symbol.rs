//! Interned names, so that evaluators compare and copy a name as one integer.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A name of one program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    /// The symbol of the `index`th name given to [`Symbols::starting_with`].
    pub(crate) const fn reserved(index: u32) -> Self {
        Symbol(index)
    }

    /// Symbols are numbered densely from 0, so a vector can be a map from them.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The spellings of a program's symbols.
#[derive(Clone, Debug, Default)]
pub struct Symbols(IndexSet<Box<str>, FxBuildHasher>);

impl Symbols {
    pub fn starting_with(reserved: &[&str]) -> Self {
        Symbols(reserved.iter().map(|&name| name.into()).collect())
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| Symbol(self.0.insert_full(name.into()).0 as u32))
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.0.get_index_of(name).map(|index| Symbol(index as u32))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.0[symbol.index()]
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}
