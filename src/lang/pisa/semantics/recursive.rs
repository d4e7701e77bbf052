//! The recursive reference: the lecture's semantic functions, in its order, a rule to a match arm.
//!
//! The letters are the lecture's: `e` is an expression, `c` a command, `r` an environment, `s` a
//! store and `h` a heap; `s1` is the store after the first premise, `s2` after the second.
//! A store or heap that has been passed on is gone, so going on with `s` where `s1` is meant, as
//! some slides do, does not compile.
//!
//! `cx` holds the syntax and collects warnings. `cx.rule` runs one rule on a store and a heap, and
//! `cx.call` the body of a call; both only count against the limits.

use super::closure::{function_of_rec, functional, makeclass, makefun, makefunrec, makeproc};
use super::context::Context;
use super::domains::{Dval, Eval, Kind, dvaltoeval, evaltodval, evaltomval, mvaltoeval};
use super::env::{Definition, Env};
use super::error::{Fault, Result};
use super::object::{eredita, findsuperargs, localenv};
use super::primitives::*;
use super::state::{Heap, Store};
use crate::lang::pisa::syntax::{
    Block, Class, Com, Decl, Exp, Fun, Id, List, OBJECT, Proc, Prog, THIS,
};

/// A new object of the class `ev1`.
pub fn applyclass(
    ev1: Dval,
    apars: Vec<Dval>,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Eval, Store, Heap)> {
    let closure = class(ev1)?;
    let (c, r) = (closure.code(), closure.env());
    let Class { parameters, superclass, passed, body: b, .. } = cx.syntax[c];
    let (fpars, superpars) = (&cx.syntax[parameters], &cx.syntax[passed]);
    check_arity(fpars.len(), apars.len())?;
    cx.call(|cx| {
        cx.rule(c, (s, h), move |s, h, cx| {
            let (n, r1, s1, h1) = if superclass == OBJECT {
                let (n, h1) = h.newpoint();
                (n, r.clone().bindlist(fpars, apars).bind(THIS, Dval::Dobject(n)), s, h1)
            } else {
                let superargs = findsuperargs(fpars, &apars, superpars)?;
                let (v, s1, h1) = cx.unless_cyclic(c, r.applyenv(superclass), |ev2, cx| {
                    applyclass(ev2, superargs, s, h, cx)
                })?;
                let n = object(v)?;
                (n, eredita(r, n, &h1).bindlist(fpars, apars), s1, h1)
            };
            let (r2, s2, h2) = semdl((b.plain, b.recursive), &r1, s1, h1, cx)?;
            let (s3, h3) = semcl(b.commands, &r2, s2, h2, cx)?;
            Ok((Eval::Object(n), s3, h3.allocateheap(n, localenv(&r2, c, r, cx.syntax))))
        })
    })
}

/// The value of an expression.
pub fn sem(
    e: Id<Exp>,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Eval, Store, Heap)> {
    cx.rule(e, (s, h), move |s, h, cx| match cx.syntax[e] {
        Exp::Eint(n) => Ok((Eval::Int(n), s, h)),
        Exp::Ebool(b) => Ok((truth(b), s, h)),
        Exp::Den(i) => Ok((dvaltoeval(cx.applyenv(r, i, e))?, s, h)),
        Exp::Iszero(a) => unary(iszero, a, r, s, h, cx),
        Exp::Eq(a, b) => binary(equ, (a, b), r, s, h, cx),
        Exp::Prod(a, b) => binary(mult, (a, b), r, s, h, cx),
        Exp::Sum(a, b) => binary(plus, (a, b), r, s, h, cx),
        Exp::Diff(a, b) => binary(diff, (a, b), r, s, h, cx),
        Exp::Minus(a) => unary(minus, a, r, s, h, cx),
        Exp::And(a, b) => binary(et, (a, b), r, s, h, cx),
        Exp::Or(a, b) => binary(vel, (a, b), r, s, h, cx),
        Exp::Not(a) => unary(non, a, r, s, h, cx),
        Exp::Ifthenelse(a, b, c) => {
            let (g, s1, h1) = sem(a, r, s, h, cx)?;
            sem(if holds(g)? { b } else { c }, r, s1, h1, cx)
        }
        Exp::Val(a) => {
            let (v, s1, h1) = semden(a, r, s, h, cx)?;
            Ok((mvaltoeval(s1.applystore(location(v)?)), s1, h1))
        }
        Exp::Let(i, e1, e2) => {
            let (v, s1, h1) = semden(e1, r, s, h, cx)?;
            sem(e2, &r.clone().bind(i, v), s1, h1, cx)
        }
        Exp::Fun(fun) => Ok((dvaltoeval(makefun(fun, r))?, s, h)),
        Exp::Rec(i, e1) => {
            let fun = function_of_rec(e1, cx.syntax)?;
            Ok((dvaltoeval(makefunrec(i, fun, r))?, s, h))
        }
        Exp::Appl(a, b) => {
            let (v1, s1, h1) = semlist(b, r, s, h, cx)?;
            let (f, s2, h2) = sem(a, r, s1, h1, cx)?;
            applyfun(f, v1.into(), s2, h2, cx)
        }
        Exp::New(i, ge) => {
            let (v, s1, h1) = semlist(ge, r, s, h, cx)?;
            applyclass(cx.applyenv(r, i, e), v.into(), s1, h1, cx)
        }
        Exp::This => Ok((dvaltoeval(cx.applyenv(r, THIS, e))?, s, h)),
        Exp::Field(a, i) => {
            let (v, s1, h1) = sem(a, r, s, h, cx)?;
            Ok((dvaltoeval(cx.member(&h1, object(v)?, i, e))?, s1, h1))
        }
        Exp::Newloc(_) => Err(Fault::OnlyDenotable(Kind::Location).into()),
        Exp::Proc(_) => Err(Fault::OnlyDenotable(Kind::Procedure).into()),
    })
}

