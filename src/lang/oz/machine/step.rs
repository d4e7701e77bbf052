//! One step: the rule for each statement of the kernel.

use super::code::Slot;
use super::threads::Thread;
use super::{Entry, Machine};
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::error::{Acted, Stop};
use crate::lang::oz::kernel::{Pattern, ProcedureId, Statement, StatementId};
use crate::lang::oz::operators::on_small;
use crate::lang::oz::syntax::Operator;

impl Machine<'_> {
    /// Acts on `(s, E)`, which has just been popped.
    #[inline(always)]
    pub(super) fn step(&mut self, e: Entry) -> Acted {
        match &self.code.statements[e.statement.0 as usize] {
            Statement::Skip | Statement::Catch(..) => {}
            Statement::Sequence(first, second) | Statement::Try(first, second) => {
                self.push(e, *second);
                self.push(e, *first);
            }
            Statement::Local(xs, body) => {
                for &x in xs {
                    *self.slot(e, x) = if self.is_literal {
                        self.world.store.new_variable()
                    } else {
                        Value::UNBOUND
                    };
                }
                self.push(e, *body);
            }
            Statement::Declare(_, body) => {
                self.declare(e);
                self.push(e, *body);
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
                let closure = self.world.store.closure(*procedure, contextual);
                self.bind(e, *x, closure)?;
            }
            Statement::Operate(x, operator, y, z) => {
                let value = self.operate(e, *operator, *y, *z)?;
                self.bind(e, *x, value)?;
            }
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
                self.push(e, if truth { *then } else { *otherwise });
            }
            Statement::Case(x, pattern, then, otherwise) => {
                let subject = self.need(e, *x)?;
                let branch = if self.matches(e, subject, pattern) { then } else { otherwise };
                self.push(e, *branch);
            }
            Statement::Call(x, ys) => self.call(e, *x, ys)?,
            Statement::Thread(body) => self.spawn(e, *body)?,
            Statement::Raise(x) => {
                let exception = self.lookup(e, *x);
                return Err(Box::new(Stop::Raise(self.world.store.deref(exception))));
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn push(&mut self, e: Entry, statement: StatementId) {
        self.thread.stack.push(e.with(statement));
    }

    #[inline(always)]
    pub(super) fn need(&mut self, e: Entry, x: Slot) -> Acted<Value> {
        let value = self.lookup(e, x);
        self.world.store.need(value)
    }

    /// Unifies `E(X)` with a value.
    #[inline(always)]
    pub(super) fn bind(&mut self, e: Entry, x: Slot, value: Value) -> Acted {
        match *self.slot(e, x) {
            Value::Unbound(_) => *self.slot(e, x) = value,
            old => {
                if let Err(failure) = self.world.store.unify(old, value) {
                    return self.after_failure(e, x, value, failure);
                }
            }
        }
        Ok(())
    }

    fn declare(&mut self, e: Entry) {
        let (Statement::Declare(idents, _), Statement::Declare(xs, _)) =
            (&self.kernel[e.statement], &self.code.statements[e.statement.0 as usize])
        else {
            return;
        };
        for (&ident, &x) in idents.iter().zip(xs) {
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
    fn operate(&mut self, e: Entry, operator: Operator, y: Slot, z: Slot) -> Acted<Value> {
        let (left, right) = (self.lookup(e, y), self.lookup(e, z));
        let store = &mut self.world.store;
        if let (Value::Int(left), Value::Int(right)) = (store.deref(left), store.deref(right))
            && let Some(result) = on_small(operator, left, right)
        {
            return Ok(result);
        }
        store.operate(operator, left, right)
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
                let fields = self.world.store.open_match(subject, *shape);
                fields
                    .map(|fields| {
                        ys.iter().zip(fields).for_each(|(&y, field)| *self.slot(e, y) = field)
                    })
                    .is_some()
            }
        }
    }

    #[inline(always)]
    fn call(&mut self, e: Entry, x: Slot, ys: &[Slot]) -> Acted {
        let procedure = self.need(e, x)?;
        self.called = procedure;
        self.arguments.clear();
        for &y in ys {
            let argument = self.lookup(e, y);
            self.arguments.push(argument);
        }
        match procedure {
            Value::Procedure(code, contextual) => self.enter(e, code, contextual),
            Value::Primitive(primitive) => primitive.call(&mut self.world, &self.arguments),
            other => Err(self.world.store.wrong_type("a procedure", other)),
        }
    }

    /// Pushes `(s, CE + {Zi -> E(Yi)})`.
    #[inline(always)]
    fn enter(&mut self, e: Entry, code: ProcedureId, contextual: Address) -> Acted {
        let (procedure, store) = (&self.kernel[code], &mut self.world.store);
        let (free, wanted) = (procedure.free.len(), procedure.parameters.len());
        if wanted != self.arguments.len() {
            return Err(store.wrong_arity(
                Value::Procedure(code, contextual),
                wanted,
                self.arguments.len(),
            ));
        }
        // The new frame goes above what the next statement needs, so a last call reuses its own.
        let (base, depth) = self.thread.stack.last().map_or((0, 1), |next| {
            (next.base + self.code.extents[next.statement.0 as usize], next.depth + 1)
        });
        store.budget.admit_depth(depth as usize)?;
        let (start, end) = (base as usize, (base + self.code.routine(code).size) as usize);
        if self.thread.slots.len() < end {
            store.reserve(end - self.thread.slots.len())?;
            self.thread.slots.resize(end, Value::UNBOUND);
        }
        let values = store.places(contextual, free).iter().chain(&self.arguments);
        self.thread.slots[start..end]
            .iter_mut()
            .zip(values)
            .for_each(|(slot, value)| *slot = *value);
        let caller = e.site(self.kernel).cause;
        self.thread.stack.push(Entry { statement: procedure.body, base, depth, caller });
        Ok(())
    }

    fn spawn(&mut self, e: Entry, body: ProcedureId) -> Acted {
        let routine = self.code.routine(body);
        let mut slots = Vec::with_capacity(routine.size as usize);
        slots.extend(routine.captured.iter().map(|&y| self.lookup(e, y)));
        let thread = Thread::new(self.kernel[body].body, e.site(self.kernel).cause, slots, routine);
        self.world.store.add_ballast(thread.bytes())?;
        self.threads.add(thread);
        Ok(())
    }
}
