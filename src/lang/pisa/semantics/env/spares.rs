//! Using a frame again when its scope has ended, so that most calls allocate nothing.

use std::mem;

use super::{Env, Frame};
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::semantics::state::Loc;
use crate::source::Symbol;

/// A chain of frames that nothing else holds.
#[derive(Default)]
pub struct Spares {
    chain: Env,
    count: usize,
}

impl Spares {
    const MOST: usize = 256;

    /// As [`Env::bind`].
    #[inline(always)]
    pub fn bind(&mut self, r: Env, name: Symbol, value: Dval) -> Env {
        let Some(link) = self.chain.unshared() else { return Self::bind_anew(r, name, value) };
        // A spare frame owns nothing.
        mem::forget(mem::replace(&mut link.frame, Frame::One(name, value)));
        let others = mem::replace(&mut link.rest, r);
        self.count -= 1;
        mem::replace(&mut self.chain, others)
    }

    #[inline(never)]
    fn bind_anew(r: Env, name: Symbol, value: Dval) -> Env {
        r.bind(name, value)
    }

    /// Drops `r`, and tells `unbound` of each location that a frame which ends with it binds.
    #[inline(always)]
    pub fn take_back(&mut self, mut r: Env, mut unbound: impl FnMut(Loc)) {
        while let Some(link) = r.unshared() {
            if let Frame::One(_, Dval::Dloc(l)) = link.frame {
                unbound(l);
            }
            if matches!(&link.frame, Frame::One(_, value) if !value.is_closure())
                && self.count < Self::MOST
            {
                let rest = mem::replace(&mut link.rest, mem::take(&mut self.chain));
                // The chain was taken just above, so there is nothing to drop.
                mem::forget(mem::replace(&mut self.chain, mem::replace(&mut r, rest)));
                self.count += 1;
            } else {
                r = mem::take(&mut link.rest);
            }
        }
    }
}