fn unary(
    operation: impl Fn(Eval) -> Result<Eval>,
    a: Id<Exp>,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Eval, Store, Heap)> {
    let (v1, s1, h1) = sem(a, r, s, h, cx)?;
    Ok((operation(v1)?, s1, h1))
}

/// Both operands run, left to right, before either is checked.
fn binary(
    operation: impl Fn(Eval, Eval) -> Result<Eval>,
    (a, b): (Id<Exp>, Id<Exp>),
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Eval, Store, Heap)> {
    let (v1, s1, h1) = sem(a, r, s, h, cx)?;
    let (v2, s2, h2) = sem(b, r, s1, h1, cx)?;
    Ok((operation(v1, v2)?, s2, h2))
}

fn applyfun(
    f: Eval,
    apars: Vec<Dval>,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Eval, Store, Heap)> {
    let closure = function(f)?;
    let Fun { parameters, body } = cx.syntax[closure.code()];
    check_arity(parameters.len(), apars.len())?;
    let r1 = closure.env().clone().bindlist(&cx.syntax[parameters], apars);
    cx.call(|cx| sem(body, &r1, s, h, cx))
}

/// What an expression denotes, which may be a location, a procedure or a class.
pub fn semden(
    e: Id<Exp>,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Dval, Store, Heap)> {
    match cx.syntax[e] {
        Exp::Den(i) => cx.rule(e, (s, h), move |s, h, cx| Ok((cx.applyenv(r, i, e), s, h))),
        Exp::Fun(fun) => cx.rule(e, (s, h), move |s, h, _| Ok((makefun(fun, r), s, h))),
        Exp::Proc(proc) => cx.rule(e, (s, h), move |s, h, _| Ok((makeproc(proc, r), s, h))),
        Exp::Newloc(a) => cx.rule(e, (s, h), move |s, h, cx| {
            let (v, s1, h1) = sem(a, r, s, h, cx)?;
            let (l, s2) = s1.allocate(evaltomval(v)?);
            Ok((Dval::Dloc(l), s2, h1))
        }),
        Exp::Field(a, i) => cx.rule(e, (s, h), move |s, h, cx| {
            let (v, s1, h1) = sem(a, r, s, h, cx)?;
            Ok((cx.member(&h1, object(v)?, i, e), s1, h1))
        }),
        Exp::Eint(_)
        | Exp::Ebool(_)
        | Exp::Iszero(_)
        | Exp::Eq(..)
        | Exp::Prod(..)
        | Exp::Sum(..)
        | Exp::Diff(..)
        | Exp::Minus(_)
        | Exp::And(..)
        | Exp::Or(..)
        | Exp::Not(_)
        | Exp::Ifthenelse(..)
        | Exp::Val(_)
        | Exp::Let(..)
        | Exp::Rec(..)
        | Exp::Appl(..)
        | Exp::New(..)
        | Exp::This => {
            let (v, s1, h1) = sem(e, r, s, h, cx)?;
            Ok((evaltodval(v), s1, h1))
        }
    }
}

/// The values of a list of arguments.
#[derive(Debug, Default)]
pub struct Arguments(Vec<Dval>);

impl From<Arguments> for Vec<Dval> {
    fn from(arguments: Arguments) -> Self {
        arguments.0
    }
}

