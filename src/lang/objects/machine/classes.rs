//! Classes and their instances: EOPL's declared classes, and the class language's class values.

use std::rc::Rc;

use indexmap::IndexMap;
use smallvec::smallvec;

use super::heap::{Class, Handle, Key, Method, Role, Slots, Value};
use super::{Machine, Stepped};
use crate::lang::objects::core::{ClassId, Code, Label, Layout};
use crate::lang::objects::error::{Fault, role};
use crate::lang::objects::names::{NAMELESS, Names};
use crate::lang::objects::value::Kind;
use crate::limits::Budget;
use crate::source::Symbol;

/// What both kinds of class share.
impl Machine {
    fn add_class(&mut self, text: ClassId, parent: Option<Key>, slots: Slots) -> Key {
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
    fn find_method(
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
        let candidates = self.lineage(start).filter_map(|(host, class)| {
            class.found.get(&name).copied().or_else(|| {
                let index = text(class).methods.position(name)? as u32;
                Some(Method { host, text: class.text, index })
            })
        });
        let considered = if code.quirks.oldest_method_wins { usize::MAX } else { 1 };
        let Some(method) = candidates.take(considered).last() else {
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
    fn allocate_instance(
        &mut self,
        (class, role): (Key, Role),
        (length, blank): (usize, Value),
        code: &Code,
        budget: &mut Budget,
    ) -> Result<Value, Fault> {
        budget.reserve(length * size_of::<Value>())?;
        let mut object = self.heap.allocate(role, Some(class), smallvec![blank; length]);
        if code.quirks.one_instance {
            object = *self.only_instances.entry(class).or_insert(object);
        }
        let object = object.value(Kind::Object);
        self.journal.note(NAMELESS, &object);
        Ok(object)
    }
}

/// EOPL.
impl Machine {
    pub(super) fn declare(&mut self, text: ClassId, end: Label, code: &Code) {
        let parent = code.classes.text(text).parent.map(|parent| self.classes[parent as usize]);
        let class = self.add_class(text, parent, Slots::new());
        self.classes.push(class);
        self.next = end;
    }

    pub(super) fn new_instance(
        &mut self,
        name: Symbol,
        arguments: usize,
        code: &Code,
        budget: &mut Budget,
    ) -> Stepped {
        let Some(id) = code.classes.named(name) else {
            return Err(Fault::NoClass { name, known: code.classes.names() }.into());
        };
        let class = (self.classes[id as usize], Role::Instance(id));
        let blank = code.blank_field.as_ref().map_or(Value::Unset, |blank| blank.value());
        let object =
            self.allocate_instance(class, (code.classes.field_length(id), blank), code, budget)?;
        self.operands.insert(self.operands.len() - arguments, object.clone());
        self.operands.push(object);
        Ok(())
    }

    /// Sends a message. The search starts at `start`, or else at the receiver's class.
    #[inline(always)]
    pub(super) fn send(
        &mut self,
        name: Symbol,
        count: usize,
        start: Option<ClassId>,
        code: &Code,
        budget: &Budget,
    ) -> Stepped {
        let receiver = self.expect(0, Kind::Object, role::RECEIVER)?;
        let own_class = self.heap[receiver].link;
        let first = match start {
            None => own_class,
            Some(start) => Some(self.classes[start as usize]),
        };
        let method = self.find_method(first, name, code)?;
        let host = code.classes.text(method.text);
        if start.is_some()
            && let Role::Instance(class) = self.heap[receiver].role
            && !code.classes.descends(class, method.text)
        {
            return Err(Fault::ForeignSelf { host: host.name.unwrap_or(NAMELESS) }.into());
        }
        let mut arguments = Slots::with_capacity(1 + count);
        arguments.push(self.pop());
        self.take_into(&mut arguments, count);
        self.enter(host.lambdas[method.index as usize], Some(receiver), arguments, 1, code, budget)
    }

    /// The parent of the receiver's class.
    pub(super) fn receivers_parent(&self, code: &Code) -> Option<ClassId> {
        let Value::Entity(receiver) = self.peek(0) else { return None };
        let Role::Instance(class) = self.heap[receiver.key].role else { return None };
        code.classes.text(class).parent
    }
}

/// The class language.
impl Machine {
    pub(super) fn make_class(&mut self, text: ClassId, methods: usize, code: &Code) -> Stepped {
        self.expect(methods, Kind::Procedure, role::INITIALIZER)?;
        for above in (0..methods).rev() {
            self.expect(above, Kind::Procedure, role::METHOD)?;
        }
        let names = code.classes.text(text).methods.len();
        if names != methods {
            return Err(Fault::MethodCount { names, methods }.into());
        }
        let closures = self.take(1 + methods);
        let parent = match self.pop() {
            Value::Entity(parent) if parent.kind == Kind::Class => Some(parent.key),
            _ => None,
        };
        let class = self.add_class(text, parent, closures);
        self.present(class.value(Kind::Class));
        Ok(())
    }

    pub(super) fn instantiate(&mut self, code: &Code, budget: &mut Budget) -> Stepped {
        let class = self.expect(0, Kind::Class, role::INSTANTIATED)?;
        let layout = self.layout_of(class, code);
        let fields = (layout.names.len(), Value::Unset);
        let object = self.allocate_instance((class, Role::Object(layout)), fields, code, budget)?;
        let classes = if code.quirks.own_init_only { 1 } else { usize::MAX };
        let lineage = self.lineage(Some(class)).take(classes);
        let mut inits: Slots = lineage.map(|(key, _)| self.heap[key].slots[0].clone()).collect();
        if code.quirks.subclass_init_first {
            inits.reverse();
        }
        self.pop();
        self.operands.push(object.clone());
        self.operands.extend(inits.into_iter().flat_map(|init| [object.clone(), init]));
        Ok(())
    }

    /// The distinct fields of a class and its ancestors, the oldest first.
    fn layout_of(&mut self, key: Key, code: &Code) -> Rc<Layout> {
        let known = self.lineage(Some(key)).next().and_then(|(_, class)| class.layout.clone());
        known.unwrap_or_else(|| {
            let classes = if code.quirks.own_fields_only { 1 } else { usize::MAX };
            let lineage: Vec<_> = self.lineage(Some(key)).take(classes).collect();
            let mut origins = IndexMap::new();
            for (key, class) in lineage.into_iter().rev() {
                for &name in code.classes.text(class.text).fields.iter() {
                    origins.entry(name).or_insert(self.heap[key].serial);
                }
            }
            let names = Names::of(origins.keys().copied());
            let layout = Rc::new(Layout { names, origins: origins.into_values().collect() });
            if let Role::Class(class) = &mut self.heap[key].role {
                class.layout = Some(Rc::clone(&layout));
            }
            layout
        })
    }

    pub(super) fn initialize(&mut self, done: Label, code: &Code, budget: &Budget) -> Stepped {
        let [.., Value::Entity(object), Value::Entity(init @ Handle { kind: Kind::Procedure, .. })] =
            self.operands[..]
        else {
            self.next = done;
            return Ok(());
        };
        self.take(2);
        let (id, outer) = self.open_closure(init.key, false);
        let lambda = &code.lambdas[id as usize];
        self.jump_and_link(lambda.entry, Some(id), budget)?;
        let unbound = smallvec![Value::Unset; 2];
        self.env = Some(self.heap.allocate(Role::Rib(lambda.scope), outer, unbound));
        self.current = Some(object.key);
        Ok(())
    }

    pub(super) fn dispatch(&mut self, name: Symbol, code: &Code, budget: &Budget) -> Stepped {
        let receiver = self.expect(1, Kind::Object, role::RECEIVER)?;
        let Method { host, index, .. } = self.find_method(self.heap[receiver].link, name, code)?;
        let method = self.heap[host].slots[1 + index as usize].clone();
        let mut both = self.take(2);
        if code.quirks.method_as_argument {
            both[1] = method.clone();
        }
        both[0] = method.clone();
        if let Value::Entity(closure) = method {
            self.enter_closure(closure.key, code.quirks.methods_see_caller, both, code, budget)?;
        }
        self.current = Some(receiver);
        Ok(())
    }
}
