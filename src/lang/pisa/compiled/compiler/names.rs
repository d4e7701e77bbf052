//! Compiling the use of a name.

use super::Compiler;
use crate::lang::pisa::compiled::memory::FIRST_FIELD;
use crate::lang::pisa::compiled::objects::THIS_FIELD;
use crate::lang::pisa::compiled::operand::{Field, Global, Operand, Sibling, Slot};
use crate::lang::pisa::compiled::scope::{Access, Binding, Scope, Variable};
use crate::lang::pisa::compiled::vm::{Code, Run};
use crate::lang::pisa::compiled::word::{Tag, Word};
use crate::lang::pisa::semantics::absence::Searched;
use crate::lang::pisa::syntax::{Exp, Id};
use crate::source::Symbol;

impl Compiler<'_> {
    /// What `name` denotes where the expression `e` asks for it.
    pub(super) fn name(&mut self, name: Symbol, e: Id<Exp>, scope: &Scope) -> Operand {
        if let Some(binding) = scope.own(name) {
            return self.binding(binding);
        }
        let otherwise = match scope.outside_the_class(name) {
            Some(binding) => self.binding(binding),
            None => unbound(e, scope.clone()),
        };
        match scope.inherited(name) {
            None => otherwise,
            Some(Binding::Variable(field)) if field.access != Access::Field(THIS_FIELD) => {
                // An inherited field that holds nothing is no member.
                let (field, otherwise) = (self.variable(field), otherwise.into_code());
                let Operand::Field(field) = field else {
                    unreachable!("a member lies in a record")
                };
                Operand::Code(Code::new(move |vm, frame| match field.run(vm, frame)? {
                    nothing if nothing.is(Tag::Nothing) => otherwise.run(vm, frame),
                    word => Ok(word),
                }))
            }
            Some(member) => self.binding(member),
        }
    }

    fn binding(&mut self, binding: Binding) -> Operand {
        match binding {
            Binding::Constant(word) => Operand::constant(word),
            Binding::Global(index) => Operand::Global(Global(index)),
            Binding::Variable(variable) => self.variable(variable),
            Binding::Routine(code, holder) => match self.variable(holder) {
                Operand::Slot(Slot(holder)) => Operand::Sibling(Sibling { holder, code }),
                captured => {
                    let holder = captured.into_code();
                    Operand::Code(Code::new(move |vm, frame| {
                        Ok(code.closed_like(holder.run(vm, frame)?))
                    }))
                }
            },
        }
    }

    /// Each function between the variable's level and this one captures it.
    fn variable(&mut self, Variable { level, mut access }: Variable) -> Operand {
        if !self.spend(self.levels.len() - 1 - level) {
            return self.access(Access::Field(FIRST_FIELD));
        }
        for inner in &mut self.levels[level + 1..] {
            access = Access::Field(FIRST_FIELD + inner.captures.insert_full(access).0);
        }
        self.access(access)
    }

    pub(super) fn access(&mut self, access: Access) -> Operand {
        let own = self.level().own;
        match access {
            Access::Slot(slot) => Operand::Slot(Slot(slot)),
            Access::Own => Operand::Slot(Slot(own)),
            Access::Field(field) => Operand::Field(Field { holder: own, field }),
        }
    }
}

/// A name that nothing binds gives nothing, with a warning.
fn unbound(e: Id<Exp>, scope: Scope) -> Operand {
    Operand::Code(Code::new(move |vm, _| {
        vm.absences.note(e, || Searched::Env(scope.names()));
        Ok(Word::not_found(e))
    }))
}
