//! Making closures, calling them, and returning.

use smallvec::smallvec;

use super::heap::{Key, Role, Slots, Value};
use super::{Frame, Machine, Stepped};
use crate::lang::objects::core::{Code, Label, LambdaId};
use crate::lang::objects::error::role;
use crate::lang::objects::value::Kind;
use crate::limits::Budget;

impl Machine {
    pub(super) fn close(&mut self, lambda: LambdaId, code: &Code) {
        let kept = if code.mistakes.closures_keep_self {
            smallvec![self.current_object()]
        } else {
            smallvec![]
        };
        let closure = self.heap.allocate(Role::Closure(lambda), self.env, kept);
        self.operands.push(closure.value(Kind::Procedure));
        self.next = code.lambdas[lambda as usize].end;
    }

    pub(super) fn current_object(&self) -> Value {
        self.current.map_or(Value::Unit, |object| object.value(Kind::Object))
    }

    #[inline(always)]
    pub(super) fn call(&mut self, count: usize, code: &Code, budget: &Budget) -> Stepped {
        let closure = self.expect(count, Kind::Procedure, role::CALLEE)?;
        let arguments = self.take(count);
        self.pop();
        self.enter_closure(closure, code.mistakes.procedures_see_caller, arguments, code, budget)
    }

    pub(super) fn apply(&mut self, code: &Code, budget: &Budget) -> Stepped {
        let closure = self.expect(1, Kind::Procedure, role::CALLEE)?;
        let both = self.take(2);
        self.enter_closure(closure, code.mistakes.procedures_see_caller, both, code, budget)?;
        match self.heap[closure].slots[..] {
            [] => {}
            [Value::Entity(kept)] => self.current = Some(kept.key),
            _ => self.current = None,
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn enter_closure(
        &mut self,
        closure: Key,
        sees_caller: bool,
        arguments: Slots,
        code: &Code,
        budget: &Budget,
    ) -> Stepped {
        let (lambda, outer) = self.open_closure(closure, sees_caller);
        self.enter(lambda, outer, arguments, 0, code, budget)
    }

    /// A closure's code, and the environment that its body extends.
    #[inline(always)]
    pub(super) fn open_closure(&self, closure: Key, sees_caller: bool) -> (LambdaId, Option<Key>) {
        let block = &self.heap[closure];
        let Role::Closure(lambda) = block.role else { unreachable!("a procedure is a closure") };
        (lambda, if sees_caller { self.env } else { block.link })
    }

    /// Starts on a body. The first `implicit` arguments are not ones that the caller wrote.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        id: LambdaId,
        outer: Option<Key>,
        mut arguments: Slots,
        implicit: usize,
        code: &Code,
        budget: &Budget,
    ) -> Stepped {
        let lambda = &code.lambdas[id as usize];
        if code.mistakes.surplus_arguments {
            arguments.truncate(lambda.text.parameters.len());
        }
        lambda.text.admit(arguments.len() - implicit, implicit)?;
        self.jump_and_link(lambda.entry, Some(id), budget)?;
        self.extend(outer, lambda.scope, arguments, code);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn jump_and_link(
        &mut self,
        entry: Label,
        callee: Option<LambdaId>,
        budget: &Budget,
    ) -> Stepped {
        let (next, env, current) = (self.next, self.env, self.current);
        self.calls.push(Frame { next, env, current, callee, closures: self.heap.closures_made() });
        self.next = entry;
        Ok(budget.admit_depth(self.calls.len())?)
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, code: &Code) {
        if let Some(frame) = self.calls.pop() {
            // Only a closure can keep a rib, so the rib of a call that made no closure is garbage.
            let is_dead = frame.callee.is_some() && frame.closures == self.heap.closures_made();
            if let Some(rib) = self.env.filter(|_| is_dead && !self.is_watched) {
                self.heap.release(rib);
            }
            (self.next, self.env) = (frame.next, frame.env);
            if !code.mistakes.self_not_restored {
                self.current = frame.current;
            }
        }
    }
}
