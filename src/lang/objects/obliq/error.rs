//! Hints for the errors of Obliq programs.

use super::syntax::{Exp, Syntax};
use crate::lang::objects::error::{Fault, role};
use crate::source::Symbol;

pub fn advise(fault: &Fault, syntax: &Syntax) -> Option<String> {
    let hint = match *fault {
        Fault::Unbound { name, .. } => {
            syntax.expressions().find_map(|exp| why_unbound(exp, name))?
        }
        Fault::Immutable(_) => "`let` and `letrec` bind constants; declare it with `var`",
        Fault::NoField { .. } => "an object keeps the fields that it was made with, and gains none",
        Fault::Type { role: role::METHOD, .. } => "a field that holds no method is read by `get`",
        Fault::Arguments { wanted, given, .. } if given == wanted + 1 || wanted == given + 1 => {
            "`send` passes the receiver as first argument, and `apply` passes none"
        }
        _ => return None,
    };
    let has_objects =
        || syntax.expressions().any(|exp| matches!(exp, Exp::Send(..) | Exp::Meth(_)));
    (!matches!(fault, Fault::Arguments { .. }) || has_objects()).then(|| hint.to_owned())
}

fn why_unbound(exp: &Exp, name: Symbol) -> Option<&'static str> {
    match exp {
        Exp::Object(fields) if fields.get(name).is_some() => {
            Some("a field is no variable: read it through the object, as in `get self.f`")
        }
        Exp::Let(bindings, _) if bindings.get(name).is_some() => Some(
            "a `let` binds its names only in its body; `var` binds one after another, and \
                `letrec` binds recursively",
        ),
        _ => None,
    }
}