/// What each of a list of arguments denotes, from left to right.
pub fn semlist(
    el: List<Id<Exp>>,
    r: &Env,
    mut s: Store,
    mut h: Heap,
    cx: &mut Context,
) -> Result<(Arguments, Store, Heap)> {
    let mut values = Vec::with_capacity(el.len());
    for &e in &cx.syntax[el] {
        let (v, s1, h1) = semden(e, r, s, h, cx)?;
        values.push(v);
        (s, h) = (s1, h1);
    }
    Ok((Arguments(values), s, h))
}

/// The effect of a command.
pub fn semc(c: Id<Com>, r: &Env, s: Store, h: Heap, cx: &mut Context) -> Result<(Store, Heap)> {
    cx.rule(c, (s, h), move |s, h, cx| match cx.syntax[c] {
        Com::Assign(e1, e2) => {
            let (v1, s1, h1) = semden(e1, r, s, h, cx)?;
            let n = location(v1)?;
            let (v2, s2, h2) = sem(e2, r, s1, h1, cx)?;
            Ok((s2.update(n, evaltomval(v2)?)?, h2))
        }
        Com::Cifthenelse(e, cl1, cl2) => {
            let (g, s1, h1) = sem(e, r, s, h, cx)?;
            semcl(if holds(g)? { cl1 } else { cl2 }, r, s1, h1, cx)
        }
        // The slide's `semcl(cl @ [While(e, cl)], …)` is a tail call, which in Rust is a loop.
        Com::While(e, cl) => {
            let (mut s, mut h) = (s, h);
            loop {
                let (g, s1, h1) = sem(e, r, s, h, cx)?;
                if !holds(g)? {
                    return Ok((s1, h1));
                }
                (s, h) = semcl(cl, r, s1, h1, cx)?;
            }
        }
        Com::Call(e1, e2) => {
            let (p, s1, h1) = semden(e1, r, s, h, cx)?;
            let (v, s2, h2) = semlist(e2, r, s1, h1, cx)?;
            applyproc(p, v.into(), s2, h2, cx)
        }
        Com::Block(b) => semb(b, r, s, h, cx),
    })
}

fn applyproc(
    p: Dval,
    apars: Vec<Dval>,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Store, Heap)> {
    let closure = procedure(p)?;
    let Proc { parameters, body } = cx.syntax[closure.code()];
    check_arity(parameters.len(), apars.len())?;
    let r1 = closure.env().clone().bindlist(&cx.syntax[parameters], apars);
    cx.call(|cx| semb(body, &r1, s, h, cx))
}

/// The effect of a list of commands.
pub fn semcl(
    cl: List<Id<Com>>,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Store, Heap)> {
    cx.syntax[cl].iter().try_fold((s, h), |(s1, h1), &c| semc(c, r, s1, h1, cx))
}

/// The effect of a block.
pub fn semb(b: Block, r: &Env, s: Store, h: Heap, cx: &mut Context) -> Result<(Store, Heap)> {
    let (r1, s1, h1) = semdl((b.plain, b.recursive), r, s, h, cx)?;
    semcl(b.commands, &r1, s1, h1, cx)
}

/// The environment after a block's plain declarations and then its recursive ones.
pub fn semdl(
    (dl, rl): (List<Decl>, List<Decl>),
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Env, Store, Heap)> {
    let (r1, s1, h1) = semdv(dl, r, s, h, cx)?;
    semdr(rl, &r1, s1, h1, cx)
}

/// The environment after plain declarations, each of which sees those before it.
pub fn semdv(
    dl: List<Decl>,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Env, Store, Heap)> {
    cx.syntax[dl].iter().try_fold((r.clone(), s, h), |(r, s, h), &(i, e)| {
        let (v, s1, h1) = semden(e, &r, s, h, cx)?;
        Ok((r.bind(i, v), s1, h1))
    })
}

/// The environment after recursive declarations, which all see one another.
pub fn semdr(
    rl: List<Decl>,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Env, Store, Heap)> {
    Ok((r.clone().fix(functional(&cx.syntax[rl], cx.syntax)?), s, h))
}

/// The environment after class declarations, which all see one another.
pub fn semclasslist(cl: List<Id<Class>>, r: &Env, cx: &Context) -> Env {
    let definition = |c| -> Definition { Box::new(move |r1| makeclass(c, r1)) };
    r.clone().fix(cx.syntax[cl].iter().map(|&c| (cx.syntax[c].name, definition(c))).collect())
}

/// The effect of a program. Unlike the slide's, it also gives the environment of the main block,
/// in which the program's results can be looked up.
pub fn semprog(
    Prog { classes: cdl, main: b }: Prog,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Env, Store, Heap)> {
    let (r1, s1, h1) = semdl((b.plain, b.recursive), &semclasslist(cdl, r, cx), s, h, cx)?;
    let (s2, h2) = semcl(b.commands, &r1, s1, h1, cx)?;
    Ok((r1, s2, h2))
}
