//! The translation of each kind of phrase.

use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::domains::{FALSE, Feature, TRUE};
use crate::lang::oz::kernel::{Ident, Statement};
use crate::lang::oz::syntax::{Constant, Operator, Phrase, PhraseId};
use crate::limits::{Exceeded, deep};
use crate::source::Diagnostic;

/// Within one level of brackets, operators can nest about this many phrases.
const PHRASES_PER_LEVEL: usize = 16;

impl Translator<'_> {
    /// Adds to the block the code that runs a statement, or binds the goal to an expression.
    pub(super) fn phrase(&mut self, id: PhraseId, goal: Goal, block: &mut Block) -> Translated {
        if self.depth / PHRASES_PER_LEVEL > self.limits.nesting {
            let limit = Exceeded::Nesting(self.limits.nesting);
            return Err(Diagnostic::from(limit).at(self.syntax.span(id)));
        }
        self.depth += 1;
        let result = deep(|| self.at(id, |this| this.by_kind(id, goal, block)));
        self.depth -= 1;
        result
    }

    fn by_kind(&mut self, id: PhraseId, goal: Goal, block: &mut Block) -> Translated {
        match &self.syntax[id] {
            Phrase::Identifier(name) | Phrase::Escaped(name) => {
                let statement =
                    Statement::BindVariable(self.result(id, goal)?, self.resolve(*name)?);
                self.emit(statement, block);
            }
            Phrase::Wildcard => drop(self.result(id, goal)?),
            Phrase::NestingMarker => {
                return Err(self.error(id, "`$` has no meaning here").hint(
                    "it marks the result among the arguments of a call that is an expression",
                ));
            }
            Phrase::Skip => {
                self.no_result(id, goal)?;
                self.emit(Statement::Skip, block);
            }
            Phrase::Constant(..)
            | Phrase::String(..)
            | Phrase::Record { .. }
            | Phrase::List(_)
            | Phrase::Bars(_)
            | Phrase::Tuple(_) => self.value(id, self.result(id, goal)?, None, block)?,
            Phrase::Call(procedure, arguments) => match self.linked_urls(*procedure, arguments) {
                Some(urls) => self.link(urls, arguments.get(1).copied(), goal, block)?,
                None => self.call(*procedure, arguments, goal, block)?,
            },
            Phrase::Unify(left, right) => self.unify(*left, *right, goal, block)?,
            Phrase::Assign(cell, content) => self.assign(*cell, *content, goal, block)?,
            Phrase::AssignField { container, feature, value } => {
                self.assign_field([*container, *feature, *value], goal, block)?;
            }
            Phrase::Access(cell) => self.access(*cell, self.result(id, goal)?, block)?,
            Phrase::ReadOnly(variable) => {
                let result = self.result(id, goal)?;
                let variable = self.operand(*variable, "T", block)?;
                self.call_library("Value.!!", &[variable, result], block);
            }
            Phrase::Lock(lock, body) => self.lock(id, *lock, body, goal, block)?,
            Phrase::SelfObject => {
                let statement = Statement::BindVariable(self.result(id, goal)?, self.receiver(id)?);
                self.emit(statement, block);
            }
            Phrase::StaticCall(class, message) => {
                self.static_call(id, *class, *message, goal, block)?;
            }
            Phrase::Class(class) => self.class(id, class, goal, block)?,
            Phrase::AndThen(left, right) => {
                self.short_circuit(*left, FALSE, *right, self.result(id, goal)?, block)?;
            }
            Phrase::OrElse(left, right) => {
                self.short_circuit(*left, TRUE, *right, self.result(id, goal)?, block)?;
            }
            Phrase::Binary(..) => self.operations(id, self.result(id, goal)?, block)?,
            Phrase::Negate(operand) => {
                let result = self.result(id, goal)?;
                let operand = self.operand(*operand, "T", block)?;
                self.emit(Statement::Negate(result, operand), block);
            }
            Phrase::Local(body) => self.body_into(body, goal, &mut block.steps)?,
            Phrase::Procedure(definition) => self.definition(id, definition, goal, block)?,
            Phrase::Conditional(arms, otherwise) => {
                self.conditional(arms, otherwise.as_ref(), goal, block)?;
            }
            Phrase::Thread(body) => {
                let body = self.body(body, goal)?;
                let thread = self.kernel.add_procedure(None, Vec::new(), body);
                self.emit(Statement::Thread(thread), block);
            }
            Phrase::Try(attempt) => self.attempt(attempt, goal, block)?,
            Phrase::Raise(body) => self.raise(body, block)?,
            Phrase::For(generators, body) => self.for_loop(id, generators, body, goal, block)?,
            Phrase::Functor(functor) => self.functor(id, functor, goal, block)?,
        }
        Ok(())
    }

    /// The goal of a phrase that can only be an expression.
    pub(super) fn result(&self, id: PhraseId, goal: Goal) -> Translated<Ident> {
        goal.ok_or_else(|| {
            let hint = match self.syntax[id] {
                Phrase::Identifier(_) => "to introduce an identifier, put it before an `in`",
                Phrase::Binary(Operator::Equal, ..) => "`==` compares; `=` binds",
                _ => "only the last phrase of a function gives a value; `{Browse …}` shows one",
            };
            self.error(id, "this is an expression, but a statement is needed here").hint(hint)
        })
    }

    /// Checks the place of a phrase that can only be a statement.
    pub(super) fn no_result(&self, id: PhraseId, goal: Goal) -> Translated {
        if goal.is_none() {
            return Ok(());
        }
        Err(self
            .error(id, "this is a statement, but an expression is needed here")
            .hint("a function ends in the expression that is its result; a `proc` has none"))
    }

    /// The identifier that a phrase is, if it is no more than that.
    pub(super) fn plain_identifier(&mut self, id: PhraseId) -> Translated<Option<Ident>> {
        match self.syntax[id] {
            Phrase::Identifier(name) | Phrase::Escaped(name) => {
                self.at(id, |this| this.resolve(name)).map(Some)
            }
            Phrase::SelfObject => self.receiver(id).map(Some),
            _ => Ok(None),
        }
    }

    /// An identifier for the value of an expression: the expression itself, or a fresh one.
    pub(super) fn operand(
        &mut self,
        id: PhraseId,
        stem: &'static str,
        block: &mut Block,
    ) -> Translated<Ident> {
        if let Some(ident) = self.plain_identifier(id)? {
            return Ok(ident);
        }
        let fresh = self.at(id, |this| this.temporary(stem, block));
        self.phrase(id, Some(fresh), block)?;
        Ok(fresh)
    }

    fn call(
        &mut self,
        procedure: PhraseId,
        arguments: &[PhraseId],
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        let procedure = self.operand(procedure, "Proc", block)?;
        let operands = self.arguments(arguments, goal, block)?;
        self.emit(Statement::Call(procedure, operands.into()), block);
        Ok(())
    }

    /// The arguments of a call, with its result in the place of a `$`, or else at the end.
    pub(super) fn arguments(
        &mut self,
        arguments: &[PhraseId],
        goal: Goal,
        block: &mut Block,
    ) -> Translated<Vec<Ident>> {
        let mut unplaced = goal;
        let mut operands = Vec::new();
        for &argument in arguments {
            operands.push(match unplaced.take_if(|_| self.holds_marker(argument)) {
                None => self.operand(argument, "Arg", block)?,
                Some(result) if matches!(self.syntax[argument], Phrase::NestingMarker) => result,
                Some(result) => {
                    let record = self.temporary("Arg", block);
                    self.value(argument, record, Some(result), block)?;
                    record
                }
            });
        }
        operands.extend(unplaced);
        Ok(operands)
    }

    fn unify(
        &mut self,
        left: PhraseId,
        right: PhraseId,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        if goal.is_none() {
            for (one, other) in [(left, right), (right, left)] {
                if let Some(ident) = self.plain_identifier(one)? {
                    return self.bind(ident, other, block);
                }
            }
        }
        let both = goal.unwrap_or_else(|| self.temporary("T", block));
        let is_swapped = self.is_value(right) && !self.is_value(left);
        let sides = if is_swapped { [right, left] } else { [left, right] };
        sides.into_iter().try_for_each(|side| self.bind(both, side, block))
    }

    /// One side of a unification. A failure there is the whole unification's.
    fn bind(&mut self, ident: Ident, side: PhraseId, block: &mut Block) -> Translated {
        let start = block.steps.len();
        self.phrase(side, Some(ident), block)?;
        for &step in &block.steps[start..] {
            let is_binding =
                !matches!(self.kernel[step], Statement::Call(..) | Statement::Operate(..));
            if is_binding && self.kernel.span(step) == Some(self.syntax.span(side)) {
                self.kernel.spans[step.0 as usize] = self.place();
            }
        }
        Ok(())
    }

    /// `andthen` and `orelse`, whose result is `decisive` if the left operand is.
    fn short_circuit(
        &mut self,
        left: PhraseId,
        decisive: u64,
        right: PhraseId,
        result: Ident,
        block: &mut Block,
    ) -> Translated {
        let condition = self.operand(left, "Test", block)?;
        let short =
            self.add(Statement::BindConstant(result, Constant::Simple(Feature::Name(decisive))));
        let long = self.block(|this, block| this.phrase(right, Some(result), block))?;
        let (then, otherwise) = if decisive == TRUE { (short, long) } else { (long, short) };
        self.emit(Statement::If(condition, then, otherwise), block);
        Ok(())
    }

    fn operations(&mut self, chain: PhraseId, result: Ident, block: &mut Block) -> Translated {
        let (first, operations) = self.syntax.operations(chain);
        let mut left = self.operand(first, "T", block)?;
        for (operator, right, whole) in operations {
            let right = self.operand(right, "T", block)?;
            self.at(whole, |this| {
                let value = if whole == chain { result } else { this.temporary("T", block) };
                this.emit(Statement::Operate(value, operator, left, right), block);
                left = value;
            });
        }
        Ok(())
    }
}
