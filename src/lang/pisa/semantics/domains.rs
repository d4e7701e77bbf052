//! The three domains of values, and the conversions between them.

use super::closure::Closure;
use super::env::Env;
use super::error::{Fault, Result};
use super::state::{Loc, Pointer};
use crate::lang::pisa::syntax::{Class, Exp, Fun, Id, Proc};

/// Expressible values: what an expression can give.
#[derive(Clone, Debug)]
pub enum Eval {
    /// An integer of 63 bits.
    Int(i64),
    /// A truth value.
    Bool(Truth),
    /// An object.
    Object(Pointer),
    /// What an unbound name gives.
    Novalue(Origin),
    /// A function with the environment in which it was made.
    Funval(Closure<Fun>),
}

/// Denotable values: what a name can stand for.
#[derive(Clone, Debug)]
pub enum Dval {
    /// An integer of 63 bits.
    Dint(i64),
    /// A truth value.
    Dbool(Truth),
    /// An object.
    Dobject(Pointer),
    /// Nothing.
    Unbound(Origin),
    /// A function with the environment in which it was made.
    Dfunval(Closure<Fun>),
    /// A procedure with the environment in which it was made.
    Dprocval(Closure<Proc>),
    /// A class with the environment that holds all the classes.
    Classval(Closure<Class>),
    /// A variable.
    Dloc(Loc),
}

/// Storable values: what a location can hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mval {
    /// An integer of 63 bits.
    Mint(i64),
    /// A truth value.
    Mbool(Truth),
    /// An object.
    Mobject(Pointer),
    /// The content of a location that the store does not have.
    #[default]
    Undefined,
}

/// A truth value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Truth {
    False,
    True,
}

impl From<bool> for Truth {
    fn from(b: bool) -> Self {
        if b { Truth::True } else { Truth::False }
    }
}

/// The expression whose look-up found nothing, if one did, for a message if the result is used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin(Option<std::num::NonZeroU64>);

impl Origin {
    pub(crate) fn of(e: Id<Exp>) -> Self {
        Origin(std::num::NonZeroU64::new(e.index() as u64 + 1))
    }

    pub(crate) fn exp(self) -> Option<Id<Exp>> {
        self.0.map(|number| Id::at(number.get() as u32 - 1))
    }
}

pub const UNBOUND: Dval = Dval::Unbound(Origin(None));
pub const NOVALUE: Eval = Eval::Novalue(Origin(None));

pub fn evaltodval(v: Eval) -> Dval {
    match v {
        Eval::Int(n) => Dval::Dint(n),
        Eval::Bool(b) => Dval::Dbool(b),
        Eval::Object(pointer) => Dval::Dobject(pointer),
        Eval::Funval(closure) => Dval::Dfunval(closure),
        Eval::Novalue(origin) => Dval::Unbound(origin),
    }
}

pub fn dvaltoeval(d: Dval) -> Result<Eval> {
    match d {
        Dval::Dint(n) => Ok(Eval::Int(n)),
        Dval::Dbool(b) => Ok(Eval::Bool(b)),
        Dval::Dobject(pointer) => Ok(Eval::Object(pointer)),
        Dval::Dfunval(closure) => Ok(Eval::Funval(closure)),
        Dval::Unbound(origin) => Ok(Eval::Novalue(origin)),
        Dval::Dloc(_) | Dval::Dprocval(_) | Dval::Classval(_) => {
            Err(Fault::Nonexpressible(d.kind()).into())
        }
    }
}

pub fn evaltomval(v: Eval) -> Result<Mval> {
    match v {
        Eval::Int(n) => Ok(Mval::Mint(n)),
        Eval::Bool(b) => Ok(Mval::Mbool(b)),
        Eval::Object(pointer) => Ok(Mval::Mobject(pointer)),
        Eval::Funval(_) | Eval::Novalue(_) => Err(Fault::Nonstorable(v.kind()).into()),
    }
}

pub fn mvaltoeval(m: Mval) -> Eval {
    match m {
        Mval::Mint(n) => Eval::Int(n),
        Mval::Mbool(b) => Eval::Bool(b),
        Mval::Mobject(pointer) => Eval::Object(pointer),
        Mval::Undefined => NOVALUE,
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
    pub(crate) fn kind(self) -> Kind {
        evaltodval(self).kind()
    }
}

impl Dval {
    #[cold]
    pub(crate) fn kind(self) -> Kind {
        match self {
            Dval::Dint(_) => Kind::Int,
            Dval::Dbool(_) => Kind::Bool,
            Dval::Dobject(_) => Kind::Object,
            Dval::Dfunval(_) => Kind::Function,
            Dval::Dprocval(_) => Kind::Procedure,
            Dval::Dloc(_) => Kind::Location,
            Dval::Classval(_) => Kind::Class,
            Dval::Unbound(origin) => Kind::Nothing(origin.exp()),
        }
    }

    pub(crate) fn is_unbound(&self) -> bool {
        matches!(self, Dval::Unbound(_))
    }

    /// The environment that a closure keeps.
    pub(crate) fn captured(&self) -> Option<&Env> {
        match self {
            Dval::Dfunval(closure) => Some(closure.env()),
            Dval::Dprocval(closure) => Some(closure.env()),
            Dval::Classval(closure) => Some(closure.env()),
            Dval::Dint(_)
            | Dval::Dbool(_)
            | Dval::Dobject(_)
            | Dval::Dloc(_)
            | Dval::Unbound(_) => None,
        }
    }
}
