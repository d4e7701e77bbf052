//! The recursive evaluators' memory: vectors of cells, freed when nothing refers to them.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use crate::lang::objects::compare::{Entries, Journal};
use crate::lang::objects::value::{Entity, Value, dismantle};
use crate::source::Symbol;

#[derive(Clone)]
pub struct Cells<X: Entity>(Rc<Vector<X>>);

struct Vector<X: Entity> {
    values: RefCell<Vec<Value<X>>>,
    may_be_cyclic: Cell<bool>,
}

#[derive(Clone)]
pub struct Location<X: Entity> {
    cells: Cells<X>,
    position: usize,
}

/// Every binding and assignment of a run goes through here.
pub struct Memory<X: Entity> {
    pub journal: Journal<X>,
    /// The vectors that may lie on a cycle, since they were assigned something that holds values.
    /// Counting references frees no cycle, so these are emptied when the run is over.
    cyclic: Vec<Weak<Vector<X>>>,
}

impl<X: Entity> Cells<X> {
    pub fn new(values: Vec<Value<X>>) -> Self {
        Cells(Rc::new(Vector { values: RefCell::new(values), may_be_cyclic: Cell::new(false) }))
    }

    pub fn get(&self, position: usize) -> Value<X> {
        self.0.values.borrow()[position].clone()
    }

    pub fn at(&self, position: usize) -> Location<X> {
        Location { cells: self.clone(), position }
    }

    pub fn values(&self) -> Vec<Value<X>> {
        self.0.values.borrow().clone()
    }

    pub fn entries(&self, names: &[Symbol]) -> Entries<X> {
        names.iter().copied().zip(self.values()).collect()
    }

    pub fn identity(&self) -> u64 {
        super::address(&self.0)
    }

    pub fn release(self, orphans: &mut Vec<Value<X>>) {
        if let Some(vector) = Rc::into_inner(self.0) {
            orphans.append(&mut vector.values.borrow_mut());
        }
    }
}

impl<X: Entity> Location<X> {
    pub fn get(&self) -> Value<X> {
        self.cells.get(self.position)
    }
}

impl<X: Entity> Memory<X> {
    pub fn new(journal: Journal<X>) -> Self {
        Memory { journal, cyclic: Vec::new() }
    }

    /// New cells for variables.
    pub fn bind(&mut self, names: &[Symbol], values: Vec<Value<X>>) -> Cells<X> {
        self.journal.note_all(names, &values);
        Cells::new(values)
    }

    pub fn assign(&mut self, name: Symbol, location: &Location<X>, value: Value<X>) {
        self.journal.note(name, &value);
        let vector = &location.cells.0;
        if value.holds_values() && !vector.may_be_cyclic.replace(true) {
            if self.cyclic.len() == self.cyclic.capacity() {
                self.cyclic.retain(|vector| vector.strong_count() > 0);
                self.cyclic.reserve(self.cyclic.len());
            }
            self.cyclic.push(Rc::downgrade(vector));
        }
        // The old value is dropped after the borrow has ended.
        let _old = std::mem::replace(&mut vector.values.borrow_mut()[location.position], value);
    }
}

impl<X: Entity> Drop for Memory<X> {
    fn drop(&mut self) {
        for vector in self.cyclic.iter().filter_map(Weak::upgrade) {
            dismantle(vector.values.take());
        }
    }
}

impl<X: Entity> Drop for Vector<X> {
    fn drop(&mut self) {
        dismantle(self.values.take());
    }
}
