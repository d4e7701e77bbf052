//! The class language's abstract syntax, under the names of the course's structs.

use std::rc::Rc;

use crate::lang::objects::names::Names;
use crate::lang::objects::primitives::Operator;
use crate::lang::objects::syntax::{self, ExpId, Procedure};
use crate::lang::objects::value::Literal;
use crate::limits::Exceeded;
use crate::source::{Span, Symbol};

pub type Syntax = syntax::Syntax<Exp, Definition>;

#[derive(Clone, Debug)]
pub enum Exp {
    /// `num`, `voidC`, `bool` and `nul`.
    Constant(Literal),
    Var(Symbol),
    /// `arith`, `comp`, `eq-e`, `isnul`, `pair-e`, `fst` and `snd`.
    Primitive(&'static Operator, Vec<ExpId>),
    /// It binds one name.
    LetC(Names, ExpId, ExpId),
    Seq(ExpId, ExpId),
    IfE(ExpId, ExpId, ExpId),
    /// Its parameters are its own name and then its argument's. Either may be `NAMELESS`.
    Fun(Rc<Procedure>),
    Call(ExpId, ExpId),
    Ref(ExpId),
    Deref(ExpId),
    Assign(ExpId, ExpId),
    ClassC(Rc<ClassC>),
    NewC(ExpId),
    SelfC,
    Disp(ExpId, Symbol, ExpId),
    GetC(ExpId, Symbol),
    SetC(ExpId, Symbol, ExpId),
    /// The name of a definition. The term is shared, not copied.
    Term(Definition),
}

#[derive(Debug)]
pub struct ClassC {
    pub superclass: ExpId,
    pub init: ExpId,
    pub fnames: Names,
    pub mnames: Names,
    pub methods: Vec<ExpId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub name: Symbol,
    pub body: ExpId,
    /// How many constructs any evaluation of it goes through, short of an error.
    pub least_work: u64,
    /// How many constructs it has, with the definitions that it uses written out.
    pub unfolded_size: u64,
    /// Set if those constructs, written out, would not fit in a source file. Sixty definitions
    /// that each double the last would otherwise never finish.
    pub excess: Option<Exceeded>,
}
