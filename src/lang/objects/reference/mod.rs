//! What the three recursive evaluators have in common: cells, environments, closures, and the
//! bookkeeping that would otherwise hide their rules. The machine uses none of it.

mod cells;
mod env;

pub use cells::{Cells, Location, Memory};
pub use env::{Closure, Env};

use super::error::{Failure, Site};
use super::value::{Entity, Style, Value};
use crate::lang::Watcher;
use crate::limits::{Budget, Limits};

/// The limits and the watcher of one run.
pub struct Run<'w> {
    pub budget: Budget,
    watcher: Option<&'w mut dyn Watcher>,
    style: Style,
    calls: usize,
}

impl<'w> Run<'w> {
    pub fn new(limits: &Limits, watcher: Option<&'w mut dyn Watcher>, style: Style) -> Self {
        Run { budget: Budget::recursive(limits), watcher, style, calls: 0 }
    }

    /// Starts on the judgement for a construct.
    pub fn open(&mut self, site: Site) -> Result<(), Failure> {
        self.budget.step().map_err(|limit| Failure::from(limit).within(site))?;
        if let Some(watcher) = &mut self.watcher {
            watcher.open(site.span);
        }
        Ok(())
    }

    /// Ends the judgement that was opened last, or places the failure that prevents it.
    pub fn conclude<T, X: Entity>(
        &mut self,
        site: Site,
        result: Result<T, Failure>,
        value: fn(&T) -> &Value<X>,
    ) -> Result<T, Failure> {
        let result = result.map_err(|failure| failure.within(site))?;
        if let Some(watcher) = &mut self.watcher {
            watcher.conclude(site.rule, &|| self.style.brief(value(&result), |_| None));
        }
        Ok(result)
    }

    pub fn enter_call(&mut self) -> Result<(), Failure> {
        self.calls += 1;
        Ok(self.budget.admit_depth(self.calls)?)
    }

    pub fn leave_call(&mut self) {
        self.calls -= 1;
    }
}

/// The identity of what an `Rc` holds.
pub fn address<T: ?Sized>(shared: &std::rc::Rc<T>) -> u64 {
    std::rc::Rc::as_ptr(shared).addr() as u64
}
