//! What each spelling refers to, at the place that the translation has reached.

use rustc_hash::FxHashMap;

use super::{Translated, Translator};
use crate::lang::oz::error::{UNBOUND, unsupported};
use crate::lang::oz::kernel::{Ident, Origin};
use crate::lang::oz::library;
use crate::source::{Diagnostic, Symbol, nearest};

/// Looking for a near miss among more names than this would make many bad units slow.
const MOST_CANDIDATES: usize = 2_000;

#[derive(Clone, Debug, Default)]
pub struct Scope {
    visible: FxHashMap<Symbol, Ident>,
    /// The visible identifiers and those that they hide, oldest first.
    introduced: Vec<(Symbol, Option<Ident>)>,
    library: FxHashMap<Symbol, Ident>,
    /// Library identifiers that are in use and have no definition yet.
    pub wanted: Vec<(Ident, Symbol)>,
}

impl Scope {
    pub fn mark(&self) -> usize {
        self.introduced.len()
    }

    /// Ends the scope of all that was introduced since the mark.
    pub fn restore(&mut self, mark: usize) {
        for (name, hidden) in self.introduced.drain(mark..).rev() {
            match hidden {
                Some(outer) => self.visible.insert(name, outer),
                None => self.visible.remove(&name),
            };
        }
    }

    pub fn has(&self, name: Symbol) -> bool {
        self.visible.contains_key(&name)
    }

    pub fn visible(&self) -> impl Iterator<Item = Ident> {
        self.visible.values().copied()
    }
}

impl Translator<'_> {
    /// Does `work`, and ends the scope of whatever it introduces.
    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.scope.mark();
        let result = work(self);
        self.scope.restore(mark);
        result
    }

    /// Does `work` with nothing but the library in scope.
    pub(super) fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.scope.visible);
        let result = self.scoped(work);
        self.scope.visible = outer;
        result
    }

    /// A new identifier, which is not visible until it is revealed.
    pub(super) fn written(&mut self, name: Symbol) -> Ident {
        self.identifier(Origin::Written(name))
    }

    pub(super) fn reveal(&mut self, name: Symbol, ident: Ident) {
        let hidden = self.scope.visible.insert(name, ident);
        self.scope.introduced.push((name, hidden));
    }

    pub(super) fn introduce(&mut self, name: Symbol) -> Ident {
        let ident = self.written(name);
        self.reveal(name, ident);
        ident
    }

    pub(super) fn resolve(&mut self, name: Symbol) -> Translated<Ident> {
        if let Some(&ident) = self.scope.visible.get(&name).filter(|_| self.sees(name)) {
            return Ok(ident);
        }
        let spelling = self.kernel.tables.symbols.name(name);
        if library::entry(spelling).is_some() {
            self.kernel.library_names.extend((!self.in_library).then_some(name));
            return Ok(self.library_symbol(name));
        }
        if let Some(feature) = library::left_out(spelling) {
            return Err(unsupported(self.here, &format!("{feature} (`{spelling}`)")));
        }
        if self.undeclared.is_none() {
            self.undeclared = Some(self.undeclared_error(spelling));
        }
        Ok(self.fresh("Undeclared"))
    }

    /// The library does not see what the program declares.
    fn sees(&self, name: Symbol) -> bool {
        !self.in_library || self.kernel[self.scope.visible[&name]].span.is_none()
    }

    fn undeclared_error(&self, spelling: &str) -> Diagnostic {
        let symbols = &self.kernel.tables.symbols;
        let recent = self.scope.introduced.iter().rev().take(MOST_CANDIDATES);
        let candidates = recent.map(|(name, _)| symbols.name(*name));
        let hint = match nearest(spelling, candidates.chain(library::names())) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => {
                format!("introduce it with `declare {spelling}` or `local {spelling} in … end`")
            }
        };
        Diagnostic::error(UNBOUND, format!("`{spelling}` is not declared")).at(self.here).hint(hint)
    }

    pub(super) fn library(&mut self, name: &str) -> Ident {
        let name = self.kernel.tables.symbols.intern(name);
        self.library_symbol(name)
    }

    fn library_symbol(&mut self, name: Symbol) -> Ident {
        if let Some(&ident) = self.scope.library.get(&name) {
            return ident;
        }
        let ident = self.identifier(Origin::Library(name));
        self.scope.library.insert(name, ident);
        self.scope.wanted.push((ident, name));
        ident
    }
}
