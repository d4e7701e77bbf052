//! Look-ups that found nothing. Such a look-up gives a warning, and is not an error.

use super::domains::Origin;
use crate::lang::pisa::syntax::{Class, Exp, Id};
use crate::source::Symbol;

/// Past this many, a warning about one more unbound name helps nobody.
const MOST_ABSENCES: usize = 50;

pub struct Absence {
    /// The expression that asked.
    pub exp: Id<Exp>,
    pub searched: Searched,
}

/// The names that were there instead, for a hint.
pub enum Searched {
    Env(Vec<Symbol>),
    /// With the last class whose block has finished for the object.
    Object(Vec<Symbol>, Option<Id<Class>>),
}

/// The first absence at each expression, in order of occurrence.
#[derive(Default)]
pub struct Absences(pub Vec<Absence>);

impl Absences {
    /// Notes that `exp` found nothing, and gives the origin for its `Unbound`.
    #[cold]
    pub fn note(&mut self, exp: Id<Exp>, searched: impl FnOnce() -> Searched) -> Origin {
        if self.0.len() < MOST_ABSENCES && self.0.iter().all(|known| known.exp != exp) {
            self.0.push(Absence { exp, searched: searched() });
        }
        Origin::of(exp)
    }
}
