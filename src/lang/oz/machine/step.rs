//! One step: the rule for each statement of the kernel.

use super::code::{Instruction, Slot};
use super::threads::Thread;
use super::{Entry, Machine};
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::error::{StepResult, Stop};
use crate::lang::oz::kernel::{Pattern, ProcedureId, Statement, StatementId};
use crate::lang::oz::library::PrimitiveId;
use crate::lang::oz::operators::on_small;
use crate::lang::oz::syntax::Operator;

impl Machine<'_> {
    /// Acts on `(s, E)`, which has been popped, and pops the pair that is on top afterwards.
    #[inline(always)]
    pub(super) fn step(
        &mut self,
        e: Entry,
        instruction: &Instruction,
    ) -> StepResult<Option<Entry>> {
        let push = |statement: &StatementId| Ok(Some(e.with(*statement)));
        match &instruction.statement {
            Statement::Skip | Statement::Catch(..) => {}
            // The second statement, or the catch marker, is below the first already.
            Statement::Sequence(first, _) | Statement::Try(first, _) => return push(first),
            Statement::Local(xs, body) => {
                self.introduce(e, instruction.extent, xs.len());
                return push(body);
            }
            Statement::Declare(_, body) => {
                self.declare(e, instruction.extent);
                return push(body);
            }
            Statement::BindVariable(x, y) => {
                let value = self.lookup(e, *y);
                self.bind(e, *x, value)?;
            }
            Statement::BindConstant(x, constant) => {
                let value = self.world.store.constant(constant);
                self.bind(e, *x, value)?;
            }
            Statement::BindRecord(x, shape, ys) => {
                let fields = self.copy_to_store(e, ys);
                self.bind(e, *x, Value::Record(*shape, fields))?;
            }
            Statement::BindProcedure(x, procedure) => {
                let contextual = self.copy_to_store(e, &self.code.routine(*procedure).captured);
                let closure = self.world.store.end_closure(*procedure, contextual);
                self.bind(e, *x, closure)?;
            }
            Statement::Operate(x, operator, y, z) => self.operate(e, *x, *operator, *y, *z)?,
            Statement::Negate(x, y) => {
                let operand = self.lookup(e, *y);
                let value = self.world.store.negate(operand)?;
                self.bind(e, *x, value)?;
            }
            Statement::If(x, then, otherwise) => {
                let condition = self.need(e, *x)?;
                let truth = condition
                    .boolean()
                    .ok_or_else(|| self.world.store.not_a_condition(condition))?;
                return push(if truth { then } else { otherwise });
            }
            Statement::Case(x, pattern, then, otherwise) => {
                let subject = self.need(e, *x)?;
                return push(if self.matches(e, subject, pattern) { then } else { otherwise });
            }
            Statement::Call(x, ys) => match self.need(e, *x)? {
                Value::Procedure(code, contextual) => {
                    return self.enter(e, instruction, code, contextual, ys).map(Some);
                }
                Value::Primitive(primitive) => self.call_primitive(e, primitive, ys)?,
                other => return self.enter_object(e, instruction, other, ys).map(Some),
            },
            Statement::Thread(body) => self.spawn(e, *body)?,
            Statement::Raise(x) => {
                let exception = self.lookup(e, *x);
                return Err(Box::new(Stop::Raise(self.world.store.observe(exception))));
            }
        }
        Ok(self.pop_below(e, instruction))
    }

    /// Pops the pair under one that is done.
    #[inline(always)]
    pub(super) fn pop_below(&mut self, e: Entry, instruction: &Instruction) -> Option<Entry> {
        match instruction.below {
            Some(statement) => Some(e.with(statement)),
            None => self.thread.stack.pop(),
        }
    }

    #[inline(always)]
    fn need(&mut self, e: Entry, x: Slot) -> StepResult<Value> {
        let value = self.lookup(e, x);
        self.world.store.need(value)
    }

    /// Unifies `E(X)` with a value.
    #[inline(always)]
    pub(super) fn bind(&mut self, e: Entry, x: Slot, value: Value) -> StepResult {
        let slot = self.slot(e, x);
        if let Value::Unbound(_) = slot {
            *slot = value;
            return Ok(());
        }
        let old = *slot;
        let unified = self.world.store.unify(old, value);
        self.wake_threads();
        unified.or_else(|failure| self.after_failure(e, x, value, failure))
    }

    /// Gives so many slots a new unbound variable each.
    #[inline(always)]
    fn introduce(&mut self, e: Entry, first: Slot, count: usize) {
        let slots = &mut self.thread.slots[(e.base + first) as usize..][..count];
        if self.is_literal {
            slots.fill_with(|| self.world.store.new_variable());
        } else {
            slots.iter_mut().for_each(|slot| *slot = Value::UNBOUND);
        }
    }

    #[inline(never)]
    fn declare(&mut self, e: Entry, first: Slot) {
        let (idents, _) = self.kernel[e.statement].parts()[0];
        for (&ident, x) in idents.iter().zip(first..) {
            let variable = self.world.store.new_variable();
            *self.slot(e, x) = variable;
            self.world.globals.insert(ident, variable);
        }
    }

    /// Puts `E(Y1) … E(Yn)` side by side in the store, as fields or as a contextual environment.
    #[inline(always)]
    fn copy_to_store(&mut self, e: Entry, ys: &[Slot]) -> Address {
        // Any variables that this gives a place must not come between them.
        for &y in ys {
            self.lookup(e, y);
        }
        let start = self.world.store.next_address();
        for &y in ys {
            let value = *self.slot(e, y);
            self.world.store.push(value);
        }
        start
    }

    #[inline(always)]
    fn operate(&mut self, e: Entry, x: Slot, operator: Operator, y: Slot, z: Slot) -> StepResult {
        if let Some(left) = self.small_integer(e, y)
            && let Some(right) = self.small_integer(e, z)
            && let Some(result) = on_small(operator, left, right)
        {
            return self.bind(e, x, result);
        }
        let (left, right) = (self.lookup(e, y), self.lookup(e, z));
        let result = self.world.store.operate(operator, left, right)?;
        self.bind(e, x, result)
    }

    #[inline(always)]
    fn small_integer(&self, e: Entry, x: Slot) -> Option<i64> {
        let mut value = &self.thread.slots[(e.base + x) as usize];
        loop {
            match value {
                Value::Int(number) => return Some(*number),
                Value::Variable(address) => value = &self.world.store[*address],
                _ => return None,
            }
        }
    }

    /// Extends the environment with the pattern's identifiers, if the subject matches.
    #[inline(always)]
    fn matches(&mut self, e: Entry, subject: Value, pattern: &Pattern<Slot>) -> bool {
        match (pattern, subject) {
            (Pattern::Constant(constant), _) => self.world.store.is_constant(subject, constant),
            (Pattern::Record(wanted, ys), Value::Record(shape, start)) if shape == *wanted => {
                for (&y, field) in ys.iter().zip(start..) {
                    *self.slot(e, y) = self.world.store[field];
                }
                true
            }
            (Pattern::Record(..), _) => false,
            (Pattern::Open(shape, ys), _) => {
                let Some(fields) = self.world.store.open_match(subject, *shape) else {
                    return false;
                };
                ys.iter().zip(fields).for_each(|(&y, field)| *self.slot(e, y) = field);
                true
            }
        }
    }

    #[inline(never)]
    fn call_primitive(&mut self, e: Entry, primitive: PrimitiveId, ys: &[Slot]) -> StepResult {
        self.arguments.clear();
        for &y in ys {
            let argument = self.lookup(e, y);
            self.arguments.push(argument);
        }
        let result = primitive.call(&mut self.world, &self.arguments);
        self.wake_threads();
        result
    }

    /// Gives `(s, CE + {Zi -> E(Yi)})`, for the closure `(proc {$ Z1 … Zn} s end, CE)`.
    #[inline(always)]
    fn enter(
        &mut self,
        e: Entry,
        call: &Instruction,
        code: ProcedureId,
        contextual: Address,
        ys: &[Slot],
    ) -> StepResult<Entry> {
        let routine = self.code.routine(code);
        if routine.parameters != ys.len() {
            let closure = Value::Procedure(code, contextual);
            return Err(self.world.store.wrong_arity(closure, routine.parameters, ys.len()));
        }
        let (start, free) = (call.extent, routine.free);
        if self.thread.slots.len() < (e.base + start + routine.size) as usize {
            self.grow_frames((e.base + start + routine.size) as usize)?;
        }
        for index in 0..free {
            *self.slot(e, start + index) = self.world.store[contextual + index];
        }
        for (&y, z) in ys.iter().zip(start + free..) {
            *self.slot(e, z) = self.lookup(e, y);
        }
        let caller = if call.in_library { e.caller } else { e.statement };
        let Some(below) = call.below else {
            // Nothing is left to use the caller's frame, so a last call takes no room.
            for x in 0..free + ys.len() as Slot {
                *self.slot(e, x) = *self.slot(e, start + x);
            }
            return Ok(Entry { statement: routine.body, base: e.base, caller });
        };
        self.world.store.budget.admit_depth(self.thread.stack.len() + 1)?;
        self.thread.stack.push(e.with(below));
        Ok(Entry { statement: routine.body, base: e.base + start, caller })
    }

    #[inline(never)]
    fn enter_object(
        &mut self,
        e: Entry,
        call: &Instruction,
        object: Value,
        ys: &[Slot],
    ) -> StepResult<Entry> {
        let (code, contextual) = self.world.store.dispatcher(object)?;
        self.enter(e, call, code, contextual, ys)
    }

    #[cold]
    fn grow_frames(&mut self, slots: usize) -> StepResult {
        self.world.store.reserve(slots - self.thread.slots.len())?;
        self.thread.slots.resize(slots, Value::UNBOUND);
        Ok(())
    }

    #[inline(never)]
    fn spawn(&mut self, e: Entry, body: ProcedureId) -> StepResult {
        let routine = self.code.routine(body);
        let mut slots = Vec::with_capacity(routine.size as usize);
        slots.extend(routine.captured.iter().map(|&y| self.lookup(e, y)));
        let thread = Thread::new(routine, slots, e.site(self.kernel).cause);
        self.world.store.add_external(thread.bytes())?;
        self.threads.add(thread);
        Ok(())
    }
}
