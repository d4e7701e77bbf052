//! `proc`, `fun` and `fun lazy`.

use rustc_hash::FxHashSet;

use super::clauses::Fallback;
use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::kernel::{Ident, ProcedureId, Statement, StatementId, procedure_name};
use crate::lang::oz::syntax::{Body, Definition, Kind, Phrase, PhraseId};
use crate::source::Symbol;

/// The parameters of a procedure.
#[derive(Default)]
struct Head {
    parameters: Vec<Ident>,
    /// The fresh parameters that stand for patterns.
    patterns: Vec<(PhraseId, Ident)>,
    result: Goal,
}

impl Translator<'_> {
    pub(super) fn definition(
        &mut self,
        id: PhraseId,
        definition: &Definition,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        let target = match (&self.syntax[definition.head], goal) {
            (Phrase::NestingMarker, _) => self.result(id, goal)?,
            (_, None) => self.operand(definition.head, "T", block)?,
            (_, Some(_)) => {
                return Err(self
                    .error(
                        id,
                        "a definition with a name is a statement, but an expression is needed here",
                    )
                    .hint("write `$` in place of the name, or end the body with the name"));
            }
        };
        let name = self.kernel.written(target).and_then(|name| {
            let symbols = &mut self.kernel.tables.symbols;
            let printed = procedure_name(symbols.name(name))?.to_owned();
            Some(symbols.intern(&printed))
        });
        let procedure = self.procedure(name, definition)?;
        self.emit(Statement::BindProcedure(target, procedure), block);
        Ok(())
    }

    pub(super) fn procedure(
        &mut self,
        name: Option<Symbol>,
        definition: &Definition,
    ) -> Translated<ProcedureId> {
        self.scoped(|this| {
            let head = this.head(definition)?;
            let mut body = this.matched_body(&head, &definition.body)?;
            if let (Kind::LazyFun, Some(result)) = (definition.kind, head.result) {
                body = this.on_demand(result, body);
            }
            Ok(this.kernel.add_procedure(name, head.parameters, body))
        })
    }

    fn head(&mut self, definition: &Definition) -> Translated<Head> {
        let mut head = Head::default();
        let mut names = FxHashSet::default();
        for &id in &definition.parameters {
            let parameter = self.at(id, |this| match this.syntax[id] {
                Phrase::Identifier(name) if names.insert(name) => Ok(this.introduce(name)),
                Phrase::Identifier(name) => {
                    let name = this.kernel.tables.symbols.name(name);
                    Err(this.error(id, format!("two parameters are named `{name}`")))
                }
                Phrase::NestingMarker if definition.kind == Kind::Proc && head.result.is_none() => {
                    Ok(*head.result.insert(this.fresh("Result")))
                }
                _ => Ok(head.patterns.push_mut((id, this.fresh("Param"))).1),
            })?;
            head.parameters.push(parameter);
        }
        if definition.kind != Kind::Proc {
            head.parameters.push(*head.result.insert(self.fresh("Result")));
        }
        Ok(head)
    }

    /// The body, inside a `case` for each parameter that is a pattern.
    fn matched_body(&mut self, head: &Head, body: &Body) -> Translated<StatementId> {
        let mut chains = Vec::new();
        for &(pattern, parameter) in &head.patterns {
            let mut tests = Vec::new();
            self.at(pattern, |this| this.pattern(pattern, parameter, &mut tests))?;
            chains.push((pattern, parameter, tests));
        }
        let body = self.body(body, head.result)?;
        Ok(chains.into_iter().rfold(body, |inner, (pattern, parameter, tests)| {
            self.at(pattern, |this| {
                let partial = this.chain(tests, inner);
                this.complete(partial, Fallback::NoMatch(Some(parameter)))
            })
        }))
    }

    /// `thread {WaitNeeded result} body end`
    fn on_demand(&mut self, result: Ident, body: StatementId) -> StatementId {
        let mut block = Block::default();
        self.call_library("WaitNeeded", &[result], &mut block);
        block.steps.push(body);
        let body = self.close(block);
        let thread = self.kernel.add_procedure(None, Vec::new(), body);
        self.add(Statement::Thread(thread))
    }
}
