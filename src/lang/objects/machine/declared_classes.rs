//! EOPL's classes, which are elaborated before the program's expression runs.

use super::classes::blank_field;
use super::heap::{Role, Slots, Value};
use super::{Machine, Stepped};
use crate::lang::objects::core::{ClassId, Code, Label};
use crate::lang::objects::error::{Fault, role};
use crate::lang::objects::names::NAMELESS;
use crate::lang::objects::value::Kind;
use crate::limits::Budget;
use crate::source::Symbol;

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
        let blank = blank_field(code);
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
