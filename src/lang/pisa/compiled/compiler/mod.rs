//! From syntax to code, in one pass.
//!
//! Each function, procedure and class is a [`Level`] with a frame of slots, which are given out
//! like a stack. Every slot under the next free one holds a value when code runs, so the collector
//! needs only the number of that slot to know its roots.

mod classes;
mod commands;
mod expressions;
mod names;
mod routines;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::operand::Operand;
use super::scope::{Access, Binding, Scope, Variable};
use super::vm::{Code, Program, Run};
use super::word::Word;
use crate::lang::pisa::script::Goal;
use crate::lang::pisa::syntax::{Prog, Syntax};
use crate::limits::deep;

/// Code looks for room on the host's stack at every call, and at one level of nesting in so many.
const LEVELS_BETWEEN_CHECKS: usize = 32;

pub struct Compiler<'a> {
    syntax: &'a Syntax,
    program: &'a mut Program,
    /// The values of the declarations of earlier goals.
    globals: &'a [Word],
    /// How many more constructs may be compiled. At 0 the code is incomplete, and must not run.
    allowance: &'a mut usize,
    /// The goal, and the functions around the construct that is being compiled.
    levels: Vec<Level>,
    nesting: usize,
}

struct Level {
    /// The slot of [`Access::Own`].
    own: usize,
    next_slot: usize,
    /// What it takes from the level around it, in the order of its record's fields.
    captures: Captures,
}

type Captures = IndexSet<Access, FxBuildHasher>;

impl<'a> Compiler<'a> {
    pub fn new(
        syntax: &'a Syntax,
        program: &'a mut Program,
        globals: &'a [Word],
        allowance: &'a mut usize,
    ) -> Self {
        let goal = Level { own: 0, next_slot: globals.len(), captures: Captures::default() };
        Compiler { syntax, program, globals, allowance, levels: vec![goal], nesting: 0 }
    }

    /// The goal's code, the scope after it, and the number of globals after it.
    pub fn goal(&mut self, goal: Goal, mut scope: Scope) -> (Code, Scope, usize) {
        let code = match goal {
            Goal::Sem(e) => self.value(e, &scope).into_code(),
            Goal::Semden(e) => self.denotation(e, &scope).into_code(),
            Goal::Semprog(prog) => self.prog(prog, &mut scope),
        };
        (code, scope, self.next_slot())
    }

    /// The goal's frame starts at the bottom of the stack, so its first slots are the globals.
    fn prog(&mut self, Prog { classes, main }: Prog, scope: &mut Scope) -> Code {
        self.classes(classes, scope);
        let mut steps = Vec::new();
        for &(name, e) in &self.syntax[main.plain] {
            let value = self.denotation(e, scope);
            scope.bind(name, Binding::Global(self.next_slot()));
            steps.push(self.pushed(value));
        }
        steps.extend(self.recursive_declarations(main.recursive, scope));
        steps.extend(self.commands(main.commands, scope));
        steps.push(Code::nothing());
        commands::sequence(steps)
    }

    /// Compiles one construct, within the allowance.
    fn construct(&mut self, compile: impl FnOnce(&mut Self) -> Operand) -> Operand {
        if !self.spend(1) {
            return Operand::constant(Word::NOTHING);
        }
        self.nesting += 1;
        let operand = self.keeping_slots(|compiler| deep(|| compile(compiler)));
        self.nesting -= 1;
        if self.nesting % LEVELS_BETWEEN_CHECKS < LEVELS_BETWEEN_CHECKS - 1 {
            return operand;
        }
        let code = operand.into_code();
        Operand::Code(Code::new(move |vm, frame| vm.with_room(|vm| code.run(vm, frame))))
    }

    /// Whether any allowance is left after `amount`.
    fn spend(&mut self, amount: usize) -> bool {
        *self.allowance = self.allowance.saturating_sub(amount);
        *self.allowance > 0
    }

    /// The slots that `compile` takes are free again after it.
    fn keeping_slots<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let next_slot = self.next_slot();
        let compiled = compile(self);
        self.level().next_slot = next_slot;
        compiled
    }

    fn level(&mut self) -> &mut Level {
        self.levels.last_mut().expect("the goal's level is never left")
    }

    fn next_slot(&mut self) -> usize {
        self.level().next_slot
    }

    fn take_slot(&mut self) -> usize {
        self.level().next_slot += 1;
        self.next_slot() - 1
    }

    /// The slot that will be taken next, as a variable of the present level.
    fn next_variable(&mut self) -> Variable {
        Variable { level: self.levels.len() - 1, access: Access::Slot(self.next_slot()) }
    }
}
