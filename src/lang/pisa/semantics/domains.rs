//! The three domains of values, and the conversions between them.
//!
//! Every variant holds exactly one machine word. The compiler then keeps a value in two registers
//! and not in memory, which makes the evaluators several times as fast.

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

/// A `bool` that fills a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Truth {
    False,
    True,
}

impl From<bool> for Truth {
    #[inline(always)]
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

#[inline(always)]
pub fn evaltodval(v: Eval) -> Dval {
    match v {
        Eval::Int(n) => Dval::Dint(n),
        Eval::Bool(b) => Dval::Dbool(b),
        Eval::Object(pointer) => Dval::Dobject(pointer),
        Eval::Funval(closure) => Dval::Dfunval(closure),
        Eval::Novalue(origin) => Dval::Unbound(origin),
    }
}

#[inline(always)]
pub fn dvaltoeval(d: Dval) -> Result<Eval> {
    match d {
        Dval::Dint(n) => Ok(Eval::Int(n)),
        Dval::Dbool(b) => Ok(Eval::Bool(b)),
        Dval::Dobject(pointer) => Ok(Eval::Object(pointer)),
        Dval::Dfunval(closure) => Ok(Eval::Funval(closure)),
        Dval::Unbound(origin) => Ok(Eval::Novalue(origin)),
        Dval::Dloc(_) => Err(Fault::Nonexpressible(Kind::Location).into()),
        // Moving the closures out here spares every other case a call to drop the value.
        Dval::Dprocval(_closure) => Err(Fault::Nonexpressible(Kind::Procedure).into()),
        Dval::Classval(_closure) => Err(Fault::Nonexpressible(Kind::Class).into()),
    }
}

#[inline(always)]
pub fn evaltomval(v: Eval) -> Result<Mval> {
    match v {
        Eval::Int(n) => Ok(Mval::Mint(n)),
        Eval::Bool(b) => Ok(Mval::Mbool(b)),
        Eval::Object(pointer) => Ok(Mval::Mobject(pointer)),
        Eval::Funval(_) | Eval::Novalue(_) => Err(Fault::Nonstorable(v.kind()).into()),
    }
}

#[inline(always)]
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
    #[inline(never)]
    pub(crate) fn kind(self) -> Kind {
        evaltodval(self).kind()
    }
}

impl Dval {
    #[cold]
    #[inline(never)]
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

    /// A `clone` that is always inlined, for the look-ups on which an evaluator spends its time.
    #[inline(always)]
    pub(crate) fn shared(&self) -> Dval {
        match self {
            Dval::Dint(n) => Dval::Dint(*n),
            Dval::Dbool(b) => Dval::Dbool(*b),
            Dval::Dobject(pointer) => Dval::Dobject(*pointer),
            Dval::Unbound(origin) => Dval::Unbound(*origin),
            Dval::Dfunval(closure) => Dval::Dfunval(closure.clone()),
            Dval::Dprocval(closure) => Dval::Dprocval(closure.clone()),
            Dval::Classval(closure) => Dval::Classval(closure.clone()),
            Dval::Dloc(l) => Dval::Dloc(*l),
        }
    }

    /// `dvaltoeval` of a copy, where that succeeds.
    #[inline(always)]
    pub(crate) fn expressible(&self) -> Option<Eval> {
        match self {
            Dval::Dint(n) => Some(Eval::Int(*n)),
            Dval::Dbool(b) => Some(Eval::Bool(*b)),
            Dval::Dobject(pointer) => Some(Eval::Object(*pointer)),
            Dval::Unbound(origin) => Some(Eval::Novalue(*origin)),
            Dval::Dfunval(closure) => Some(Eval::Funval(closure.clone())),
            Dval::Dprocval(_) | Dval::Classval(_) | Dval::Dloc(_) => None,
        }
    }

    pub(crate) fn is_unbound(&self) -> bool {
        matches!(self, Dval::Unbound(_))
    }

    #[inline(always)]
    pub(crate) fn is_closure(&self) -> bool {
        matches!(self, Dval::Dfunval(_) | Dval::Dprocval(_) | Dval::Classval(_))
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

    /// The same code over another environment; a value that is no closure stays as it is.
    pub(crate) fn closed_over(&self, r: &Env) -> Dval {
        match self {
            Dval::Dfunval(closure) => Dval::Dfunval(Closure::new(closure.code(), r)),
            Dval::Dprocval(closure) => Dval::Dprocval(Closure::new(closure.code(), r)),
            Dval::Classval(closure) => Dval::Classval(Closure::new(closure.code(), r)),
            Dval::Dint(_)
            | Dval::Dbool(_)
            | Dval::Dobject(_)
            | Dval::Dloc(_)
            | Dval::Unbound(_) => self.clone(),
        }
    }
}
