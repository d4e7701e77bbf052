//! EOPL's abstract syntax, under the lecture's names.

use std::rc::Rc;

use crate::lang::objects::names::Names;
use crate::lang::objects::primitives::Operator;
use crate::lang::objects::syntax::{self, Bindings, ExpId, Procedure};
use crate::lang::objects::value::Literal;
use crate::source::{Span, Symbol};

pub type Syntax = syntax::Syntax<Exp, Rc<ClassDecl>>;

#[derive(Clone, Debug)]
pub enum Exp {
    Lit(Literal),
    /// `self` is one too.
    Var(Symbol),
    PrimApp(&'static Operator, Vec<ExpId>),
    If(ExpId, ExpId, ExpId),
    Let(Bindings<ExpId>, ExpId),
    Letrec(Bindings<Rc<Procedure>>, ExpId),
    Proc(Rc<Procedure>),
    App(ExpId, Vec<ExpId>),
    VarAssign(Symbol, ExpId),
    Begin(Vec<ExpId>),
    NewObject(Symbol, Vec<ExpId>),
    MethodApp(ExpId, Symbol, Vec<ExpId>),
    SuperCall(Symbol, Vec<ExpId>),
    NewRef(ExpId),
    Deref(ExpId),
    SetRef(ExpId, ExpId),
}

#[derive(Debug)]
pub struct ClassDecl {
    pub name: Symbol,
    pub super_name: Symbol,
    pub field_ids: Names,
    /// The parameters of each start with `self`.
    pub methods: Bindings<Rc<Procedure>>,
    /// From `class` to the name of the parent.
    pub heading: Span,
    pub super_span: Span,
}
