//! Hints for the errors of EOPL programs.

use super::edition::Edition;
use super::syntax::Syntax;
use crate::lang::objects::error::{Fault, role};
use crate::lang::objects::names::{INITIALIZE, SELF, SUPER};
use crate::lang::objects::value::Kind;
use crate::source::Symbols;

pub fn advise(fault: &Fault, syntax: &Syntax) -> Option<String> {
    let classes = || syntax.definitions.iter();
    match *fault {
        Fault::Unbound { name: SELF | SUPER, .. } => {
            Some("`self` and `super` have a meaning only inside a method".to_owned())
        }
        Fault::Unbound { name, .. } => {
            let host = classes().find(|class| class.field_ids.position(name).is_some())?;
            let host = syntax.symbols.name(host.name);
            Some(format!(
                "it is a field of `{host}`, which only the methods of that class and \
                its descendants see"
            ))
        }
        Fault::NoMethod { name: INITIALIZE, .. } => Some(
            "`new` calls `initialize`, so a class must declare or inherit a method of \
                exactly that name"
                .to_owned(),
        ),
        Fault::NoClass { name, .. } => classes()
            .any(|class| class.name == name)
            .then(|| "a parent must be declared before the classes that extend it".to_owned()),
        _ => None,
    }
}

/// The hint for an error that the other edition would not have.
pub fn dialect(edition: &Edition, fault: &Fault, symbols: &Symbols) -> Option<String> {
    let other = edition.other();
    let difference = match *fault {
        Fault::Unbound { name, .. } => {
            let name = symbols.name(name);
            if other.operator(name).is_some() {
                format!("`{name}` is a primitive")
            } else {
                other.globals.iter().find(|(global, _)| *global == name)?;
                format!("programs start with a variable `{name}`")
            }
        }
        Fault::Type { role: role::CONDITION, found: Kind::Number, .. } => {
            "a number is a condition".to_owned()
        }
        Fault::Operand { found: Kind::Boolean, .. } => "`zero?` gives a number".to_owned(),
        Fault::Operand { found: Kind::Unset, .. } => "a field starts as 0".to_owned(),
        _ => return None,
    };
    Some(format!("{difference} only in {}", other.title))
}
