//! The operations on values, and the checks that a value is of the kind that a rule needs.

use super::closure::Closure;
use super::domains::{Dval, Eval, Kind, Truth};
use super::error::{Error, Fault, Result};
use super::state::{Loc, Pointer};
use crate::lang::pisa::syntax::{Class, Fun, Proc};
use crate::ocaml::wrapped;

pub fn truth(b: bool) -> Eval {
    Eval::Bool(b.into())
}

fn int(v: Eval, operand: usize) -> Result<i64> {
    match v {
        Eval::Int(n) => Ok(n),
        other => Err(type_error(Kind::Int, other, operand)),
    }
}

fn bool(v: Eval, operand: usize) -> Result<bool> {
    match v {
        Eval::Bool(b) => Ok(b == Truth::True),
        other => Err(type_error(Kind::Bool, other, operand)),
    }
}

fn type_error(wanted: Kind, found: Eval, operand: usize) -> Error {
    Fault::Type { wanted, found: found.kind(), operand }.into()
}

pub fn plus(a: Eval, b: Eval) -> Result<Eval> {
    Ok(Eval::Int(wrapped(int(a, 0)?.wrapping_add(int(b, 1)?))))
}

pub fn diff(a: Eval, b: Eval) -> Result<Eval> {
    Ok(Eval::Int(wrapped(int(a, 0)?.wrapping_sub(int(b, 1)?))))
}

pub fn mult(a: Eval, b: Eval) -> Result<Eval> {
    Ok(Eval::Int(wrapped(int(a, 0)?.wrapping_mul(int(b, 1)?))))
}

pub fn equ(a: Eval, b: Eval) -> Result<Eval> {
    Ok(truth(int(a, 0)? == int(b, 1)?))
}

pub fn et(a: Eval, b: Eval) -> Result<Eval> {
    Ok(truth(bool(a, 0)? & bool(b, 1)?))
}

pub fn vel(a: Eval, b: Eval) -> Result<Eval> {
    Ok(truth(bool(a, 0)? | bool(b, 1)?))
}

pub fn minus(a: Eval) -> Result<Eval> {
    Ok(Eval::Int(wrapped(int(a, 0)?.wrapping_neg())))
}

pub fn iszero(a: Eval) -> Result<Eval> {
    Ok(truth(int(a, 0)? == 0))
}

pub fn non(a: Eval) -> Result<Eval> {
    Ok(truth(!bool(a, 0)?))
}

/// Whether a guard holds.
pub fn holds(guard: Eval) -> Result<bool> {
    bool(guard, 0)
}

pub fn location(d: Dval) -> Result<Loc> {
    match d {
        Dval::Dloc(l) => Ok(l),
        other => Err(Fault::NotAVariable(other.kind()).into()),
    }
}

pub fn object(v: Eval) -> Result<Pointer> {
    match v {
        Eval::Object(pointer) => Ok(pointer),
        other => Err(Fault::NotAnObject(other.kind()).into()),
    }
}

pub fn function(v: Eval) -> Result<Closure<Fun>> {
    match v {
        Eval::Funval(closure) => Ok(closure),
        other => Err(Fault::NotCallable { wanted: Kind::Function, found: other.kind() }.into()),
    }
}

pub fn procedure(d: Dval) -> Result<Closure<Proc>> {
    match d {
        Dval::Dprocval(closure) => Ok(closure),
        other => Err(Fault::NotCallable { wanted: Kind::Procedure, found: other.kind() }.into()),
    }
}

pub fn class(d: Dval) -> Result<Closure<Class>> {
    match d {
        Dval::Classval(closure) => Ok(closure),
        other => Err(Fault::NoClass(other.kind()).into()),
    }
}

pub fn check_arity(parameters: usize, arguments: usize) -> Result<()> {
    if parameters == arguments {
        Ok(())
    } else {
        Err(Fault::Arity { parameters, arguments }.into())
    }
}
