//! Compiling commands and blocks.

use super::Compiler;
use crate::lang::pisa::compiled::operand::{
    Operand, Slot, Stored, holds, run_each, specialised, wrong_kind,
};
use crate::lang::pisa::compiled::scope::{Binding, Scope};
use crate::lang::pisa::compiled::vm::{Code, Run, Vm, failure};
use crate::lang::pisa::compiled::word::{Tag, Word};
use crate::lang::pisa::semantics::error::{Fault, Result};
use crate::lang::pisa::syntax::{Block, Com, Exp, Id, List};

impl Compiler<'_> {
    pub(super) fn commands(&mut self, commands: List<Id<Com>>, scope: &Scope) -> Vec<Code> {
        let syntax = self.syntax;
        let command = |&c| self.construct(|it| Operand::Code(it.command(c, scope))).into_code();
        syntax[commands].iter().map(command).collect()
    }

    fn command(&mut self, c: Id<Com>, scope: &Scope) -> Code {
        match self.syntax[c] {
            Com::Assign(left, right) => self.assignment(left, right, c, scope),
            Com::Cifthenelse(guard, yes, no) => {
                let guard = self.value(guard, scope);
                let [yes, no] = [yes, no].map(|branch| sequence(self.commands(branch, scope)));
                specialised!(guard in [Test] => Code::new(move |vm, frame| {
                    if holds(guard.run(vm, frame)?, c)? { &yes } else { &no }.run(vm, frame)
                }))
            }
            Com::While(guard, body) => {
                let (guard, body) =
                    (self.value(guard, scope).into_code(), self.commands(body, scope));
                Code::new(move |vm, frame| {
                    while holds(guard.run(vm, frame)?, c)? {
                        run_each(&body, vm, frame)?;
                    }
                    Ok(Word::NOTHING)
                })
            }
            Com::Block(block) => self.block(block, scope.clone()),
            Com::Call(p, arguments) => {
                let p = Stored(self.next_slot(), self.denotation(p, scope).into_code());
                let (slot, arguments) = (self.take_slot(), self.arguments(arguments, scope));
                Code::new(move |vm, frame| {
                    p.run(vm, frame)?;
                    run_each(&arguments, vm, frame)?;
                    let callee = vm.get(frame + slot);
                    vm.call((callee, Tag::Procedure), (frame + slot + 1, arguments.len()), c)
                })
            }
        }
    }

    /// The right side may start a collection, so the location is read again after it.
    fn assignment(&mut self, left: Id<Exp>, right: Id<Exp>, c: Id<Com>, scope: &Scope) -> Code {
        let left = self.denotation(left, scope);
        if let Operand::Slot(_) | Operand::Global(_) | Operand::Field(_) = left {
            let right = self.value(right, scope).into_code();
            return specialised!(left in [Slot, Global, Field] => Code::new(move |vm, frame| {
                assign(&left, &right, c, vm, frame)
            }));
        }
        let left = Stored(self.take_slot(), left.into_code());
        let right = self.value(right, scope).into_code();
        Code::new(move |vm, frame| {
            left.run(vm, frame)?;
            assign(&Slot(left.0), &right, c, vm, frame)
        })
    }

    pub(super) fn block(&mut self, block: Block, mut scope: Scope) -> Code {
        let mut steps = Vec::new();
        for &(name, e) in &self.syntax[block.plain] {
            let value = self.denotation(e, &scope);
            scope.bind(name, Binding::Variable(self.next_variable()));
            steps.push(self.pushed(value));
        }
        steps.extend(self.recursive_declarations(block.recursive, &mut scope));
        steps.extend(self.commands(block.commands, &scope));
        sequence(steps)
    }
}

#[inline(always)]
fn assign(left: &impl Run, right: &Code, c: Id<Com>, vm: &mut Vm, frame: usize) -> Result<Word> {
    let location = left.run(vm, frame)?;
    if !location.is(Tag::Location) {
        return Err(wrong_kind(Fault::NotAVariable, location, c));
    }
    let word = right.run(vm, frame)?;
    if !word.is_storable() {
        return Err(wrong_kind(Fault::Nonstorable, word, c));
    }
    let location = left.run(vm, frame)?;
    match vm.memory.store.words.get_mut(location.index()) {
        Some(content) => *content = word,
        None => return Err(failure(Fault::ForeignLocation, c)),
    }
    Ok(word)
}

pub fn sequence(steps: Vec<Code>) -> Code {
    match <[Code; 1]>::try_from(steps) {
        Ok([only]) => only,
        Err(steps) => {
            Code::new(move |vm, frame| run_each(&steps, vm, frame).map(|()| Word::NOTHING))
        }
    }
}
