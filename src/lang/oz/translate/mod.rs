//! From the practical language to the kernel.
//!
//! The spec writes `R <- E` for the kernel code that binds `R` to the expression `E`. Here that is
//! [`Translator::phrase`] with the [`Goal`] `Some(R)`; a statement has the goal `None`.

mod classes;
mod clauses;
mod declarations;
mod exceptions;
mod functors;
mod imports;
mod loop_features;
mod loops;
mod patterns;
mod phrases;
mod procedures;
mod records;
mod scope;
mod state;
mod units;

pub use units::{Compiler, Purpose};

use self::imports::Linked;
use self::scope::Scope;
use super::domains::{CONS, Feature, NIL, Shape};
use super::kernel::{Ident, Identifier, Kernel, Origin, Statement, StatementId};
use super::syntax::{Constant, PhraseId, Syntax};
use crate::limits::Limits;
use crate::source::{Diagnostic, Span};

type Translated<T = ()> = Result<T, Diagnostic>;

/// The identifier that an expression is to bind; nothing for a statement.
type Goal = Option<Ident>;

/// Kernel statements in the making, with the fresh identifiers that they need around them.
#[derive(Default)]
struct Block {
    fresh: Vec<Ident>,
    steps: Vec<StatementId>,
}

struct Translator<'a> {
    kernel: &'a mut Kernel,
    scope: &'a mut Scope,
    syntax: &'a Syntax,
    limits: &'a Limits,
    /// The library's statements have no place in the program's text.
    in_library: bool,
    /// The phrase at hand, where new statements are placed.
    here: Span,
    depth: usize,
    /// What `self` stands for, inside a method.
    receiver: Option<Ident>,
    /// The files that the text's imports name.
    linked: &'a Linked,
    /// The first use of an undeclared identifier. A syntax error further on goes before it.
    undeclared: Option<Diagnostic>,
}

impl Translator<'_> {
    fn place(&self) -> Option<Span> {
        (!self.in_library).then_some(self.here)
    }

    /// Does `work` with new statements and errors placed at `phrase`.
    fn at<T>(&mut self, phrase: PhraseId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.here, self.syntax.span(phrase));
        let result = work(self);
        self.here = outer;
        result
    }

    fn error(&self, phrase: PhraseId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.syntax.span(phrase), message)
    }

    fn add(&mut self, statement: Statement) -> StatementId {
        self.kernel.add(statement, self.place())
    }

    fn emit(&mut self, statement: Statement, block: &mut Block) {
        block.steps.push(self.add(statement));
    }

    fn identifier(&mut self, origin: Origin) -> Ident {
        self.kernel.identifiers.push(Identifier { origin, span: self.place() });
        Ident(self.kernel.identifiers.len() as u32 - 1)
    }

    fn fresh(&mut self, stem: &'static str) -> Ident {
        self.identifier(Origin::Fresh(stem))
    }

    /// A fresh identifier that the block introduces.
    fn temporary(&mut self, stem: &'static str, block: &mut Block) -> Ident {
        let ident = self.fresh(stem);
        block.fresh.push(ident);
        ident
    }

    fn constant(&mut self, constant: Constant, stem: &'static str, block: &mut Block) -> Ident {
        let ident = self.temporary(stem, block);
        self.emit(Statement::BindConstant(ident, constant), block);
        ident
    }

    /// Calls the library's procedure of this name, whatever the program has declared.
    fn call_library(&mut self, name: &str, arguments: &[Ident], block: &mut Block) {
        let procedure = self.library(name);
        self.emit(Statement::Call(procedure, arguments.into()), block);
    }

    /// The same for a function, whose result gets a fresh identifier.
    fn ask_library(&mut self, function: &str, arguments: &[Ident], block: &mut Block) -> Ident {
        let answer = self.temporary("T", block);
        self.call_library(function, &[arguments, &[answer]].concat(), block);
        answer
    }

    fn atom(&mut self, spelling: &str, block: &mut Block) -> Ident {
        let atom = self.kernel.tables.atom(spelling);
        self.constant(Constant::Simple(atom), "T", block)
    }

    /// A fresh identifier for `label(fields)`.
    fn tuple(&mut self, label: &str, fields: &[Ident], block: &mut Block) -> Ident {
        let shape = Shape::tuple(self.kernel.tables.atom(label), fields.len());
        let (shape, tuple) = (self.kernel.tables.intern(shape), self.temporary("T", block));
        self.emit(Statement::BindRecord(tuple, shape, fields.into()), block);
        tuple
    }

    /// A fresh identifier for `[items]`.
    fn list(&mut self, items: &[Ident], block: &mut Block) -> Ident {
        let nil = self.constant(Constant::Simple(Feature::Atom(NIL)), "T", block);
        items.iter().rfold(nil, |tail, &head| {
            let list = self.temporary("T", block);
            self.emit(Statement::BindRecord(list, CONS, [head, tail].into()), block);
            list
        })
    }

    /// A fresh identifier for `proc {$ parameters} body end`.
    fn closure(&mut self, parameters: Vec<Ident>, body: StatementId, block: &mut Block) -> Ident {
        let closure = self.temporary("Proc", block);
        let procedure = self.kernel.add_procedure(None, parameters, body);
        self.emit(Statement::BindProcedure(closure, procedure), block);
        closure
    }

    /// The statement that does the work of `fill` on a new block.
    fn block(
        &mut self,
        fill: impl FnOnce(&mut Self, &mut Block) -> Translated,
    ) -> Translated<StatementId> {
        let mut block = Block::default();
        fill(self, &mut block)?;
        Ok(self.close(block))
    }

    fn close(&mut self, block: Block) -> StatementId {
        let body = self.sequence(&block.steps);
        if block.fresh.is_empty() {
            body
        } else {
            self.add(Statement::Local(block.fresh.into(), body))
        }
    }

    /// `s1 (s2 (… sn))`, even where the steps are sequences themselves.
    fn sequence(&mut self, steps: &[StatementId]) -> StatementId {
        let Some((&last, earlier)) = steps.split_last() else { return self.add(Statement::Skip) };
        let earlier: Vec<_> = earlier.iter().flat_map(|&step| self.kernel.sequence(step)).collect();
        earlier.into_iter().rfold(last, |rest, first| {
            let span = self.kernel.span(first).zip(self.kernel.span(rest)).map(|(one, other)| {
                let both = one.to(other);
                if self.here.contains(both) { both } else { one }
            });
            self.kernel.add(Statement::Sequence(first, rest), span)
        })
    }
}
