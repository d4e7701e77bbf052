//! `try` and `raise`.

use super::clauses::Fallback;
use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::domains::{Feature, Shape, UNIT};
use crate::lang::oz::kernel::{CAUGHT, Ident, Pattern, Statement, StatementId};
use crate::lang::oz::syntax::{Body, Clause, Constant, Phrase, Try};

impl Translator<'_> {
    pub(super) fn raise(&mut self, body: &Body, block: &mut Block) -> Translated {
        let exception = if let ([], [only]) = (&body.declarations[..], &body.phrases[..]) {
            self.operand(*only, "Exception", block)?
        } else {
            let exception = self.temporary("Exception", block);
            self.body_into(body, Some(exception), &mut block.steps)?;
            exception
        };
        self.emit(Statement::Raise(exception), block);
        Ok(())
    }

    pub(super) fn attempt(&mut self, attempt: &Try, goal: Goal, block: &mut Block) -> Translated {
        // The goal stays unbound until the body has ended well, so that a handler can bind it.
        let mut statement = self.block(|this, block| {
            let value = goal.map(|_| this.temporary("Value", block));
            this.body_into(&attempt.body, value, &mut block.steps)?;
            if let Some((result, value)) = goal.zip(value) {
                this.emit(Statement::BindVariable(result, value), block);
            }
            Ok(())
        })?;
        if !attempt.handlers.is_empty() {
            let (exception, handler) = self.scoped(|this| this.handler(&attempt.handlers, goal))?;
            statement = self.try_catch(statement, exception, handler);
        }
        match &attempt.finally {
            Some(cleanup) => self.finally(statement, cleanup, block)?,
            None => block.steps.push(statement),
        }
        Ok(())
    }

    fn try_catch(
        &mut self,
        body: StatementId,
        exception: Ident,
        handler: StatementId,
    ) -> StatementId {
        let catch = self.add(Statement::Catch(exception, handler));
        self.add(Statement::Try(body, catch))
    }

    fn handler(&mut self, clauses: &[Clause], goal: Goal) -> Translated<(Ident, StatementId)> {
        if let [Clause { pattern, guard: None, body }] = clauses
            && let Phrase::Identifier(name) = self.syntax[*pattern]
        {
            return Ok((self.at(*pattern, |this| this.introduce(name)), self.body(body, goal)?));
        }
        let exception = self.fresh(CAUGHT);
        let alternatives = self.clauses(exception, clauses, goal)?;
        Ok((exception, self.in_order(alternatives, Fallback::Reraise(exception))))
    }

    /// `try body T = unit catch U then T = ex(U) end`, the cleanup, and then
    /// `case T of ex(U) then raise U end else skip end`.
    fn finally(&mut self, body: StatementId, cleanup: &Body, block: &mut Block) -> Translated {
        let label = self.kernel.tables.atom("ex");
        let ex = self.kernel.tables.intern(Shape::tuple(label, 1));
        let outcome = self.temporary("Outcome", block);
        let (caught, pending) = (self.fresh(CAUGHT), self.fresh(CAUGHT));

        let ended_well =
            self.add(Statement::BindConstant(outcome, Constant::Simple(Feature::Name(UNIT))));
        let body = self.sequence(&[body, ended_well]);
        let remember = self.add(Statement::BindRecord(outcome, ex, [caught].into()));
        block.steps.push(self.try_catch(body, caught, remember));

        self.body_into(cleanup, None, &mut block.steps)?;

        let (reraise, skip) = (self.add(Statement::Raise(pending)), self.add(Statement::Skip));
        let pattern = Pattern::Record(ex, [pending].into());
        self.emit(Statement::Case(outcome, pattern, reraise, skip), block);
        Ok(())
    }
}
