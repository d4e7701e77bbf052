//! The recursive reference: the lecture's semantic functions, a rule to a match arm.
//!
//! The letters are the lecture's: `e` is an expression, `c` a command, `r` an environment, `s` a
//! store and `h` a heap; `s1` is the store after the first premise, `s2` after the second.
//! A store or heap that has been passed on is gone, so the slides' slip of carrying on with `s`
//! where `s1` is meant does not compile.
//!
//! `cx` holds the syntax and the limits, and saves time and memory. It is no part of the semantics:
//!
//! | Written | Read |
//! |---|---|
//! | `cx.judge(…, rule)`, `cx.call(…, body)` | `rule`, `body` |
//! | `cx.once(f, x)` | `f(x)` |
//! | `cx.drop_block(…, s, …)` | `s` |
//! | `r.declare(i, v, …)` | `r.bind(i, v)` |
//! | a glance, `count_turn` | nothing |

use super::closure::Closure;
use super::context::Context;
use super::domains::{Dval, Eval, Kind, dvaltoeval, evaltodval, evaltomval, mvaltoeval};
use super::env::{Arguments, Env, Knot};
use super::error::{Fault, Result};
use super::object::{Subclasses, eredita, findsuperargs, localenv};
use super::primitives::*;
use super::state::{Heap, Moment, Pointer, Store};
use crate::lang::pisa::syntax::{
    Block, Class, Com, Decl, Exp, Fun, Id, List, OBJECT, Proc, Prog, THIS,
};
use crate::source::Symbol;

/// The value of an expression.
#[inline(always)]
pub fn sem(
    e: Id<Exp>,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Eval, Store, Heap)> {
    if let Some(v) = cx.value_at_a_glance(e, (r, &s, &h)) {
        return Ok((v, s, h));
    }
    cx.judge(
        (e, r, s, h),
        #[inline(always)]
        |e, r, s, h, cx| match cx.syntax[e] {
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
            Exp::Fun(fun) => Ok((Eval::Funval(Closure::new(fun, r)), s, h)),
            Exp::Rec(i, e1) => Ok((makefunrec(i, e1, r, cx.syntax)?, s, h)),
            Exp::Appl(a, b) => {
                let (apars, s1, h1) = semlist(b, r, s, h, cx)?;
                let (f, s2, h2) = sem(a, r, s1, h1, cx)?;
                applyfun(function(f)?, apars, b.len(), s2, h2, cx)
            }
            Exp::Field(a, i) => {
                let (v, s1, h1) = sem(a, r, s, h, cx)?;
                Ok((dvaltoeval(cx.member(&h1, object(v)?, i, e))?, s1, h1))
            }
            Exp::New(i, ge) => {
                let (apars, s1, h1) = semlist(ge, r, s, h, cx)?;
                applyclass(cx.applyenv(r, i, e), apars.into(), s1, h1, cx)
            }
            Exp::This => Ok((dvaltoeval(cx.applyenv(r, THIS, e))?, s, h)),
            Exp::Newloc(_) => Err(Fault::OnlyDenotable(Kind::Location).into()),
            Exp::Proc(_) => Err(Fault::OnlyDenotable(Kind::Procedure).into()),
        },
    )
}

