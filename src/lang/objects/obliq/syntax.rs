//! Obliq's abstract syntax.

use std::convert::Infallible;
use std::rc::Rc;

use crate::lang::objects::names::Names;
use crate::lang::objects::primitives::Operator;
use crate::lang::objects::syntax::{self, Bindings, ExpId, Procedure};
use crate::lang::objects::value::Literal;
use crate::source::Symbol;

/// A program is one expression, with no definitions before it.
pub type Syntax = syntax::Syntax<Exp, Infallible>;

/// The callee of `apply`, and the objects of `get`, `update`, `send` and `clone`, are always
/// variables. They are expressions here so that an error can point at them.
#[derive(Clone, Debug)]
pub enum Exp {
    Literal(Literal),
    Variable(Symbol),
    Operation(&'static Operator, Vec<ExpId>),
    Let(Bindings<ExpId>, ExpId),
    Var(Bindings<ExpId>, ExpId),
    Letrec(Bindings<Rc<Procedure>>, ExpId),
    Set(Symbol, ExpId),
    Begin(Vec<ExpId>),
    /// Conditions with their arms, and the `else` arm.
    If(Vec<(ExpId, ExpId)>, ExpId),
    For {
        counter: Names,
        from: ExpId,
        to: ExpId,
        body: ExpId,
    },
    Proc(Rc<Procedure>),
    Apply(ExpId, Vec<ExpId>),
    Object(Bindings<ExpId>),
    Meth(Rc<Procedure>),
    Get(ExpId, Symbol),
    Update(ExpId, Symbol, ExpId),
    Send(ExpId, Symbol, Vec<ExpId>),
    Clone(Vec<ExpId>),
}
