//! Ways to save time and memory, none of which changes a result.

use std::collections::hash_map::Entry;

use super::Context;
use crate::lang::pisa::semantics::domains::{Dval, Eval};
use crate::lang::pisa::semantics::env::{Env, Knot};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::glance::Glance;
use crate::lang::pisa::semantics::state::{Heap, Moment, Store};
use crate::lang::pisa::semantics::table::Table;
use crate::lang::pisa::syntax::{Decl, Exp, Id, List, Syntax};

impl Context<'_> {
    /// The value of `e`, if it can be had without applying a rule.
    #[inline(always)]
    pub(crate) fn value_at_a_glance(
        &self,
        e: Id<Exp>,
        (r, s, h): (&Env, &Store, &Heap),
    ) -> Option<Eval> {
        self.glance(e)?.value(r, &s.0, &h.0)
    }

    /// What `e` denotes, if that can be had without applying a rule.
    #[inline(always)]
    pub(crate) fn denotation_at_a_glance(
        &self,
        e: Id<Exp>,
        (r, s, h): (&Env, &Store, &Heap),
    ) -> Option<Dval> {
        self.glance(e)?.denotation(r, &s.0, &h.0)
    }

    #[inline(always)]
    fn glance(&self, e: Id<Exp>) -> Option<&dyn Glance> {
        self.glances.get(e.index())?.as_deref()
    }

    /// Counts a step for a loop's guard if it has a glance, since a turn may take no other.
    #[inline(always)]
    pub(crate) fn count_turn(&mut self, guard: Id<Exp>) -> Result<()> {
        if self.glance(guard).is_some() {
            self.budget.step()?;
        }
        Ok(())
    }

    /// Drops the environment of a call or a record that has ended.
    #[inline(always)]
    pub(crate) fn drop_scope(&mut self, r: Env) {
        self.spares.take_back(r, |_| {});
    }

    /// As `drop_scope`, for a block that began at `start`. Gives the store without its variables.
    ///
    /// A block gives no value and a location cannot be stored, so only an object made in the block
    /// can keep one of them.
    #[inline(always)]
    pub(crate) fn drop_block(&mut self, r: Env, start: Moment, mut s: Store, h: &Heap) -> Store {
        let reclaims = self.reclaims && h.0.allocated() == start.objects;
        self.spares.take_back(r, |l| {
            if reclaims {
                s.0.remove_if_since(l, start.locations)
            }
        });
        s
    }

    /// `make(rl)`, made only once, so that one table serves every object of a class.
    pub(crate) fn once(
        &mut self,
        make: fn(List<Decl>, &Syntax) -> Result<Table<Knot>>,
        rl: List<Decl>,
    ) -> Result<Table<Knot>> {
        Ok(match self.knots.entry(rl) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(make(rl, self.syntax)?).clone(),
        })
    }
}
