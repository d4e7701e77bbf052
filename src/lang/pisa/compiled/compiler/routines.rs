//! Compiling functions and procedures.
//!
//! Those that are declared together share one record, which holds what any of them captures. Each
//! finds the others by putting their code over that record, so no record points to itself.

use super::{Captures, Compiler, Level};
use crate::lang::pisa::compiled::memory::FIRST_FIELD;
use crate::lang::pisa::compiled::operand::Operand;
use crate::lang::pisa::compiled::scope::{Access, Binding, Scope, Variable};
use crate::lang::pisa::compiled::vm::{Code, Routine, Run};
use crate::lang::pisa::compiled::word::{Tag, Word};
use crate::lang::pisa::semantics::error::Fault;
use crate::lang::pisa::semantics::snapshot::Shown;
use crate::lang::pisa::syntax::{Decl, Exp, Fun, Id, List, Proc};
use crate::source::Symbol;

/// What a recursive declaration, or an expression that makes a closure, stands for.
#[derive(Clone, Copy)]
enum Definition {
    Literal(Word),
    /// With the name that `Rec` gives it.
    Function(Id<Fun>, Option<Symbol>),
    Procedure(Id<Proc>),
}

/// Recursive declarations whose bodies have been compiled.
pub struct Group {
    /// Each name with its literal, or with its code as a word without a record.
    pub words: Vec<(Symbol, Word)>,
    captures: Captures,
}

