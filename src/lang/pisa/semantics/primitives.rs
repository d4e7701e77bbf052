//! The operations on values, and the checks that a value is of the kind that a rule needs.

use super::closure::Closure;
use super::domains::{Dval, Eval, Kind, Truth};
use super::env::{Env, Knot};
use super::error::{At, Fault, Result};
use super::state::{Loc, Pointer};
use super::table::Table;
use crate::lang::pisa::syntax::{Class, Decl, Exp, Fun, Id, List, Proc, Syntax};
use crate::ocaml::wrapped;
use crate::source::Symbol;

#[inline(always)]
pub fn truth(b: bool) -> Eval {
    Eval::Bool(b.into())
}

#[inline(always)]
fn int(v: Eval, operand: usize) -> Result<i64> {
    match v {
        Eval::Int(n) => Ok(n),
        other => Err(Fault::Type { wanted: Kind::Int, found: other.kind(), operand }.into()),
    }
}

#[inline(always)]
fn bool(v: Eval, operand: usize) -> Result<bool> {
    match v {
        Eval::Bool(b) => Ok(b == Truth::True),
        other => Err(Fault::Type { wanted: Kind::Bool, found: other.kind(), operand }.into()),
    }
}

#[inline(always)]
pub fn plus(a: Eval, b: Eval) -> Result<Eval> {
    Ok(Eval::Int(wrapped(int(a, 0)?.wrapping_add(int(b, 1)?))))
}

#[inline(always)]
pub fn diff(a: Eval, b: Eval) -> Result<Eval> {
    Ok(Eval::Int(wrapped(int(a, 0)?.wrapping_sub(int(b, 1)?))))
}

#[inline(always)]
pub fn mult(a: Eval, b: Eval) -> Result<Eval> {
    Ok(Eval::Int(wrapped(int(a, 0)?.wrapping_mul(int(b, 1)?))))
}

#[inline(always)]
pub fn equ(a: Eval, b: Eval) -> Result<Eval> {
    Ok(truth(int(a, 0)? == int(b, 1)?))
}

#[inline(always)]
pub fn et(a: Eval, b: Eval) -> Result<Eval> {
    Ok(truth(bool(a, 0)? & bool(b, 1)?))
}

#[inline(always)]
pub fn vel(a: Eval, b: Eval) -> Result<Eval> {
    Ok(truth(bool(a, 0)? | bool(b, 1)?))
}

#[inline(always)]
pub fn minus(a: Eval) -> Result<Eval> {
    Ok(Eval::Int(wrapped(int(a, 0)?.wrapping_neg())))
}

#[inline(always)]
pub fn iszero(a: Eval) -> Result<Eval> {
    Ok(truth(int(a, 0)? == 0))
}

#[inline(always)]
pub fn non(a: Eval) -> Result<Eval> {
    Ok(truth(!bool(a, 0)?))
}

/// Whether a guard holds.
#[inline(always)]
pub fn holds(guard: Eval) -> Result<bool> {
    bool(guard, 0)
}

#[inline(always)]
pub fn location(d: Dval) -> Result<Loc> {
    match d {
        Dval::Dloc(l) => {
            std::mem::forget(d);
            Ok(l)
        }
        other => Err(Fault::NotAVariable(other.kind()).into()),
    }
}

#[inline(always)]
pub fn object(v: Eval) -> Result<Pointer> {
    match v {
        Eval::Object(pointer) => Ok(pointer),
        other => Err(Fault::NotAnObject(other.kind()).into()),
    }
}

#[inline(always)]
pub fn function(v: Eval) -> Result<(Id<Fun>, Env)> {
    match v {
        Eval::Funval(closure) => Ok(closure.open()),
        other => Err(Fault::NotCallable { wanted: Kind::Function, found: other.kind() }.into()),
    }
}

#[inline(always)]
pub fn procedure(d: Dval) -> Result<(Id<Proc>, Env)> {
    match d {
        Dval::Dprocval(closure) => Ok(closure.open()),
        other => Err(Fault::NotCallable { wanted: Kind::Procedure, found: other.kind() }.into()),
    }
}

#[inline(always)]
pub fn class(d: Dval) -> Result<(Id<Class>, Env)> {
    match d {
        Dval::Classval(closure) => Ok(closure.open()),
        other => Err(Fault::NoClass(other.kind()).into()),
    }
}

#[inline(always)]
pub fn check_arity(parameters: usize, arguments: usize) -> Result<()> {
    if parameters == arguments {
        Ok(())
    } else {
        Err(Fault::Arity { parameters, arguments }.into())
    }
}

/// The value of `Rec(f, e)`: a closure whose environment binds `f` to that closure.
pub fn makefunrec(f: Symbol, e: Id<Exp>, r: &Env, syntax: &Syntax) -> Result<Eval> {
    let fun = code_of_rec(e, syntax)?;
    Ok(Eval::Funval(Closure::recursive(f, fun, r)))
}

fn code_of_rec(e: Id<Exp>, syntax: &Syntax) -> Result<Id<Fun>> {
    if let Exp::Fun(fun) = syntax[e] { Ok(fun) } else { Err(Fault::RecOfNoFunction.into()) }
}

/// What recursive declarations bind. Only values will do: they have no effects, so the fixed point
/// can be tied once.
pub fn knots(rl: List<Decl>, syntax: &Syntax) -> Result<Table<Knot>> {
    syntax[rl].iter().map(|&(i, e)| Ok((i, knot(e, syntax)?))).collect()
}

fn knot(e: Id<Exp>, syntax: &Syntax) -> Result<Knot> {
    match syntax[e] {
        Exp::Eint(n) => Ok(Knot::Int(n)),
        Exp::Ebool(b) => Ok(Knot::Bool(b)),
        Exp::Fun(fun) => Ok(Knot::Fun(fun)),
        Exp::Proc(proc) => Ok(Knot::Proc(proc)),
        Exp::Rec(f, fun) => Ok(Knot::Rec(f, code_of_rec(fun, syntax).at(e)?)),
        _ => Err(Fault::RecursiveNonValue(e).into()).at(e),
    }
}
