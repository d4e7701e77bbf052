//! Calls of the semantic functions, which become the statements of a script.

use super::datum::{Datum, Located, Read};
use super::lexer::unqualified;
use super::reader::Reader;
use crate::lang::pisa::script::{Goal, Operand, Operation, Prints, Slot, Statement};
use crate::lang::pisa::syntax::{Block, Exp, Prog};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy)]
pub enum Call {
    Semantic(Semantic),
    Bind,
    Applyenv,
    Applystore,
    Empty(fn(Slot) -> Datum),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantic {
    Sem,
    Semden,
    Semc,
    Semcl,
    Semb,
    Semdv,
    Semdr,
    Semdl,
    Semclasslist,
    Semprog,
}

impl Call {
    pub fn named(name: &str) -> Option<Call> {
        Some(Call::Semantic(match unqualified(name) {
            "sem" | "eval" => Semantic::Sem,
            "semden" => Semantic::Semden,
            "semc" => Semantic::Semc,
            "semcl" => Semantic::Semcl,
            "semb" => Semantic::Semb,
            "semdv" => Semantic::Semdv,
            "semdr" => Semantic::Semdr,
            "semdl" => Semantic::Semdl,
            "semclasslist" => Semantic::Semclasslist,
            "semprog" => Semantic::Semprog,
            "bind" => return Some(Call::Bind),
            "applyenv" => return Some(Call::Applyenv),
            "applystore" => return Some(Call::Applystore),
            "emptyenv" | "emptyEnv" => return Some(Call::Empty(Datum::Env)),
            "emptystore" => return Some(Call::Empty(Datum::Store)),
            "emptyheap" => return Some(Call::Empty(Datum::Heap)),
            _ => return None,
        }))
    }
}

impl Reader<'_> {
    /// `shown` is false for a call inside another's arguments, which prints nothing.
    pub fn call(
        &mut self,
        call: Call,
        arguments: Vec<Located>,
        shown: bool,
        span: Span,
    ) -> Read<Datum> {
        let value = if shown { Prints::Value } else { Prints::Nothing };
        let computed = |slot| Datum::Value(Operand::Computed(slot));
        match (call, &self.uncurried(call, arguments)?[..]) {
            (Call::Empty(datum), _) => Ok(datum(Slot::EMPTY)),
            (Call::Semantic(function), &[subject, ref state @ ..]) if state.len() <= 3 => {
                self.semantic_call(function, subject, state, shown, span)
            }
            (Call::Bind, &[env, name, value]) => {
                let env = self.env(env)?;
                self.bind(env, name, value).map(Datum::Env)
            }
            (Call::Applyenv, &[env, name]) => {
                let (env, den) = (self.env(env)?, Exp::Den(self.ide(name)?));
                let goal = Goal::Semden(self.added(den, span)?);
                Ok(computed(self.emit(
                    Operation::Evaluate { goal, env, store: env, heap: env },
                    value,
                    span,
                )))
            }
            (Call::Applystore, &[store, location]) => {
                let store = self.store(store)?;
                let location = if let Datum::Int(n) = location.0 {
                    Operand::Location(n)
                } else {
                    self.operand(location)?
                };
                Ok(computed(self.emit(Operation::Applystore { store, location }, value, span)))
            }
            (Call::Semantic(_), _) => {
                Err(takes("its subject, an environment, a store and a heap", span))
            }
            (Call::Bind, _) => Err(takes("an environment, a name and a value", span)),
            (Call::Applyenv, _) => Err(takes("an environment and a name", span)),
            (Call::Applystore, _) => Err(takes("a store and a location", span)),
        }
    }

    /// The arguments one by one, whether they were curried, tupled or some of each.
    fn uncurried(&mut self, call: Call, arguments: Vec<Located>) -> Read<Vec<Located>> {
        let subject_is_tuple =
            matches!(call, Call::Semantic(Semantic::Semb | Semantic::Semdl | Semantic::Semprog));
        let alone = arguments.len() == 1;
        let mut all = Vec::new();
        for argument in arguments {
            let parts = self.spread(argument)?;
            let has_state =
                parts.iter().any(|part| matches!(part.0, Datum::Env(_) | Datum::Store(_)));
            let is_result = matches!(parts[..], [(Datum::Value(_), _), ..]);
            if (has_state && !is_result) || (alone && !subject_is_tuple) {
                all.extend(parts);
            } else {
                all.push(argument);
            }
        }
        Ok(all)
    }

