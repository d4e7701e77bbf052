//! The machine with mistakes. Each replaces or changes one rule of [`step`](super::step).

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::code::Slot;
use super::{Entry, Machine};
use crate::lang::oz::domains::{ShapeId, Value};
use crate::lang::oz::error::{StepResult, Stop};
use crate::lang::oz::kernel::{Pattern, ProcedureId, Statement};
use crate::lang::oz::mistakes::MistakeId;
use crate::lang::oz::syntax::Operator;
use crate::source::Symbol;

type ByName = FxHashMap<Symbol, Value>;

#[derive(Clone, Default)]
pub struct Hooks {
    /// Under dynamic scope: for a thread's number and a depth, what the callers have in scope.
    callers: FxHashMap<(u64, usize), ByName>,
}

impl Machine<'_> {
    fn makes(&self, mistake: MistakeId) -> bool {
        self.settings.mistakes.contains(mistake as usize)
    }

    fn peek(&mut self, e: Entry, x: Slot) -> Value {
        let value = self.lookup(e, x);
        self.world.store.deref(value)
    }

    fn is_unbound(&mut self, e: Entry, x: Slot) -> bool {
        matches!(self.peek(e, x), Value::Variable(_))
    }

    /// The library stays right, as it would in a student's machine that had it built in.
    pub(super) fn mistaken_step(&mut self, e: Entry) -> StepResult<Option<Entry>> {
        let instruction = self.code.at(e.statement);
        if self.settings.mistakes.is_empty() || instruction.in_library {
            return self.plain_step(e);
        }
        let next = match &instruction.statement {
            Statement::Local(_, body) if self.makes(MistakeId::LocalReusesVariable) => {
                let outer = self.by_name(e);
                self.plain_step(e)?;
                self.rebind_by_name(e.with(*body), instruction.extent.., &outer);
                body
            }
            Statement::If(x, _, otherwise)
                if self.makes(MistakeId::UnboundConditionIsFalse) && self.is_unbound(e, *x) =>
            {
                otherwise
            }
            Statement::Case(x, _, _, otherwise)
                if self.makes(MistakeId::CaseNeverWaits) && self.is_unbound(e, *x) =>
            {
                otherwise
            }
            Statement::Case(x, Pattern::Record(shape, ys), then, _)
                if self.matches_loosely(e, *x, *shape, ys) =>
            {
                then
            }
            Statement::Operate(x, operator, y, z)
                if let Some(result) = self.mistaken_result(e, *operator, *y, *z) =>
            {
                return self.bind(e, *x, result).map(|()| self.pop_below(e, instruction));
            }
            Statement::Call(x, _) if let Value::Procedure(code, _) = self.peek(e, *x) => {
                return self.mistaken_call(e, code);
            }
            _ => return self.plain_step(e),
        };
        Ok(Some(e.with(*next)))
    }

    #[inline(never)]
    fn plain_step(&mut self, e: Entry) -> StepResult<Option<Entry>> {
        self.step(e, self.code.at(e.statement))
    }

    /// What becomes of a binding that failed.
    #[cold]
    pub(super) fn after_failure(
        &mut self,
        e: Entry,
        x: Slot,
        value: Value,
        failure: Box<Stop>,
    ) -> StepResult {
        let mut place = *self.slot(e, x);
        if !self.makes(MistakeId::RebindingOverwrites) || !matches!(*failure, Stop::Fault(..)) {
            return Err(failure);
        }
        let value = self.world.store.deref(value);
        while let Value::Variable(address) = place {
            place = self.world.store[address];
            if !matches!(place, Value::Variable(_)) {
                self.world.store[address] = value;
                return Ok(());
            }
        }
        *self.slot(e, x) = value;
        Ok(())
    }

    fn matches_loosely(&mut self, e: Entry, x: Slot, pattern: ShapeId, ys: &[Slot]) -> bool {
        let subject = self.peek(e, x);
        let store = &self.world.store;
        let (Value::Record(shape, _), wanted) = (subject, store.tables.shape(pattern)) else {
            return false;
        };
        let found = store.tables.shape(shape);
        let label_fits = found.label == wanted.label || self.makes(MistakeId::CaseIgnoresLabel);
        let arity_fits =
            found.features().eq(wanted.features()) || self.makes(MistakeId::CaseIgnoresArity);
        if !(label_fits && arity_fits) {
            return false;
        }
        let fields: Vec<_> =
            wanted.features().map(|feature| store.field(subject, feature)).collect();
        for (&y, field) in ys.iter().zip(fields) {
            *self.slot(e, y) = field.unwrap_or_else(|| self.world.store.new_variable());
        }
        true
    }

    fn mistaken_result(&mut self, e: Entry, operator: Operator, y: Slot, z: Slot) -> Option<Value> {
        let verdict = |equal: bool| Some((equal == (operator == Operator::Equal)).into());
        match (operator, self.peek(e, y), self.peek(e, z)) {
            (
                Operator::Equal | Operator::Unequal,
                left @ Value::Record(..),
                right @ Value::Record(..),
            ) if self.makes(MistakeId::RecordsEqualByIdentity) => verdict(left == right),
            (Operator::Equal | Operator::Unequal, left, right)
                if self.makes(MistakeId::EqualityNeverWaits) =>
            {
                verdict(self.world.store.entails(left, right).unwrap_or(false))
            }
            (Operator::Div | Operator::Mod, left, right)
                if self.makes(MistakeId::DivisionRoundsDown) =>
            {
                let store = &mut self.world.store;
                let divisor = store.widened(right).filter(|_| right != Value::Int(0))?;
                let (quotient, remainder) = store.widened(left)?.div_mod_floor(&divisor);
                store.integer(if operator == Operator::Div { quotient } else { remainder }).ok()
            }
            _ => None,
        }
    }

    fn mistaken_call(&mut self, e: Entry, code: ProcedureId) -> StepResult<Option<Entry>> {
        let (kernel, procedure) = (self.kernel, &self.kernel[code]);
        let dynamic = self.makes(MistakeId::DynamicScope).then(|| {
            let mut visible = self
                .hooks
                .callers
                .get(&(self.thread.number, self.thread.stack.len()))
                .cloned()
                .unwrap_or_default();
            visible.extend(self.by_name(e));
            visible
        });
        let Some(callee) = self.plain_step(e)? else { return Ok(None) };
        // Loops and shared clauses are calls only in the kernel.
        let is_written = kernel.span(procedure.body).is_some()
            && !kernel.is_helper(kernel[e.statement].operands()[0]);
        let first_parameter = procedure.free.len() as Slot;
        if let Some(visible) = dynamic {
            if is_written {
                self.rebind_by_name(callee, ..first_parameter, &visible);
            }
            self.world.store.reserve(visible.len())?;
            self.hooks.callers.insert((self.thread.number, self.thread.stack.len()), visible);
        }
        if is_written && self.makes(MistakeId::ArgumentsCopied) {
            for (&parameter, slot) in procedure.parameters.iter().zip(first_parameter..) {
                if kernel.written(parameter).is_some() && self.is_unbound(callee, slot) {
                    *self.slot(callee, slot) = self.world.store.new_variable();
                }
            }
        }
        Ok(Some(callee))
    }

    /// The environment as the program spells it.
    fn by_name(&self, e: Entry) -> ByName {
        let mut by_name = ByName::default();
        for (ident, value) in self.thread.environment(e, self.code) {
            if let Some(name) = self.kernel.written(ident) {
                by_name.entry(name).or_insert(value);
            }
        }
        by_name
    }

    /// Gives the identifiers in these slots the variables that their spellings have in `other`.
    fn rebind_by_name(
        &mut self,
        e: Entry,
        slots: impl std::ops::RangeBounds<Slot>,
        other: &ByName,
    ) {
        for binding in self.code.scope(e.statement).filter(|binding| slots.contains(&binding.slot))
        {
            if let Some(value) =
                self.kernel.written(binding.ident).and_then(|name| other.get(&name))
            {
                *self.slot(e, binding.slot) = *value;
            }
        }
    }
}
