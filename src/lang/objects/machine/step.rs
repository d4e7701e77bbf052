//! What each instruction does.

use smallvec::smallvec;

use super::heap::{Role, Slots, Value};
use super::{Machine, Stepped};
use crate::lang::objects::core::{Code, Label, Op, ScopeId};
use crate::lang::objects::error::{Fault, role};
use crate::lang::objects::names::NAMELESS;
use crate::lang::objects::number::{Arithmetic, Number};
use crate::lang::objects::primitives::{Operator, Primitive, Relation};
use crate::lang::objects::value::{Kind, Pair};
use crate::limits::Budget;

impl Machine {
    #[inline(always)]
    pub(super) fn step(&mut self, op: &Op, code: &Code, budget: &mut Budget) -> Stepped {
        match *op {
            Op::Literal(index) => self.operands.push(code.literals[index as usize].value()),
            Op::Operate(operator, count) => self.operate(operator, count as usize, budget)?,
            Op::Discard => drop(self.pop()),
            Op::Reverse(count) => {
                let first = self.operands.len() - count as usize;
                self.operands[first..].reverse();
            }

            Op::Load(address) => self.load(address),
            Op::Store(address) => self.store(address, code),
            Op::LoadOptional(address) => self.load_optional(address, code)?,
            Op::LoadNamed(name) => self.load_named(name, code)?,
            Op::RequireSet(name) => {
                if matches!(self.peek(0), Value::Unset) {
                    return Err(Fault::Uninitialized(name).into());
                }
            }
            Op::Locate(name) => drop(self.locate(name, code)?),
            Op::StoreNamed(name) => self.store_named(name, code)?,
            Op::Bind(scope) => self.bind(scope, code),
            Op::BindRecursively(scope) => self.bind_recursively(scope, code),
            Op::Unbind(ribs) => self.env = self.outward(ribs),

            Op::Jump(target) => self.next = target,
            Op::Branch(otherwise) => match code.truth.test(&self.pop()) {
                Ok(false) => self.next = otherwise,
                Err(fault) if !code.mistakes.unchecked_guards => return Err(fault.into()),
                Ok(true) | Err(_) => {}
            },
            Op::Round { scope, test, done } => self.round(scope, test, done, code, budget)?,
            Op::Expand(entry) => self.jump_and_link(entry, None, budget)?,
            Op::Fail(index) => return Err(code.faults[index as usize].clone().into()),
            Op::Halt => {}

            Op::Close(lambda) => self.close(lambda, code),
            Op::Call(count) => self.call(count as usize, code, budget)?,
            Op::Apply => self.apply(code, budget)?,
            Op::Return => self.leave(code),

            Op::Declare(class, end) => self.declare(class, end, code),
            Op::New(name, count) => self.new_instance(name, count as usize, code, budget)?,
            Op::Send(name, count) => self.send(name, count as usize, None, code, budget)?,
            Op::SendFrom { name, count, start } => {
                self.send(name, count as usize, Some(start), code, budget)?;
            }
            Op::SendAbove(name, count) => {
                self.send(name, count as usize, self.receivers_parent(code), code, budget)?;
            }

            Op::Class(text, methods) => self.make_class(text, methods as usize, code)?,
            Op::Instantiate => self.instantiate(code, budget)?,
            Op::Initialize(done) => self.initialize(done, code, budget)?,
            Op::Current if self.current.is_none() && code.mistakes.self_needs_object => {
                return Err(Fault::Refused("`self` outside an object").into());
            }
            Op::Current => self.operands.push(self.current_object()),
            Op::Dispatch(name) => self.dispatch(name, code, budget)?,
            Op::Reference => {
                let content = self.take(1);
                let reference = self.heap.allocate(Role::Reference, None, content);
                self.present(reference.value(Kind::Reference));
            }
            Op::Fetch => {
                let reference = self.expect(0, Kind::Reference, role::DEREFERENCED)?;
                self.pop();
                self.operands.push(self.heap[reference].slots[0].clone());
            }
            Op::Assign => {
                let reference = self.expect(1, Kind::Reference, role::ASSIGNED)?;
                self.operands.swap_remove(self.operands.len() - 2);
                self.write(NAMELESS, reference, 0, code);
            }

            Op::Object(layout) => self.make_object(&code.layouts[layout as usize]),
            Op::Clone(count) => self.clone_objects(count as usize, code, budget)?,
            Op::Invoke(name, count) => self.invoke(name, count as usize, code, budget)?,
            Op::Get(name) => self.get(name, code, budget)?,
            Op::Put(name) => self.put(name, code)?,

            Op::Mark => self.marks.push(self.trail.len()),
            Op::Undo => self.undo(),
        }
        Ok(())
    }

    /// Pushes something that was just made, and that `check` is to compare.
    pub(super) fn present(&mut self, made: Value) {
        self.journal.note(NAMELESS, &made);
        self.operands.push(made);
    }

    /// Most operations are on small integers, and those are done where the operands lie.
    #[inline(always)]
    fn operate(&mut self, operator: &Operator, count: usize, budget: &mut Budget) -> Stepped {
        use Number::Small;
        match (operator.primitive, count, &mut self.operands[..]) {
            (
                Primitive::Binary(operation) | Primitive::FoldRight(operation),
                2,
                [.., Value::Number(Small(left)), Value::Number(Small(right))],
            ) if let Some(result) = operation.on_small(*left, *right) => {
                *left = result;
                self.operands.pop();
            }
            (Primitive::Equal | Primitive::Is, 2, [.., under, Value::Number(Small(right))])
                if let Value::Number(Small(left)) = *under =>
            {
                *under = Value::Bool(left == *right);
                self.operands.pop();
            }
            (Primitive::IsZero(truth), 1, [.., top]) if let Value::Number(Small(small)) = *top => {
                *top = truth.value(small == 0);
            }
            _ => self.operate_in_general(operator, count, budget)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn operate_in_general(
        &mut self,
        operator: &Operator,
        count: usize,
        budget: &mut Budget,
    ) -> Stepped {
        let first = self.operands.len() - count;
        let result = operator.apply(&self.operands[first..], budget)?;
        self.heap.charge(match &result {
            Value::Number(number) => number.bytes(),
            Value::Text(text) => text.len(),
            Value::Pair(_) => count * size_of::<Pair<super::Handle>>(),
            _ => 0,
        });
        self.operands.truncate(first);
        self.operands.push(result);
        Ok(())
    }

    fn round(
        &mut self,
        scope: ScopeId,
        test: Option<Relation>,
        done: Label,
        code: &Code,
        budget: &mut Budget,
    ) -> Stepped {
        let number = |above| match self.peek(above) {
            Value::Number(number) => Ok(number),
            other => Err(Fault::wrong(role::BOUND, Kind::Number, other)),
        };
        let (counter, bound) = (number(1)?, number(0)?);
        let place = self.operands.len() - 2;
        if test.is_none_or(|relation| relation.holds(counter, bound)) {
            let following =
                Value::Number(Arithmetic::Add.apply(counter, &Number::Small(1), budget)?);
            let slots: Slots = smallvec![std::mem::replace(&mut self.operands[place], following)];
            self.extend(self.env, scope, slots, code);
        } else {
            self.operands.truncate(place);
            self.operands.push(Value::Unit);
            self.next = done;
        }
        Ok(())
    }
}
