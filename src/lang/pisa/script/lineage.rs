//! Whether a script could tell that its stores have been collected.

use rustc_hash::FxHashSet;

use super::{Operand, Operation, Script, Slot};

impl Script {
    /// Whether each statement starts afresh or goes on from the newest store, and none names a
    /// location by number. Any other script may meet a location that it holds no way to, or one
    /// from another store, and what it finds there must not depend on collection.
    pub fn follows_its_stores(&self) -> bool {
        let read: FxHashSet<Slot> =
            self.statements().flat_map(|statement| statement.operation.reads()).collect();
        let mut line = Lineage::default();
        self.statements().all(|statement| {
            line.admits(statement.operation, statement.into, read.contains(&statement.into))
        })
    }
}

#[derive(Default)]
struct Lineage {
    /// The slots since the last fresh start.
    members: FxHashSet<Slot>,
    /// Those of them that hold the newest store and heap.
    newest: FxHashSet<Slot>,
}

impl Lineage {
    fn admits(&mut self, operation: Operation, into: Slot, is_read: bool) -> bool {
        let source = match operation {
            Operation::Bind { value: Operand::Location(_), .. }
            | Operation::Applystore { location: Operand::Location(_), .. } => return false,
            Operation::Evaluate { env, store, heap, .. } => {
                return self.admits_run([env, store, heap], is_read.then_some(into));
            }
            Operation::Applystore { store, .. } if !self.newest.contains(&store) => return false,
            Operation::Bind { env: source, .. }
            | Operation::Applystore { store: source, .. }
            | Operation::Either(source, _) => source,
        };
        if self.newest.contains(&source) {
            self.newest.insert(into);
        }
        self.members.insert(into);
        operation.reads().all(|slot| self.members.contains(&slot))
    }

    /// `kept` is where the run's results go, if a later statement reads them.
    fn admits_run(&mut self, state @ [env, store, heap]: [Slot; 3], kept: Option<Slot>) -> bool {
        let starts_afresh = state == [Slot::EMPTY; 3];
        // Until a run is kept, every slot holds the empty store.
        let is_newest = |slot| self.newest.contains(&slot) || self.newest.is_empty();
        let goes_on = is_newest(store)
            && is_newest(heap)
            && (env == Slot::EMPTY || self.members.contains(&env));
        if let Some(kept) = kept {
            if starts_afresh {
                self.members = FxHashSet::default();
            }
            self.members.insert(kept);
            self.newest = FxHashSet::from_iter([kept]);
        }
        starts_afresh || goes_on
    }
}
