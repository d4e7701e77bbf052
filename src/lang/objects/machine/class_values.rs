//! The class language's classes, which are values that a program makes as it runs.

use std::rc::Rc;

use indexmap::IndexMap;
use smallvec::smallvec;

use super::classes::blank_field;
use super::heap::{Key, Method, Role, Slots, Value};
use super::{Machine, Stepped};
use crate::lang::objects::core::{ClassId, Code, Label, Layout};
use crate::lang::objects::error::{Fault, role};
use crate::lang::objects::names::Names;
use crate::lang::objects::value::Kind;
use crate::limits::Budget;
use crate::source::Symbol;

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
        let fields = (layout.names.len(), blank_field(code));
        let object = self.allocate_instance((class, Role::Object(layout)), fields, code, budget)?;
        let classes = if code.mistakes.own_init_only { 1 } else { usize::MAX };
        let lineage = self.lineage(Some(class)).take(classes);
        let mut inits: Slots = lineage.map(|(key, _)| self.heap[key].slots[0].clone()).collect();
        budget.reserve(2 * size_of_val(&inits[..]))?;
        if code.mistakes.subclass_init_first {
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
            let classes = if code.mistakes.own_fields_only { 1 } else { usize::MAX };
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
        let (object, init) = match self.operands[..] {
            [.., Value::Entity(object), Value::Entity(init)] if init.kind == Kind::Procedure => {
                (object, init)
            }
            _ => {
                self.next = done;
                return Ok(());
            }
        };
        self.take(2);
        let (id, outer) = self.open_closure(init.key, false);
        let lambda = &code.lambdas[id as usize];
        self.jump_and_link(lambda.entry, Some(id), budget)?;
        let unbound = smallvec![Value::Unset; 2];
        self.env = Some(self.heap.allocate(Role::rib(lambda.scope), outer, unbound));
        self.current = Some(object.key);
        Ok(())
    }

    pub(super) fn dispatch(&mut self, name: Symbol, code: &Code, budget: &Budget) -> Stepped {
        let receiver = self.expect(1, Kind::Object, role::RECEIVER)?;
        let Method { host, index, .. } = self.find_method(self.heap[receiver].link, name, code)?;
        let method = self.heap[host].slots[1 + index as usize].clone();
        let mut both = self.take(2);
        if code.mistakes.method_as_argument {
            both[1] = method.clone();
        }
        both[0] = method.clone();
        if let Value::Entity(closure) = method {
            self.enter_closure(closure.key, code.mistakes.methods_see_caller, both, code, budget)?;
        }
        if !code.mistakes.receiver_not_current {
            self.current = Some(receiver);
        }
        Ok(())
    }
}
