//! The kernel language, which both engines run.
//!
//! Every place that introduces an identifier has an [`Ident`] of its own, and every use refers to
//! that. So the translation cannot capture an identifier, and spellings matter only in print.

mod free;
mod names;
mod print;

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashSet;

pub use names::{Spellings, procedure_name};
pub use print::Printer;

use super::domains::{ShapeId, Tables};
use super::library::PrimitiveId;
use super::syntax::{Constant, Operator};
use crate::source::{Diagnostic, Span, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ident(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StatementId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProcedureId(pub u32);

/// A statement over identifiers `X`. The machine puts slots in their place.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Statement<X = Ident> {
    Skip,
    /// The first is never a sequence itself.
    Sequence(StatementId, StatementId),
    Local(Box<[X]>, StatementId),
    /// A `local` whose identifiers stay visible in later units.
    Declare(Box<[X]>, StatementId),
    BindVariable(X, X),
    BindConstant(X, Constant),
    BindRecord(X, ShapeId, Box<[X]>),
    BindProcedure(X, ProcedureId),
    /// `x = y op z`
    Operate(X, Operator, X, X),
    /// `x = ~y`
    Negate(X, X),
    If(X, StatementId, StatementId),
    Case(X, Pattern<X>, StatementId, StatementId),
    Call(X, Box<[X]>),
    /// The body is kept as a procedure without parameters, for the sake of its free identifiers.
    Thread(ProcedureId),
    /// The second is a `Catch`.
    Try(StatementId, StatementId),
    Catch(X, StatementId),
    Raise(X),
}

#[derive(Clone, Debug)]
pub enum Pattern<X = Ident> {
    Constant(Constant),
    /// With an identifier for each field, in feature order.
    Record(ShapeId, Box<[X]>),
    /// A record pattern that ends in `...`.
    Open(ShapeId, Box<[X]>),
}

impl<X> Pattern<X> {
    pub fn fields(&self) -> &[X] {
        match self {
            Pattern::Constant(_) => &[],
            Pattern::Record(_, fields) | Pattern::Open(_, fields) => fields,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Procedure {
    /// The identifier that its definition binds, if the program wrote one.
    pub name: Option<Symbol>,
    pub parameters: Box<[Ident]>,
    pub body: StatementId,
    /// Its free identifiers, which are the domain of its contextual environment.
    pub free: Box<[Ident]>,
}

#[derive(Clone, Debug)]
pub struct Identifier {
    pub origin: Origin,
    /// Where it is introduced, or the expression whose value it holds.
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Written(Symbol),
    /// Made by the translation, with the stem of its name.
    Fresh(&'static str),
    Library(Symbol),
}

/// The stems of the procedures that the translation makes.
pub const LOOP: &str = "Loop";
pub const NEXT: &str = "Next";
/// The stem of a fresh identifier for an exception that may be passed on.
pub const CAUGHT: &str = "Caught";

/// What a library identifier stands for.
#[derive(Clone, Debug)]
pub enum Provided {
    Primitive(PrimitiveId),
    Procedure(ProcedureId),
    Module(ShapeId, Box<[Ident]>),
    /// With the function that describes the class.
    Class(Ident),
}

#[derive(Clone, Debug)]
pub enum Unit {
    /// The statement of a main thread, as a procedure without parameters.
    Main(ProcedureId),
    /// A unit that cannot run, in a program that keeps going.
    Rejected(Diagnostic),
}

impl Unit {
    pub fn error(&self) -> Option<&Diagnostic> {
        match self {
            Unit::Main(_) => None,
            Unit::Rejected(error) => Some(error),
        }
    }
}

/// A translated program, with as much of the library as it uses.
#[derive(Clone, Debug, Default)]
pub struct Kernel {
    pub tables: Tables,
    pub statements: Vec<Statement>,
    /// For each statement, the phrase that it comes from; `None` in the library.
    pub spans: Vec<Option<Span>>,
    pub procedures: Vec<Procedure>,
    pub identifiers: Vec<Identifier>,
    pub library: Vec<(Ident, Provided)>,
    /// The names that the program's own text takes from the library.
    pub library_names: FxHashSet<Symbol>,
    pub units: Vec<Unit>,
    /// How many of the units are only definitions for the rest, and print nothing themselves.
    pub silent_units: usize,
    /// An error ends only its unit or its thread.
    pub keep_going: bool,
}

impl Kernel {
    pub fn add(&mut self, statement: Statement, span: Option<Span>) -> StatementId {
        self.statements.push(statement);
        self.spans.push(span);
        StatementId(self.statements.len() as u32 - 1)
    }

    #[inline]
    pub fn span(&self, id: StatementId) -> Option<Span> {
        self.spans[id.0 as usize]
    }

    /// The statements of a sequence, or any other statement alone.
    pub fn sequence(&self, id: StatementId) -> impl Iterator<Item = StatementId> {
        let mut rest = Some(id);
        std::iter::from_fn(move || {
            let next = rest.take()?;
            let Statement::Sequence(first, second) = self[next] else { return Some(next) };
            rest = Some(second);
            Some(first)
        })
    }

    /// The spelling of an identifier that the program wrote.
    pub fn written(&self, ident: Ident) -> Option<Symbol> {
        match self[ident].origin {
            Origin::Written(name) => Some(name),
            Origin::Fresh(_) | Origin::Library(_) => None,
        }
    }

    pub fn is_library(&self, ident: Ident) -> bool {
        matches!(self[ident].origin, Origin::Library(_))
    }

    /// Whether the program uses this entry of the library, directly or through another.
    pub fn uses(&self, name: &str) -> bool {
        let origin = self.tables.symbols.find(name).map(Origin::Library);
        self.library.iter().any(|(ident, _)| Some(self[*ident].origin) == origin)
    }

    /// Whether it names a procedure that the translation made, for a loop or for shared clauses.
    pub fn is_helper(&self, ident: Ident) -> bool {
        matches!(self[ident].origin, Origin::Fresh(LOOP | NEXT))
    }

    /// A place where the program itself starts a thread or defines a lazy function.
    pub fn first_thread(&self) -> Option<Span> {
        let placed = self.statements.iter().zip(&self.spans);
        let threads = placed.filter(|(statement, _)| matches!(statement, Statement::Thread(_)));
        threads.filter_map(|(_, span)| *span).min_by_key(|span| span.start)
    }
}

macro_rules! index_by {
    ($($id:ty => $table:ident: $entry:ty),*) => {$(
        impl Index<$id> for Kernel {
            type Output = $entry;

            #[inline]
            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.0 as usize]
            }
        }

        impl IndexMut<$id> for Kernel {
            fn index_mut(&mut self, id: $id) -> &mut $entry {
                &mut self.$table[id.0 as usize]
            }
        }
    )*};
}

index_by!(
    StatementId => statements: Statement,
    ProcedureId => procedures: Procedure,
    Ident => identifiers: Identifier
);