    /// What the call leaves out of `state`, from the right, its result leaves out too.
    fn semantic_call(
        &mut self,
        function: Semantic,
        subject: Located,
        state: &[Located],
        shown: bool,
        span: Span,
    ) -> Read<Datum> {
        let goal = self.goal(function, subject)?;
        let env = state.first().map_or(Ok(self.script.ambient), |&env| self.env(env))?;
        let store = state.get(1).map_or(Ok(env), |&store| self.store(store))?;
        let heap = state.get(2).map_or(Ok(store), |&heap| self.heap(heap))?;
        let prints = matches!(function, Semantic::Sem | Semantic::Semden | Semantic::Semprog);
        let prints = if shown && prints { goal.printing(self.syntax).1 } else { Prints::Nothing };
        let slot = self.emit(Operation::Evaluate { goal, env, store, heap }, prints, span);
        let first = match function {
            Semantic::Sem | Semantic::Semden => Some(Datum::Value(Operand::Computed(slot))),
            Semantic::Semdv | Semantic::Semdr | Semantic::Semdl | Semantic::Semclasslist => {
                Some(Datum::Env(slot))
            }
            Semantic::Semc | Semantic::Semcl | Semantic::Semb | Semantic::Semprog => None,
        };
        let threaded =
            [Datum::Store(slot), Datum::Heap(slot)].into_iter().take(state.len().saturating_sub(1));
        Ok(match first.into_iter().chain(threaded).collect::<Vec<_>>()[..] {
            [only] => only,
            ref several => {
                Datum::Tuple(self.names.data.add_all(several.iter().map(|&datum| (datum, span))))
            }
        })
    }

    fn goal(&mut self, function: Semantic, subject: Located) -> Read<Goal> {
        Ok(match function {
            Semantic::Sem => Goal::Sem(self.exp(subject)?),
            Semantic::Semden => Goal::Semden(self.exp(subject)?),
            Semantic::Semc => {
                let c = self.com(subject)?;
                Goal::block(Block { commands: self.syntax.com_lists.add_all([c]), ..Block::EMPTY })
            }
            Semantic::Semcl => Goal::block(Block { commands: self.coms(subject)?, ..Block::EMPTY }),
            Semantic::Semb => Goal::block(self.block(&[subject], subject.1)?),
            Semantic::Semdv => Goal::block(Block { plain: self.decls(subject)?, ..Block::EMPTY }),
            Semantic::Semdr => {
                Goal::block(Block { recursive: self.decls(subject)?, ..Block::EMPTY })
            }
            Semantic::Semdl => Goal::block(self.declarations(subject)?),
            Semantic::Semclasslist => {
                Goal::Semprog(Prog { classes: self.classes(subject)?, main: Block::EMPTY })
            }
            Semantic::Semprog => Goal::Semprog(self.prog(subject)?),
        })
    }

    pub fn emit(&mut self, operation: Operation, prints: Prints, span: Span) -> Slot {
        let into = self.script.fresh_slot();
        self.statements.push(Statement { operation, into, prints, span });
        into
    }

    fn bind(&mut self, env: Slot, name: Located, value: Located) -> Read<Slot> {
        let operation = Operation::Bind { env, name: self.ide(name)?, value: self.operand(value)? };
        Ok(self.emit(operation, Prints::Nothing, name.1.to(value.1)))
    }

    /// Many interpreters keep an environment as a list of pairs, newest first.
    fn env(&mut self, found: Located) -> Read<Slot> {
        match found.0 {
            Datum::Env(slot) => Ok(slot),
            Datum::List(_) => {
                self.items(found)?.into_iter().rev().try_fold(Slot::EMPTY, |env, binding| {
                    let (name, value) = self.pair("a pair of a name and a value", binding)?;
                    self.bind(env, name, value)
                })
            }
            _ => Err(self.mismatch("an environment", found)),
        }
    }

    fn store(&self, found: Located) -> Read<Slot> {
        if let Datum::Store(slot) = found.0 {
            Ok(slot)
        } else {
            Err(self.mismatch("a store", found))
        }
    }

    fn heap(&self, found: Located) -> Read<Slot> {
        if let Datum::Heap(slot) = found.0 { Ok(slot) } else { Err(self.mismatch("a heap", found)) }
    }

    /// A value, also where it comes with a store: in some courses `sem e r s` gives it alone.
    fn operand(&mut self, found: Located) -> Read<Operand> {
        match self.spread(found)?[..] {
            [(Datum::Value(operand), _), ..] => Ok(operand),
            _ => Err(self.mismatch("a value, such as `Dint 3`", found)),
        }
    }
}

fn takes(arguments: &str, span: Span) -> Diagnostic {
    Diagnostic::syntax(span, format!("this function takes {arguments}"))
}
