//! Which identifiers a statement uses and introduces, and which are free in a procedure.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Ident, Kernel, Procedure, ProcedureId, Statement, StatementId};
use crate::source::Symbol;

/// A statement inside another, with the identifiers that are introduced around it.
pub type Part<'a> = (&'a [Ident], StatementId);

impl Statement {
    /// The identifiers that it mentions itself, outside any statement within it.
    pub fn operands(&self) -> SmallVec<[Ident; 4]> {
        match self {
            Statement::Skip
            | Statement::Sequence(..)
            | Statement::Local(..)
            | Statement::Declare(..)
            | Statement::Thread(_)
            | Statement::Try(..)
            | Statement::Catch(..) => SmallVec::new(),
            Statement::BindConstant(x, _)
            | Statement::BindProcedure(x, _)
            | Statement::If(x, ..)
            | Statement::Case(x, ..)
            | Statement::Raise(x) => smallvec![*x],
            Statement::BindVariable(x, y) | Statement::Negate(x, y) => smallvec![*x, *y],
            Statement::Operate(x, _, y, z) => smallvec![*x, *y, *z],
            Statement::BindRecord(x, _, ys) | Statement::Call(x, ys) => {
                std::iter::once(x).chain(ys).copied().collect()
            }
        }
    }

    /// The statements directly within it, but for the body of a procedure or a thread.
    pub fn parts(&self) -> SmallVec<[Part<'_>; 2]> {
        match self {
            Statement::Sequence(first, second)
            | Statement::If(_, first, second)
            | Statement::Try(first, second) => smallvec![(&[][..], *first), (&[][..], *second)],
            Statement::Local(names, body) | Statement::Declare(names, body) => {
                smallvec![(&names[..], *body)]
            }
            Statement::Case(_, pattern, then, otherwise) => {
                smallvec![(pattern.fields(), *then), (&[][..], *otherwise)]
            }
            Statement::Catch(name, handler) => smallvec![(std::slice::from_ref(name), *handler)],
            Statement::Skip
            | Statement::BindVariable(..)
            | Statement::BindConstant(..)
            | Statement::BindRecord(..)
            | Statement::BindProcedure(..)
            | Statement::Operate(..)
            | Statement::Negate(..)
            | Statement::Call(..)
            | Statement::Thread(_)
            | Statement::Raise(_) => SmallVec::new(),
        }
    }

    /// The procedure or the thread that it holds.
    pub fn procedure(&self) -> Option<ProcedureId> {
        match self {
            Statement::BindProcedure(_, procedure) | Statement::Thread(procedure) => {
                Some(*procedure)
            }
            _ => None,
        }
    }
}

impl Kernel {
    /// The body must be complete, so a procedure comes after all those within it.
    pub fn add_procedure(
        &mut self,
        name: Option<Symbol>,
        parameters: Vec<Ident>,
        body: StatementId,
    ) -> ProcedureId {
        let free = self.free_identifiers(&parameters, body);
        self.procedures.push(Procedure { name, parameters: parameters.into(), body, free });
        ProcedureId(self.procedures.len() as u32 - 1)
    }

    /// No identifier is introduced twice, so the free ones are those used and never introduced.
    pub fn free_identifiers(&self, parameters: &[Ident], body: StatementId) -> Box<[Ident]> {
        let mut met: FxHashSet<Ident> = FxHashSet::default();
        let mut free = Vec::new();
        let mut waiting: Vec<Part> = vec![(parameters, body)];
        while let Some((introduced, id)) = waiting.pop() {
            met.extend(introduced);
            let inner = self[id].procedure().map_or(&[][..], |procedure| &self[procedure].free);
            let used = self[id].operands().into_iter().chain(inner.iter().copied());
            free.extend(used.filter(|&ident| met.insert(ident)));
            waiting.extend(self[id].parts());
        }
        free.sort_unstable();
        free.into()
    }
}
