//! All that an evaluator needs besides the semantics: the syntax, the limits and an onlooker.
//!
//! Nothing here can change a result, except by ending the run at a limit.

mod absences;
mod conclusion;
mod savings;

pub use absences::{Absence, Scope};

use rustc_hash::FxHashMap;

use super::env::{Env, Knot, Spares};
use super::error::{At, Error, Result};
use super::glance::Glance;
use super::state::{Heap, Store};
use super::table::Table;
use crate::lang::Watcher;
use crate::lang::pisa::syntax::{Decl, List, Site, Syntax};
use crate::limits::{Budget, Headroom, Limits, deep};
use conclusion::Conclusion;

/// The last argument of every semantic function: the program's syntax, and a count of calls and
/// memory that turns a runaway program into an error.
pub struct Context<'a> {
    pub(crate) syntax: &'a Syntax,
    pub(crate) budget: Budget,
    pub(crate) watcher: Option<&'a mut dyn Watcher>,
    pub(crate) absences: Vec<Absence>,
    pub(crate) spares: Spares,
    /// Whether nothing can tell if unreachable locations leave the store.
    pub(crate) reclaims: bool,
    /// Those of `syntax`, or none if every rule is to be applied.
    pub(crate) glances: &'a [Option<Box<dyn Glance>>],
    knots: FxHashMap<List<Decl>, Table<Knot>>,
    calls: usize,
    headroom: Headroom,
}

impl<'a> Context<'a> {
    /// A context with the default limits.
    pub fn new(syntax: &'a Syntax) -> Self {
        Self::with(syntax, Budget::recursive(&Limits::default()), None)
    }

    pub(crate) fn with(
        syntax: &'a Syntax,
        budget: Budget,
        watcher: Option<&'a mut dyn Watcher>,
    ) -> Self {
        Context {
            syntax,
            budget,
            glances: &[],
            watcher,
            absences: Vec::new(),
            spares: Spares::default(),
            reclaims: false,
            knots: FxHashMap::default(),
            calls: 0,
            headroom: Headroom::NONE,
        }
    }

    /// Applies the rule for one construct: counts a step, finds room on the host's stack, tells
    /// the watcher, and gives an error its place.
    #[inline(always)]
    pub(crate) fn judge<C: Copy + Into<Site>, T: Conclusion>(
        &mut self,
        (construct, r, s, h): (C, &Env, Store, Heap),
        rule: impl FnOnce(C, &Env, Store, Heap, &mut Self) -> Result<T>,
    ) -> Result<T> {
        Self::apply(construct, r, s, h, self, rule)
    }

    /// Takes its arguments one by one, which keeps them in registers.
    #[inline(never)]
    fn apply<C: Copy + Into<Site>, T: Conclusion>(
        construct: C,
        r: &Env,
        s: Store,
        h: Heap,
        cx: &mut Self,
        rule: impl FnOnce(C, &Env, Store, Heap, &mut Self) -> Result<T>,
    ) -> Result<T> {
        if cx.headroom.is_ample() && cx.budget.has_ready(1) {
            cx.budget.spend(1);
            rule(construct, r, s, h, cx).at(construct)
        } else {
            cx.judge_with_care(construct.into(), move |cx| rule(construct, r, s, h, cx))
        }
    }

    #[cold]
    #[inline(never)]
    fn judge_with_care<T: Conclusion>(
        &mut self,
        site: Site,
        rule: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if let Some(watcher) = &mut self.watcher {
            watcher.open(site.span(self.syntax));
        }
        let outer = self.headroom;
        let result = self.budget.step().map_err(Error::from).and_then(|()| {
            deep(|| {
                // Without headroom every judgement comes this way, so a watcher misses none.
                self.headroom =
                    if self.watcher.is_some() { Headroom::NONE } else { Headroom::here() };
                rule(self)
            })
        });
        self.headroom = outer;
        if let (Some(watcher), Ok(conclusion)) = (&mut self.watcher, &result) {
            watcher.conclude(site.rule(self.syntax) as usize, &|| conclusion.text());
        }
        result.at(site)
    }

    /// Runs the body of a function, procedure or class in `r`, one call deeper.
    #[inline(always)]
    pub(crate) fn call<T>(
        &mut self,
        r: Env,
        body: impl FnOnce(&Env, &mut Self) -> Result<T>,
    ) -> Result<T> {
        self.budget.admit_depth(self.calls + 1)?;
        self.calls += 1;
        let result = body(&r, self);
        self.calls -= 1;
        let result = result?;
        self.drop_scope(r);
        Ok(result)
    }
}
