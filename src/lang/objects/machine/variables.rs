//! The environment: a chain of ribs, reached by address or, failing that, by name.

use super::heap::{Key, Role, Slots, Value};
use super::{Machine, Stepped};
use crate::lang::objects::core::{Address, Binding, Code, Scope, ScopeId};
use crate::lang::objects::error::Fault;
use crate::lang::objects::names::NAMELESS;
use crate::source::Symbol;

impl Machine {
    /// The environment without its `ribs` innermost ribs.
    #[inline(always)]
    pub(super) fn outward(&self, ribs: u32) -> Option<Key> {
        (0..ribs).fold(self.env, |rib, _| self.heap[rib?].link)
    }

    #[inline(always)]
    pub(super) fn load(&mut self, address: Address) {
        if let Some(rib) = self.outward(address.up) {
            self.operands.push(self.heap[rib].slots[address.slot as usize].clone());
        }
    }

    #[inline(always)]
    pub(super) fn store(&mut self, address: Address, code: &Code) {
        if let Some(rib) = self.outward(address.up) {
            let slot = address.slot as usize;
            let name = if self.journal.is_kept() { self.name_at(address, code) } else { NAMELESS };
            self.write(name, rib, slot, code);
        }
    }

    pub(super) fn load_optional(&mut self, address: Address, code: &Code) -> Stepped {
        self.load(address);
        if matches!(self.peek(0), Value::Unset) {
            self.pop();
            self.load(self.search(self.name_at(address, code), code)?.0);
        }
        Ok(())
    }

    /// The name of the variable or field at an address.
    pub(super) fn name_at(&self, address: Address, code: &Code) -> Symbol {
        let slot = address.slot as usize;
        match self.outward(address.up).map(|key| &self.heap[key].role) {
            Some(Role::Rib(scope)) => code.scopes[*scope as usize].names[slot],
            Some(Role::Instance(class)) => code.classes.field_at(*class, slot).0,
            _ => NAMELESS,
        }
    }

    /// The ribs of the environment, the innermost first.
    fn ribs<'c>(&self, code: &'c Code) -> impl Iterator<Item = (Key, &'c Scope)> {
        std::iter::successors(self.env, |&rib| self.heap[rib].link).map_while(|key| {
            let Role::Rib(scope) = self.heap[key].role else { return None };
            Some((key, &code.scopes[scope as usize]))
        })
    }

    /// The ribs that bind their names, each with its distance.
    fn bound_ribs<'c>(&self, code: &'c Code) -> impl Iterator<Item = (u32, &'c Scope)> {
        self.ribs(code).zip(0..).filter_map(|((key, scope), distance)| {
            let is_empty = scope.binding == Binding::Optional
                && matches!(self.heap[key].slots[..], [Value::Unset, ..]);
            (!is_empty).then_some((distance, scope))
        })
    }

    pub(super) fn search(&self, name: Symbol, code: &Code) -> Result<(Address, Binding), Fault> {
        let found = self.bound_ribs(code).find_map(|(distance, scope)| {
            let Address { up, slot } = code.address_in(scope, name)?;
            Some((Address { up: up + distance, slot }, scope.binding))
        });
        found.ok_or_else(|| Fault::Unbound { name, known: self.visible_names(code) })
    }

    fn visible_names(&self, code: &Code) -> Vec<Symbol> {
        let mut names = Vec::new();
        for (_, scope) in self.bound_ribs(code) {
            names.extend(scope.names.iter());
            if let Binding::Method(host) = scope.binding {
                let texts = code.classes.chain(host).map(|class| code.classes.text(class));
                names.extend(texts.flat_map(|text| text.fields.iter()));
            }
        }
        names
    }

    /// The address of a variable that is to be assigned.
    pub(super) fn locate(&self, name: Symbol, code: &Code) -> Result<Address, Fault> {
        let (address, binding) = self.search(name, code)?;
        if binding == Binding::Constant { Err(Fault::Immutable(name)) } else { Ok(address) }
    }

    /// Makes the environment a new rib in front of `outer`.
    #[inline(always)]
    pub(super) fn extend(&mut self, outer: Option<Key>, scope: ScopeId, slots: Slots, code: &Code) {
        if self.journal.is_kept() {
            self.journal.note_all(&code.scopes[scope as usize].names, &slots);
        }
        self.env = Some(self.heap.allocate(Role::Rib(scope), outer, slots));
    }

    pub(super) fn bind(&mut self, scope: ScopeId, code: &Code) {
        let slots = self.take(code.scopes[scope as usize].names.len());
        self.extend(self.env, scope, slots, code);
    }

    pub(super) fn bind_recursively(&mut self, scope: ScopeId, code: &Code) {
        let closures = self.take(code.scopes[scope as usize].names.len());
        self.extend(self.env, scope, closures.clone(), code);
        for closure in closures {
            if let Value::Entity(closure) = closure {
                self.heap[closure.key].link = self.env;
            }
        }
    }
}
