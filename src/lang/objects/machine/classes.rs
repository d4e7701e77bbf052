//! What both kinds of class share: a chain of parents, the search for a method, and instances.

use smallvec::smallvec;

use super::Machine;
use super::heap::{Class, Key, Method, Role, Slots, Value};
use crate::lang::objects::core::{ClassId, Code};
use crate::lang::objects::directory::{self, Link};
use crate::lang::objects::error::Fault;
use crate::lang::objects::names::{NAMELESS, Winner};
use crate::lang::objects::value::Kind;
use crate::limits::Budget;
use crate::source::Symbol;

impl Machine {
    pub(super) fn add_class(&mut self, text: ClassId, parent: Option<Key>, slots: Slots) -> Key {
        self.heap.allocate(Role::Class(Box::new(Class { text, ..Class::default() })), parent, slots)
    }

    /// The class and its ancestors, the nearest first.
    pub(super) fn lineage(&self, class: Option<Key>) -> impl Iterator<Item = (Key, &Class)> {
        std::iter::successors(class, |&key| self.heap[key].link).map_while(|key| {
            let Role::Class(class) = &self.heap[key].role else { return None };
            Some((key, &**class))
        })
    }

    #[inline(always)]
    pub(super) fn find_method(
        &mut self,
        start: Option<Key>,
        name: Symbol,
        code: &Code,
    ) -> Result<Method, Fault> {
        let known =
            self.lineage(start).next().and_then(|(_, class)| class.found.get(&name).copied());
        known.map_or_else(|| self.search_method(start, name, code), Ok)
    }

    #[cold]
    fn search_method(
        &mut self,
        start: Option<Key>,
        name: Symbol,
        code: &Code,
    ) -> Result<Method, Fault> {
        let text = |class: &Class| code.classes.text(class.text);
        let links = self.lineage(start).map(|(id, class)| Link {
            id,
            names: &text(class).methods,
            directory: &class.directory,
        });
        let winner = if code.mistakes.oldest_method_wins { Winner::Last } else { Winner::First };
        let end = self.lineage(directory::search(name, links, winner)).next();
        let found = end.and_then(|(host, class)| {
            let index = text(class).methods.position(name)? as u32;
            Some(Method { host, text: class.text, index })
        });
        let Some(method) = found else {
            let class = self.lineage(start).next().and_then(|(_, class)| text(class).name);
            let known =
                self.lineage(start).flat_map(|(_, class)| text(class).methods.iter().copied());
            return Err(Fault::NoMethod { name, class, known: known.collect() });
        };
        if let Some(Role::Class(class)) = start.map(|start| &mut self.heap[start].role) {
            class.found.insert(name, method);
        }
        Ok(method)
    }

    /// A new object with `length` fields, each holding `blank`.
    #[inline(always)]
    pub(super) fn allocate_instance(
        &mut self,
        (class, role): (Key, Role),
        (length, blank): (usize, Value),
        code: &Code,
        budget: &mut Budget,
    ) -> Result<Value, Fault> {
        budget.reserve(length * size_of::<Value>())?;
        let mut object = self.heap.allocate(role, Some(class), smallvec![blank; length]);
        if code.mistakes.one_instance {
            object = *self.only_instances.entry(class).or_insert(object);
        }
        let object = object.value(Kind::Object);
        self.journal.note(NAMELESS, &object);
        Ok(object)
    }
}

/// What a field holds until it is set.
pub(super) fn blank_field(code: &Code) -> Value {
    code.blank_field.as_ref().map_or(Value::Unset, |blank| blank.value())
}
