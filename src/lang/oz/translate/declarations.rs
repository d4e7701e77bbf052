//! Bodies, and the identifiers that their declaration parts introduce.

use indexmap::IndexMap;

use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::kernel::{Ident, StatementId};
use crate::lang::oz::syntax::{Body, Phrase, PhraseId, Syntax};
use crate::limits::deep;
use crate::source::Symbol;

/// Names in order of first occurrence, each with that occurrence.
type Declared = IndexMap<Symbol, PhraseId>;

/// The identifiers that a body introduces, and its statements.
pub type Opened = (Vec<Ident>, Vec<StatementId>);

impl Translator<'_> {
    pub(super) fn body(&mut self, body: &Body, goal: Goal) -> Translated<StatementId> {
        self.block(|this, block| this.body_into(body, goal, &mut block.steps))
    }

    pub(super) fn body_into(
        &mut self,
        body: &Body,
        goal: Goal,
        steps: &mut Vec<StatementId>,
    ) -> Translated {
        let (fresh, inner) = self.scoped(|this| this.open(body, goal))?;
        self.append(Block { fresh, steps: inner }, steps);
        Ok(())
    }

    /// Translates a body and leaves its identifiers visible.
    pub(super) fn open(&mut self, body: &Body, goal: Goal) -> Translated<Opened> {
        let declared = declared_by(&body.declarations, self.syntax).into_iter();
        let names = declared.map(|(name, id)| self.at(id, |this| this.introduce(name))).collect();
        let is_bare =
            |id: &&PhraseId| matches!(self.syntax[**id], Phrase::Identifier(_) | Phrase::Wildcard);
        let definitions = body.declarations.iter().filter(|id| !is_bare(id));
        let mut phrases: Vec<_> = definitions.chain(&body.phrases).map(|&id| (id, None)).collect();
        if let Some(last) = phrases.last_mut() {
            last.1 = goal;
        }
        let mut steps = Vec::new();
        for (id, goal) in phrases {
            let mut block = Block::default();
            self.phrase(id, goal, &mut block)?;
            self.at(id, |this| this.append(block, &mut steps));
        }
        Ok((names, steps))
    }

    fn append(&mut self, block: Block, steps: &mut Vec<StatementId>) {
        if block.fresh.is_empty() {
            steps.extend(block.steps);
        } else {
            steps.push(self.close(block));
        }
    }
}

fn declared_by(declarations: &[PhraseId], syntax: &Syntax) -> Declared {
    let mut declared = Declared::new();
    for &id in declarations {
        match &syntax[id] {
            Phrase::Identifier(_) => add_pattern(id, syntax, &mut declared),
            Phrase::Unify(left, _) => add_pattern(*left, syntax, &mut declared),
            Phrase::Procedure(definition) => add_pattern(definition.head, syntax, &mut declared),
            Phrase::Class(class) => {
                class.name.into_iter().for_each(|name| add_pattern(name, syntax, &mut declared));
            }
            Phrase::Functor(functor) => {
                functor.name.into_iter().for_each(|name| add_pattern(name, syntax, &mut declared));
            }
            Phrase::Local(body) => {
                let [own, all] = [&body.declarations, &body.phrases]
                    .map(|part| deep(|| declared_by(part, syntax)));
                declared.extend(all.into_iter().filter(|(name, _)| !own.contains_key(name)));
            }
            _ => {}
        }
    }
    declared
}

/// Adds the identifiers on the left of a `=`.
fn add_pattern(pattern: PhraseId, syntax: &Syntax, declared: &mut Declared) {
    let mut waiting = vec![pattern];
    while let Some(id) = waiting.pop() {
        match &syntax[id] {
            Phrase::Identifier(name) => drop(declared.entry(*name).or_insert(id)),
            Phrase::Record { fields, .. } => waiting.extend(fields.iter().rev().map(|f| f.value)),
            Phrase::List(items) | Phrase::Bars(items) | Phrase::Tuple(items) => {
                waiting.extend(items.iter().rev());
            }
            Phrase::Unify(left, right) => waiting.extend([right, left]),
            _ => {}
        }
    }
}