impl Compiler<'_> {
    /// The code for a `Fun`, a `Proc` or a `Rec`.
    pub(super) fn closure(&mut self, e: Id<Exp>, scope: &Scope) -> Operand {
        let definition = match self.definition(e) {
            Ok(definition) => definition,
            Err(failing) => return Operand::Code(failing),
        };
        let code = self.reserve(definition);
        let captures = self.routine(definition, code, scope.clone(), Captures::default());
        self.record(code, captures, e)
    }

    /// Binds the declarations in `scope`, and gives the code that they need, if any.
    pub(super) fn recursive_declarations(
        &mut self,
        declarations: List<Decl>,
        scope: &mut Scope,
    ) -> Option<Code> {
        let &(_, first) = self.syntax[declarations].first()?;
        let Group { words, captures } = match self.group(declarations, scope) {
            Ok(group) => group,
            Err(failing) => return Some(failing),
        };
        if captures.is_empty() {
            words.into_iter().for_each(|(name, word)| scope.bind(name, Binding::Constant(word)));
            return None;
        }
        bind_group(scope, &words, self.next_variable());
        let record = self.record(Word::holding(0), captures, first);
        Some(self.pushed(record))
    }

    /// Compiles the bodies one level further in; or gives code that fails for one that is no value.
    pub(super) fn group(&mut self, declarations: List<Decl>, scope: &Scope) -> Result<Group, Code> {
        let declarations = &self.syntax[declarations];
        let definitions = declarations.iter().map(|&(_, e)| self.definition(e));
        let definitions = definitions.collect::<Result<Vec<_>, _>>()?;
        let named = declarations.iter().zip(&definitions);
        let words: Vec<_> = named.map(|(&(name, _), &it)| (name, self.reserve(it))).collect();
        let mut inner = scope.clone();
        bind_group(&mut inner, &words, self.own_of_next_level());
        let mut captures = Captures::default();
        for (definition, &(_, code)) in definitions.into_iter().zip(&words) {
            captures = self.routine(definition, code, inner.clone(), captures);
        }
        Ok(Group { words, captures })
    }

    fn definition(&self, e: Id<Exp>) -> Result<Definition, Code> {
        match self.syntax[e] {
            Exp::Eint(n) => Ok(Definition::Literal(Word::of_int(n))),
            Exp::Ebool(b) => Ok(Definition::Literal(Word::of_bool(b))),
            Exp::Fun(fun) => Ok(Definition::Function(fun, None)),
            Exp::Proc(proc) => Ok(Definition::Procedure(proc)),
            Exp::Rec(name, body) => match self.syntax[body] {
                Exp::Fun(fun) => Ok(Definition::Function(fun, Some(name))),
                _ => Err(Code::failing(Fault::RecOfNoFunction, e)),
            },
            _ => Err(Code::failing(Fault::RecursiveNonValue(e), e)),
        }
    }

    /// The word for a definition. A routine gets its place in the program before its body is
    /// compiled, so that the body can call it.
    fn reserve(&mut self, definition: Definition) -> Word {
        self.spend(1);
        let (tag, parameters, source) = match definition {
            Definition::Literal(word) => return word,
            Definition::Function(fun, _) => {
                (Tag::Function, self.syntax[fun].parameters, Shown::Function(fun))
            }
            Definition::Procedure(proc) => {
                (Tag::Procedure, self.syntax[proc].parameters, Shown::Procedure(proc))
            }
        };
        let routines = &mut self.program.routines;
        routines.push(Routine { parameters: parameters.len(), body: Code::nothing(), source });
        Word::indexed(tag, routines.len() - 1)
    }

    /// Compiles the body of the routine `code`, and gives `captures` with what the body adds.
    fn routine(
        &mut self,
        definition: Definition,
        code: Word,
        mut scope: Scope,
        captures: Captures,
    ) -> Captures {
        let (body, captures) = match definition {
            Definition::Literal(_) => return captures,
            Definition::Function(fun, own_name) => {
                let Fun { parameters, body } = self.syntax[fun];
                let itself = Binding::Routine(code, self.own_of_next_level());
                own_name.into_iter().for_each(|name| scope.bind(name, itself));
                self.enter_routine(parameters, &mut scope, captures);
                (self.value(body, &scope).into_code(), self.leave_level())
            }
            Definition::Procedure(proc) => {
                let Proc { parameters, body } = self.syntax[proc];
                self.enter_routine(parameters, &mut scope, captures);
                (self.block(body, scope), self.leave_level())
            }
        };
        self.program.routines[code.routine()].body = body;
        captures
    }

    fn own_of_next_level(&self) -> Variable {
        Variable { level: self.levels.len(), access: Access::Own }
    }

    fn enter_routine(&mut self, parameters: List<Symbol>, scope: &mut Scope, captures: Captures) {
        self.spend(parameters.len());
        self.levels.push(Level { own: parameters.len(), next_slot: 0, captures });
        for &name in &self.syntax[parameters] {
            scope.bind(name, Binding::Variable(self.next_variable()));
            self.take_slot();
        }
        self.take_slot();
    }

    pub(super) fn leave_level(&mut self) -> Captures {
        self.levels.pop().map(|level| level.captures).unwrap_or_default()
    }

    /// Code that closes `code` over a new record of the captured values.
    fn record(&mut self, code: Word, captures: Captures, e: Id<Exp>) -> Operand {
        if captures.is_empty() {
            return Operand::constant(code);
        }
        let captured: Vec<Code> =
            captures.into_iter().map(|access| self.access(access).into_code()).collect();
        let (size, top) = (FIRST_FIELD + captured.len(), self.next_slot());
        Operand::Code(Code::new(move |vm, frame| {
            let address = vm.memory.add_record(size);
            for (value, field) in captured.iter().zip(address + FIRST_FIELD..) {
                vm.memory.records[field] = value.run(vm, frame)?;
            }
            vm.allocated(code.at_address(address), size, frame + top, e.into())
        }))
    }
}

/// Binds each name to its literal, or to its code over the record that `holder` holds.
pub fn bind_group(scope: &mut Scope, words: &[(Symbol, Word)], holder: Variable) {
    for &(name, word) in words {
        let is_routine = word.is(Tag::Function) || word.is(Tag::Procedure);
        scope.bind(
            name,
            if is_routine { Binding::Routine(word, holder) } else { Binding::Constant(word) },
        );
    }
}
