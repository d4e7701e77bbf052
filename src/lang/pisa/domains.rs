//! The three domains of values, and the conversions between them.

use super::arena::Id;
use super::env::Env;
use super::error::{Fault, Result};
use super::state::{Loc, Pointer};
use super::syntax::{Class, Exp, Fun, Proc};

/// Expressible values: what an expression can give.
#[derive(Clone, Debug)]
pub enum Eval {
    /// An integer of 63 bits.
    Int(i64),
    /// A truth value.
    Bool(bool),
    /// An object.
    Object(Pointer),
    /// A function with the environment in which it was made.
    Funval(Id<Fun>, Env),
    /// What an unbound name gives, with the expression that found nothing.
    Novalue(Option<Id<Exp>>),
}

/// Denotable values: what a name can stand for.
#[derive(Clone, Debug)]
pub enum Dval {
    /// An integer of 63 bits.
    Dint(i64),
    /// A truth value.
    Dbool(bool),
    /// An object.
    Dobject(Pointer),
    /// A function with the environment in which it was made.
    Dfunval(Id<Fun>, Env),
    /// A procedure with the environment in which it was made.
    Dprocval(Id<Proc>, Env),
    /// A variable.
    Dloc(Loc),
    /// A class with the environment that holds all the classes.
    Classval(Id<Class>, Env),
    /// Nothing, with the expression that found nothing.
    Unbound(Option<Id<Exp>>),
}

/// Storable values: what a location can hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mval {
    /// An integer of 63 bits.
    Mint(i64),
    /// A truth value.
    Mbool(bool),
    /// An object.
    Mobject(Pointer),
    /// The content of a location that the store does not have.
    #[default]
    Undefined,
}

#[inline(always)]
pub fn evaltodval(v: Eval) -> Dval {
    match v {
        Eval::Int(n) => Dval::Dint(n),
        Eval::Bool(b) => Dval::Dbool(b),
        Eval::Object(pointer) => Dval::Dobject(pointer),
        Eval::Funval(fun, r) => Dval::Dfunval(fun, r),
        Eval::Novalue(origin) => Dval::Unbound(origin),
    }
}

#[inline(always)]
pub fn dvaltoeval(d: Dval) -> Result<Eval> {
    match d {
        Dval::Dint(n) => Ok(Eval::Int(n)),
        Dval::Dbool(b) => Ok(Eval::Bool(b)),
        Dval::Dobject(pointer) => Ok(Eval::Object(pointer)),
        Dval::Dfunval(fun, r) => Ok(Eval::Funval(fun, r)),
        Dval::Unbound(origin) => Ok(Eval::Novalue(origin)),
        Dval::Dloc(_) | Dval::Dprocval(..) | Dval::Classval(..) => {
            Err(Fault::Nonexpressible(d.kind()).into())
        }
    }
}

#[inline(always)]
pub fn evaltomval(v: Eval) -> Result<Mval> {
    match v {
        Eval::Int(n) => Ok(Mval::Mint(n)),
        Eval::Bool(b) => Ok(Mval::Mbool(b)),
        Eval::Object(pointer) => Ok(Mval::Mobject(pointer)),
        Eval::Funval(..) | Eval::Novalue(_) => Err(Fault::Nonstorable(v.kind()).into()),
    }
}

#[inline(always)]
pub fn mvaltoeval(m: Mval) -> Eval {
    match m {
        Mval::Mint(n) => Eval::Int(n),
        Mval::Mbool(b) => Eval::Bool(b),
        Mval::Mobject(pointer) => Eval::Object(pointer),
        Mval::Undefined => Eval::Novalue(None),
    }
}

/// What sort of value was found, for a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Kind {
    #[error("an integer")]
    Int,
    #[error("a boolean")]
    Bool,
    #[error("an object")]
    Object,
    #[error("a function")]
    Function,
    #[error("a procedure")]
    Procedure,
    #[error("a location")]
    Location,
    #[error("a class")]
    Class,
    #[error("no value")]
    Nothing(Option<Id<Exp>>),
}

impl Eval {
    #[cold]
    pub(super) fn kind(self) -> Kind {
        evaltodval(self).kind()
    }
}

impl Dval {
    #[cold]
    pub(super) fn kind(self) -> Kind {
        match self {
            Dval::Dint(_) => Kind::Int,
            Dval::Dbool(_) => Kind::Bool,
            Dval::Dobject(_) => Kind::Object,
            Dval::Dfunval(..) => Kind::Function,
            Dval::Dprocval(..) => Kind::Procedure,
            Dval::Dloc(_) => Kind::Location,
            Dval::Classval(..) => Kind::Class,
            Dval::Unbound(origin) => Kind::Nothing(origin),
        }
    }

    pub(super) fn is_unbound(&self) -> bool {
        matches!(self, Dval::Unbound(_))
    }

    /// The environment that a closure keeps.
    pub(super) fn captured(&self) -> Option<&Env> {
        match self {
            Dval::Dfunval(_, r) | Dval::Dprocval(_, r) | Dval::Classval(_, r) => Some(r),
            Dval::Dint(_)
            | Dval::Dbool(_)
            | Dval::Dobject(_)
            | Dval::Dloc(_)
            | Dval::Unbound(_) => None,
        }
    }

    /// The same code over another environment; a value that is no closure stays as it is.
    pub(super) fn closed_over(&self, r: Env) -> Dval {
        match *self {
            Dval::Dfunval(fun, _) => Dval::Dfunval(fun, r),
            Dval::Dprocval(proc, _) => Dval::Dprocval(proc, r),
            Dval::Classval(class, _) => Dval::Classval(class, r),
            Dval::Dint(_)
            | Dval::Dbool(_)
            | Dval::Dobject(_)
            | Dval::Dloc(_)
            | Dval::Unbound(_) => self.clone(),
        }
    }
}
