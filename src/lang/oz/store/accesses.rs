//! The log of what a step does that another thread could affect, or be affected by.

use rustc_hash::FxHashSet;

use super::Store;
use crate::lang::oz::domains::{Address, Value};

/// Each value is as the step had it, before its chain of variables was followed.
#[derive(Clone, Copy, Debug)]
pub enum Access {
    /// The step would have waited for the value, so no schedule changes what the step sees.
    Need(Value),
    /// The step looked at the value without waiting, or checked it against another.
    Observe(Value),
    /// The step asked whether a variable is needed, which nearly any step may change.
    ObserveNeed,
    /// The first, which was unbound, is now equal to the second.
    Bind(Value, Value),
    Read(Shared),
    Write(Shared),
}

/// A piece of state that can change more than once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shared {
    /// The content of a cell, or the end of a port's stream.
    Place(Address),
    Output,
    RandomNumbers,
}

impl Store {
    #[inline(always)]
    pub fn note(&self, access: Access) {
        if self.accesses.is_some() {
            self.log(access);
        }
    }

    #[cold]
    #[inline(never)]
    fn log(&self, access: Access) {
        if let Some(log) = &self.accesses {
            log.borrow_mut().push(access);
        }
    }

    /// What a value stands for now, for a step that does not wait.
    pub fn observe(&self, value: Value) -> Value {
        self.note(Access::Observe(value));
        self.deref(value)
    }

    /// Notes a look at all that printing the value would show.
    pub fn observe_deeply(&self, value: Value) {
        if self.accesses.is_none() {
            return;
        }
        let (mut waiting, mut met) = (vec![value], FxHashSet::default());
        while let Some(part) = waiting.pop() {
            if let record @ Value::Record(_, address) = self.observe(part)
                && met.insert(address)
            {
                waiting.extend(self.parts(record));
            }
        }
    }

    /// The content of a cell.
    pub fn content(&self, place: Address) -> Value {
        self.note(Access::Read(Shared::Place(place)));
        self[place]
    }

    /// Gives a cell a new content, and gives back the old.
    pub fn replace(&mut self, place: Address, new: Value) -> Value {
        self.note(Access::Write(Shared::Place(place)));
        std::mem::replace(&mut self[place], new)
    }
}
