//! Hints for the errors of the class language's programs.

use super::syntax::{ClassC, Exp, Syntax};
use crate::lang::objects::error::{Fault, role};
use crate::lang::objects::names::{Names, SELF};
use crate::lang::objects::value::Kind;
use crate::limits::Exceeded;

pub fn advise(fault: &Fault, syntax: &Syntax) -> Option<&'static str> {
    let declared = |name, list: fn(&ClassC) -> &Names| {
        let mut expressions = syntax.expressions();
        expressions
            .any(|exp| matches!(exp, Exp::ClassC(class) if list(class).position(name).is_some()))
    };
    Some(match *fault {
        Fault::Unbound { name: SELF, .. } => "the current object is `(self)`, and no variable",
        Fault::Unbound { name, .. } if declared(name, |class| &class.fnames) => {
            "a field is no variable: read it with `(getC (self) 'name)`"
        }
        Fault::NoMethod { name, .. } if declared(name, |class| &class.fnames) => {
            "a function in a field is no method: read it with `getC`, and `call` it"
        }
        Fault::NoField { name, .. } if declared(name, |class| &class.mnames) => {
            "a method is no field: call it with `disp`"
        }
        Fault::Type { role: role::OWNER | role::RECEIVER, found: Kind::Unit, .. } => {
            "`(self)` is void outside methods and initializers"
        }
        Fault::Type { role: role::OWNER | role::RECEIVER, found: Kind::Class, .. } => {
            "make an instance of the class with `newC`"
        }
        Fault::Type { role: role::ASSIGNED, .. } => {
            "a variable never changes; bind it to a `(ref …)`"
        }
        Fault::Operand { found: Kind::Reference, .. } => "read the reference with `deref`",
        Fault::Uninitialized(_) => "fields start empty, so an initializer must `setC` each one",
        Fault::Limit(Exceeded::SourceBytes(_)) => {
            "that is this term's size, with its definitions written out"
        }
        _ => return None,
    })
}
