//! Objects whose fields are found by name: Obliq's, and the class language's.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::heap::{Key, Role, Slots, Value};
use super::{Machine, Stepped};
use crate::lang::objects::core::{Binding, Code, Layout};
use crate::lang::objects::error::{Fault, role};
use crate::lang::objects::names::Names;
use crate::lang::objects::value::Kind;
use crate::limits::Budget;
use crate::source::Symbol;

impl Machine {
    pub(super) fn make_object(&mut self, layout: &Rc<Layout>) {
        let fields = self.take(layout.names.len());
        self.present_object(Rc::clone(layout), fields);
    }

    fn present_object(&mut self, layout: Rc<Layout>, fields: Slots) {
        let object = self.heap.allocate(Role::Object(layout), None, fields);
        self.present(object.value(Kind::Object));
    }

    fn layout(&self, object: Key) -> &Rc<Layout> {
        let Role::Object(layout) = &self.heap[object].role else {
            unreachable!("only EOPL has other objects, and it never names a field at run time")
        };
        layout
    }

    fn field_names(&self, object: Key) -> Vec<Symbol> {
        self.layout(object).names.to_vec()
    }

    /// The block and the slot that hold a field.
    fn field(&self, object: Key, name: Symbol, code: &Code) -> Option<(Key, usize)> {
        let slot = self.layout(object).names.position(name)?;
        match self.heap[object].slots[slot] {
            Value::Entity(shared)
                if code.mistakes.clones_share_fields && shared.kind == Kind::Reference =>
            {
                Some((shared.key, 0))
            }
            _ => Some((object, slot)),
        }
    }

    pub(super) fn get(&mut self, name: Symbol, code: &Code, budget: &Budget) -> Stepped {
        let object = self.expect(0, Kind::Object, role::OWNER)?;
        let missing = || Fault::NoField { name, known: self.field_names(object) };
        let (key, slot) = self.field(object, name, code).ok_or_else(missing)?;
        let content = self.heap[key].slots[slot].clone();
        if matches!(content, Value::Unset) {
            return Err(Fault::Uninitialized(name).into());
        }
        self.pop();
        match content {
            Value::Entity(closure) if self.is_delayed(closure.key, code) => {
                self.enter_closure(closure.key, true, Slots::new(), code, budget)?;
            }
            _ => self.operands.push(content),
        }
        Ok(())
    }

    fn is_delayed(&self, key: Key, code: &Code) -> bool {
        let Role::Closure(lambda) = self.heap[key].role else { return false };
        code.scopes[code.lambdas[lambda as usize].scope as usize].binding == Binding::Delayed
    }

    pub(super) fn put(&mut self, name: Symbol, code: &Code) -> Stepped {
        let object = self.expect(1, Kind::Object, role::OWNER)?;
        let (key, slot) = match self.field(object, name, code) {
            Some(place) => place,
            None if code.mistakes.update_adds_field => (object, self.add_field(object, name)),
            None => return Err(Fault::NoField { name, known: self.field_names(object) }.into()),
        };
        self.operands.swap_remove(self.operands.len() - 2);
        self.write(name, key, slot, code);
        Ok(())
    }

    fn add_field(&mut self, object: Key, name: Symbol) -> usize {
        let names = Names::of(self.field_names(object).into_iter().chain([name]));
        let block = &mut self.heap[object];
        block.role = Role::Object(Rc::new(Layout { names, origins: Vec::new() }));
        block.slots.push(Value::Unset);
        block.slots.len() - 1
    }

    pub(super) fn invoke(
        &mut self,
        name: Symbol,
        count: usize,
        code: &Code,
        budget: &Budget,
    ) -> Stepped {
        let receiver = self.expect(count, Kind::Object, role::RECEIVER)?;
        let missing = || Fault::NoMethod { name, class: None, known: self.field_names(receiver) };
        let (key, slot) = self.field(receiver, name, code).ok_or_else(missing)?;
        let closure = match &self.heap[key].slots[slot] {
            Value::Entity(closure) if closure.kind == Kind::Procedure => closure.key,
            other => return Err(Fault::wrong(role::METHOD, Kind::Procedure, other).into()),
        };
        let arguments = self.take(1 + count);
        self.enter_closure(closure, code.mistakes.methods_see_caller, arguments, code, budget)
    }

    pub(super) fn clone_objects(
        &mut self,
        count: usize,
        code: &Code,
        budget: &mut Budget,
    ) -> Stepped {
        let originals =
            (0..count).rev().map(|above| self.expect(above, Kind::Object, role::CLONED));
        let originals = originals.collect::<Result<Vec<Key>, Fault>>()?;
        let layout = match originals[..] {
            [only] => Rc::clone(self.layout(only)),
            _ => Rc::new(self.joined_layout(&originals, code)?),
        };
        budget.reserve(layout.names.len() * size_of::<Value>())?;
        if code.mistakes.clones_share_fields {
            originals.iter().for_each(|&original| self.share_fields(original));
        }
        let fields =
            originals.iter().flat_map(|&key| self.heap[key].slots.iter().cloned()).collect();
        self.take(count);
        self.present_object(layout, fields);
        Ok(())
    }

    fn joined_layout(&self, originals: &[Key], code: &Code) -> Result<Layout, Fault> {
        let mut owners = FxHashMap::default();
        let mut names = Vec::new();
        for (operand, &original) in originals.iter().enumerate() {
            for &name in self.layout(original).names.iter() {
                if *owners.entry(name).or_insert(operand) != operand
                    && !code.mistakes.clones_allow_shared_fields
                {
                    return Err(Fault::SharedField(name));
                }
                names.push(name);
            }
        }
        Ok(Layout { names: Names::of(names), origins: Vec::new() })
    }

    /// Moves each field into a reference, which a copy of the object then shares. Obliq has no
    /// references of its own to confuse with these.
    fn share_fields(&mut self, object: Key) {
        for slot in 0..self.heap[object].slots.len() {
            let content = self.heap[object].slots[slot].clone();
            if content.kind() != Kind::Reference {
                let cell = self.heap.allocate(Role::Reference, None, smallvec![content]);
                self.heap[object].slots[slot] = cell.value(Kind::Reference);
            }
        }
    }
}
