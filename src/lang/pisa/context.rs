//! All that an evaluator needs besides the semantics: the syntax, the limits and an onlooker.
//!
//! Nothing here can change a result, except by ending the run at a limit.

use super::arena::Id;
use super::domains::{Dval, Eval, evaltodval};
use super::env::Env;
use super::error::{Result, Site};
use super::object::Obj;
use super::state::{Heap, Pointer, Store, show, show_denoted};
use super::syntax::{Exp, Syntax};
use crate::lang::Watcher;
use crate::limits::{Budget, Limits, deep};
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
        Context { syntax, budget, watcher, absences: Vec::new(), calls: 0 }
    }

    /// Applies the rule for one construct: counts a step, finds room on the host's stack, tells
    /// the watcher, and gives an error its place.
    #[inline(always)]
    pub(super) fn judge<T: Conclusion>(
        &mut self,
        site: Site,
        rule: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.watcher.is_some() {
            self.open(site);
        }
        let result = match self.budget.step() {
            Ok(()) => deep(|| rule(self)),
            Err(limit) => Err(limit.into()),
        };
        if let (Some(_), Ok(conclusion)) = (&self.watcher, &result) {
            self.conclude(site, conclusion);
        }
        result.map_err(|error| error.at(site))
    }

    #[cold]
    fn open(&mut self, site: Site) {
        if let Some(watcher) = &mut self.watcher {
            watcher.open(site.span(self.syntax));
        }
    }

    #[cold]
    fn conclude(&mut self, site: Site, conclusion: &dyn Conclusion) {
        if let Some(watcher) = &mut self.watcher {
            watcher.conclude(site.rule(self.syntax) as usize, &|| conclusion.text());
        }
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
        match r.applyenv(name) {
            Dval::Unbound(None) => self.absent(e, &|| Scope::Env(r.clone())),
            found => found,
        }
    }

    /// The member `name` of object `n`, noting that it was `e` that asked if there is none.
    #[inline]
    pub(super) fn member(&mut self, h: &Heap, n: Pointer, name: Symbol, e: Id<Exp>) -> Dval {
        let obj = h.applyheap(n);
        match obj.map(|obj| obj.member(name)) {
            None | Some(Dval::Unbound(_)) => {
                self.absent(e, &|| Scope::Object(obj.cloned().unwrap_or_default()))
            }
            Some(found) => found,
        }
    }

    #[cold]
    fn absent(&mut self, exp: Id<Exp>, searched: &dyn Fn() -> Scope) -> Dval {
        if self.absences.len() < MOST_ABSENCES && self.absences.iter().all(|known| known.exp != exp)
        {
            self.absences.push(Absence { exp, searched: searched() });
        }
        Dval::Unbound(Some(exp))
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
