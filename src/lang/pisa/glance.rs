//! A look-up that both evaluators use to save time when nobody watches.
//!
//! Half of all the constructs that run are literals and names, and starting a rule costs more than
//! theirs do. A watched run takes every step, so `check` compares the two ways.

use super::arena::Id;
use super::domains::{Dval, Mval};
use super::env::Env;
use super::state::Store;
use super::syntax::{Exp, Syntax};

/// The integer that `e` gives, if it is a literal, a nearby name or a nearby variable's content.
#[inline(always)]
pub fn int_at_a_glance(e: Id<Exp>, r: &Env, s: &Store, syntax: &Syntax) -> Option<i64> {
    match syntax[e] {
        Exp::Eint(n) => Some(n),
        Exp::Den(name) => {
            if let Dval::Dint(n) = r.nearby(name)? {
                Some(*n)
            } else {
                None
            }
        }
        Exp::Val(variable) => content(variable, r, s, syntax),
        _ => None,
    }
}

#[inline(never)]
fn content(variable: Id<Exp>, r: &Env, s: &Store, syntax: &Syntax) -> Option<i64> {
    let Exp::Den(name) = syntax[variable] else { return None };
    let Dval::Dloc(l) = r.nearby(name)? else { return None };
    if let Mval::Mint(n) = s.applystore(*l) { Some(n) } else { None }
}
