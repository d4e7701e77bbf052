//! `proc`, `fun` and `fun lazy`.

use super::clauses::Fallback;
use super::patterns::Names;
use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::kernel::{Ident, ProcedureId, Statement, StatementId, procedure_name};
use crate::lang::oz::syntax::{Body, Definition, Kind, Phrase, PhraseId};
use crate::source::Symbol;

/// The parameters of a procedure.
#[derive(Default)]
struct Head {
    parameters: Vec<Ident>,
    /// The parameters that are plain identifiers.
    names: Names,
    /// The fresh parameters that stand for patterns, or for a repeated identifier.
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
        let is_named = !matches!(self.syntax[definition.head], Phrase::NestingMarker);
        let target = self.defined(id, is_named.then_some(definition.head), goal, block)?;
        let name = self.kernel.written(target).and_then(|name| {
            let symbols = &mut self.kernel.tables.symbols;
            let printed = procedure_name(symbols.name(name))?.to_owned();
            Some(symbols.intern(&printed))
        });
        let procedure = self.procedure(name, definition)?;
        self.emit(Statement::BindProcedure(target, procedure), block);
        Ok(())
    }

    /// The identifier that the definition of a procedure, a class or a functor binds.
    pub(super) fn defined(
        &mut self,
        id: PhraseId,
        name: Option<PhraseId>,
        goal: Goal,
        block: &mut Block,
    ) -> Translated<Ident> {
        match (name, goal) {
            (None, _) => self.result(id, goal),
            (Some(name), None) => self.operand(name, "T", block),
            (Some(_), Some(_)) => Err(self
                .error(
                    id,
                    "a definition with a name is a statement, but an expression is needed here",
                )
                .hint("write `$` in place of the name, or end the body with the name")),
        }
    }

    pub(super) fn procedure(
        &mut self,
        name: Option<Symbol>,
        definition: &Definition,
    ) -> Translated<ProcedureId> {
        self.scoped(|this| {
            let head = this.head(definition);
            let mut body = this.matched_body(&head, &definition.body)?;
            if let (Kind::LazyFun, Some(result)) = (definition.kind, head.result) {
                body = this.on_demand(result, body);
            }
            Ok(this.kernel.add_procedure(name, head.parameters, body))
        })
    }

    fn head(&mut self, definition: &Definition) -> Head {
        let mut head = Head::default();
        for &id in &definition.parameters {
            let parameter = self.at(id, |this| match this.syntax[id] {
                Phrase::Identifier(name) if !head.names.contains_key(&name) => {
                    *head.names.entry(name).or_insert(this.introduce(name))
                }
                Phrase::NestingMarker if definition.kind == Kind::Proc && head.result.is_none() => {
                    *head.result.insert(this.fresh("Result"))
                }
                _ => head.patterns.push_mut((id, this.fresh("Param"))).1,
            });
            head.parameters.push(parameter);
        }
        if definition.kind != Kind::Proc {
            head.parameters.push(*head.result.insert(self.fresh("Result")));
        }
        head
    }

    /// The body, inside a `case` for each parameter that is a pattern.
    fn matched_body(&mut self, head: &Head, body: &Body) -> Translated<StatementId> {
        let (mut chains, mut names) = (Vec::new(), head.names.clone());
        for &(pattern, parameter) in &head.patterns {
            let mut tests = Vec::new();
            self.at(pattern, |this| {
                this.pattern_after(&mut names, pattern, parameter, &mut tests)
            })?;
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
