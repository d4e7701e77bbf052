//! All that an evaluator needs besides the semantics: the syntax, the limits and an onlooker.
//!
//! Nothing here can change a result, except by ending the run at a limit.

use super::arena::Id;
use super::domains::{Dval, Eval, Origin, evaltodval};
use super::env::Env;
use super::error::{At, Error, Result, Site};
use super::object::Obj;
use super::state::{Heap, Pointer, Store, show, show_denoted};
use super::syntax::{Exp, Syntax};
use crate::lang::Watcher;
use crate::limits::{Budget, Headroom, Limits, deep};
use crate::source::Symbol;

/// Past this many, a warning about one more unbound name helps nobody.
const MOST_ABSENCES: usize = 50;

/// The last argument of every semantic function: the program's syntax, and a count of calls and
/// memory that turns a runaway program into an error.
pub struct Context<'a> {
    pub(super) syntax: &'a Syntax,
    pub(super) budget: Budget,
    pub(super) watcher: Option<&'a mut dyn Watcher>,
    pub(super) absences: Vec<Absence>,
    calls: usize,
    headroom: Headroom,
}

/// A look-up that found nothing, which is no error but deserves a warning.
pub struct Absence {
    pub exp: Id<Exp>,
    pub searched: Scope,
}

pub enum Scope {
    Env(Env),
    Object(Obj),
}

impl<'a> Context<'a> {
    /// A context with the default limits.
    pub fn new(syntax: &'a Syntax) -> Self {
        Self::with(syntax, Budget::recursive(&Limits::default()), None)
    }

    pub(super) fn with(
        syntax: &'a Syntax,
        budget: Budget,
        watcher: Option<&'a mut dyn Watcher>,
    ) -> Self {
        Context {
            syntax,
            budget,
            watcher,
            absences: Vec::new(),
            calls: 0,
            headroom: Headroom::NONE,
        }
    }

    /// Applies the rule for one construct: counts a step, finds room on the host's stack, tells
    /// the watcher, and gives an error its place.
    #[inline(always)]
    pub(super) fn judge<C: Copy + Into<Site>, T: Conclusion>(
        &mut self,
        (construct, r, s, h): (C, &Env, Store, Heap),
        rule: impl FnOnce(C, &Env, Store, Heap, &mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.headroom.is_ample() && self.budget.has_ready(1) {
            self.budget.spend(1);
            rule(construct, r, s, h, self).at(construct)
        } else {
            self.judge_with_care(construct.into(), move |cx| rule(construct, r, s, h, cx))
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn judge_with_care<T: Conclusion>(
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

    /// Runs the body of a function, procedure or class, one call deeper.
    #[inline(always)]
    pub(super) fn call<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.budget.admit_depth(self.calls + 1)?;
        self.calls += 1;
        let result = body(self);
        self.calls -= 1;
        result
    }

    /// `applyenv`, noting that it was `e` that asked if there is no such name.
    #[inline(always)]
    pub(super) fn applyenv(&mut self, r: &Env, name: Symbol, e: Id<Exp>) -> Dval {
        match r.find(name) {
            Some(found) => found,
            None => self.unbound(e, r),
        }
    }

    /// The member `name` of object `n`, noting that it was `e` that asked if there is none.
    #[inline(always)]
    pub(super) fn member(&mut self, h: &Heap, n: Pointer, name: Symbol, e: Id<Exp>) -> Dval {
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

/// What a judgement gives, as a derivation shows it.
pub trait Conclusion {
    fn text(&self) -> String;
}

impl Conclusion for (Eval, Store, Heap) {
    fn text(&self) -> String {
        show(&evaltodval(self.0.clone()), &self.1, &self.2)
    }
}

impl Conclusion for (Dval, Store, Heap) {
    fn text(&self) -> String {
        show_denoted(&self.0, &self.1, &self.2)
    }
}

impl Conclusion for (Pointer, Store, Heap) {
    fn text(&self) -> String {
        show(&Dval::Dobject(self.0), &self.1, &self.2)
    }
}

impl Conclusion for (Store, Heap) {
    fn text(&self) -> String {
        const SHOWN: usize = 6;
        let (s, h) = self;
        let cells =
            s.0.iter()
                .take(SHOWN)
                .map(|(l, n, _)| format!("loc {n} = {}", show(&Dval::Dloc(l), s, h)));
        let more = (s.0.len() > SHOWN).then(|| "…".to_owned());
        format!("[{}]", cells.chain(more).collect::<Vec<_>>().join(", "))
    }
}
