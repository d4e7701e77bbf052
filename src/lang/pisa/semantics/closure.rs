//! Functions, procedures and classes as values: code with the environment in which it was made.

use std::rc::Rc;

use super::domains::Dval;
use super::env::{Definition, Env, Frame, Functional};
use super::error::{At, Fault, Result};
use crate::lang::pisa::syntax::{Class, Decl, Exp, Fun, Id, Proc, Syntax};
use crate::source::Symbol;

/// A function, procedure or class with its environment.
#[derive(Debug)]
pub struct Closure<T>(Rc<(Id<T>, Env)>);

impl<T> Closure<T> {
    pub(crate) fn new(code: Id<T>, r: &Env) -> Self {
        Closure(Rc::new((code, r.clone())))
    }

    pub(crate) fn code(&self) -> Id<T> {
        self.0.0
    }

    pub(crate) fn env(&self) -> &Env {
        &self.0.1
    }
}

impl<T> Clone for Closure<T> {
    fn clone(&self) -> Self {
        Closure(self.0.clone())
    }
}

pub fn makefun(fun: Id<Fun>, r: &Env) -> Dval {
    Dval::Dfunval(Closure::new(fun, r))
}

/// A function whose environment binds `i` to that same function.
pub fn makefunrec(i: Symbol, fun: Id<Fun>, r: &Env) -> Dval {
    makefun(fun, &r.clone().with(Frame::Rec(i, fun)))
}

pub fn makeproc(proc: Id<Proc>, r: &Env) -> Dval {
    Dval::Dprocval(Closure::new(proc, r))
}

/// A class as a value: its declaration, closed over `r`.
pub fn makeclass(c: Id<Class>, r: &Env) -> Dval {
    Dval::Classval(Closure::new(c, r))
}

/// The function that `Rec(i, e)` makes recursive.
pub fn function_of_rec(e: Id<Exp>, syntax: &Syntax) -> Result<Id<Fun>> {
    if let Exp::Fun(fun) = syntax[e] { Ok(fun) } else { Err(Fault::RecOfNoFunction.into()) }
}

/// What recursive declarations denote, given the environment `r1` that holds them all. Only values
/// are allowed: they have no effects, so they need no store.
pub fn functional(rl: &[Decl], syntax: &Syntax) -> Result<Functional> {
    let definition = |e| -> Result<Definition> {
        Ok(match syntax[e] {
            Exp::Eint(n) => Box::new(move |_| Dval::Dint(n)),
            Exp::Ebool(b) => Box::new(move |_| Dval::Dbool(b.into())),
            Exp::Fun(fun) => Box::new(move |r1| makefun(fun, r1)),
            Exp::Proc(proc) => Box::new(move |r1| makeproc(proc, r1)),
            Exp::Rec(i, e1) => {
                let fun = function_of_rec(e1, syntax)?;
                Box::new(move |r1| makefunrec(i, fun, r1))
            }
            _ => return Err(Fault::RecursiveNonValue(e).into()),
        })
    };
    let mut definitions = Vec::with_capacity(rl.len());
    for &(i, e) in rl {
        definitions.push((i, definition(e).at(e)?));
    }
    Ok(definitions.into_iter().collect())
}
