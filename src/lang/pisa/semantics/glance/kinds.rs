//! The kinds of glance, and how each reads an environment, a store and a heap.

use crate::lang::pisa::semantics::domains::{Dval, Eval, Mval, evaltodval, mvaltoeval};
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::primitives::truth;
use crate::lang::pisa::semantics::state::{Locations, Objects};
use crate::source::Symbol;

/// Each method gives `None` to leave the expression to its rule.
pub trait Glance: 'static {
    /// As an operand: its integer, or for a calculation that gives a truth, 0 or 1.
    fn word(&self, r: &Env, s: &Locations, h: &Objects) -> Option<i64>;

    /// What `sem` gives.
    fn value(&self, r: &Env, s: &Locations, h: &Objects) -> Option<Eval>;

    /// What `semden` gives.
    fn denotation(&self, r: &Env, s: &Locations, h: &Objects) -> Option<Dval> {
        self.value(r, s, h).map(evaltodval)
    }
}

pub struct Literal(pub i64);

impl Glance for Literal {
    fn word(&self, _: &Env, _: &Locations, _: &Objects) -> Option<i64> {
        Some(self.0)
    }

    fn value(&self, _: &Env, _: &Locations, _: &Objects) -> Option<Eval> {
        Some(Eval::Int(self.0))
    }
}

pub struct Name(pub Symbol);

impl Glance for Name {
    #[inline(always)]
    fn word(&self, r: &Env, _: &Locations, _: &Objects) -> Option<i64> {
        integer(r.peek(self.0).ok()?)
    }

    fn value(&self, r: &Env, _: &Locations, _: &Objects) -> Option<Eval> {
        match r.peek(self.0) {
            Ok(found) => found.expressible(),
            Err(rest) => rest.itself().map(Eval::Funval).or_else(|| far_value(rest, self.0)),
        }
    }

    fn denotation(&self, r: &Env, _: &Locations, _: &Objects) -> Option<Dval> {
        r.find(self.0)
    }
}

#[inline(never)]
fn far_value(r: &Env, name: Symbol) -> Option<Eval> {
    r.find(name)?.expressible()
}

/// `Val` of a name.
pub struct Content(pub Symbol);

impl Content {
    #[inline(always)]
    fn stored(&self, r: &Env, s: &Locations) -> Option<Mval> {
        let Ok(Dval::Dloc(l)) = r.peek(self.0) else { return None };
        s.get(*l).copied()
    }
}

impl Glance for Content {
    #[inline(always)]
    fn word(&self, r: &Env, s: &Locations, _: &Objects) -> Option<i64> {
        if let Mval::Mint(n) = self.stored(r, s)? { Some(n) } else { None }
    }

    fn value(&self, r: &Env, s: &Locations, _: &Objects) -> Option<Eval> {
        self.stored(r, s).map(mvaltoeval)
    }
}

/// `Field` of a name.
pub struct Member(pub Symbol, pub Symbol);

impl Member {
    #[inline(always)]
    fn found<'h>(&self, r: &Env, h: &'h Objects) -> Option<&'h Dval> {
        let Ok(Dval::Dobject(n)) = r.peek(self.0) else { return None };
        h.get(*n)?.find(self.1)
    }
}

impl Glance for Member {
    fn word(&self, r: &Env, _: &Locations, h: &Objects) -> Option<i64> {
        integer(self.found(r, h)?)
    }

    fn value(&self, r: &Env, _: &Locations, h: &Objects) -> Option<Eval> {
        self.found(r, h)?.expressible()
    }

    fn denotation(&self, r: &Env, _: &Locations, h: &Objects) -> Option<Dval> {
        self.found(r, h).map(Dval::shared)
    }
}

#[inline(always)]
fn integer(d: &Dval) -> Option<i64> {
    if let Dval::Dint(n) = d { Some(*n) } else { None }
}

/// What an operator gives: an integer or a truth.
pub trait Word: Into<i64> {
    fn into_eval(self) -> Eval;
}

impl Word for i64 {
    fn into_eval(self) -> Eval {
        Eval::Int(self)
    }
}

impl Word for bool {
    fn into_eval(self) -> Eval {
        truth(self)
    }
}

pub trait Operator: 'static {
    fn apply(&self, a: i64, b: i64) -> impl Word;
}

impl<W: Word, F: Fn(i64, i64) -> W + 'static> Operator for F {
    fn apply(&self, a: i64, b: i64) -> impl Word {
        self(a, b)
    }
}

pub struct Calculation<L, O, R>(pub L, pub O, pub R);

impl<L: Glance, O: Operator, R: Glance> Glance for Calculation<L, O, R> {
    fn word(&self, r: &Env, s: &Locations, h: &Objects) -> Option<i64> {
        Some(self.1.apply(self.0.word(r, s, h)?, self.2.word(r, s, h)?).into())
    }

    #[inline(always)]
    fn value(&self, r: &Env, s: &Locations, h: &Objects) -> Option<Eval> {
        Some(self.1.apply(self.0.word(r, s, h)?, self.2.word(r, s, h)?).into_eval())
    }
}

impl Glance for Box<dyn Glance> {
    fn word(&self, r: &Env, s: &Locations, h: &Objects) -> Option<i64> {
        (**self).word(r, s, h)
    }

    fn value(&self, r: &Env, s: &Locations, h: &Objects) -> Option<Eval> {
        (**self).value(r, s, h)
    }
}
