//! Keeping a chain of frames short, so that a long program's look-ups stay quick.

use super::{Env, Frame, Spares};
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::semantics::table::Draft;
use crate::source::Symbol;

/// This many frames are gathered into one table.
const GATHER_EVERY: usize = 64;

impl Env {
    /// As `bind`, for a declaration that has `following` more after it in its list.
    #[inline(always)]
    pub(crate) fn declare(
        self,
        name: Symbol,
        value: Dval,
        following: usize,
        spares: &mut Spares,
    ) -> Env {
        let r = spares.bind(self, name, value);
        if following % GATHER_EVERY == GATHER_EVERY - 1 { r.gathered() } else { r }
    }

    /// The same bindings, in one table if they took many frames. For between a script's phrases,
    /// where no class is building an object from the frames.
    pub(crate) fn shortened(&self) -> Env {
        if self.layers().nth(GATHER_EVERY).is_none() {
            return self.clone();
        }
        let mut layers: Vec<&Env> = self.layers().collect();
        let oldest =
            layers.pop_if(|oldest| matches!(oldest.split(), Some((Frame::Gathered(_), _))));
        oldest.unwrap_or(&Env::EMPTY).extended_by(&layers)
    }

    /// The newest frames of one binding each, as one table.
    fn gathered(&self) -> Env {
        let is_one = |r: &&Env| matches!(r.split(), Some((Frame::One(..), _)));
        let layers: Vec<&Env> = self.layers().take_while(is_one).take(GATHER_EVERY).collect();
        let below = layers.last().and_then(|oldest| oldest.split());
        below.map_or(self, |(_, rest)| rest).extended_by(&layers)
    }

    /// With the bindings of the top frame of each of `layers`, which come newest first. They join
    /// this environment's own top frame if that is a table already.
    fn extended_by(&self, layers: &[&Env]) -> Env {
        let (mut table, rest) = match self.split() {
            Some((Frame::Gathered(earlier), below)) => (earlier.draft(), below),
            _ => (Draft::new(), self),
        };
        for layer in layers.iter().rev() {
            layer.each_newest(|name, value| table.insert(name, value));
        }
        rest.clone().with(Frame::Gathered(table.finish()))
    }
}
