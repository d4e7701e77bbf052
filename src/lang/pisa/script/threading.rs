//! Whether a script is single-threaded: each store goes on to one later run, and is then given up.

use rustc_hash::FxHashSet;

use super::{Operand, Operation, Script, Slot};

impl Script {
    /// A script that is not single-threaded can read a location that it has no name for, by its
    /// number or through another run's environment. So a collector must not free its garbage.
    pub fn is_single_threaded(&self) -> bool {
        let read: FxHashSet<Slot> =
            self.statements().flat_map(|statement| statement.operation.reads()).collect();
        let mut thread = Thread::new();
        self.statements().all(|it| thread.admits(it.operation, it.into, read.contains(&it.into)))
    }
}

/// The slots that come from one empty store.
struct Thread {
    members: FxHashSet<Slot>,
    /// Those that hold the newest store.
    newest: FxHashSet<Slot>,
    /// Those that hold the store which is the newest if the last run fails.
    previous: FxHashSet<Slot>,
}

impl Thread {
    fn new() -> Self {
        let empty = || FxHashSet::from_iter([Slot::EMPTY]);
        Thread { members: empty(), newest: empty(), previous: FxHashSet::default() }
    }

    fn admits(&mut self, operation: Operation, into: Slot, is_read: bool) -> bool {
        let is_inside = operation.reads().all(|slot| self.members.contains(&slot));
        let is_newest = match operation {
            Operation::Bind { value: Operand::Location(_), .. }
            | Operation::Applystore { location: Operand::Location(_), .. } => return false,
            Operation::Applystore { store, .. } if !self.newest.contains(&store) => return false,
            Operation::Evaluate { env, store, heap, .. } => {
                return self.admits_run([env, store, heap], is_read.then_some(into));
            }
            Operation::Bind { env: source, .. } | Operation::Applystore { store: source, .. } => {
                self.newest.contains(&source)
            }
            // A name that may fall back on another thread matters only if it is used.
            Operation::Either(..) if !is_inside => return true,
            Operation::Either(new, old) => {
                self.newest.contains(&new) && self.previous.contains(&old)
            }
        };
        self.members.insert(into);
        self.newest.extend(is_newest.then_some(into));
        is_inside
    }

    /// `kept` is where the run's results go, if a later statement reads them.
    fn admits_run(&mut self, state @ [env, store, heap]: [Slot; 3], kept: Option<Slot>) -> bool {
        let starts_afresh = state == [Slot::EMPTY; 3];
        let goes_on = self.members.contains(&env)
            && self.newest.contains(&store)
            && self.newest.contains(&heap);
        if let Some(kept) = kept {
            if !goes_on {
                *self = Thread::new();
            }
            self.members.insert(kept);
            self.previous = std::mem::replace(&mut self.newest, FxHashSet::from_iter([kept]));
        }
        starts_afresh || goes_on
    }
}