#[inline(always)]
fn unary(
    operation: fn(Eval) -> Result<Eval>,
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
#[inline(always)]
fn binary(
    operation: fn(Eval, Eval) -> Result<Eval>,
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

/// What an expression denotes, which may be a location, a procedure or a class.
#[inline(always)]
pub fn semden(
    e: Id<Exp>,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Dval, Store, Heap)> {
    if let Some(d) = cx.denotation_at_a_glance(e, (r, &s, &h)) {
        return Ok((d, s, h));
    }
    match cx.syntax[e] {
        Exp::Den(i) => cx.judge((e, r, s, h), |e, r, s, h, cx| Ok((cx.applyenv(r, i, e), s, h))),
        Exp::Fun(fun) => {
            cx.judge((e, r, s, h), |_, r, s, h, _| Ok((Dval::Dfunval(Closure::new(fun, r)), s, h)))
        }
        Exp::Proc(proc) => cx
            .judge((e, r, s, h), |_, r, s, h, _| Ok((Dval::Dprocval(Closure::new(proc, r)), s, h))),
        Exp::Newloc(a) => cx.judge((e, r, s, h), |_, r, s, h, cx| {
            let (v, s1, h1) = sem(a, r, s, h, cx)?;
            let (l, s2) = s1.allocate(evaltomval(v)?);
            Ok((Dval::Dloc(l), s2, h1))
        }),
        Exp::Field(a, i) => cx.judge((e, r, s, h), |e, r, s, h, cx| {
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

/// What each of a list of arguments denotes, from left to right.
#[inline(always)]
pub fn semlist(
    el: List<Id<Exp>>,
    r: &Env,
    mut s: Store,
    mut h: Heap,
    cx: &mut Context,
) -> Result<(Arguments, Store, Heap)> {
    let mut values = Arguments::default();
    for &e in &cx.syntax[el] {
        let v;
        (v, s, h) = semden(e, r, s, h, cx)?;
        values = values.then(v, &mut cx.spares);
    }
    Ok((values, s, h))
}

#[inline(always)]
fn applyfun(
    (fun, r): (Id<Fun>, Env),
    apars: Arguments,
    count: usize,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Eval, Store, Heap)> {
    let Fun { parameters, body } = cx.syntax[fun];
    check_arity(parameters.len(), count)?;
    let r1 = r.bindargs(&cx.syntax[parameters], apars);
    cx.call(
        r1,
        #[inline(always)]
        |r1, cx| sem(body, r1, s, h, cx),
    )
}

#[inline(always)]
fn applyproc(
    (proc, r): (Id<Proc>, Env),
    apars: Arguments,
    count: usize,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Store, Heap)> {
    let Proc { parameters, body } = cx.syntax[proc];
    check_arity(parameters.len(), count)?;
    let r1 = r.bindargs(&cx.syntax[parameters], apars);
    cx.call(r1, |r1, cx| semb(body, r1, s, h, cx))
}

/// The effect of a command.
#[inline(always)]
pub fn semc(c: Id<Com>, r: &Env, s: Store, h: Heap, cx: &mut Context) -> Result<(Store, Heap)> {
    cx.judge(
        (c, r, s, h),
        #[inline(always)]
        |c, r, s, h, cx| match cx.syntax[c] {
            Com::Assign(e1, e2) => {
                let (v1, s1, h1) = semden(e1, r, s, h, cx)?;
                let l = location(v1)?;
                let (v2, s2, h2) = sem(e2, r, s1, h1, cx)?;
                Ok((s2.update(l, evaltomval(v2)?)?, h2))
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
                    cx.count_turn(e)?;
                }
            }
            Com::Call(e1, e2) => {
                let (p, s1, h1) = semden(e1, r, s, h, cx)?;
                let (apars, s2, h2) = semlist(e2, r, s1, h1, cx)?;
                applyproc(procedure(p)?, apars, e2.len(), s2, h2, cx)
            }
            Com::Block(b) => semb(b, r, s, h, cx),
        },
    )
}

/// The effect of a list of commands.
#[inline(always)]
pub fn semcl(
    cl: List<Id<Com>>,
    r: &Env,
    mut s: Store,
    mut h: Heap,
    cx: &mut Context,
) -> Result<(Store, Heap)> {
    for &c in &cx.syntax[cl] {
        (s, h) = semc(c, r, s, h, cx)?;
    }
    Ok((s, h))
}

/// The effect of a block.
#[inline(always)]
pub fn semb(b: Block, r: &Env, s: Store, h: Heap, cx: &mut Context) -> Result<(Store, Heap)> {
    if b.plain.is_empty() && b.recursive.is_empty() {
        return semcl(b.commands, r, s, h, cx);
    }
    let start = Moment::of(&s, &h);
    let (r1, s1, h1) = semdl((b.plain, b.recursive), r, s, h, cx)?;
    let (s2, h2) = semcl(b.commands, &r1, s1, h1, cx)?;
    Ok((cx.drop_block(r1, start, s2, &h2), h2))
}

/// The environment after a block's plain declarations and then its recursive ones.
#[inline(always)]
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
#[inline(always)]
pub fn semdv(
    mut dl: List<Decl>,
    r: &Env,
    mut s: Store,
    mut h: Heap,
    cx: &mut Context,
) -> Result<(Env, Store, Heap)> {
    let mut r = r.clone();
    while let Some((first, dl1)) = dl.split_first() {
        let (i, e) = cx.syntax[first];
        let (v, s1, h1) = semden(e, &r, s, h, cx)?;
        (dl, r, s, h) = (dl1, r.declare(i, v, dl1.len(), &mut cx.spares), s1, h1);
    }
    Ok((r, s, h))
}

/// The environment after recursive declarations, which all see one another.
#[inline(always)]
pub fn semdr(
    rl: List<Decl>,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Env, Store, Heap)> {
    if rl.is_empty() {
        return Ok((r.clone(), s, h));
    }
    let functional = cx.once(knots, rl)?;
    Ok((r.clone().tie(functional), s, h))
}

/// The environment after class declarations, which all see one another.
pub fn semclasslist(cl: List<Id<Class>>, r: &Env, cx: &Context) -> Env {
    if cl.is_empty() {
        return r.clone();
    }
    let functional = cx.syntax[cl].iter().map(|&c| (cx.syntax[c].name, Knot::Class(c)));
    r.clone().tie(functional.collect())
}

/// The effect of a program. Unlike the slide's, it also gives the environment of the main block,
/// in which the program's results can be looked up.
pub fn semprog(
    p: Prog,
    r: &Env,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Env, Store, Heap)> {
    let classes = semclasslist(p.classes, r, cx);
    let (r1, s1, h1) = semdl((p.main.plain, p.main.recursive), &classes, s, h, cx)?;
    let (s2, h2) = semcl(p.main.commands, &r1, s1, h1, cx)?;
    Ok((r1, s2, h2))
}

/// A class as a value: its declaration, closed over `r`.
pub fn makeclass(c: Id<Class>, r: &Env) -> Dval {
    Knot::Class(c).closed_over(r)
}

/// A new object of a class.
pub fn applyclass(
    ev1: Dval,
    apars: Vec<Dval>,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Eval, Store, Heap)> {
    let (n, s1, h1) = instantiate(class(ev1)?, apars, &mut Subclasses::default(), s, h, cx)?;
    Ok((Eval::Object(n), s1, h1))
}

/// The slide's `applyclass`, with the subclasses met on the way up, so that a cycle is an error.
fn instantiate(
    (c, r): (Id<Class>, Env),
    apars: Vec<Dval>,
    below: &mut Subclasses,
    s: Store,
    h: Heap,
    cx: &mut Context,
) -> Result<(Pointer, Store, Heap)> {
    let Class { parameters, superclass, passed, body, .. } = cx.syntax[c];
    let fpars: &[Symbol] = &cx.syntax[parameters];
    below.meet(c)?;
    check_arity(fpars.len(), apars.len())?;
    cx.call(r, |r, cx| {
        cx.judge((c, r, s, h), |c, r, s, h, cx| {
            let (n, r1, s1, h1) = if superclass == OBJECT {
                let (n, h1) = h.newpoint();
                (n, r.clone().bindlist(fpars, apars).bind(THIS, Dval::Dobject(n)), s, h1)
            } else {
                let superargs = findsuperargs(fpars, &apars, &cx.syntax[passed])?;
                let (n, s1, h1) =
                    instantiate(class(r.applyenv(superclass))?, superargs, below, s, h, cx)?;
                (n, eredita(r, n, &h1).bindlist(fpars, apars), s1, h1)
            };
            let (r2, s2, h2) = semdl((body.plain, body.recursive), &r1, s1, h1, cx)?;
            let (s3, h3) = semcl(body.commands, &r2, s2, h2, cx)?;
            Ok((n, s3, h3.allocateheap(n, localenv(&r2, c, r, cx.syntax))))
        })
    })
}
