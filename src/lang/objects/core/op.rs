//! The instructions. A comment `a b → c` shows the top of the operand stack before and after.

use super::{ClassId, LambdaId, ScopeId};
use crate::lang::objects::primitives::{Operator, Relation};
use crate::source::Symbol;

/// The index of an instruction.
pub type Label = u32;

/// A variable's place: so many links up the environment, and there in this slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub up: u32,
    pub slot: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Op {
    /// `→ v`
    Literal(u32),
    /// `v1 … vn → v`
    Operate(&'static Operator, u32),
    /// `v →`
    Discard,
    /// `v1 … vn → vn … v1`
    Reverse(u32),

    /// `→ v`
    Load(Address),
    /// `v → result`
    Store(Address),
    /// `→ v`, for a name that may have been left unbound, and is then looked for further out.
    LoadOptional(Address),
    /// `→ v`, for a name that lowering could not place.
    LoadNamed(Symbol),
    /// `v → v`, and fails if `v` is the content of a field that was never set: a mistake.
    RequireSet(Symbol),
    /// Fails unless the name is bound and assignable.
    Locate(Symbol),
    /// `v → result`
    StoreNamed(Symbol),
    /// `v1 … vn →`, which become a new rib.
    Bind(ScopeId),
    /// Like `Bind`, for closures, which are made to see the new rib.
    BindRecursively(ScopeId),
    /// Leaves this many ribs.
    Unbind(u32),

    Jump(Label),
    /// `test →`, and jumps if it is false.
    Branch(Label),
    /// `counter bound → next bound`, with the counter in a new rib. If the two are not so related,
    /// `counter bound → ok` and jumps.
    Round {
        scope: ScopeId,
        test: Option<Relation>,
        done: Label,
    },
    /// Runs the code of a named term in the present environment.
    Expand(Label),
    Fail(u32),
    /// `v →`, the program's result.
    Halt,

    /// `→ closure`, and jumps over its body.
    Close(LambdaId),
    /// `f v1 … vn → v`
    Call(u32),
    /// `f v → v`, binding the function's own name too.
    Apply,
    Return,

    /// Elaborates an EOPL class, and jumps over its methods.
    Declare(ClassId, Label),
    /// `v1 … vn → o v1 … vn o`
    New(Symbol, u32),
    /// `v1 … vn o → v`
    Send(Symbol, u32),
    /// Like `Send`, but the search starts at a class that the text fixes.
    SendFrom {
        name: Symbol,
        count: u32,
        start: ClassId,
    },
    /// Like `Send`, but the search starts at the parent of the receiver's class: a mistake.
    SendAbove(Symbol, u32),

    /// `super init m1 … mn → class`
    Class(ClassId, u32),
    /// `class → o`, and above that each initializer with `o`, the first to run on top.
    Instantiate,
    /// `o init → v`. Jumps if no initializer is left.
    Initialize(Label),
    /// `→ o`
    Current,
    /// `o v → v`
    Dispatch(Symbol),
    /// `v → reference`
    Reference,
    /// `reference → v`
    Fetch,
    /// `reference v → result`
    Assign,

    /// `v1 … vn → o`
    Object(u32),
    /// `o1 … on → o`
    Clone(u32),
    /// `o v1 … vn → v`, calling what the field holds.
    Invoke(Symbol, u32),
    /// `o → v`
    Get(Symbol),
    /// `o v → result`
    Put(Symbol),

    /// Starts to remember writes, for a mistake that goes on with an old store.
    Mark,
    /// Undoes the writes since the last `Mark`.
    Undo,
}
