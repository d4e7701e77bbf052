//! `if` and `case`: alternatives that are tried in order.

use super::patterns::{Partial, Test};
use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::kernel::{Ident, NEXT, Statement, StatementId};
use crate::lang::oz::syntax::{Arm, Body, Clause};

/// What happens when every alternative has failed.
#[derive(Clone, Copy)]
pub enum Fallback {
    Run(StatementId),
    Skip,
    /// With the subject, if there is one.
    NoMatch(Option<Ident>),
    /// The message does not fit the head of the method that it is for.
    WrongMessage(Ident),
    Reraise(Ident),
}

impl Translator<'_> {
    pub(super) fn conditional(
        &mut self,
        arms: &[Arm],
        otherwise: Option<&Body>,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        // For each arm: the code for its subject or condition, and its alternatives.
        let mut translated: Vec<(Block, Vec<Partial>)> = Vec::new();
        let mut fallback = Fallback::Skip;
        for arm in arms {
            let mut before = Block::default();
            let alternatives = match arm {
                Arm::If(condition, body) => {
                    let condition = self.operand(*condition, "Test", &mut before)?;
                    let then = self.body(body, goal)?;
                    fallback =
                        if goal.is_some() { Fallback::NoMatch(None) } else { Fallback::Skip };
                    vec![self.chain(vec![Test::If(Block::default(), condition)], then)]
                }
                Arm::Case(subject, clauses) => {
                    let subject = self.operand(*subject, "Subject", &mut before)?;
                    fallback = Fallback::NoMatch(Some(subject));
                    self.clauses(subject, clauses, goal)?
                }
            };
            translated.push((before, alternatives));
        }
        if let Some(body) = otherwise {
            fallback = Fallback::Run(self.body(body, goal)?);
        }
        while let Some((mut before, alternatives)) = translated.pop() {
            before.steps.push(self.in_order(alternatives, fallback));
            if translated.is_empty() {
                block.fresh.extend(before.fresh);
                block.steps.extend(before.steps);
            } else {
                fallback = Fallback::Run(self.close(before));
            }
        }
        Ok(())
    }

    pub(super) fn clauses(
        &mut self,
        subject: Ident,
        clauses: &[Clause],
        goal: Goal,
    ) -> Translated<Vec<Partial>> {
        let clause = |this: &mut Self, Clause { pattern, guard, body }: &Clause| {
            let mut tests = Vec::new();
            this.pattern(*pattern, subject, &mut tests)?;
            tests.extend(guard.map(|guard| this.condition(guard)).transpose()?);
            let success = this.body(body, goal)?;
            Ok(this.chain(tests, success))
        };
        clauses.iter().map(|each| self.scoped(|this| clause(this, each))).collect()
    }

    /// Each alternative goes on to the next where it fails.
    pub(super) fn in_order(&mut self, alternatives: Vec<Partial>, last: Fallback) -> StatementId {
        let all = alternatives
            .into_iter()
            .rfold(last, |next, alternative| Fallback::Run(self.complete(alternative, next)));
        self.fall_back(all)
    }

    /// Fills the holes. Code that several of them need becomes a procedure, since copying it
    /// would make the size of a translation exponential.
    pub(super) fn complete(&mut self, partial: Partial, fallback: Fallback) -> StatementId {
        let Partial { statement, holes } = partial;
        let mut block = Block::default();
        let mut shared = None;
        if let (Fallback::Run(code), [_, _, ..]) = (fallback, &holes[..]) {
            let next = self.temporary(NEXT, &mut block);
            let procedure = self.kernel.add_procedure(None, Vec::new(), code);
            self.emit(Statement::BindProcedure(next, procedure), &mut block);
            shared = Some(next);
        }
        for hole in holes {
            let filling = match shared {
                Some(next) => self.add(Statement::Call(next, [].into())),
                None => self.fall_back(fallback),
            };
            self.kernel.statements.swap(hole.0 as usize, filling.0 as usize);
            self.kernel.spans.swap(hole.0 as usize, filling.0 as usize);
        }
        block.steps.push(statement);
        self.close(block)
    }

    pub(super) fn fall_back(&mut self, fallback: Fallback) -> StatementId {
        match fallback {
            Fallback::Run(code) => code,
            Fallback::Skip => self.add(Statement::Skip),
            Fallback::NoMatch(Some(subject)) => self.library_call("NoMatch", &[subject]),
            Fallback::NoMatch(None) => self.library_call("NoElse", &[]),
            Fallback::WrongMessage(message) => self.library_call("object.refuse", &[message]),
            Fallback::Reraise(exception) => self.add(Statement::Raise(exception)),
        }
    }

    fn library_call(&mut self, name: &str, arguments: &[Ident]) -> StatementId {
        let procedure = self.library(name);
        self.add(Statement::Call(procedure, arguments.into()))
    }
}
