//! Look-ups that remember finding nothing, for the warnings.

use super::Context;
use crate::lang::pisa::semantics::domains::{Dval, Origin};
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::object::Obj;
use crate::lang::pisa::semantics::state::{Heap, Pointer};
use crate::lang::pisa::syntax::{Exp, Id};
use crate::source::Symbol;

/// Past this many, a warning about one more unbound name helps nobody.
const MOST_ABSENCES: usize = 50;

/// A look-up that found nothing, which is no error but deserves a warning.
pub struct Absence {
    pub exp: Id<Exp>,
    pub searched: Scope,
}

pub enum Scope {
    Env(Env),
    Object(Obj),
}

impl Context<'_> {
    /// `applyenv`, noting that it was `e` that asked if there is no such name.
    #[inline(always)]
    pub(crate) fn applyenv(&mut self, r: &Env, name: Symbol, e: Id<Exp>) -> Dval {
        match r.find(name) {
            Some(found) => found,
            None => self.unbound(e, r),
        }
    }

    /// The member `name` of object `n`, noting that it was `e` that asked if there is none.
    #[inline(always)]
    pub(crate) fn member(&mut self, h: &Heap, n: Pointer, name: Symbol, e: Id<Exp>) -> Dval {
        let Some(obj) = h.applyheap(n) else { return self.no_member(e, &Obj::default()) };
        match obj.find(name) {
            Some(found) => found.shared(),
            None => self.no_member(e, obj),
        }
    }

    #[cold]
    #[inline(never)]
    fn unbound(&mut self, e: Id<Exp>, r: &Env) -> Dval {
        self.absent(e, Scope::Env(r.clone()))
    }

    #[cold]
    #[inline(never)]
    fn no_member(&mut self, e: Id<Exp>, obj: &Obj) -> Dval {
        self.absent(e, Scope::Object(obj.clone()))
    }

    fn absent(&mut self, exp: Id<Exp>, searched: Scope) -> Dval {
        if self.absences.len() < MOST_ABSENCES && self.absences.iter().all(|known| known.exp != exp)
        {
            self.absences.push(Absence { exp, searched });
        }
        Dval::Unbound(Origin::of(exp))
    }
}
