//! The environment: a chain of ribs, reached by address or, failing that, by name.

use super::heap::{Key, Role, Slots, Value};
use super::{Machine, Stepped};
use crate::lang::objects::core::{Address, Binding, ClassId, Code, Scope, ScopeId};
use crate::lang::objects::directory::{self, Directory, Link};
use crate::lang::objects::error::Fault;
use crate::lang::objects::names::{NAMELESS, Winner};
use crate::source::Symbol;

/// The rib or the EOPL object that holds a variable, and its slot there.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    holder: Key,
    slot: usize,
}

impl Machine {
    /// The environment without its `ribs` innermost ribs.
    #[inline(always)]
    pub(super) fn outward(&self, ribs: u32) -> Option<Key> {
        (0..ribs).fold(self.env, |rib, _| self.heap[rib?].link)
    }

    #[inline(always)]
    fn variable_at(&self, address: Address) -> Option<Variable> {
        Some(Variable { holder: self.outward(address.up)?, slot: address.slot as usize })
    }

    #[inline(always)]
    fn content(&self, variable: Variable) -> &Value {
        &self.heap[variable.holder].slots[variable.slot]
    }

    #[inline(always)]
    pub(super) fn load(&mut self, address: Address) {
        if let Some(variable) = self.variable_at(address) {
            self.operands.push(self.content(variable).clone());
        }
    }

    #[inline(always)]
    pub(super) fn load_optional(&mut self, address: Address, code: &Code) -> Stepped {
        match self.variable_at(address).map(|variable| self.content(variable)) {
            Some(Value::Unset) | None => return self.load_named(self.name_at(address, code), code),
            Some(value) => self.operands.push(value.clone()),
        }
        Ok(())
    }

    pub(super) fn load_named(&mut self, name: Symbol, code: &Code) -> Stepped {
        let (variable, _) = self.search(name, code)?;
        self.operands.push(self.content(variable).clone());
        Ok(())
    }

    #[inline(always)]
    pub(super) fn store(&mut self, address: Address, code: &Code) {
        if let Some(Variable { holder, slot }) = self.variable_at(address) {
            let name = if self.journal.is_kept() { self.name_at(address, code) } else { NAMELESS };
            self.write(name, holder, slot, code);
        }
    }

    pub(super) fn store_named(&mut self, name: Symbol, code: &Code) -> Stepped {
        let Variable { holder, slot } = self.locate(name, code)?;
        self.write(name, holder, slot, code);
        Ok(())
    }

    /// The name of the variable or field at an address.
    pub(super) fn name_at(&self, address: Address, code: &Code) -> Symbol {
        let slot = address.slot as usize;
        match self.outward(address.up).map(|key| &self.heap[key].role) {
            Some(Role::Rib(scope, _)) => code.scopes[*scope as usize].names[slot],
            Some(Role::Instance(class)) => code.classes.field_at(*class, slot).0,
            _ => NAMELESS,
        }
    }

    /// The ribs from `start` outwards, but for those that leave their names unbound.
    fn ribs<'a>(
        &'a self,
        start: Option<Key>,
        code: &'a Code,
    ) -> impl Iterator<Item = (Key, &'a Scope, &'a Directory<Key>)> {
        let all = std::iter::successors(start, |&rib| self.heap[rib].link).map_while(|key| {
            let Role::Rib(scope, directory) = &self.heap[key].role else { return None };
            Some((key, &code.scopes[*scope as usize], directory))
        });
        all.filter(|(key, scope, _)| {
            scope.binding != Binding::Optional
                || !matches!(self.heap[*key].slots[..], [Value::Unset, ..])
        })
    }

    /// The search for an EOPL field ends at its method's rib, since that is the outermost.
    fn search(&self, name: Symbol, code: &Code) -> Result<(Variable, Binding), Fault> {
        let links = self.ribs(self.env, code).map(|(id, scope, directory)| Link {
            id,
            names: &scope.names,
            directory,
        });
        let end = self.ribs(directory::search(name, links, Winner::First), code).next();
        let found = end.and_then(|(rib, scope, _)| {
            let Address { up, slot } =
                code.address_in(scope, name, self.mistaken_host(rib, code))?;
            let holder = if up == 0 { rib } else { self.heap[rib].link? };
            Some((Variable { holder, slot: slot as usize }, scope.binding))
        });
        found.ok_or_else(|| Fault::Unbound { name, known: self.visible_names(code) })
    }

    /// The receiver's class, if `rib` is a method's and a mistake makes it see that class's fields.
    fn mistaken_host(&self, rib: Key, code: &Code) -> Option<ClassId> {
        let receiver = self.heap[rib].link.filter(|_| code.mistakes.fields_of_receiver)?;
        if let Role::Instance(class) = self.heap[receiver].role { Some(class) } else { None }
    }

    fn visible_names(&self, code: &Code) -> Vec<Symbol> {
        let mut names = Vec::new();
        for (_, scope, _) in self.ribs(self.env, code) {
            names.extend(scope.names.iter());
            if let Binding::Method(host) = scope.binding {
                let texts = code.classes.chain(host).map(|class| code.classes.text(class));
                names.extend(texts.flat_map(|text| text.fields.iter()));
            }
        }
        names
    }

    /// A variable that is to be assigned.
    pub(super) fn locate(&self, name: Symbol, code: &Code) -> Result<Variable, Fault> {
        let (variable, binding) = self.search(name, code)?;
        if binding == Binding::Constant { Err(Fault::Immutable(name)) } else { Ok(variable) }
    }

    /// Makes the environment a new rib in front of `outer`.
    #[inline(always)]
    pub(super) fn extend(&mut self, outer: Option<Key>, scope: ScopeId, slots: Slots, code: &Code) {
        if self.journal.is_kept() {
            self.journal.note_all(&code.scopes[scope as usize].names, &slots);
        }
        self.env = Some(self.heap.allocate(Role::rib(scope), outer, slots));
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
