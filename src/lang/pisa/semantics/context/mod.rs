//! All that an evaluator needs besides the semantics: the syntax, the limits and a watcher.

mod conclusion;

use rustc_hash::FxHashSet;

use super::absence::{Absences, Searched};
use super::domains::Dval;
use super::env::Env;
use super::error::{At, Fault, Result};
use super::object::Obj;
use super::state::{Heap, Pointer, Store};
use crate::lang::Watcher;
use crate::lang::pisa::syntax::{Class, Exp, Id, OBJECT, Site, Syntax};
use crate::limits::{Budget, Headroom, Limits, deep};
use crate::source::Symbol;
use conclusion::Conclusion;

/// The last argument of every semantic function: the program's syntax, and a count of calls and
/// memory that turns a runaway program into an error.
pub struct Context<'a> {
    pub(crate) syntax: &'a Syntax,
    pub(crate) budget: Budget,
    pub(crate) watcher: Option<&'a mut dyn Watcher>,
    pub(crate) absences: Absences,
    calls: usize,
    headroom: Headroom,
    /// The classes that an instantiation has met on its way up.
    subclasses: FxHashSet<Id<Class>>,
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
        let (absences, calls, subclasses) = Default::default();
        Context { syntax, budget, watcher, absences, calls, headroom: Headroom::NONE, subclasses }
    }

    /// Applies the rule for one construct. It counts a step, finds room on the host's stack, tells
    /// the watcher, and gives an error its place.
    pub(crate) fn rule<T: Conclusion>(
        &mut self,
        construct: impl Into<Site> + Copy,
        (s, h): (Store, Heap),
        rule: impl FnOnce(Store, Heap, &mut Self) -> Result<T>,
    ) -> Result<T> {
        let result = if self.headroom.is_ample() && self.budget.has_ready(1) {
            self.budget.spend(1);
            rule(s, h, self)
        } else {
            self.rule_with_checks(construct.into(), move |cx| rule(s, h, cx))
        };
        result.at(construct)
    }

    /// A watched run has no headroom, so that each of its rules comes this way.
    #[cold]
    fn rule_with_checks<T: Conclusion>(
        &mut self,
        site: Site,
        rule: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if let Some(watcher) = &mut self.watcher {
            watcher.open(site.span(self.syntax));
        }
        self.budget.step()?;
        let outer = self.headroom;
        let result = deep(|| {
            self.headroom = if self.watcher.is_some() { Headroom::NONE } else { Headroom::here() };
            rule(self)
        });
        self.headroom = outer;
        if let (Some(watcher), Ok(conclusion)) = (&mut self.watcher, &result) {
            watcher.conclude(site.rule(self.syntax) as usize, &|| conclusion.text());
        }
        result
    }

    /// Runs the body of a function, procedure or class, one call deeper.
    pub(crate) fn call<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.budget.admit_depth(self.calls + 1)?;
        self.calls += 1;
        let result = body(self);
        self.calls -= 1;
        result
    }

    /// Instantiates the superclass of `c`, unless the way up has met that class before.
    pub(crate) fn unless_cyclic<T>(
        &mut self,
        c: Id<Class>,
        superclass: Dval,
        instantiate: impl FnOnce(Dval, &mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut met = std::mem::take(&mut self.subclasses);
        if let Dval::Classval(next) = &superclass
            && self.syntax[next.code()].superclass != OBJECT
        {
            met.insert(c);
            if met.contains(&next.code()) {
                return Err(Fault::CyclicInheritance.into());
            }
            self.subclasses = met;
        }
        let result = instantiate(superclass, self);
        self.subclasses.clear();
        result
    }

    /// The lecture's `applyenv(r, i)`, with a warning at `e` if there is no such name.
    pub(crate) fn applyenv(&mut self, r: &Env, i: Symbol, e: Id<Exp>) -> Dval {
        let searched = || Searched::Env(r.declared_names());
        r.find(i).unwrap_or_else(|| Dval::Unbound(self.absences.note(e, searched)))
    }

    /// The lecture's `applyenv(applyheap(h, n), i)`, with a warning at `e` if there is none.
    pub(crate) fn member(&mut self, h: &Heap, n: Pointer, i: Symbol, e: Id<Exp>) -> Dval {
        let obj = h.applyheap(n);
        let names = || obj.map(Obj::declared_names).unwrap_or_default();
        let searched = || Searched::Object(names(), obj.and_then(Obj::class));
        let found = obj.and_then(|obj| obj.find(i));
        found.unwrap_or_else(|| Dval::Unbound(self.absences.note(e, searched)))
    }
}
