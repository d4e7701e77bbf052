//! `@`, `:=` and `lock`, as calls of the library.

use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::kernel::Ident;
use crate::lang::oz::syntax::{Body, PhraseId};

impl Translator<'_> {
    pub(super) fn access(
        &mut self,
        cell: PhraseId,
        result: Ident,
        block: &mut Block,
    ) -> Translated {
        let cell = self.cell(cell, block)?;
        self.call_library("Access", &[cell, result], block);
        Ok(())
    }

    pub(super) fn assign(
        &mut self,
        cell: PhraseId,
        content: PhraseId,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        let cell = self.cell(cell, block)?;
        let new = self.operand(content, "New", block)?;
        let old = goal.unwrap_or_else(|| self.temporary("Old", block));
        self.call_library("Exchange", &[cell, old, new], block);
        Ok(())
    }

    /// `container.feature := value`
    pub(super) fn assign_field(
        &mut self,
        [container, feature, value]: [PhraseId; 3],
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        let (container, feature) =
            (self.operand(container, "T", block)?, self.operand(feature, "T", block)?);
        let new = self.operand(value, "New", block)?;
        match goal {
            Some(old) => {
                self.call_library("field.exchange", &[container, feature, old, new], block)
            }
            None => self.call_library("field.assign", &[container, feature, new], block),
        }
        Ok(())
    }

    /// The operand of `@` or `:=`. In a method it may name an attribute of `self`.
    fn cell(&mut self, id: PhraseId, block: &mut Block) -> Translated<Ident> {
        let place = self.operand(id, "Cell", block)?;
        Ok(match self.receiver {
            Some(receiver) => self.ask_library("object.cell", &[receiver, place], block),
            None => place,
        })
    }

    pub(super) fn lock(
        &mut self,
        id: PhraseId,
        lock: Option<PhraseId>,
        body: &Body,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        let lock = match (lock, self.receiver) {
            (Some(lock), _) => self.operand(lock, "Lock", block)?,
            (None, Some(receiver)) => self.ask_library("object.lock", &[receiver], block),
            (None, None) => {
                return Err(self
                    .error(id, "`lock … end` takes the lock of `self`, but is outside a method")
                    .hint("name a lock, as in `lock L then … end`"));
            }
        };
        let body = self.body(body, goal)?;
        let section = self.closure(Vec::new(), body, block);
        self.call_library("lock.hold", &[lock, section], block);
        Ok(())
    }
}
